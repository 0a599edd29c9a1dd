"""`homeboard destroy`: finds what is left of a deployment, and removes it in steps that can be repeated."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Self

from homeboard.alexa import errors
from homeboard.errors import RefusedError
from homeboard.households.api_keys import key_hash, pointer_key
from homeboard.jsontext import Json, text_at
from homeboard.storage.table import Table
from homeboard_cli import bundled, files
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import retained
from homeboard_cli.deployment.account import AwsAccount, DeployedStack, in_aws
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.deployment.records import LocalRecords
from homeboard_cli.deployment.retained import Storage
from homeboard_cli.skills.account import connect, explained, profile_name

_OWN_PARAMETERS = {"SkillId", "ClientSecretParameter", "OperatorKeyHash"}


@dataclass(frozen=True)
class Parts:
    """What belongs to a deployment. It is saved before the stack goes, since only the stack knows it."""

    skill_id: str
    secret: str
    storage: Storage
    image_bucket: str = ""
    skill_function: str = ""
    api_urls: list[str] = field(default_factory=list)

    @classmethod
    def from_stored(cls, stored: Json) -> Self:
        return cls(
            skill_id=stored["skill_id"],
            secret=stored["secret"],
            storage=Storage(tables=stored["storage"]["tables"], buckets=stored["storage"]["buckets"]),
            image_bucket=stored["image_bucket"],
            skill_function=stored["skill_function"],
            api_urls=stored["api_urls"],
        )

    def to_stored(self) -> Json:
        """The strings are the file's format. They do not change when the fields are renamed."""
        return {
            "skill_id": self.skill_id,
            "secret": self.secret,
            "storage": {"tables": self.storage.tables, "buckets": self.storage.buckets},
            "image_bucket": self.image_bucket,
            "skill_function": self.skill_function,
            "api_urls": self.api_urls,
        }


@dataclass(frozen=True)
class Step:
    what: str
    remove: Callable[[], None]


def is_homeboards(stack: DeployedStack) -> bool:
    return stack.parameters.keys() >= _OWN_PARAMETERS


