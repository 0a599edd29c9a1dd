"""Homeboard's lists as to-do entities."""

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry

from custom_components.homeboard.api import HomeboardApi, RefusedError, UnreachableError
from custom_components.homeboard.lists import household
from tests.home_assistant.household import eventually
from tests.home_assistant.todo_lists import ApiList, EntityList


@pytest.fixture
async def trip(home, entry):
    return await ApiList.create(home, "Trip")


@pytest.fixture
async def shown(hass, trip):
    entity = EntityList(hass, "todo.homeboard_trip")
    await eventually(lambda: entity.state == "0")
    return entity


@pytest.fixture
def stop_events(entry, monkeypatch):
    return lambda: monkeypatch.setattr(entry.runtime_data.listener, "_event_callbacks", Deaf(entry))


class Deaf(list):
    """Holds the listener's callbacks, and gives none out."""

    def __init__(self, entry):
        super().__init__(entry.runtime_data.listener._event_callbacks)

    def __iter__(self):
        return iter(())


def fail_lists_with(patch, error):
    call = HomeboardApi.call

    async def failing(self, method, target, *arguments, **options):
        if target.startswith("/v2/"):
            raise error
        return await call(self, method, target, *arguments, **options)

    patch.setattr(HomeboardApi, "call", failing)


@pytest.fixture
def in_german(hass):
    hass.config.language = "de"


async def test_the_default_lists_have_german_names(hass, in_german, entry):
    await eventually(lambda: len(hass.states.async_all("todo")) == 2)
    names = {state.name for state in hass.states.async_all("todo")}
    assert names == {"Homeboard Einkaufsliste", "Homeboard To-do-Liste"}


async def test_the_default_lists_are_entities(hass, entry):
    assert sorted(hass.states.async_entity_ids("todo")) == [
        "todo.homeboard_alexa_shopping_list",
        "todo.homeboard_alexa_to_do_list",
    ]


async def test_items_are_added_renamed_checked_and_deleted(trip, shown):
    await shown.add("tent", "map", "boots")
    await shown.update("tent", rename="big tent")
    await shown.update("map", status="completed")
    await shown.remove("boots")
    assert await trip.texts() == ["big tent", "x map"]
    assert await shown.texts() == ["big tent", "x map"]


async def test_an_event_reads_all_pages_of_only_its_list(connection, trip, shown):
    connection.requests.clear()
    await trip.add(*(f"item {number}" for number in range(105)))
    await eventually(lambda: shown.state == "105")
    read = {path for _, path in connection.requests if path.startswith("/v2/")}
    assert read == {f"{trip.path}/active", f"{trip.path}/completed"}


async def test_checking_keeps_a_rename_made_elsewhere(trip, shown, stop_events):
    await trip.add("tent")
    await shown.becomes("tent")
    stop_events()
    await trip.update("tent", value="big tent")
    await shown.update("tent", status="completed")
    assert await trip.texts() == ["x big tent"]


async def test_items_deleted_elsewhere_can_be_deleted_but_not_changed(trip, shown, stop_events):
    await trip.add("tent", "map")
    await shown.becomes("tent", "map")
    stop_events()
    await trip.remove("tent")
    await trip.remove("map")
    await shown.remove("map")
    with pytest.raises(HomeAssistantError, match="no longer on the list"):
        await shown.update("tent", status="completed")


async def test_a_long_text_is_refused_with_the_limit(shown):
    with pytest.raises(HomeAssistantError, match="256"):
        await shown.add("a" * 257)


async def test_a_list_is_renamed_archived_restored_and_deleted(hass, home, trip, shown):
    await home.call("PUT", trip.path, {"name": "Camp", "version": 1})
    await eventually(lambda: hass.states.get(shown.id).name == "Homeboard Camp")
    await home.call("PUT", trip.path, {"state": "archived", "version": 2})
    await eventually(lambda: shown.state is None)
    await home.call("PUT", trip.path, {"state": "active", "version": 3})
    await eventually(lambda: len(hass.states.async_entity_ids("todo")) == 3)
    await home.call("DELETE", trip.path)
    await eventually(lambda: len(hass.states.async_entity_ids("todo")) == 2)
    assert not entity_registry.async_get(hass).async_get(shown.id)


async def test_it_is_unavailable_in_an_outage_and_recovers(connection, trip, shown):
    connection.is_down = True
    await trip.add("tent")
    await eventually(lambda: shown.state == "unavailable")
    connection.is_down = False
    await shown.becomes("tent")


async def test_the_entry_loads_though_the_lists_fail(hass, entry, shown):
    with pytest.MonkeyPatch.context() as patch:
        fail_lists_with(patch, UnreachableError("Internal error", 500))
        await hass.config_entries.async_reload(entry.entry_id)
        assert entry.state is ConfigEntryState.LOADED
        assert shown.state == "unavailable"
    await eventually(lambda: shown.state == "0")


async def test_with_amazon_as_the_source_there_are_no_lists_until_a_safety_read(hass, entry, monkeypatch):
    monkeypatch.setattr(household, "SAFETY_READ_EVERY", 0.1)
    with pytest.MonkeyPatch.context() as patch:
        fail_lists_with(patch, RefusedError("Homeboard holds no lists.", 404))
        await hass.config_entries.async_reload(entry.entry_id)
        assert not hass.states.async_entity_ids("todo")
    await eventually(lambda: hass.states.async_entity_ids("todo"))
