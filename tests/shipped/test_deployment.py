"""From a wheel to a card on the device, and on through `destroy`: first without cameras, then with them.

The real SAM deploys to ministack, with roles enforced, and to the strict simulator. Neither make nor
python3.13 is on the PATH. The tests are one story, in order.
"""

import re
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import InvalidStatus

from homeboard import times
from homeboard.cameras.endpoint import INSTANCE
from homeboard.events.doorbell import CONNECTING, MAX_LISTENERS
from homeboard_cli import bundled
from homeboard_cli.simulator import Simulator
from tests.shipped.installed import site_with_sam
from tests.shipped.listening import Home, is_ended, open_socket, rings
from tests.support.ministack import run_ministack
from tests.support.waiting import eventually
from tests.support.world import cards_on

pytestmark = pytest.mark.full

PNG = (bundled.ROOT / "skill-package/assets/skill-icon-108.png").read_bytes()
MANAGE_CONNECTIONS = "execute-api:ManageConnections"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with run_ministack(AUTH="true") as aws_url, Simulator(strict=True) as alexa:
        yield site_with_sam(tmp_path_factory.mktemp("site"), aws_url, alexa)


def move_in(site):
    """A new user installs the widgets, and pairs."""
    site.user = site.alexa.add_user()
    site.user.enable()
    site.kitchen = site.user.add_device()
    site.kitchen.install("Board")
    site.kitchen.install("List")
    site.succeed("pair", re.sub(r"\D", "", site.kitchen.say("PairIntent").speech))


def await_cards(site, cards, seconds=60):
    eventually(lambda: "board" in site.kitchen.store.get("homeboard", {}), seconds)
    eventually(lambda: cards_on(site.kitchen) == cards, seconds)


def reported_identifier(user):
    """Waits for the one detection that Alexa is told of."""
    [event] = eventually(
        lambda: [e["event"] for e in user.events if e["event"]["header"]["name"] == "DataReport"]
    )
    return event["payload"]["data"][0]["eventIdentifier"]


def test_a_deploy_needs_neither_make_nor_python_3_13(site):
    assert shutil.which("make", path=site.path) is None
    assert shutil.which("python3.13", path=site.path) is None
    done = site.succeed("deploy", "--set", f"AlexaUrl={site.alexa.url}")
    site.connect("homeboard")
    assert ("no bytecode is shipped" in done.err) == (sys.version_info[:2] != (3, 13))
    assert "homeboard pair CODE" in done.out
    assert "local-secret" not in done.out + done.err
    [skill] = site.alexa.developer.skills.values()
    assert skill.enabled


def test_a_card_and_a_list_reach_the_device(site):
    move_in(site)
    site.succeed("card", "put", "dinner", "--text", "Soup")
    await_cards(site, {"dinner": "Soup"})
    assert "I added milk" in site.kitchen.say("AddItemIntent", item="milk").speech
    eventually(lambda: "milk" in str(site.kitchen.store))


def test_destroy_asks_and_then_leaves_only_the_data(site):
    site.old_table = site.resource("Table")
    site.old_key = site.saved_key()
    before = site.remains()
    assert site.homeboard("destroy", answer="n\n").status == 1
    assert site.remains() == before

    done = site.succeed("destroy", answer="y\n")
    assert site.remains() == {"tables": [site.old_table], "buckets": before["buckets"]}
    assert f"homeboard restore {site.old_table}" in done.out


def test_a_deploy_with_cameras_that_fails_midway_carries_on(site):
    """The stack has another name, because ministack would give a namesake's table the old table's name."""
    site.alexa.fail("credentials", 403)
    flags = ["--stack-name", "cameras", "--cameras", "--linking-client-id", "local-client"]
    flags += ["--widget", bundled.ROOT / "examples/widget", "--set", f"AlexaUrl={site.alexa.url}"]
    failed = site.homeboard("deploy", *flags)
    assert failed.status == 1
    assert "run `homeboard deploy --stack-name cameras" in failed.err

    done = site.succeed("deploy", "--stack-name", "cameras")
    site.connect("cameras")
    assert "Alexa app" in done.out
    [skill] = site.alexa.developer.skills.values()
    assert skill.manifest["apis"]["smartHome"]["endpoint"]["uri"].endswith(site.resource("SmartHomeFunction"))
    assert skill.linking["clientSecret"] == "linking-secret"
    assert len(site.aws("cloudwatch").describe_alarms()["MetricAlarms"]) == 11
    skill.enabled = True  # As the user does in the Alexa app.


def test_the_widgets_images_are_served(site):
    [skill] = site.alexa.developer.skills.values()
    for name in ("Board", "Camera", "List", "Departures"):
        manifest = skill.files[f"dataStorePackages/{name}/manifest.json"].decode()
        paths = re.findall(r"https://[^/\"]+(/[^\"]+)", manifest)
        assert [site.call("GET", path, key="").content[:4] for path in paths] == [PNG[:4]] * 2
    assert site.request("GET", "/v1/assets/missing.png", key="").status_code == 404


