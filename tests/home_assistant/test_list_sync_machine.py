"""The real sync between two lists in memory, with edits on both sides, outages, lost replies and crashes."""

import hashlib
import itertools
import json
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from custom_components.homeboard.lists import sync
from custom_components.homeboard.lists.items import Item, Verb
from custom_components.homeboard.lists.pairs import Pair

SIDES = st.sampled_from(["homeboard", "other"])
PICKS = st.integers(0, 5)
QUIRKS = st.sets(st.sampled_from(["changes_ids", "hides_completed", "is_late", "rewords"]))
FAULTS = st.sampled_from(["refused", "lost_request", "lost_reply", "crash_before", "crash_after"])


class CrashError(Exception):
    pass


class MemoryList:
    def __init__(self, quirks=(), *, returns_items=False):
        self.quirks = quirks
        self.items = {}
        self.is_down = False
        self.faults = []  # For the next writes.
        self.writes = 0
        self.unseen_ids = set()  # Made by the sync, which has not yet saved them.
        self._returns_items = returns_items
        self._shown = []
        self._ids = (str(number) for number in itertools.count())

    def add(self, text, is_done=False):
        item = Item(next(self._ids), text, is_done)
        self.items[item.id] = item
        return item

    def visible(self):
        hides_completed = "hides_completed" in self.quirks
        return [item for item in self.items.values() if not (item.is_done and hides_completed)]

    def catch_up(self):
        self._shown = self.visible()

    def note_saved(self, pairs_ids):
        self.unseen_ids -= pairs_ids

    async def read(self):
        if self.is_down:
            raise sync.ListUnavailableError
        if "is_late" not in self.quirks:
            self.catch_up()
        return self._shown

    def saw_deleted(self, item_id):
        return True

    def can(self, verb):
        return True

    async def write(self, write):
        self.writes += 1
        assert self.writes < 1000, "The sync loops."
        fault = self.faults.pop(0) if self.faults else None
        if fault == "refused" or (write.item_id and write.item_id not in self.items):
            raise sync.WriteRefusedError
        if fault == "lost_request":
            raise sync.WriteUnconfirmedError
        if fault == "crash_before":
            raise CrashError
        item = self._apply(write)
        if fault == "lost_reply":
            raise sync.WriteUnconfirmedError
        if fault == "crash_after":
            raise CrashError
        return item if self._returns_items else None

    def _apply(self, write):
        text = f"1 {write.text.upper()}" if "rewords" in self.quirks else write.text
        if write.verb is Verb.ADD:
            return self._make(text, is_done=False)
        old = self.items.pop(write.item_id)
        if write.verb is Verb.DELETE:
            return None
        new = replace(old, text=text) if write.verb is Verb.RENAME else replace(old, is_done=write.is_done)
        if "changes_ids" in self.quirks:
            return self._make(new.text, new.is_done)
        self.items[new.id] = new
        return new

    def _make(self, text, is_done):
        item = self.add(text, is_done)
        self.unseen_ids.add(item.id)
        return item


def plain(text):
    return text.removeprefix("1 ").lower()


