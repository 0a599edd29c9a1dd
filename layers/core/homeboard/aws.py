"""AWS clients, made on first use. botocore alone, because importing boto3 as well slows a cold start."""

import threading
import time
from collections.abc import Callable
from typing import Any

import botocore.session
from botocore.config import Config
from botocore.exceptions import ClientError

# Takes the name of a service, and an endpoint if the service has one for each resource.
Clients = Callable[..., Any]

_CONFIG = Config(
    connect_timeout=1,
    read_timeout=5,
    retries={"mode": "standard", "total_max_attempts": 3},
    max_pool_connections=64,
    tcp_keepalive=True,
    parameter_validation=False,
)
# For the functions that Alexa waits eight seconds for: time enough to answer that the table hangs.
_HURRIED = _CONFIG.merge(Config(read_timeout=1.5, retries={"mode": "standard", "total_max_attempts": 2}))


# Longer than for Amazon's APIs, since botocore repeats a call that meets a dead connection.
MAX_IDLE = 30.0


def error_code(error: ClientError) -> str:
    """Match on this, and never on a class in a client's `exceptions`.

    botocore makes those classes on first use, without a lock, so two threads can each get their own.
    """
    return str(error.response["Error"]["Code"])


class _ConnectionReset:
    """Empties a client's pool after an idle spell or a broken connection.

    Lambda drops idle connections without closing them, and each of botocore's attempts could take a dead one.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._last_used_at = time.time()
        client.meta.events.register("before-call", self._before_call)
        client.meta.events.register_first("needs-retry", self._after_attempt)

    def _before_call(self, **_: Any) -> None:
        now = time.time()
        if now - self._last_used_at > MAX_IDLE:
            self._client.close()
        self._last_used_at = now

    def _after_attempt(self, caught_exception: Exception | None, **_: Any) -> None:
        if caught_exception:
            self._client.close()


def clients(
    prepare: Callable[[Any], None] | None = None, *, hurried: bool = False, **options: Any
) -> Clients:
    """Gives one client for each service's name. `options` go to botocore's `create_client`."""
    session = botocore.session.get_session()
    made: dict[str, Any] = {}
    lock = threading.Lock()

    def client(service: str, endpoint_url: str = "") -> Any:
        with lock:
            if service not in made:
                its_options = options | {"endpoint_url": endpoint_url} if endpoint_url else options
                made[service] = session.create_client(
                    service, config=_HURRIED if hurried else _CONFIG, **its_options
                )
                _ConnectionReset(made[service])
                if prepare:
                    prepare(made[service])
            return made[service]

    return client
