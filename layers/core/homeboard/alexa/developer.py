"""A developer's authenticated connection to the Skill Management API."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar
from urllib.parse import quote, urlsplit

from homeboard.alexa import errors, lwa, transport
from homeboard.clock import Clock

URL = "https://api.amazonalexa.com"
TIMEOUT = 30.0
ATTEMPTS = 5

T = TypeVar("T")


class Developer:
    """`token` is an access token, or a `Token` that `client`, the security profile it is from, can renew."""

    def __init__(
        self,
        token: str | lwa.Token,
        *,
        client: lwa.SkillTokens | None = None,
        on_renewal: Callable[[lwa.Token], None] = lambda token: None,
        url: str = URL,
        clock: Clock | None = None,
    ) -> None:
        self.url = url.rstrip("/")
        self.clock = clock or Clock()
        self._token = lwa.Token(token, "", 0, 0) if isinstance(token, str) else token
        self._client = client if self._token.refresh else None
        self._on_renewal = on_renewal

    def call(
        self,
        method: str,
        *path: str,
        body: object = None,
        query: Mapping[str, str | int | None] | None = None,
        headers: Mapping[str, str] | None = None,
        repeat_if: Callable[[errors.AlexaError], bool] = lambda error: True,
        version: str = "v1",
    ) -> tuple[Any, Mapping[str, str]]:
        """The JSON and headers of the reply from a path under the API's version."""
        if not all(_is_id(part) for part in path):
            raise errors.Rejected("INVALID_ID", "An id is 1 to 255 printable characters, and not only dots.")
        url = "/".join([self.url, version, *(quote(part, safe="") for part in path)])

        def send() -> tuple[Any, Mapping[str, str]]:
            return transport.exchange(
                method,
                url,
                token=self._token.access,
                body=body,
                query=query,
                headers=headers,
                clock=self.clock,
                timeout=TIMEOUT,
            )

        if self._client and self.clock.now() >= self._token.renew_at:
            self._renew(self._client)
        try:
            return self.backing_off(send, repeat_if)
        except errors.TokenRejected:
            if not self._client:
                raise
            self._renew(self._client)
        return self.backing_off(send, repeat_if)

    def backing_off(
        self, attempt: Callable[[], T], repeat_if: Callable[[errors.AlexaError], bool] = lambda error: True
    ) -> T:
        """Repeats after a 429, a 5xx or a lost reply, with waits that double."""

        def should_repeat(error: errors.AlexaError) -> bool:
            may_pass = transport.is_transient(error) or isinstance(error, errors.NoReply)
            return may_pass and repeat_if(error)

        return transport.retrying(attempt, ATTEMPTS, self.clock, should_repeat)

    def trusted(self, url: str, what: str) -> str:
        """A URL from a reply. Plain http will do only between a local stand-in and this machine."""
        if not is_private(url) or (url.startswith("http:") and not self.url.startswith("http:")):
            raise errors.Rejected("UNSAFE_URL", f"The address given for {what} is not a plain https URL.")
        return url

    def _renew(self, client: lwa.SkillTokens) -> None:
        self._token = self.backing_off(lambda: lwa.refresh_grant(client, self._token.refresh))
        self._on_renewal(self._token)


def _is_id(part: str) -> bool:
    return bool(part.strip(".")) and len(part) <= 255 and part.isprintable()


def is_private(url: str) -> bool:
    """Whether nobody else can read what is sent to this URL: it is https, or http to this machine."""
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna")
        _ = parts.port  # Reading it checks it.
    except ValueError:
        return False
    if not host or "@" in parts.netloc:
        return False
    if not url.isprintable() or " " in url or "\\" in url:
        return False
    local = parts.hostname in ("127.0.0.1", "localhost", "::1")
    return url.startswith("https://") or (url.startswith("http://") and local)
