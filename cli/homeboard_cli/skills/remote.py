"""Waiting for Amazon, and fetching the package that it holds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from typing import TypeVar

from homeboard.alexa import errors
from homeboard.alexa.packages import Status
from homeboard_cli.console import CommandError
from homeboard_cli.skills.account import Account, explained
from homeboard_cli.skills.package import MAX_BYTES, Package, unpack

SECONDS = 900
REMIND_EVERY = 15
BUSY_PAUSES = (1, 2, 4, 8, 15, 30, 30, 30)  # Seconds between tries while Amazon answers 409.

T = TypeVar("T")

Progress = Callable[[str], None]


def quiet(line: str) -> None:
    """The progress that nobody is shown."""


@dataclass(frozen=True)
class Remote:
    """`seconds` limits each import and each export."""

    account: Account
    seconds: float = SECONDS
    progress: Progress = quiet

    def wait(self, look: Callable[[], Status]) -> Status:
        """Reports each resource when its status changes, and now and then that Amazon is still at it."""
        clock = self.account.clock
        seen: set[str] = set()
        began = reported = clock.now()

        def look_and_tell() -> Status:
            nonlocal reported
            status = look()
            if status.finished:
                return status
            lines = [f"  {each.name}: {in_words(each.status)}" for each in status.resources]
            news = [line for line in lines if line not in seen]
            if not news and clock.now() - reported >= REMIND_EVERY:
                news = [f"  Still in progress after {clock.now() - began:.0f} s"]
            for line in news:
                self.progress(line)
                seen.add(line)
                reported = clock.now()
            return status

        return self.account.packages.wait(look_and_tell, self.seconds)

    def when_free(self, call: Callable[[], T]) -> T:
        """Repeat a call for two minutes while it gets 409, as it does while an earlier import runs."""
        for pause in BUSY_PAUSES:
            try:
                return call()
            except errors.Rejected as error:
                if error.status != HTTPStatus.CONFLICT:
                    raise
            self.progress(f"Amazon is still busy with an earlier request. Trying again in {pause} s")
            self.account.clock.sleep(pause)
        return call()

    def fetch(self, skill_id: str, stage: str = "development") -> tuple[Package, str]:
        """The package and its eTag, which can be empty."""
        packages = self.account.packages
        self.progress(f"Fetching the {stage} stage from Amazon")
        with explained(f"export the {stage} stage of {skill_id}"):
            export_id = self.when_free(partial(packages.export_package, skill_id, stage))
            status = self.wait(partial(packages.export_status, export_id))
            if not status.finished:
                raise CommandError(
                    f"The export is not done after {self.seconds:g} s. Try a longer --timeout."
                )
            if not status.succeeded:
                cause = " ".join(status.errors) or "It gave no reason."
                advice = "Check that the skill builds in the developer console, and try again."
                raise CommandError(f"Amazon could not export {skill_id}. {cause} {advice}")
            return unpack(packages.download(status.location, MAX_BYTES)), status.etag


def in_words(status: str) -> str:
    known = {"ROLLBACK_SUCCEEDED": "rolled back", "ROLLBACK_IN_PROGRESS": "rolling back"}
    return known.get(status) or status.lower().replace("_", " ")
