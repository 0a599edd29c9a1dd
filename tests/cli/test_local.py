import re
import signal
import subprocess
import sys

import pytest
import requests

from homeboard_cli import bundled
from homeboard_cli.simulator import Simulator
from homeboard_functions.push import handler
from tests.support.command import homeboard
from tests.support.world import cards_on


def invoke(url, function, event):
    return requests.post(f"{url}/2015-03-31/functions/{function}/invocations", json=event, timeout=30)


def test_the_command_serves_until_interrupted_and_can_use_another_amazon():
    with Simulator() as alexa:
        command = [sys.executable, "-m", "homeboard_cli", "local", "--port", "0", "--no-auto-push"]
        process = subprocess.Popen([*command, "--alexa-url", alexa.url], stdout=subprocess.PIPE, text=True)
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
            assert requests.get(f"{url}/healthz", timeout=30).status_code == 200
            alexa.skill = lambda event: invoke(url, "SkillFunction", event).json()
            kitchen = alexa.add_user("EU").add_device()
            kitchen.install("Board")
            assert alexa.calls == []
            invoke(url, "PushFunction", bundled.event("scheduled"))
            assert cards_on(kitchen) == {}
        finally:
            process.send_signal(signal.SIGTERM)
            process.communicate(timeout=30)
    assert process.returncode == 0


def test_the_invoke_route_fails_as_lambdas_does(local):
    assert invoke(local.url, "NoFunction", {}).status_code == 404
    refused = invoke(local.url, "SkillFunction", {})
    assert (refused.headers["X-Amz-Function-Error"], refused.json()["errorType"]) == (
        "Unhandled",
        "WrongSkill",
    )


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://example.com"},
        {"Origin": "null"},
        {"Host": "example.com"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_cannot_drive_it(local, headers):
    url = f"{local.url}/2015-03-31/functions/SkillFunction/invocations"
    assert (
        requests.post(url, json=bundled.event("skill-pair"), headers=headers, timeout=30).status_code == 403
    )


def test_a_port_in_use_is_explained(local):
    run = homeboard("local", "--port", local.url.rpartition(":")[2])
    assert (run.status, "--port" in run.err) == (1, True)


def test_the_demo_runs_through():
    run = homeboard("demo")
    assert (run.status, "Every step held" in run.out) == (0, True), run


def test_the_demo_fails_when_a_step_does(monkeypatch):
    monkeypatch.setattr(handler.App, "push", lambda *_: handler.Tally())
    run = homeboard("demo")
    assert (run.status, "Step 1" in run.err) == (1, True)
