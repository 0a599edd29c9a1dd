"""A deploy reaches its end, or says how to."""

import shutil

import pytest

from homeboard.alexa.packages import Packages
from homeboard_cli import files
from homeboard_cli.console import CommandError
from homeboard_cli.deployment import rendering
from homeboard_cli.deployment.account import AwsAccount
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.skills.state import Record, State
from tests.support.command import homeboard

CAMERAS = "--cameras", "--linking-client-id", "linking-client"
MODEL = "interactionModels/custom/en-US.json"
RETURN_URL = "https://pitangui.amazon.com/api/skill/link/MLOCALVENDOR"


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_a_first_deploy_gets_the_credentials_and_shows_the_way_to_a_card(site):
    run = site.deploy()
    assert site.secret == site.skill.client_secret
    assert site.skill.manifest["permissions"] == []
    assert site.skill.enabled
    for phrase in (site.outputs["ApiUrl"], "Send to Device", "Alexa, open home board", "pair CODE\n"):
        assert phrase in run.out


def test_cameras_are_enabled_in_the_alexa_app(site):
    run = site.deploy(*CAMERAS)
    assert site.skill.linking["clientSecret"] == "linking-secret"
    assert "Enable to Use" in run.out
    assert RETURN_URL in run.out


def test_amazons_lists_are_enabled_in_the_alexa_app(site):
    run = site.deploy("--list-source", "alexa")
    assert "householdList" in site.skill.manifest["apis"]
    assert "Enable to Use" in run.out


def test_a_skill_that_an_earlier_run_left_without_credentials_gets_them(site, monkeypatch):
    with monkeypatch.context() as patch:
        with_permission = rendering.first_package

        def without_permission(config):
            package = with_permission(config)
            return package | {"skill.json": package["skill.json"].replace(b'"permissions"', b'"other"')}

        patch.setattr(rendering, "first_package", without_permission)
        assert "no credentials" in homeboard("deploy").err
    site.deploy()
    assert list(site.alexa.developer.skills) == [site.skill.id]
    assert site.secret == site.skill.client_secret


@pytest.mark.parametrize(
    ("error", "status"),
    [(CommandError("No room."), 1), (KeyError("surprise"), 1), (KeyboardInterrupt(), 130)],
)
def test_whatever_stops_a_deploy_the_person_is_told_what_they_need(site, monkeypatch, error, status):
    monkeypatch.setattr(AwsAccount, "upload", raising(error))
    run = homeboard("deploy", *CAMERAS, "--json")
    assert run.status == status
    assert run.json["apiUrl"] == site.outputs["ApiUrl"]
    assert RETURN_URL in run.json["redirectUrls"]
    for phrase in (site.outputs["ApiUrl"], RETURN_URL, "run `homeboard deploy` again"):
        assert phrase in run.err


def test_the_command_to_run_next_names_a_stack_that_is_not_yet_the_default(site):
    site.during_sam = raising(CommandError("`sam deploy` failed."))
    run = homeboard("deploy", "--stack-name", "cabin")
    assert "`homeboard deploy --stack-name cabin --region us-east-1`" in run.err


@pytest.mark.parametrize("status", [409, 502, 504])
def test_a_first_deploy_outlasts_a_busy_amazon(site, status):
    for operation in ("create", "import", "export"):
        site.alexa.fail(operation, status, times=2)
    site.deploy()
    [skill] = site.alexa.developer.skills.values()
    assert skill.manifest["apis"]["custom"]["endpoint"]["uri"] == site.outputs["SkillFunctionArn"]


def test_the_half_done_import_of_an_interrupted_run_is_not_taken_for_an_edit(site, monkeypatch):
    site.deploy()
    old_model = site.skill.files[MODEL]
    import_status = Packages.import_status
    with monkeypatch.context() as patch:
        patch.setattr(Packages, "import_status", raising(KeyboardInterrupt()))
        assert homeboard("deploy", "--invocation-name", "family wall").status == 130
    new_model = site.skill.files[MODEL]
    site.skill.edit(MODEL, old_model)  # The manifest is in, and the model is still being built.

    def finish_the_model(packages, import_id):
        site.skill.files[MODEL] = new_model
        return import_status(packages, import_id)

    monkeypatch.setattr(Packages, "import_status", finish_the_model)
    site.deploy()
    assert b"family wall" in site.skill.files[MODEL]


