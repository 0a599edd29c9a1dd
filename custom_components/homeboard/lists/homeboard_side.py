"""A Homeboard list as one side of a link. Reading it costs no request unless it has changed."""

from ..api import ApiError, UnreachableError
from .homeboard_list import HomeboardList
from .household import HouseholdLists
from .items import MAX_ITEMS, Item, Verb, Write, shortened
from .sync import ListUnavailableError, WriteRefusedError, WriteUnconfirmedError


class HomeboardSide:
    def __init__(self, lists: HouseholdLists, list_id: str, history: str) -> None:
        """It reads only while the list has this history. Another needs a new side, and new pairs."""
        self._lists = lists
        self._list_id = list_id
        self._history = history
        self._last_read: dict[str, Item] = {}

    @property
    def is_gone(self) -> bool:
        return self._lists.is_available and self._list_id not in self._lists.active

    @property
    def current_history(self) -> str:
        found = self._lists.active.get(self._list_id)
        return found.history if found else self._history

    def saw_deleted(self, item_id: str) -> bool:
        return item_id in self._list().seen_deletions

    async def read(self) -> list[Item]:
        try:
            await self._list().refresh()
        except (ApiError, KeyError) as error:
            raise ListUnavailableError from error
        if self.current_history != self._history:
            raise ListUnavailableError
        self._last_read = dict(self._list().items or {})
        return list(reversed(self._last_read.values()))

    def can(self, verb: Verb) -> bool:
        return verb is not Verb.ADD or len(self._last_read) < MAX_ITEMS

    async def write(self, write: Write) -> Item | None:
        """An update has the version that was merged, so it cannot overwrite a later change."""
        try:
            target = self._list()
            match write.verb:
                case Verb.ADD:
                    return await target.add(shortened(write.text), write.idempotency_key)
                case Verb.RENAME:
                    return await target.update(self._last_read[write.item_id], text=shortened(write.text))
                case Verb.CHECK:
                    return await target.update(self._last_read[write.item_id], is_done=write.is_done)
                case Verb.DELETE:
                    await target.delete(write.item_id)
                    return None
        except UnreachableError as error:
            raise WriteUnconfirmedError(error.cause) from error
        except (ApiError, ListUnavailableError) as error:
            raise WriteRefusedError(str(error)) from error

    def _list(self) -> HomeboardList:
        found = self._lists.active.get(self._list_id)
        if not found or not self._lists.is_available:
            raise ListUnavailableError
        return found
