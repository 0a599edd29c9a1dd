"""The worker for a household's sync job: one run brings its devices closer to what they should hold."""

from contextlib import suppress

from homeboard import alexa
from homeboard.alexa import Clear, ResultType
from homeboard.alexa.commands import MAX_BYTES
from homeboard.alexa.datastore import MAX_TARGETS
from homeboard.clock import Clock
from homeboard.households.ids import sync_job
from homeboard.jobs.context import Deferred, JobContext
from homeboard.jobs.outbox import TORN_READ_WAIT
from homeboard.storage.table import Conflict, Table, batched
from homeboard.sync.addresses import command_for
from homeboard.sync.content import ContentSources
from homeboard.sync.delivery import Delivery, can_take_more
from homeboard.sync.device_sync import DeviceSync
from homeboard.sync.notes import CancelledCall, SyncNotes
from homeboard.sync.planner import Call, pack, take_within
from homeboard.sync.retry import DeliveryError
from homeboard.sync.sender import DataStoreSender
from homeboard.sync.snapshot import Snapshot
from homeboard.sync.state import CLEAR, NOTHING, Digests
from homeboard.sync.state_store import SyncStateStore

CALLS_PER_RUN = 4  # For each group of devices. A household with more to send then waits behind the others.


class SyncWorker:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        sender: DataStoreSender,
        sources: ContentSources,
        context: JobContext,
    ) -> None:
        self._table = table
        self._clock = clock
        self._sender = sender
        self._context = context
        self._started_at = clock.now()
        self._snapshot = Snapshot(table, context.job.subject, sources, self._started_at)
        self._syncs = self._snapshot.syncs
        self._states = SyncStateStore(table, clock, context, self._syncs)
        self._delivery = Delivery(table, clock, sender, self._states, context, self._started_at)

    def run(self) -> float | None:
        try:
            self._synchronise()
        except Deferred:
            with suppress(Conflict):
                self._states.save(self._syncs)
            raise
        except Conflict:  # A device's item changed, or the household was erased: look again.
            return self._clock.now()
        attempts = [sync.state.next_attempt_at for sync in self._syncs if not sync.gone]
        due = min(filter(None, [*attempts, *self._snapshot.changes_at]), default=None)
        if due and self._snapshot.is_torn:
            return max(due, self._clock.now() + TORN_READ_WAIT)
        return due

    def _synchronise(self) -> None:
        notes = SyncNotes.parse(self._context.notes)
        for sync in self._syncs:
            sync.catch_up(notes, self._started_at, retry_requested=self._context.retry_requested)
        to_send = {sync.device.device_id: sync.to_send() for sync in self._syncs if sync.has_work()}
        self._context.steps.take("sync", to_send)
        working = self._settle_queues()
        self._send([sync for sync in working if not sync.error])
        for sync in working:
            sync.schedule_next_attempt(self._clock.now())
        for sync in self._syncs:
            self._states.finish(sync)

    def _settle_queues(self) -> list[DeviceSync]:
        """Return the devices with work. Those without an error then have nothing in Amazon's queue."""
        working: list[DeviceSync] = []
        # Cancelling for one device gives work to the others in that call, so look again after each.
        while waiting := [sync for sync in self._syncs if sync not in working and sync.has_work()]:
            sync = min(waiting, key=DeviceSync.queue_is_current)  # Those that have to cancel go first.
            self._context.steps.take("settle", sync.device.device_id)
            working.append(sync)
            sync.state.next_attempt_at = self._started_at
            try:
                if sync.state.queued and sync.queue_is_current():
                    self._query_queue(sync)
                if not sync.error:
                    self._cancel_queued(sync)
            except alexa.AlexaError as error:
                sync.error = DeliveryError.of(error)
        return working

    def _query_queue(self, sync: DeviceSync) -> None:
        queue_id = sync.state.queued[-1].queue_id
        assert queue_id
        try:
            undelivered = self._sender.undelivered(self._context, sync.device.region, queue_id)
        except (alexa.Rejected, alexa.NotFound):
            return
        result = undelivered.get(sync.device.device_id)
        if result is None:
            # Delivered, or cancelled by another household. The reply cannot tell which, so it is sent again.
            sync.state.drop_queued(queue_id)
            sync.state.queueing = False
        elif result.type == ResultType.DEVICE_PERMANENTLY_UNAVAILABLE:
            sync.gone = True
        else:
            sync.error = DeliveryError(result.type, result.message)

    def _cancel_queued(self, sync: DeviceSync) -> None:
        calls = sync.state.queued
        if sync.gone or not calls:
            return
        for call in calls:
            call.cancel_started = True
        self._states.save([sync])
        for call in calls:
            assert call.queue_id
            self._sender.cancel(self._context, sync.device.region, call.queue_id)
            for household_id in call.other_household_ids:
                self._table.write(
                    sync_job(household_id).notify(self._clock.now(), CancelledCall(call.queue_id))
                )
            for sibling in self._syncs:
                sibling.forget_queued(call.queue_id)

    def _send(self, syncs: list[DeviceSync]) -> None:
        now = self._clock.now()
        for group in _groups_with_same_calls(syncs, now):
            queue = group[0].should_queue(now)
            for call in self._calls_for(group[0].to_send()):
                reachable = [sync for sync in group if can_take_more(sync, queue=queue)]
                for batch in batched(reachable, MAX_TARGETS):
                    self._delivery.deliver(call, batch, queue=queue)

    def _calls_for(self, to_send: Digests) -> list[Call]:
        addresses = take_within(to_send, self._snapshot.size_of, CALLS_PER_RUN * MAX_BYTES)
        contents = self._snapshot.contents(address for address in addresses if to_send[address] != NOTHING)
        if None in contents.values():  # Its transaction is not all visible yet.
            return []
        commands: Call = {}
        for address in addresses:
            if address == CLEAR:
                commands[address] = Clear()
            else:
                commands[address] = command_for(address, contents.get(address))
        return pack(commands)[:CALLS_PER_RUN]


def _groups_with_same_calls(syncs: list[DeviceSync], now: float) -> list[list[DeviceSync]]:
    groups: dict[object, list[DeviceSync]] = {}
    for sync in syncs:
        if to_send := sync.to_send():
            likeness = sync.device.region, sync.should_queue(now), tuple(to_send.items())
            groups.setdefault(likeness, []).append(sync)
    return list(groups.values())
