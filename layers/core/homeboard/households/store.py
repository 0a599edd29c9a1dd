"""Records what Alexa says about a household, with the jobs that follow from it in the same transaction."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from homeboard.alexa import Region
from homeboard.clock import Clock
from homeboard.errors import NotFoundError
from homeboard.households import accounts, audience
from homeboard.households.devices import Device
from homeboard.households.household import Household, new_history
from homeboard.households.ids import (
    device_key,
    doorbell_job,
    household_id_of,
    household_key,
    lifecycle_job,
    sync_job,
)
from homeboard.households.stamps import Stamp
from homeboard.storage.table import Table, Write, put_if_version, retry_on_conflict
from homeboard.times import DAY


@dataclass(frozen=True)
class RequestOrigin:
    """Who a request is from, and when. `region` is None if the request did not say."""

    user_id: str
    region: Region | None
    stamp: Stamp
    locale: str = ""

    @property
    def household_id(self) -> str:
        return household_id_of(self.user_id)


class Households:
    def __init__(self, table: Table, clock: Clock, default_region: Region, erase_after_days: int) -> None:
        self._table = table
        self._clock = clock
        self._default_region = default_region
        self._erase_after = erase_after_days * DAY

    def get(self, household_id: str) -> Household | None:
        item = self._table.get(household_key(household_id))
        return Household.from_item(household_id, item) if item else None

    def enable(self, origin: RequestOrigin) -> None:
        self._change(origin, lambda household: household.with_enabled(origin.stamp))

    def disable(self, origin: RequestOrigin, *, persisted: bool) -> None:
        erase_at = None if persisted else self._clock.now() + self._erase_after
        self._change(origin, lambda household: household.with_disabled(origin.stamp, erase_at))

    def link(self, origin: RequestOrigin, account: str | None) -> None:
        self._change(origin, lambda household: household.with_account(origin.stamp, account))

    def choose_clock(self, household_id: str, clock: str | None) -> Household:
        """None makes it follow the locale again."""

        def attempt() -> Household:
            stored = self.get(household_id)
            if not stored:
                raise NotFoundError("The household has been erased.")
            household = replace(stored, chosen_clock=clock)
            if household != stored:
                self._table.write(household.write(), sync_job(household_id).enqueue(self._clock.now()))
            return household

        return retry_on_conflict(attempt)

    def record_request(
        self, origin: RequestOrigin, device_id: str, change: Callable[[Device], Device], *, in_use: bool
    ) -> Household:
        """Apply a request to its device. `in_use`: only an enabled skill gets such a request."""
        return retry_on_conflict(lambda: self._record_request(origin, device_id, change, in_use))

    def _record_request(
        self, origin: RequestOrigin, device_id: str, change: Callable[[Device], Device], in_use: bool
    ) -> Household:
        household_id = origin.household_id
        key = device_key(household_id, device_id)
        items = self._table.get_many([household_key(household_id), key])
        stored = Household.from_item(household_id, items.get(household_key(household_id), {}))
        household = self._with_origin(stored, origin)
        old = Device.from_item(items[key]) if key in items else Device(device_id, Region(household.region))
        device = change(old) if device_id else old

        is_new = not stored.rev
        if in_use and (is_new or not household.enabled or device.epoch != old.epoch):
            household = household.with_enabled(origin.stamp)
        if is_new and not in_use and device == old:  # Nothing here is worth making a household for.
            return household

        writes = self._household_writes(stored, household)
        if device != old:
            device = replace(device, region=origin.region or device.region)
            writes.append(put_if_version(key, device.to_item(), old.rev))
            writes += audience.changes(household_id, old, device)
        if device != old or _affects_widgets(stored, household):
            writes.append(sync_job(household_id).enqueue(self._clock.now()))
        self._table.write(*writes)
        return household

    def _change(self, origin: RequestOrigin, change: Callable[[Household], Household]) -> None:
        def attempt() -> None:
            stored = self.get(origin.household_id) or Household(origin.household_id)
            household = change(self._with_origin(stored, origin))
            writes = self._household_writes(stored, household)
            if _affects_widgets(stored, household):
                writes.append(sync_job(household.id).enqueue(self._clock.now()))
            self._table.write(*writes)

        retry_on_conflict(attempt)

    def _with_origin(self, household: Household, origin: RequestOrigin) -> Household:
        if not household.rev:
            household = replace(household, history=new_history())
        region = origin.region or household.region or self._default_region
        return replace(
            household, user_id=origin.user_id, region=region, locale=origin.locale or household.locale
        )

    def _household_writes(self, old: Household, new: Household) -> list[Write]:
        if new == old:
            return []
        writes = [new.write()]
        for account in set(new.accounts) - set(old.accounts):
            writes.append(accounts.add_household(account, new.id))
        if (new.enabled, new.erase_at, new.account) != (old.enabled, old.erase_at, old.account):
            writes.append(lifecycle_job(new.id).enqueue(self._clock.now()))
        if old.enabled and not new.enabled:
            writes.append(doorbell_job(new.id).enqueue(self._clock.now()))
        return writes


def _affects_widgets(old: Household, new: Household) -> bool:
    was_stored = old.rev > 0
    before = (old.enabled, old.account, old.clock, old.language)
    after = (new.enabled, new.account, new.clock, new.language)
    return was_stored and after != before
