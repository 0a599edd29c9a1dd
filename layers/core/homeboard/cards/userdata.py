"""A household's cards and their pictures, as people's data."""

from collections.abc import Iterator
from dataclasses import replace

from homeboard.cards.board import Board
from homeboard.cards.card import Card
from homeboard.cards.links import picture_url
from homeboard.cards.pictures import Pictures
from homeboard.cards.store import Cards, board_writes
from homeboard.clock import Clock
from homeboard.errors import TooLargeError
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard.storage.kinds import Kind
from homeboard.storage.table import Table, retry_on_conflict
from homeboard.userdata.feature import Feature, Section, section_of


class CardData(Feature):
    kinds = (Kind.CARDS,)

    def __init__(self, table: Table, clock: Clock, cards: Cards, pictures: Pictures) -> None:
        self._table = table
        self._clock = clock
        self._cards = cards
        self._pictures = pictures

    def export(self, household: Household, api_url: str) -> dict[str, Section]:
        def cards() -> dict[str, Json]:
            board = self._cards.board(household.id)
            return {card.id: card.to_json(picture_url(api_url, household, card)) for card in board.cards}

        return {"cards": section_of("card", cards)}

    def transfer(self, old_id: str, new_id: str) -> None:
        retry_on_conflict(lambda: self._move(old_id, new_id))

    def erase(self, household: Household) -> Iterator[None]:
        self._pictures.erase(self._cards.board(household.id).picture_tokens)
        yield from self._table.erase_kind(Kind.CARDS, household.id)

    def _move(self, old_id: str, new_id: str) -> None:
        old = self._cards.board(old_id)
        if not old.cards:
            return
        new = self._cards.board(new_id)
        for card in old.cards:
            if new.find(card.id):
                old = old.without(card.id)
            elif fuller := _with_room_for(new, card):
                new = fuller
                # Its picture goes with it, so it is not discarded.
                old = replace(old, cards=[other for other in old.cards if other is not card])
        now = self._clock.now()
        self._table.write(*board_writes(old_id, old, now), *board_writes(new_id, new, now))


def _with_room_for(board: Board, card: Card) -> Board | None:
    try:
        return board.with_card(card, last=True)
    except TooLargeError:
        return None
