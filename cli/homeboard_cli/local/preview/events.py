"""The households' events for the page. They are read from the log, so the page takes no socket."""

import json
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from homeboard.app import App
from homeboard.events import reader
from homeboard.households.ids import household_id_of
from homeboard.jsontext import Json

SHOWN = 50


@dataclass(frozen=True)
class _Seen:
    cursor: str | None = None
    events: list[Json] = field(default_factory=list)  # Oldest first.


class RecentEvents:
    """The page asks twice a second, so only what is new is read."""

    def __init__(self, app: App) -> None:
        self._app = app
        self._seen: dict[str, _Seen] = {}
        self._lock = threading.Lock()

    def latest(self, user_ids: Iterable[str], rooms: Mapping[str, str]) -> list[Json]:
        """Newest first. `rooms` names the devices by their ids."""
        events = [event for user_id in user_ids for event in self._read(household_id_of(user_id))]
        events.sort(key=lambda event: event["time"])
        return [
            {"time": event["time"], "type": event["type"], "text": describe(event, rooms)}
            for event in reversed(events[-SHOWN:])
        ]

    def _read(self, household_id: str) -> list[Json]:
        household = self._app.households.get(household_id)
        if not household:
            return []
        with self._lock:
            seen = self._seen.get(household_id, _Seen())
            reading = reader.read(self._app.table, household, seen.cursor, self._app.clock.now())
            earlier = [] if reading.missed else seen.events  # As after the household was erased.
            events = [*earlier, *reading.events][-SHOWN:]
            self._seen[household_id] = _Seen(reading.cursor, events)
            return events


def describe(event: Json, rooms: Mapping[str, str]) -> str:
    """Name things by their ids, which is what a program gets."""
    room = rooms.get(event.get("device", ""), "A device")
    match event["type"]:
        case "card.action":
            return f"{room} pressed “{event['action']}” on the card “{event['card']}”"
        case "card.dismissed":
            return f"{room} dismissed the card “{event['card']}”"
        case "widget.event":
            arguments = json.dumps(event["arguments"], ensure_ascii=False)
            return f"{room} sent {arguments} from the widget {event['widget']}"
        case "list.changed":
            return f"The list “{event['list']}” changed"
        case "detections.deleted":
            return f"Detections of the camera “{event['camera']}” were deleted"
    return "Something happened"
