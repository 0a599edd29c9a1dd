"""Whatever goes wrong, in whatever order, the promises hold. `make soak` tells the same stories unseeded."""

import logging
from copy import copy
from types import SimpleNamespace

import pytest

from homeboard.jobs import outbox
from homeboard.storage import table
from homeboard.sync.delivery import Delivery
from homeboard.sync.device_sync import DeviceSync
from homeboard.sync.sender import DataStoreSender
from homeboard.sync.state import DeviceSyncState
from tests.sync.soak import STEPS
from tests.sync.story import tell


@pytest.fixture(autouse=True)
def quiet():
    logging.disable()
    yield
    logging.disable(logging.NOTSET)


@pytest.mark.parametrize(
    "seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.full)], ids=["few", "many"]
)
def test_the_promises_hold(seeds):
    for seed in seeds:
        tell(seed, STEPS)


def nothing(*_):
    return None


def write_down_without_saving(delivery, *given, write_down=Delivery._write_down):
    unsaved = copy(delivery)
    unsaved._states = SimpleNamespace(save=nothing)
    return write_down(unsaved, *given)


def write_ignoring_changes(action, arguments, when, values, write=table._write):
    return write(action, arguments, when.replace(" AND attribute_not_exists(#owedAt)", ""), values)


@pytest.mark.full
@pytest.mark.parametrize(
    ("owner", "name", "planted"),
    [
        pytest.param(DataStoreSender, "cancel", nothing, id="queued calls are not cancelled"),
        pytest.param(DeviceSyncState, "mark_unknown", nothing, id="a call in flight is not written down"),
        pytest.param(Delivery, "_write_down", write_down_without_saving, id="nor saved before the call"),
        pytest.param(table, "_write", write_ignoring_changes, id="a change during a run is not noticed"),
        pytest.param(DeviceSync, "may_be_spoiled", nothing, id="in sync though a call may land"),
        pytest.param(DeviceSync, "_next_resend", nothing, id="a late call is not made up for"),
        pytest.param(outbox, "SETTLING", -1, id="a job gets no second run"),
    ],
)
def test_a_planted_fault_is_caught(monkeypatch, owner, name, planted):
    monkeypatch.setattr(owner, name, planted)
    with pytest.raises(AssertionError):
        for seed in range(150):
            tell(seed, STEPS)
