"""Lets a person or an automation repeat a request that got no answer, without making a second thing."""

import secrets
import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from .api import UnconfirmedError

REPEAT_WITHIN = 5 * 60.0  # Seconds. After that, the same request is taken to be meant anew.


class RequestIds:
    def __init__(self) -> None:
        self._unconfirmed: dict[Hashable, tuple[str, float]] = {}  # Each id, and until when it is used again.

    @contextmanager
    def id_for(self, content: Hashable) -> Iterator[str]:
        """Give a new id, or that of a recent request with this content which may have been stored."""
        now = time.monotonic()
        self._unconfirmed = {each: entry for each, entry in self._unconfirmed.items() if entry[1] > now}
        request_id, _ = self._unconfirmed.get(content, (secrets.token_hex(4), 0))
        try:
            yield request_id
        except UnconfirmedError:
            self._unconfirmed[content] = request_id, time.monotonic() + REPEAT_WITHIN
            raise
        self._unconfirmed.pop(content, None)
