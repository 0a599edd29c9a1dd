"""A household's cards, which share one item, and the rules for what fits. Pure rules."""

import json
import secrets
from dataclasses import dataclass, field, replace
from typing import Self

from homeboard.cards.card import Card, Content
from homeboard.cards.uploads import Upload
from homeboard.errors import NotFoundError, TooLargeError
from homeboard.jsontext import compact, size
from homeboard.storage.kinds import Key, Kind
from homeboard.storage.table import Item, Write, put_if_version

# Each priority has room of its own, so that less urgent cards never keep one out.
MAX_CARDS = 50  # Of one priority. Messages are counted apart.
MAX_BYTES = {
    1: 200_000,
    2: 250_000,
    3: 300_000,
    4: 340_000,
    5: 380_000,
}  # Of all cards. An item takes 400 KB.

# Half of what a screen can be sent, so that a flood of messages leaves the rest to other cards.
MAX_MESSAGES = 20
MAX_MESSAGE_BYTES = 6000


def board_key(household_id: str) -> Key:
    return Kind.CARDS.key(household_id)


def new_version() -> str:
    return secrets.token_hex(4)


@dataclass(frozen=True)
class Board:
    cards: list[Card]  # Newest first.
    discarded_pictures: list[str] = field(default_factory=list)  # Tokens that are still to be erased.
    uploads: list[Upload] = field(default_factory=list)  # Oldest first.
    rev: int = 0

    @classmethod
    def from_item(cls, item: Item, now: float) -> Self:
        """Cards that have expired are left out, and uploads that were abandoned are discarded."""
        stored_cards = json.loads(item.get("json", "[]"))
        cards = [Card.from_stored(stored) for stored in stored_cards]
        uploads = [Upload.from_item(each) for each in item.get("uploads", [])]
        abandoned = [upload.token for upload in uploads if upload.abandoned_at <= now]
        # Releases before 0.3.0 kept an upload's token on its card.
        abandoned += [stored["uploading"] for stored in stored_cards if "uploading" in stored]
        board = cls(
            cards,
            discarded_pictures=[*item.get("discarded", []), *abandoned],
            uploads=[upload for upload in uploads if upload.abandoned_at > now],
            rev=item.get("rev", 0),
        )
        return board.with_cards([card for card in cards if not card.has_expired(now)])

    def write(self, household_id: str) -> Write:
        item = {
            "json": compact([card.to_stored() for card in self.cards]),
            "discarded": self.discarded_pictures or None,
            "uploads": [upload.to_item() for upload in self.uploads] or None,
        }
        return put_if_version(board_key(household_id), item, self.rev)

    @property
    def in_order(self) -> list[Card]:
        """As they are shown: the most urgent first, then the newest."""
        return sorted(self.cards, key=lambda card: -card.priority)

    @property
    def picture_tokens(self) -> list[str]:
        """Of every picture that may be in the bucket."""
        shown = [card.picture for card in self.cards if card.picture]
        return [*shown, *self.discarded_pictures, *(upload.token for upload in self.uploads)]

    @property
    def next_picture_expiry(self) -> float | None:
        expiries = [card.content.expires_at for card in self.cards if card.picture]
        expiries += [upload.abandoned_at for upload in self.uploads]
        return min(filter(None, expiries), default=None)

    def find(self, card_id: str) -> Card | None:
        return next((card for card in self.cards if card.id == card_id), None)

    def get(self, card_id: str) -> Card:
        card = self.find(card_id)
        if not card:
            raise NotFoundError("There is no card with this id. It may have expired, or been dismissed.")
        return card

    def with_cards(self, cards: list[Card]) -> Self:
        """Every change goes through here, so that no picture outlives its card."""
        kept = {card.picture for card in cards}
        dropped = [card.picture for card in self.cards if card.picture and card.picture not in kept]
        card_ids = {card.id for card in cards}
        board = replace(self, cards=cards, discarded_pictures=[*self.discarded_pictures, *dropped])
        return board.cancelling([upload for upload in self.uploads if upload.card_id not in card_ids])

    def cancelling(self, cancelled: list[Upload]) -> Self:
        """These uploads will not be attached. They stay on record, since they may yet reach the bucket."""
        uploads = [replace(each, card_id=None) if each in cancelled else each for each in self.uploads]
        return replace(self, uploads=uploads)

    def with_content(self, card_id: str, content: Content, now: float, *, is_message: bool = False) -> Self:
        """A card that is put again keeps its picture. If nothing else changes, it keeps its version too."""
        card = self.find(card_id) or Card(card_id, Content(), new_version())
        if card.content.actions != content.actions:
            card = replace(card, actions_version=new_version() if content.actions else None, last_press=None)
        if card.content != content:
            card = replace(card, content=content, version=new_version())
        return self.with_card(replace(card, is_message=is_message).refreshed(now))

    def with_card(self, card: Card, *, last: bool = False) -> Self:
        """A card that is put again keeps its place, so that a sensor's updates do not shuffle the board."""
        old = self.find(card.id)
        if old:
            cards = [card if other is old else other for other in self.cards]
        elif last:
            cards = [*self.cards, card]
        else:
            cards = [card, *self.cards]
        if card.is_message:
            cards = _make_room_for_message(cards, card)
        _check_room(cards, card, old)
        return self.with_cards(cards)

    def without(self, card_id: str) -> Self:
        return self.with_cards([card for card in self.cards if card.id != card_id])


def _make_room_for_message(cards: list[Card], message: Card) -> list[Card]:
    """Drop other messages that are no more urgent: the least urgent first, then the oldest."""
    messages = [card for card in cards if card.is_message]
    others = [
        card for card in reversed(messages) if card is not message and card.priority <= message.priority
    ]
    dropped = set()
    count = len(messages)
    total = _size_of(messages)
    for other in sorted(others, key=lambda card: card.priority):
        if count <= MAX_MESSAGES and total <= MAX_MESSAGE_BYTES:
            break
        dropped.add(other.id)
        count -= 1
        total -= _size_of([other])
    return [card for card in cards if card.id not in dropped]


def _check_room(cards: list[Card], card: Card, old: Card | None) -> None:
    peers = [other for other in cards if other.priority == card.priority and not other.is_message]
    if len(peers) > MAX_CARDS:
        raise TooLargeError(
            f"The board has {MAX_CARDS} cards of priority {card.priority} already, which is the limit. "
            "Delete one first."
        )
    grows = old is None or _size_of([card]) > _size_of([old])
    if grows and (total := _size_of(cards)) > MAX_BYTES[card.priority]:
        raise TooLargeError(
            f"With this card the board would take {total:,} bytes; at priority {card.priority} "
            f"the limit is {MAX_BYTES[card.priority]:,}. Delete a card first."
        )


def _size_of(cards: list[Card]) -> int:
    return size([card.to_stored() for card in cards])
