"""Runs in a fresh Python 3.13: imports a handler and gives it the events on standard input."""

import json
import resource
import sys
import time
from typing import Any


def main() -> None:
    first, *later = json.load(sys.stdin)
    started = time.perf_counter()
    handler = __import__(sys.argv[1], fromlist=["lambda_handler"]).lambda_handler
    reply = handler(first, None)
    cold = time.perf_counter() - started

    client: Any = sys.modules["botocore.client"].BaseClient
    call, trips, warm = client._make_api_call, [], []

    def counted(*arguments: Any) -> Any:
        trips.append(arguments[1])
        return call(*arguments)

    client._make_api_call = counted
    for event in later:
        started = time.perf_counter()
        handler(event, None)
        warm.append(time.perf_counter() - started)
    measures = {"cold": cold, "warm": sorted(warm)[len(warm) // 2], "trips": len(trips) / len(later)}
    print(json.dumps(measures | {"megabytes": peak_kilobytes() / 1024, "reply": reply}))


def peak_kilobytes() -> int:
    """On Linux, getrusage would report the parent's peak if that was higher."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


if __name__ == "__main__":
    main()
