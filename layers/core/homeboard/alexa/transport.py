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
from homeboard.jsontext import compact, text_at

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
    import requests
    from urllib3.exceptions import ConnectTimeoutError

    if not re.fullmatch(r"[!-~]*", token):
        raise errors.TokenRejected("MALFORMED_TOKEN")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    headers["Content-Type"] = (
        "application/x-www-form-urlencoded;charset=UTF-8" if form else "application/json"
    )
    data = form or (None if body is None else compact(body).encode())
    try:
        reply = _session().request(
            method, url, params=query, data=data, headers=headers, timeout=timeout, allow_redirects=False
        )
    except requests.RequestException as error:
        # The cause is dropped because its text holds the URL, and a URL can hold a token.
        if error.args and isinstance(getattr(error.args[0], "reason", None), ConnectTimeoutError):
            raise errors.Unavailable("NO_CONNECTION", type(error).__name__) from None
        raise errors.NoReply("NO_REPLY", type(error).__name__) from None
    try:
        parsed = json.loads(reply.content)
    except (ValueError, RecursionError):
        parsed = None
    if 200 <= reply.status_code < 300:
        return parsed
    raise _error(reply.status_code, parsed, _retry_after(reply.headers.get("Retry-After", ""), clock.now()))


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
    kind = text_at(body, "type") or text_at(body, "error") or text_at(body, "payload", "code")
    names = ("message",), ("Message",), ("error_description",), ("reason",), ("payload", "description")
    message = next(filter(None, (text_at(body, *name) for name in names)), "")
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
