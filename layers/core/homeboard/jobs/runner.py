"""One invocation of PushFunction: find the jobs that are due, and run each with its worker."""

import logging
import math
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from homeboard import logs
from homeboard.clock import Clock
from homeboard.jobs.context import Deferred, JobContext, JobMetrics, Worker, backoff
from homeboard.jobs.failures import Failure, clear_failure
from homeboard.jobs.outbox import TORN_READ_WAIT, Job, Lease, Outbox
from homeboard.jobs.progress import NoProgressError, Streak
from homeboard.storage.table import Table
from homeboard.times import HOUR

MARGIN = 20.0  # Left before the deadline for a call, its token, a second try of both, and the writes after.
SWEEP_EVERY = 0.5
SWEEP_SIZE = 25  # Jobs from each lane.
LINGER = 2.5  # An idle invocation waits this long for a retry, and leaves later ones to the schedule.
AT_ONCE = TORN_READ_WAIT  # A run that asks for no longer a wait than this is expected to get on.

NO_PROGRESS = "NO_PROGRESS"  # The cause under which a job that gets nowhere is listed.

_WHOLE_JOB = ""  # As the part that failed.

_log = logging.getLogger(__name__)


class JobRunner:
    """A sweep is a search of the index for jobs that are due. `threads` is for each kind of job."""

    def __init__(
        self, table: Table, clock: Clock, workers: Mapping[str, Worker], deadline: float, threads: int
    ) -> None:
        self._table = table
        self._outbox = Outbox(table, clock)
        self._clock = clock
        self._workers = workers
        self._threads = threads
        self._deadline = deadline
        self._stop_at = deadline - min(MARGIN, (deadline - clock.now()) / 2)
        self._metrics = JobMetrics()
        self._waiting: dict[Job, float] = {}  # With the time at which each is due.
        self._running: dict[Future[float | None], Job] = {}
        self._deferred_kinds: set[str] = set()
        self._ran_since_sweep = False

    def run(self, hints: Iterable[Job] | None) -> JobMetrics:
        """With hints it sweeps only if it stays busy: it then holds up the stream's later wake-ups."""
        now = self._clock.now()
        self._waiting = {job: now for job in hints or () if job.kind in self._workers}
        next_sweep = now if hints is None else now + SWEEP_EVERY
        has_swept = False
        with ThreadPoolExecutor(self._threads * len(self._workers)) as pool:
            while (now := self._clock.now()) < self._stop_at:
                if now >= next_sweep:
                    self._sweep(now)
                    has_swept = True
                    next_sweep = self._clock.now() + SWEEP_EVERY
                self._start_due_jobs(pool, now)
                if self._running:
                    self._collect(min(next_sweep, self._soonest(after=now)) - now)
                elif has_swept and self._ran_since_sweep:  # Those runs may have enqueued more.
                    next_sweep = now
                elif (soonest := self._soonest(after=-math.inf)) <= now + LINGER:
                    self._clock.sleep(min(soonest, next_sweep) - now)
                else:
                    break
            while self._running:
                self._collect(None)
        return self._metrics

    def _soonest(self, after: float) -> float:
        times = [due for job, due in self._waiting.items() if job.kind not in self._deferred_kinds]
        return min((due for due in times if due > after), default=math.inf)

    def _sweep(self, now: float) -> None:
        self._ran_since_sweep = False
        for kind in self._workers:
            ready = [job for job, due in self._waiting.items() if job.kind == kind and due <= now]
            if kind in self._deferred_kinds or len(ready) >= self._threads:
                continue
            for due, job in self._outbox.due(kind, now, SWEEP_SIZE):
                self._metrics.backlog_age = max(self._metrics.backlog_age, now - due)
                if job not in self._running.values():
                    self._waiting[job] = due

    def _start_due_jobs(self, pool: ThreadPoolExecutor, now: float) -> None:
        for job, due in sorted(self._waiting.items(), key=lambda entry: entry[1]):
            if due <= now and job.kind not in self._deferred_kinds and self._has_thread_for(job):
                del self._waiting[job]
                self._running[pool.submit(self._run_job, job)] = job

    def _has_thread_for(self, job: Job) -> bool:
        if self._threads == 1:  # Jobs of all kinds then run one after another, which makes a test repeatable.
            return not self._running
        same_kind = [other for other in self._running.values() if other.kind == job.kind]
        return len(same_kind) < self._threads

    def _collect(self, timeout: float | None) -> None:
        if self._threads == 1:
            timeout = None
        done, _ = wait(self._running, timeout, FIRST_COMPLETED)
        for future in done:
            job = self._running.pop(future)
            due = future.result()
            if due is not None and due < self._stop_at:
                self._waiting[job] = due

    def _run_job(self, job: Job) -> float | None:
        lease = self._outbox.claim(job, self._deadline)
        if not lease:
            return None
        self._ran_since_sweep = True
        self._metrics.count("Turns")
        context = JobContext(job, lease.notes, self._stop_at, self._metrics)
        started_at = self._clock.now()
        try:
            due = self._workers[job.kind](context)
        except Deferred as deferred:
            self._deferred_kinds.add(job.kind)
            return self._outbox.release(
                lease, deferred.until, finished=False, crashes=lease.crashes, streak=lease.streak
            )
        except Exception as error:
            return self._record_crash(lease, error)

        streak = self._streak_after(lease, context, started_at, due)
        if streak and streak.is_stuck:
            _log.error("A %s job makes no progress", job.kind, extra={"job": job.subject})
            return self._back_off(lease, _no_progress(job, self._clock.now()), streak, finished=True)
        if lease.crashes:
            self._table.write(clear_failure(job, _WHOLE_JOB))
        if started_at < lease.settled_at and (due is None or due > lease.settled_at):
            due = lease.settled_at
        return self._outbox.release(lease, due, streak=streak)

    def _streak_after(
        self, lease: Lease, context: JobContext, started_at: float, due: float | None
    ) -> Streak | None:
        now = self._clock.now()
        if due is None or due > now + AT_ONCE:
            return None
        if not lease.streak or context.retry_requested:
            return Streak([context.steps.first], lease.changed_at)
        streak = lease.streak.with_run(context.steps.first, lease.changed_at, now - started_at)
        return streak.before_a_wait(context.steps.first) if due > now else streak

    def _record_crash(self, lease: Lease, error: Exception) -> float | None:
        """One job's fault must not stop the others."""
        job = lease.job
        _log.error("A %s job failed", job.kind, extra={"job": job.subject, **logs.describe(error)})
        now = self._clock.now()
        if isinstance(error, NoProgressError):
            failure = _no_progress(job, now)
        else:
            message = "PushFunction could not work on this. Its log has the place."
            failure = Failure(job, _WHOLE_JOB, type(error).__name__, message, now)
        return self._back_off(lease, failure, lease.streak, finished=False)

    def _back_off(
        self, lease: Lease, failure: Failure, streak: Streak | None, *, finished: bool
    ) -> float | None:
        """List the job as failed until one of its runs goes well, and wait longer each time."""
        self._metrics.count("Failures")
        crashes = lease.crashes + 1
        due = self._clock.now() + backoff(crashes, HOUR)
        with suppress(Exception):  # If the table is what failed, the lease runs out and the job returns.
            return self._outbox.release(
                lease, due, failure.write(), finished=finished, crashes=crashes, streak=streak
            )
        return None


def _no_progress(job: Job, now: float) -> Failure:
    message = "PushFunction keeps repeating the same work, so it now waits between tries. This is a bug."
    return Failure(job, _WHOLE_JOB, NO_PROGRESS, message, now)
