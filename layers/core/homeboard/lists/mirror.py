"""With Amazon's lists: keeps the List widget's copy, and the person's permissions, up to date.

Only a request from Alexa carries a token for a person's lists. To get one out of session, the schedule
sends the skill a message.
"""

from collections.abc import Collection
from dataclasses import replace

from homeboard import alexa
from homeboard.alexa.messaging import send_message
from homeboard.clock import Clock
from homeboard.households import ids
from homeboard.households.devices import Device
from homeboard.households.household import Household
from homeboard.households.stamps import Stamp
from homeboard.jobs.context import JobContext
from homeboard.jobs.outbox import Job
from homeboard.jsontext import Json
from homeboard.lists import list_copy, widget
from homeboard.lists.choice import choice_key, shown_list
from homeboard.lists.list_copy import ListCopy, copy_key
from homeboard.lists.operations import Lists
from homeboard.storage.kinds import Kind
from homeboard.storage.partition import Partition
from homeboard.storage.table import Item, Table, retry_on_conflict
from homeboard.times import MINUTE

JOB_KIND = "lists"
READ = "alexa::household:lists:read"
WRITE = "alexa::household:lists:write"
REFRESH_EVERY = 15 * MINUTE  # List events do most of the work. This makes up for those that are lost.
MESSAGE_LIFETIME = 300  # Seconds for which Alexa tries to deliver a request to refresh.


class Mirror:
    def __init__(self, table: Table, clock: Clock, tokens: alexa.SkillTokens) -> None:
        self._table = table
        self._clock = clock
        self._tokens = tokens

    def granted_scopes(self, household_id: str) -> list[str] | None:
        """Return the list permissions of the latest permission event, if there has been one."""
        return self._read(household_id).scopes

    def is_api_shut_off(self, household_id: str, error: alexa.AlexaError, *, consented: bool) -> bool:
        """Whether a failure to read a person's lists means that the API itself is shut off.

        What it answers now is not documented. A refusal in spite of the permission is taken to mean that.
        """
        if not isinstance(error, alexa.Forbidden | alexa.TokenRejected):
            return error.status in (404, 405, 410, 501)
        if not consented:
            return False
        scopes = self.granted_scopes(household_id)
        return scopes is None or READ in scopes

    def record_scopes(self, household_id: str, scopes: Collection[str], stamp: Stamp) -> None:
        """Store what the person allows, unless a later event has been stored."""
        list_scopes = sorted({READ, WRITE} & set(scopes))

        def attempt() -> None:
            copy = self._read(household_id)
            if not stamp.is_after(copy.scopes_changed):
                return
            copy = replace(copy, scopes=list_scopes, scopes_changed=stamp.replacing(copy.scopes_changed))
            if READ not in scopes:
                notice = widget.notice("no_permission")
                copy = replace(copy, content=notice, default_list=None, read_at=self._clock.now())
            self._store(household_id, copy)

        retry_on_conflict(attempt)

    def refresh(self, household_id: str, lists: Lists, *, consented: bool) -> None:
        """Read the list again, if a widget shows it. An outage leaves the copy as it is, and raises."""
        started_at = self._clock.now()
        items = self._partition(household_id)
        if not _has_widget(household_id, items):
            return
        before = ListCopy.from_item(items.get(copy_key(household_id)))
        choice = items.get(choice_key(household_id))
        content, default_list = self._fetch_content(household_id, lists, choice, consented=consented)

        def attempt() -> None:
            copy = self._read(household_id)
            if (copy.read_at or 0) > started_at:
                return  # A later reading finished first.
            if copy.scopes_changed != before.scopes_changed:
                return  # The permission may have been withdrawn meanwhile.
            copy = replace(copy, content=content, default_list=default_list, read_at=started_at)
            self._store(household_id, copy)

        retry_on_conflict(attempt)

    def schedule_refresh(self, household_id: str) -> None:
        self._table.write(Job(JOB_KIND, household_id).enqueue(self._clock.now()))

    def request_refresh(self, context: JobContext) -> float | None:
        """The job's worker, which returns when to run next. It drops the copy once no widget is left."""
        household_id = context.job.subject
        now = self._clock.now()
        items = self._partition(household_id)
        if not _has_widget(household_id, items):
            self._table.try_write(list_copy.drop_content(household_id))
            return None

        copy = ListCopy.from_item(items.get(copy_key(household_id)))
        context.steps.take("refresh")
        due_at = (copy.refresh_requested_at or 0) + REFRESH_EVERY
        if due_at > now:
            return float(due_at)

        household = _household_in(household_id, items)
        region = alexa.Region(household.region)
        try:
            send_message(self._tokens, region, household.user_id, {"refresh": "lists"}, MESSAGE_LIFETIME)
        except (alexa.Throttled, alexa.Unavailable, alexa.NoReply) as error:
            return now + max(error.retry_after or 0, MINUTE)
        self._table.write(list_copy.mark_refresh_requested(household_id, now))
        return now + REFRESH_EVERY

    def _fetch_content(
        self, household_id: str, lists: Lists, choice: Item, *, consented: bool
    ) -> tuple[Json, str | None]:
        """Return the widget's data, and which default list it shows."""
        try:
            found = lists.lists()
        except alexa.AlexaError as error:
            if self.is_api_shut_off(household_id, error, consented=consented):
                return widget.notice("api_shut_off"), None
            if isinstance(error, alexa.Forbidden):
                return widget.notice("no_permission"), None
            raise
        if not found:
            return widget.notice("api_shut_off"), None
        shown = shown_list(found, choice)
        return widget.content(shown, lists.items(shown.id)), widget.default_list_of(shown)

    def _partition(self, household_id: str) -> Partition:
        return Partition(self._table.query(Kind.HOUSEHOLD.partition(household_id)))

    def _read(self, household_id: str) -> ListCopy:
        return ListCopy.from_item(self._table.get(copy_key(household_id)))

    def _store(self, household_id: str, copy: ListCopy) -> None:
        self._table.write(copy.write(household_id), ids.sync_job(household_id).enqueue(self._clock.now()))


def _household_in(household_id: str, items: Partition) -> Household:
    return Household.from_item(household_id, items.get(ids.household_key(household_id)))


def _has_widget(household_id: str, items: Partition) -> bool:
    if not items.get(ids.household_key(household_id)):
        return False
    if not _household_in(household_id, items).enabled:
        return False
    devices = [Device.from_item(item) for item in items.of_kind(Kind.DEVICE)]
    return any(widget.PACKAGE in device.packages for device in devices)
