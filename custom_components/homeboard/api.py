"""Requests to Homeboard's HTTP API, and their errors."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import aiohttp
from homeassistant.exceptions import HomeAssistantError
from yarl import URL

from .const import DOMAIN

type Json = dict[str, Any]

TIMEOUT = aiohttp.ClientTimeout(total=30)


class ApiError(HomeAssistantError):
    """Home Assistant shows it as it is, so an action need not catch it."""

    def __init__(self, translation_key: str, cause: str, status: int = 0) -> None:
        placeholders = {"cause": cause}
        super().__init__(
            translation_domain=DOMAIN, translation_key=translation_key, translation_placeholders=placeholders
        )
        self.cause = cause
        self.status = status


class UnreachableError(ApiError):
    """It is worth trying again."""

    TRANSLATION_KEY = "unreachable"

    def __init__(self, cause: str, status: int = 0) -> None:
        super().__init__(self.TRANSLATION_KEY, cause, status)


class UnconfirmedError(UnreachableError):
    """A change was sent, and may have been stored."""

    TRANSLATION_KEY = "unconfirmed"


class RefusedError(ApiError):
    """Nothing was stored, and the same request would be refused again."""

    def __init__(self, cause: str, status: int) -> None:
        super().__init__("refused", cause, status)


class KeyRefusedError(ApiError):
    """The key was revoked, or the skill was disabled."""

    def __init__(self, cause: str) -> None:
        super().__init__("key_refused", cause, HTTPStatus.UNAUTHORIZED)


@dataclass(frozen=True)
class Reply:
    body: Json
    sent_at: datetime | None  # By the server's clock.


def path(*segments: str) -> str:
    return "".join(f"/{quote(segment, safe='')}" for segment in segments)


class HomeboardApi:
    def __init__(self, session: aiohttp.ClientSession, url: str, key: str = "") -> None:
        self.session = session
        self._url = URL(url)
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}

    async def call(
        self,
        method: str,
        target: str,
        body: object = None,
        query: Mapping[str, str] | None = None,
        *,
        idempotency_key: str = "",
    ) -> Json:
        """Return the reply's JSON. Make `target` with `path` if it holds an id. `body` is JSON, or bytes."""
        reply = await self.request(method, target, body, query, idempotency_key=idempotency_key)
        return reply.body

    async def request(
        self,
        method: str,
        target: str,
        body: object = None,
        query: Mapping[str, str] | None = None,
        *,
        idempotency_key: str = "",
    ) -> Reply:
        url = URL(str(self._url).rstrip("/") + target, encoded=True).with_query(query)
        headers = self._headers | ({"Idempotency-Key": idempotency_key} if idempotency_key else {})
        content: dict[str, Any] = {"data": body} if isinstance(body, bytes) else {"json": body}
        no_answer = UnreachableError if method == "GET" else UnconfirmedError
        try:
            async with self.session.request(
                method, url, headers=headers, timeout=TIMEOUT, allow_redirects=False, **content
            ) as response:
                raw = await response.read()
        except aiohttp.ClientConnectorError as error:
            raise UnreachableError(str(error)) from error
        except (aiohttp.ClientError, TimeoutError) as error:  # Its text may hold a URL, and so a card's id.
            raise no_answer(type(error).__name__) from error
        return Reply(_body_of(response.status, raw, no_answer), _date_of(response))


def _body_of(status: int, raw: bytes, no_answer: type[UnreachableError]) -> Json:
    if status == HTTPStatus.NO_CONTENT:
        return {}
    try:
        body = json.loads(raw or b"{}")
    except ValueError:
        body = None
    if not isinstance(body, dict) or HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST:
        raise no_answer(f"The answer ({status}) is not from Homeboard's API", status)
    message = str(body.get("message") or body.get("Message") or status)
    if status == HTTPStatus.UNAUTHORIZED:
        raise KeyRefusedError(message)
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        raise UnreachableError(message, status)
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise no_answer(message, status)
    if status >= HTTPStatus.BAD_REQUEST:
        raise RefusedError(message, status)
    return body


def _date_of(response: aiohttp.ClientResponse) -> datetime | None:
    try:
        return parsedate_to_datetime(response.headers.get("Date", ""))
    except ValueError:
        return None
