"""A household's changes to its cards and objects. Each is stored together with the push that it owes."""

from collections.abc import Callable
from typing import Any

from homeboard.clock import Clock
from homeboard.households.layout import widgets_job
from homeboard.jsontext import Json
from homeboard.table import Table, until_settled
from homeboard.widgets import cards
from homeboard.widgets.objects import Shelf


class Content:
    def __init__(self, table: Table, clock: Clock) -> None:
        self._table = table
        self._clock = clock

    def cards(self, household: str) -> list[Json]:
        return cards.current(self._table.get(cards.cards_key(household)), self._clock.now())

    def put_card(self, household: str, card: Json) -> None:
        self._change_cards(household, lambda board: cards.with_card(board, card))

    def delete_card(self, household: str, card_id: str) -> None:
        self._change_cards(household, lambda board: [card for card in board if card["id"] != card_id])

    def get_object(self, household: str, address: str) -> Any:
        return Shelf.of(household).get(self._table, address)

    def addresses(self, household: str) -> list[str]:
        return sorted(self._table.get(Shelf.of(household).index_key).get("entries", {}))

    def set_object(self, household: str, address: str, content: Any) -> None:
        """None removes the object."""
        shelf = Shelf.of(household)

        def attempt() -> None:
            index = self._table.get(shelf.index_key)
            if (entries := shelf.changed(index, address, content)) is not None:
                owed = widgets_job(household).owe(self._clock.now())
                self._table.write(*shelf.writes(index, entries, address, content), owed)

        until_settled(attempt)

    def _change_cards(self, household: str, change: Callable[[list[Json]], list[Json]]) -> None:
        def attempt() -> None:
            now = self._clock.now()
            item = self._table.get(cards.cards_key(household))
            before = cards.current(item, now)
            if (after := change(before)) != before:
                self._table.write(cards.write(household, item, after), widgets_job(household).owe(now))

        until_settled(attempt)