class Removal:
    """Making one only looks. `steps` is what `run` will remove, and `kept` what it will leave."""

    def __init__(self, stack: str, region: str, *, profile: str, keep_skill: bool, delete_data: bool) -> None:
        self.steps: list[Step] = []
        self.kept: list[str] = []
        self.kept_storage = Storage()
        self.deletes_skill = False
        self._stack = stack
        self._region = region
        self._profile = profile
        self._records = LocalRecords(stack, region)
        self._aws = AwsAccount(region)

        deployed = self._find_stack()
        by_name = retained.left_by(self._aws, stack, region)
        self._parts = self._parts_of(deployed) if deployed else self._parts_without_stack(by_name)
        others = self._other_stacks()

        # The stack goes first. Otherwise it could hear that the skill is disabled, and start erasing.
        if deployed:
            self.steps.append(Step(f"the stack {stack} in {region}", self._delete_stack))
        self._plan_skill(others, keep=keep_skill)
        self._plan_secret(others)
        self._plan_storage(by_name, delete=delete_data)
        self._plan_records(keep_skill=keep_skill)

    def run(self) -> None:
        files.write_json(self._records.removal_file, self._parts.to_stored())
        for number, step in enumerate(self.steps, 1):
            warn(f"{number}/{len(self.steps)} Remove {step.what}", "bold")
            step.remove()
        self._records.remove([])

    def _find_stack(self) -> DeployedStack | None:
        deployed = self._aws.stack(self._stack)
        if not deployed:
            return None
        # A first `sam deploy` that got no further than its change set leaves a stack without parameters.
        ours_and_empty = deployed.status == "REVIEW_IN_PROGRESS" and self._records.of_deploy()
        if not (is_homeboards(deployed) or ours_and_empty):
            raise CommandError(
                f"The stack {self._stack} in {self._region} is not Homeboard's, so nothing was removed. "
                "Check --stack-name and --region."
            )
        return deployed

    def _parts_of(self, deployed: DeployedStack) -> Parts:
        resources = retained.resources_of(self._aws, self._stack)
        skill_id = deployed.parameters.get("SkillId", "")
        if skill_id in ("", bundled.template()["Parameters"]["SkillId"]["Default"]):
            skill_id = self._recorded_skill()
        tables = [resources[name] for name in ("Table",) if name in resources]
        buckets = [resources[name] for name in ("ImageBucket", "AssetBucket") if name in resources]
        return Parts(
            skill_id=skill_id,
            secret=deployed.parameters.get("ClientSecretParameter", self._usual_secret()),
            storage=Storage(tables, buckets),
            image_bucket=resources.get("ImageBucket", ""),
            skill_function=deployed.outputs.get("SkillFunctionArn", ""),
            api_urls=[deployed.outputs.get("ApiUrl", ""), *map(self._paired_url, tables)],
        )

    def _paired_url(self, table: str) -> str:
        """The saved pairing's URL, if this table knows its key. It may be a domain of the user's own."""
        url, key = self._records.pairing()
        with in_aws(f"read the table {table}"), retained.unless_missing():
            if key and Table(self._aws.client("dynamodb"), table).get(pointer_key(key_hash(key))):
                return url
        return ""

    def _parts_without_stack(self, by_name: Storage) -> Parts:
        path = self._records.removal_file
        if path.exists():
            try:
                return Parts.from_stored(files.read_json(path))
            except (RefusedError, KeyError, TypeError):
                raise CommandError(f"{path} is damaged. Delete it, and run this again.") from None
        if not (by_name.tables or self._records.of_deploy()):
            # Nothing shows that a stack of this name was ever Homeboard's.
            return Parts(skill_id="", secret="", storage=Storage())
        return Parts(skill_id=self._recorded_skill(), secret=self._usual_secret(), storage=by_name)

    def _recorded_skill(self) -> str:
        return self._records.skill_id(profile_name(self._profile))

    def _usual_secret(self) -> str:
        return DeployConfig(self._stack, self._region).secret_parameter

    def _other_stacks(self) -> dict[str, str]:
        """The names of the region's other stacks, by each skill id and secret that they use."""
        with in_aws("list the stacks"):
            pages = self._aws.client("cloudformation").get_paginator("describe_stacks").paginate()
            stacks = list(pages.search("Stacks"))
        return {
            parameter["ParameterValue"]: stack["StackName"]
            for stack in stacks
            if stack["StackName"] != self._stack and stack["StackStatus"] != "DELETE_COMPLETE"
            for parameter in stack.get("Parameters", [])
            if parameter["ParameterKey"] in ("SkillId", "ClientSecretParameter")
        }

    def _plan_skill(self, others: dict[str, str], *, keep: bool) -> None:
        skill_id = self._parts.skill_id
        if not skill_id:
            return
        if keep:
            self.kept.append(f"the skill {skill_id}")
        elif skill_id in others:
            self.kept.append(f"the skill {skill_id}, which the stack {others[skill_id]} uses")
        else:
            try:
                self._plan_skill_at_amazon(skill_id)
            except CommandError as problem:
                advice = "Nothing was removed. To remove all but the skill, give --keep-skill."
                raise CommandError(f"{problem}\n{advice}") from None

    def _plan_skill_at_amazon(self, skill_id: str) -> None:
        amazon = connect(self._profile)
        with explained("read the skill"):
            stages = [each for each in amazon.skills.of_vendor(amazon.vendor_id) if each.id == skill_id]
            if not stages:
                warn(f"This developer account has no skill {skill_id}: it is deleted, or another profile's.")
                return
            endpoint = text_at(amazon.skills.manifest(skill_id), "apis", "custom", "endpoint", "uri")
        if endpoint and not self._is_own_function(endpoint):
            self.kept.append(f"the skill {skill_id}, which now calls {endpoint}")
            return
        if any(each.stage != "development" for each in stages):
            raise CommandError(
                f"The skill {skill_id} is published. Withdraw it in the developer console first."
            )

        def delete() -> None:
            with explained("delete the skill"), suppress(errors.NotFound):
                amazon.skills.delete(skill_id)

        self.deletes_skill = True
        name = next(iter(stages[0].names.values()), "")
        self.steps.append(Step(f'the skill "{name}" ({skill_id})', delete))

    def _is_own_function(self, arn: str) -> bool:
        if self._parts.skill_function:
            return arn == self._parts.skill_function
        # CloudFormation shortens a long stack name to fit a function's 64 characters.
        name_start = f"{self._stack}-SkillFunction"[:24]
        found = re.match(rf"arn:[^:]+:lambda:{self._region}:(\d+):function:{name_start}", arn)
        if found and found[1] != self._aws.id():
            raise CommandError(f"The skill calls a stack in the AWS account {found[1]}. Check AWS_PROFILE.")
        return bool(found)

    def _plan_secret(self, others: dict[str, str]) -> None:
        name = self._parts.secret
        if name in others:
            self.kept.append(f"the secret {name}, which the stack {others[name]} uses")
        elif name:
            with in_aws(f"look for {name} in SSM Parameter Store"), retained.unless_missing():
                self._aws.client("ssm").get_parameter(Name=name)
                self.steps.append(Step(f"the secret {name}", self._delete_secret))

    def _plan_storage(self, by_name: Storage, *, delete: bool) -> None:
        storage = retained.existing(self._aws, self._parts.storage)
        if not delete:
            self.kept_storage = storage
            self.kept += storage.describe()
        else:
            # The table goes last, since it is what shows that the buckets are Homeboard's.
            for bucket in storage.buckets:
                remove = partial(retained.delete_bucket, self._aws, bucket)
                self.steps.append(Step(f"the bucket {bucket}, with all its images", remove))
            for table in storage.tables:
                remove = partial(retained.delete_table, self._aws, table)
                self.steps.append(Step(f"the table {table}, with every household's data", remove))
        self.kept += [f"{each}, of an earlier stack" for each in by_name.without(storage).describe()]

    def _plan_records(self, *, keep_skill: bool) -> None:
        paths = self._records.of_api(self._parts.api_urls)
        if not keep_skill:
            paths += self._records.of_deploy()
        if paths:
            names = ", ".join(path.name for path in paths)
            what = f"the local records under {files.config_folder()}: {names}"
            self.steps.append(Step(what, partial(self._records.remove, paths)))

    def _delete_stack(self) -> None:
        self._aws.settled_stack(self._stack)
        tags = {retained.SKILL_TAG: self._parts.skill_id, retained.IMAGES_TAG: self._parts.image_bucket}
        for table in self.kept_storage.tables:
            retained.tag_table(self._aws, table, tags)
        self._aws.delete_stack(self._stack)

    def _delete_secret(self) -> None:
        with in_aws(f"delete {self._parts.secret}"), retained.unless_missing():
            self._aws.client("ssm").delete_parameter(Name=self._parts.secret)
