"""What a listener costs when nothing happens: the real Listener and ApiFunction, in simulated time."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch
from urllib.parse import parse_qsl, urlencode, urlsplit

from bench.cost import metered, new_world
from homeboard.events.doorbell import Doorbell
from homeboard.times import DAY, HOUR, MINUTE
from homeboard_cli import listener
from homeboard_cli.deployment.costs import MONTH, Quantities, StackCosts

LONGEST_CONNECTION = 2 * HOUR
IDLE_TIMEOUT = 10 * MINUTE

# Assumed. A request after a pause is taken to be a cold start.
STAYS_WARM = 5 * MINUTE
COLD_SECONDS = 1.0
WARM_SECONDS = 0.04


@dataclass
class Traffic:
    http_requests: int = 0
    cold_invocations: int = 0
    warm_invocations: int = 0
    socket_calls: int = 0  # Connects, and calls to the management API. Each is priced as a message.
    connected_seconds: float = 0


class Gateway:
    """Both of a household's APIs: the listener's client, and the functions' sockets."""

    url = "ws://127.0.0.1/live"

    def __init__(self, home: Any, socket_lifetime: float) -> None:
        self.traffic = Traffic()
        self.clock = home.world.clock
        self.socket_lifetime = socket_lifetime
        self._home = home
        self._sockets: dict[str, Socket] = {}
        self._invoked_at = -math.inf
        app = home.world.app
        app.doorbell = Doorbell(app.table, app.clock, app.households, self)

    def call(self, method: str, target: str, **query: str) -> Any:
        self.traffic.http_requests += 1
        self._count_invocation()
        return self._home.call(method, f"{target}?{urlencode(query)}")

    def connect(self, url: str, wake: Callable[[], None]) -> "Socket":
        self.traffic.socket_calls += 1
        self._count_invocation()
        connection_id = f"{len(self._sockets):016}"
        event = {
            "requestContext": {"eventType": "CONNECT", "connectionId": connection_id},
            "queryStringParameters": dict(parse_qsl(urlsplit(url).query)),
        }
        assert self._home.world.stack.invoke("ApiFunction", event)["statusCode"] == 200
        self._sockets[connection_id] = Socket(self, wake)
        return self._sockets[connection_id]

    def pass_second(self) -> None:
        self.clock.sleep(1)
        if newest := next(reversed(self._sockets.values()), None):
            newest.pass_second()

    def send(self, connection_id: str, message: str) -> bool:
        return self.is_open(connection_id)

    def is_open(self, connection_id: str) -> bool:
        self.traffic.socket_calls += 1
        return self._sockets[connection_id].is_open

    def close(self, connection_id: str) -> None:
        self.traffic.socket_calls += 1
        self._sockets[connection_id].close()

    def _count_invocation(self) -> None:
        if self.clock.now() - self._invoked_at < STAYS_WARM:
            self.traffic.warm_invocations += 1
        else:
            self.traffic.cold_invocations += 1
        self._invoked_at = self.clock.now()


class Socket:
    """Stands in for WakeSocket."""

    failure = ""

    def __init__(self, gateway: Gateway, wake: Callable[[], None]) -> None:
        self.started_at = gateway.clock.now()
        self.is_open = True
        self._gateway = gateway
        self._wake = wake
        wake()

    @property
    def has_ended(self) -> bool:
        return not self.is_open

    def close(self) -> None:
        self.is_open = False

    def pass_second(self) -> None:
        if not self.is_open:
            return
        self._gateway.traffic.connected_seconds += 1
        if self._gateway.clock.now() - self.started_at >= self._gateway.socket_lifetime:
            self.close()
            self._wake()


def month(seconds: float = DAY, *, socket_lifetime: float | None = LONGEST_CONNECTION) -> Quantities:
    """Listen for so many seconds, and scale that to 30 days. Without a lifetime, the listener only polls."""
    with new_world() as world:
        gateway: Any = Gateway(world.add_household(), socket_lifetime or 0)
        simulated_time = SimpleNamespace(monotonic=world.clock.now)
        replace = partial(patch.object, listener)
        with replace("time", simulated_time), replace("WakeSocket", gateway.connect), metered(world) as usage:
            idle = listener.Listener(gateway, use_socket=socket_lifetime is not None)
            for _ in range(int(seconds)):
                idle.read_if_due()
                gateway.pass_second()
    traffic: Traffic = gateway.traffic
    assert socket_lifetime is None or traffic.connected_seconds > 0.99 * seconds, "It did not stay connected."
    stack = StackCosts()
    used = Quantities(
        http_requests=traffic.http_requests,
        socket_messages=traffic.socket_calls,
        socket_minutes=traffic.connected_seconds / MINUTE,
    )
    used += stack.invocation(COLD_SECONDS) * traffic.cold_invocations
    used += stack.invocation(WARM_SECONDS) * traffic.warm_invocations
    used += usage.billed
    return used * (MONTH / seconds)
