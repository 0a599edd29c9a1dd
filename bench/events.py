"""How soon a tap reaches a listener, and what events cost. It exits with 1 if a target is missed."""

import math
import sys
from statistics import median

from bench import cost, idle_listener, tap_latency
from bench.report import Row, exit_status, report
from homeboard.times import HOUR
from homeboard_cli.console import warn
from homeboard_cli.deployment.costs import NO_ALLOWANCES, dollars

# Devices, cards and the length of their texts; then a change's read and write units with no log at all.
BOARDS = {
    "small": ((1, 1, 20), 5, 19),
    "usual": ((3, 12, 60), 5, 25),
    "full": ((3, 50, 250), 16, 46),
}


def p95(values: list[float]) -> float:
    return sorted(values)[math.ceil(0.95 * len(values)) - 1]


def latency_rows(latencies: tap_latency.Latencies) -> list[Row]:
    return [
        ("socket_p95", "A tap to the listener, seconds: p95", p95(latencies.socket), "< 1"),
        ("socket_median", "  median", median(latencies.socket), ""),
        ("socket_slowest", "  slowest", max(latencies.socket), ""),
        ("poll_p95", "The same with a 5-second poll: p95", p95(latencies.poll), ""),
        ("poll_median", "  median", median(latencies.poll), ""),
        ("poll_slowest", "  slowest", max(latencies.poll), ""),
    ]


def idle_rows() -> list[Row]:
    connected = idle_listener.month()
    dropped = idle_listener.month(socket_lifetime=idle_listener.IDLE_TIMEOUT)
    polling = idle_listener.month(HOUR, socket_lifetime=None)
    return [
        ("idle_dollars", "An idle listener, dollars a month", dollars(connected, NO_ALLOWANCES), "< 0.10"),
        ("idle_dropped_dollars", "  if dropped every 10 minutes", dollars(dropped, NO_ALLOWANCES), ""),
        ("idle_poll_dollars", "  with a 5-second poll", dollars(polling, NO_ALLOWANCES), ""),
    ]


def change_rows() -> list[Row]:
    rows: list[Row] = []
    for name, (board, read_units, write_units) in BOARDS.items():
        usage = cost.one_change(*board)
        what = f"A card change, {name} board: write units"
        rows.append((f"{name}_write_units", what, usage.write_units, f"≤ {write_units}"))
        rows.append((f"{name}_read_units", "  read units", usage.read_units, f"≤ {read_units}"))
    return rows


def main() -> int:
    warn("Metering...", "dim")
    metered = idle_rows() + change_rows()
    warn("Deploying...", "dim")
    with tap_latency.deployed_home() as home:
        warn(f"Timing {tap_latency.TAPS} taps...", "dim")
        rows = latency_rows(tap_latency.measure(home)) + metered
    report(rows)
    return exit_status(rows)


if __name__ == "__main__":
    sys.exit(main())
