"""One device during one run of the sync job: what each event means for its state. No calls, no storage."""

from collections.abc import Mapping

from homeboard.alexa import ResultType
from homeboard.households.devices import Device, ErrorReport
from homeboard.households.household import Household
from homeboard.jsontext import digest
from homeboard.sync import planner, retry
from homeboard.sync.addresses import fingerprint
from homeboard.sync.notes import NO_REPLY, SKIPPED, MissedBroadcast, SyncNotes
from homeboard.sync.planner import WantedContent
from homeboard.sync.retry import Action, DeliveryError, Queue
from homeboard.sync.state import CLEAR, NOTHING, UNKNOWN, DeviceSyncState, Digests, PendingCall, Rejection
from homeboard.times import HOUR

MAX_HELD = 310  # More addresses than a device can be given. Past this, starting afresh keeps the state small.


class DeviceSync:
    def __init__(
        self, household: Household, device: Device, state: DeviceSyncState, wanted: WantedContent
    ) -> None:
        self.device = device
        self.state = state
        self.wanted = wanted
        self.gone = device.gone
        self.error: DeliveryError | None = None  # Of this run.
        self._enabled = household.enabled
        self._epoch = f"{household.epoch}.{device.epoch}.{bool(device.packages)}"
        self._was_due = False

    def lacking(self) -> Digests:
        clear = self.state.needs_clear or self.state.epoch != self._epoch
        return planner.difference(self.state, self.wanted, clear=clear)

    def to_send(self) -> Digests:
        if self.gone or not self._enabled:
            return {}
        return self.lacking()

    def has_work(self) -> bool:
        return self._was_due or self.state.attempted != fingerprint(self.to_send())

    def queue_is_current(self) -> bool:
        """Whether what Amazon holds for the device is still just what it should get."""
        to_send = self.to_send()
        if not to_send or not self.state.queueing or self.state.attempted != fingerprint(to_send):
            return False
        if self.state.result not in retry.OFFLINE_RESULTS:  # An error may have kept a part of it out.
            return False
        return not any(call.cancel_started or self._is_outdated(call) for call in self.state.queued)

    def should_queue(self, now: float) -> bool:
        return self.state.queueing and not self.state.queue_is_blocked(now)

    def may_be_spoiled(self) -> bool:
        """Whether a call that cannot be cancelled may have put a wrong value on the device."""
        return any(self.wanted.spoiled_by(call) for call in self.state.uncancellable)

    def failure(self) -> DeliveryError | None:
        """Return the error under which the device belongs in the list of failures."""
        state = self.state
        if not self._enabled or not self.device.packages:
            return None
        if state.suspended or state.failing:
            return DeliveryError(state.result, state.message)
        for address, rejection in state.rejected.items():
            subject = "A command" if address == UNKNOWN else address
            return DeliveryError(rejection.cause, f"{subject}: {rejection.message}")
        return None

    # The start of a run.

    def catch_up(self, notes: SyncNotes, now: float, *, retry_requested: bool) -> None:
        """Take in what has happened since the last run."""
        state = self.state
        self._was_due = state.next_attempt_at is not None and state.next_attempt_at <= now
        self._take_restarts(now, retry_requested)
        self._take_reports()
        for missed in notes.missed:
            if missed.device_hash == digest(self.device.device_id):
                self._take_missed_broadcast(missed, now)
        for cancelled in notes.cancelled:
            self.forget_queued(cancelled.queue_id)
        self._take_late_calls(now)
        self._prune()

    def _take_restarts(self, now: float, retry_requested: bool) -> None:
        """An install, an operator's retry and a sign of life each end the waiting."""
        state = self.state
        reinstalled = state.epoch != self._epoch
        if reinstalled:
            state.epoch = self._epoch
            state.needs_clear = True
        if reinstalled or retry_requested:
            state.rejected = {}
        if reinstalled or retry_requested or state.heard != self.device.heard:
            state.heard = self.device.heard
            state.attempts = 0
            state.attempted = ""
            state.suspended = False
            state.queueing = False
            state.expect_late_calls(now)
            self._was_due = True

    def _take_reports(self) -> None:
        """A device's first report is met with a fresh start. What it then refuses again is rejected."""
        state = self.state
        reports = self.device.reports
        seen = [report for report in reports if report.id in state.seen_report_ids]
        for report in reports:
            if report in seen:
                continue
            repeated = any(_repeats(report, earlier) for earlier in seen)
            if repeated:
                self.reject(report.address or UNKNOWN, report.type, "The device could not store it.")
            if report.address or not repeated:
                state.needs_clear = True
        state.seen_report_ids = [report.id for report in reports]

    def _take_missed_broadcast(self, missed: MissedBroadcast, now: float) -> None:
        # An object that is only wanted does not hide a broadcast: it may be deleted before it is sent.
        is_hidden = missed.address in self.wanted.own and missed.address in self.state.held
        if missed.reason != SKIPPED or not is_hidden:
            self.state.mark_unknown([missed.address])
        if missed.reason == NO_REPLY:
            self.state.add_uncancellable({missed.address: UNKNOWN}, now)
        if missed.reason == ResultType.DEVICE_UNAVAILABLE:
            self.state.queueing = True

    def _take_late_calls(self, now: float) -> None:
        """Suppose that the uncancellable calls have landed, and forget the calls that no longer can."""
        state = self.state
        for call in state.uncancellable:
            if not self._was_due and call.expires_at > now:
                continue
            spoiled = self.wanted.spoiled_by(call)
            state.mark_unknown(spoiled)
            if UNKNOWN in spoiled:
                state.needs_clear = True
        if any(call.expires_at <= now for call in state.queued):
            state.attempted = ""
        state.pending = [call for call in state.pending if call.expires_at > now]

    def _prune(self) -> None:
        state = self.state
        if state.needs_clear or len(state.held) > MAX_HELD:
            state.needs_clear = True
            state.held = {}
        state.rejected = {
            address: rejection
            for address, rejection in state.rejected.items()
            if planner.is_rejected(state, self.wanted, address)
        }

    # Amazon's answers.

    def forget_queued(self, queue_id: str) -> None:
        """The call was cancelled, so whatever it held has to be sent again."""
        if self.state.drop_queued(queue_id):
            self.state.attempted = ""

    def confirm(self, sent: Digests, broadcasts: Mapping[str, str]) -> None:
        """The device has this call. `broadcasts` is their digests after it, in case one overtook it."""
        state = self.state
        if not self.device.packages:
            broadcasts = {}
        if CLEAR in sent:
            state.needs_clear = False
            state.held = dict.fromkeys(broadcasts, UNKNOWN)
        for address, sent_digest in sent.items():
            if address in self.wanted.own and sent_digest != NOTHING:
                state.held[address] = sent_digest
            elif sent_digest == broadcasts.get(address, NOTHING):
                state.held.pop(address, None)

    def note_result(self, result: str, message: str, now: float) -> None:
        if result == ResultType.SUCCESS and self.state.result != ResultType.SUCCESS:
            self.state.expect_late_calls(now)
        self.state.result = result
        self.state.message = message
        self.state.result_at = now

    def reject(self, address: str, cause: str, message: str) -> None:
        self.state.rejected[address] = Rejection(self.wanted.version_at(address), cause, message[:100])

    # The end of a run.

    def schedule_next_attempt(self, now: float) -> None:
        state = self.state
        if self.error:
            self._schedule_retry(self.error, now)
        else:
            state.attempts = 0
            state.failing = False
            state.suspended = False
            state.next_attempt_at = now if self.to_send() else self._next_resend(now)
        state.attempted = fingerprint(self.to_send())

    def _schedule_retry(self, error: DeliveryError, now: float) -> None:
        state = self.state
        state.attempts = retry.count_attempt(
            state.attempts, state.result, error.result, was_due=self._was_due
        )
        self.note_result(error.result, error.message, now)
        action, delay = retry.after_failure(
            error.result, state.attempts, self._queue(now), needs_operator=error.needs_operator
        )
        if action is Action.QUEUE:
            state.queueing = True
            state.attempts = 0
        state.failing = action is Action.RETRY_AND_REPORT
        state.suspended = action is Action.SUSPEND
        times = [call.expires_at for call in state.queued]
        if not state.suspended:
            times.append(now + max(delay, error.retry_after))
        state.next_attempt_at = min(times, default=None)

    def _queue(self, now: float) -> Queue:
        state = self.state
        if state.queue_is_blocked(now):
            return Queue.BLOCKED
        if not state.queueing:
            return Queue.UNUSED
        queued = {address for call in state.queued for address in call.digests}
        if not queued or not queued.issuperset(self.to_send()):
            return Queue.INCOMPLETE
        if all(self.wanted.is_broadcast(address) for address in queued):
            return Queue.ONLY_BROADCASTS
        return Queue.COMPLETE

    def _next_resend(self, now: float) -> float | None:
        times = []
        for call in self.state.uncancellable:
            times.append(call.expires_at)
            if self.wanted.spoiled_by(call):
                times.append(now + retry.resend_delay(now - call.likeliest_at))
        return min(times, default=None)

    def _is_outdated(self, call: PendingCall) -> bool:
        sent = call.digests.items()
        return any(address != CLEAR and self.wanted.digest_at(address) != each for address, each in sent)


def _repeats(report: ErrorReport, earlier: ErrorReport) -> bool:
    return report.address == earlier.address and report.at - earlier.at < HOUR
