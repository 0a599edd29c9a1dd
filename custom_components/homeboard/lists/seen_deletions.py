"""Tells the items that were deleted from a Homeboard list from those that are merely gone."""

from collections.abc import Set

MAX_IDS = 2000  # Twice what a list holds. A link takes each in at its next round.


class SeenDeletions:
    """An item was seen deleted if an event said that its list had changed, and no event was missed."""

    def __init__(self) -> None:
        self._ids: list[str] = []
        self._has_event = False
        self._has_gap = False

    def __contains__(self, item_id: object) -> bool:
        return item_id in self._ids

    def add(self, item_ids: Set[str]) -> None:
        self._ids = [*self._ids, *item_ids][-MAX_IDS:]

    def note_event(self) -> None:
        self._has_event = True

    def note_missed_events(self) -> None:
        self._has_gap = True

    def note_read(self, gone_ids: Set[str], *, is_current: bool) -> None:
        """If the read is not current, what was noted during it holds for the next one too."""
        if self._has_event and not self._has_gap:
            self.add(gone_ids)
        if is_current:
            self._has_event = False
            self._has_gap = False
