"""The commands' client of the HTTP API."""

import os
import re
import ssl
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote, urlsplit

import requests
from urllib3.exceptions import ConnectTimeoutError, ProxyError

from homeboard.jsontext import compact, text_at
from homeboard_cli import files
from homeboard_cli.console import CommandError
from homeboard_cli.sessions import new_session

LOCAL_PORT = 8787
TIMEOUT = 35  # API Gateway gives up after 30 seconds.
LOOPBACK = ("127.0.0.1", "localhost", "::1")

_NOT_TEXT = "An argument is not valid text in this terminal's encoding."
_MAY_BE_STORED = "The change may have been stored."


class ApiError(CommandError):
    """`status` is 0 if no answer came. `may_be_stored` is true if the request may have changed something."""

    def __init__(self, message: str, status: int = 0, *, may_be_stored: bool = False) -> None:
        super().__init__(message)
        self.status = status
        self.may_be_stored = may_be_stored

    @property
    def is_temporary(self) -> bool:
        """Whether the same request may work later. A 2xx here is a page of some proxy's own."""
        return not 300 <= self.status < 500 or self.status in (408, 429)


def pairing_file() -> Path:
    return files.config_folder() / "pairing.json"


def saved_pairing() -> Any:
    return files.read_saved(pairing_file())


def operator_file() -> Path:
    return files.config_folder() / "operator.json"


def saved_operator() -> Any:
    """The address and the operator's key of the last `homeboard deploy`."""
    return files.read_saved(operator_file())


def server_url(given: str = "") -> str:
    url = (
        given
        or os.environ.get("HOMEBOARD_URL")
        or text_at(saved_pairing(), "url")
        or text_at(saved_operator(), "url")
        or f"http://127.0.0.1:{LOCAL_PORT}"
    )
    return url.rstrip("/")


def pairing_url(given: str = "") -> str:
    """Where a new pairing is made. The last deploy outranks the last pairing, which this one replaces."""
    return server_url(given or os.environ.get("HOMEBOARD_URL") or text_at(saved_operator(), "url"))


def path(*parts: object) -> str:
    return "".join(f"/{_escape(str(part))}" for part in parts)


def _escape(part: str) -> str:
    if not part:  # Without it, the path would name something larger.
        raise CommandError("An id, namespace or key is empty.")
    try:
        escaped = quote(part, safe="")
    except UnicodeEncodeError:
        raise CommandError(_NOT_TEXT) from None
    # API Gateway decodes a path before it reads it. Escaped only once, these two would name something else.
    escaped = escaped.replace("%2F", "%252F").replace("%3F", "%253F")
    # A part that is only dots would climb the path.
    return re.sub(r"^\.", "%2E", escaped)


def _safe_host_of(url: str) -> str | None:
    """The URL's host, if a key may be sent there."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    if parts.scheme == "https":
        return parts.hostname
    if parts.scheme == "http" and parts.hostname in LOOPBACK:
        return parts.hostname
    return None


def _was_never_sent(error: requests.RequestException) -> bool:
    """Whether there was no connection to send on. After any other failure, the request may have arrived."""
    if isinstance(error, ValueError):  # The URL is malformed.
        return True
    reason = getattr(error.args[0], "reason", None) if error.args else None
    # A refusal and an unknown host are kinds of ConnectTimeoutError too.
    if isinstance(reason, ConnectTimeoutError | ProxyError):
        return True
    return any(isinstance(cause, ssl.SSLCertVerificationError) for cause in getattr(reason, "args", ()))


class Client:
    def __init__(self, url: str, key: str = "") -> None:
        host = _safe_host_of(url)
        if not host:
            raise CommandError(
                f"{url} will not do: a key travels only over https, or over http to this machine."
            )
        if not re.fullmatch(r"[!-~]*", key):
            raise CommandError("The key holds spaces or characters that no key has. Copy it again.")
        self.url = url
        self._session = new_session()
        self._session.trust_env = host not in LOOPBACK
        self._session.auth = lambda request: request  # Or an entry in .netrc would replace the key.
        if key:
            self._session.headers["Authorization"] = f"Bearer {key}"

    @classmethod
    def paired(cls) -> Self:
        """A saved key goes only to the server that it came from."""
        url = server_url()
        if key := os.environ.get("HOMEBOARD_KEY", "").strip():
            return cls(url, key)
        saved = saved_pairing()
        if text_at(saved, "url") == url:
            return cls(url, text_at(saved, "key"))
        raise CommandError(f"There is no key for {url}. Run `homeboard pair CODE`, or set HOMEBOARD_KEY.")

    @classmethod
    def operator(cls) -> Self:
        if key := os.environ.get("HOMEBOARD_OPERATOR_KEY", "").strip():
            return cls(server_url(), key)
        saved = saved_operator()
        url = text_at(saved, "url")
        if url and os.environ.get("HOMEBOARD_URL", "").rstrip("/") in ("", url):
            return cls(url, text_at(saved, "key"))
        if key := os.environ.get("HOMEBOARD_KEY", "").strip():
            return cls(server_url(), key)
        raise CommandError("This command takes the operator's key. Set HOMEBOARD_OPERATOR_KEY.")

    def call(
        self,
        method: str,
        target: str,
        body: Any = None,
        headers: Mapping[str, str] | None = None,
        **query: Any,
    ) -> Any:
        """`body` is JSON, or bytes to send as they are."""
        try:
            reply = self._send(method, target, body, headers or {}, query)
        except UnicodeEncodeError:
            raise CommandError(_NOT_TEXT) from None
        except requests.RequestException as error:
            cause = type(error).__name__
            if method != "GET" and not _was_never_sent(error):
                message = f"No answer came from {self.url} ({cause}). {_MAY_BE_STORED}"
                raise ApiError(message, may_be_stored=True) from None
            hint = "Check HOMEBOARD_URL, or start `homeboard local`."
            raise ApiError(f"Cannot reach {self.url} ({cause}). {hint}") from None
        return self._read(method, reply)

    def _send(
        self, method: str, target: str, body: Any, headers: Mapping[str, str], query: dict[str, Any]
    ) -> requests.Response:
        binary = isinstance(body, bytes)
        return self._session.request(
            method,
            self.url + target,
            params=query,
            data=body if binary or body is None else compact(body).encode(),
            headers={"Content-Type": "application/octet-stream" if binary else "application/json", **headers},
            timeout=TIMEOUT,
            allow_redirects=False,
        )

    def _read(self, method: str, reply: requests.Response) -> Any:
        status = reply.status_code
        may_be_stored = method != "GET" and not 300 <= status < 500
        doubt = f" {_MAY_BE_STORED}" if may_be_stored else ""
        try:
            parsed = reply.json() if reply.content else None
        except ValueError:
            message = f"{self.url} answered {status}, and not in JSON. Is it Homeboard's API?{doubt}"
            raise ApiError(message, status, may_be_stored=may_be_stored) from None
        if 200 <= status < 300:
            return parsed
        message = text_at(parsed, "message") or f"{self.url} answered {status}."
        if doubt and not text_at(parsed, "type"):  # It is the gateway's. Homeboard's own says what happened.
            message = f"{message.removesuffix('.')}.{doubt}"
        raise ApiError(message, status, may_be_stored=may_be_stored)

    def pages(self, target: str, name: str, **query: Any) -> Iterator[Any]:
        token = None
        while True:
            page = self.call("GET", target, nextToken=token, **query)
            yield from page[name]
            token = page.get("nextToken")
            if not token:
                return
