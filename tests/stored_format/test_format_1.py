"""Today's code acts rightly on every kind of item that format 1 has. The fixtures are from 45b90e7."""

import pytest

from homeboard.storage.kinds import Key
from homeboard.storage.table import FORMAT
from homeboard.times import DAY, HOUR, MINUTE
from homeboard_cli.local import seed
from tests.stored_format.stored import Upgraded, with_fields_of
from tests.stored_format.story import JPEG, account_id, device_id
from tests.support.world import API_URL, operations


@pytest.fixture
def old(make_world):
    return Upgraded(make_world, "format-1-own-lists")


@pytest.fixture
def account(old):
    return old.fixture["exports"]["family"][0]["account"]


def detection_ids(old):
    return sorted(
        each["id"] for each in old.call("family", "GET", "/v1/cameras/door/detections")["detections"]
    )


def test_an_item_of_a_newer_format_is_refused(make_world):
    world = make_world()
    item = {"pk": {"S": "a"}, "sk": {"S": "b"}, "v": {"N": str(FORMAT + 1)}}
    world.clients("dynamodb").put_item(TableName=world.app.settings.table, Item=item)
    with pytest.raises(RuntimeError, match="Deploy a newer one"):
        world.app.table.get(Key("a", "b"))


def test_the_seeded_household_opens_and_gets_its_push(make_world):
    old = Upgraded(make_world, "format-1-seed")
    exported = old.world.call("GET", "/v1/export", key=seed.KEY)["items"]
    assert with_fields_of(old.fixture["export"], exported) == old.fixture["export"]
    pushed = [command["key"] for call in old.world.push() for command in call.body["commands"]]
    assert pushed == ["board", "camera"]


def test_exports_failures_and_broadcasts_read_as_they_did(old):
    for name, records in old.fixture["exports"].items():
        assert with_fields_of(records, old.call(name, "GET", "/v1/export")["items"]) == records
    assert old.world.failures() == old.fixture["failed"]
    assert old.world.call("GET", "/v1/broadcasts")["broadcasts"] == old.fixture["broadcasts"]


def test_a_household_that_left_is_erased_at_its_time(old):
    old.world.clock.sleep(6 * DAY)
    old.run_job("lifecycle", old.id_of("gone"))
    assert "Left behind" in old.world.stored_text()
    old.world.clock.sleep(DAY)
    old.run_job("lifecycle", old.id_of("gone"))
    for trace in ("Left behind", "leftovers", "Shed", "stays/behind", device_id("gone")):
        assert trace not in old.world.stored_text()
    assert len(old.world.images()) == len(old.fixture["images"]) - 1


def test_a_household_that_left_is_inherited_by_its_account(old):
    returned = old.world.add_household()
    returned.user.link_account(account_id("gone"))
    assert [card["text"] for card in old.call("gone", "GET", "/v1/cards")["cards"]] == ["Left behind"]
    assert returned.call("GET", "/v1/objects/stays/behind") == [1]


def test_a_disabled_household_stays_so_until_a_later_enable(old):
    user = old.user("paused")
    earlier = {"type": "AlexaSkillEvent.SkillEnabled", "timestamp": old.world.ago(HOUR)}
    user.add_device().send(earlier)
    assert old.request("paused", "GET", "/v1/cards").status == 401
    user.enable()
    old.push_for("paused")
    assert old.cards_of("paused") == ["Back soon"]


def test_a_pairing_code_works_once_and_wrong_guesses_still_count(old):
    assert old.world.request("POST", "/v1/pair", {"code": old.fixture["code"]}).status == 201
    statuses = [
        old.world.request("POST", "/v1/pair", {"code": old.fixture["code"]}).status for _ in range(10)
    ]
    assert statuses == [401] * 9 + [429]


def test_only_what_a_device_lacks_is_sent(old):
    [call] = old.push_for("family")
    sent = {(command["type"], command["key"]) for command in call.body["commands"]}
    assert ("PUT_OBJECT", "camera") in sent
    assert ("PUT_OBJECT", "buses") not in sent
    assert ("PUT_OBJECT", "list") not in sent


def test_cards_expire_and_the_chosen_list_stays_on_the_widget(old):
    old.world.clock.sleep(DAY)
    old.user("family").add_device(id=device_id("family")).install("List")
    old.push_for("family")
    assert old.cards_of("family") == ["Soup &amp; &lt;bread&gt;"]
    assert [item["text"] for item in old.store_of("family")["homeboard"]["list"]["items"]] == ["seeds"]


def test_lists_keep_their_state(old):
    lists = {
        each["name"]: each["listId"] for each in old.call("family", "GET", "/v2/householdlists")["lists"]
    }
    item = {"value": "soil", "status": "active"}
    old.call("family", "POST", f"/v2/householdlists/{lists['Garden']}/items", item)
    active = old.call("family", "GET", f"/v2/householdlists/{lists['Garden']}/active")["items"]
    assert [each["value"] for each in active] == ["soil", "seeds"]
    assert old.request("family", "POST", f"/v2/householdlists/{lists['Old']}/items", item).status == 403


