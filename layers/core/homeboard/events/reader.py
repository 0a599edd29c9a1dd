"""Reads a household's log from a cursor, and never skips an event."""

import re
from dataclasses import dataclass

from homeboard import times
from homeboard.errors import InvalidError
from homeboard.events.event import KEPT_FOR, LoggedEvent, event_key
from homeboard.events.log import MAX_EVENTS, LogHead
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard.storage.table import Table

NOW = "now"  # In place of a cursor.


@dataclass(frozen=True)
class Reading:
    events: list[Json]
    cursor: str
    missed: bool


def read(table: Table, household: Household, after: str | None, now: float) -> Reading:
    """Return the events after a cursor, oldest first. Without one, start at the oldest that is kept."""
    head = LogHead.read(table, household.id)
    if after == NOW:
        return Reading([], _cursor(household, head.last_number), missed=False)
    start = 0 if after is None else _number_in(after)
    is_of_this_log = after == _cursor(household, start) and start <= head.last_number
    if not is_of_this_log:  # Only the events that a restore brought can be in the cursor's log too.
        start = min(start, head.restored_to)
    events, end = _events_after(table, head, start, now)
    lost_some = not is_of_this_log or end - start > len(events)
    described = [_describe(household, each) for each in events]
    return Reading(described, _cursor(household, end), missed=after is not None and lost_some)


def _events_after(table: Table, head: LogHead, start: int, now: float) -> tuple[list[LoggedEvent], int]:
    """Return the events, and the number to go on from. They end before the first that is not visible yet."""
    expired_by = now - KEPT_FOR
    if start == head.last_number or head.last_at <= expired_by:
        return [], head.last_number
    position = max(start, head.last_number - MAX_EVENTS)
    low = event_key(head.household_id, position + 1)
    high = event_key(head.household_id, head.last_number)
    events = []
    for item in table.query(low.pk, "#sk BETWEEN :low AND :high", low=low.sk, high=high.sk):
        logged = LoggedEvent.from_item(item)
        if logged.number != position + 1 and logged.previous_at > expired_by:
            break
        position = logged.number
        if logged.at > expired_by:  # DynamoDB deletes expired items days late.
            events.append(logged)
    return events, position


def _number_in(cursor: str) -> int:
    found = re.fullmatch(r"[0-9a-f]{8}-([0-9]{1,12})", cursor)
    if not found:
        raise InvalidError("after must be a cursor that this route gave, or now.")
    return int(found[1])


def _cursor(household: Household, number: int) -> str:
    """A household without a history has the cursors that releases before 0.3.0 gave out."""
    return f"{household.history or household.id[:8]}-{number}"


def _describe(household: Household, logged: LoggedEvent) -> Json:
    """An event's id is also the cursor for those after it."""
    own = {
        "id": _cursor(household, logged.number),
        "type": logged.event.type,
        "time": times.iso(logged.at),
    }
    return own | logged.event.fields
