"""Somebody who runs `homeboard setup` at a terminal over SSH, and does what it says."""

import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pexpect
import requests

PATIENCE_SECONDS = 900


class Newcomer:
    """`account` is the simulator's user whose Echo Show gets the Board."""

    def __init__(self, site, command, url, account, home_folder):
        self.kitchen = account.add_device()
        self.transcript = ""
        self._arguments = str(command), ["setup", "--url", url, "--set", f"AlexaUrl={site.alexa.url}"]
        self._environment = site.bare_environment() | {
            "HOME": str(home_folder),
            "XDG_CACHE_HOME": str(home_folder / ".cache"),
            "SSH_CONNECTION": "127.0.0.1",
            "TERM": "dumb",
        }
        self._environment.pop("BROWSER", None)
        # What the command prints when it is the person's turn, and what they type. Only doing is None.
        self._turns = {
            "Number: ": lambda: "1",
            "Access key id: ": lambda: "test",
            "Secret access key: ": lambda: "test",
            "Client id of your security profile: ": lambda: "local-client",
            "Client secret of your security profile: ": lambda: "local-secret",
            "paste its address here.": self._log_in,
            "Go ahead? [y/N]: ": lambda: "y",
            "Build the code, and run sam deploy for the stack homeboard in us-east-1\r\n    ": lambda: None,
            "Waiting for the Board.": self._send_board,
            "The code on the screen: ": self._tap_board,
        }

    def run_setup(self, *, goes_on_at=lambda turn: True):
        """Returns the exit status and the turns that came. Where they do not go on, they press Ctrl-C."""
        turns = []
        with pexpect.spawn(*self._arguments, env=self._environment, encoding="utf-8") as terminal:
            while turn := self._next_turn(terminal):
                turns.append(turn)
                if not goes_on_at(turn):
                    terminal.sendintr()
                    terminal.expect(pexpect.EOF, timeout=PATIENCE_SECONDS)
                    self.transcript += terminal.before
                    break
                if line := self._turns[turn]():
                    terminal.sendline(line)
        return terminal.exitstatus, turns

    def _next_turn(self, terminal):
        expected = [*self._turns, pexpect.EOF]
        found = expected[terminal.expect_exact(expected, timeout=PATIENCE_SECONDS)]
        turn = "" if found is pexpect.EOF else found
        self.transcript += terminal.before + turn
        return turn

    def _log_in(self):
        page = re.findall(r"http\S+/ap/oa\S+", self.transcript)[-1]
        return requests.get(page, allow_redirects=False).headers["Location"]

    def _send_board(self):
        if not self.kitchen.widgets:
            self.kitchen.install("Board")

    def _tap_board(self):
        [screen] = self.kitchen.tap("Board", ["pair"], inline=False).directives
        return screen["datasources"]["pairing"]["code"]


@contextmanager
def api_address(site):
    """A URL for the API of a stack that does not exist yet. ministack's own holds the API's id."""

    class Forwarder(BaseHTTPRequestHandler):
        def forward(self):
            if not site.url.endswith("$default"):
                site.connect(site.stack)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = {name: self.headers.get(name) for name in ("Authorization", "Content-Type")}
            reply = requests.request(self.command, site.url + self.path, data=body, headers=headers)
            self.send_response(reply.status_code)
            self.end_headers()
            self.wfile.write(reply.content)

        do_GET = do_POST = do_PUT = forward

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Forwarder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
