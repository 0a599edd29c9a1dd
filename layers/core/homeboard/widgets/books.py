"""Stores a turn's ledgers, and keeps the list of failures in step with them."""

from collections.abc import Iterable, Mapping

from homeboard.clock import Clock
from homeboard.delivery.failures import Failure
from homeboard.delivery.turn import Turn
from homeboard.households import audience
from homeboard.households.devices import Device
from homeboard.households.layout import device_key, widgets_job
from homeboard.table import Item, Table, Write, delete, revise
from homeboard.widgets.ledger import Ledger, ledger_key
from homeboard.widgets.target import Target


class Books:
    def __init__(self, table: Table, clock: Clock, turn: Turn, items: Mapping[str, Item]) -> None:
        self._table = table
        self._clock = clock
        self._turn = turn
        self._household = turn.job.subject
        self._stored = {
            name: Ledger.read(item).to_item() for name, item in items.items() if name.startswith("LEDGER#")
        }

    def save(self, targets: Iterable[Target], *also: Write) -> None:
        for target in targets:
            ledger, key = target.ledger, ledger_key(self._household, target.device.device_id)
            if (item := ledger.to_item()) != self._stored.get(key.sk):
                self._table.write(revise(key, item, ledger.rev), *also)
                ledger.rev += 1
                self._stored[key.sk] = item | {"rev": ledger.rev}

    def close(self, target: Target) -> None:
        if target.gone:
            self._table.write(*forget(self._household, target.device))
            return
        cause, message = target.failure() or ("", "")
        place = Failure(self._turn.job, target.device.device_id)
        listing = []
        if cause != target.ledger.listed_as:
            listing = [place.record(cause, message, self._clock.now()) if cause else place.clear()]
            self._turn.tally.count("Failures", bool(cause))
            target.ledger.listed_as = cause
        self.save([target], *listing)


def forget(household: str, device: Device) -> list[Write]:
    return [
        delete(device_key(household, device.device_id), "#rev = :rev", rev=device.rev),
        delete(ledger_key(household, device.device_id)),
        Failure(widgets_job(household), device.device_id).clear(),
        *audience.changes(household, device, None),
    ]
