"""The item that says how far a restore has got, so that a later run undoes nothing that people did since."""

from dataclasses import dataclass
from typing import Self

from homeboard.storage.kinds import Kind
from homeboard.storage.table import Table, Write, put

FRESH_STACK = "Restore into a fresh stack: run `homeboard destroy --keep-skill`, then `homeboard deploy`."


@dataclass(frozen=True)
class RestoreMarker:
    source: str  # The old table's name.
    has_begun: bool = False
    has_copied: bool = False
    merged_up_to: str = ""  # A household's id. They are merged in the order of their ids.
    finished: bool = False
    rev: int = 0  # Releases before 0.3.0 stored only `finished`.

    @classmethod
    def read(cls, target: Table, source: str) -> Self:
        item = target.get(Kind.RESTORE_MARKER.key(name=source))
        return cls(
            source,
            has_begun=bool(item),
            has_copied=item.get("copied", False),
            merged_up_to=item.get("merged_up_to", ""),
            finished=item.get("finished", False),
            rev=item.get("rev", 0),
        )

    def write(self) -> Write:
        """It conflicts if another run has moved the marker on since it was read."""
        key = Kind.RESTORE_MARKER.key(name=self.source)
        item = {"copied": self.has_copied, "merged_up_to": self.merged_up_to, "finished": self.finished}
        return put(
            key, item | {"rev": self.rev + 1}, "attribute_not_exists(#rev) OR #rev = :rev", rev=self.rev
        )
