"""The head of a household's log, and the writes that append to it.

Each append moves the head on in the same transaction, so events are numbered without gaps.
"""

from dataclasses import dataclass, field, replace
from typing import Self

from homeboard.events.event import Event, LoggedEvent, event_key
from homeboard.households.ids import doorbell_job
from homeboard.storage.kinds import Kind
from homeboard.storage.table import Item, Table, Write, delete, put, put_if_version

MAX_EVENTS = 1000


@dataclass(frozen=True)
class Listener:
    """An open socket, as far as we know."""

    connection_id: str
    key_id: str
    connected_at: float

    @classmethod
    def from_item(cls, item: Item) -> Self:
        return cls(connection_id=item["connection"], key_id=item["key"], connected_at=item["at"])

    def to_item(self) -> Item:
        return {"connection": self.connection_id, "key": self.key_id, "at": self.connected_at}


@dataclass(frozen=True)
class LogHead:
    """The listeners are here too, so that no socket can connect unseen while an event is appended."""

    household_id: str
    last_number: int = 0
    last_at: float = 0
    listeners: list[Listener] = field(default_factory=list)  # Oldest first.
    restored_to: int = 0  # The events up to this number came from an earlier table.
    rev: int = 0

    @classmethod
    def read(cls, table: Table, household_id: str) -> Self:
        item = table.get(Kind.EVENT_LOG.key(household_id))
        if not item:
            return cls(household_id)
        return cls(
            household_id,
            last_number=item["last"],
            last_at=item["last_at"],
            listeners=[Listener.from_item(each) for each in item["listeners"]],
            restored_to=item.get("restored_to", 0),
            rev=item["rev"],
        )

    def write(self) -> Write:
        item = {
            "last": self.last_number,
            "last_at": self.last_at,
            "listeners": [listener.to_item() for listener in self.listeners],
            "restored_to": self.restored_to or None,
        }
        return put_if_version(Kind.EVENT_LOG.key(self.household_id), item, self.rev)

    def append(self, event: Event, now: float) -> list[Write]:
        """Return up to four writes for the cause's transaction. They conflict with any other append."""
        at = max(now, self.last_at)  # Functions' clocks differ, and times must not go back.
        logged = LoggedEvent(self.last_number + 1, event, at, previous_at=self.last_at)
        writes = [
            replace(self, last_number=logged.number, last_at=at).write(),
            put(event_key(self.household_id, logged.number), logged.to_item()),
        ]
        if logged.number > MAX_EVENTS:
            writes.append(delete(event_key(self.household_id, logged.number - MAX_EVENTS)))
        if self.listeners:
            writes.append(doorbell_job(self.household_id).enqueue(now))
        return writes


def append_writes(table: Table, household_id: str, event: Event, now: float) -> list[Write]:
    return LogHead.read(table, household_id).append(event, now)
