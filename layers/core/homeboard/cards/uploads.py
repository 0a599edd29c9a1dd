"""A picture on its way to the bucket. The board names it from before it can be there until it is attached."""

import secrets
from dataclasses import dataclass
from typing import Self

from homeboard.storage.table import Item
from homeboard.times import MINUTE

# ApiFunction runs for 29 seconds at most. The rest is for a put that S3 completes after it was given up.
ABANDONED_AFTER = 5 * MINUTE
MAX_UPLOADS = 100  # Of one household at a time, with those that failed and are not yet abandoned.


@dataclass(frozen=True)
class Upload:
    token: str
    card_id: str | None  # None once it has lost its card, or its card has got a later picture.
    abandoned_at: float  # Whatever has reached the bucket by then is erased.

    @classmethod
    def start(cls, card_id: str, now: float) -> Self:
        return cls(secrets.token_hex(16), card_id, int(now) + ABANDONED_AFTER)

    @classmethod
    def from_item(cls, item: Item) -> Self:
        return cls(token=item["token"], card_id=item["card"], abandoned_at=item["until"])

    def to_item(self) -> Item:
        return {"token": self.token, "card": self.card_id, "until": self.abandoned_at}
