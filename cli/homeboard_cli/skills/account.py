"""Who the developer is to Amazon: from ASK CLI's variables, our own login, or ASK CLI's profile."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote

from homeboard import times
from homeboard.alexa import errors, lwa
from homeboard.alexa.developer import TIMEOUT, URL, Developer, is_private
from homeboard.alexa.hosted import HostedSkills
from homeboard.alexa.packages import Packages
from homeboard.alexa.regions import Endpoints
from homeboard.alexa.simulations import Simulations
from homeboard.alexa.skills import Skills
from homeboard.errors import InvalidError
from homeboard.jsontext import Json, dig, text_at
from homeboard_cli import files
from homeboard_cli.console import CommandError

_LOGIN_FILE_VERSION = 1

_ADVICE: dict[type[errors.AlexaError], str] = {
    errors.TokenRejected: "The login has expired, or has no access to this. Run `homeboard login`, or check "
    "--profile and ASK_ACCESS_TOKEN.",
    lwa.GrantRevoked: "The login is no longer good. Run `homeboard login`, or renew ASK_REFRESH_TOKEN.",
    errors.CredentialsRejected: "Check the client id and secret of your security profile.",
    errors.Forbidden: "Check that this login's role may manage the skill.",
    errors.NotFound: "Check the skill's id and stage, and that it belongs to this profile's account.",
    errors.Throttled: "Amazon is limiting the rate of calls. Try again in a few minutes.",
    errors.Unavailable: "Check the connection, and try again in a few minutes.",
    errors.NoReply: "Check the connection, and run the command again.",
}


class LoginNeeded(CommandError):
    """Only a new login helps."""


class NeverLoggedIn(LoginNeeded):
    """There is no login at all."""


class Account:
    """A developer's clients. Their calls raise AlexaError, which `explained` puts into words."""

    def __init__(self, profile: str, developer: Developer, vendor_id: str = "") -> None:
        self.profile = profile
        self.clock = developer.clock
        self.skills = Skills(developer)
        self.packages = Packages(developer)
        self.hosted = HostedSkills(developer)
        self.simulations = Simulations(developer)
        self._vendor_id = vendor_id

    @cached_property
    def vendor_id(self) -> str:
        """The configured vendor id, or else the account's only one."""
        if self._vendor_id:
            return self._vendor_id
        with explained("find your vendor id"):
            vendors = self.skills.vendors()
        if not vendors:
            raise CommandError("This is not a developer account yet. Register it at developer.amazon.com.")
        if len(vendors) > 1:
            names = ", ".join(f"{each.id} ({each.name})" for each in vendors)
            advice = "Set ASK_VENDOR_ID, or run `homeboard login --vendor-id ID`."
            raise CommandError(f"The account has several vendors: {names}. {advice}")
        return vendors[0].id


@contextmanager
def explained(goal: str) -> Iterator[None]:
    """Turn a failed call into a CommandError that starts "Could not <goal>" and says what to do next."""
    try:
        yield
    except errors.AlexaError as error:
        cause = str(error)
        if error.message not in ("", error.type):
            cause = f"{error}: {error.message}"
        advice = _ADVICE.get(type(error), "Mend that, and run the command again.")
        message = f"Could not {goal} ({cause.rstrip('.')}). {advice}"
        if isinstance(error, errors.TokenRejected | errors.CredentialsRejected | lwa.GrantRevoked):
            raise LoginNeeded(message) from None
        raise CommandError(message) from None


def variable(name: str) -> str:
    """Return an environment variable's trimmed value, which is empty if it is not set."""
    return printable(os.environ.get(name, ""), name)


def printable(value: str, what: str) -> str:
    """Return the value trimmed, or refuse one that was pasted badly. `what` names it in the error."""
    if not value.strip().isprintable():
        raise CommandError(f"{what} holds a line break or an unprintable character. Copy it again.")
    return value.strip()


def profile_name(profile: str = "") -> str:
    return printable(profile, "The profile's name") or variable("ASK_DEFAULT_PROFILE") or "default"


def uses_variables(profile: str = "") -> bool:
    """As in ASK CLI, tokens in variables win unless a profile is named."""
    return not profile and bool(variable("ASK_ACCESS_TOKEN") or variable("ASK_REFRESH_TOKEN"))


def host(name: str, default: str) -> str:
    """Return the base URL in the environment variable `name`. It must be safe to send tokens to."""
    url = variable(name) or default
    if not is_private(url):
        raise CommandError(
            f"{name} must be an https URL, or an http one on this machine. Change or unset it."
        )
    return url.rstrip("/")


