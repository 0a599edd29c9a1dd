"""The skill that a deployment writes to: which one it is, whether it may be replaced, and the imports."""

import re
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from homeboard.alexa import errors
from homeboard.alexa.skills import SkillCredentials
from homeboard.jsontext import dig, text_at
from homeboard_cli import files
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import rendering
from homeboard_cli.deployment.history import History
from homeboard_cli.deployment.widget_versions import WidgetVersion, highest, versions_in, with_next_versions
from homeboard_cli.skills.account import Account, explained, printable
from homeboard_cli.skills.compare import Hashes, hashes
from homeboard_cli.skills.importing import import_folder
from homeboard_cli.skills.package import Package, pack, write_zip
from homeboard_cli.skills.remote import Remote
from homeboard_cli.skills.state import Record, State

CREDENTIAL_PAUSES = (0, 1, 2, 4, 8)  # Seconds before each look for credentials that were just asked for.
MAX_FILES_NAMED = 3


@dataclass(frozen=True)
class Export:
    """A skill's development stage as Amazon holds it. The eTag can be empty."""

    package: Package
    etag: str


class TargetSkill:
    """`choose` and `inspect` change nothing, and come before every other method."""

    def __init__(self, amazon: Account, folder: Path, *, force: bool) -> None:
        self.id = ""  # Empty while the skill is still to be created.
        self.label = ""  # Its name and id, for people.
        self.missing_id = ""  # The deployment's earlier skill, if that no longer exists.
        self.needs_backup = False
        self.backups: list[Path] = []
        self._amazon = amazon
        self._folder = folder
        self._force = force
        self._history = History.read(folder / "history.json")
        self._export: Export | None = None

    def choose(self, given_id: str, stack_skill_id: str) -> list[str]:
        """Settle on a skill, and return the reasons to refuse that choice."""
        if given_id:
            return self._choose_given(printable(given_id, "The skill's id"), stack_skill_id)
        # After a run that replaced a deleted skill and then failed, only this machine knows the new one.
        for skill_id in dict.fromkeys(filter(None, (stack_skill_id, self._state().skill_id))):
            if label := self._label_of(skill_id):
                self.id, self.label = skill_id, label
                break
            self.missing_id = self.missing_id or skill_id
        if self.missing_id and not self._force and not self._same_account_as_before():
            return [
                f"This deployment's skill, {self.missing_id}, is not in this developer account. "
                "Check the login and --profile. If the skill was deleted, give --force to replace it."
            ]
        return []

    def inspect(self, wanted: Package) -> list[str]:
        """Fetch what the skill holds, and return the reasons not to replace that with `wanted`."""
        if not self.id:
            return []
        if self._history.skill_id != self.id:
            self._history = History()
        self._await_earlier_import()
        self._export = export = self._fetch()
        if self._is_ours(export):
            return []
        if _comparable(hashes(export.package)) == hashes(self._versioned(wanted, export)):
            return []
        self.needs_backup = self._force
        return [] if self._force else [self._refusal(export, wanted)]

    def holds(self, wanted: Package) -> bool:
        """Whether the last import from this machine was of `wanted`, and nobody has changed it since."""
        if not (self._export and self._is_ours(self._export)):
            return False
        record = self._state().get(self.id)
        return not record.sent and _comparable(record.files) == hashes(self._versioned(wanted, self._export))

    def back_up(self) -> None:
        """The export goes outside the deployment's folder, so that it outlasts `homeboard destroy`."""
        assert self._export
        moment = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
        name = re.sub(r"[^A-Za-z0-9.-]", "_", self.id)[:100]
        path = files.config_folder() / "replaced-skills" / f"{name}-{moment}-{secrets.token_hex(2)}.zip"
        write_zip(path, pack(self._export.package))
        self.backups.append(path)
        _progress(f"Saved {path}")

    def create_or_adopt(self, first_package: Package) -> None:
        if self._export:
            self._state().select(self.id)
            self._remember(widgets=self._deployed_versions(self._export))
            return
        self._state().select("")
        self._remember(exported={}, widgets={})
        self._import(first_package)
        self.label = self.id

    def credentials(self, first_package: Package) -> SkillCredentials:
        """A skill has none until its manifest has had a permission, as that of `first_package` does."""
        with explained("read the skill's credentials"):
            with suppress(errors.NotFound):
                return self._amazon.skills.credentials(self.id)
            _progress("It has no credentials yet. Importing a manifest with a permission, which brings them")
            self.update(first_package)
            for pause in CREDENTIAL_PAUSES:
                self._amazon.clock.sleep(pause)
                with suppress(errors.NotFound):
                    return self._amazon.skills.credentials(self.id)
        raise CommandError(
            f"Amazon has issued no credentials for {self.id}. In the developer console, open the skill's "
            "Permissions page and turn any permission on and off again."
        )

    def update(self, package: Package) -> None:
        """Import, with a higher version for each changed widget.

        It looks at the skill again first: minutes have passed since `inspect`.
        """
        inspected = self._export
        self._export = export = self._fetch()
        held = _comparable(hashes(export.package))
        is_ours = self._is_ours(export)
        was_inspected = inspected is not None and held == _comparable(hashes(inspected.package))
        if not (is_ours or was_inspected):
            if not self._force:
                raise CommandError(self._refusal(export, package))
            self.back_up()

        package = self._versioned(package, export)
        deployed = self._deployed_versions(export)
        for widget_id, widget in versions_in(package).items():
            if widget_id in deployed and widget.version != deployed[widget_id].version:
                _progress(f"{widget_id} goes from version {deployed[widget_id].version} to {widget.version}")
        self._remember(widgets=deployed | versions_in(package))

        # With this eTag as If-Match, Amazon refuses the import if the skill changes from here on.
        state = self._state()
        record = state.get(self.id) if is_ours else Record()
        state.put(self.id, replace(record, etag=export.etag, files=held))
        self._import(package, overwrite=not export.package)

    def _choose_given(self, skill_id: str, stack_skill_id: str) -> list[str]:
        label = self._label_of(skill_id)
        if not label:
            return [f"This developer account has no skill {skill_id}. Check --skill-id and --profile."]
        self.id, self.label = skill_id, label
        if self._force or stack_skill_id in ("", skill_id):
            return []
        current = self._label_of(stack_skill_id)
        if not current and self._same_account_as_before():
            return []
        return [
            f"The stack serves {current or stack_skill_id}, which would stop working if it served {label}. "
            "Leave out --skill-id, give another --stack-name, or switch with --force."
        ]

    def _label_of(self, skill_id: str) -> str:
        """Return the skill's name and id, or nothing if the account has no such skill."""
        with explained(f"read the skill {skill_id}"):
            try:
                manifest = self._amazon.skills.manifest(skill_id)
            except errors.NotFound:
                # A skill whose first build failed can be listed and have no manifest.
                listed = self._amazon.skills.of_vendor(self._amazon.vendor_id)
                return skill_id if any(each.id == skill_id for each in listed) else ""
        locales = dig(manifest, "publishingInformation", "locales")
        for listing in locales.values() if isinstance(locales, dict) else ():
            if name := text_at(listing, "name"):
                return f'"{name}" ({skill_id})'
        return skill_id

    def _same_account_as_before(self) -> bool:
        """Whether a skill that cannot be found was deleted, and is not just in another account."""
        if self._history.vendor_id:
            return self._history.vendor_id == self._amazon.vendor_id
        return bool(self._state().skill_id)

    def _is_ours(self, export: Export) -> bool:
        """Whether the skill holds just what a deploy from this machine put there."""
        record = self._state().get(self.id)
        if export.etag and export.etag == record.etag:
            return True
        known = (self._history.exported, record.files, record.sent)
        return _comparable(hashes(export.package)) in map(_comparable, known)

    def _refusal(self, export: Export, wanted: Package) -> str:
        advice = "--force saves an export of it and then replaces it."
        before = _comparable(self._history.exported or self._state().get(self.id).files)
        if before:
            cause = "was changed since the last deploy from this machine, in the console or from elsewhere"
        else:
            cause = "would be replaced, and was not deployed from this machine"
            before = hashes(self._versioned(wanted, export))
        held = _comparable(hashes(export.package))
        changed = [name for name in held.keys() | before.keys() if held.get(name) != before.get(name)]
        changed.sort(key=lambda name: (len(name), name))
        named = ", ".join(changed[:MAX_FILES_NAMED])
        if len(changed) > MAX_FILES_NAMED:
            named += f" and {len(changed) - MAX_FILES_NAMED} more"
        return f"The skill {self.label} {cause}. It differs in {named}. {advice}"

    def _deployed_versions(self, export: Export) -> dict[str, WidgetVersion]:
        held = versions_in(export.package)
        if self._is_ours(export):
            return highest(self._history.widgets, held)
        return highest(held, self._history.widgets)

    def _versioned(self, package: Package, export: Export) -> Package:
        return with_next_versions(package, self._deployed_versions(export))

    def _import(self, package: Package, *, overwrite: bool = False) -> None:
        done = import_folder(
            self._amazon,
            rendering.write_folder(package, self._folder / "skill-package"),
            state=self._state().path,
            skill_id=self.id,
            force=overwrite,
            progress=_progress,
        )
        self.id = done.skill_id
        for line in done.warnings:
            warn(f"    warning: {line}")
        if done.action == "unchanged":
            self._remember(exported=hashes(package))
            return
        self._remember(exported={})
        # Without this export, the eTag and what was sent still show the next run that the skill is ours.
        with suppress(CommandError):
            self._remember(exported=hashes(self._fetch().package))

    def _remember(
        self, *, exported: Hashes | None = None, widgets: dict[str, WidgetVersion] | None = None
    ) -> None:
        self._history = History(
            vendor_id=self._amazon.vendor_id,
            skill_id=self.id,
            exported=self._history.exported if exported is None else exported,
            widgets=self._history.widgets if widgets is None else widgets,
        )
        self._history.write(self._folder / "history.json")

    def _await_earlier_import(self) -> None:
        """An import that an interrupted run began may still go on. Half done, it would look like an edit."""
        import_id = self._state().get(self.id).import_id
        if import_id:
            remote = Remote(self._amazon, progress=_progress)
            with explained("wait for the earlier import"), suppress(errors.NotFound, errors.Rejected):
                remote.wait(partial(self._amazon.packages.import_status, import_id))

    def _fetch(self) -> Export:
        try:
            return Export(*Remote(self._amazon).fetch(self.id))
        except CommandError:
            record = self._state().get(self.id)
            if record.sent and not record.files:  # We created it and it never built, so it holds nothing.
                return Export({}, "")
            raise

    def _state(self) -> State:
        """It is read afresh each time, because an import writes to the same file."""
        return State(self._folder / "skill.json", self._amazon.profile)


def _comparable(file_hashes: Hashes) -> Hashes:
    """Leave out in-skill products, which an import without any does not touch."""
    return {name: digest for name, digest in file_hashes.items() if not name.startswith("isps/")}


def _progress(line: str) -> None:
    warn(f"    {line}", "dim")
