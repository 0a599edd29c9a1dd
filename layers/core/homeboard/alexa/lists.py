"""Amazon's List API, called with the token of one person's request."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs, quote

from homeboard.alexa import errors, transport
from homeboard.clock import Clock
from homeboard.jsontext import list_at, text_at

READ_PERMISSION = "read::alexa:household:list"
TIMEOUT = 2.5  # A person is waiting, and Alexa gives the skill eight seconds.


@dataclass(frozen=True)
class HouseholdList:
    id: str
    name: str
    active: bool


class ListApi:
    def __init__(self, host: str, token: str, clock: Clock) -> None:
        self._url = f"{host}/v2/householdlists/"
        self._token = token
        self._clock = clock

    def lists(self) -> list[HouseholdList]:
        return [
            HouseholdList(
                text_at(entry, "listId"), text_at(entry, "name"), text_at(entry, "state") != "archived"
            )
            for entry in list_at(self._get(""), "lists")
        ]

    def active_values(self, list_id: str) -> Iterator[str]:
        """Newest first. Only the token is taken from a `next` link, so a link cannot lead elsewhere."""
        seen: set[str | None] = set()
        token = None
        while token not in seen:
            seen.add(token)
            page = self._get(f"{quote(list_id, safe='')}/active", nextToken=token)
            yield from (text_at(item, "value") for item in list_at(page, "items"))
            link = text_at(page, "links", "next").partition("?")[2].replace("+", "%2B")
            token = next(iter(parse_qs(link).get("nextToken", [])), None)

    def _get(self, path: str, **query: str | None) -> Any:
        url = self._url + path
        reply = transport.call("GET", url, token=self._token, query=query, clock=self._clock, timeout=TIMEOUT)
        if not isinstance(reply, dict):
            raise errors.NoReply("UNREADABLE_REPLY", "The reply is not a JSON object.")
        return reply
