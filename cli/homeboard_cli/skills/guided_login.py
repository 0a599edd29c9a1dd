"""Logging in as a person sees it: the security profile to create, its values, and the browser."""

import os
import threading
import webbrowser

from homeboard_cli import prompts
from homeboard_cli.console import CommandError, warn
from homeboard_cli.prompts import tell
from homeboard_cli.skills.account import profile_name, variable
from homeboard_cli.skills.browser_login import log_in
from homeboard_cli.skills.login_return import return_url

PROFILES_PAGE = "https://developer.amazon.com/loginwithamazon/console/site/lwa/overview.html"


def guide_login(
    profile: str, *, port: int, seconds: float, browser: bool = True, client_id: str = "", vendor_id: str = ""
) -> str:
    """Ask for what the arguments and ASK CLI's variables lack. Save the login, and return its vendor id."""
    client_id = client_id.strip() or variable("ASK_LWA_CLIENT_ID")
    secret = variable("ASK_LWA_CLIENT_CONFIRMATION")
    if not (client_id and secret) and not prompts.has_terminal():
        raise CommandError(
            "Logging in takes a security profile of your own. Set ASK_LWA_CLIENT_ID and "
            "ASK_LWA_CLIENT_CONFIRMATION, or run this in a terminal. `homeboard login --help` says more."
        )
    if not client_id:
        _explain_security_profile(port)
        client_id = prompts.ask("Client id of your security profile")
    secret = secret or prompts.ask("Client secret of your security profile", hidden=True)

    def visit(page: str, back: str) -> None:
        tell(f"Log in at this address. Your security profile must allow the return URL {back}.\n{page}")
        tell("If the browser then cannot load a page, as over SSH or in CloudShell, paste its address here.")
        if browser and not _is_remote():
            # Opening some browsers returns only when they close.
            threading.Thread(target=webbrowser.open, args=(page,), daemon=True).start()

    vendor_id = vendor_id or variable("ASK_VENDOR_ID")
    name = profile_name(profile)
    return log_in(name, client_id, secret, visit=visit, port=port, seconds=seconds, vendor_id=vendor_id)


def _explain_security_profile(port: int) -> None:
    warn("Homeboard needs a security profile, which lets it create the skill in your account.", "bold")
    tell(f"  1. Open {PROFILES_PAGE}")
    tell("     Sign in with the Amazon account of your Echo Show. If it asks, register as a developer.")
    tell("  2. Choose Create a New Security Profile, and save these values:")
    tell("       Name:               Homeboard")
    tell("       Description:        Deploys my Homeboard")
    tell("       Privacy Notice URL: https://example.com")
    tell("  3. In the profile's gear menu, choose Web Settings, then Edit, and save:")
    tell(f"       Allowed Return URL: {return_url(port)}")
    tell("     That page has the client id and secret. The secret does not show as you paste it.")


def _is_remote() -> bool:
    """There, Python would start a text browser in this very terminal, unless BROWSER names a better one."""
    in_cloudshell = os.environ.get("AWS_EXECUTION_ENV") == "CloudShell"
    return (in_cloudshell or "SSH_CONNECTION" in os.environ) and "BROWSER" not in os.environ
