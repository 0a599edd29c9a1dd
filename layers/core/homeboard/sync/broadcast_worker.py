"""The worker for broadcasts: it passes through the audience with every change that is under way.

A change joins at the cursor, wherever that stands, and is done one pass later. So changes share calls, and
content that is put again and again still reaches the end of the list. A success is not written down:
a device that is missed, or that has something else going on, is left to its household's sync job.
"""

from collections import deque
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from homeboard import alexa
from homeboard.alexa import Region
from homeboard.alexa.datastore import MAX_TARGETS
from homeboard.clock import Clock
from homeboard.households import audience
from homeboard.households.audience import Member
from homeboard.households.ids import sync_job
from homeboard.jobs.context import JobContext, backoff
from homeboard.jobs.failures import Failure, clear_failure
from homeboard.jobs.outbox import TORN_READ_WAIT
from homeboard.jobs.progress import Steps
from homeboard.jsontext import digest
from homeboard.storage.table import Conflict, Table, batched
from homeboard.sync.addresses import command_for
from homeboard.sync.broadcast_page import CallOutcome, Page, PageCall, split_audience
from homeboard.sync.broadcast_state import INDEX_KEY, PROGRESS_KEY, Cursor, Progress, WorkerState
from homeboard.sync.content import ContentIndex, StoredContent
from homeboard.sync.notes import NO_REPLY, SKIPPED, MissedBroadcast
from homeboard.sync.planner import Call, pack
from homeboard.sync.sender import DataStoreSender, UnclearOutcomeError
from homeboard.sync.state import MAX_LATENESS
from homeboard.times import MINUTE

PAGE = 15 * MAX_TARGETS
PAGES_AHEAD = 3  # Later pages are read while this one is sent, so that no slot goes unused.
THREADS = (
    18  # Each holds one slot of the rate limit, so a person's own change waits behind at most this many.
)
CALL_ATTEMPTS = 3
MAX_STALLS = 4  # After these, a page of which nothing gets through is left to its households.

_FAILURE_PART = "tour"  # Format 1.