def security_profile(client_id: str, secret: str) -> lwa.SkillTokens:
    """Return the Login with Amazon client for a security profile's id and secret."""
    client_id = printable(client_id, "The client id")
    secret = printable(secret, "The client secret")
    endpoints = Endpoints(login=host("ASK_LWA_TOKEN_HOST", Endpoints().login))
    return lwa.SkillTokens(client_id, secret, endpoints=endpoints, timeout=TIMEOUT)


def api_url() -> str:
    return host("ASK_SMAPI_SERVER_BASE_URL", URL)


def login_file(profile: str) -> Path:
    name = quote(profile_name(profile), safe="")
    return files.config_folder() / f"login-{name}.json"


def save_login(profile: str, login: Json, token: lwa.Token) -> None:
    tokens = {
        "accessToken": token.access,
        "refreshToken": token.refresh,
        "renewAt": times.iso(token.renew_at),
    }
    files.write_json(login_file(profile), login | tokens | {"version": _LOGIN_FILE_VERSION})


def connect(profile: str = "") -> Account:
    """Return the account that the profile is logged in to, without calling Amazon yet."""
    name = profile_name(profile)
    vendor_id = variable("ASK_VENDOR_ID")
    if uses_variables(profile):
        return Account(name, _from_variables(), vendor_id)
    if login_file(name).exists():
        login = files.read_json(login_file(name))
        developer = _from_login(name, login)
        saved_vendor = text_at(login, "vendorId")
    else:
        developer, saved_vendor = _from_ask_cli(name)
    if profile:  # A profile that was named wins over the variables.
        return Account(name, developer, saved_vendor or vendor_id)
    return Account(name, developer, vendor_id or saved_vendor)


def _client_from_variables() -> lwa.SkillTokens | None:
    client_id = variable("ASK_LWA_CLIENT_ID")
    secret = variable("ASK_LWA_CLIENT_CONFIRMATION")
    return security_profile(client_id, secret) if client_id and secret else None


def _from_variables() -> Developer:
    access = variable("ASK_ACCESS_TOKEN")
    refresh = variable("ASK_REFRESH_TOKEN")
    client = _client_from_variables()
    if not (access or client):
        raise CommandError(
            "ASK_REFRESH_TOKEN works only with the security profile that it came from. "
            "Set ASK_LWA_CLIENT_ID and ASK_LWA_CLIENT_CONFIRMATION too, or set ASK_ACCESS_TOKEN."
        )
    renew_at = float("inf") if access else 0
    token = lwa.Token(access, refresh, renew_at, 0)
    return Developer(token, client=client, url=api_url())


def _from_login(profile: str, login: Any) -> Developer:
    if not all(text_at(login, name) for name in ("clientId", "clientSecret", "accessToken")):
        raise LoginNeeded(f"{login_file(profile)} is not a whole login. Run `homeboard login` again.")
    renew_at = _timestamp_or_zero(dig(login, "renewAt"))
    return Developer(
        lwa.Token(login["accessToken"], text_at(login, "refreshToken"), renew_at, renew_at),
        client=security_profile(login["clientId"], login["clientSecret"]),
        on_renewal=lambda token: save_login(profile, login, token),
        url=api_url(),
    )


def _from_ask_cli(profile: str) -> tuple[Developer, str]:
    """Return the developer and the vendor id of one of ASK CLI's profiles."""
    config = files.read_saved(Path.home() / ".ask" / "cli_config")
    entry = dig(config, "profiles", profile)
    access = text_at(entry, "token", "access_token")
    if not access:
        option = "" if profile == "default" else f" --profile {profile}"
        advice = f"Run `homeboard login{option}` or `ask configure{option}`, or set ASK_ACCESS_TOKEN."
        raise NeverLoggedIn(f"The profile {profile!r} is not logged in to Amazon. {advice}")
    expires_at = _timestamp_or_zero(dig(entry, "token", "expires_at"))
    client = _client_from_variables()
    token = lwa.Token(access, text_at(entry, "token", "refresh_token"), expires_at, expires_at)
    developer = Developer(token, client=client, url=api_url())
    # Its refresh token belongs to ASK CLI's built-in client, which Amazon allows no other program to use.
    if not client and 0 < expires_at <= developer.clock.now():
        raise LoginNeeded(
            f"ASK CLI's token for the profile {profile!r} has expired, and only ASK CLI can renew it. "
            f"Run `ask smapi get-vendor-list --profile {profile}`, or `homeboard login` for one that lasts."
        )
    return developer, text_at(entry, "vendor_id")


def _timestamp_or_zero(value: object) -> float:
    with suppress(InvalidError):
        return times.parse(value, "time")
    return 0
