"""Amazon's answer to a login: from the browser itself on loopback, or in an address that is pasted."""

import queue
import secrets
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Self
from urllib.parse import parse_qsl

from homeboard_cli import prompts
from homeboard_cli.console import CommandError, warn

PORT = 9090

_CALLBACK_PATH = "/cb"
_STATE_BYTES = 24
_CONNECTION_TIMEOUT_SECONDS = 10
_POLL_SECONDS = 0.05

Answer = dict[str, str]  # The query of the return URL: a code, or an error.


def return_url(port: int) -> str:
    return f"http://127.0.0.1:{port}{_CALLBACK_PATH}"


class LoginReturn:
    """Listens while it is entered. Any web page can send a browser here, but only Amazon's knows `state`."""

    def __init__(self, port: int) -> None:
        self.state = secrets.token_urlsafe(_STATE_BYTES)
        self._port = port
        self._answers: queue.Queue[Answer] = queue.Queue()
        self._server: ThreadingHTTPServer | None = None

    @property
    def url(self) -> str:
        return return_url(self._server.server_port if self._server else self._port)

    def __enter__(self) -> Self:
        try:
            self._server = ThreadingHTTPServer(("127.0.0.1", self._port), self._handler())
        except OSError as error:
            cause = f"Cannot listen on port {self._port}: {error.strerror}."
            if not prompts.has_terminal():
                advice = (
                    "Close what uses it, or give --port and allow that return URL in your security profile."
                )
                raise CommandError(f"{cause} {advice}") from None
            warn(
                f"{cause} After the login, copy the address of whatever the browser shows, and paste it here."
            )
            return self
        threading.Thread(target=self._server.serve_forever, args=(_POLL_SECONDS,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._server:
            self._server.shutdown()
            self._server.server_close()

    def wait(self, seconds: float) -> Answer:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with suppress(queue.Empty):
                return self._answers.get_nowait()
            pasted = prompts.line_within(_POLL_SECONDS).strip("\"'<>")
            if answer := self._answer_in(pasted):
                return answer
            if pasted:
                warn(f"That is not this login's return. Paste the whole address that starts with {self.url}.")
        advice = f"Check that your security profile allows the return URL {self.url}, and try again."
        raise CommandError(f"The browser did not come back within {seconds:g} s. {advice}")

    def _answer_in(self, address: str) -> Answer | None:
        path, _, query = address.partition("#")[0].partition("?")
        answer = dict(parse_qsl(query))
        has_our_state = secrets.compare_digest(answer.get("state", "").encode(), self.state.encode())
        return answer if has_our_state and path.endswith(_CALLBACK_PATH) else None

    def _handler(self) -> type[BaseHTTPRequestHandler]:
        answer_in = self._answer_in
        answers = self._answers

        class CallbackHandler(BaseHTTPRequestHandler):
            timeout = _CONNECTION_TIMEOUT_SECONDS

            def handle(self) -> None:
                with suppress(OSError):  # Browsers open connections that they never use.
                    super().handle()

            def do_GET(self) -> None:
                answer = answer_in(self.path)
                text = (
                    b"You can close this page and go back to the terminal." if answer else b"Not this login."
                )
                try:
                    self.send_response(200 if answer else 400)
                    self.send_header("Content-Type", "text/plain; charset=utf-8")
                    self.send_header("Content-Length", str(len(text)))
                    self.end_headers()
                    self.wfile.write(text)
                finally:
                    if answer:
                        answers.put(answer)

            def log_message(self, format: str, *args: object) -> None:
                """Log nothing, because the default would print the authorization code."""

        return CallbackHandler
