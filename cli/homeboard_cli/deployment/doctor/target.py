"""The deployment that the checks look at."""

import shlex
from dataclasses import dataclass

from homeboard.app import App
from homeboard.config import Settings
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.account import AwsAccount, DeployedStack
from homeboard_cli.deployment.doctor.findings import Value


class NoStackError(CommandError):
    pass


@dataclass(frozen=True)
class Options:
    stack_name: str
    region: str
    profile: str
    max_devices: int
    is_default_stack: bool  # Whether a command without --stack-name and --region acts on this stack.

    @property
    def deploy_command(self) -> Value:
        """The `deploy` that acts on this stack, and not on whichever was deployed last."""
        words = ["homeboard", "deploy"]
        if not self.is_default_stack:
            words += ["--stack-name", self.stack_name, "--region", self.region]
        if self.profile:
            words += ["--profile", self.profile]
        return Value(shlex.join(words), "homeboard deploy")


@dataclass(frozen=True)
class Target:
    options: Options
    account: AwsAccount
    stack: DeployedStack
    app: App  # With the deployed functions' settings, and the operator's AWS credentials.

    @property
    def deploy(self) -> Value:
        return self.options.deploy_command


def find_target(options: Options) -> Target:
    account = AwsAccount(options.region)
    stack = account.stack(options.stack_name)
    if not stack or not {"TableName", "SkillFunctionArn"} <= stack.outputs.keys():
        raise NoStackError(
            f"There is no working Homeboard stack {options.stack_name} in {options.region}. "
            "Run `homeboard deploy`, or give --stack-name and --region."
        )
    function = account.function_settings(stack.outputs["SkillFunctionArn"])
    variables = function["Environment"]["Variables"] | {"AWS_REGION": options.region}
    app = App(Settings.from_environment(variables), account.client)
    return Target(options, account, stack, app)