class BroadcastWorker:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        sender: DataStoreSender,
        content: StoredContent,
        threads: int,
        context: JobContext,
    ) -> None:
        self._table = table
        self._clock = clock
        self._sender = sender
        self._content = content
        self._threads = min(threads, THREADS)
        self._context = context
        self._stored = WorkerState.from_item(table.get(PROGRESS_KEY))
        # These two run ahead of what is stored, by the pages that are being sent.
        self._progress = dict(self._stored.progress)
        self._cursor = self._stored.cursor
        self._packed_versions: dict[str, int] = {}
        self._packed_calls: list[Call] = []

    def run(self) -> float | None:
        pool = ThreadPoolExecutor(self._threads)
        try:
            return self._send_pages(pool)
        except Conflict:
            return self._clock.now()
        finally:
            pool.shutdown(cancel_futures=True)

    def _send_pages(self, pool: ThreadPoolExecutor) -> float | None:
        pages: deque[Page] = deque()
        while True:
            in_time = self._clock.now() < self._context.stop_at
            if in_time and self._can_begin_after(pages) and (page := self._begin(pool, idle=not pages)):
                pages.append(page)
            elif not pages:
                return self._next_run(in_time)
            elif (retry_at := self._finish(pages.popleft())) is not None:
                return retry_at

    def _next_run(self, in_time: bool) -> float | None:
        if not in_time:
            return self._clock.now()
        if self._under_way():  # Its content was not visible yet.
            return self._clock.now() + TORN_READ_WAIT
        return None

    def _can_begin_after(self, pages: deque[Page]) -> bool:
        if pages and pages[-1].end.position == audience.START:
            return False  # A new pass waits for the old one, or two versions could race to one device.
        return len(pages) < min(PAGES_AHEAD, self._threads)

    def _begin(self, pool: ThreadPoolExecutor, *, idle: bool) -> Page | None:
        """Start the calls of the next page. Return None if there is nothing to send now."""
        index = ContentIndex.from_item(self._table.get(INDEX_KEY))
        self._take_up_changes(index.versions, idle)
        under_way = self._under_way()
        if not under_way:
            return None
        versions = {address: progress.version for address, progress in under_way.items()}
        self._context.steps.take("page", versions, self._cursor.position)
        calls = self._calls_for(versions, index)
        if not calls:
            return None
        members = audience.after(self._table, self._cursor.position, PAGE)
        if len(members) == PAGE:
            self._cursor = Cursor(self._cursor.pass_number, members[-1].position)
        else:
            self._cursor = self._cursor.next_pass()
        direct, skipped = split_audience(self._table, members, under_way)
        return Page(members, self._cursor, under_way, skipped, self._submit(pool, calls, direct))

    def _take_up_changes(self, versions: Mapping[str, int], idle: bool) -> None:
        self._progress = {address: each for address, each in self._progress.items() if address in versions}
        if idle and not self._under_way():
            self._cursor = self._cursor.next_pass()
        one_pass_later = Cursor(self._cursor.pass_number + 1, self._cursor.position)
        for address, version in versions.items():
            progress = self._progress.get(address)
            if not progress or progress.version != version:
                self._progress[address] = Progress(version, ends_at=one_pass_later)

    def _under_way(self) -> dict[str, Progress]:
        return {address: each for address, each in self._progress.items() if each.ends_at > self._cursor}

    def _calls_for(self, versions: dict[str, int], index: ContentIndex) -> list[Call]:
        """Return none while the contents are not those of the index."""
        if versions != self._packed_versions:
            contents = self._content.read(self._table, versions)
            if not all(index.describes(address, contents.get(address)) for address in versions):
                return []
            removals_first = sorted(versions, key=lambda address: address in contents)
            commands = {address: command_for(address, contents.get(address)) for address in removals_first}
            self._packed_versions = versions
            self._packed_calls = pack(commands)
        return self._packed_calls

    def _submit(self, pool: ThreadPoolExecutor, calls: list[Call], members: list[Member]) -> list[PageCall]:
        # What was just read about these devices holds only so long.
        stop_at = min(self._context.stop_at, self._clock.now() + MAX_LATENESS / 2)
        # A later pass may rightly make the same calls again, so each page counts its own.
        context = replace(self._context, stop_at=stop_at, steps=Steps())
        submitted = []
        for region in Region:
            of_region = [member for member in members if member.region == region]
            for batch in batched(of_region, MAX_TARGETS):
                for call in calls:
                    submitted.append(
                        PageCall(list(call), batch, pool.submit(self._send, context, call, batch))
                    )
        return submitted

    def _send(self, context: JobContext, call: Call, members: list[Member]) -> CallOutcome:
        region = members[0].region
        device_ids = list(dict.fromkeys(member.device_id for member in members))
        handed_over = False
        attempts = 0
        while True:
            attempts += 1
            try:
                receipt = self._sender.send(context, region, list(call.values()), device_ids, alone=True)
            except UnclearOutcomeError as unclear:
                error = unclear.error
                if not handed_over:  # Whatever a further attempt brings, this one may land late.
                    self._hand_over(dict.fromkeys(members, NO_REPLY), call)
                    handed_over = True
            except alexa.AlexaError as refusal:
                error = refusal
            else:
                return CallOutcome({member: receipt.results[member.device_id].type for member in members})
            if attempts == CALL_ATTEMPTS or not isinstance(error, alexa.Throttled | alexa.Unavailable):
                return CallOutcome({}, error)

    def _finish(self, page: Page) -> float | None:
        """Store the page's progress. Return a time if the worker has to wait and take the page again."""
        for call in page.calls:
            self._hand_over(call.outcome.result().unreached, call.addresses)

        setup_error = page.setup_error()
        if setup_error or (page.met_outage() and self._stored.stalls < MAX_STALLS):
            self._store(replace(self._stored, stalls=self._stored.stalls + 1), setup_error)
            return self._clock.now() + backoff(self._stored.stalls, 5 * MINUTE)

        for call in page.calls:
            if call.outcome.result().error:
                self._hand_over(dict.fromkeys(call.members, SKIPPED), call.addresses)
        self._hand_over(dict.fromkeys(page.skipped, SKIPPED), page.progress)
        self._store_progress(page)
        return None

    def _hand_over(self, reasons: Mapping[Member, str], addresses: Iterable[str]) -> None:
        notes: dict[str, list[MissedBroadcast]] = {}
        for member, reason in reasons.items():
            missed = [MissedBroadcast(digest(member.device_id), reason, address) for address in addresses]
            notes.setdefault(member.household_id, []).extend(missed)
        for household_id, its_notes in notes.items():
            self._table.write(sync_job(household_id).notify(self._clock.now(), *its_notes))

    def _store_progress(self, page: Page) -> None:
        delivered = page.delivered()
        for progress in page.progress.values():
            progress.visited += len(page.members)
            progress.delivered += delivered
            if progress.ends_at <= page.end:
                progress.finished_at = self._clock.now()
        kept = {address: each for address, each in self._stored.progress.items() if address in self._progress}
        self._store(replace(self._stored, cursor=page.end, progress=kept | page.progress, stalls=0), None)

    def _store(self, state: WorkerState, error: alexa.AlexaError | None) -> None:
        """With an error, the job is listed as failed."""
        job = self._context.job
        state = replace(state, listed_as_failed=error is not None)
        writes = [state.write()]
        if error and not self._stored.listed_as_failed:
            writes.append(Failure(job, _FAILURE_PART, error.type, error.message, self._clock.now()).write())
            self._context.metrics.count("Failures")
        elif not error and self._stored.listed_as_failed:
            writes.append(clear_failure(job, _FAILURE_PART))
        self._table.write(*writes)
        self._stored = replace(state, rev=state.rev + 1)
