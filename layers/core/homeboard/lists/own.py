"""One household's lists in our own table, with the operations of Amazon's List API."""

import uuid
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from homeboard import alexa
from homeboard.alexa.lists import ACTIVE, COMPLETED, HouseholdList, ListItem
from homeboard.clock import Clock
from homeboard.events.event import list_changed
from homeboard.events.log import append_writes
from homeboard.households.ids import sync_job
from homeboard.jsontext import compact, digest
from homeboard.lists import rows, rules
from homeboard.lists.rows import Entry, ListIndex
from homeboard.lists.served_requests import KeyedRequest
from homeboard.lists.stored_list import Entries, StoredList
from homeboard.storage.table import Table, Write, retry_on_conflict

MAX_ID = 100


class Created(NamedTuple):
    entries: list[Entry]  # As they were when they were added.
    is_repeat: bool  # An earlier request with the same idempotency key added them.


class OwnLists:
    def __init__(self, table: Table, clock: Clock, household_id: str) -> None:
        self._table = table
        self._clock = clock
        self._household_id = household_id
        self._default_ids = {each.id for each in rules.defaults(household_id)}

    def index(self) -> ListIndex:
        item = self._table.get(rows.index_key(self._household_id))
        return ListIndex.from_item(self._household_id, item)

    def lists(self) -> list[HouseholdList]:
        return self.index().lists

    def get_list(self, list_id: str) -> HouseholdList:
        return self._find_list(self.lists(), list_id)

    def create_list(self, name: str) -> HouseholdList:
        created = HouseholdList(str(uuid.uuid4()), rules.check_name(name))

        def attempt() -> HouseholdList:
            index = self.index()
            rules.check_room(index.lists, created)
            self._write(
                created.id,
                index.write([*index.lists, created]),
                rows.create_head(self._household_id, created.id),
            )
            return created

        return retry_on_conflict(attempt)

    def update_list(self, changed: HouseholdList) -> HouseholdList:
        def attempt() -> HouseholdList:
            index = self.index()
            current = self._find_custom_list(index.lists, changed.id)
            updated = rules.updated(index.lists, current, changed)
            lists = [updated if each.id == updated.id else each for each in index.lists]
            self._write(updated.id, index.write(lists), rows.update_head(self._household_id, updated))
            return updated

        return retry_on_conflict(attempt)

    def delete_list(self, list_id: str) -> None:
        def attempt() -> None:
            index = self.index()
            deleted = self._find_custom_list(index.lists, list_id)
            remaining = [each for each in index.lists if each.id != deleted.id]
            self._write(list_id, index.write(remaining), *rows.erase(list_id))

        retry_on_conflict(attempt)

    def items(self, list_id: str, status: str | None = ACTIVE) -> list[Entry]:
        """Newest first. A status of None gives both kinds."""
        entries = self._read(list_id, None).entries.values()
        wanted = [entry for entry in entries if status is None or entry.status == status]
        return sorted(wanted, key=lambda entry: entry.place, reverse=True)

    def all_items(self, list_id: str) -> list[Entry]:
        return self.items(list_id, None)

    def get_item(self, list_id: str, item_id: str) -> Entry:
        return _find_item(self._read(list_id, [item_id]).entries, item_id)

    def add(self, list_id: str, value: str, request_id: str) -> None:
        """The item's id comes from the request's, so a repeated request finds its item there."""
        entry = self._new_entry(rules.check_item(value, ACTIVE), request_id, round(self._clock.now(), 3))
        self._change_items(list_id, [entry.id], partial(_with_added, [entry]))

    def was_added_by(self, list_id: str, value: str, request_id: str) -> bool:
        item_id = self._item_id(value, request_id)
        return item_id in self._read(list_id, [item_id]).entries

    def create_items(
        self, list_id: str, items: Sequence[tuple[str, str]], idempotency_key: str = ""
    ) -> Created:
        """From checked values and statuses: all of them or none. They are listed in the order given.

        A repeat with the same key adds nothing, even if the items have been deleted since.
        """
        request_key = idempotency_key or str(uuid.uuid4())
        request_id = digest(compact([self._household_id, list_id, request_key, items]))
        request = KeyedRequest(self._table, request_id)

        def entries_at(at: float) -> list[Entry]:
            return [
                self._new_entry(item, f"{request_id} {at:.3f} {index}", at)
                for index, item in enumerate(items)
            ]

        def attempt() -> Created:
            now = round(self._clock.now(), 3)
            if idempotency_key and (served_at := request.served_at(now)):
                return Created(entries_at(served_at), is_repeat=True)
            entries = entries_at(now)
            marks = [request.mark(now)] if idempotency_key else []
            self._try_change(list_id, [entry.id for entry in entries], partial(_with_added, entries), marks)
            return Created(entries, is_repeat=False)

        return retry_on_conflict(attempt)

    def update_item(self, list_id: str, changed: ListItem) -> Entry:
        value, status = rules.check_item(changed.value, changed.status)

        def change(stored: StoredList) -> Entries:
            old = _find_item(stored.entries, changed.id)
            rules.check_version(changed.version, old.version)
            if value == old.value and status == old.status:
                return stored.entries
            new = replace(old, value=value, status=status, version=old.version + 1, updated=self._clock.now())
            return stored.entries | {new.id: new}

        _, after = self._change_items(list_id, [changed.id], change)
        return after[changed.id]

    def delete_item(self, list_id: str, item_id: str) -> None:
        def change(stored: StoredList) -> Entries:
            deleted = _find_item(stored.entries, item_id)
            return {entry.id: entry for entry in stored.entries.values() if entry.id != deleted.id}

        self._change_items(list_id, [item_id], change)

    def clear_completed(self, list_id: str) -> tuple[int, int]:
        def change(stored: StoredList) -> Entries:
            return {entry.id: entry for entry in stored.entries.values() if entry.status != COMPLETED}

        before, after = self._change_items(list_id, None, change)
        return len(before) - len(after), 0

    def add_transferred(self, list_id: str, entries: Sequence[Entry], *other_writes: Write) -> None:
        """Add another list's items as they are, in one transaction with `other_writes`."""
        by_id = {entry.id: entry for entry in entries}
        self._change_items(list_id, by_id, lambda stored: stored.entries | by_id, *other_writes)

    def _item_id(self, value: str, request_id: str) -> str:
        return str(uuid.UUID(digest(f"{self._household_id} {request_id} {value}", 32), version=4))

    def _new_entry(self, item: tuple[str, str], request_id: str, now: float) -> Entry:
        """It gets its number when it is stored."""
        value, status = item
        item_id = self._item_id(value, request_id)
        return Entry(item_id, value, status, version=1, created=now, updated=now, number=0)

    def _change_items(
        self,
        list_id: str,
        item_ids: Collection[str] | None,
        change: Callable[[StoredList], Entries],
        *other_writes: Write,
    ) -> tuple[Entries, Entries]:
        """Store what `change` makes of the buckets of `item_ids`. Return their entries before and after."""
        return retry_on_conflict(lambda: self._try_change(list_id, item_ids, change, other_writes))

    def _try_change(
        self,
        list_id: str,
        item_ids: Collection[str] | None,
        change: Callable[[StoredList], Entries],
        other_writes: Sequence[Write],
    ) -> tuple[Entries, Entries]:
        stored = self._read(list_id, item_ids)
        if stored.head.archived:
            raise rules.archived()
        changed = change(stored)
        self._store_items(list_id, stored, changed, other_writes)
        return stored.entries, changed

    def _store_items(
        self, list_id: str, stored: StoredList, changed: Entries, other_writes: Sequence[Write]
    ) -> None:
        growth = len(changed) - len(stored.entries)
        rules.check_item_count(stored.head.size, growth)
        bucket_writes = stored.bucket_writes(changed)
        if not bucket_writes:
            return
        is_default = list_id in self._default_ids
        head_write = rows.resize_head(self._household_id, list_id, growth, is_default=is_default)
        self._write(list_id, head_write, *bucket_writes, *other_writes)

    def _write(self, list_id: str, *writes: Write) -> None:
        now = self._clock.now()
        logging = append_writes(self._table, self._household_id, list_changed(list_id), now)
        self._table.write(*writes, *logging, sync_job(self._household_id).enqueue(now))

    def _read(self, list_id: str, item_ids: Collection[str] | None) -> StoredList:
        """Read a list, and refuse if it is not this household's."""
        if len(list_id) > MAX_ID:
            raise rules.missing("list")
        stored = StoredList(self._table, list_id, item_ids)
        owner_id = stored.head.household_id
        if list_id in self._default_ids or owner_id == self._household_id:
            return stored
        if owner_id is not None or rules.is_default_id(list_id):
            raise alexa.Forbidden("Unauthorized", "The list is not this household's.", status=403)
        raise rules.missing("list")

    def _find_list(self, lists: list[HouseholdList], list_id: str) -> HouseholdList:
        for each in lists:
            if each.id == list_id:
                return each
        self._read(list_id, [])  # Tells another household's list from one that does not exist.
        raise rules.missing("list")

    def _find_custom_list(self, lists: list[HouseholdList], list_id: str) -> HouseholdList:
        if list_id in self._default_ids:
            raise alexa.Forbidden("Unauthorized", "A default list cannot be changed or deleted.", status=403)
        return self._find_list(lists, list_id)


def _with_added(new_entries: Sequence[Entry], stored: StoredList) -> Entries:
    """An id that the list has already is left as it is."""
    entries = dict(stored.entries)
    # Lists read from the newest, so the first item gets the highest number.
    for number, entry in enumerate(reversed(new_entries), start=stored.head.items_ever_added):
        entries.setdefault(entry.id, replace(entry, number=number))
    return entries


def _find_item(entries: Entries, item_id: str) -> Entry:
    if item_id not in entries:
        raise rules.missing("item")
    return entries[item_id]
