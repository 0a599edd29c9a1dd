"""PushFunction's own entry point, in a process of its own, as in Lambda."""

import os
import re
import resource
from collections import Counter
from concurrent.futures import Future, ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

from bench.meter import Meter

SECONDS = 90  # The template's timeout.


class Report(NamedTuple):
    dynamodb: Counter[str]
    peak_kilobytes: int


class Pusher(ProcessPoolExecutor):
    def __init__(self, variables: dict[str, str]) -> None:
        super().__init__(1, get_context("spawn"))
        self.submit(_start, variables).result()

    def invoke(self, event: Any) -> Future[Report]:
        return self.submit(_invoke, event)


class _Context:
    def get_remaining_time_in_millis(self) -> int:
        return SECONDS * 1000


@cache
def _meter() -> Meter:
    from homeboard.app import deployed

    return Meter(deployed().table._client)


def _start(variables: dict[str, str]) -> None:
    os.environ.update(variables)
    _invoke({"Records": []})


def _invoke(event: Any) -> Report:
    from homeboard_functions.push.handler import lambda_handler

    meter = _meter()
    lambda_handler(event, _Context())
    return Report(meter.take(), peak_kilobytes())


def peak_kilobytes() -> int:
    """On Linux, getrusage would report the parent's peak if that was higher."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) if found else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
