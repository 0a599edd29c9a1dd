"""One item for each subject that has work waiting. It says only "look again": the worker reads the rest.

`owedAt` is set by every change and removed by the claim, so a change that arrives during a run is
never lost with it. The table's stream wakes PushFunction for items that have it.

The items of a transaction do not become visible together, so a worker can get the job a moment before the
change. A run that starts within SETTLING of the last change is therefore followed by another.
"""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Protocol, Self

from homeboard.clock import Clock
from homeboard.jobs.progress import Streak
from homeboard.storage.kinds import Key, Kind, lane_for, lanes_of
from homeboard.storage.table import Conflict, Item, Table, Write, delete, update

SETTLING = 10.0  # Seconds after which all of a transaction is taken to be visible.
TORN_READ_WAIT = 3.0  # For a worker that has seen only a part of one.

_MAKE_DUE = "SET #lane = :lane, #due = if_not_exists(#owedAt, :now), #owedAt = if_not_exists(#owedAt, :now)"


class Note(Protocol):
    """What a job's next run must be told, because it cannot read it anywhere else."""

    def to_text(self) -> str: ...


@dataclass(frozen=True)
class StoredNote:
    """A note that is passed on without being read."""

    text: str

    def to_text(self) -> str:
        return self.text


def note_texts(item: Item) -> set[str]:
    """Return the notes of a job's item, without their suffixes."""
    return {note.rpartition(" ")[0] for note in item.get("notes", ())}


@dataclass(frozen=True)
class Job:
    kind: str
    subject: str

    @classmethod
    def from_partition(cls, pk: str) -> Self | None:
        if not pk.startswith(Kind.JOB.partition_prefix):
            return None
        kind, _, subject = pk.removeprefix(Kind.JOB.partition_prefix).partition("#")
        if not kind or not subject:
            return None
        return cls(kind, subject)

    @property
    def key(self) -> Key:
        return Kind.JOB.key(f"{self.kind}#{self.subject}")

    def enqueue(self, now: float) -> Write:
        """Return the write that belongs in the same transaction as the change."""
        return update(self.key, f"{_MAKE_DUE}, #changedAt = :now", lane=self._lane, now=now)

    def notify(self, now: float, *notes: Note) -> Write:
        """Return a write that stands by itself: it makes the job due, with these notes."""
        expression = f"{_MAKE_DUE} ADD #notes :notes" if notes else _MAKE_DUE
        # The suffix keeps a note apart from an equal one that a running worker is about to remove.
        texts = {f"{note.to_text()} {secrets.token_hex(4)}" for note in notes}
        return update(self.key, expression, lane=self._lane, now=now, notes=texts)

    @property
    def _lane(self) -> str:
        return lane_for(self.kind, self.subject)


@dataclass(frozen=True)
class Lease:
    """One invocation's sole right to run a job."""

    job: Job
    token: str
    notes: set[str]
    stored_notes: frozenset[str]
    crashes: int  # Runs in a row that raised, or made no progress.
    streak: Streak | None
    changed_at: float

    @classmethod
    def from_item(cls, job: Job, item: Item) -> Self:
        return cls(
            job,
            token=item["lease"],
            notes=note_texts(item),
            stored_notes=frozenset(item.get("notes", ())),
            crashes=item.get("crashes", 0),
            streak=Streak.from_item(item["streak"]) if "streak" in item else None,
            changed_at=item.get("changedAt", 0),
        )

    @property
    def settled_at(self) -> float:
        """When all of the last change is visible."""
        return self.changed_at + SETTLING


class Outbox:
    def __init__(self, table: Table, clock: Clock) -> None:
        self._table = table
        self._clock = clock

    def due(self, kind: str, until: float, per_lane: int) -> Iterator[tuple[float, Job]]:
        """Yield each lane's oldest unclaimed jobs, with their times. It takes one query a lane."""
        now = self._clock.now()
        for lane in lanes_of(kind):
            items = self._table.due(lane, until, page=per_lane)
            unclaimed = (item for item in items if item.get("leasedUntil", 0) < now)
            for item in islice(unclaimed, per_lane):
                if job := Job.from_partition(item["pk"]):
                    yield item["due"], job

    def claim(self, job: Job, until: float) -> Lease | None:
        """Take a job that is due and free. It comes due again at `until` if the taker dies."""
        claim = update(
            job.key,
            "SET #lease = :token, #leasedUntil = :until, #due = :until REMOVE #owedAt",
            "(#due <= :now OR attribute_exists(#owedAt)) "
            "AND (attribute_not_exists(#leasedUntil) OR #leasedUntil < :now)",
            token=secrets.token_hex(8),
            until=until,
            now=self._clock.now(),
        )
        try:
            return Lease.from_item(job, self._table.change(claim))
        except Conflict:
            return None

    def release(
        self,
        lease: Lease,
        due: float | None,
        *also: Write,
        finished: bool = True,
        crashes: int = 0,
        streak: Streak | None = None,
    ) -> float | None:
        """End a run, and return when the job is due again. An unfinished run keeps its notes.

        The writes in `also` are made only if the lease is still held.
        """
        key = lease.job.key
        values = {
            "token": lease.token,
            "due": due,
            "crashes": crashes,
            "streak": streak.to_item() if streak else None,
            "notes": lease.stored_notes,
        }
        if streak:
            freeing = "#crashes = :crashes, #streak = :streak REMOVE #lease, #leasedUntil"
        else:
            freeing = "#crashes = :crashes REMOVE #streak, #lease, #leasedUntil"
        if finished and lease.notes:
            freeing += " DELETE #notes :notes"

        unchanged = "#lease = :token AND attribute_not_exists(#owedAt)"
        if due is None:
            write = delete(key, unchanged, **values)
        else:
            write = update(key, f"SET #due = :due, {freeing}", unchanged, **values)
        if self._table.try_write(write, *also):
            return due

        # A change came during the run, and has made the job due. Or the lease ran out.
        write = update(key, f"SET {freeing}", "#lease = :token", **values)
        if self._table.try_write(write, *also):
            return self._clock.now()
        return None
