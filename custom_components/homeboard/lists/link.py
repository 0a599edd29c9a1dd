"""Runs the sync of one Homeboard list with one to-do entity, and reports what needs a person."""

import asyncio
import logging
import re
import time
from contextlib import suppress
from functools import partial

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import CoreState, Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import issue_registry
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_track_state_change_event

from ..const import DOMAIN
from ..runtime import HomeboardEntry
from .homeboard_side import HomeboardSide
from .household import HouseholdLists
from .items import shortened
from .other_side import OtherSide, identity_of
from .pairs import Pair
from .store import LinkStore
from .sync import ListUnavailableError, Sync

POLL_EVERY = 10.0  # Seconds. A rename changes no state. Looking costs no request on either side.
MOST_ITEMS_NAMED = 20  # In a question.

_LOGGER = logging.getLogger(__name__)


def answer_signal(list_id: str) -> str:
    """It carries the ids that a person was asked about, and whether their items are to be deleted."""
    return f"{DOMAIN}_answer_{list_id}"


class Link:
    def __init__(
        self, hass: HomeAssistant, lists: HouseholdLists, store: LinkStore, list_id: str, entity_id: str
    ) -> None:
        self._hass = hass
        self._lists = lists
        self._store = store
        self._list_id = list_id
        self._entity_id = entity_id
        self._wake = asyncio.Event()
        self._load(identity_of(hass, entity_id), store.history(list_id))

    @callback
    def start(self, entry: HomeboardEntry) -> None:
        entry.async_on_unload(self._lists.on_change(self._wake.set))
        entry.async_on_unload(
            async_track_state_change_event(self._hass, self._entity_id, self._receive_state)
        )
        entry.async_on_unload(
            async_dispatcher_connect(self._hass, answer_signal(self._list_id), self._receive_answer)
        )
        entry.async_on_unload(self._clear_issue)
        entry.async_create_background_task(self._hass, self._run(), f"Homeboard's link to {self._entity_id}")

    def _load(self, identity: str, history: str) -> None:
        """If either differs from the saved one, the lists merge as when they were first linked."""
        self._identity = identity
        self._history = history
        self._homeboard = HomeboardSide(self._lists, self._list_id, history)
        had_items = self._store.had_items(self._list_id, identity)
        self._other = OtherSide(self._hass, self._entity_id, had_items=had_items)
        pairs = self._store.pairs(self._list_id, identity, history)
        save = partial(self._store.save, self._list_id, self._entity_id, identity, history)
        self._sync = Sync(self._homeboard, self._other, pairs, save, time.time)

    @callback
    def _receive_answer(self, missing_ids: list[str], delete: bool) -> None:
        self._sync.settle(missing_ids, delete=delete)
        self._wake.set()

    @callback
    def _receive_state(self, event: Event[EventStateChangedData]) -> None:
        state = event.data["new_state"]
        if not state or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
            self._other.note_outage()
        self._wake.set()

    async def _run(self) -> None:
        while True:
            self._wake.clear()
            try:
                if self._hass.state is CoreState.running:
                    await self._sync_once()
            except ListUnavailableError:
                pass
            except Exception:  # The other list's code ran. The link must outlive its faults.
                _LOGGER.exception("Error while keeping %s in step", self._entity_id)
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_EVERY):
                    await self._wake.wait()

    async def _sync_once(self) -> None:
        identity = identity_of(self._hass, self._entity_id)
        if self._homeboard.is_gone:
            self._raise_issue("list_gone")
            return
        if not identity and not self._hass.states.get(self._entity_id):
            self._raise_issue("todo_gone")
            return
        history = self._homeboard.current_history
        if identity != self._identity or history != self._history:
            self._load(identity, history)
        await self._sync.run()
        if held := self._sync.held():
            self._ask_about(held)
        elif stuck := self._sync.count_stuck():
            self._raise_issue("items_stuck", count=str(stuck))
        else:
            self._clear_issue()

    def _ask_about(self, held: list[Pair]) -> None:
        """repairs.py shows the question, and sends the answer."""
        lines = [f"- {_as_markdown(pair.text)}" for pair in held[:MOST_ITEMS_NAMED]]
        if len(held) > MOST_ITEMS_NAMED:
            lines.append("- \N{HORIZONTAL ELLIPSIS}")
        placeholders = {"entity_id": self._entity_id, "count": str(len(held)), "items": "\n".join(lines)}
        missing_ids = " ".join(pair.missing_id for pair in held)
        issue_registry.async_create_issue(
            self._hass,
            DOMAIN,
            f"link_{self._list_id}",
            data={**placeholders, "list_id": self._list_id, "missing_ids": missing_ids},
            is_fixable=True,
            severity=issue_registry.IssueSeverity.WARNING,
            translation_key="many_gone",
            translation_placeholders=placeholders,
        )

    def _raise_issue(self, reason: str, **placeholders: str) -> None:
        issue_registry.async_create_issue(
            self._hass,
            DOMAIN,
            f"link_{self._list_id}",
            is_fixable=False,
            severity=issue_registry.IssueSeverity.WARNING,
            translation_key=reason,
            translation_placeholders={"entity_id": self._entity_id} | placeholders,
        )

    @callback
    def _clear_issue(self) -> None:
        issue_registry.async_delete_issue(self._hass, DOMAIN, f"link_{self._list_id}")


def _as_markdown(text: str) -> str:
    """Escape every ASCII punctuation mark, so that the text is drawn as it is."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", shortened(text))