def test_a_card_reaches_the_device_with_cameras_too(site):
    move_in(site)
    site.succeed("card", "put", "bins", "--text", "Paper")
    await_cards(site, {"bins": "Paper"})


def test_the_old_households_data_and_key_come_back(site):
    """--new-skill is given because the simulator reuses a deleted skill's id, as Amazon does not."""
    [household_id] = site.succeed("restore", site.old_table, "--new-skill", "--json").json["households"]
    assert site.request("GET", "/v1/cards", key=site.old_key).status_code == 401

    printed = site.succeed("restore", site.old_table, "--household", household_id).out
    assert "Update Homeboard's integration in Home Assistant" in printed
    await_cards(site, {"bins": "Paper", "dinner": "Soup"})
    eventually(lambda: "milk" in str(site.kitchen.store))
    assert site.request("GET", "/v1/cards", key=site.old_key).status_code == 200


def test_a_detection_is_reported_and_then_deleted_everywhere(site):
    def directive(name):
        payload = {"queryType": "QUERY_BY_IDENTIFIER", "query": {"ids": [identifier]}}
        event = site.user.directive("Alexa.DataController", name, payload, endpoint="door", instance=INSTANCE)
        return event["event"]

    site.user.link_account()
    site.call("PUT", "/v1/cameras/door", json={"name": "Door"})
    detection = {"id": "one", "class": "person", "time": times.iso(time.time())}
    site.call("POST", "/v1/cameras/door/detections", json=detection)
    site.call("PUT", "/v1/cameras/door/detections/one/image", data=PNG)
    identifier = reported_identifier(site.user)
    report = directive("ReportData")
    assert site.call("GET", urlsplit(report["payload"]["data"][0]["frameImageUri"]).path).content == PNG
    assert directive("DeleteData")["header"]["name"] == "DataDeleted"
    assert directive("ReportData")["payload"]["data"] == []
    eventually(lambda: not site.images())


def test_a_message_by_ntfy_gets_a_picture_which_goes_with_it(site):
    home = Home(site)
    home.call("POST", "/alerts", data=b"Parcel")
    [card] = [card for card in home.call("GET", "/v1/cards")["cards"] if card["text"] == "Parcel"]
    home.call("PUT", f"/v1/cards/{card['id']}/image", data=PNG)
    assert len(site.images()) == 1
    home.call("DELETE", f"/v1/cards/{card['id']}")
    eventually(lambda: not site.images(), 100)


def test_a_socket_with_a_wrong_ticket_is_refused(site):
    home = Home(site)
    url = home.wake_url()
    with pytest.raises(InvalidStatus):
        open_socket(url[:-32] + "0" * 32)
    assert home.known_sockets() == []
    with open_socket(url):
        assert len(home.known_sockets()) == 1


def test_a_tap_rings_from_the_skills_own_function(site):
    home = Home(site)
    with home.listen() as socket, site.without_permission("PushFunction", MANAGE_CONNECTIONS):
        with site.without_permission("SkillFunction", MANAGE_CONNECTIONS):
            home.tap()
            assert not rings(socket, 1)
        home.tap()
        assert rings(socket)
    taps = [(event["type"], event["card"], event["action"]) for event in home.new_events()]
    assert taps == [("card.action", "garage", "yes")] * 2


def test_a_list_change_rings(site):
    home = Home(site)
    with home.listen() as socket:
        home.kitchen.say("AddItemIntent", item="milk")
        assert rings(socket)
    assert [event["type"] for event in home.new_events()] == ["list.changed"]


def test_a_deletion_from_alexa_rings(site):
    home = Home(site)
    home.user.link_account()
    home.call("PUT", "/v1/cameras/yard", json={"name": "Yard"})
    detection = {"id": "one", "class": "person", "time": times.iso(time.time())}
    home.call("POST", "/v1/cameras/yard/detections", json=detection)
    payload = {"queryType": "QUERY_BY_IDENTIFIER", "query": {"ids": [reported_identifier(home.user)]}}
    with home.listen() as socket:
        home.user.directive("Alexa.DataController", "DeleteData", payload, endpoint="yard", instance=INSTANCE)
        assert rings(socket)
    assert [(event["type"], event["camera"]) for event in home.new_events()] == [
        ("detections.deleted", "yard")
    ]


def test_a_revoked_key_ends_its_socket_and_a_disabled_skill_the_rest(site):
    home = Home(site)
    second_key = home.pair()
    [second] = [key for key in home.call("GET", "/v1/keys")["keys"] if not key["current"]]
    with home.listen() as kept, home.listen(second_key) as revoked:
        home.call("DELETE", f"/v1/keys/{second['id']}")
        assert is_ended(revoked)
        assert kept.ping().wait(30)
        home.user.disable()
        assert is_ended(kept)


