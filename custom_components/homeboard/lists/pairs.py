"""The base of a link's three-way merge: for each item, what is wanted and what each list last showed."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Self

from .items import Item, Verb


class Side(Enum):
    HOMEBOARD = auto()
    OTHER = auto()


@dataclass
class Sent:
    """A write whose result has not been seen. It is saved before it is sent."""

    verb: Verb
    text: str
    is_done: bool
    expires_at: float
    is_accepted: bool = False

    def to_json(self) -> dict[str, Any]:
        return {
            "verb": self.verb.value,
            "text": self.text,
            "done": self.is_done,
            "expires_at": self.expires_at,
            "accepted": self.is_accepted,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        verb = Verb(stored["verb"])
        return cls(verb, stored["text"], stored["done"], stored["expires_at"], stored["accepted"])


@dataclass
class Copy:
    """An item's place in one of the two lists."""

    item: Item | None = None  # As last seen. None if the list does not show it.
    stands_for: str = ""  # The wanted text that the item's own is a form of, perhaps shortened or reworded.
    sent: Sent | None = None
    is_merged: bool = False  # The list took the add, and showed no new item. It is not added again.
    add_key: str = ""  # The idempotency key of an add, until its effect is seen.
    failures: int = 0  # These two are not stored, so a restart tries again.
    retry_at: float = 0

    def awaits(self, verb: Verb) -> bool:
        return self.sent is not None and self.sent.verb is verb

    def confirm(self) -> None:
        """The write that was sent has had its effect."""
        self.sent = None
        self.add_key = ""
        self.failures = 0
        self.retry_at = 0

    def to_json(self) -> dict[str, Any]:
        return {
            "item": [self.item.id, self.item.text, self.item.is_done] if self.item else None,
            "stands_for": self.stands_for,
            "sent": self.sent.to_json() if self.sent else None,
            "merged": self.is_merged,
            "add_key": self.add_key,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        item = Item(*stored["item"]) if stored["item"] else None
        sent = Sent.from_json(stored["sent"]) if stored["sent"] else None
        return cls(item, stored["stands_for"], sent, stored["merged"], stored.get("add_key", ""))


@dataclass(eq=False)
class Pair:
    """One item, as both lists should have it. A deleted one is kept until neither list shows it."""

    text: str
    is_done: bool
    is_deleted: bool = False
    homeboard: Copy = field(default_factory=Copy)
    other: Copy = field(default_factory=Copy)
    missing_id: str = ""  # Its id in Homeboard, while a person is asked whether it is really deleted.

    def copy(self, side: Side) -> Copy:
        return self.homeboard if side is Side.HOMEBOARD else self.other

    def to_json(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "done": self.is_done,
            "deleted": self.is_deleted,
            "homeboard": self.homeboard.to_json(),
            "other": self.other.to_json(),
            "missing_id": self.missing_id,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        homeboard = Copy.from_json(stored["homeboard"])
        other = Copy.from_json(stored["other"])
        missing_id = stored.get("missing_id", "")
        return cls(stored["text"], stored["done"], stored["deleted"], homeboard, other, missing_id)
