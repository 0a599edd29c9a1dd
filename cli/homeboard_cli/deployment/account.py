"""The operator's AWS account."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import boto3
from botocore.config import Config
from botocore.exceptions import (
    BotoCoreError,
    ClientError,
    NoCredentialsError,
    SSOError,
    TokenRetrievalError,
    WaiterError,
)

from homeboard.aws import error_code
from homeboard.clock import Clock
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment.credentials import Credentials, credentials_file

STACK_WAIT_SECONDS = 1800
STACK_POLL_SECONDS = 5

_REFUSED_KEY_CODES = ("ExpiredToken", "InvalidClientTokenId", "SignatureDoesNotMatch")


class NoCredentials(CommandError):
    def __init__(self) -> None:
        super().__init__(
            "There are no AWS credentials. Run `homeboard setup` in a terminal, which asks for them. "
            "Or run `aws configure`, or set AWS_PROFILE."
        )


class RefusedCredentials(CommandError):
    """The key is mistyped, deactivated or has expired."""


@dataclass(frozen=True)
class DeployedStack:
    status: str
    parameters: dict[str, str]
    outputs: dict[str, str]

    @property
    def in_progress(self) -> bool:
        """A stack in review only holds a change set that nobody ran, and stays so until the next deploy."""
        return self.status.endswith("_IN_PROGRESS") and self.status != "REVIEW_IN_PROGRESS"


@contextmanager
def in_aws(goal: str) -> Iterator[None]:
    try:
        yield
    except NoCredentialsError:
        raise NoCredentials from None
    except (SSOError, TokenRetrievalError) as error:
        raise CommandError(f"Could not {goal}: {error}. Run `aws sso login`.") from None
    except (BotoCoreError, ClientError) as error:
        raise CommandError(f"Could not {goal}: {error}") from None


def configured_region() -> str:
    with in_aws("read the AWS profile"):
        return os.environ.get("AWS_REGION") or boto3.Session().region_name or ""


def configured_profiles() -> list[str]:
    with in_aws("read the AWS profiles"):
        return list(boto3.Session().available_profiles)


class AwsAccount:
    """Without `credentials` it uses those that `homeboard setup` saved, or else any that boto3 finds."""

    def __init__(self, region: str, credentials: Credentials | None = None) -> None:
        self._region = region
        self._saved = None if credentials else Credentials.saved()
        self._credentials = credentials or self._saved or Credentials()
        self._clients: dict[str, Any] = {}

    def client(self, service: str) -> Any:
        if service not in self._clients:
            config = Config(connect_timeout=10)
            self._clients[service] = self._session.client(service, self._region, config=config)
        return self._clients[service]

    def id(self) -> str:
        with in_aws("sign in to AWS"):
            try:
                return str(self.client("sts").get_caller_identity()["Account"])
            except ClientError as error:
                code = error_code(error)
                if code not in _REFUSED_KEY_CODES:
                    raise
        message = f"AWS refuses the credentials ({code})."
        if self._saved:
            message += f" They are saved in {credentials_file()}, and `homeboard setup` asks for new ones."
        raise RefusedCredentials(message)

    def stack(self, name: str) -> DeployedStack | None:
        with in_aws(f"read the stack {name}"):
            try:
                [found] = self.client("cloudformation").describe_stacks(StackName=name)["Stacks"]
            except ClientError as error:
                if "does not exist" in str(error):
                    return None
                raise
        if found["StackStatus"] == "DELETE_COMPLETE":
            return None
        return DeployedStack(
            found["StackStatus"],
            {each["ParameterKey"]: each["ParameterValue"] for each in found.get("Parameters", [])},
            {each["OutputKey"]: each["OutputValue"] for each in found.get("Outputs", [])},
        )

    def settled_stack(self, name: str) -> DeployedStack | None:
        """Like `stack`, but waits while CloudFormation is creating, updating or deleting it."""
        clock = Clock()
        deadline = clock.now() + STACK_WAIT_SECONDS
        reported = ""
        while (found := self.stack(name)) and found.in_progress:
            if clock.now() >= deadline:
                raise CommandError(
                    f"The stack {name} is still {found.status} after {STACK_WAIT_SECONDS // 60} minutes. "
                    "See its events in the CloudFormation console."
                )
            if found.status != reported:
                warn(f"Waiting for the stack {name}, which is {found.status}", "dim")
                reported = found.status
            clock.sleep(STACK_POLL_SECONDS)
        return found

    def clear_failed_creation(self, name: str) -> None:
        """CloudFormation cannot update a stack whose creation was rolled back. It holds nothing."""
        if (found := self.settled_stack(name)) and found.status == "ROLLBACK_COMPLETE":
            self.delete_stack(name)

    def delete_stack(self, name: str) -> None:
        with in_aws(f"delete the stack {name}"):
            cloudformation = self.client("cloudformation")
            cloudformation.delete_stack(StackName=name)
            waiter = cloudformation.get_waiter("stack_delete_complete")
            try:
                waiter.wait(StackName=name, WaiterConfig={"Delay": 3, "MaxAttempts": 600})
            except WaiterError as error:
                raise CommandError(f"The stack {name} was not deleted: {_reason(error)}") from None

    def function_settings(self, arn: str) -> Any:
        with in_aws("read the function's settings"):
            return self.client("lambda").get_function_configuration(FunctionName=arn)

    def store_secret(self, name: str, secret: str) -> None:
        with in_aws(f"store {name} in SSM Parameter Store"):
            self.client("ssm").put_parameter(Name=name, Value=secret, Type="SecureString", Overwrite=True)

    def upload(self, bucket: str, images: dict[str, bytes]) -> None:
        with in_aws("upload the widgets' images"):
            s3 = self.client("s3")
            for name, content in images.items():
                s3.put_object(Bucket=bucket, Key=name, Body=content)

    @cached_property
    def _session(self) -> Any:
        return boto3.Session(
            profile_name=self._credentials.profile or None,
            aws_access_key_id=self._credentials.key_id or None,
            aws_secret_access_key=self._credentials.secret or None,
            aws_session_token=self._credentials.session_token or None,
        )


def _reason(error: Any) -> str:
    stacks = (error.last_response or {}).get("Stacks") or [{}]
    return str(stacks[0].get("StackStatusReason") or error)
