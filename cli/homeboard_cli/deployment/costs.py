"""What a stack costs in a month, from its template and AWS's prices. docs/performance.md has the method."""

import re
from dataclasses import astuple, dataclass
from typing import Self

from homeboard.jsontext import Json
from homeboard.times import DAY, MINUTE
from homeboard_cli import bundled

MONTH = 30 * DAY
MILLION = 1_000_000
USUAL_CHANGES_A_DAY = 20


@dataclass(frozen=True)
class Quantities:
    """A number for each thing that AWS bills."""

    read_units: float = 0
    write_units: float = 0
    invocations: float = 0
    gb_seconds: float = 0
    http_requests: float = 0
    socket_messages: float = 0
    socket_minutes: float = 0
    log_gb: float = 0
    alarms: float = 0
    metrics: float = 0

    def __add__(self, other: Self) -> Self:
        return type(self)(
            *(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True))
        )

    def __mul__(self, factor: float) -> Self:
        return type(self)(*(amount * factor for amount in astuple(self)))


# Dollars for one of each, in us-east-1.
PRICES = Quantities(
    read_units=0.125 / MILLION,
    write_units=0.625 / MILLION,
    invocations=0.20 / MILLION,
    gb_seconds=0.0000167,
    http_requests=1 / MILLION,
    socket_messages=1 / MILLION,
    socket_minutes=0.25 / MILLION,
    log_gb=0.50,
    alarms=0.10,
    metrics=0.30,
)
# What every AWS account gets free each month, however old it is.
ALLOWANCES = Quantities(invocations=MILLION, gb_seconds=400_000, log_gb=5, alarms=10, metrics=10)
NO_ALLOWANCES = Quantities()

# A test measures these three. The change is one card's, in a household with 3 devices and 12 cards.
CHANGE_IN_THE_TABLE = Quantities(read_units=5, write_units=25)
IDLE_SWEEP_IN_THE_TABLE = Quantities(read_units=6.5)
EVERYDAY_METRICS = ("BacklogAge", "Calls", "Result.SUCCESS")  # The others have data only after a fault.

# These are assumed, since only AWS could show them.
CHANGE_SECONDS = 0.3  # In each of ApiFunction and PushFunction.
SCHEDULED_SECONDS = {"PushFunction": 0.2, "SkillFunction": 0.02}
LOG_GB_AN_INVOCATION = 1e-6


def dollars(used: Quantities, free: Quantities = ALLOWANCES) -> float:
    rows = zip(astuple(used), astuple(free), astuple(PRICES), strict=True)
    return float(sum(max(amount - allowance, 0) * price for amount, allowance, price in rows))


class StackCosts:
    """What a stack uses. Without `memory_size`, it has the template's default."""

    def __init__(self, *, cameras: bool = False, memory_size: int | None = None) -> None:
        template = bundled.template()
        self._gigabytes = (memory_size or template["Parameters"]["MemorySize"]["Default"]) / 1024
        self._resources: Json = {
            name: resource
            for name, resource in template["Resources"].items()
            if cameras or resource.get("Condition") != "HasCameras"
        }

    def invocation(self, seconds: float) -> Quantities:
        return Quantities(invocations=1, gb_seconds=seconds * self._gigabytes, log_gb=LOG_GB_AN_INVOCATION)

    def change(self, in_the_table: Quantities = CHANGE_IN_THE_TABLE) -> Quantities:
        """One change, from its request to the screens."""
        return Quantities(http_requests=1) + self.invocation(CHANGE_SECONDS) * 2 + in_the_table

    def fixed_month(self) -> Quantities:
        """The alarms, the metrics and the schedules."""
        alarms = [each for each in self._resources.values() if each["Type"] == "AWS::CloudWatch::Alarm"]
        used = Quantities(alarms=len(alarms), metrics=len(EVERYDAY_METRICS))
        for name, resource in self._resources.items():
            for event in resource.get("Properties", {}).get("Events", {}).values():
                if event["Type"] == "Schedule":
                    used += self._scheduled_run(name) * _runs_a_month(event["Properties"]["Schedule"])
        return used

    def month(self, changes_a_day: float = USUAL_CHANGES_A_DAY) -> Quantities:
        return self.fixed_month() + self.change() * (changes_a_day * MONTH / DAY)

    def _scheduled_run(self, function: str) -> Quantities:
        used = self.invocation(SCHEDULED_SECONDS[function])
        if function == "PushFunction":
            used += IDLE_SWEEP_IN_THE_TABLE
        return used


def _runs_a_month(schedule: str) -> float:
    minutes = re.fullmatch(r"rate\((\d+) minutes?\)", schedule)
    assert minutes, f"The estimate cannot read the schedule {schedule}."
    return MONTH / (int(minutes[1]) * MINUTE)
