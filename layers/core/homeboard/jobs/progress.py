"""Notices a job that keeps running and gets nowhere, as a mistake in its worker can make it.

A worker names each step before it takes it, by the work that it found in the table. It is not asked
whether it made progress, since a mistaken worker believes that it did. A step that keeps coming back shows
that it did not.
"""

import threading
from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

from homeboard.jsontext import compact, digest
from homeboard.storage.table import Item
from homeboard.times import HOUR

MAX_REPEATS = 6  # More than the retries and torn reads that can come in a row with no real wait.
REMEMBERED_RUNS = 8  # So that a job that goes round in a circle is noticed too.

# Runs that name no step, such as an erasure's, cannot be compared. They get more than any real work needs.
MAX_UNNAMED_RUNS = 500
MAX_UNNAMED_SECONDS = HOUR


class NoProgressError(Exception):
    """A run keeps taking the same step."""


class Steps:
    """The steps of one run."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()

    def take(self, *name: object) -> None:
        """Raise NoProgressError if this step has been repeated too often. `name` is any JSON."""
        step = digest(compact(name), 12)
        with self._lock:
            if self._counts[step] > MAX_REPEATS:
                raise NoProgressError
            self._counts[step] += 1

    @property
    def first(self) -> str:
        """Empty if the run named none."""
        return next(iter(self._counts), "")


@dataclass(frozen=True)
class Streak:
    """A job's runs in a row that each asked to run again at once."""

    first_steps: list[str]  # Of the latest runs that differed.
    changed_at: float  # The job's last change, as the latest run saw it.
    repeats: int = 0  # Runs since the last progress.
    seconds: float = 0  # How long those took.

    @classmethod
    def from_item(cls, item: Item) -> Self:
        return cls(
            first_steps=item["steps"],
            changed_at=item["changedAt"],
            repeats=item["repeats"],
            seconds=item["seconds"],
        )

    def to_item(self) -> Item:
        return {
            "steps": self.first_steps,
            "changedAt": self.changed_at,
            "repeats": self.repeats,
            "seconds": self.seconds,
        }

    def with_run(self, first_step: str, changed_at: float, seconds: float) -> Self:
        if changed_at != self.changed_at:
            # A change can bring old work back, or make stuck work look new. So this run proves nothing.
            return replace(self, first_steps=[first_step], changed_at=changed_at)
        if first_step not in self.first_steps:
            first_steps = [*self.first_steps, first_step][-REMEMBERED_RUNS:]
            return replace(self, first_steps=first_steps, repeats=0, seconds=0)
        return replace(self, repeats=self.repeats + 1, seconds=self.seconds + seconds)

    def before_a_wait(self, first_step: str) -> Self:
        """Forget the earlier steps, or devices that each wait their turn would look like a circle."""
        return replace(self, first_steps=[first_step])

    @property
    def is_stuck(self) -> bool:
        if any(self.first_steps):
            return self.repeats >= MAX_REPEATS
        return self.repeats >= MAX_UNNAMED_RUNS or self.seconds >= MAX_UNNAMED_SECONDS
