"""Checks of the stack and of the AWS account."""

import json
from collections.abc import Iterator

from botocore.exceptions import BotoCoreError, ClientError

from homeboard.aws import error_code
from homeboard.jsontext import list_at
from homeboard_cli.deployment.doctor.findings import Finding, known, ok, problem, warning
from homeboard_cli.deployment.doctor.target import Target
from homeboard_cli.deployment.doctor.vocabulary import STACK_STATUSES

# A new account may be limited to 10, which pushes and a burst of API requests can use up.
LOW_CONCURRENCY = 50

_PRINCIPALS = {"SkillFunction": "alexa-appkit", "SmartHomeFunction": "alexa-connectedhome"}


def check_stack(target: Target) -> Iterator[Finding]:
    status = known(target.stack.status, STACK_STATUSES)
    if status.full.endswith("IN_PROGRESS"):
        yield warning("stack", "It is {status}. Check again when it has finished.", status=status)
    elif "FAILED" in status.full or "ROLLBACK" in status.full:
        text = "It is {status}. Its events in the CloudFormation console give the cause."
        yield warning("stack", text, status=status)
    else:
        yield ok("stack", "{status}", status=status)


def check_invoke_permissions(target: Target) -> Iterator[Finding]:
    closed = [name for name in _PRINCIPALS if not _alexa_may_invoke(target, name)]
    for name in closed:
        text = "Alexa may not invoke {function}. Restore the permission that the template gives it."
        yield problem("permissions", text, function=known(name, _PRINCIPALS))
    if not closed:
        yield ok("permissions", "Alexa may invoke both functions.")


def check_concurrency(target: Target) -> Iterator[Finding]:
    try:
        limits = target.account.client("lambda").get_account_settings()["AccountLimit"]
    except (BotoCoreError, ClientError):
        text = "The account's Lambda limit could not be read. That takes lambda:GetAccountSettings."
        yield warning("concurrency", text)
        return
    # What other functions have reserved is not available to these.
    limit = int(limits.get("UnreservedConcurrentExecutions", limits["ConcurrentExecutions"]))
    if limit < LOW_CONCURRENCY:
        text = (
            "The account runs only {limit} Lambda invocations at once, so a burst can lock Alexa out. "
            'Ask for more in Service Quotas: AWS Lambda, "Concurrent executions".'
        )
        yield warning("concurrency", text, limit=limit)
    else:
        yield ok("concurrency", "The account runs {limit:,} Lambda invocations at once.", limit=limit)


def _alexa_may_invoke(target: Target, function_name: str) -> bool:
    functions = target.account.client("lambda")
    try:
        reply = functions.get_policy(FunctionName=target.stack.outputs[f"{function_name}Arn"])
    except ClientError as error:
        if error_code(error) != "ResourceNotFoundException":
            raise
        return False
    statements = list_at(json.loads(reply["Policy"]), "Statement")
    return any(_PRINCIPALS[function_name] in json.dumps(statement) for statement in statements)
