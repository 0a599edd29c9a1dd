"""Every Data Store call goes through here: paced by the rate limit, counted, and shared where possible."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from homeboard import alexa
from homeboard.alexa import Command, DataStore, Devices, Region, Result, ResultType, SkillTokens
from homeboard.alexa.datastore import MAX_TARGETS, SCOPE
from homeboard.alexa.errors import SETUP_ERRORS
from homeboard.alexa.transport import may_have_taken_effect
from homeboard.jobs.context import JobContext
from homeboard.jobs.rate_limit import RateLimiter
from homeboard.jsontext import compact
from homeboard.times import HOUR

QUEUE_WINDOW = 47 * HOUR  # Amazon allows 48; the hour is room for clocks that differ.


class UnclearOutcomeError(Exception):
    """Commands went out, and got no reply or a 5xx. They may have had their effect, or may yet."""

    def __init__(self, error: alexa.AlexaError) -> None:
        super().__init__(str(error))
        self.error = error


@dataclass(frozen=True)
class Receipt:
    results: dict[str, Result]  # One for every device of the call.
    queue_id: str | None
    subjects: dict[str, str]  # By device, the subject of the job that sent to it.


@dataclass
class _Batch:
    """The devices of one call. It is open to other threads with the same commands until its slot comes."""

    subjects: dict[str, str] = field(default_factory=dict)
    receipt: Future[Receipt] = field(default_factory=Future)

    def has_room_for(self, device_ids: Sequence[str]) -> bool:
        fits = len(self.subjects) + len(device_ids) <= MAX_TARGETS
        return fits and self.subjects.keys().isdisjoint(device_ids)


class DataStoreSender:
    def __init__(self, tokens: SkillTokens, rate_limiter: RateLimiter) -> None:
        self._tokens = tokens
        self._rate_limiter = rate_limiter
        self._stores = {region: DataStore(tokens, region, attempts=1) for region in Region}
        self._lock = threading.Lock()
        self._open_batches: dict[str, _Batch] = {}

    def send(
        self,
        context: JobContext,
        region: Region,
        commands: Sequence[Command],
        device_ids: Sequence[str],
        *,
        queue: bool = False,
        alone: bool = False,
    ) -> Receipt:
        """`queue` asks Amazon to hold the call for offline devices. `alone` keeps other jobs' devices out."""
        owner = context.job.subject if alone else None
        name = compact([region, queue, owner, [command.to_json() for command in commands]])
        context.steps.take("send", name, list(device_ids))
        batch, is_first = self._join(name, context.job.subject, device_ids)
        if not is_first:
            return batch.receipt.result()

        try:
            dispatch = self._send_batch(context, name, batch, region, commands, queue)
        except BaseException as error:
            self._close(name, batch)
            batch.receipt.set_exception(error)
            raise
        receipt = _receipt(dispatch, batch.subjects)
        for result in receipt.results.values():
            context.metrics.count(f"Result.{result.type}")
        batch.receipt.set_result(receipt)
        return receipt

    def undelivered(self, context: JobContext, region: Region, queue_id: str) -> dict[str, Result]:
        self._wait_for_slot(context)
        with self._counting_errors(context):  # A call has at most 20 devices, so this is one page.
            return {result.device_id: result for result in self._stores[region].undelivered(queue_id)}

    def cancel(self, context: JobContext, region: Region, queue_id: str) -> None:
        self._wait_for_slot(context)
        with self._counting_errors(context):
            self._stores[region].cancel(queue_id)

    def _send_batch(
        self,
        context: JobContext,
        name: str,
        batch: _Batch,
        region: Region,
        commands: Sequence[Command],
        queue: bool,
    ) -> alexa.Dispatch:
        self._wait_for_slot(context)
        self._close(name, batch)
        until = datetime.fromtimestamp(self._tokens.clock.now() + QUEUE_WINDOW, UTC) if queue else None
        try:
            with self._counting_errors(context):
                return self._stores[region].send(commands, Devices(list(batch.subjects)), until=until)
        except alexa.AlexaError as error:
            if may_have_taken_effect(error):
                raise UnclearOutcomeError(error) from None
            raise

    def _join(self, name: str, subject: str, device_ids: Sequence[str]) -> tuple[_Batch, bool]:
        """Return the batch that the devices are now in, and whether it is a new one."""
        with self._lock:
            batch = self._open_batches.get(name)
            is_new = False
            if batch is None or not batch.has_room_for(device_ids):
                batch = _Batch()
                self._open_batches[name] = batch
                is_new = True
            batch.subjects.update(dict.fromkeys(device_ids, subject))
            return batch, is_new

    def _close(self, name: str, batch: _Batch) -> None:
        with self._lock:
            if self._open_batches.get(name) is batch:
                del self._open_batches[name]

    def _wait_for_slot(self, context: JobContext) -> None:
        # Fetched after the wait, the token would hold back several slots' calls at once.
        with self._counting_errors(context):
            self._tokens.get(SCOPE)
        self._rate_limiter.wait(context.stop_at)
        context.metrics.count("Calls")

    @contextmanager
    def _counting_errors(self, context: JobContext) -> Iterator[None]:
        try:
            yield
        except alexa.AlexaError as error:
            if isinstance(error, alexa.Throttled):
                context.metrics.count("Throttles")
                self._rate_limiter.slow_down()
            elif isinstance(error, SETUP_ERRORS):
                context.metrics.count("CredentialsRejected")
            else:
                context.metrics.count("CallErrors")
            if error.retry_after:
                self._rate_limiter.pause(error.retry_after)
            raise


def _receipt(dispatch: alexa.Dispatch, subjects: dict[str, str]) -> Receipt:
    given = {result.device_id: result for result in dispatch.results}
    results = {}
    for device_id in subjects:
        missing = Result(device_id, ResultType.UNKNOWN, "The reply left this device out.")
        results[device_id] = given.get(device_id, missing)
    return Receipt(results, dispatch.queued_result_id, subjects)
