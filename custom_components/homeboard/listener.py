"""Follows the household's events. The log is the truth; a socket only says when to read it."""

import asyncio
import logging
import random
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

import aiohttp
from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.util import dt as dt_util

from .api import ApiError, HomeboardApi, Json, KeyRefusedError

CARD_ACTION = "card.action"
CARD_DISMISSED = "card.dismissed"
WIDGET_EVENT = "widget.event"
LIST_CHANGED = "list.changed"
TAPS = (CARD_ACTION, CARD_DISMISSED, WIDGET_EVENT)

MAX_TAP_AGE = timedelta(seconds=30)

# In seconds.
POLL_EVERY = 10.0  # Without a socket. It must be well under a tap's greatest age.
SAFETY_READ_EVERY = 15 * 60  # With one, in case a message was lost.
PING_EVERY = 60
CONNECT_TIMEOUT = 10
RECONNECT_AFTER = 110 * 60  # API Gateway ends a socket at two hours.
STABLE_AFTER = 10 * 60  # A socket that ends sooner has failed. It may have been closed for a newer one.
LONGEST_SOCKET_RETRY = 5 * 60

_LOGGER = logging.getLogger(__name__)


@dataclass(frozen=True)
class Event:
    type: str
    fields: Json  # Those of its type, such as `card` and `action`.


class Listener:
    def __init__(self, api: HomeboardApi, on_key_refused: Callable[[], None]) -> None:
        self.is_available = True  # Whether the last read worked.
        self.has_missed = False  # Whether the last read said that events were missed.
        self.has_socket = False
        self._api = api
        self._on_key_refused = on_key_refused
        self._cursor = "now"
        self._wake_url: str | None = None
        self._event_callbacks: list[Callable[[Event], None]] = []
        self._status_callbacks: list[Callable[[], None]] = []

    @callback
    def on_event(self, receive: Callable[[Event], None]) -> CALLBACK_TYPE:
        """A tap that waited out an outage is never passed on. Returns a function that unsubscribes."""
        self._event_callbacks.append(receive)
        return lambda: self._event_callbacks.remove(receive)

    @callback
    def on_status(self, receive: Callable[[], None]) -> CALLBACK_TYPE:
        """`is_available` has changed, or events were missed. If it is true, read afresh what you keep."""
        self._status_callbacks.append(receive)
        return lambda: self._status_callbacks.remove(receive)

    async def read(self) -> None:
        """Pass on the events since the last read. The first read only finds the end of the log."""
        started_at = time.monotonic()
        reply = await self._api.request("GET", "/v1/events", query={"after": self._cursor})
        # The server's clock, since the one at home may be wrong. A slow reply makes its events older.
        now = (reply.sent_at or dt_util.utcnow()) + timedelta(seconds=time.monotonic() - started_at)
        self._cursor = reply.body["cursor"]
        self._wake_url = reply.body["wake"]
        self.has_missed = reply.body["missed"]
        if not self.is_available:
            _LOGGER.info("Homeboard can be reached again")
        if not self.is_available or self.has_missed:
            self._set_available(True)
        for event in reply.body["events"]:
            self._pass_on(event, now)

    async def run(self) -> None:
        """Follow the log until the task is cancelled or the key is refused."""
        socket_failures = 0
        connect_at = 0.0
        try:
            while True:
                if self.is_available and self._wake_url and time.monotonic() >= connect_at:
                    started_at = time.monotonic()
                    await self._follow_socket(self._wake_url)
                    is_stable = time.monotonic() - started_at >= STABLE_AFTER
                    socket_failures = 0 if is_stable else socket_failures + 1
                    connect_at = time.monotonic() + _retry_delay(socket_failures)
                else:
                    await asyncio.sleep(POLL_EVERY)
                await self._try_read()
        except KeyRefusedError:
            self._set_available(False)
            self._on_key_refused()

    async def _follow_socket(self, url: str) -> None:
        """Return when the socket has ended, or is near the gateway's limit."""
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                socket = await self._api.session.ws_connect(url, heartbeat=PING_EVERY)
        except (aiohttp.ClientError, TimeoutError) as error:  # Its text holds the ticket.
            _LOGGER.debug("Cannot open the socket: %s", type(error).__name__)
            return
        ends_at = time.monotonic() + RECONNECT_AFTER
        self.has_socket = True
        try:
            while not socket.closed and time.monotonic() < ends_at:
                await self._try_read()  # First of all too, for what came while the socket opened.
                wait = SAFETY_READ_EVERY if self.is_available else POLL_EVERY
                with suppress(TimeoutError):
                    async with asyncio.timeout(min(wait, ends_at - time.monotonic())):
                        await socket.receive()
        finally:
            self.has_socket = False
            await socket.close()

    async def _try_read(self) -> None:
        try:
            await self.read()
        except KeyRefusedError:
            raise
        except (ApiError, KeyError) as error:  # A key is missing if something else answers for the API.
            if self.is_available:
                _LOGGER.info("Homeboard's events cannot be read: %s", error)
                self._set_available(False)

    def _pass_on(self, event: Json, now: datetime) -> None:
        if event["type"] in TAPS and now - datetime.fromisoformat(event["time"]) > MAX_TAP_AGE:
            _LOGGER.info("Ignored a tap from %s, because it is too old", event["time"])
            return
        fields = {name: value for name, value in event.items() if name not in ("id", "type", "time")}
        for receive in list(self._event_callbacks):
            try:
                receive(Event(event["type"], fields))
            except Exception:
                _LOGGER.exception("Error while handling an event")

    def _set_available(self, is_available: bool) -> None:
        self.is_available = is_available
        for receive in list(self._status_callbacks):
            receive()


def _retry_delay(failures: int) -> float:
    """The jitter keeps listeners that failed together from coming back together."""
    if not failures:
        return 0
    return min(2.0 ** min(failures, 10), LONGEST_SOCKET_RETRY) * random.uniform(0.5, 1)
