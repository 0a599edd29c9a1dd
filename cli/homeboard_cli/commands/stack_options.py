"""The options that say which deployment a command acts on."""

from typing import Annotated

import typer

from homeboard.jsontext import text_at
from homeboard_cli.client import saved_operator

StackName = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="The CloudFormation stack. By default the last one deployed, or homeboard."
    ),
]
AwsRegion = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="The AWS region. By default that of the last deploy, or of your AWS profile."
    ),
]


def stack_and_region(stack: str, region: str, usual: str = "") -> tuple[str, str]:
    """`usual` is the region of a locale that was given."""
    from homeboard_cli.deployment.account import configured_region
    from homeboard_cli.deployment.config import DeployConfig

    stack = stack_or_last(stack)
    region = region or text_at(saved_operator(), "region")
    if not (region or usual):  # A first deploy that stopped early has saved only its choices.
        region = DeployConfig.last_region(stack)
    return stack, region or configured_region() or usual or "us-east-1"


def stack_or_last(stack: str) -> str:
    return stack or text_at(saved_operator(), "stack") or "homeboard"
