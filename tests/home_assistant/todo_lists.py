"""Lists as people reach them: Homeboard's by its API, and to-do entities by their actions."""

import itertools
from dataclasses import replace

import pytest
from homeassistant.components.todo import TodoItem, TodoItemStatus, TodoListEntity, TodoListEntityFeature
from homeassistant.helpers import issue_registry

from custom_components.homeboard.lists import household, link, sync
from custom_components.homeboard.lists.pairs import Side
from tests.home_assistant.household import eventually


def shorten_waits(monkeypatch: pytest.MonkeyPatch):
    monkeypatch.setattr(household, "GATHER_FOR", 0.01)
    monkeypatch.setattr(household, "FIRST_RETRY", 0.05)
    monkeypatch.setattr(link, "POLL_EVERY", 0.05)
    monkeypatch.setitem(sync.SHOWS_WITHIN, Side.HOMEBOARD, 0)


class Shown:
    async def texts(self):
        """Sorted. A completed item's starts with "x "."""
        return sorted(f"x {text}" if is_done else text for text, is_done in await self.rows())

    async def becomes(self, *texts):
        async def is_so():
            return await self.texts() == sorted(texts)

        await eventually(is_so)


class ApiList(Shown):
    def __init__(self, home, list_id):
        self.id = list_id
        self.path = f"/v2/householdlists/{list_id}"
        self._home = home

    @classmethod
    async def create(cls, home, name):
        return cls(home, (await home.call("POST", "/v2/householdlists", {"name": name}))["listId"])

    async def items(self):
        found = []
        for status in ("active", "completed"):
            found += (await self._home.call("GET", f"{self.path}/{status}"))["items"]
        return found

    async def rows(self):
        return [(item["value"], item["status"] == "completed") for item in await self.items()]

    async def add(self, *texts, status="active"):
        items = [{"value": text, "status": status} for text in texts]
        await self._home.call("POST", f"{self.path}/batch", {"items": items})

    async def update(self, text, **changes):
        item = await self._find(text)
        await self._home.call("PUT", f"{self.path}/items/{item['id']}", item | changes)

    async def remove(self, text):
        item = await self._find(text)
        await self._home.call("DELETE", f"{self.path}/items/{item['id']}")

    async def _find(self, text):
        return next(item for item in await self.items() if item["value"] == text)


class EntityList(Shown):
    def __init__(self, hass, entity_id):
        self.id = entity_id
        self._hass = hass

    @property
    def state(self):
        state = self._hass.states.get(self.id)
        return state.state if state else None

    async def rows(self):
        if self.state in (None, "unavailable"):
            return []
        reply = await self._hass.services.async_call(
            "todo", "get_items", {"entity_id": self.id}, blocking=True, return_response=True
        )
        return [(item["summary"], item["status"] == "completed") for item in reply[self.id]["items"]]

    async def add(self, *texts):
        for text in texts:
            await self._call("add_item", item=text)

    async def update(self, text, **changes):
        await self._call("update_item", item=text, **changes)

    async def remove(self, text):
        await self._call("remove_item", item=text)

    async def _call(self, action, **data):
        await self._hass.services.async_call("todo", action, {"entity_id": self.id} | data, blocking=True)


class QuirkyEntity(TodoListEntity):
    """A list that a test can make behave like Bring, Mealie or Todoist."""

    _attr_name = "Quirky"
    _attr_should_poll = False
    _attr_supported_features = (
        TodoListEntityFeature.CREATE_TODO_ITEM
        | TodoListEntityFeature.UPDATE_TODO_ITEM
        | TodoListEntityFeature.DELETE_TODO_ITEM
    )

    def __init__(self):
        self.items = {}
        self.added = []  # Every text that was tried.
        self.changes_ids = False
        self.hides_completed = False
        self.merges_same_text = False
        self.is_late = False
        self.refused_text = None
        self.reword = lambda text: text
        self._attr_todo_items = []
        self._ids = (f"id-{number}" for number in itertools.count())

    def show(self, items, *, is_available=True):
        self._attr_todo_items = items
        self._attr_available = is_available
        self.async_write_ha_state()

    def catch_up(self):
        hidden = TodoItemStatus.COMPLETED if self.hides_completed else None
        self.show([item for item in self.items.values() if item.status != hidden])

    async def async_create_todo_item(self, item):
        self.added.append(item.summary)
        if item.summary == self.refused_text:
            raise ValueError("Not this one")
        same = [old.uid for old in self.items.values() if old.summary == item.summary]
        uid = same[0] if same and self.merges_same_text else next(self._ids)
        self._put(TodoItem(self.reword(item.summary), uid, item.status))

    async def async_update_todo_item(self, item):
        del self.items[item.uid]
        self._put(replace(item, uid=next(self._ids)) if self.changes_ids else item)

    async def async_delete_todo_items(self, uids):
        for uid in uids:
            del self.items[uid]
        self.catch_up()

    def _put(self, item):
        self.items[item.uid] = item
        if not self.is_late:
            self.catch_up()


def issues(hass):
    return [issue.translation_key for issue in issue_registry.async_get(hass).issues.values()]
