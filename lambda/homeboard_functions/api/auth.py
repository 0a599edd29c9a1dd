"""Who may call a route. Each check refuses the request, or returns what the handler gets as its caller."""

import base64
import hmac

from homeboard.errors import ForbiddenError, NotLinkedError, UnauthorizedError
from homeboard.households.api_keys import key_hash
from homeboard.households.household import Household
from homeboard_functions.api.request import Request


def household_key(request: Request) -> Household:
    """Admit a household's API key, and return the household."""
    key = request.credentials("Bearer")
    if not key:
        raise UnauthorizedError("The header Authorization: Bearer KEY is missing. Pair to get a key.")
    return request.app.keys.household_of(key)


def ntfy_key(request: Request) -> Household:
    """Admit a household's API key in any of the ways in which ntfy's senders give a token or a password."""
    in_query = request.parameter("auth") or request.parameter("authorization")
    authorization = _from_base64(in_query) if in_query else request.header("Authorization")
    key = _key_in(authorization)
    if not key:
        raise UnauthorizedError(
            "A key is missing. Give it as the access token, the password or the user name. Pair to get one."
        )
    return request.app.keys.household_of(key)


def linked_household(request: Request) -> Household:
    """Admit the API key of a household that has linked an account, and return the household."""
    household = household_key(request)
    if not household.account:
        raise NotLinkedError(
            "Cameras need a linked account. Link it in the skill's settings in the Alexa app."
        )
    return household


def linked_account(request: Request) -> str:
    """Admit the same keys as `linked_household`, and return the account."""
    return str(linked_household(request).account)


def operator_key(request: Request) -> None:
    """Admit only the operator's key. A household's key gets 403, and any other 401."""
    key = request.credentials("Bearer")
    expected = request.app.settings.operator_key_hash.lower()
    if key and hmac.compare_digest(key_hash(key).encode(), expected.encode()):
        return
    household = household_key(request)
    raise ForbiddenError(f"This route takes the operator's key, not that of household {household.id}.")


def public(request: Request) -> None:
    """Admit anyone."""


def _key_in(authorization: str) -> str:
    """Return the key in a Bearer or Basic header, without the `tk_` that some senders insist on."""
    scheme, _, credentials = authorization.strip().partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip().removeprefix("tk_")
    if scheme.lower() != "basic":
        return ""
    user, _, password = _from_base64(credentials.strip()).partition(":")
    user = user.strip().removeprefix("tk_")
    password = password.strip().removeprefix("tk_")
    if user.startswith("hb_") and not password.startswith("hb_"):  # A form may need both to be filled in.
        return user
    return password or user


def _from_base64(encoded: str) -> str:
    """Read either alphabet, padded or not. Return "" for what is not base64."""
    try:
        return base64.urlsafe_b64decode(encoded.replace(" ", "+") + "==").decode(errors="replace")
    except ValueError:
        return ""
