"""Decides which writes bring the two lists to what the pairs want. It does no I/O."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .items import Verb, Write
from .pairs import Pair, Side


@dataclass(frozen=True)
class Step:
    pair: Pair
    side: Side
    write: Write


def plan(pairs: Sequence[Pair], now: float) -> list[Step]:
    """Return the writes that are due. A copy gets no write while an earlier one may still take effect."""
    steps = []
    for pair in pairs:
        for side in Side:
            copy = pair.copy(side)
            if copy.sent or now < copy.retry_at:
                continue
            item_id = copy.item.id if copy.item else ""
            for verb in needed_verbs(pair, side):
                steps.append(Step(pair, side, Write(verb, item_id, pair.text, pair.is_done)))
    order = list(Verb)
    return sorted(steps, key=lambda step: order.index(step.write.verb))


def needed_verbs(pair: Pair, side: Side) -> Iterator[Verb]:
    copy = pair.copy(side)
    if pair.missing_id:
        return
    if not copy.item:
        if not (pair.is_deleted or pair.is_done or copy.is_merged):
            yield Verb.ADD
    elif pair.is_deleted:
        yield Verb.DELETE
    else:
        if copy.stands_for != pair.text:
            yield Verb.RENAME
        if copy.item.is_done != pair.is_done:
            yield Verb.CHECK
