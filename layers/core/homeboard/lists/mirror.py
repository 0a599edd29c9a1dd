"""With Amazon's lists: the copy that the List widget shows, and what the person has allowed.

Only a request from Alexa carries a token for a person's lists. To get one out of session, the schedule
sends the skill a message.
"""

from collections.abc import Collection
from contextlib import suppress

from homeboard import alexa
from homeboard.alexa.messaging import send_message
from homeboard.clock import Clock
from homeboard.delivery.outbox import Job
from homeboard.delivery.turn import Turn
from homeboard.households import layout
from homeboard.households.devices import Device
from homeboard.households.home import Home
from homeboard.households.stamps import Stamp
from homeboard.jsontext import Json, compact
from homeboard.lists import widget
from homeboard.lists.source import Lists
from homeboard.table import PRESENT, Conflict, Item, Table, revise, until_settled, update
from homeboard.times import MINUTE

READ, WRITE = "alexa::household:lists:read", "alexa::household:lists:write"
REFRESH_EVERY = 15 * MINUTE  # List events do most of the work. This makes up for those that are lost.

_NO_PERMISSION = "To see your list here, allow list access in the skill's settings in the Alexa app."
_GONE = "Amazon no longer lets skills read Alexa's lists."


class Mirror:
    def __init__(self, table: Table, clock: Clock, tokens: alexa.SkillTokens) -> None:
        self._table = table
        self._clock = clock
        self._tokens = tokens

    def granted(self, household: str) -> list[str] | None:
        """The list permissions of the latest permission event, if there has been one."""
        return self._table.get(widget.copy_key(household)).get("scopes")

    def is_gone(self, household: str, error: alexa.AlexaError, *, consented: bool) -> bool:
        """Whether a failure to read a person's lists means that the API itself is shut off.

        What it answers now is not documented. A refusal in spite of the permission is taken to mean that.
        """
        if isinstance(error, alexa.Forbidden | alexa.TokenRejected):
            return consented and ((scopes := self.granted(household)) is None or READ in scopes)
        return error.status in (404, 405, 410, 501)

    def permit(self, household: str, scopes: Collection[str], stamp: Stamp) -> None:
        def attempt() -> None:
            row = self._table.get(widget.copy_key(household))
            if stamp.after(row.get("stamp")):
                row |= {"scopes": sorted({READ, WRITE} & set(scopes)), "stamp": stamp.over(row.get("stamp"))}
                if READ not in scopes:
                    row |= {"json": compact(widget.notice(_NO_PERMISSION)), "at": self._clock.now()}
                self._store(household, row)

        until_settled(attempt)

    def refresh(self, household: str, lists: Lists, *, consented: bool) -> None:
        """Reads the list again, if a widget shows it. An outage leaves the copy as it is, and raises."""
        started = self._clock.now()
        items = self._partition(household)
        if not _has_widget(household, items):
            return
        choice = items.get(widget.choice_key(household).sk, {})
        content: Json
        try:
            found = lists.lists()
        except alexa.AlexaError as error:
            gone = self.is_gone(household, error, consented=consented)
            if not gone and not isinstance(error, alexa.Forbidden):
                raise
            content = widget.notice(_GONE if gone else _NO_PERMISSION)
        else:
            shown = widget.chosen(found, choice) if found else None
            content = widget.content(shown, lists.items(shown.id)) if shown else widget.notice(_GONE)
        before = items.get(widget.copy_key(household).sk, {})

        def attempt() -> None:
            # Neither a slower, earlier reading nor one that a revocation overtook may be stored.
            row = self._table.get(widget.copy_key(household))
            if row.get("at", 0) <= started and row.get("stamp") == before.get("stamp"):
                self._store(household, row | {"json": compact(content), "at": started})

        until_settled(attempt)

    def watch(self, household: str) -> None:
        """Starts the schedule's refreshes, or ends them and drops the copy if no widget is left."""
        self._table.write(Job("lists", household).owe(self._clock.now()))

    def work(self, turn: Turn) -> float | None:
        household, now = turn.job.subject, self._clock.now()
        items, key = self._partition(household), widget.copy_key(household)
        if not _has_widget(household, items):
            with suppress(Conflict):
                self._table.write(update(key, "REMOVE #json, #askedAt ADD #rev :one", PRESENT, one=1))
            return None
        if (due := items.get(key.sk, {}).get("askedAt", 0) + REFRESH_EVERY) > now:
            return float(due)
        home = Home.read(household, items[layout.home_key(household).sk])
        try:
            send_message(self._tokens, alexa.Region(home.region), home.user_id, {"refresh": "lists"}, 300)
        except (alexa.Throttled, alexa.Unavailable, alexa.NoReply) as error:
            return now + max(error.retry_after or 0, MINUTE)
        self._table.write(update(key, "SET #askedAt = :now ADD #rev :one", now=now, one=1))
        return now + REFRESH_EVERY

    def _partition(self, household: str) -> dict[str, Item]:
        return {item["sk"]: item for item in self._table.query(layout.partition(household))}

    def _store(self, household: str, row: Item) -> None:
        owed = layout.widgets_job(household).owe(self._clock.now())
        self._table.write(revise(widget.copy_key(household), row, row.get("rev", 0)), owed)


def _has_widget(household: str, items: dict[str, Item]) -> bool:
    devices = (Device.read(item) for name, item in items.items() if name.startswith("DEVICE#"))
    enabled = items.get(layout.home_key(household).sk, {}).get("enabled", False)
    return enabled and any(widget.PACKAGE in device.packages for device in devices)
