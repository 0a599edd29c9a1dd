"""The second step of a restore: merges each household, with its cards, into what the stack has heard of it.

One transaction stores a household and records that in the marker. From then on its keys work, and a later run
leaves it alone.
"""

from dataclasses import replace
from functools import partial

from homeboard.cards.board import Board, board_key
from homeboard.cards.store import board_writes
from homeboard.clock import Clock
from homeboard.errors import TooLargeError
from homeboard.households import audience
from homeboard.households.devices import Device
from homeboard.households.household import Household, new_history
from homeboard.households.ids import household_key
from homeboard.storage.kinds import Key, Kind
from homeboard.storage.table import ABSENT, Table, Write, put, retry_on_conflict
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.restore_marker import RestoreMarker


class HouseholdMerge:
    def __init__(self, source: Table, source_name: str, target: Table, clock: Clock) -> None:
        self._source = source
        self._source_name = source_name
        self._table = target
        self._clock = clock

    def run(self, households: list[Household], *, with_devices: bool) -> None:
        for old in sorted(households, key=lambda household: household.id):
            retry_on_conflict(partial(self._merge, old, with_devices))

    def _merge(self, old: Household, with_devices: bool) -> None:
        marker = RestoreMarker.read(self._table, self._source_name)
        if old.id <= marker.merged_up_to:
            return
        if with_devices:
            self._add_devices(old.id)
        current = Household.from_item(old.id, self._table.get(household_key(old.id)))
        merged = replace(_merged_household(old, current), history=new_history())
        progress = replace(marker, merged_up_to=old.id)
        self._table.write(merged.write(), *self._card_writes(old.id), progress.write())

    def _add_devices(self, household_id: str) -> None:
        for item in self._source.of_kind(Kind.DEVICE, household_id):
            device = Device.from_item(item)
            listing = audience.changes(household_id, Device(device.device_id, device.region), device)
            self._table.try_write(put(Key.of(item), item, ABSENT), *listing)

    def _card_writes(self, household_id: str) -> list[Write]:
        old_item = self._source.get(board_key(household_id))
        if not old_item:
            return []
        now = self._clock.now()
        current = Board.from_item(self._table.get(board_key(household_id)), now)
        try:
            merged = _merged_board(Board.from_item(old_item, now), current)
        except TooLargeError:
            raise CommandError(
                f"The restore is not finished: the cards that the household {household_id} has got since it "
                "began do not fit beside its old ones. Delete some of them, and run this again."
            ) from None
        return board_writes(household_id, merged, now)


def _merged_household(old: Household, current: Household) -> Household:
    """If the new stack has already heard from the household, what it heard is the newer word."""
    if not current.rev:
        return replace(old, rev=0)
    accounts = [account for account in old.accounts if account not in current.accounts]
    merged = replace(
        current,
        keys=old.keys | current.keys,
        accounts=accounts + current.accounts,
        chosen_clock=current.chosen_clock or old.chosen_clock,
    )
    if current.account_change:
        return merged
    return replace(merged, account=old.account, account_change=old.account_change)


def _merged_board(old: Board, current: Board) -> Board:
    """The cards that came during the restore are put on the old board, as if they had come after it."""
    board = replace(
        old, discarded_pictures=current.discarded_pictures, uploads=current.uploads, rev=current.rev
    )
    for card in reversed(current.cards):
        board = board.with_card(card)
    return board
