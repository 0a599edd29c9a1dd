"""Holds back deletes when many items are gone from Homeboard, and nobody was seen to delete them. No I/O."""

from collections.abc import Collection, Mapping, Sequence

from .pairs import Copy, Pair

MANY = 5


def hold_if_many(pairs: Sequence[Pair], unexplained: Mapping[Pair, str]) -> None:
    """`unexplained` has the pairs that were just found deleted, with the ids that they had in Homeboard."""
    at_risk = {pair: item_id for pair, item_id in unexplained.items() if pair.other.item}
    if len(at_risk) + len(held(pairs)) >= MANY:
        for pair, item_id in at_risk.items():
            pair.missing_id = item_id


def held(pairs: Sequence[Pair]) -> list[Pair]:
    return [pair for pair in pairs if pair.missing_id]


def settle(pairs: Sequence[Pair], missing_ids: Collection[str], *, delete: bool) -> None:
    """Take a person's answer. An item that they keep is added to Homeboard again, unless it is checked."""
    for pair in held(pairs):
        if pair.missing_id not in missing_ids:
            continue
        pair.missing_id = ""
        if not delete:
            pair.is_deleted = False
            pair.homeboard = Copy()
