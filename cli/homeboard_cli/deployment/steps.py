"""The steps of a deployment. Each can be taken again, so a run after a failure simply starts over."""

import secrets
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from homeboard.households.keys import key_hash
from homeboard.jsontext import Json
from homeboard_cli import bundled, client, files
from homeboard_cli.console import Problem, warn
from homeboard_cli.deployment import linking, rendering, sam
from homeboard_cli.deployment.account import AwsAccount, DeployedStack
from homeboard_cli.deployment.choices import DERIVED, Choices
from homeboard_cli.skills.account import Account, connect, explained
from homeboard_cli.skills.importing import import_folder
from homeboard_cli.skills.package import Package
from homeboard_cli.skills.state import State
from homeboard_cli.skills.validation import check, require_valid


class Deployment:
    def __init__(self, choices: Choices, *, profile: str, skill_id: str, force: bool) -> None:
        self.choices = choices
        self.skill_id = skill_id
        self.outputs: dict[str, str] = {}
        self._profile = profile
        self._force = force
        self._aws = AwsAccount(choices.region)
        self._state = choices.folder / "skill.json"
        self._client_id = self._linking_secret = ""
        self._before: DeployedStack | None = None

    @cached_property
    def amazon(self) -> Account:
        return connect(self._profile)

    @cached_property
    def _provider(self) -> linking.Provider:
        return linking.provider(self.choices.oidc_issuer if self.choices.cameras else "")

    def obstacles(self) -> list[str]:
        """All that is missing, at once. It changes nothing."""
        package, _ = rendering.whole_package(self.choices, rendering.STAND_IN_OUTPUTS)
        require_valid(check(package), "Nothing was deployed. Mend the widget, and run this again.")
        found = sam.missing_tools()
        for look in (self._find_stack, self._find_skill, lambda: self._provider):
            try:
                look()
            except Problem as problem:
                found.append(str(problem))
        return found

    def ask_for_linking_secret(self, ask: Callable[[bool], str]) -> None:
        """`ask` is told whether it must have one: Amazon keeps the secret, so only a change needs it."""
        if self.choices.cameras:
            with explained("read the account linking"):
                current = (self.skill_id and self.amazon.skills.account_linking(self.skill_id)) or {}
            wanted = self._provider.settings(self.choices.linking_client_id)
            self._linking_secret = ask(any(current.get(name) != value for name, value in wanted.items()))

    def plan(self) -> list[tuple[str, Callable[[], None]]]:
        choices = self.choices
        parts = "widgets, lists and cameras" if choices.cameras else "widgets and lists"
        return [
            (f"Use the skill {self.skill_id}" if self.skill_id else "Create the skill", self._create_skill),
            (f"Store its client secret in SSM as {choices.secret_parameter}", self._store_secret),
            (
                f"Run sam build and sam deploy for the stack {choices.stack} in {choices.region}",
                self._deploy_stack,
            ),
            (f"Import the package, with {parts}, for {', '.join(choices.locales)}", self._import_package),
            *[("Set up account linking", self._link)] * choices.cameras,
            ("Enable the skill for your own account", self._enable),
        ]

    def run(self) -> None:
        key = self.choices.operator_key or f"hbo_{secrets.token_urlsafe(32)}"
        self.choices = replace(self.choices, operator_key=key)
        self.choices.save()
        plan = self.plan()
        for number, (what, step) in enumerate(plan, 1):
            warn(f"{number}/{len(plan)} {what}", "bold")
            try:
                step()
            except Problem as problem:
                problem.args = (f"{problem}\nOnce that is mended, run `homeboard deploy` again to carry on.",)
                raise

    def _find_stack(self) -> None:
        self._aws.id()
        self._before = before = self._aws.stack(self.choices.stack)
        if before and before.outputs:
            if "SkillId" not in before.parameters:
                raise Problem(
                    f"The stack {self.choices.stack} is not Homeboard's. Give another --stack-name."
                )
            # The stack is the record where this machine has none, as after a plain `sam deploy`.
            kept = {name: value for name, value in before.parameters.items() if name not in DERIVED}
            self.choices = replace(self.choices, parameters=kept | self.choices.parameters)

    def _find_skill(self) -> None:
        with explained("sign in to the developer account"):
            self.amazon.skills.of_vendor(self.amazon.vendor_id)
        of_stack = self._before.parameters.get("SkillId", "") if self._before and self._before.outputs else ""
        if of_stack == bundled.template()["Parameters"]["SkillId"]["Default"]:
            of_stack = ""
        self.skill_id = self.skill_id or of_stack or State(self._state, self.amazon.profile).skill_id

    def _create_skill(self) -> None:
        if not self.skill_id:
            self.skill_id = self._import(rendering.first_package(self.choices))

    def _store_secret(self) -> None:
        with explained("read the skill's credentials"):
            credentials = self.amazon.skills.credentials(self.skill_id)
        self._aws.store_secret(self.choices.secret_parameter, credentials.client_secret)
        self._client_id = credentials.client_id

    def _deploy_stack(self) -> None:
        choices = self.choices
        parameters = choices.parameters | {
            "SkillId": self.skill_id,
            "ClientId": self._client_id,
            "ClientSecretParameter": choices.secret_parameter,
            "OperatorKeyHash": key_hash(choices.operator_key),
        }
        if choices.cameras:
            parameters |= {
                "TokenAudience": choices.linking_client_id,
                "UserInfoUrl": self._provider.userinfo_url,
            }
        with tempfile.TemporaryDirectory() as project:
            sam.build(Path(project))
            self._aws.clear_failed_creation(choices.stack)
            sam.deploy(Path(project), choices.stack, choices.region, parameters)
        deployed = self._aws.stack(choices.stack)
        self.outputs = deployed.outputs if deployed else {}
        operator: Json = {"url": self.outputs["ApiUrl"], "key": choices.operator_key}
        files.write_json(
            client.operator_file(), operator | {"stack": choices.stack, "region": choices.region}
        )

    def _import_package(self) -> None:
        package, images = rendering.whole_package(self.choices, self.outputs)
        self._aws.upload(self.outputs["AssetBucketName"], images)
        self._import(package)

    def _link(self) -> None:
        if self._linking_secret:
            settings = self._provider.settings(self.choices.linking_client_id)
            with explained("set up account linking"):
                self.amazon.skills.put_account_linking(
                    self.skill_id, settings | {"clientSecret": self._linking_secret}
                )

    def _enable(self) -> None:
        """Enabling the development stage would disable a live one for the developer's own devices."""
        with explained("enable the skill"):
            skills = self.amazon.skills
            if not (skills.is_enabled(self.skill_id) or skills.is_enabled(self.skill_id, "live")):
                skills.enable(self.skill_id)

    def _import(self, package: Package) -> str:
        done = import_folder(
            self.amazon,
            rendering.write_folder(package, self.choices.folder / "skill-package"),
            state=self._state,
            skill_id=self.skill_id,
            force=self._force,
            progress=lambda line: warn(f"    {line}", "dim"),
        )
        for line in done.warnings:
            warn(f"    warning: {line}")
        return done.skill_id