def test_a_new_stack_leaves_the_memory_to_the_template(site):
    site.deploy()
    assert "MemorySize" not in site.parameters


@pytest.mark.parametrize("size", [1024, 768])
def test_a_stack_from_before_the_parameter_keeps_its_memory(site, size):
    site.deploy()
    site.functions.memory_size = size
    site.forget_parameter("MemorySize")
    site.deploy()
    assert site.parameters["MemorySize"] == str(size)


def test_a_chosen_memory_size_wins_and_stays(site):
    site.deploy()
    site.forget_parameter("MemorySize")
    site.deploy("--set", "MemorySize=2048")
    site.move_to_another_machine()
    site.deploy()
    assert site.parameters["MemorySize"] == "2048"


def test_turning_cameras_off_takes_away_what_turns_their_alarms_on(site):
    site.deploy(*CAMERAS)
    assert site.parameters["TokenAudience"] == "linking-client"
    site.deploy("--no-cameras")
    assert (site.parameters["TokenAudience"], site.parameters["UserInfoUrl"]) == ("", "")


def test_it_waits_for_a_stack_in_progress(site):
    site.deploy()
    site.cloudformation.statuses = ["UPDATE_IN_PROGRESS"] * 20
    assert "Wait for the stack" in site.deploy("--dry-run").out
    assert "Waiting for the stack homeboard" in site.deploy().err

    site.cloudformation.statuses = ["UPDATE_IN_PROGRESS"] * 1000
    assert "after 30 minutes" in homeboard("deploy").err

    site.cloudformation.statuses = ["REVIEW_IN_PROGRESS"]
    assert "Waiting for the stack" not in site.deploy().err


def test_a_deleted_skill_is_replaced_once_even_if_that_run_fails(site):
    site.alexa.developer.add_skill({"skill.json": {"manifest": {}}})  # It takes the simulator's fixed id.
    site.deploy()
    del site.alexa.developer.skills[site.skill.id]
    site.during_sam = raising(CommandError("`sam deploy` failed."))
    assert "no longer exists" in homeboard("deploy").err
    site.during_sam = lambda: None
    site.deploy()
    assert len(site.alexa.developer.skills) == 2
    assert site.secret == site.skill.client_secret


def test_a_deleted_stack_is_made_again_for_the_same_skill(site):
    site.deploy()
    site.cloudformation.stacks.clear()
    site.deploy()
    [skill] = site.alexa.developer.skills.values()
    assert skill.manifest["apis"]["custom"]["endpoint"]["uri"] == site.outputs["SkillFunctionArn"]


def test_a_skill_that_never_built_and_cannot_be_exported_is_imported_over(site):
    skill = site.alexa.developer.add_skill({"skill.json": {"manifest": {}}})
    state = State(DeployConfig.saved("homeboard", "us-east-1").folder / "skill.json", "default")
    state.put(skill.id, Record(sent={"skill.json": "digest"}))
    site.alexa.fail("export", 400, times=2)
    site.deploy()
    assert site.skill is skill


def test_a_deploy_works_once_skill_stack_and_records_are_all_gone(site):
    site.deploy()
    site.alexa.developer.skills.clear()
    site.cloudformation.stacks.clear()
    shutil.rmtree(DeployConfig.saved("homeboard", "us-east-1").folder)
    site.deploy()
    assert site.skill.enabled


def test_the_records_of_the_first_release_are_enough(site):
    site.deploy()
    [history] = files.config_folder().rglob("history.json")
    history.unlink()
    site.deploy("--privacy-url", "https://home.test/privacy")
    assert b"home.test" in site.skill.files["skill.json"]
