"""The worker that sends an account's events to Alexa: at least once, and in order."""

from collections.abc import Iterator
from dataclasses import replace
from http import HTTPStatus
from itertools import islice

from homeboard import alexa
from homeboard.alexa import Endpoints, gateway
from homeboard.cameras.event_builder import REMEMBER_ALERTS, EventBuilder
from homeboard.cameras.gateway_queue import GATEWAY_PART, QueuedEvent
from homeboard.cameras.gateway_retry import Action, after_failure
from homeboard.cameras.gateway_state import GatewayState, LastAlerts
from homeboard.cameras.grants import DISABLED, LINKED, REVOKED, Grant, Grants
from homeboard.clock import Clock
from homeboard.households.accounts import linked_households
from homeboard.jobs.context import JobContext
from homeboard.jobs.failures import Failure, clear_failure
from homeboard.jobs.outbox import TORN_READ_WAIT
from homeboard.storage.kinds import Kind
from homeboard.storage.table import Table, Write, delete, put

EVENTS_PER_RUN = 50
MAX_REMEMBERED_ALERTS = 500  # They are all in one item.


class GatewayWorker:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        endpoints: Endpoints,
        grants: Grants,
        builder: EventBuilder,
        context: JobContext,
    ) -> None:
        self._table = table
        self._clock = clock
        self._endpoints = endpoints
        self._grants = grants
        self._builder = builder
        self._context = context
        self._account = context.job.subject
        self._state_key = Kind.GATEWAY_STATE.key(self._account)
        self._state = GatewayState.from_item(table.get(self._state_key))
        self._grant: Grant | None = None
        self._sent_any = False

    def run(self) -> float | None:
        """Return when to run again, or None if there is nothing to wait for."""
        if self._context.retry_requested:
            self._requeue_refused()
            self._grants.resume(self._account)
        elif self._state.retry_at > self._clock.now():
            return float(self._state.retry_at)
        self._grant = self._grants.get(self._account)
        if not self._may_send():
            return None  # The events stay queued. Linking and enabling both bring this job back.
        try:
            return self._deliver_queued()
        except alexa.AlexaError as error:
            return self._record_failure(error)

    def _may_send(self) -> bool:
        if not self._grant or self._grant.state != LINKED:
            return False
        return any(household.enabled for household in linked_households(self._table, self._account))

    def _events(self, kind: Kind) -> Iterator[QueuedEvent]:
        for item in self._table.of_kind(kind, self._account, page=EVENTS_PER_RUN):
            yield QueuedEvent.from_item(self._account, item)

    def _deliver_queued(self) -> float | None:
        events = list(islice(self._events(Kind.QUEUED_EVENT), EVENTS_PER_RUN))
        for event in events:
            if self._clock.now() > self._context.stop_at:
                return self._clock.now()
            self._context.steps.take("event", event.position)
            if not self._builder.is_ready(event, self._clock.now()):
                return self._clock.now() + TORN_READ_WAIT
            self._deliver(event)
        if self._state.attempts:
            recovered = replace(self._state, attempts=0, retry_at=0)
            self._save(recovered, clear_failure(self._context.job, GATEWAY_PART))
        return self._clock.now() if len(events) == EVENTS_PER_RUN else None

    def _deliver(self, event: QueuedEvent) -> None:
        """Send an event and take it off the queue."""
        try:
            last_alerts = self._send_with_valid_token(event)
        except alexa.Rejected as error:
            self._split_or_set_aside(event, error)
            return
        if last_alerts == self._state.last_alerts:
            self._table.write(delete(event.key))
        else:
            self._save(replace(self._state, last_alerts=last_alerts), delete(event.key))

    def _send_with_valid_token(self, event: QueuedEvent) -> LastAlerts:
        try:
            return self._send(event, renew=False)
        except alexa.TokenRejected:
            return self._send(event, renew=True)

    def _send(self, event: QueuedEvent, *, renew: bool) -> LastAlerts:
        """Return the alerts to remember from now on."""
        assert self._grant
        if renew or self._clock.now() >= self._grant.renew_at:
            self._grant = self._grants.renew(self._grant)
        now = self._clock.now()
        last_alerts = _recent(self._state.last_alerts, now)
        if event.expires_at <= now:
            return last_alerts
        # Built after the renewal, so that what is deleted during it is still left out.
        message = self._builder.build(event, last_alerts, now)
        if message:
            host = self._endpoints.regions[self._grant.region]
            gateway.send(host, self._grant.access, message, self._clock)
            self._context.metrics.count("Events")
            self._sent_any = True
        return last_alerts

    def _split_or_set_aside(self, event: QueuedEvent, error: alexa.Rejected) -> None:
        halves = event.split() if error.status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE else []
        if not halves:
            self._set_aside(event, error)
            return
        self._table.write(delete(event.key), *(half.write() for half in halves))
        for half in halves:
            self._deliver(half)

    def _set_aside(self, event: QueuedEvent, error: alexa.Rejected) -> None:
        """List a refused event as failed, so that those behind it go on."""
        self._context.metrics.count("Failures")
        failure = Failure(
            job=self._context.job,
            part=event.refused_key.sk,
            cause=error.type,
            message=f"{event.kind} for {event.camera_id}: {error.message}",
            since=self._clock.now(),
            expires_at=event.expires_at,
        )
        self._table.write(delete(event.key), put(event.refused_key, event.to_item()), failure.write())

    def _requeue_refused(self) -> None:
        for event in self._events(Kind.REFUSED_EVENT):
            self._table.write(
                replace(event, requeued=True).write(),
                delete(event.refused_key),
                clear_failure(self._context.job, event.refused_key.sk),
            )

    def _record_failure(self, error: alexa.AlexaError) -> float | None:
        """Store what the retry rules decide, and return when to try again."""
        assert self._grant
        now = self._clock.now()
        attempts = 1 if self._sent_any else self._state.attempts + 1
        action, delay = after_failure(error, attempts)

        metric = "CredentialsRejected" if action is Action.RETRY_AND_REPORT_SETUP else "EventErrors"
        self._context.metrics.count(metric)
        writes = []
        if action is not Action.RETRY:
            writes.append(Failure(self._context.job, GATEWAY_PART, error.type, error.message, now).write())
            self._context.metrics.count("Failures")
        if action is Action.STOP_DISABLED:
            self._grants.mark(self._grant, DISABLED)
        elif action is Action.STOP_REVOKED:
            self._grants.mark(self._grant, REVOKED)

        retry_at = None if delay is None else now + delay
        self._save(replace(self._state, attempts=attempts, retry_at=retry_at or 0), *writes)
        return retry_at

    def _save(self, state: GatewayState, *also: Write) -> None:
        self._state = state
        self._table.write(put(self._state_key, state.to_item()), *also)


def _recent(last_alerts: LastAlerts, now: float) -> LastAlerts:
    """Return a copy with only the alerts that could still hold back another."""
    oldest_first = sorted(last_alerts.items(), key=lambda pair: pair[1])
    latest = oldest_first[-MAX_REMEMBERED_ALERTS:]
    return {name: alert for name, alert in latest if alert.sent_at > now - REMEMBER_ALERTS}
