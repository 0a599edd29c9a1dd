import json
import operator
from collections.abc import Sequence

from homeboard_cli.console import show_table

# A key, what it measures, its value, and its target if any, such as `≤ 0.85`.
Row = tuple[str, str, float, str]

_COMPARISONS = {"≥": operator.ge, "≤": operator.le, "<": operator.lt}


def is_met(value: float, target: str) -> bool:
    """A row without a target misses none."""
    sign, _, bound = target.partition(" ")
    return not target or bool(_COMPARISONS[sign](value, float(bound)))


def exit_status(rows: Sequence[Row]) -> int:
    return 0 if all(is_met(value, target) for _, _, value, target in rows) else 1


def report(rows: Sequence[Row]) -> None:
    def verdict(value: float, target: str) -> str:
        return target and ("met" if is_met(value, target) else "MISSED")

    shown = [
        (what, f"{value:,.3g}" if value < 100 else f"{value:,.0f}", target, verdict(value, target))
        for _, what, value, target in rows
    ]
    show_table(("Measure", "Value", "Target", ""), shown, empty="")
    print(json.dumps({key: round(value, 4) for key, _, value, _ in rows}))
