"""The household's active lists, kept current by its events."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus

from homeassistant.core import CALLBACK_TYPE, callback

from ..api import ApiError, HomeboardApi, RefusedError
from ..listener import LIST_CHANGED, Event, Listener
from .homeboard_list import ACTIVE, HomeboardList

# In seconds.
GATHER_FOR = 0.5  # Events this close together cost one read.
SAFETY_READ_EVERY = 60 * 60.0
FIRST_RETRY = 10.0
LONGEST_RETRY = 5 * 60.0

_LOGGER = logging.getLogger(__name__)


class HouseholdLists:
    def __init__(self, api: HomeboardApi, listener: Listener) -> None:
        self._api = api
        self._listener = listener
        self._lists: dict[str, HomeboardList] = {}
        self._needs_index = True
        self._was_read = False  # Whether the last refresh worked.
        self._has_failed = False
        self._wake = asyncio.Event()
        self._callbacks: list[Callable[[], None]] = []

    @property
    def is_available(self) -> bool:
        return self._was_read and self._listener.is_available

    @property
    def active(self) -> dict[str, HomeboardList]:
        """By id. It is complete only while `is_available`."""
        return {each.id: each for each in self._lists.values() if each.is_active and each.items is not None}

    @callback
    def on_change(self, receive: Callable[[], None]) -> CALLBACK_TYPE:
        self._callbacks.append(receive)
        return lambda: self._callbacks.remove(receive)

    @callback
    def receive_event(self, event: Event) -> None:
        if event.type == LIST_CHANGED:
            self._mark_stale(event.fields["list"]).seen_deletions.note_event()
            self._wake.set()

    @callback
    def receive_status(self) -> None:
        if self._listener.is_available:
            if self._listener.has_missed:
                for list_id in self._lists:
                    self._mark_stale(list_id).seen_deletions.note_missed_events()
            self._needs_index = True
            self._wake.set()
        else:
            self._was_read = False
            self._notify()

    async def run(self) -> None:
        retry_after = FIRST_RETRY
        loop = asyncio.get_running_loop()
        safety_read_at = loop.time() + SAFETY_READ_EVERY
        while True:
            if self._was_read:
                retry_after = FIRST_RETRY
                wait = safety_read_at - loop.time()
            else:
                wait = retry_after
                retry_after = min(2 * retry_after, LONGEST_RETRY)
            with suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._wake.wait()
            await asyncio.sleep(GATHER_FOR)
            self._wake.clear()
            if loop.time() >= safety_read_at:
                safety_read_at = loop.time() + SAFETY_READ_EVERY
                self._needs_index = True
            if self._listener.is_available:
                await self.refresh()

    async def refresh(self) -> None:
        """Read what is stale. A failure makes the lists unavailable."""
        try:
            if self._needs_index:
                self._needs_index = False
                await self._read_index()
            for each in list(self._lists.values()):
                await each.refresh()
        except (ApiError, KeyError) as error:  # A key is missing if something else answers for the API.
            if not self._has_failed:
                _LOGGER.info("Homeboard's lists cannot be read: %s", error)
            self._needs_index = True
            self._was_read = False
            self._has_failed = True
        else:
            if self._has_failed:
                _LOGGER.info("Homeboard's lists can be read again")
            self._was_read = True
            self._has_failed = False
        self._notify()

    async def _read_index(self) -> None:
        try:
            index = (await self._api.call("GET", "/v2/householdlists"))["lists"]
        except RefusedError as error:
            if error.status != HTTPStatus.NOT_FOUND:
                raise
            index = []  # With Amazon as their source, Homeboard serves no lists.
        active_ids = [each["listId"] for each in index if each["state"] == ACTIVE]
        still_active = [each.id for each in self._lists.values() if each.is_active]
        for list_id in [*active_ids, *still_active]:
            self._mark_stale(list_id)

    def _mark_stale(self, list_id: str) -> HomeboardList:
        if list_id not in self._lists:
            self._lists[list_id] = HomeboardList(self._api, list_id, self._notify)
        self._lists[list_id].is_stale = True
        return self._lists[list_id]

    def _notify(self) -> None:
        for receive in list(self._callbacks):
            receive()
