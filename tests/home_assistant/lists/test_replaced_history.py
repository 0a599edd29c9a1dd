"""A link deletes nothing from the other list that is only missing in Homeboard."""

import json
from pathlib import Path

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.components.todo import TodoItem, TodoItemStatus
from homeassistant.helpers import issue_registry
from homeassistant.setup import async_setup_component

from custom_components.homeboard.api import HomeboardApi
from tests.home_assistant.connection import Connection
from tests.home_assistant.household import Household, eventually
from tests.home_assistant.todo_lists import ApiList, EntityList, issues

TWELVE = [f"item {number}" for number in range(12)]


async def shopping_list_of(home):
    return ApiList(home, (await home.call("GET", "/v2/householdlists"))["lists"][0]["listId"])


async def reconfigure(hass, entry, **typed):
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    form = await hass.config_entries.flow.async_init("homeboard", context=context)
    result = await hass.config_entries.flow.async_configure(form["flow_id"], typed)
    assert result["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()


@pytest.fixture
def while_stopped(hass, entry, ours, theirs, rounds):
    """Links these items, and takes `gone` from Homeboard while Home Assistant is not looking."""

    async def lose(texts, gone, then=lambda: None):
        await ours.add(*texts)
        await theirs.becomes(*texts)
        await rounds()
        await hass.config_entries.async_unload(entry.entry_id)
        for text in gone:
            await ours.remove(text)
        then()
        await hass.config_entries.async_setup(entry.entry_id)

    return lose


@pytest.fixture
async def question(hass):
    """Waits for the question in Repairs, and opens it."""
    assert await async_setup_component(hass, "repairs", {})

    async def open_it():
        await eventually(lambda: issues(hass) == ["many_gone"])
        [issue] = issue_registry.async_get(hass).issues.values()
        return await repairs_flow_manager(hass).async_init("homeboard", data={"issue_id": issue.issue_id})

    return open_it


async def answer(hass, menu, choice):
    await repairs_flow_manager(hass).async_configure(menu["flow_id"], {"next_step_id": choice})


async def test_a_fresh_stack_gets_the_other_lists_items(
    hass, session, home, entry, shopping, configure, rounds, fresh_server_url
):
    await shopping.add(*TWELVE)
    old = await shopping_list_of(home)
    await configure("lists", list=old.id, todo=shopping.id)
    await old.becomes(*TWELVE)
    await rounds()
    fresh = Household(session, fresh_server_url)
    await fresh.start_afresh()
    await reconfigure(hass, entry, url=fresh_server_url, code=await fresh.pairing_code())
    await (await shopping_list_of(fresh)).becomes(*TWELVE)
    assert await shopping.texts() == sorted(TWELVE)
    assert issues(hass) == []
    await hass.config_entries.async_unload(entry.entry_id)


async def test_what_a_backup_lacks_is_copied_back(connection, ours, theirs, while_stopped, rounds):
    await while_stopped(["tea", "jam"], ["jam"], then=lambda: setattr(connection, "history", "restored"))
    await ours.becomes("tea", "jam")
    await rounds()
    assert await theirs.texts() == ["jam", "tea"]
    await ours.remove("tea")
    await theirs.becomes("jam")


async def test_a_restore_behind_the_same_address_is_noticed_while_running(connection, ours, theirs, rounds):
    await ours.add("tea", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    connection.history = "restored"
    await ours.remove("jam")
    await ours.becomes("tea", "jam")
    assert await theirs.texts() == ["jam", "tea"]


async def test_a_restore_in_the_middle_of_a_read_deletes_nothing(
    connection, ours, theirs, rounds, monkeypatch
):
    """The page of open items is the backup's, and the last page is not, as behind a changing domain name."""
    await ours.add("tea", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    call = HomeboardApi.call
    mixed_reads = []

    async def mixing(self, method, target, *rest, **options):
        reply = await call(self, method, target, *rest, **options)
        if target == f"{ours.path}/completed":
            mixed_reads.append(target)
            return reply | {"history": "restored"}
        return reply

    monkeypatch.setattr(HomeboardApi, "call", mixing)
    await ours.remove("jam")
    await eventually(lambda: len(mixed_reads) >= 3)
    assert await theirs.texts() == ["jam", "tea"]


async def test_between_stacks_of_earlier_releases_the_address_tells(
    hass, session, server_url, entry, connection, ours, theirs, rounds
):
    connection.history = ""
    await ours.add("tea", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    await hass.config_entries.async_unload(entry.entry_id)
    await ours.remove("jam")
    elsewhere = Connection(session, server_url)
    elsewhere.history = ""
    await elsewhere.start()
    await reconfigure(hass, entry, url=elsewhere.url)
    await ours.becomes("tea", "jam")
    await hass.config_entries.async_unload(entry.entry_id)
    await elsewhere.stop()


async def test_four_items_that_went_unseen_are_deleted(hass, theirs, while_stopped):
    await while_stopped(TWELVE[:6], TWELVE[:4])
    await theirs.becomes(*TWELVE[4:6])
    assert issues(hass) == []


@pytest.mark.parametrize(("choice", "left"), [("keep", TWELVE[:6]), ("delete", TWELVE[5:6])])
async def test_five_that_went_unseen_wait_for_an_answer(
    hass, entry, ours, theirs, while_stopped, question, rounds, choice, left
):
    await while_stopped(TWELVE[:6], TWELVE[:5])
    await question()
    await hass.config_entries.async_reload(entry.entry_id)
    menu = await question()
    await ours.add("tea")
    await theirs.becomes(*TWELVE[:6], "tea")
    assert menu["description_placeholders"]["count"] == "5"
    await answer(hass, menu, choice)
    await ours.becomes(*left, "tea")
    await theirs.becomes(*left, "tea")
    await rounds()
    assert issues(hass) == []


async def test_an_answer_is_only_for_the_items_that_were_shown(
    hass, entry, ours, theirs, while_stopped, question
):
    await while_stopped(TWELVE[:6], TWELVE[:5])
    menu = await question()
    await hass.config_entries.async_unload(entry.entry_id)
    await ours.remove("item 5")
    await hass.config_entries.async_setup(entry.entry_id)
    assert (await question())["description_placeholders"]["count"] == "6"
    await answer(hass, menu, "delete")
    await theirs.becomes("item 5")


async def test_the_question_shows_texts_as_they_are(while_stopped, question):
    texts = ["![x](http://a.example/b) <i>*", *TWELVE[:4]]
    await while_stopped(texts, texts)
    lines = (await question())["description_placeholders"]["items"].splitlines()
    assert r"- \!\[x\]\(http\:\/\/a\.example\/b\) \<i\>\*" in lines


@pytest.mark.parametrize(("misses_events", "left"), [(False, []), (True, TWELVE[:6])])
async def test_many_deletes_follow_only_if_no_event_was_missed(
    hass, entry, connection, ours, theirs, rounds, misses_events, left
):
    await ours.add(*TWELVE[:6])
    await theirs.becomes(*TWELVE[:6])
    await rounds()
    connection.is_down = True
    for text in TWELVE[:6]:
        await ours.remove(text)
    await eventually(lambda: not entry.runtime_data.listener.is_available)
    connection.misses_events = misses_events
    connection.is_down = False
    await EntityList(hass, "todo.homeboard_food").becomes()
    await eventually(lambda: issues(hass) == ["many_gone"] * misses_events)
    await theirs.becomes(*left)


async def test_many_deletes_in_home_assistant_itself_follow(hass, ours, theirs, quirks, rounds):
    await ours.add(*TWELVE)
    await theirs.becomes(*TWELVE)
    await rounds()
    quirks.show(None, is_available=False)  # So that the link meets them all at once.
    await EntityList(hass, "todo.homeboard_food").remove(TWELVE)
    quirks.catch_up()
    await theirs.becomes()


@pytest.fixture
def released_state(hass, hass_storage, entry, ours, quirks):
    """Starts from what 86b91b2 saved. Since then "jam" has left Homeboard, and "oats" has shown."""

    async def start():
        await hass.config_entries.async_unload(entry.entry_id)
        text = Path(__file__).with_name("state_86b91b2.json").read_text()
        frozen = json.loads(text)
        for item in frozen["homeboardItems"]:
            await ours.add(item["value"], status=item["status"])
            text = text.replace(item["id"], (await ours._find(item["value"]))["id"])
        await ours.remove("jam")
        [old_list_id] = frozen["entry"]["options"]["linked_lists"]
        frozen = json.loads(
            text.replace(old_list_id, ours.id).replace(frozen["entry"]["entry_id"], entry.entry_id)
        )
        hass_storage.update({store["key"]: store for store in frozen["stores"].values()})
        for item in frozen["otherItems"]:
            quirks.items[item["uid"]] = TodoItem(item["summary"], item["uid"], TodoItemStatus(item["status"]))
        quirks.catch_up()
        hass.config_entries.async_update_entry(entry, options=frozen["entry"]["options"])
        await hass.config_entries.async_setup(entry.entry_id)
        return EntityList(hass, quirks.entity_id)

    return start


async def test_the_released_state_carries_on_with_its_own_stack(connection, entry, ours, released_state):
    connection.history = ""
    theirs = await released_state()
    await theirs.becomes("tea", "x rice", "salt", "oats")
    assert await ours.texts() == ["oats", "salt", "tea", "x rice"]
    assert "bins" in entry.runtime_data.cards.made_ids


async def test_the_released_state_deletes_nothing_after_a_restore(ours, released_state):
    theirs = await released_state()
    await ours.becomes("tea", "jam", "x rice", "salt", "oats")
    assert await theirs.texts() == ["jam", "oats", "salt", "tea", "x rice"]
