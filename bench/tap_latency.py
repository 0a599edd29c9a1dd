"""From a tap to a listener holding its event, on a stack that `homeboard deploy` made on ministack."""

import random
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from homeboard_cli.client import Client
from homeboard_cli.listener import Listener
from homeboard_cli.simulator import Simulator
from tests.support.ministack import run_ministack

TAPS = 60
PAUSE = (0.5, 2.0)  # Seconds between taps, at random, so that they fall anywhere between two polls.
PATIENCE = 60.0


@dataclass(frozen=True)
class Latencies:
    """In seconds, for the same taps."""

    socket: list[float]
    poll: list[float]


class Follower:
    """Notes when a listener holds each event."""

    def __init__(self, home: Any, *, use_socket: bool) -> None:
        self.listener = Listener(Client(home.site.url, home.key), home.cursor, use_socket=use_socket)
        self._held_at: list[float] = []
        threading.Thread(target=self._follow, daemon=True).start()

    def latencies(self, tapped_at: list[float]) -> list[float]:
        deadline = time.monotonic() + PATIENCE
        while len(self._held_at) < len(tapped_at):
            assert time.monotonic() < deadline, "A tap never arrived."
            time.sleep(0.05)
        return [held - tapped for tapped, held in zip(tapped_at, self._held_at, strict=True)]

    def _follow(self) -> None:
        for _ in self.listener.events():
            self._held_at.append(time.monotonic())


@contextmanager
def deployed_home() -> Iterator[Any]:
    installed = import_module("tests.shipped.installed")  # These have no types.
    listening = import_module("tests.shipped.listening")
    with (
        tempfile.TemporaryDirectory() as folder,
        run_ministack(AUTH="true") as aws_url,
        Simulator(strict=True) as alexa,
    ):
        site = installed.site_with_sam(Path(folder), aws_url, alexa)
        site.succeed("deploy", "--set", f"AlexaUrl={alexa.url}")
        site.connect("homeboard")
        yield listening.Home(site)


def measure(home: Any) -> Latencies:
    """A tap's time starts just before SkillFunction is invoked."""
    home.wake_url()  # Fails unless the socket is on loopback.
    on_socket = Follower(home, use_socket=True)
    polling = Follower(home, use_socket=False)
    pauses = random.Random(1)
    tapped_at = []
    with on_socket.listener, polling.listener:
        import_module("tests.support.waiting").eventually(lambda: on_socket.listener.is_connected)
        for _ in range(TAPS):
            time.sleep(pauses.uniform(*PAUSE))
            tapped_at.append(time.monotonic())
            home.tap()
        return Latencies(on_socket.latencies(tapped_at), polling.latencies(tapped_at))
