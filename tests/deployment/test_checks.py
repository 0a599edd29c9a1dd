"""What `homeboard deploy` settles before it changes anything."""

import pytest

from homeboard_cli import files
from homeboard_cli.client import Client, operator_file
from homeboard_cli.console import CommandError
from homeboard_cli.deployment import linking
from homeboard_cli.simulator import Simulator
from tests.support.command import homeboard


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--region eu-central-1", "Alexa does not call functions in eu-central-1"),
        ("--region us-east-1 --locale en-GB", "us-east-1 cannot serve en-GB"),
        ("--locale en-US --locale en-AU", "us-east-1 cannot serve en-AU"),
        ("--locale de-AT", "no locale de-AT. It has en-US, en-CA,"),
        ("--region eu-central-1 --locale de-DE", "eu-west-1 (en-GB, en-IN, de-DE"),
        ("--locale en-US --locale de-DE", "us-east-1 cannot serve de-DE"),
        ("--region eu-west-1 --locale de-DE --cameras", "only in en-US, which eu-west-1 cannot serve"),
        ("--locale en-CA --cameras", "only in en-US. Add that locale"),
        ("--locale en-GB --cameras --linking-client-id x", "only in en-US"),
        ("--cameras", "--linking-client-id"),
        ("--set SkillId=x", "cannot set SkillId"),
        ("--set LogDays=2", "one of 1, 3, 7"),
        ("--set DetectionDays=0", "from 1 to 3650"),
        ("--set LogDays", "NAME=VALUE"),
        ("--stack-name ../x", "--stack-name takes"),
        ("--widget nowhere", "not a widget package"),
    ],
)
def test_a_choice_that_cannot_work_is_refused(arguments, cause):
    run = homeboard("deploy", *arguments.split())
    assert (run.status, cause in run.err) == (1, True), run.err
    assert not files.config_folder().exists()


def test_everything_that_is_missing_is_named_at_once(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    run = homeboard("deploy")
    assert run.status == 1
    assert all(each in run.err for each in ("SAM CLI", "aws configure", "homeboard login"))
    assert "aws configure" in homeboard("doctor").err


def test_a_dry_run_shows_the_plan_and_changes_nothing(monkeypatch):
    with Simulator(strict=True) as alexa:
        for name, value in alexa.developer.environment().items():
            monkeypatch.setenv(name, value)
        plan = homeboard("deploy", "--dry-run", "--json", "--cameras", "--linking-client-id", "x").json[
            "plan"
        ]
        assert {call.operation for call in alexa.calls} == {"skills"}
    assert (plan[0], "Set up account linking" in plan) == ("Create the skill", True)
    assert not files.config_folder().exists()


def test_an_oidc_provider_is_read_from_its_discovery_document(monkeypatch):
    document = {
        f"{name}_endpoint": f"https://id.test/{name}" for name in ("authorization", "token", "userinfo")
    }
    monkeypatch.setattr(linking.transport, "call", lambda *_, **__: document)
    provider = linking.provider("https://id.test")
    assert (provider.userinfo_url, provider.settings("app")["scopes"]) == (
        "https://id.test/userinfo",
        ["openid"],
    )
    del document["userinfo_endpoint"]
    with pytest.raises(CommandError, match="userinfo endpoint"):
        linking.provider("https://id.test")


def test_the_saved_operators_key_goes_only_to_its_own_server(monkeypatch):
    files.write_json(operator_file(), {"url": "https://api.test", "key": "hbo_secret"})
    assert Client.operator().url == "https://api.test"
    monkeypatch.setenv("HOMEBOARD_URL", "https://elsewhere.test")
    with pytest.raises(CommandError, match="HOMEBOARD_OPERATOR_KEY"):
        Client.operator()
