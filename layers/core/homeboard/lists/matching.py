"""Which list or item a person's words mean."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def words(text: str) -> tuple[str, ...]:
    """Without case, accents or punctuation. A text of nothing but symbols is its own word."""
    folded = "".join(
        c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c)
    )
    return tuple(re.findall(r"\w+", re.sub("['\u2019]", "", folded).replace("&", " and "))) or (
        folded.strip(),
    )


def best(asked: str, candidates: Iterable[T], text_of: Callable[[T], str]) -> list[T]:
    """The candidates that fit most closely: the same text, the same words, or more words than were said."""
    texts = [(candidate, text_of(candidate)) for candidate in candidates]
    said = words(asked)
    tests: list[Callable[[str], bool]] = [
        lambda text: text.strip().casefold() == asked.strip().casefold(),
        lambda text: words(text) == said,
        lambda text: _stems(words(text)) == _stems(said),
        lambda text: _stems(words(text)) > _stems(said),
    ]
    return next(filter(None, ([each for each, text in texts if test(text)] for test in tests)), [])


def _stems(parts: tuple[str, ...]) -> set[str]:
    """Enough for "tomato" to find "tomatoes", and "battery" "batteries"."""
    return {re.sub(r"(?<=\w\w)(ies|es|s|y|e)$", "", part) for part in parts}
