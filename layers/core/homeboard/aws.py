"""AWS clients, made on first use. botocore alone, because importing boto3 as well slows a cold start."""

import threading
from collections.abc import Callable
from typing import Any

import botocore.session
from botocore.config import Config

Clients = Callable[[str], Any]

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


def clients(
    prepare: Callable[[Any], None] | None = None, *, hurried: bool = False, **options: Any
) -> Clients:
    """Gives one client for each service's name. `options` go to botocore's `create_client`."""
    session = botocore.session.get_session()
    made: dict[str, Any] = {}
    lock = threading.Lock()

    def client(service: str) -> Any:
        with lock:
            if service not in made:
                made[service] = session.create_client(
                    service, config=_HURRIED if hurried else _CONFIG, **options
                )
                if prepare:
                    prepare(made[service])
            return made[service]

    return client
