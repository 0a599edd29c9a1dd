"""A household's events, as people's data."""

from collections.abc import Iterator

from homeboard.clock import Clock
from homeboard.events import reader
from homeboard.events.doorbell import Doorbell
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard.storage.kinds import Kind
from homeboard.storage.table import Table
from homeboard.userdata.feature import Feature, Section, section_of


class EventData(Feature):
    kinds = (Kind.EVENT_LOG, Kind.EVENT)

    def __init__(self, table: Table, clock: Clock, doorbell: Doorbell) -> None:
        self._table = table
        self._clock = clock
        self._doorbell = doorbell

    def export(self, household: Household, api_url: str) -> dict[str, Section]:
        def events() -> dict[str, Json]:
            found = reader.read(self._table, household, None, self._clock.now()).events
            return {event["id"].partition("-")[2].zfill(12): event for event in found}

        return {"events": section_of("event", events)}

    def transfer(self, old_id: str, new_id: str) -> None:
        """Nothing moves. A program's old cursor is answered with `missed`, so it reads everything afresh."""

    def erase(self, household: Household) -> Iterator[None]:
        self._doorbell.close_all(household.id)
        yield from self._table.erase_kind(Kind.EVENT, household.id)
        yield from self._table.erase_kind(Kind.EVENT_LOG, household.id)
