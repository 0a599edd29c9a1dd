"""Items, the writes that change them, and how their texts are compared."""

from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum

MAX_TEXT = 256  # Homeboard's limits.
MAX_ITEMS = 1000
MIN_LIKENESS = 0.6


@dataclass(frozen=True)
class Item:
    id: str
    text: str
    is_done: bool
    version: int = 0  # Only Homeboard's items have one.


class Verb(StrEnum):
    """In the order of sending. A delete is first, since it may make room."""

    DELETE = "delete"
    RENAME = "rename"
    CHECK = "check"  # Or uncheck.
    ADD = "add"


@dataclass(frozen=True)
class Write:
    verb: Verb
    item_id: str  # Empty for an add.
    text: str
    is_done: bool
    idempotency_key: str = ""  # For an add. Each try of one has the same.


def shortened(text: str) -> str:
    """Return the text as one line that Homeboard takes."""
    line = " ".join(text.split())
    if len(line) <= MAX_TEXT:
        return line
    return line[: MAX_TEXT - 1] + "\N{HORIZONTAL ELLIPSIS}"


def text_key(text: str) -> str:
    """Texts with one key name the same thing."""
    return shortened(text).casefold()


def likeness(written: str, shown: str) -> float:
    """From 0 to 1. Mealie, for one, shows "2 lb beef" as "2 pounds beef"."""
    return SequenceMatcher(None, text_key(written), text_key(shown), autojunk=False).ratio()
