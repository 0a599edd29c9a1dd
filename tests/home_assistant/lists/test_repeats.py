"""A request that got no answer says so, and its repeat makes nothing twice."""

import pytest

from custom_components.homeboard import repeats
from custom_components.homeboard.api import UnconfirmedError
from tests.home_assistant.household import eventually
from tests.home_assistant.todo_lists import EntityList


def is_post(method, path):
    return method == "POST"


@pytest.fixture
async def after_a_lost_reply(connection):
    async def repeat(action):
        connection.loses_reply = is_post
        with pytest.raises(UnconfirmedError, match="may have been stored"):
            await action()
        connection.loses_reply = lambda method, path: False
        await action()

    return repeat


@pytest.fixture
async def entity(hass, ours, entry):
    await eventually(lambda: hass.states.get("todo.homeboard_food"))
    return EntityList(hass, "todo.homeboard_food")


async def test_a_repeated_add_makes_one_item_and_a_later_one_another(ours, entity, after_a_lost_reply):
    await after_a_lost_reply(lambda: entity.add("milk"))
    assert await ours.texts() == ["milk"]
    await entity.add("milk")
    await entity.becomes("milk", "milk")


async def test_an_add_long_after_is_no_repeat(ours, entity, after_a_lost_reply, monkeypatch):
    monkeypatch.setattr(repeats, "REPEAT_WITHIN", -1)
    await after_a_lost_reply(lambda: entity.add("milk"))
    assert await ours.texts() == ["milk", "milk"]


async def test_a_repeated_message_makes_one_card(hass, home, entry, after_a_lost_reply):
    data = {"entity_id": "notify.homeboard", "message": "Parcel"}
    await after_a_lost_reply(lambda: hass.services.async_call("notify", "send_message", data, blocking=True))
    assert len(await home.cards()) == 1


async def test_an_item_that_is_deleted_before_the_link_saw_it_arrive_stays_deleted(
    connection, ours, shopping, link
):
    def lose_reply_and_go_down(method, path):
        connection.is_down |= method == "POST"
        return connection.is_down

    await link(shopping)
    connection.loses_reply = lose_reply_and_go_down
    await shopping.add("milk")
    await ours.becomes("milk")
    await eventually(lambda: connection.is_down)
    await ours.remove("milk")
    connection.loses_reply = lambda method, path: False
    connection.is_down = False
    await shopping.becomes()
    assert await ours.texts() == []
