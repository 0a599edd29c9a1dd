"""ListSource=alexa: permissions, the copy for the widget, and an API that is shut off."""

import pytest

from homeboard.alexa.lists import ListApi
from homeboard.lists.mirror import REFRESH_EVERY
from tests.support.events import skill_event
from tests.support.world import operations

pytestmark = pytest.mark.full

READ, WRITE = "read::alexa:household:list", "write::alexa:household:list"


@pytest.mark.parametrize(
    ("read", "write", "intent", "asked"),
    [
        (False, False, "ReadListIntent", [READ]),
        (False, False, "AddItemIntent", [READ, WRITE]),
        (True, False, "AddItemIntent", [WRITE]),
        (False, True, "AddItemIntent", [READ]),
    ],
)
def test_only_the_missing_permission_is_asked_for(at_amazon, read, write, intent, asked):
    at_amazon.user.grant_lists(read=read, write=write)
    reply = at_amazon.say(intent, item="milk")
    assert reply.card == {"type": "AskForPermissionsConsent", "permissions": asked}
    assert "permission" in reply.speech


@pytest.mark.parametrize("leave", [lambda user: user.grant_lists(read=False), lambda user: user.disable()])
def test_revoking_removes_the_copy(at_amazon, leave):
    at_amazon.add("saffron")
    assert at_amazon.texts() == ["saffron"]
    leave(at_amazon.user)
    assert "saffron" not in at_amazon.world.stored_text()


def test_the_widget_says_when_permission_is_missing_and_recovers(at_amazon):
    at_amazon.add("saffron")
    at_amazon.user.grant_lists(read=False, write=False)
    assert (at_amazon.texts(), "allow list access" in at_amazon.widget()["notice"]) == ([], True)
    at_amazon.user.grant_lists()
    assert at_amazon.texts() == ["saffron"]


def test_a_late_revocation_does_not_undo_a_newer_grant(at_amazon):
    at_amazon.add("saffron")
    late = skill_event("permission-changed", at_amazon.user, at=at_amazon.world.clock.now() - 60)
    at_amazon.world.stack.invoke("SkillFunction", late)
    assert at_amazon.texts() == ["saffron"]


def test_a_reading_that_a_revocation_overtakes_is_not_stored(at_amazon, monkeypatch):
    items = ListApi.items

    def overtaken(api, list_id):
        found = list(items(api, list_id))
        at_amazon.user.grant_lists(read=False)
        return found

    monkeypatch.setattr(ListApi, "items", overtaken)
    at_amazon.add("saffron")
    assert "saffron" not in at_amazon.world.stored_text()


def test_the_schedule_makes_up_for_a_lost_event_until_the_widget_goes(at_amazon):
    world = at_amazon.world
    at_amazon.widget()
    skill, world.alexa.skill = world.alexa.skill, None
    at_amazon.user.add_list_item("Alexa shopping list", "saffron")
    world.alexa.skill = skill
    assert world.later(REFRESH_EVERY - 60) == []
    world.alexa.fail("messages", 429)
    assert [call.status for call in world.later(61)] == [429]
    assert operations(world.later(61))[0] == "messages"
    assert at_amazon.texts() == ["saffron"]
    at_amazon.kitchen.remove("List")
    assert "messages" not in operations(world.live_through(3 * REFRESH_EVERY))
    assert "saffron" not in world.stored_text()


@pytest.mark.parametrize("status", [403, 404, 410])
def test_a_shut_off_api_is_named_and_permission_is_not_asked_again(at_amazon, status):
    at_amazon.add("saffron")
    at_amazon.world.alexa.fail("lists", status, body="<html>", times=100)
    reply = at_amazon.say("ReadListIntent")
    assert ("shut off" in reply.speech, reply.card) == (True, None)
    assert "no longer" in at_amazon.widget()["notice"]


def test_an_outage_is_apologised_for_and_keeps_the_copy(at_amazon):
    at_amazon.add("saffron")
    at_amazon.widget()
    at_amazon.world.alexa.fail("lists", 500, times=100)
    assert "went wrong" in at_amazon.say("ReadListIntent").speech
    assert at_amazon.texts() == ["saffron"]


def test_a_version_conflict_is_read_again_and_keeps_the_other_change(at_amazon, monkeypatch):
    at_amazon.add("milk")
    update = ListApi.update_item

    def overtaken(api, list_id, item):
        monkeypatch.undo()
        update(api, list_id, type(item)(item.id, "oat milk", "active", item.version, None, None))
        return update(api, list_id, item)

    monkeypatch.setattr(ListApi, "update_item", overtaken)
    at_amazon.say("CheckItemIntent", item="milk")
    assert at_amazon.items() == {"oat milk": "completed"}


def test_an_add_whose_reply_is_lost_happens_once(at_amazon, monkeypatch):
    create = ListApi.create_item
    monkeypatch.setattr(
        ListApi, "create_item", lambda *given: at_amazon.world.alexa.lose_reply("lists") or create(*given)
    )
    assert "I added" in at_amazon.say("AddItemIntent", item="milk").speech
    assert at_amazon.texts() == ["milk"]


def test_clearing_many_stops_in_time_and_says_what_is_left(at_amazon):
    world = at_amazon.world
    token = at_amazon.kitchen.launch().request["context"]["System"]["apiAccessToken"]
    api, skill, world.alexa.skill = (
        ListApi(world.alexa.url, token, clock=world.clock),
        world.alexa.skill,
        None,
    )
    shopping = api.lists()[0].id
    for number in range(130):
        api.create_item(shopping, str(number), "completed")
    world.alexa.tick()
    world.clock.sleep(2)
    world.alexa.skill = lambda event: skill(event) if "intent" in event["request"] else {}
    started, speech = world.clock.now(), at_amazon.say("ClearCompletedIntent").speech
    assert world.clock.now() - started < 7
    assert speech.endswith(f"Ask again for the other {len(at_amazon.items())}.")
    assert {call.status for call in world.alexa.calls} <= {200, 201}


def test_the_list_routes_say_that_the_lists_are_at_amazon(at_amazon):
    answer = at_amazon.home.request("GET", "/v2/householdlists/")
    assert (answer.status, "ListSource=alexa" in answer.message) == (404, True)
