"""Creates or updates a skill from a folder, without losing an edit or making a second skill."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from homeboard.alexa import errors
from homeboard.alexa.packages import Conflict, Resource, Status, may_have_run
from homeboard_cli.skills.account import Account, explained, printable
from homeboard_cli.skills.compare import Hashes, differences, hashes
from homeboard_cli.skills.creation import SkillCreation
from homeboard_cli.skills.findings import FindingsError
from homeboard_cli.skills.package import Package, pack
from homeboard_cli.skills.remote import SECONDS, Progress, Remote, in_words, quiet
from homeboard_cli.skills.state import NEW_SKILL, Record, State
from homeboard_cli.skills.validation import check, read_package, require_valid

IMPORT_ATTEMPTS = 3  # Each waits for a skill that is busy, and then the content is compared again.

T = TypeVar("T")


@dataclass(frozen=True)
class Imported:
    """`action` is `created`, `updated` or `unchanged`."""

    skill_id: str
    action: str
    warnings: list[str] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)


def import_folder(
    account: Account,
    folder: Path,
    *,
    state: Path,
    skill_id: str = "",
    force: bool = False,
    validate: bool = True,
    seconds: float = SECONDS,
    progress: Progress = quiet,
) -> Imported:
    """Without `skill_id` it updates the skill noted in the file `state`, or creates one."""
    package = read_package(folder)
    findings = check(package) if validate else []
    require_valid(findings, "Nothing was sent. Mend them, or give --no-validate to let Amazon judge.")
    saved = State(state, account.profile)
    skill_id = printable(skill_id, "The skill's id") or saved.skill_id
    run = _Import(Remote(account, seconds, progress), package, saved, force)
    if skill_id:
        with explained(f"import into {skill_id}"):
            done = run.update(skill_id)
    else:
        with explained("create the skill"):
            done = run.create()
    warnings = [str(finding) for finding in findings]
    return replace(done, warnings=warnings + done.warnings)


def describe(resources: list[Resource]) -> list[str]:
    lines = []
    for resource in resources:
        lines.append(f"{resource.name}: {in_words(resource.status)}")
        lines += [f"  error: {text}" for text in resource.errors]
        lines += [f"  warning: {text}" for text in resource.warnings]
    return lines


class _Import:
    """Each step is saved before it is taken, so a run that is cut short is picked up by the next."""

    def __init__(self, remote: Remote, package: Package, state: State, force: bool) -> None:
        self._remote = remote
        self._account = remote.account
        self._packages = remote.account.packages
        self._package = package
        self._hashes = hashes(package)
        self._state = state
        self._force = force
        self._creation = SkillCreation(remote, package, state)

    def update(self, skill_id: str) -> Imported:
        if self._force:
            return self._insist(skill_id, partial(self._send, skill_id, etag=""))
        resumed = self._resume(skill_id)
        if resumed:
            return resumed
        record = self._state.get(skill_id)
        if not record.sent and self._compared(record.files) == self._hashes:
            return Imported(skill_id, "unchanged")
        if record.etag:
            with suppress(Conflict):
                return self._send(skill_id, record.etag)
        return self._insist(skill_id, partial(self._update_by_content, skill_id, record))

    def create(self) -> Imported:
        done = self._resume(NEW_SKILL) or self._create()
        warnings = list(done.warnings)
        others = ", ".join(self._creation.others_with_same_name(done.skill_id))
        if others:
            warnings.append(
                f"Another skill has the same name: {others}. If one is a stray, delete it in the console."
            )
        return replace(done, action="created", warnings=warnings)

    def _create(self) -> Imported:
        if not self._state.skill_id:
            self._creation.recover(force=self._force)
        if not self._state.skill_id:
            vendor_id = self._account.vendor_id
            record = self._creation.prepare()
            self._creation.request(record, self._location, vendor_id)
        if self._state.skill_id:
            # The skill exists, but nothing shows that it holds this package.
            return self.update(self._state.skill_id)
        return self._finish(NEW_SKILL)

    def _insist(self, skill_id: str, attempt: Callable[[], Imported]) -> Imported:
        """Try again after a conflict. An earlier import that ends meanwhile changes the eTag."""
        for _ in range(IMPORT_ATTEMPTS):
            with suppress(Conflict):
                return attempt()
        message = f"Amazon is still busy with another change to {skill_id}. Nothing was imported."
        raise FindingsError(f"{message} Try again in a few minutes.", skillId=skill_id)

    def _update_by_content(self, skill_id: str, record: Record) -> Imported:
        """An eTag can be missing, or change for other reasons than an edit. Then the content decides."""
        fetched, etag = self._remote.fetch(skill_id)
        theirs = self._compared(fetched)
        their_hashes = hashes(theirs)
        if their_hashes == self._hashes and not self._state.get(skill_id).sent:
            agreed = Record(etag, files=self._hashes, local=self._hashes, exported=list(theirs))
            self._state.put(skill_id, agreed)
            return Imported(skill_id, "unchanged")
        our_versions: list[Hashes] = [self._hashes, self._compared(record.files), self._compared(record.sent)]
        if their_hashes not in our_versions:
            raise self._conflict(skill_id, theirs, known=bool(record.files or record.sent))
        return self._send(skill_id, etag)

    @cached_property
    def _location(self) -> str:
        archive = pack(self._package)
        self._remote.progress(f"Uploading the package ({len(archive):,} bytes)")
        with explained("upload the package"):
            return self._packages.upload(archive)

    def _send(self, skill_id: str, etag: str) -> Imported:
        before = self._state.get(skill_id)
        start_import = partial(self._packages.import_package, skill_id, self._location, etag)
        self._state.put(skill_id, replace(before, sent=self._hashes), exists=False)
        try:
            import_id = self._remote.when_free(start_import)
        except errors.AlexaError as error:
            if not may_have_run(error):
                self._state.put(skill_id, before, exists=False)
            raise
        self._state.put(skill_id, replace(before, sent=self._hashes, import_id=import_id))
        return self._finish(skill_id)

    def _resume(self, skill_id: str) -> Imported | None:
        """Sees an earlier run's import to its end. Its result stands for ours if it sent the same files."""
        record = self._state.get(skill_id)
        if record.import_id:
            self._remote.progress("Picking up the import that an earlier run began")
            try:
                if record.sent == self._hashes:
                    return self._finish(skill_id)
                self._await_result(skill_id)
            except (errors.NotFound, errors.Rejected):
                self._state.put(skill_id, replace(record, import_id=""))
        return None

    def _finish(self, skill_id: str) -> Imported:
        self._remote.progress("Waiting for Amazon to build the skill")
        skill_id, status = self._await_result(skill_id)
        if status.succeeded:
            return Imported(skill_id, "updated", status.warnings, status.resources)
        lines = [f"error: {text}" for text in status.errors]
        lines += [f"warning: {text}" for text in status.warnings]
        lines += describe(status.resources)
        if not lines:
            lines = ["It gave no reason."]
        raise FindingsError(
            "\n".join(["Amazon did not accept the package.", *lines, "Mend that, and import again."]),
            skillId=skill_id or None,
            errors=status.errors,
            warnings=status.warnings,
            resources=[asdict(resource) for resource in status.resources],
        )

    def _await_result(self, skill_id: str) -> tuple[str, Status]:
        record = self._state.get(skill_id)
        status = self._remote.wait(partial(self._packages.import_status, record.import_id))
        if not status.finished:
            message = f"The import is not done after {self._remote.seconds:g} s, and goes on at Amazon."
            raise FindingsError(f"{message} Run this again to wait for it.", importId=record.import_id)
        if status.succeeded:
            skill_id = skill_id or status.skill_id
            if not skill_id:
                raise errors.NotFound("NO_SKILL_ID", "The import succeeded, but its status names no skill.")
            record = Record(status.etag, files=record.sent, local=record.sent, exported=record.exported)
        elif skill_id:
            record = replace(record, import_id="")
        elif status.skill_id and self._exists(status.skill_id):
            skill_id = status.skill_id
            record = Record(status.etag, sent=record.sent)
        else:
            record = Record()
        self._state.put(skill_id, record)
        return skill_id, status

    def _exists(self, skill_id: str) -> bool:
        """A failed creation names a skill whether or not it was rolled back."""
        try:
            skills = self._account.skills.of_vendor(self._account.vendor_id)
        except errors.AlexaError:
            return True
        return any(skill.id == skill_id for skill in skills)

    def _compared(self, files: dict[str, T]) -> dict[str, T]:
        """A package without an isps folder leaves the skill's products alone, so they are no difference."""
        has_products = any(name.startswith("isps/") for name in self._package)
        return {name: each for name, each in files.items() if has_products or not name.startswith("isps/")}

    def _conflict(self, skill_id: str, theirs: Package, known: bool) -> FindingsError:
        found = differences(self._package, theirs)
        cause = "was changed at Amazon since the last import or export here"
        if not known:
            cause = "differs from this folder, and may hold edits that were never exported here"
        lines = [
            f"{skill_id} {cause}. Nothing was imported. Lines with - are Amazon's, lines with + are yours.",
            *map(str, found),
            "Take Amazon's version with `homeboard skill export`, or overwrite it with --force.",
        ]
        return FindingsError("\n".join(lines), skillId=skill_id, differences=[asdict(each) for each in found])
