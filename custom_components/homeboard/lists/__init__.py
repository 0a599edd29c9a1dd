"""Homeboard's lists, and their links to other to-do entities."""

from homeassistant.const import CONF_URL
from homeassistant.core import HomeAssistant

from ..const import CONF_LINKED_LISTS
from ..runtime import HomeboardEntry
from .household import HouseholdLists
from .link import Link
from .store import LinkStore


async def start(hass: HomeAssistant, entry: HomeboardEntry) -> HouseholdLists:
    """Follow the lists and run their links, until the entry is unloaded."""
    listener = entry.runtime_data.listener
    lists = HouseholdLists(entry.runtime_data.api, listener)
    entry.async_on_unload(listener.on_event(lists.receive_event))
    entry.async_on_unload(listener.on_status(lists.receive_status))
    await lists.refresh()
    entry.async_create_background_task(hass, lists.run(), "Homeboard's lists")

    linked: dict[str, str] = entry.options.get(CONF_LINKED_LISTS, {})
    store = LinkStore(hass, entry.entry_id, entry.data[CONF_URL])
    await store.load(linked)
    for list_id, entity_id in linked.items():
        Link(hass, lists, store, list_id, entity_id).start(entry)
    return lists


async def forget_links(hass: HomeAssistant, entry: HomeboardEntry) -> None:
    await LinkStore(hass, entry.entry_id, entry.data[CONF_URL]).remove()
