"""The doorbell: a message on a household's sockets that means only "read now". The log is the truth."""

import logging
from collections.abc import Collection
from dataclasses import replace

from homeboard import logs
from homeboard.clock import Clock
from homeboard.errors import UnauthorizedError
from homeboard.events.log import Listener, LogHead
from homeboard.events.sockets import Sockets
from homeboard.events.tickets import Ticket
from homeboard.households.household import Household
from homeboard.households.ids import household_key
from homeboard.households.store import Households
from homeboard.jobs.context import JobContext
from homeboard.storage.table import Table, check, retry_on_conflict

MESSAGE = '{"type":"read"}'
MAX_LISTENERS = 10
CONNECTING = 5.0  # A socket takes no message until its $connect has been answered, and looks gone till then.

_log = logging.getLogger(__name__)


class Doorbell:
    def __init__(self, table: Table, clock: Clock, households: Households, sockets: Sockets | None) -> None:
        """Without sockets there is no doorbell, and clients poll."""
        self._table = table
        self._clock = clock
        self._households = households
        self._sockets = sockets

    def url_for(self, household: Household, key_id: str) -> str | None:
        if not self._sockets:
            return None
        return f"{self._sockets.url}?ticket={Ticket.issue(household, key_id, self._clock.now()).to_text()}"

    def connect(self, ticket_text: str, connection_id: str) -> None:
        """Admit a socket, or refuse it. Past the limit, the household's oldest socket is closed."""
        for listener in retry_on_conflict(lambda: self._admit(ticket_text, connection_id)):
            self._close(listener)

    def ring_at_once(self, listeners: Collection[Listener]) -> None:
        """For a tap, which cannot wait for the job. If this fails, the job still rings."""
        for listener in listeners:
            try:
                self._ring(listener)
            except Exception as error:
                _log.warning("A socket could not be rung", extra=logs.describe(error))
                return

    def work(self, context: JobContext) -> float | None:
        """Ring the household's sockets, close those that may no longer listen, and forget those gone."""
        if not self._sockets:  # Then nothing is known of the listeners, so none is forgotten.
            return None
        household_id = context.job.subject
        household = self._households.get(household_id)
        key_ids = household.keys.keys() if household and household.enabled else set()
        listeners = LogHead.read(self._table, household_id).listeners
        context.steps.take("ring", [listener.connection_id for listener in listeners])
        ended = []
        retry_at = None
        for listener in listeners:
            is_allowed = listener.key_id in key_ids
            if is_allowed and self._ring(listener):
                continue
            if not is_allowed:
                self._close(listener)
            if self._is_connecting(listener):
                retry_at = listener.connected_at + CONNECTING
            else:
                ended.append(listener)
        if ended:
            retry_on_conflict(lambda: self._forget(household_id, ended))
        return retry_at

    def close_all(self, household_id: str) -> None:
        for listener in LogHead.read(self._table, household_id).listeners:
            self._close(listener)

    def _admit(self, ticket_text: str, connection_id: str) -> list[Listener]:
        """Return the listeners that had to make room."""
        now = self._clock.now()
        ticket = Ticket.from_text(ticket_text)
        household = self._households.get(ticket.household_id) if ticket else None
        if not ticket or not household or not ticket.admits(household, now):
            raise UnauthorizedError("The ticket is wrong or has expired. GET /v1/events gives a new one.")
        head = LogHead.read(self._table, household.id)
        others = head.listeners
        if len(others) >= MAX_LISTENERS:
            others = [listener for listener in others if self._is_open(listener)]
        listeners = [*others, Listener(connection_id, ticket.key_id, now)]
        # Without the check, a key that is revoked at this moment would keep its socket.
        unchanged = check(household_key(household.id), "#rev = :rev", rev=household.rev)
        self._table.write(replace(head, listeners=listeners[-MAX_LISTENERS:]).write(), unchanged)
        return listeners[:-MAX_LISTENERS]

    def _forget(self, household_id: str, ended: list[Listener]) -> None:
        head = LogHead.read(self._table, household_id)
        listeners = [listener for listener in head.listeners if listener not in ended]
        if listeners != head.listeners:
            self._table.write(replace(head, listeners=listeners).write())

    def _is_connecting(self, listener: Listener) -> bool:
        return self._clock.now() < listener.connected_at + CONNECTING

    def _ring(self, listener: Listener) -> bool:
        return self._sockets is not None and self._sockets.send(listener.connection_id, MESSAGE)

    def _is_open(self, listener: Listener) -> bool:
        return self._sockets is not None and self._sockets.is_open(listener.connection_id)

    def _close(self, listener: Listener) -> None:
        if self._sockets:
            self._sockets.close(listener.connection_id)
