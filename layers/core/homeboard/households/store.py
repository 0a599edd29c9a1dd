"""Records what Alexa says about a household, and in the same transaction that a push is owed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from homeboard.alexa import Region
from homeboard.clock import Clock
from homeboard.households import audience, layout
from homeboard.households.devices import Device
from homeboard.households.home import Home
from homeboard.households.stamps import Stamp
from homeboard.table import Table, Write, revise, until_settled, update
from homeboard.times import DAY


@dataclass(frozen=True)
class Visit:
    """Who a request is from. `region` is None if the request did not say."""

    user_id: str
    region: Region | None
    stamp: Stamp

    @property
    def household(self) -> str:
        return layout.household_id(self.user_id)


class Households:
    def __init__(self, table: Table, clock: Clock, default_region: Region, erase_after_days: int) -> None:
        self._table = table
        self._clock = clock
        self._default_region = default_region
        self._erase_after = erase_after_days * DAY

    def get(self, household: str) -> Home | None:
        item = self._table.get(layout.home_key(household))
        return Home.read(household, item) if item else None

    def enable(self, visit: Visit) -> None:
        self._change(visit, lambda home: home.with_enabled(visit.stamp))

    def disable(self, visit: Visit, *, persisted: bool) -> None:
        erase_at = None if persisted else self._clock.now() + self._erase_after
        self._change(visit, lambda home: home.with_disabled(visit.stamp, erase_at))

    def link(self, visit: Visit, account: str | None) -> None:
        self._change(visit, lambda home: home.with_account(visit.stamp, account))

    def hear(self, visit: Visit, device_id: str, change: Callable[[Device], Device], *, in_use: bool) -> Home:
        """Applies a request to its device. `in_use`: only an enabled skill gets such a request."""
        household = visit.household
        keys = layout.home_key(household), layout.device_key(household, device_id)

        def attempt() -> Home:
            items = self._table.get_many(keys)
            before = Home.read(household, items.get(keys[0], {}))
            home = self._addressed(before, visit)
            old = Device.read(items[keys[1]]) if keys[1] in items else Device(device_id, Region(home.region))
            device = change(old) if device_id else old
            if in_use and (not home.enabled or not home.rev or device.epoch != old.epoch):
                home = home.with_enabled(visit.stamp)
            writes = self._home_writes(before, home) if in_use or before.rev or device != old else []
            if device != old:
                device = replace(device, region=visit.region or device.region)
                writes += [
                    revise(keys[1], device.to_item(), old.rev),
                    *audience.changes(household, old, device),
                ]
            self._write(before, home, writes, owed=device != old)
            return home

        return until_settled(attempt)

    def _change(self, visit: Visit, change: Callable[[Home], Home]) -> None:
        def attempt() -> None:
            before = self.get(visit.household) or Home(visit.household)
            home = change(self._addressed(before, visit))
            self._write(before, home, self._home_writes(before, home), owed=False)

        until_settled(attempt)

    def _addressed(self, home: Home, visit: Visit) -> Home:
        return replace(
            home, user_id=visit.user_id, region=visit.region or home.region or self._default_region
        )

    def _home_writes(self, before: Home, home: Home) -> list[Write]:
        if home == before:
            return []
        writes = [home.write()]
        for account in set(home.accounts) - set(before.accounts):
            writes.append(update(layout.account_key(account), "ADD #households :this", this={home.id}))
        if (home.enabled, home.erase_at, home.account) != (before.enabled, before.erase_at, before.account):
            writes.append(layout.lifecycle_job(home.id).owe(self._clock.now()))
        return writes

    def _write(self, before: Home, home: Home, writes: list[Write], *, owed: bool) -> None:
        if owed or (before.rev and (home.enabled, home.account) != (before.enabled, before.account)):
            writes.append(layout.widgets_job(home.id).owe(self._clock.now()))
        self._table.write(*writes)


def linked_homes(table: Table, account: str, *, formerly_too: bool = False) -> list[Home]:
    households = sorted(table.get(layout.account_key(account)).get("households", ()))
    items = table.get_many(map(layout.home_key, households))
    homes = (Home.read(household, items.get(layout.home_key(household), {})) for household in households)
    return [home for home in homes if home.account == account or (formerly_too and account in home.accounts)]
