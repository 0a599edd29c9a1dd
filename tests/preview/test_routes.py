"""What the page can ask of the server, without a browser."""

import json
import re

import pytest
import requests

from homeboard_cli import bundled
from homeboard_cli.local import seed
from homeboard_cli.local.stack import CLIENT_SECRET
from tests.support.waiting import eventually

pytestmark = pytest.mark.full

ALL = ["Board", "Camera", "List"]


def ask(local, method, path, body=None, status=200):
    reply = requests.request(method, f"{local.url}/preview/api/{path}", json=body, timeout=30)
    assert reply.status_code == status, reply.text
    return reply.json()


def devices(local):
    """Each device by its room, after a push."""
    local.stack.push()
    return {device["room"]: device for device in ask(local, "GET", "state")["devices"]}


def shown(device):
    return device["store"].get("homeboard", {})


def items(device):
    return [item["text"] for item in shown(device).get("list", {}).get("items", [])]


@pytest.mark.parametrize("source", ["own", "alexa"])
def test_a_tap_on_one_seeded_device_reaches_the_other(start, source):
    local = start(seed=True, auto_push=False, list_source=source)
    kitchen, hallway = devices(local).values()
    assert (kitchen["id"], kitchen["widgets"], hallway["widgets"]) == (seed.DEVICE, ALL, ALL)
    assert shown(kitchen)["board"]["cards"] and shown(kitchen)["camera"]["detections"]
    assert sorted(items(hallway)) == sorted(seed.SHOPPING)
    first = shown(kitchen)["list"]["items"][0]
    tap = {"arguments": ["check", shown(kitchen)["list"]["id"], first["id"], first["version"]]}
    ask(local, "POST", "devices/Kitchen/widgets/List/taps", tap)
    eventually(lambda: items(devices(local)["Hallway"]) == items(kitchen)[1:])


def test_the_page_and_the_event_files_agree_on_what_is_installed(start):
    local = start(auto_push=False)
    ask(local, "POST", "devices")

    def has_board():
        kitchen = devices(local)["Kitchen"]
        assert ("Board" in kitchen["widgets"]) == ("board" in shown(kitchen))
        return "Board" in kitchen["widgets"]

    for method, path, installed in [
        ("DELETE", "devices/Kitchen/widgets/Board", False),
        ("POST", "events/skill-usages-installed", True),
        ("POST", "events/skill-usages-removed", False),
        ("PUT", "devices/Kitchen/widgets/Board", True),
        ("POST", "events/skill-usages-removed", False),
    ]:
        ask(local, method, path)
        assert has_board() == installed, path


def test_an_event_posted_by_hand_brings_its_device_to_the_page(start):
    local = start(auto_push=False)
    event = bundled.event("skill-usages-installed")
    event["context"]["System"] |= {"user": {"userId": "u"}, "apiEndpoint": "https://api.eu.amazonalexa.com"}
    requests.post(f"{local.url}/2015-03-31/functions/SkillFunction/invocations", json=event, timeout=30)
    key = ask(local, "POST", "devices/Kitchen/keys")["key"]
    local.stack.http("PUT", "/v1/cards/a", {"authorization": f"Bearer {key}"}, b'{"text": "Soup"}')
    [device] = devices(local).values()
    assert (device["widgets"], shown(device)["board"]["cards"][0]["text"]) == (["Board"], "Soup")


def test_every_event_file_can_be_sent_and_the_log_shows_no_token(start):
    local = start(seed=True, auto_push=False)
    assert ask(local, "GET", "state")["events"] == bundled.event_names()
    for name in sorted(bundled.event_names(), key=lambda name: name.endswith(("unlinked", "disabled"))):
        assert "reply" in ask(local, "POST", f"events/{name}")
    calls = ask(local, "GET", "state")["calls"]
    assert {call["api"] for call in calls} >= {"Login with Amazon", "Data Store", "Event gateway"}
    tokens = rf"At(za|zr|c)\||{CLIENT_SECRET}|{seed.KEY}"
    assert re.search(tokens, repr(local.alexa.calls))
    assert not re.search(tokens, json.dumps(calls))


def test_what_cannot_be_done_is_explained(start):
    local = start(auto_push=False)
    ask(local, "POST", "devices")
    ask(local, "DELETE", "devices/Kitchen/widgets/List")
    for method, path, status, cause in [
        ("PUT", "devices/Attic/offline", 404, "no device called Attic"),
        ("PUT", "devices/Kitchen/widgets/Clock", 404, "--widget"),
        ("POST", "events/nothing", 404, "no events/nothing.json"),
        ("POST", "devices/Kitchen/widgets/List/taps", 400, "not installed"),
        ("POST", "devices/Kitchen/widgets/Board/taps", 400, "must be JSON"),
    ]:
        assert cause in ask(local, method, path, status=status)["message"]
    ask(local, "PUT", "devices/Kitchen/offline")
    assert "Kitchen is offline" in ask(local, "POST", "devices/Kitchen/keys", status=400)["message"]
    for _ in range(5):
        ask(local, "POST", "devices")
    assert "at most 6 devices" in ask(local, "POST", "devices", status=400)["message"]
