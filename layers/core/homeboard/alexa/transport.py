"""HTTP for every client: pooled connections, a timeout on each call, and failures as typed errors."""

import json
import random
import re
from collections.abc import Callable, Mapping
from datetime import UTC
from email.utils import parsedate_to_datetime
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from homeboard.alexa import errors
from homeboard.clock import Clock
from homeboard.jsontext import compact, list_at, text_at

if TYPE_CHECKING:
    import requests

TIMEOUT = 5.0
LONGEST_WAIT = 30.0  # A longer Retry-After is left to the caller, on the error.
LONGEST_RETRY_AFTER = 3600.0

T = TypeVar("T")

_BY_STATUS = {401: errors.TokenRejected, 403: errors.Forbidden, 404: errors.NotFound, 429: errors.Throttled}


@cache
def _session() -> "requests.Session":
    # Imported late: most requests to the front functions never call Amazon.
    from http.cookiejar import DefaultCookiePolicy

    import requests

    session = requests.Session()
    session.trust_env = False  # A proxy variable or .netrc must not redirect or replace a token.
    session.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))  # Households share this session.
    for scheme in ("https://", "http://"):
        session.mount(scheme, requests.adapters.HTTPAdapter(pool_maxsize=40))
    return session


def call(
    method: str,
    url: str,
    *,
    clock: Clock,
    timeout: float = TIMEOUT,
    token: str = "",
    body: object = None,
    form: Mapping[str, str] | None = None,
    query: Mapping[str, str | int | None] | None = None,
) -> Any:
    """The reply's JSON, or None if it has none."""
    return exchange(
        method, url, clock=clock, timeout=timeout, token=token, body=body, form=form, query=query
    )[0]


def exchange(
    method: str,
    url: str,
    *,
    clock: Clock,
    timeout: float = TIMEOUT,
    token: str = "",
    body: object = None,
    form: Mapping[str, str] | None = None,
    query: Mapping[str, str | int | None] | None = None,
    headers: Mapping[str, str] | None = None,
) -> tuple[Any, Mapping[str, str]]:
    """The reply's JSON and headers. A `body` of bytes is sent as it is, with no Content-Type."""
    if not re.fullmatch(r"[!-~]*", token):
        raise errors.TokenRejected("MALFORMED_TOKEN")
    sent = dict(headers or {}) | ({"Authorization": f"Bearer {token}"} if token else {})
    if not isinstance(body, bytes):
        sent["Content-Type"] = (
            "application/x-www-form-urlencoded;charset=UTF-8" if form else "application/json"
        )
        body = form or (None if body is None else compact(body).encode())
    reply = _send(method, url, clock, params=query, data=body, headers=sent, timeout=timeout)
    return _parse(reply.content), reply.headers


def download(url: str, *, limit: int, seconds: float, clock: Clock, timeout: float = TIMEOUT) -> bytes:
    """Fetches a presigned URL, so without a token, and gives up past `limit` bytes or `seconds`."""
    import requests

    content, deadline = bytearray(), clock.now() + seconds
    try:
        with _send("GET", url, clock, timeout=timeout, stream=True) as reply:
            for chunk in reply.iter_content(65_536):
                content += chunk
                if len(content) > limit:
                    raise errors.Rejected("TOO_LARGE", f"The download passes the limit of {limit:,} bytes.")
                if clock.now() > deadline:
                    raise errors.Rejected("TOO_SLOW", f"The download took more than {seconds:g} seconds.")
    except requests.RequestException as error:
        raise errors.NoReply("NO_REPLY", type(error).__name__) from None
    return bytes(content)


def _send(method: str, url: str, clock: Clock, **options: Any) -> "requests.Response":
    import requests
    from urllib3.exceptions import ConnectTimeoutError

    try:
        reply = _session().request(method, url, allow_redirects=False, **options)
    except requests.RequestException as error:
        # The cause is dropped because its text holds the URL, and a URL can hold a token.
        if error.args and isinstance(getattr(error.args[0], "reason", None), ConnectTimeoutError):
            raise errors.Unavailable("NO_CONNECTION", type(error).__name__) from None
        raise errors.NoReply("NO_REPLY", type(error).__name__) from None
    if 200 <= reply.status_code < 300:
        return reply
    wait = _retry_after(reply.headers.get("Retry-After", ""), clock.now())
    raise _error(reply.status_code, _parse(reply.content), wait)


def _parse(content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


def retrying(attempt: Callable[[], T], attempts: int, clock: Clock) -> T:
    """Repeats a call that was throttled or met an outage. Both mean that it had no effect."""
    for number in range(attempts - 1):
        try:
            return attempt()
        except (errors.Throttled, errors.Unavailable) as error:
            if (error.retry_after or 0) > LONGEST_WAIT:
                raise
            clock.sleep(error.retry_after or 2**number * random.uniform(0.5, 1))
    return attempt()


def _error(status: int, body: Any, retry_after: float | None) -> errors.AlexaError:
    """Each of Amazon's APIs has its own names for an error's type and text."""
    kinds = ("type",), ("error",), ("payload", "code"), ("code",)
    kind = next(filter(None, (text_at(body, *name) for name in kinds)), "")
    names = ("message",), ("Message",), ("error_description",), ("reason",), ("payload", "description")
    message = next(filter(None, (text_at(body, *name) for name in names)), "")
    message = " ".join([message, *(text_at(each, "message") for each in list_at(body, "violations"))]).strip()
    if status == 400 and "rate exceeded" in message.lower():
        error: type[errors.AlexaError] = errors.Throttled
    else:
        error = _BY_STATUS.get(status, errors.Rejected if 400 <= status < 500 else errors.Unavailable)
    return error(
        kind.strip()[:100] or f"HTTP_{status}", message[:300], status=status, retry_after=retry_after
    )


def _retry_after(header: str, now: float) -> float | None:
    """Retry-After is a number of seconds or an HTTP date."""
    if re.fullmatch(r"\s*\d+(\.\d+)?\s*", header, re.ASCII):
        seconds = float(header)
    else:
        try:
            moment = parsedate_to_datetime(header)
        except (ValueError, OverflowError):
            return None
        seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - now
    return min(max(seconds, 0), LONGEST_RETRY_AFTER)
