"""The stored pairs of an entry's links."""

from collections.abc import Mapping, Sequence

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from ..api import Json
from ..const import DOMAIN
from .pairs import Pair


class LinkStore:
    def __init__(self, hass: HomeAssistant, entry_id: str, url: str) -> None:
        self._url = url
        self._store: Store[dict[str, Json]] = Store(
            hass, 1, f"{DOMAIN}.{entry_id}.links", private=True, atomic_writes=True
        )
        self._links: dict[str, Json] = {}  # By the Homeboard list's id.

    async def load(self, linked: Mapping[str, str]) -> None:
        """Drop the links that have ended, so that a later one starts afresh."""
        stored = await self._store.async_load() or {}
        self._links = {
            list_id: link for list_id, link in stored.items() if link["entity_id"] == linked.get(list_id)
        }
        if len(self._links) < len(stored):
            await self._store.async_save(self._links)

    def history(self, list_id: str) -> str:
        """Return the history that the link's pairs were saved in. Releases before 0.3.0 saved none."""
        return str(self._links.get(list_id, {}).get("history", ""))

    def had_items(self, list_id: str, identity: str) -> bool:
        """Whether the other list had items when the link was last saved."""
        return any(pair.other.item for pair in self._saved_pairs(list_id, identity))

    def pairs(self, list_id: str, identity: str, history: str) -> list[Pair]:
        """There are none if either list is another than the one that they were saved for."""
        has_moved = self._links.get(list_id, {}).get("url", self._url) != self._url
        if history != self.history(list_id) or (has_moved and not history):  # Then only the address tells.
            return []
        return self._saved_pairs(list_id, identity)

    async def save(
        self, list_id: str, entity_id: str, identity: str, history: str, pairs: Sequence[Pair]
    ) -> None:
        link = {
            "entity_id": entity_id,
            "identity": identity,
            "history": history,
            "url": self._url,
            "pairs": [pair.to_json() for pair in pairs],
        }
        if link != self._links.get(list_id):
            self._links = self._links | {list_id: link}
            await self._store.async_save(self._links)

    async def remove(self) -> None:
        await self._store.async_remove()

    def _saved_pairs(self, list_id: str, identity: str) -> list[Pair]:
        link = self._links.get(list_id)
        if not link or link["identity"] != identity:
            return []
        return [Pair.from_json(pair) for pair in link["pairs"]]
