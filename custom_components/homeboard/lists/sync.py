"""Keeps two lists in step: reads both, merges, saves, and sends one write at a time."""

import logging
import secrets
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import replace
from typing import Protocol

from . import doubts
from .items import Item, Verb, Write
from .merge import merge
from .pairs import Pair, Sent, Side
from .plan import Step, needed_verbs, plan

# In seconds. How long a write may take to show in its list. Mealie, the slowest, is read every five minutes.
SHOWS_WITHIN = {Side.HOMEBOARD: 30.0, Side.OTHER: 6 * 60.0}
FIRST_RETRY = 30.0
LONGEST_RETRY = 60 * 60.0
STUCK_AFTER = 2  # Failures.

_LOGGER = logging.getLogger(__name__)


class ListUnavailableError(Exception):
    """What the list holds is not known."""


class WriteRefusedError(Exception):
    """Nothing was changed."""


class WriteUnconfirmedError(Exception):
    """The list may have been changed."""


class SyncedList(Protocol):
    async def read(self) -> Sequence[Item]:
        """Return all items, oldest first, or raise ListUnavailableError."""

    def can(self, verb: Verb) -> bool: ...

    async def write(self, write: Write) -> Item | None:
        """Return the item as it is now, if the list tells. Raises one of the two write errors."""


class WatchedList(SyncedList, Protocol):
    def saw_deleted(self, item_id: str) -> bool:
        """Whether it is known that an item which has gone was deleted."""


class Sync:
    def __init__(
        self,
        homeboard: WatchedList,
        other: SyncedList,
        pairs: list[Pair],
        save: Callable[[Sequence[Pair]], Awaitable[None]],
        clock: Callable[[], float],
    ) -> None:
        self._homeboard = homeboard
        self._lists = {Side.HOMEBOARD: homeboard, Side.OTHER: other}
        self._pairs = pairs
        self._save = save
        self._clock = clock

    async def run(self) -> None:
        """Return when no write is due. Raises ListUnavailableError, and can be stopped at any point."""
        while True:
            homeboard = await self._lists[Side.HOMEBOARD].read()
            other = await self._lists[Side.OTHER].read()
            now = self._clock()
            self._merge(homeboard, other, now)
            possible = (step for step in plan(self._pairs, now) if self._can(step.side, step.write.verb))
            step = next(possible, None)
            if not step:
                await self._save(self._pairs)
                return
            await self._send(step)

    def held(self) -> list[Pair]:
        """Return the items that are not deleted from the other list until a person says so."""
        return doubts.held(self._pairs)

    def settle(self, missing_ids: Collection[str], *, delete: bool) -> None:
        doubts.settle(self._pairs, missing_ids, delete=delete)

    def count_stuck(self) -> int:
        """Count the items with a change that a list cannot take, or keeps refusing."""
        return sum(any(self._is_stuck(pair, side) for side in Side) for pair in self._pairs)

    def _merge(self, homeboard: Sequence[Item], other: Sequence[Item], now: float) -> None:
        shown_ids = {item.id for item in homeboard}
        unexplained = {}
        for pair in self._pairs:
            item = pair.homeboard.item
            if item and item.id not in shown_ids and not self._homeboard.saw_deleted(item.id):
                unexplained[pair] = item.id
        merge(self._pairs, homeboard, other, now)
        doubts.hold_if_many(self._pairs, unexplained)

    def _is_stuck(self, pair: Pair, side: Side) -> bool:
        keeps_failing = pair.copy(side).failures >= STUCK_AFTER
        return any(keeps_failing or not self._can(side, verb) for verb in needed_verbs(pair, side))

    def _can(self, side: Side, verb: Verb) -> bool:
        return self._lists[side].can(verb)

    async def _send(self, step: Step) -> None:
        write = step.write
        copy = step.pair.copy(step.side)
        if write.verb is Verb.ADD:
            copy.add_key = copy.add_key or secrets.token_hex(8)
            write = replace(write, idempotency_key=copy.add_key)
        sent = Sent(write.verb, write.text, write.is_done, self._clock() + SHOWS_WITHIN[step.side])
        copy.sent = sent
        copy.failures += 1  # Until its effect is seen.
        copy.retry_at = self._clock() + _retry_delay(copy.failures)
        await self._save(self._pairs)
        try:
            item = await self._lists[step.side].write(write)
        except WriteRefusedError as error:
            _LOGGER.debug("A list refused to %s an item: %s", write.verb, error)
            copy.sent = None
            return
        except WriteUnconfirmedError as error:
            _LOGGER.debug("A list may have failed to %s an item: %s", write.verb, error)
            return
        sent.is_accepted = True
        if item:
            copy.item = item
            if write.verb is not Verb.CHECK:
                copy.stands_for = write.text
            copy.confirm()
        await self._save(self._pairs)


def _retry_delay(failures: int) -> float:
    """The first retry is at once, because a version conflict needs only a new read."""
    if failures == 1:
        return 0
    return min(FIRST_RETRY * 2.0 ** min(failures - 2, 10), LONGEST_RETRY)
