"""Login with Amazon in the browser: the authorization code flow, with PKCE and a return to loopback."""

import base64
import hashlib
import secrets
from collections.abc import Callable
from urllib.parse import urlencode

from homeboard.alexa import lwa
from homeboard.alexa.developer import Developer
from homeboard_cli.console import CommandError
from homeboard_cli.skills.account import Account, api_url, explained, host, save_login, security_profile
from homeboard_cli.skills.login_return import LoginReturn

SCOPES = "alexa::ask:skills:readwrite alexa::ask:models:readwrite alexa::ask:skills:test"

_VERIFIER_BYTES = 48


def log_in(
    profile: str,
    client_id: str,
    secret: str,
    *,
    visit: Callable[[str, str], None],
    port: int,
    seconds: float,
    vendor_id: str = "",
) -> str:
    """Save the login and return its vendor id. `visit` gets the page to open and the return URL."""
    client = security_profile(client_id, secret)
    url = api_url()
    verifier = secrets.token_urlsafe(_VERIFIER_BYTES)
    challenge = _code_challenge(verifier)
    query = {"client_id": client_id, "code_challenge": challenge, "code_challenge_method": "S256"}
    code, return_url = _get_code(query, visit, port, seconds)
    with explained("finish the login"):
        token = Developer("").backing_off(
            lambda: lwa.exchange_code(client, code, redirect_uri=return_url, code_verifier=verifier)
        )
    login = {"clientId": client_id, "clientSecret": secret}
    try:
        vendor_id = Account(profile, Developer(token, url=url), vendor_id).vendor_id
    except CommandError as problem:
        raise CommandError(f"The login was saved without a vendor id. {problem}") from None
    finally:
        save_login(profile, login | {"vendorId": vendor_id}, token)
    return vendor_id


def _code_challenge(verifier: str) -> str:
    """Return PKCE's S256 challenge: the verifier's hash in base64url, without padding."""
    digest = hashlib.sha256(verifier.encode()).digest()
    return base64.urlsafe_b64encode(digest).decode().rstrip("=")


def _get_code(
    query: dict[str, str], visit: Callable[[str, str], None], port: int, seconds: float
) -> tuple[str, str]:
    """Send the browser to Amazon, and return the authorization code and the URL that it came back to."""
    page = host("ASK_LWA_AUTHORIZE_HOST", "https://www.amazon.com") + "/ap/oa"
    with LoginReturn(port) as back:
        query = query | {
            "response_type": "code",
            "scope": SCOPES,
            "state": back.state,
            "redirect_uri": back.url,
        }
        visit(f"{page}?{urlencode(query)}", back.url)
        answer = back.wait(seconds)
    if "code" not in answer:
        cause = answer.get("error_description") or answer.get("error") or "no reason given"
        raise CommandError(
            f"Amazon did not grant the login ({cause}). Run `homeboard login` again and allow it."
        )
    return answer["code"], back.url
