"""The questions before the deploy, and a run that carries on."""

import pytest
import typer

from homeboard_cli import client, files
from homeboard_cli.deployment import sam, sam_install
from homeboard_cli.deployment.account import AwsAccount
from homeboard_cli.main import app
from tests.support.command import homeboard


def flags_of(name):
    command = typer.main.get_command(app).commands[name]
    return {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}


def test_it_takes_every_flag_of_deploy():
    assert flags_of("setup") - flags_of("deploy") == {"--url", "--yes", "-y"}
    assert flags_of("deploy") <= flags_of("setup")


def test_each_flag_has_the_effect_that_it_has_on_deploy(home, monkeypatch):
    monkeypatch.setenv("HOMEBOARD_LINKING_SECRET", "linking-secret")
    flags = ["--locale", "en-US", "--locale", "en-CA", "--invocation-name", "family wall", "--cameras"]
    flags += ["--linking-client-id", "linking", "--privacy-url", "https://home.test/p", "--set", "LogDays=7"]
    flags += ["--list-source", "alexa", "--widget", "examples/widget"]
    home.setup(*flags)
    by_setup = dict(home.skill.files), home.parameters.items()
    home.deploy(*flags)
    assert home.skill.files == by_setup[0]
    assert home.parameters.items() >= by_setup[1]


@pytest.mark.parametrize(
    ("answer", "locale", "region"),
    [("1", "en-US", "us-east-1"), ("5", "en-AU", "us-west-2"), ("6", "de-DE", "eu-west-1")],
)
def test_the_language_gives_the_region_whatever_the_aws_profile_says(
    home, person, monkeypatch, answer, locale, region
):
    monkeypatch.setenv("AWS_REGION", "eu-central-1")
    person.answers = {"Number": [answer], "Go ahead": [True]}
    home.meanwhile = [lambda: home.send_board(locale=locale)]
    assert home.setup().status == 0
    assert list(home.skill.manifest["publishingInformation"]["locales"]) == [locale]
    assert client.saved_operator()["region"] == region
    assert person.questions == ["Number", "Go ahead?"]


def test_an_answer_that_is_not_on_the_list_is_asked_for_again(home, person):
    person.answers = {"Number": ["", "0", "7", "German", " 6. "], "Go ahead": [False]}
    assert "The plan for Deutsch (Deutschland)" in home.setup().err


def test_a_region_narrows_the_languages(home, person):
    person.answers = {"Number": ["2"], "Go ahead": [False]}
    assert "The plan for English (India)" in home.setup("--region", "eu-west-1").err


def test_a_locale_is_not_asked_for_and_gives_the_region(home, person, monkeypatch):
    monkeypatch.setenv("AWS_REGION", "us-east-1")
    person.answers = {"Go ahead": [False]}
    assert "homeboard in eu-west-1" in home.setup("--locale", "de-DE").err


@pytest.mark.parametrize(
    ("flags", "cost"), [([], "$0.05 a month"), (["--cameras", "--linking-client-id", "x"], "$0.15 a month")]
)
def test_the_plan_and_its_cost_come_before_any_change(home, person, flags, cost):
    person.answers = {"Go ahead": [False]}
    run = home.setup("--locale", "en-US", *flags)
    assert run.status == 1
    for part in ("AWS account 123456789012", "1. Create the skill", cost, "Nothing was deployed"):
        assert part in run.err
    assert home.alexa.developer.skills == {}
    assert not files.config_folder().exists()


def test_a_dry_run_asks_nothing_and_changes_nothing(home, person):
    run = home.setup("--dry-run", "--json")
    assert run.json["plan"][0] == "Create the skill"
    assert run.json["dollarsAMonth"] == {"withAllowances": 0.05, "withoutAllowances": 1.96}
    assert home.alexa.developer.skills == {}
    assert not files.config_folder().exists()


