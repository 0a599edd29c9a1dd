"""The steps of a deployment. Each can be taken again, so a run after a failure simply starts over."""

import secrets
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from homeboard.alexa.skills import SkillCredentials, SkillSummary
from homeboard.households.api_keys import key_hash
from homeboard.jsontext import Json
from homeboard_cli import bundled, client, files
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import linking, rendering, sam, sam_install
from homeboard_cli.deployment.account import AwsAccount, DeployedStack
from homeboard_cli.deployment.config import DERIVED, DeployConfig
from homeboard_cli.deployment.target_skill import TargetSkill
from homeboard_cli.skills.account import Account, connect, explained
from homeboard_cli.skills.validation import check, require_valid

# CloudFormation updates a stack in none of these states.
_STUCK_STATES = {
    "ROLLBACK_FAILED": "Delete it in the CloudFormation console.",
    "DELETE_FAILED": "Finish deleting it in the CloudFormation console.",
    "UPDATE_ROLLBACK_FAILED": "Choose Continue update rollback in the CloudFormation console.",
}


@dataclass(frozen=True)
class Step:
    description: str
    run: Callable[[], None]


class Deployment:
    """One deploy, by `deploy` or by `setup`. Only `run` changes anything, here or in either account."""

    def __init__(
        self, config: DeployConfig, *, profile: str, skill_id: str, force: bool, may_install_sam: bool = False
    ) -> None:
        self.config = config
        self.aws_account_id = ""
        self.outputs: dict[str, str] = {}
        self.redirect_urls: list[str] = []
        self.started = False
        self.imported = False
        self._given_skill_id = skill_id
        self._profile = profile
        self._force = force
        self._may_install_sam = may_install_sam
        self._lacks_sam = False
        self._stack: DeployedStack | None = None
        self._stack_skill_id = ""
        self._target: TargetSkill | None = None
        self._credentials = SkillCredentials("", "")
        self._linking_secret = ""
        self.needs_linking_secret = False

    @cached_property
    def aws(self) -> AwsAccount:
        return AwsAccount(self.config.region)

    @cached_property
    def amazon(self) -> Account:
        return connect(self._profile)

    @property
    def skill_id(self) -> str:
        return self._target.id if self._target else ""

    @property
    def backups(self) -> list[Path]:
        return self._target.backups if self._target else []

    def obstacles(self, *, wait: bool) -> list[str]:
        """Return all that is missing or must be refused, at once. `wait` is for a stack in progress."""
        package, _ = rendering.whole_package(self.config, rendering.STAND_IN_OUTPUTS)
        require_valid(check(package), "Nothing was deployed. Mend the widget, and run this again.")
        for warning in rendering.untranslated_widgets(self.config):
            warn(warning)
        found = sam.missing_tools()
        self._lacks_sam = bool(found)
        if self._may_install_sam:
            found = []
        for look in (partial(self._check_stack, wait), self._check_skill, self._check_linking):
            try:
                found += look()
            except CommandError as problem:
                found.append(str(problem))
        return list(dict.fromkeys(found))

    def is_finished(self) -> bool:
        """Whether an earlier run took every step with these choices. The functions' code is not compared."""
        stack = self._stack
        if not stack or stack.status not in ("CREATE_COMPLETE", "UPDATE_COMPLETE"):
            return False
        if self._lacks_sam or self.needs_linking_secret:
            return False
        if not self._parameters().items() <= stack.parameters.items():
            return False
        package, _ = rendering.whole_package(self.config, self.outputs)
        if not self._skill.holds(package):
            return False
        with explained("read whether the skill is enabled"):
            return not self.config.custom_only or self._is_enabled()

    def plan(self) -> list[Step]:
        config, target = self.config, self._target
        steps = []
        if self._lacks_sam and self._may_install_sam:
            where = f"{sam_install.folder()} ({sam_install.MEGABYTES} MB)"
            steps.append(Step(f"Install AWS's SAM CLI in {where}", sam_install.install))
        if self._stack and self._stack.in_progress:
            steps.append(Step(f"Wait for the stack, which is {self._stack.status}", self._wait_for_stack))
        if target and target.needs_backup:
            steps.append(Step(f"Save an export of {target.label}, which is to be replaced", target.back_up))
        steps.append(Step(self._describe_skill_step(), self._prepare_skill))

        secret = Step(f"Store its client secret in SSM as {config.secret_parameter}", self._store_secret)
        stack = Step(
            f"Build the code, and run sam deploy for the stack {config.stack} in {config.region}",
            self._deploy_stack,
        )
        if self._stack_skill_id in ("", self.skill_id):
            steps += [secret, stack]
        else:  # If the stack's update fails, the skill that it still serves must keep its secret.
            steps += [stack, secret]

        parts = "widgets, lists and cameras" if config.cameras else "widgets and lists"
        locales = ", ".join(config.locales)
        steps.append(Step(f"Import the package, with {parts}, for {locales}", self._import_package))
        if config.cameras:
            steps.append(Step("Set up account linking", self._link))
        if config.custom_only:
            steps.append(Step("Enable the skill for your own account", self._enable))
        return steps

    def run(self, linking_secret: str) -> None:
        self._linking_secret = linking_secret
        key = self.config.operator_key or f"hbo_{secrets.token_urlsafe(32)}"
        self.config = replace(self.config, operator_key=key)
        self.config.save()
        self.started = True
        plan = self.plan()
        for number, step in enumerate(plan, 1):
            warn(f"{number}/{len(plan)} {step.description}", "bold")
            step.run()

    @cached_property
    def _provider(self) -> linking.Provider:
        return linking.provider(self.config.oidc_issuer if self.config.cameras else "")

    @property
    def _skill(self) -> TargetSkill:
        assert self._target, "A deployment runs only after `obstacles` has found none."
        return self._target

    def _skill_of_stack(self, skills: list[SkillSummary]) -> str:
        """Return the id of the skill that the stack serves. The template's default may name none."""
        if not (self._stack and self._stack.outputs):
            return ""
        skill_id = self._stack.parameters.get("SkillId", "")
        is_default = skill_id == bundled.template()["Parameters"]["SkillId"]["Default"]
        if is_default and not any(each.id == skill_id for each in skills):
            return ""
        return skill_id

    def _check_stack(self, wait: bool) -> list[str]:
        name = self.config.stack
        self.aws_account_id = self.aws.id()
        stack = self.aws.stack(name)
        if stack and stack.status != "REVIEW_IN_PROGRESS" and "SkillId" not in stack.parameters:
            return [f"The stack {name} is not Homeboard's. Give another --stack-name."]
        self._stack = stack
        self.outputs = stack.outputs if stack else {}
        if wait and stack and stack.in_progress:
            self._wait_for_stack()
            stack = self._stack
        if stack and stack.status in _STUCK_STATES:
            return [f"The stack {name} is {stack.status}. {_STUCK_STATES[stack.status]}"]
        if stack and stack.outputs:
            # The stack is the record where this machine has none, as after a plain `sam deploy`.
            kept = {name: value for name, value in stack.parameters.items() if name not in DERIVED}
            if "MemorySize" not in kept:  # An earlier template fixed the size, and the default is smaller.
                function = self.aws.function_settings(stack.outputs["SkillFunctionArn"])
                kept["MemorySize"] = str(function["MemorySize"])
            self.config = replace(self.config, parameters=kept | self.config.parameters)
        return []

    def _check_skill(self) -> list[str]:
        with explained("sign in to the developer account"):
            skills = self.amazon.skills.of_vendor(self.amazon.vendor_id)
        self._stack_skill_id = self._skill_of_stack(skills)
        if self.config.cameras:
            self.redirect_urls = linking.redirect_urls(self.amazon.vendor_id)
        self._target = target = TargetSkill(self.amazon, self.config.folder, force=self._force)
        refusals = target.choose(self._given_skill_id, self._stack_skill_id)
        wanted, _ = rendering.whole_package(self.config, rendering.STAND_IN_OUTPUTS | self.outputs)
        return refusals + target.inspect(wanted)

    def _check_linking(self) -> list[str]:
        """Amazon keeps the linking secret, so only a change of the settings needs it."""
        if self.config.cameras:
            wanted = self._provider.settings(self.config.linking_client_id)
            with explained("read the account linking"):
                current = (self.skill_id and self.amazon.skills.account_linking(self.skill_id)) or {}
            self.needs_linking_secret = any(current.get(name) != value for name, value in wanted.items())
        return []

    def _describe_skill_step(self) -> str:
        if self._target and self._target.id:
            return f"Use the skill {self._target.label}"
        if self._target and self._target.missing_id:
            return f"Create the skill anew, since {self._target.missing_id} no longer exists"
        return "Create the skill"

    def _wait_for_stack(self) -> None:
        self._stack = self.aws.settled_stack(self.config.stack)
        self.outputs = self._stack.outputs if self._stack else {}

    def _prepare_skill(self) -> None:
        first_package = rendering.first_package(self.config)
        self._skill.create_or_adopt(first_package)
        self._credentials = self._skill.credentials(first_package)

    def _store_secret(self) -> None:
        self.aws.store_secret(self.config.secret_parameter, self._credentials.client_secret)

    def _parameters(self) -> dict[str, str]:
        """All but ClientId. The empty ones are given too, because SAM keeps a value that is left out."""
        config = self.config
        return config.parameters | {
            "SkillId": self.skill_id,
            "ClientSecretParameter": config.secret_parameter,
            "OperatorKeyHash": key_hash(config.operator_key),
            "TokenAudience": config.linking_client_id if config.cameras else "",
            "UserInfoUrl": self._provider.userinfo_url,
        }

    def _deploy_stack(self) -> None:
        config = self.config
        parameters = self._parameters() | {"ClientId": self._credentials.client_id}
        with tempfile.TemporaryDirectory() as project:
            sam.build(Path(project))
            self.aws.clear_failed_creation(config.stack)
            sam.deploy(Path(project), config.stack, config.region, parameters)
        self._wait_for_stack()
        if "ApiUrl" not in self.outputs:
            raise CommandError(f"The stack {config.stack} has no outputs. See its events in CloudFormation.")
        operator: Json = {"url": self.outputs["ApiUrl"], "key": config.operator_key}
        files.write_json(client.operator_file(), operator | {"stack": config.stack, "region": config.region})

    def _import_package(self) -> None:
        package, images = rendering.whole_package(self.config, self.outputs)
        self.aws.upload(self.outputs["AssetBucketName"], images)
        self._skill.update(package)
        self.imported = True

    def _link(self) -> None:
        if self._linking_secret:
            settings = self._provider.settings(self.config.linking_client_id)
            with explained("set up account linking"):
                self.amazon.skills.put_account_linking(
                    self.skill_id, settings | {"clientSecret": self._linking_secret}
                )

    def _is_enabled(self) -> bool:
        """A live stage counts: enabling the development stage would disable it for the developer."""
        return any(self.amazon.skills.is_enabled(self.skill_id, stage) for stage in ("development", "live"))

    def _enable(self) -> None:
        try:
            with explained("enable the skill"):
                if not self._is_enabled():
                    self.amazon.skills.enable(self.skill_id)
        except CommandError as problem:
            raise CommandError(f"{problem} Or enable it yourself. {linking.ENABLE_IN_APP}") from None
