"""Marks of the requests that added items, by which a repeated request is recognised.

The attribute names here are format 1.
"""

from typing import NamedTuple

from homeboard.jsontext import digest
from homeboard.storage.kinds import Kind
from homeboard.storage.table import Item, Table, Write, delete, put
from homeboard.times import DAY, HOUR

KEYS_KEPT_FOR = DAY


class Attempt(NamedTuple):
    started_at: float
    done: bool


class ServedRequest:
    """The mark of one request to add one value to one list at Amazon, which has no idempotency key."""

    def __init__(self, table: Table, list_id: str, request_id: str, value: str) -> None:
        self._table = table
        self._key = Kind.SERVED_REQUEST.key(digest(f"{list_id} {request_id} {value}"))

    def earlier_attempt(self) -> Attempt | None:
        item = self._table.get(self._key)
        if not item:
            return None
        return Attempt(started_at=item["at"], done=item.get("done", False))

    def try_start(self, now: float, abandoned_before: float) -> bool:
        """Return False if another attempt is done, or is too recent to count as abandoned."""
        condition = "attribute_not_exists(#pk) OR (#at < :stale AND attribute_not_exists(#done))"
        return self._table.try_write(put(self._key, _started_item(now), condition, stale=abandoned_before))

    def finish(self, started_at: float) -> None:
        self._table.write(put(self._key, _started_item(started_at) | {"done": True}))

    def cancel(self) -> None:
        self._table.write(delete(self._key))


class KeyedRequest:
    """The mark of a request with an idempotency key, which adds items to one of our own lists."""

    def __init__(self, table: Table, request_id: str) -> None:
        self._table = table
        self._key = Kind.SERVED_REQUEST.key(request_id)

    def served_at(self, now: float) -> float | None:
        item = self._table.get(self._key)
        return item["at"] if item.get("ttl", 0) > now else None

    def mark(self, now: float) -> Write:
        """Return the write for the items' transaction. It conflicts if a twin of the request came first."""
        item = {"at": now, "ttl": int(now) + KEYS_KEPT_FOR}
        return put(self._key, item, "attribute_not_exists(#pk) OR #ttl <= :now", now=now)


def _started_item(started_at: float) -> Item:
    return {"at": started_at, "ttl": int(started_at) + HOUR}
