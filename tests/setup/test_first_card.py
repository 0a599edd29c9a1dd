"""From a finished deploy to a device that has the card."""

import json

import pytest
import typer

from homeboard.languages import all_locales
from homeboard_cli import client, files
from homeboard_cli.setup import first_card
from tests.support.command import homeboard


@pytest.fixture
def deployed(home, person):
    home.deploy()
    return home


def board_of(home):
    return home.kitchen.store["homeboard"]["board"]


def test_it_waits_until_a_device_has_the_card(deployed, person):
    deployed.meanwhile = [lambda: None, lambda: None, deployed.send_board]
    run = deployed.setup()
    assert run.status == 0
    assert deployed.has_first_card()
    assert run.err.count("Send to Device") == 1
    assert run.err.count("Waiting for the Board") == 1
    assert '"Alexa, open home board skill"' in run.out
    assert person.questions == []


def test_it_says_the_listings_phrase_and_does_not_print_the_key(deployed):
    run = deployed.setup("--yes")
    [reply] = [call for call in deployed.alexa.calls if call.operation == "simulation"]
    assert reply.body["input"]["content"] == "ask home board for a pairing code"
    assert client.saved_pairing()["key"] not in run.out + run.err


@pytest.mark.parametrize("locale", all_locales())
def test_every_locale_is_paired_by_simulation(home, locale):
    assert home.setup("--locale", locale, "--invocation-name", "mum's wall").status == 0


def test_the_card_is_in_the_echos_language(home):
    home.setup("--locale", "de-DE")
    home.send_board(locale="de-DE")
    home.world.push()
    assert board_of(home)["cards"][0]["title"] == "Homeboard läuft"


def test_the_simulation_does_not_change_the_language_of_a_board(home):
    home.send_board(locale="de-DE")
    home.setup("--locale", "en-GB", "--locale", "de-DE")
    home.world.push()
    assert board_of(home)["language"] == "de"


def test_a_device_with_another_widget_or_one_that_is_offline_does_not_end_the_wait(deployed):
    deployed.user.add_device().install("List")
    deployed.send_board()
    deployed.world.push()
    deployed.kitchen.go_offline()
    deployed.meanwhile = [lambda: None, lambda: None, deployed.kitchen.go_online, deployed.kitchen.launch]
    run = deployed.setup()
    assert "The device is offline" in run.err
    assert deployed.has_first_card()


def test_a_delivery_that_fails_is_named(deployed, monkeypatch):
    monkeypatch.setattr(first_card, "WAIT_MINUTES", 2)
    deployed.send_board()
    deployed.alexa.fail("commands", 403, times=1000)
    run = deployed.setup()
    assert run.status == 1
    assert "fails with DATA_STORE_SUPPORT_REQUIRED" in run.err
    assert "No device has the card after 2 minutes" in run.err


def test_the_wait_outlasts_a_passing_fault_of_the_api(deployed):
    app = deployed.world.app

    def break_api():
        app.device_statuses = lambda household_id: 1 / 0

    def mend_api():
        del app.device_statuses

    deployed.meanwhile = [break_api, mend_api, deployed.send_board]
    run = deployed.setup()
    assert "Still waiting" in run.err
    assert run.status == 0


def crash(event):
    raise RuntimeError("The function is broken.")


@pytest.mark.parametrize("fault", ["refused", "unavailable", "never done", "no handler"])
def test_if_the_simulation_fails_it_asks_for_the_code_on_the_screen(deployed, person, fault):
    def send_board_and_tap():
        deployed.world.stack.connect(deployed.alexa)
        deployed.send_board()
        return deployed.tap_for_code()

    if fault == "never done":
        deployed.alexa.fail("simulation_status", 200, body='{"status": "IN_PROGRESS"}', times=100)
    if fault == "refused":
        deployed.alexa.fail("simulation", 403)
    if fault == "unavailable":
        deployed.alexa.fail("simulation_status", 500, times=10)
    if fault == "no handler":
        deployed.alexa.skill = crash
    person.answers = {"code": ["", "12345", "000 000 0000", send_board_and_tap]}
    run = deployed.setup()
    assert run.status == 0
    assert run.err.index("Send to Device") < run.err.index("Tap the empty Board")
    assert deployed.has_first_card()


def test_a_simulation_that_finds_another_under_way_waits_for_it(deployed):
    deployed.alexa.fail("simulation", 409, times=3)
    assert deployed.setup("--yes").status == 0


def test_with_yes_a_failed_simulation_is_an_error_that_says_how_to_pair(deployed):
    deployed.alexa.fail("simulation", 403)
    run = deployed.setup("--yes")
    assert run.status == 1
    assert "deployed, but not paired" in run.err
    assert "homeboard pair CODE" in run.err


def test_a_skill_that_only_the_app_can_enable_says_so_before_it_asks_for_the_code(home, person):
    person.answers = {"Go ahead": [True], "code": [typer.Abort()]}
    run = home.setup("--locale", "en-US", "--list-source", "alexa")
    assert run.err.index("Enable to Use") < run.err.index("Send to Device")


def test_a_device_of_another_household_than_the_simulations_is_paired_by_its_code(deployed, person):
    family = deployed.alexa.add_user()
    deployed.meanwhile = [lambda: deployed.send_board(family)]
    person.answers = {"code": [typer.Abort(), deployed.tap_for_code]}
    assert deployed.setup().status == 130
    assert deployed.setup().status == 0
    assert deployed.has_first_card()
    assert [each["id"] for each in homeboard("devices", "--json").json["devices"]] == [deployed.kitchen.id]


def test_somebody_elses_device_is_offered_once_and_gets_no_card(deployed, person):
    deployed.send_board(deployed.alexa.add_user())
    neighbours = deployed.kitchen
    person.answers = {"code": [""]}
    deployed.meanwhile = [lambda: None, lambda: None, deployed.send_board]
    assert deployed.setup().status == 0
    assert deployed.has_first_card()
    assert "homeboard-welcome" not in json.dumps(neighbours.store)


@pytest.mark.parametrize("cause", ["revoked", "disabled", "another server's"])
def test_a_saved_key_that_does_not_work_here_is_replaced(deployed, cause):
    deployed.setup("--yes")
    old = client.saved_pairing()
    if cause == "revoked":
        homeboard("keys", "revoke", "homeboard setup")
    if cause == "disabled":
        deployed.user.disable()
    if cause == "another server's":
        files.write_json(client.pairing_file(), old | {"url": "https://old.test"})
    assert deployed.setup("--yes").status == 0
    assert client.saved_pairing()["key"] != old["key"]


def test_a_key_of_another_stack_at_the_same_address_proves_nothing(deployed, make_world):
    deployed.setup("--yes")
    [stack] = deployed.cloudformation.stacks.values()
    [output] = [each for each in stack["Outputs"] if each["OutputKey"] == "TableName"]
    output["OutputValue"] = make_world().app.settings.table
    run = deployed.setup("--yes")
    assert "paired already" not in run.err
    assert 'for a pairing code" through' in run.err