def test_a_missing_sam_is_installed_only_once_the_plan_is_agreed(home, person, monkeypatch):
    installs = []
    monkeypatch.setattr(sam, "missing_tools", lambda: [] if installs else ["No sam."])
    monkeypatch.setattr(sam_install, "install", lambda: installs.append(1))
    person.answers = {"Go ahead": [False, True]}
    home.meanwhile = [home.send_board]
    assert f"1. Install AWS's SAM CLI in {files.cache_folder()}/sam" in home.setup("--locale", "en-US").err
    assert installs == []
    assert home.setup("--locale", "en-US").status == 0
    assert installs == [1]


def test_with_yes_it_asks_nothing_and_waits_for_no_device(home, person):
    run = home.setup("--yes")
    assert run.status == 0
    assert "Send to Device" in run.out
    assert f"/build/custom/{home.skill.id}/development/en_US/" in run.out
    home.send_board()
    home.world.push()
    assert home.has_first_card()


def test_without_a_terminal_it_is_as_with_yes(home):
    run = home.setup("--json")
    assert run.status == 0
    assert run.json["skillId"] == home.skill.id
    assert "Send to Device" in run.json["next"][-1]
    assert [card["id"] for card in homeboard("card", "list", "--json").json["cards"]] == ["homeboard-welcome"]


def test_without_a_terminal_all_that_is_missing_is_named_at_once():
    run = homeboard("setup")
    assert run.status == 1
    assert "There are no AWS credentials" in run.err
    assert "not logged in to Amazon" in run.err
    assert not files.cache_folder().exists()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--url http://api.test", "only over https"),
        ("--locale fr-FR", "no locale fr-FR"),
        ("--locale de-DE --region us-east-1", "us-east-1 cannot serve de-DE"),
        ("--region eu-central-1", "Alexa does not call functions in eu-central-1"),
        ("--stack-name ../x", "--stack-name takes"),
    ],
)
def test_a_flag_that_cannot_work_is_refused_before_any_question(person, flags, cause):
    run = homeboard("setup", *flags.split())
    assert run.status == 1
    assert cause in run.err
    assert person.questions == []


def test_the_language_is_asked_for_once(home, person):
    person.answers = {"Number": ["6"], "Go ahead": [typer.Abort(), False]}
    interrupted = home.setup()
    assert interrupted.status == 130
    assert "run the same `homeboard setup` again" in interrupted.err
    assert "The plan for Deutsch (Deutschland)" in home.setup().err


def test_a_run_that_stopped_in_the_deploy_carries_on_in_its_region(home, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    home.during_sam = interrupt
    assert home.setup("--locale", "en-AU").status == 130
    home.during_sam = lambda: None
    assert home.setup().status == 0
    assert client.saved_operator()["region"] == "us-west-2"
    assert len(home.alexa.developer.skills) == 1


def test_the_other_commands_find_the_region_of_a_run_that_stopped_early(home, person):
    person.answers = {"Number": ["6"], "Go ahead": [False]}
    home.setup()
    assert "stack homeboard in eu-west-1" in homeboard("doctor").err


def test_a_finished_deploy_is_not_made_or_asked_about_again(home, person):
    home.setup("--yes")
    home.meanwhile = [home.send_board]
    run = home.setup()
    assert run.status == 0
    assert "deployed already" in run.err
    assert home.deploys == 1
    assert len(homeboard("keys", "--json").json["keys"]) == 1


@pytest.mark.parametrize("flags", [["--set", "LogDays=7"], ["--invocation-name", "family wall"]])
def test_a_new_choice_is_deployed(home, flags):
    home.setup()
    assert home.setup(*flags).status == 0
    assert home.deploys == 2


def test_a_deploy_that_did_not_get_to_the_import_is_not_finished(home, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(AwsAccount, "upload", interrupt)
        assert home.setup().status == 130
    assert home.setup().status == 0
    assert "dataStorePackages/Board/manifest.json" in home.skill.files


def test_a_skill_that_is_not_enabled_is_not_finished(home):
    home.setup()
    home.skill.enabled = False
    assert home.setup().status == 0
    assert home.skill.enabled


def test_an_edit_in_the_console_is_refused_as_by_deploy(home):
    home.setup()
    home.skill.edit("notes.json", {"mine": True})
    assert "was changed since the last deploy" in home.setup().err
    assert "notes.json" in home.skill.files
