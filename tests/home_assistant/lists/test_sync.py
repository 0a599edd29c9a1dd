"""A Homeboard list kept in step with core's shopping list, and with lists that have others' quirks."""

from homeassistant.components.todo import TodoListEntityFeature

from custom_components.homeboard.lists import homeboard_side, other_side, sync
from custom_components.homeboard.lists.pairs import Side
from tests.home_assistant.household import eventually
from tests.home_assistant.todo_lists import issues


async def test_open_items_are_shared_and_changes_follow_both_ways(ours, shopping, link):
    await ours.add("Milk", "eggs", "tea")
    await ours.add("old", status="completed")
    await shopping.add("milk", "jam", "rice")
    await link(shopping)
    await ours.becomes("Milk", "eggs", "tea", "jam", "rice", "x old")
    await shopping.becomes("milk", "eggs", "tea", "jam", "rice")

    await shopping.update("eggs", rename="six eggs")
    await shopping.update("milk", status="completed")
    await shopping.remove("tea")
    await ours.update("jam", value="plum jam", status="completed")
    await ours.remove("rice")
    await ours.update("old", status="active")
    await ours.becomes("x Milk", "six eggs", "x plum jam", "old")
    await shopping.becomes("x milk", "six eggs", "x plum jam", "old")


async def test_changes_made_while_stopped_follow_and_conflicts_have_a_winner(
    hass, entry, ours, shopping, link, rounds
):
    await ours.add("tea", "jam", "rice")
    await link(shopping)
    await shopping.becomes("tea", "jam", "rice")
    await rounds()
    await hass.config_entries.async_unload(entry.entry_id)
    await ours.update("tea", value="green tea")
    await shopping.update("tea", rename="black tea", status="completed")
    await ours.update("jam", value="plum jam")
    await shopping.remove("jam")
    await ours.remove("rice")
    await hass.config_entries.async_setup(entry.entry_id)
    await ours.becomes("x green tea")
    await shopping.becomes("x green tea")


async def test_a_lost_reply_makes_no_duplicate(connection, ours, shopping, link, rounds):
    await link(shopping)
    connection.loses_reply = lambda method, path: method != "GET"
    await shopping.add("milk", "milk", "tea")
    await ours.becomes("milk", "milk", "tea")
    await shopping.remove("milk")
    await ours.becomes("milk", "tea")
    await rounds()
    assert await ours.texts() == ["milk", "tea"]
    assert await shopping.texts() == ["milk", "tea"]


async def test_changes_wait_out_an_outage_of_homeboard(connection, ours, theirs, rounds):
    await ours.add("tea", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    connection.is_down = True
    await theirs.remove("tea")
    await ours.add("rice")
    await rounds()
    connection.is_down = False
    await ours.becomes("jam", "rice")
    await theirs.becomes("jam", "rice")


async def test_a_list_that_is_unavailable_or_loading_is_not_empty(ours, theirs, quirks, rounds, monkeypatch):
    await ours.add("tea")
    await theirs.becomes("tea")
    await rounds()
    for items, is_available in [([], False), (None, True), ([], True)]:
        quirks.show(items, is_available=is_available)
        await rounds()
        assert await ours.texts() == ["tea"]
    monkeypatch.setattr(other_side, "LOADS_WITHIN", 0)
    await ours.becomes()


async def test_a_missing_entity_is_reported(hass, ours, theirs, quirks):
    await ours.add("tea")
    await theirs.becomes("tea")
    await quirks.async_remove()
    await eventually(lambda: issues(hass) == ["todo_gone"])
    assert await ours.texts() == ["tea"]


async def test_a_deleted_homeboard_list_is_reported(hass, home, ours, theirs, configure):
    await ours.add("tea")
    await theirs.becomes("tea")
    await home.call("DELETE", ours.path)
    await eventually(lambda: issues(hass) == ["list_gone"])
    assert await theirs.texts() == ["tea"]
    await configure("lists", list=ours.id)
    assert not issues(hass)


async def test_a_link_made_again_starts_afresh(ours, theirs, configure, link, rounds):
    await ours.add("tea", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    await configure("lists", list=ours.id)
    await theirs.remove("tea")
    await link(theirs)
    await theirs.becomes("tea", "jam")


async def test_like_bring_ids_change_and_same_texts_merge(ours, theirs, quirks, rounds):
    quirks.changes_ids = quirks.merges_same_text = True
    await ours.add("tea")
    await theirs.becomes("tea")
    await ours.update("tea", value="milk", status="completed")
    await theirs.becomes("x milk")
    await ours.add("milk")
    await theirs.becomes("milk")
    await rounds()
    assert await ours.texts() == ["milk", "x milk"]


async def test_an_add_that_was_merged_is_not_repeated(ours, theirs, quirks, rounds, monkeypatch):
    monkeypatch.setitem(sync.SHOWS_WITHIN, Side.OTHER, 0)
    quirks.merges_same_text = True
    await ours.add("tea", "tea")
    await eventually(lambda: len(quirks.added) == 2)
    await rounds()
    assert quirks.added == ["tea", "tea"]
    assert await ours.texts() == ["tea", "tea"]


async def test_like_todoist_completed_items_vanish(ours, theirs, quirks, rounds):
    quirks.hides_completed = True
    await ours.add("tea")
    await theirs.becomes("tea")
    await ours.update("tea", status="completed")
    await theirs.becomes()
    await rounds()
    assert await ours.texts() == ["x tea"]
    await ours.update("tea", status="active")
    await theirs.becomes("tea")


async def test_like_mealie_texts_are_reworded_and_show_late(hass, entry, ours, theirs, quirks, rounds):
    quirks.is_late = True
    quirks.reword = lambda text: text.replace("lb", "pounds")
    await ours.add("2 lb beef")
    await eventually(lambda: quirks.added)
    await hass.config_entries.async_reload(entry.entry_id)
    await rounds()
    quirks.catch_up()
    await rounds()
    assert await theirs.texts() == ["2 pounds beef"]
    assert await ours.texts() == ["2 lb beef"]


async def test_a_long_text_is_shortened_only_in_homeboard(ours, theirs):
    await theirs.add("a" * 300)
    await ours.becomes("a" * 255 + "…")
    await ours.update("a" * 255 + "…", status="completed")
    await theirs.becomes("x " + "a" * 300)


async def test_a_refused_item_blocks_nothing_and_is_not_hammered(ours, theirs, quirks, rounds):
    quirks.refused_text = "bad"
    await ours.add("tea", "bad", "jam")
    await theirs.becomes("tea", "jam")
    await rounds()
    assert quirks.added.count("bad") == 1


async def test_a_list_that_cannot_delete_does_not_bring_the_item_back(hass, ours, theirs, quirks):
    quirks._attr_supported_features = TodoListEntityFeature.CREATE_TODO_ITEM
    await ours.add("tea")
    await theirs.becomes("tea")
    await ours.remove("tea")
    await eventually(lambda: issues(hass) == ["items_stuck"])
    assert await ours.texts() == []


async def test_a_full_list_is_reported_and_takes_the_item_once_there_is_room(hass, ours, theirs, monkeypatch):
    monkeypatch.setattr(homeboard_side, "MAX_ITEMS", 2)
    await ours.add("old 0", "old 1", status="completed")
    await ours.update("old 1", status="active")
    await theirs.becomes("old 1")
    await theirs.add("tea")
    await eventually(lambda: issues(hass) == ["items_stuck"])
    await ours.remove("old 0")
    await eventually(lambda: not issues(hass))
    assert "tea" in await ours.texts()
