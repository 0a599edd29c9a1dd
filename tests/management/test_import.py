import json

import pytest

from homeboard.alexa.packages import Packages
from tests.management.samples import (
    GONE,
    LANGUAGE,
    MODEL,
    SKILL_ID,
    SUMMARY,
    edit,
    edit_in_console,
    statuses,
    summary_of,
    tides,
    write,
)
from tests.support.command import homeboard


@pytest.fixture
def run(alexa, folder):
    return lambda *options: homeboard("skill", "import", folder, *options)


@pytest.fixture
def imported(alexa, run, folder):
    """A skill made from the folder, which has been edited since."""
    assert run().status == 0
    edit(folder, "skill.json", SUMMARY, "Mine")
    return alexa.developer.skills[SKILL_ID]


def test_it_creates_then_skips_then_updates(alexa, run, folder):
    first = run()
    assert first.out == f"Manifest: succeeded\nInteractionModel.en-US: succeeded\nCreated {SKILL_ID}.\n"
    [skill] = alexa.developer.skills.values()
    assert skill.files == tides()
    alexa.calls.clear()
    write(folder, {MODEL: json.dumps(json.loads(tides()[MODEL]), sort_keys=True).encode(), ".swp": b""})
    assert (run("--json").json["action"], alexa.calls) == ("unchanged", [])
    edit(folder, "skill.json", SUMMARY, "Mine")
    assert (run("--json").json["action"], summary_of(skill)) == ("updated", "Mine")
    assert statuses(alexa, "export") == []
    assert run("--force", "--json").json["action"] == "updated"


def test_an_edit_in_the_console_is_shown_and_kept_until_forced(alexa, run, imported):
    edit_in_console(imported)
    refused = run()
    assert refused.status == 1 and statuses(alexa, "import") == [412]
    assert '-          "summary": "Edited in the console"\n  +          "summary": "Mine"' in refused.err
    assert [each["file"] for each in run("--json").json["differences"]] == ["skill.json"]
    assert summary_of(imported) == "Edited in the console"
    assert (run("--force").status, summary_of(imported)) == (0, "Mine")


def test_a_skill_never_seen_here_is_compared_first(alexa, run, folder, skill):
    edit(folder, "skill.json", SUMMARY, "Mine")
    assert "never exported here" in run("--skill-id", skill.id).err
    write(folder, tides())
    assert run("--skill-id", skill.id, "--json").json["action"] == "unchanged"
    assert statuses(alexa, "import") == []
    edit(folder, "skill.json", SUMMARY, "Mine")
    assert (run().status, summary_of(skill)) == (0, "Mine")


def test_a_new_etag_without_an_edit_is_no_conflict(alexa, run, imported):
    imported.edit("isps/isps.json", {"isps": {}})
    assert (run().status, summary_of(imported), statuses(alexa, "import")) == (0, "Mine", [412, 202])
    assert "isps/isps.json" in imported.files


def test_without_etags_the_content_guards_the_skill(run, folder, skill):
    skill.etag = ""
    assert run("--skill-id", skill.id).status == 0
    edit(folder, "skill.json", SUMMARY, "Mine")
    edit_in_console(skill)
    assert (run().status, summary_of(skill)) == (1, "Edited in the console")


@pytest.mark.parametrize("flags", [[], ["--force"]])
@pytest.mark.parametrize(("status", "times"), [(409, 1), (409, 12), (502, 2), (504, 2)])
def test_an_import_waits_for_an_earlier_one_or_a_passing_fault(alexa, run, imported, status, times, flags):
    alexa.fail("import", status, times=times)
    assert run(*flags).status == 0
    assert summary_of(imported) == "Mine"


@pytest.mark.parametrize("status", [502, 504])
def test_an_import_that_began_in_spite_of_a_fault_is_not_taken_for_an_edit(alexa, run, imported, status):
    alexa.fail("import", status, takes_effect=True)
    alexa.fail("import", 409, times=3)
    assert run().status == 0
    assert summary_of(imported) == "Mine"


def test_an_edit_is_kept_when_amazon_refuses_the_etag_with_409(alexa, run, imported):
    edit_in_console(imported)
    alexa.fail("import", 409, times=9)
    assert "was changed at Amazon" in run().err
    assert summary_of(imported) == "Edited in the console"


def test_a_skill_that_keeps_answering_409_is_left_alone(alexa, run, imported, waits):
    alexa.fail("import", 409, times=1000)
    assert "still busy with another change" in run().err
    assert 300 < sum(waits) < 900
    alexa.heal()
    assert (run().status, summary_of(imported)) == (0, "Mine")


def test_each_resource_reports_and_a_failure_is_not_taken_for_done(alexa, run, folder, imported):
    edit(folder, MODEL, (*LANGUAGE, "intents", 0, "samples"), ["tide on {day}"])
    assert "Nothing was sent" in run().err and statuses(alexa, "import") == []
    for _ in range(2):
        failed = run("--no-validate", "--json")
        assert "Manifest: rolled back\nInteractionModel.en-US: failed\n  error: The sample" in failed.err
        assert [each["status"] for each in failed.json["resources"]] == ["ROLLBACK_SUCCEEDED", "FAILED"]
    write(folder, {MODEL: tides()[MODEL]})
    edit(folder, MODEL, (*LANGUAGE, "intents", 1), GONE)
    assert "  warning: AMAZON.StopIntent is missing" in run().out


def test_a_failed_creation_can_be_tried_again(alexa, run, folder):
    (folder / "assets/icon.png").unlink()
    assert "file://assets/icon.png is not in the package" in run("--no-validate").err
    write(folder, tides())
    assert (run().status, len(alexa.developer.skills)) == (0, 1)