def test_one_socket_too_many_ends_the_oldest_and_those_gone_are_forgotten(site):
    home = Home(site)
    url = home.wake_url()
    with ExitStack() as stack:
        sockets = [stack.enter_context(open_socket(url)) for _ in range(MAX_LISTENERS + 1)]
        assert is_ended(sockets[0])
        for socket in sockets[1:-1]:
            socket.close()
        time.sleep(CONNECTING)  # Younger ones would be left for the schedule to forget.
        home.tap()
        assert rings(sockets[-1])
        eventually(lambda: len(home.known_sockets()) == 1, 100)


def test_a_reader_gets_every_event_of_concurrent_writers_once_and_in_order(site):
    rounds = 8
    home = Home(site)
    lists = [home.call("POST", "/v2/householdlists", json={"name": name, "state": "active"}) for name in "AB"]
    home.new_events()
    start = home.cursor

    def tap():
        for _ in range(rounds):
            home.tap()

    def add_items(list_id):
        for number in range(rounds):
            item = {"value": f"Item {number}", "status": "active"}
            home.call("POST", f"/v2/householdlists/{list_id}/items", json=item)

    events = []
    with ThreadPoolExecutor(4) as pool:
        writers = [pool.submit(tap), pool.submit(tap)]
        writers += [pool.submit(add_items, each["listId"]) for each in lists]
        while not all(writer.done() for writer in writers):
            events += home.new_events()
    for writer in writers:
        writer.result()
    events += home.new_events()

    prefix, _, last = start.partition("-")
    assert [event["id"] for event in events] == [f"{prefix}-{int(last) + 1 + n}" for n in range(4 * rounds)]
    assert [event["type"] for event in events].count("card.action") == 2 * rounds


def test_doctor_finds_nothing_and_then_what_was_broken(site):
    def problems():
        run = site.homeboard("doctor", "--json")
        findings = run.json["findings"]
        found = {each["check"]: each["message"] for each in findings if each["level"] == "problem"}
        assert run.status == bool(found)
        return found

    assert problems() == {}
    assert "(Board, List): SUCCESS" in site.succeed("doctor").out
    [skill] = site.alexa.developer.skills.values()
    manifest = skill.manifest
    manifest["apis"]["custom"]["interfaces"].pop(1)
    manifest["publishingInformation"]["locales"]["en-GB"] = {"name": "Homeboard"}
    manifest["events"]["endpoint"]["uri"] += "-old"
    skill.edit("skill.json", {"manifest": manifest | {"permissions": []}})
    skill.linking["clientId"] = "another"
    site.aws("ssm").put_parameter(Name="/cameras/client-secret", Value="wrong", Overwrite=True)
    found = problems()
    assert set(found) == {"credentials", "interfaces", "endpoints", "region", "permissions", "cameras"}
    assert "ALEXA_DATA_STORE" in found["interfaces"]


def test_deploying_again_mends_it_and_keeps_the_data(site):
    before = site.call("GET", "/v1/export").json()["items"]
    site.succeed("deploy", "--force", "--set", "LogDays=7", "--set", "MemorySize=1024")
    site.connect("cameras")
    assert site.memory_size("ApiFunction") == 1024
    assert len(site.alexa.developer.skills) == 1
    site.succeed("doctor")
    assert site.call("GET", "/v1/export").json()["items"] == before
    assert {"card", "listItem", "camera", "device"} <= {each["kind"] for each in before}


def test_the_schedule_delivers_what_the_stream_missed(site):
    functions = site.aws("lambda")
    mappings = functions.list_event_source_mappings(FunctionName=site.resource("PushFunction"))
    [mapping] = mappings["EventSourceMappings"]
    functions.delete_event_source_mapping(UUID=mapping["UUID"])
    site.call("PUT", "/v1/cards/dinner", json={"text": "Pasta"})
    await_cards(site, {"bins": "Paper", "dinner": "Pasta"}, 150)


def test_the_roles_were_enforced_all_along(site):
    iam, role = site.aws("iam"), site.resource("ApiFunctionRole")
    for policy in iam.list_role_policies(RoleName=role)["PolicyNames"]:
        iam.delete_role_policy(RoleName=role, PolicyName=policy)
    assert site.request("GET", "/v1/cards").status_code == 500


def test_destroy_with_the_data_leaves_nothing_but_the_export_of_what_force_replaced(site):
    site.succeed("destroy", "--delete-data", "--yes")
    assert site.remains()["tables"] == [site.old_table]
    site.succeed("destroy", "--stack-name", "homeboard", "--delete-data", "--yes")
    [export] = site.config.glob("replaced-skills/*")
    assert site.remains() == {"files": [export.name]}
