"""A to-do entity for each of Homeboard's active lists."""

from http import HTTPStatus

from homeassistant.components.todo import TodoItem, TodoListEntity
from homeassistant.components.todo.const import TodoItemStatus, TodoListEntityFeature
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from . import lists
from .api import RefusedError
from .const import DOMAIN
from .lists.homeboard_list import HomeboardList
from .lists.household import HouseholdLists
from .lists.items import Item
from .repeats import RequestIds
from .runtime import HomeboardEntry, household_device

PARALLEL_UPDATES = 0  # Each list sends its own requests one at a time.

DEFAULT_LIST_KEYS = {"Alexa shopping list": "shopping", "Alexa to-do list": "to_do"}  # In the translations.
CONFLICT_RETRIES = 3


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeboardEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    household = await lists.start(hass, entry)
    known_ids: set[str] | None = None

    @callback
    def follow_lists() -> None:
        nonlocal known_ids
        active = household.active
        if not household.is_available or known_ids == set(active):
            return
        new_lists = [each for each in active.values() if each.id not in (known_ids or ())]
        known_ids = set(active)
        _remove_other_entities(hass, entry, known_ids)
        async_add_entities([ListEntity(entry, household, each) for each in new_lists])

    entry.async_on_unload(household.on_change(follow_lists))
    follow_lists()


def _unique_id(entry: HomeboardEntry, list_id: str) -> str:
    return f"{entry.entry_id}_{list_id}"


def _remove_other_entities(hass: HomeAssistant, entry: HomeboardEntry, list_ids: set[str]) -> None:
    kept = {_unique_id(entry, list_id) for list_id in list_ids}
    registry = entity_registry.async_get(hass)
    for entity in entity_registry.async_entries_for_config_entry(registry, entry.entry_id):
        if entity.domain == Platform.TODO and entity.unique_id not in kept:
            registry.async_remove(entity.entity_id)


class ListEntity(TodoListEntity):
    _attr_has_entity_name = True
    _attr_should_poll = False
    _attr_supported_features = (
        TodoListEntityFeature.CREATE_TODO_ITEM
        | TodoListEntityFeature.UPDATE_TODO_ITEM
        | TodoListEntityFeature.DELETE_TODO_ITEM
    )

    def __init__(self, entry: HomeboardEntry, household: HouseholdLists, shown: HomeboardList) -> None:
        self._attr_unique_id = _unique_id(entry, shown.id)
        self._attr_device_info = household_device(entry)
        self._household = household
        self._list = shown
        self._request_ids = RequestIds()
        self._copy_list()

    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self._household.on_change(self._show_change))
        self._copy_list()

    async def async_create_todo_item(self, item: TodoItem) -> None:
        text = item.summary or ""
        is_done = item.status == TodoItemStatus.COMPLETED
        with self._request_ids.id_for((text, is_done)) as request_id:
            await self._list.add(text, request_id, is_done=is_done)

    async def async_update_todo_item(self, item: TodoItem) -> None:
        """Send only what the caller changed, so that checking an item does not undo a rename elsewhere."""
        shown = self._find(item.uid)
        text = item.summary if item.summary != shown.text else None
        wants_done = item.status == TodoItemStatus.COMPLETED
        is_done = wants_done if wants_done != shown.is_done else None
        for retries_left in range(CONFLICT_RETRIES, -1, -1):
            try:
                await self._list.update(self._find(item.uid), text=text, is_done=is_done)
                return
            except RefusedError as error:
                if error.status not in (HTTPStatus.CONFLICT, HTTPStatus.NOT_FOUND) or not retries_left:
                    raise
            await self._list.refresh()

    async def async_delete_todo_items(self, uids: list[str]) -> None:
        for uid in uids:
            await self._list.delete(uid)

    def _find(self, uid: str | None) -> Item:
        found = (self._list.items or {}).get(uid or "")
        if not found:
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key="item_gone")
        return found

    @callback
    def _show_change(self) -> None:
        before = (self.name, self._attr_available, self._attr_todo_items)
        self._copy_list()
        if self._list.is_active and before != (self.name, self._attr_available, self._attr_todo_items):
            self.async_write_ha_state()

    def _copy_list(self) -> None:
        if self._list.name in DEFAULT_LIST_KEYS:
            self._attr_translation_key = DEFAULT_LIST_KEYS[self._list.name]
        else:
            self._attr_name = self._list.name
        self._attr_available = self._household.is_available
        self._attr_todo_items = [_todo_item(item) for item in (self._list.items or {}).values()]


def _todo_item(item: Item) -> TodoItem:
    status = TodoItemStatus.COMPLETED if item.is_done else TodoItemStatus.NEEDS_ACTION
    return TodoItem(summary=item.text, uid=item.id, status=status)