class TwoLists(RuleBasedStateMachine):
    """A *thing* is what a person put on a list, whatever its text has become."""

    @initialize(quirks=QUIRKS, count=st.integers(0, 3))
    def link(self, quirks, count):
        self.lists = {"homeboard": MemoryList(returns_items=True), "other": MemoryList(quirks)}
        self.now = 0.0
        self.stored = "[]"
        self.thing_of = {}  # By text.
        self.deleted = {side: set() for side in self.lists}
        self.texts = {}  # For each thing, the text that each side gave it since the lists were last in step.
        self.statuses = {}
        for _ in range(count):
            self.add("homeboard")
        self.restart()
        self.settle()

    @rule()
    def restart(self):
        pairs = [Pair.from_json(each) for each in json.loads(self.stored)]
        self.sync = sync.Sync(*self.lists.values(), pairs, self._save, lambda: self.now)

    @rule()
    def run(self):
        try:
            with suppress(StopIteration, sync.ListUnavailableError):
                self.sync.run().send(None)  # Nothing in it waits.
        except CrashError:
            self.restart()

    @rule(side=SIDES, fault=FAULTS)
    def run_with_fault(self, side, fault):
        self.lists[side].faults.append(fault)
        self.run()

    @rule(side=SIDES, is_down=st.booleans())
    def outage(self, side, is_down):
        self.lists[side].is_down = is_down

    @rule(seconds=st.sampled_from([1, 60, 3600]))
    def wait(self, seconds):
        self.now += seconds
        self.lists["other"].catch_up()

    @rule(side=SIDES)
    def add(self, side):
        text = self._new_text()
        self.thing_of[text] = text
        self.texts[text] = {side: text}
        self.statuses[text] = {side: False}
        self.lists[side].add(text)

    @rule(side=SIDES, pick=PICKS)
    def rename(self, side, pick):
        if item := self._pick(side, pick):
            text = self._new_text()
            self.thing_of[text] = self._thing(item)
            self._note(self.texts, item, side, text)
            self.lists[side].items[item.id] = replace(item, text=text)

    @rule(side=SIDES, pick=PICKS)
    def toggle(self, side, pick):
        if "hides_completed" in self.lists[side].quirks:  # There it looks like a delete.
            return
        if item := self._pick(side, pick):
            self._note(self.statuses, item, side, not item.is_done)
            self.lists[side].items[item.id] = replace(item, is_done=not item.is_done)

    @rule(side=SIDES, pick=PICKS)
    def delete(self, side, pick):
        item = self._pick(side, pick)
        # If it was checked in Homeboard, its going passes for the effect of that.
        if item and not (side == "other" and "homeboard" in self.statuses[self._thing(item)]):
            self.deleted[side].add(self._thing(item))
            del self.lists[side].items[item.id]

    @invariant()
    def has_no_duplicate(self):
        for each in self.lists.values():
            things = [self._thing(item) for item in each.visible()]
            assert len(things) == len(set(things))

    @invariant()
    def nothing_deleted_comes_back(self):
        for side, each in self.lists.items():
            assert not self.deleted[side] & {self._thing(item) for item in each.visible()}

    @rule()
    def settle(self):
        for each in self.lists.values():
            each.is_down = False
            each.faults.clear()
        self._run_for_hours(6)
        writes = [each.writes for each in self.lists.values()]
        self._run_for_hours(2)
        assert [each.writes for each in self.lists.values()] == writes
        self._check_in_step()

    def teardown(self):
        if hasattr(self, "sync"):
            self.settle()

    def _check_in_step(self):
        homeboard, other = (
            {self._thing(item): item for item in each.visible()} for each in self.lists.values()
        )
        assert _open_texts(homeboard) == _open_texts(other)
        kept = self.texts.keys() - self.deleted["homeboard"] - self.deleted["other"]
        assert homeboard.keys() | other.keys() == kept
        for thing in kept:
            item = homeboard.get(thing) or other[thing]
            assert plain(item.text) in self.texts[thing].values()
            assert item.is_done in self.statuses[thing].values()
            self.texts[thing] = {"agreed": plain(item.text)}
            self.statuses[thing] = {"agreed": item.is_done}

    def _run_for_hours(self, hours):
        for _ in range(hours):
            self.wait(3600)
            self.run()

    async def _save(self, pairs):
        self.stored = json.dumps([pair.to_json() for pair in pairs])
        self.lists["homeboard"].note_saved({pair.homeboard.item.id for pair in pairs if pair.homeboard.item})
        self.lists["other"].note_saved({pair.other.item.id for pair in pairs if pair.other.item})

    def _pick(self, side, pick):
        """An item that is changed before the sync has seen it arrive cannot be told from a failed add."""
        items = [item for item in self.lists[side].visible() if item.id not in self.lists[side].unseen_ids]
        return items[pick % len(items)] if items else None

    def _note(self, edits, item, side, value):
        edits[self._thing(item)].pop("agreed", None)
        edits[self._thing(item)][side] = value

    def _thing(self, item):
        return self.thing_of[plain(item.text)]

    def _new_text(self):
        return hashlib.sha256(str(len(self.thing_of)).encode()).hexdigest()[:16]


def _open_texts(items):
    return sorted(plain(item.text) for item in items.values() if not item.is_done)


@pytest.fixture
def loopback_only():
    """In place of the shared one, which starts Home Assistant."""


def test_two_lists_stay_in_step():
    chosen = settings(
        max_examples=200,
        stateful_step_count=40,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(TwoLists, settings=chosen)
