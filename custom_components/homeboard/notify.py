"""A notify entity. Each message is a card."""

from contextlib import suppress

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .api import ApiError
from .repeats import RequestIds
from .runtime import HomeboardEntry, household_device

PARALLEL_UPDATES = 1

ID_PREFIX = "ha-message."
MAX_MESSAGES = 10  # Older ones go, so that messages never fill the board.
SHOWN_FOR = "24h"
MAX_TITLE = 100
MAX_TEXT = 1000


async def async_setup_entry(
    hass: HomeAssistant, entry: HomeboardEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    async_add_entities([MessageEntity(entry)])


class MessageEntity(NotifyEntity):
    """It stays available, or Home Assistant would skip it silently. An outage is an error instead."""

    _attr_has_entity_name = True
    _attr_name = None
    _attr_supported_features = NotifyEntityFeature.TITLE

    def __init__(self, entry: HomeboardEntry) -> None:
        self._attr_unique_id = f"{entry.entry_id}_messages"
        self._attr_device_info = household_device(entry)
        self._cards = entry.runtime_data.cards
        self._ids = RequestIds()

    async def async_send_message(self, message: str, title: str | None = None) -> None:
        card = {
            "title": _shorten(title or "", MAX_TITLE),
            "text": _shorten(message, MAX_TEXT),
            "expiresIn": SHOWN_FOR,
        }
        with self._ids.id_for((title, message)) as message_id:
            await self._cards.put([{"id": ID_PREFIX + message_id} | card])
        with suppress(ApiError):  # The message is stored. The next one makes room instead.
            await self._delete_oldest()

    async def _delete_oldest(self) -> None:
        newest_first = [
            each["id"] for each in await self._cards.on_board() if each["id"].startswith(ID_PREFIX)
        ]
        for card_id in newest_first[MAX_MESSAGES:]:
            await self._cards.delete(card_id)


def _shorten(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "\N{HORIZONTAL ELLIPSIS}"
