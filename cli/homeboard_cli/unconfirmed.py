"""The idempotency keys of requests that got no answer, so that the same command can repeat one safely."""

import time
import uuid
from contextlib import suppress

from homeboard.times import HOUR
from homeboard_cli import files

KEPT_FOR = 12 * HOUR  # Well within the day for which the server knows a key.


class UnconfirmedRequest:
    """`name` is a hash of the request. Its key is on disk from before it is sent until it is confirmed."""

    def __init__(self, name: str) -> None:
        self._folder = files.config_folder() / "unconfirmed"
        self._file = self._folder / name
        self.key = str(uuid.uuid4())
        self.is_saved = False
        with suppress(OSError, ValueError):  # The command must work where it can save nothing.
            self._forget_old_keys()
            self._load_or_save_key()
            self.is_saved = True

    def confirm(self) -> None:
        with suppress(OSError):
            self._file.unlink()

    def _load_or_save_key(self) -> None:
        if self._file.exists():
            self.key = str(uuid.UUID(self._file.read_text()))
            return
        with files.replacing(self._file) as file:
            file.write(self.key)

    def _forget_old_keys(self) -> None:
        for file in self._folder.glob("*"):
            with suppress(FileNotFoundError):  # Another command has confirmed it.
                if file.stat().st_mtime < time.time() - KEPT_FOR:
                    file.unlink()
