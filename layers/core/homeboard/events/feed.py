"""What `GET /v1/events` answers."""

from homeboard.clock import Clock
from homeboard.events import reader
from homeboard.events.doorbell import Doorbell
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard.storage.table import Table


class EventFeed:
    def __init__(self, table: Table, clock: Clock, doorbell: Doorbell) -> None:
        self._table = table
        self._clock = clock
        self._doorbell = doorbell

    def page(self, household: Household, key_id: str, after: str | None) -> Json:
        reading = reader.read(self._table, household, after, self._clock.now())
        return {
            "events": reading.events,
            "cursor": reading.cursor,
            "wake": self._doorbell.url_for(household, key_id),
            "missed": reading.missed,
        }
