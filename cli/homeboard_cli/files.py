"""Reading the files that people give, and writing ones that are private or must never be half there."""

import codecs
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from homeboard import jsontext
from homeboard_cli.console import CommandError

MAX_PIPED_TEXT = 100_000  # Bytes. Far more than any field takes.


def read_bytes(path: Path, limit: int) -> bytes:
    """The path `-` is standard input."""
    name = "Standard input" if str(path) == "-" else path
    try:
        with open(sys.stdin.fileno() if str(path) == "-" else path, "rb", closefd=str(path) != "-") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
    if len(raw) > limit:
        raise CommandError(f"{name} is larger than the limit of {limit:,} bytes.")
    return raw


def text_argument(given: str) -> str:
    """Return an argument's text. For `-` that is standard input, without the line breaks at its end."""
    if given != "-":
        return given
    text = _decode_piped(read_bytes(Path("-"), MAX_PIPED_TEXT))
    if not text.strip():
        raise CommandError("- stands for standard input, and that is empty.")
    return text.replace("\r\n", "\n").rstrip("\n")


def _decode_piped(raw: bytes) -> str:
    """Programs on Windows write UTF-16, or the encoding of the system."""
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if is_utf16 else ["utf-8-sig", sys.stdin.encoding]:
        with suppress(UnicodeDecodeError):
            return raw.decode(encoding)
    raise CommandError("Standard input is not text in UTF-8, UTF-16 or this terminal's encoding.")


def read_json(path: Path, limit: int = jsontext.MAX_BYTES) -> Any:
    return jsontext.parse(read_bytes(path, limit), "The input" if str(path) == "-" else str(path), limit)


def read_saved(path: Path) -> Any:
    """JSON that an earlier run may have left. A missing file reads as an empty object."""
    return read_json(path) if path.exists() else {}


def config_folder() -> Path:
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "homeboard"


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "homeboard"


@contextmanager
def replacing(path: Path) -> Iterator[IO[str]]:
    """Writes a file that only its owner can read. The old one stays until the new one is whole."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(handle, "w", encoding="utf-8") as file:
            yield file
        os.replace(temporary, path)
    finally:
        Path(temporary).unlink(missing_ok=True)


def write_json(path: Path, value: object) -> None:
    with replacing(path) as file:
        file.write(jsontext.compact(value) + "\n")
