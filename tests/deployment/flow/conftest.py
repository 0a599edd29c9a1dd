"""`homeboard deploy` against the strict simulator and moto, with SAM's run replaced."""

import shutil
import time

import pytest

from homeboard.clock import Clock
from homeboard_cli import bundled
from homeboard_cli.simulator import Simulator
from tests.deployment.flow.site import Site


@pytest.fixture
def site(monkeypatch):
    slept = []
    monkeypatch.setattr(Clock, "sleep", lambda self, seconds: slept.append(seconds))
    monkeypatch.setattr(Clock, "now", lambda self: time.time() + sum(slept))
    monkeypatch.setenv("HOMEBOARD_LINKING_SECRET", "linking-secret")
    with Simulator(strict=True, clock=Clock().now) as alexa:
        alexa.developer.polls = 0
        site = Site(alexa)
        site.take_over(monkeypatch)
        yield site


@pytest.fixture
def widget(tmp_path):
    """A copy of the example widget, whose id is Departures."""
    return shutil.copytree(bundled.ROOT / "examples/widget", tmp_path / "widget")