def test_a_queued_call_is_cancelled_and_the_households_that_shared_it_are_told(old):
    old.call("queued", "PUT", "/v1/cards/note", {"text": "Newer"})
    assert operations(old.push_for("queued")) == ["cancel", "commands"]
    assert old.cards_of("queued") == ["Newer"]
    assert len(old.job_notes("family")) == 2


def test_a_cancel_that_was_begun_is_finished(old):
    assert operations(old.push_for("withdrawn"))[0] == "cancel"
    assert old.cards_of("withdrawn") == ["Second"]


def test_a_call_that_cannot_be_cancelled_is_still_guarded_against(old):
    old.call("unanswered", "PUT", "/v1/cards/note", {"text": "Third"})
    old.push_for("unanswered")
    old.world.clock.sleep(7 * HOUR)
    assert "Third" in str(old.push_for("unanswered"))


@pytest.mark.parametrize("name", ["invalid", "failing"])
def test_a_failed_device_leaves_the_list_of_failures_once_it_answers(old, name):
    old.user(name).add_device(id=device_id(name)).install("Board")
    old.push_for(name)
    assert old.cards_of(name) == [name]
    assert device_id(name) not in str(old.world.failures())


def test_rejected_content_is_not_sent_again(old):
    old.call("full", "PUT", "/v1/cards/note", {"text": "Fits"})
    old.push_for("full")
    assert list(old.store_of("full")) == ["homeboard"]


def test_a_leased_job_waits_for_its_lease_and_a_crashed_one_is_cleared(old):
    assert old.push_for("leased") == []
    old.world.clock.sleep(2 * MINUTE)
    old.push_for("leased")
    old.push_for("crashing")
    assert old.cards_of("leased") == []
    assert "RuntimeError" not in str(old.world.failures())


def test_a_stalled_broadcast_goes_on_and_a_finished_one_is_not_repeated(old):
    old.world.clock.sleep(2)
    calls = old.run_job("broadcast", "all")
    assert {command["key"] for call in calls for command in call.body["commands"]} == {"hours"}
    assert [each["done"] for each in old.world.call("GET", "/v1/broadcasts")["broadcasts"]] == [True, True]
    assert "broadcast" not in [failure["kind"] for failure in old.world.failures()]


def test_a_missed_broadcast_is_made_up_for(old):
    old.push_for("withdrawn")
    assert old.store_of("withdrawn")["shop"] == {"news": ["Sale"]}


def test_deleted_detections_stay_deleted_and_are_erased(old, account):
    again = [
        {"id": name, "class": "person", "time": old.world.ago(ago)}
        for name, ago in (("by-id", 5), ("late-in-hidden", 2000), ("late-in-erased", 5000), ("kept", 5))
    ]
    again.append({"id": "parcel", "class": "package", "time": old.world.ago(5)})
    counts = old.call("family", "POST", "/v1/cameras/door/detections", again)
    assert counts == {"stored": 0, "duplicate": 1, "deleted": 3, "expired": 0, "classOff": 1}
    assert detection_ids(old) == ["kept", "new"]
    old.run_job("purge", account)
    assert len(old.world.images()) == len(old.fixture["images"]) - 2
    assert '"hidden"' not in old.world.stored_text()


def test_an_image_link_that_was_given_out_still_works(old):
    [kept] = [record for record in old.fixture["exports"]["family"] if record.get("id") == "kept"]
    assert old.world.request("GET", kept["frameImageUri"].removeprefix(API_URL)).content == JPEG


def test_the_stored_grant_is_used(old, account):
    old.world.clock.sleep(2 * HOUR)
    old.run_job("events", account)
    refresh_token = old.world.alexa.calls[-1].body["refresh_token"]
    assert refresh_token in str(old.fixture["table"])


def test_waiting_and_refused_events_reach_the_gateway_in_order(old, account):
    user = old.user("family")
    user.link_account(account_id("family"))
    [refused] = [each for each in old.fixture["failed"] if each["part"].startswith("F#")]
    old.world.call("POST", f"/v1/failed/{refused['id']}/retry")
    old.run_job("events", account)
    assert [each["event"]["header"]["name"] for each in user.events] == [
        "AddOrUpdateReport",
        "ChangeReport",
        "ObjectDetection",
        "DataReport",
        "DataDeleted",
        "DataDeleted",
        "DeleteReport",
    ]
    assert "events" not in [failure["kind"] for failure in old.world.failures()]


def test_the_copy_of_amazons_list_is_shown_and_refreshed_on_time(make_world):
    old = Upgraded(make_world, "format-1-amazons-lists", list_source="alexa")
    records = old.fixture["exports"]["mirror"]
    assert with_fields_of(records, old.call("mirror", "GET", "/v1/export")["items"]) == records
    assert old.world.push() == []
    old.user("mirror")
    old.world.alexa.skill = None
    assert operations(old.world.later(16 * MINUTE)) == ["messages"]
