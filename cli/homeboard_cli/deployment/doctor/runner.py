"""Runs every check, in the order in which one fault causes the next."""

from collections.abc import Iterator

from homeboard.alexa import errors
from homeboard_cli.deployment.account import in_aws
from homeboard_cli.deployment.doctor import aws_checks, delivery_checks
from homeboard_cli.deployment.doctor.api_check import check_api
from homeboard_cli.deployment.doctor.complaint_check import check_complaints
from homeboard_cli.deployment.doctor.findings import Finding, error_value, problem
from homeboard_cli.deployment.doctor.skill_checks import SkillChecks, check_secret, missing_skill
from homeboard_cli.deployment.doctor.target import Target
from homeboard_cli.skills.account import connect, explained


class Doctor:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._has_cameras = False  # Known once the skill has been read.

    def findings(self) -> Iterator[Finding]:
        target = self._target
        yield from _guarded("stack", aws_checks.check_stack(target))
        yield from _guarded("api", check_api(target))
        yield from _guarded("concurrency", aws_checks.check_concurrency(target))
        yield from _guarded("credentials", check_secret(target))
        yield from _guarded("skill", self._check_skill())
        yield from _guarded("permissions", aws_checks.check_invoke_permissions(target))
        yield from _guarded("complaints", check_complaints(target))
        yield from _guarded("backlog", delivery_checks.check_backlog(target))
        yield from _guarded("failures", delivery_checks.check_failures(target))
        yield from _guarded("devices", delivery_checks.check_devices(target, cameras=self._has_cameras))

    def _check_skill(self) -> Iterator[Finding]:
        amazon = connect(self._target.options.profile)
        try:
            skill = SkillChecks(self._target, amazon)
        except errors.NotFound:
            yield missing_skill(self._target, amazon)
            return
        self._has_cameras = skill.has_cameras
        yield from _guarded("credentials", skill.credentials())
        yield from _guarded("interfaces", skill.interfaces())
        yield from _guarded("endpoints", skill.endpoints())
        yield from _guarded("stage", skill.stage())
        yield from _guarded("region", skill.region())
        yield from _guarded("permissions", skill.permissions())
        yield from _guarded("cameras", skill.account_linking())
        yield from _guarded("simulation", skill.simulation())


def _guarded(name: str, check: Iterator[Finding]) -> Iterator[Finding]:
    """Run a check. If it fails in any way, that is a finding, and the other checks still run."""
    goal = f"check the {name}"
    try:
        with in_aws(goal), explained(goal):
            yield from check
    except Exception as error:
        yield problem(name, "{error}", error=error_value(error))
