"""What a worker is given for one run of one job."""

import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from homeboard.jobs.outbox import Job
from homeboard.jobs.progress import Steps


@dataclass(frozen=True)
class RetryNote:
    """The operator asked for another try at what had failed."""

    def to_text(self) -> str:
        return "retry"


class Deferred(Exception):
    """No job of this kind can get on before `until`, which is too late for this invocation."""

    def __init__(self, until: float) -> None:
        self.until = until


class JobMetrics:
    """Counts for the metrics of one invocation."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.counts: Counter[str] = Counter()
        self.backlog_age = 0.0

    def count(self, name: str) -> None:
        with self._lock:
            self.counts[name] += 1


@dataclass(frozen=True)
class JobContext:
    job: Job
    notes: set[str]  # Each is a Note's text.
    stop_at: float  # Start no call after this.
    metrics: JobMetrics
    steps: Steps = field(default_factory=Steps)

    @property
    def retry_requested(self) -> bool:
        return RetryNote().to_text() in self.notes


# Returns when the job is due again, or None when it is done. It names its work to `context.steps`.
Worker = Callable[[JobContext], float | None]


def backoff(attempts: int, longest: float, *, first: float = 1, factor: float = 2) -> float:
    """Return the wait after this many failed attempts."""
    exponent = min(max(attempts - 1, 0), 30)  # Bounded, or the power would overflow.
    return min(first * factor**exponent, longest)
