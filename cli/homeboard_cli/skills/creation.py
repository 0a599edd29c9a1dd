"""The request that creates a skill. It is not idempotent, so a lost reply must not lead to a second skill.

The names of the new skill, and the ids of the skills that already have them, are saved before the request.
If no clear answer comes, the one skill of that name that is new is ours.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from homeboard.alexa import errors
from homeboard.alexa.packages import may_have_run
from homeboard.errors import InvalidError
from homeboard.jsontext import dig, text_at
from homeboard_cli.skills import documents
from homeboard_cli.skills.compare import hashes
from homeboard_cli.skills.findings import FindingsError
from homeboard_cli.skills.package import MANIFEST, Package
from homeboard_cli.skills.remote import Remote
from homeboard_cli.skills.state import NEW_SKILL, Record, State

PAUSES = (1, 2, 4, 8)  # Seconds between looks for a skill whose creation went unanswered.
CREATE_ATTEMPTS = 3


class SkillCreation:
    def __init__(self, remote: Remote, package: Package, state: State) -> None:
        self._remote = remote
        self._account = remote.account
        self._package = package
        self._state = state

    def prepare(self) -> Record:
        """Return what must be saved before the request, to recognize its skill afterwards."""
        names = _skill_names(self._package)
        return Record(sent=hashes(self._package), names=names, others=self._skills_named(names))

    def request(self, record: Record, location: str, vendor_id: str) -> None:
        """Create the skill. Afterwards the state has the import's id, or else the skill's."""
        create = partial(self._account.packages.create_skill, location, vendor_id)
        for _ in range(CREATE_ATTEMPTS):
            self._state.put(NEW_SKILL, record)
            try:
                import_id = self._remote.when_free(create)
            except errors.AlexaError as error:
                if not may_have_run(error):
                    self._state.put(NEW_SKILL, Record())
                    raise
                cause = str(error)
                self._remote.progress(f"No clear answer came ({cause}). Looking for the new skill")
                if self._wait_for_skill(record):
                    return
                if isinstance(error, errors.NoReply):
                    break  # Amazon may still be working on it.
            else:
                self._state.put(NEW_SKILL, replace(record, import_id=import_id))
                return
        raise FindingsError(
            f"The request to create the skill got no clear answer ({cause}), and none has appeared. "
            "Run this again in a minute: it looks for the skill before it creates one."
        )

    def recover(self, *, force: bool) -> None:
        """Look once for the skill of an earlier run's unanswered request. `force` ignores a doubt."""
        record = self._state.get(NEW_SKILL)
        if not record.sent:
            return
        candidates = self._new_skills(record)
        if candidates is not None and len(candidates) == 1:
            self._remember(candidates[0], record)
        elif not force:
            _refuse_if_unclear(candidates)

    def others_with_same_name(self, skill_id: str) -> list[str]:
        skill_ids = self._skills_named(_skill_names(self._package)) or []
        return sorted(set(skill_ids) - {skill_id})

    def _wait_for_skill(self, record: Record) -> bool:
        for pause in PAUSES:
            self._account.clock.sleep(pause)
            candidates = self._new_skills(record)
            _refuse_if_unclear(candidates)
            if candidates:
                self._remember(candidates[0], record)
                return True
        return False

    def _remember(self, skill_id: str, record: Record) -> None:
        self._remote.progress(f"Found {skill_id}, made by the request that went unanswered")
        self._state.put(skill_id, Record(sent=record.sent))

    def _new_skills(self, record: Record) -> list[str] | None:
        """The skills of this name that appeared since the request. None if that cannot be known."""
        if record.others is None:
            return None
        current = self._skills_named(record.names)
        if current is None:
            return None
        return sorted(set(current) - set(record.others))

    def _skills_named(self, names: list[str]) -> list[str] | None:
        """None if the vendor's skills cannot be listed."""
        try:
            skills = self._account.skills.of_vendor(self._account.vendor_id)
        except errors.AlexaError:
            return None
        return [skill.id for skill in skills if set(skill.names.values()) & set(names)]


def _refuse_if_unclear(candidates: list[str] | None) -> None:
    if candidates is None:
        doubt = "Your skills cannot be listed."
    elif len(candidates) > 1:
        doubt = f"It could be any of {', '.join(candidates)}."
    else:
        return
    raise FindingsError(
        f"A request to create the skill went unanswered, so it may have been created. {doubt} "
        "Look in the developer console, then give --skill-id, or --force to create another."
    )


def _skill_names(package: Package) -> list[str]:
    with suppress(InvalidError):
        manifest = documents.parse(package[MANIFEST])
        locales = dig(manifest, "manifest", "publishingInformation", "locales")
        if isinstance(locales, dict):
            return sorted({text_at(listing, "name") for listing in locales.values()})
    return []