@pytest.mark.parametrize("edited", [False, True])
def test_a_creation_that_outlasts_the_limit_is_picked_up(alexa, run, folder, edited):
    alexa.developer.polls = 15
    slow = run("--timeout", 30)
    assert slow.status == 1 and "Still in progress" in slow.err and "not done after 30 s" in slow.err
    if edited:
        edit(folder, "skill.json", SUMMARY, "Mine")
    assert run("--json").json["action"] == "created"
    [skill] = alexa.developer.skills.values()
    assert (summary_of(skill) == "Mine", len(statuses(alexa, "import"))) == (edited, edited)


def test_a_creation_waits_while_amazon_answers_409(alexa, run):
    alexa.fail("create", 409, times=2)
    assert run().status == 0
    assert statuses(alexa, "create") == [409, 409, 202]


def test_a_lost_reply_to_create_finds_the_skill(alexa, run):
    alexa.lose_reply("create")
    done = run("--json")
    assert (done.json["skillId"], done.json["action"]) == (SKILL_ID, "created")
    assert f"Found {SKILL_ID}" in done.err and statuses(alexa, "create") == [202]


def test_an_interrupted_create_is_not_mistaken_for_an_older_namesake(alexa, run, skill, monkeypatch):
    create = Packages.create_skill

    def interrupted(*arguments):
        create(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Packages, "create_skill", interrupted)
        assert run().status != 0
    done = run("--json").json
    assert list(alexa.developer.skills) == [skill.id, done["skillId"]]
    assert f"Another skill has the same name: {skill.id}" in done["warnings"][0]


def test_a_lost_reply_that_cannot_be_checked_stops_every_run_until_it_is_settled(alexa, run):
    alexa.fail("skills", 403, times=99)
    alexa.lose_reply("create")
    assert all("may have been created" in run().err for _ in range(2))
    assert run("--skill-id", SKILL_ID).status == run().status == 0
    assert statuses(alexa, "create") == [202]


def test_create_is_repeated_after_a_500_only_once_no_skill_has_appeared(alexa, run):
    alexa.fail("create", 500, times=4)
    assert "none has appeared" in run().err
    assert (run().status, statuses(alexa, "create")) == (0, [500] * 4 + [202])
    order = [call.operation for call in alexa.calls if call.operation in ("create", "skills")]
    assert "create create" not in " ".join(order)


def test_a_lost_reply_to_an_update_is_no_conflict_with_itself(alexa, run, imported):
    alexa.lose_reply("import")
    assert (run().status, summary_of(imported)) == (0, "Mine")


@pytest.mark.parametrize("operation", ["upload_url", "upload", "create", "import_status"])
def test_429_and_5xx_back_off(alexa, run, waits, operation):
    alexa.developer.polls = 0
    alexa.fail(operation, 429, retry_after=7)
    alexa.fail(operation, 503, times=2, body="<html>")
    assert (run().status, len(alexa.developer.skills)) == (0, 1)
    assert waits[0] == 7 and 1 <= waits[1] <= 2 <= waits[2] <= 4


@pytest.mark.parametrize(
    ("status", "advice"),
    [(401, "homeboard login"), (403, "role"), (404, "id"), (413, "413"), (429, "rate"), (500, "try again")],
)
def test_a_refusal_says_what_to_do_and_loses_nothing(alexa, run, imported, status, advice):
    alexa.fail("import", status, times=9)
    failed = run("--json")
    assert failed.status == 1 and advice in failed.json["error"]
    alexa.heal()
    assert (run().status, summary_of(imported)) == (0, "Mine")


def test_ask_clis_project_files_are_read_and_told(alexa, folder, tmp_path):
    write(tmp_path, {"ask-resources.json": {"profiles": {"default": {"skillMetadata": {"src": "./tides"}}}}})
    states = write(tmp_path, {".ask/ask-states.json": {"profiles": {"work": {"skillId": "w"}}}}) / ".ask"
    assert homeboard("skill", "import").status == 0
    noted = json.loads((states / "ask-states.json").read_text())["profiles"]
    assert noted == {"work": {"skillId": "w"}, "default": {"skillId": SKILL_ID}}
    (states / "homeboard.json").unlink()
    done = homeboard("skill", "import", folder, "--json").json
    assert (done["skillId"], done["action"]) == (SKILL_ID, "unchanged")


@pytest.mark.parametrize(
    "state", [b"", b"[]", b'{"version": 2}', b'{"version": 1, "skills": {"a": {"sent": 1}}}']
)
def test_damaged_state_never_leads_to_a_new_skill(alexa, run, folder, state):
    write(folder, {".ask/homeboard.json": state})
    assert "Delete it" in run().err and alexa.calls == []


@pytest.mark.parametrize("wrong", ["amzn1.ask.skill.typo", "\udcff"], ids=["unknown", "unprintable"])
def test_a_wrong_id_is_not_remembered(run, wrong):
    assert run("--skill-id", wrong, "--force").status == 1
    assert run("--json").json["action"] == "created"


def test_an_import_that_amazon_has_forgotten_does_not_block_the_next(alexa, run, imported):
    alexa.developer.polls = 99
    assert "Run this again" in run("--timeout", 1).err
    alexa.developer.polls = 0
    alexa.fail("import_status", 404)
    assert (run().status, summary_of(imported)) == (0, "Mine")


def test_a_garbled_variable_is_named(run, monkeypatch):
    monkeypatch.setenv("ASK_VENDOR_ID", "M\udcff")
    assert "ASK_VENDOR_ID holds" in run().err
