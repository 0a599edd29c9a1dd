"""What follows when a household leaves or comes back: erasing its data, or handing it to its successor.

After a disable that Alexa does not persist, the same person returns under a new user id. The only link
between the two households is the account that both have linked.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from homeboard.cameras.grants import Grants
from homeboard.cameras.images import Images
from homeboard.cameras.news import events_job, news_partition
from homeboard.cameras.store import Cameras
from homeboard.clock import Clock
from homeboard.delivery.failures import Failure
from homeboard.delivery.turn import Turn
from homeboard.households import layout
from homeboard.households.devices import Device
from homeboard.households.home import Home
from homeboard.households.keys import MAX_KEYS, pointer_key
from homeboard.households.store import Households, linked_homes
from homeboard.lists.inheriting import erase_lists, move_lists
from homeboard.table import Key, Table, batched, delete, put, until_settled, update
from homeboard.widgets import books, inheriting
from homeboard.widgets.objects import Shelf

PAGE = 500


class Lifecycle:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        households: Households,
        cameras: Cameras,
        grants: Grants,
        images: Images,
    ) -> None:
        self._table = table
        self._clock = clock
        self._households = households
        self._cameras = cameras
        self._grants = grants
        self._images = images

    def work(self, turn: Turn) -> float | None:
        if not (home := self._households.get(turn.job.subject)):
            return None
        for account in home.accounts[-1:]:
            self.recover(account)
        if home.enabled and home.account:
            self._grants.resume(home.account)
            self._table.write(events_job(home.account).owe(self._clock.now()))
        if home.erase_at is None or home.erase_at > self._clock.now():
            return home.erase_at
        for _ in self._erase(home):
            if self._clock.now() > turn.stop_at:
                return self._clock.now()
        return None

    def recover(self, account: str) -> None:
        """Safe to repeat, and indifferent to whether the link or the disable was heard of first."""
        homes = linked_homes(self._table, account, formerly_too=True)
        linked = (home for home in homes if home.enabled and home.account == account)
        heirs = sorted(linked, key=lambda home: (home.account_stamp or {})["at"])
        now = self._clock.now()
        for old in (
            home for home in homes if heirs and home.accounts[-1] == account and (home.erase_at or 0) > now
        ):
            heir = heirs[-1].id
            inheriting.move_content(self._table, old.id, heir, now)
            move_lists(self._table, self._clock, old.id, heir)
            until_settled(partial(self._move_keys, old.id, heir))

    def _move_keys(self, old_id: str, heir_id: str) -> None:
        old, heir = self._households.get(old_id), self._households.get(heir_id)
        if old and heir and (moving := dict(islice(old.keys.items(), max(MAX_KEYS - len(heir.keys), 0)))):
            self._table.write(
                replace(
                    old, keys={name: key for name, key in old.keys.items() if name not in moving}
                ).write(),
                replace(heir, keys=heir.keys | moving).write(),
                *(put(pointer_key(key["hash"]), {"household": heir_id}) for key in moving.values()),
            )

    def _erase(self, home: Home) -> Iterator[None]:
        """Yields between steps. The household's own item goes last, so that a new turn can carry on."""
        for account in home.accounts:
            if not [
                other
                for other in linked_homes(self._table, account, formerly_too=True)
                if other.id != home.id
            ]:
                yield from self._erase_account(account)
            else:
                self._table.write(
                    update(layout.account_key(account), "DELETE #households :this", this={home.id})
                )
        yield from erase_lists(self._table, home.id)
        yield from self._empty(Shelf.of(home.id).contents)
        for item in self._table.query(layout.partition(home.id)):
            if item["sk"].startswith("DEVICE#"):
                self._table.write(*books.forget(home.id, Device.read(item)))
            elif item["sk"] != layout.home_key(home.id).sk:
                self._table.write(delete(Key.of(item)))
            yield
        pointers = (delete(pointer_key(key["hash"])) for key in home.keys.values())
        self._table.write(delete(layout.home_key(home.id), "#rev = :rev", rev=home.rev), *pointers)

    def _erase_account(self, account: str) -> Iterator[None]:
        for camera in self._cameras.all(account, removed_too=True):
            yield from self._images.erase_folder(camera.folder)
            yield from self._empty(camera.partition)
        job = events_job(account)
        self._table.write(Failure(job, "gateway").clear())
        refused = self._table.query(news_partition(account), "begins_with(#sk, :prefix)", prefix="F#")
        self._table.write_each(Failure(job, entry["sk"]).clear() for entry in refused)
        yield from self._empty(news_partition(account))
        yield from self._empty(layout.account_partition(account))

    def _empty(self, pk: str) -> Iterator[None]:
        for items in batched(self._table.query(pk, page=PAGE), PAGE):
            self._table.write_each(delete(Key.of(item)) for item in items)
            yield
