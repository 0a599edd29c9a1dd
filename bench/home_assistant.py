"""What a household with the Home Assistant integration costs in a month.

The integration needs an interpreter of its own, so its requests are replayed here. home_assistant.json holds
its rates and one of its cards, and a test in tests/home_assistant checks those against the integration.
"""

import json
import random
import sys
from pathlib import Path
from typing import Any

from bench import idle_listener
from bench.cost import metered, new_world
from bench.report import Row, exit_status, report
from homeboard.jsontext import Json
from homeboard.times import HOUR, MINUTE
from homeboard_cli.deployment.costs import MONTH, NO_ALLOWANCES, Quantities, StackCosts, dollars

INTEGRATION = json.loads(Path(__file__).with_suffix(".json").read_text())
DEVICES = 3
SENSORS = 12


def sensor_cards(chance: random.Random) -> list[Json]:
    """Every value and every point is new each time."""
    cards = []
    for number in range(SENSORS):
        card = INTEGRATION["card"]
        series = [round(chance.uniform(30, 70), 2) for _ in card["series"]]
        reading = {"value": f"{series[-1]:.2f}", "progress": round(series[-1]), "series": series}
        cards.append(card | reading | {"id": f"{card['id']}_{number}"})
    return cards


def batch(world: Any, home: Any, chance: random.Random) -> None:
    """The stream wakes PushFunction, and the schedule runs it for whatever is due until the next batch."""
    home.call("POST", "/v1/cards", sensor_cards(chance))
    world.wake(home)
    for _ in range(INTEGRATION["batchSeconds"]):
        world.clock.sleep(1)
        if world.clock.now() % MINUTE < 1:
            world.push()


def one_read(world: Any, home: Any, path: str) -> Quantities:
    """Each read is priced as a cold start, though the batches would keep the function warm."""
    with metered(world) as usage:
        home.call("GET", path)
    return Quantities(http_requests=1) + StackCosts().invocation(idle_listener.COLD_SECONDS) + usage.billed


def rows() -> list[Row]:
    chance = random.Random(1)
    batches = int(HOUR // INTEGRATION["batchSeconds"])
    with new_world() as world:
        home = world.add_household()
        devices = [home.install_widget() for _ in range(DEVICES)]
        home.call("GET", "/v1/events?after=now")
        batch(world, home, chance)
        with metered(world) as usage:
            for _ in range(batches):
                batch(world, home, chance)
        values = [card["value"] for card in home.call("GET", "/v1/cards")["cards"]]
        for device in devices:
            shown = [card["value"] for card in device.store["homeboard"]["board"]["cards"]]
            assert shown == values, "A device does not hold the last batch."
        reviews = one_read(world, home, "/v1/cards") * (MONTH / INTEGRATION["reviewSeconds"])
        sync_sensor = one_read(world, home, "/v1/devices") * (MONTH / INTEGRATION["syncSensorSeconds"])
    stack = StackCosts()
    one_batch = usage.billed * (1 / batches)
    changes = stack.change(one_batch) * (MONTH / INTEGRATION["batchSeconds"])
    listener = idle_listener.month()
    fixed = stack.fixed_month()
    total = changes + reviews + sync_sensor + listener + fixed
    return [
        ("batch_write_units", "A batch of 12 sensors: write units", one_batch.write_units, ""),
        ("batch_read_units", "  read units", one_batch.read_units, ""),
        ("free_total_dollars", "A month with the free allowances, $", dollars(total), ""),
        ("total_dollars", "A month without them, $", dollars(total, NO_ALLOWANCES), "≤ 4"),
        ("batches_dollars", "  the batches", dollars(changes, NO_ALLOWANCES), ""),
        ("reviews_dollars", "  reads of the board", dollars(reviews, NO_ALLOWANCES), ""),
        ("sync_sensor_dollars", "  reads for the sync sensors", dollars(sync_sensor, NO_ALLOWANCES), ""),
        ("listener_dollars", "  the listener", dollars(listener, NO_ALLOWANCES), ""),
        ("fixed_dollars", "  alarms, metrics and schedules", dollars(fixed, NO_ALLOWANCES), ""),
    ]


if __name__ == "__main__":
    measured = rows()
    report(measured)
    sys.exit(exit_status(measured))
