"""What a month costs, and what DynamoDB bills for a change, a broadcast, an offline device and a sweep."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from importlib import import_module
from typing import Any

from bench.meter import Usage, metering
from bench.report import Row, exit_status, report
from homeboard.times import DAY, MINUTE
from homeboard_cli.deployment.costs import MILLION, NO_ALLOWANCES, Quantities, StackCosts, dollars

BROADCAST_HOUSEHOLDS = 100
DEVICES_EACH = 2


@contextmanager
def new_world() -> Iterator[Any]:
    os.environ["POWERTOOLS_METRICS_DISABLED"] = "true"
    world = import_module("tests.support.world").World()  # It has no types.
    try:
        yield world
    finally:
        world.close()


def metered(world: Any) -> AbstractContextManager[Usage]:
    return metering(world.clients("dynamodb"), world.table.get)


def one_change(devices: int, cards: int, text_length: int) -> Usage:
    """From the PUT to the devices, with the job's second run. The sweep that finds it is counted apart."""
    with new_world() as world:
        home = world.add_household()
        for _ in range(devices):
            home.install_widget()
        for number in range(cards):
            home.put_card(f"card-{number}", title="A title", text="a" * text_length)
        world.live_through(MINUTE)
        with metered(world) as usage:
            home.put_card("card-0", title="A title", text="b" * text_length)
            world.wake(home)
            world.clock.sleep(MINUTE)
            world.wake(home)
        return usage


def offline_day(path: str) -> tuple[int, Usage]:
    """The Data Store calls and the usage for one change, while the only device stays offline for a day."""
    with new_world() as world:
        home = world.add_household()
        device = home.install_widget()
        world.live_through(MINUTE)
        device.go_offline()
        caller = world if "broadcasts" in path else home
        with metered(world) as usage:
            caller.call("PUT", path, {"text": "Hello"})
            calls = world.live_through(DAY)
        return len(calls), usage


def broadcast_and_sweep() -> tuple[Usage, Usage]:
    with new_world() as world:
        for _ in range(BROADCAST_HOUSEHOLDS):
            home = world.add_household()
            for _ in range(DEVICES_EACH):
                home.install_widget()
        world.live_through(MINUTE)
        world.call("PUT", "/v1/broadcasts/bench/news", [1])
        with metered(world) as broadcast:
            world.push()
        world.live_through(MINUTE)
        with metered(world) as sweep:
            world.push()
        return broadcast, sweep


def change_rows(key: str, what: str, usage: Usage) -> list[Row]:
    return [
        (f"{key}_write_units", f"A change, {what}: write units", usage.write_units, ""),
        (f"{key}_read_units", "  read units", usage.read_units, ""),
    ]


def month_rows(key: str, what: str, used: Quantities, target: str = "") -> list[Row]:
    return [
        (f"{key}_free_dollars", f"A month, {what}: $", dollars(used), target),
        (f"{key}_dollars", "  without the free allowances", dollars(used, NO_ALLOWANCES), ""),
    ]


def million_changes(usage: Usage) -> float:
    return dollars(StackCosts().change(usage.billed) * MILLION, NO_ALLOWANCES)


def rows() -> list[Row]:
    stack = StackCosts()
    small = one_change(devices=1, cards=1, text_length=20)
    usual = one_change(devices=3, cards=12, text_length=60)
    full = one_change(devices=3, cards=50, text_length=250)
    own_calls, own = offline_day("/v1/cards/note")
    shared_calls, shared = offline_day("/v1/broadcasts/bench/news")
    broadcast, sweep = broadcast_and_sweep()
    devices = BROADCAST_HOUSEHOLDS * DEVICES_EACH
    return [
        *month_rows("home", "one household", stack.month(), "< 0.10"),
        *month_rows("cameras", "with cameras turned on", StackCosts(cameras=True).month()),
        *month_rows("town", "10,000 households", stack.month(changes_a_day=10_000 * 20)),
        *month_rows("country", "a million households", stack.month(changes_a_day=MILLION * 2)),
        ("alarms", "Alarms without cameras", stack.fixed_month().alarms, "≤ 10"),
        ("million_usual_dollars", "A million more changes, $", million_changes(usual), ""),
        ("million_small_dollars", "  with 1 device and 1 card", million_changes(small), ""),
        ("million_full_dollars", "  with a full board", million_changes(full), ""),
        ("reads_per_change", "DynamoDB reads for a change, PUT to device", small.reads, ""),
        ("writes_per_change", "  writes", small.writes, ""),
        ("read_units_per_change", "  read units", small.read_units, ""),
        ("write_units_per_change", "  write units", small.write_units, ""),
        *change_rows("usual", "3 devices and 12 cards", usual),
        *change_rows("full", "3 devices and a full board", full),
        ("offline_calls", "A card for an offline device, first day: calls", own_calls, ""),
        ("offline_write_units", "  write units", own.write_units, ""),
        ("offline_broadcast_calls", "A broadcast for one, first day: calls", shared_calls, ""),
        ("offline_broadcast_write_units", "  write units", shared.write_units, ""),
        (
            "read_units_per_broadcast_device",
            "A broadcast's device: read units",
            broadcast.read_units / devices,
            "",
        ),
        ("write_units_per_broadcast_device", "  write units", broadcast.write_units / devices, ""),
        ("idle_read_units", "Read units of an idle sweep", sweep.read_units, ""),
    ]


if __name__ == "__main__":
    measured = rows()
    report(measured)
    sys.exit(exit_status(measured))
