"""Gets access to the person's AWS account and Amazon developer account, and asks only where there is none."""

import re

from homeboard_cli import prompts
from homeboard_cli.console import warn
from homeboard_cli.deployment.account import (
    AwsAccount,
    NoCredentials,
    RefusedCredentials,
    configured_profiles,
)
from homeboard_cli.deployment.credentials import Credentials, are_named_by_variables, credentials_file
from homeboard_cli.prompts import tell
from homeboard_cli.skills import login_return
from homeboard_cli.skills.account import LoginNeeded, NeverLoggedIn, connect, explained, uses_variables
from homeboard_cli.skills.guided_login import guide_login

LOGIN_SECONDS = 1800  # A newcomer may have to mend the security profile meanwhile.

_TEMPORARY_KEY_PREFIX = "ASIA"


def sign_in_to_aws(region: str) -> None:
    try:
        AwsAccount(region).id()
    except (NoCredentials, RefusedCredentials) as problem:
        if are_named_by_variables():  # They would win over whatever was typed.
            raise
        tell()
        if isinstance(problem, RefusedCredentials):
            warn(problem)
        _ask_for_working_credentials(region).save()
        tell(f"Saved in {credentials_file()}, which only you can read.")


def sign_in_to_amazon(profile: str) -> None:
    try:
        with explained("sign in to the developer account"):
            connect(profile).skills.vendors()
    except LoginNeeded as problem:
        if uses_variables(profile):  # They would win over a new login.
            raise
        tell()
        if not isinstance(problem, NeverLoggedIn):
            warn(problem)
        vendor_id = guide_login(profile, port=login_return.PORT, seconds=LOGIN_SECONDS)
        tell(f"Logged in as the vendor {vendor_id}.")


def _ask_for_working_credentials(region: str) -> Credentials:
    credentials = _ask_for_profile()
    if not credentials:
        _explain_access_key()
    while True:
        credentials = credentials or _ask_for_key()
        try:
            AwsAccount(region, credentials).id()
        except NoCredentials:
            warn("That profile has no credentials.")
        except RefusedCredentials as problem:
            warn(f"{problem} Copy them again. A new key can take some seconds to work.")
        else:
            return credentials
        credentials = _ask_for_profile()


def _ask_for_profile() -> Credentials | None:
    """boto3 has tried the default profile, and uses no other unless it is named."""
    profiles = [name for name in configured_profiles() if name != "default"]
    if not profiles:
        return None
    index = prompts.choose("Which AWS profile is Homeboard to use?", [*profiles, "None: I will paste a key"])
    return Credentials(profile=profiles[index]) if index < len(profiles) else None


def _explain_access_key() -> None:
    warn("Homeboard runs in your own AWS account, and needs an access key to set itself up there.", "bold")
    tell("  1. If you have no account, sign up at https://aws.amazon.com, and take the paid plan.")
    tell("  2. At https://console.aws.amazon.com/iam/, create a user with the policy AdministratorAccess.")
    tell("  3. Under that user's Security credentials, create an access key for the command line.")
    tell("     The secret does not show as you paste it.")


def _ask_for_key() -> Credentials:
    key_id = _ask_for_word("Access key id", hidden=False)
    secret = _ask_for_word("Secret access key", hidden=True)
    is_temporary = key_id.startswith(_TEMPORARY_KEY_PREFIX)
    session_token = _ask_for_word("Session token", hidden=True) if is_temporary else ""
    return Credentials(key_id=key_id, secret=secret, session_token=session_token)


def _ask_for_word(question: str, *, hidden: bool) -> str:
    while not re.fullmatch(r"[A-Za-z0-9/+=_-]+", answer := prompts.ask(question, hidden=hidden)):
        warn("That has spaces or other characters that AWS does not use. Copy the value alone.")
    return answer
