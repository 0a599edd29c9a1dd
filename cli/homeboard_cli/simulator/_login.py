"""Login with Amazon: issues every token, and says what one stands for."""

from __future__ import annotations

import base64
import hashlib
import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from urllib.parse import urlencode

from ._errors import ApiError
from ._http import Request, Response
from ._shape import Json, check

if TYPE_CHECKING:
    from ._state import UserState

LIFETIME = 3600
CODE_LIFETIME = 300
SCOPES = ("alexa::datastore", "alexa:skill_messaging")
SKILLS_SCOPE = "alexa::ask:skills:readwrite"
TEST_SCOPE = "alexa::ask:skills:test"
DEVELOPER_SCOPES = (SKILLS_SCOPE, "alexa::ask:models:readwrite", TEST_SCOPE)


@dataclass(eq=False)
class Grant:
    """A user's consent to gateway events, or with `scopes` a developer's. No region means all of them."""

    region: str | None = None
    events: list[Json] = field(default_factory=list)
    revoked: bool = False
    scopes: tuple[str, ...] = ()
    login_query: dict[str, str] = field(default_factory=dict)  # The query of a login in a browser.
    correlation_tokens: set[str] = field(default_factory=set)
    detection_times: dict[tuple[str, str], dict[str, float]] = field(default_factory=dict)


@dataclass(slots=True)
class Token:
    scopes: tuple[str, ...] = ()
    account: str | None = None
    grant: Grant | None = None
    user: UserState | None = None  # Set for the `apiAccessToken` of a request to the skill.
    expires: float = 0.0


class Login:
    def __init__(self, client_id: str, secret: str, clock: Callable[[], float], open_world: bool) -> None:
        self._client_id = client_id
        self._secret = secret
        self._clock = clock
        self._open_world = open_world
        self._tokens: dict[str, Token] = {}
        self._codes: dict[str, tuple[Grant, float]] = {}
        self._refresh_tokens: dict[str, Grant] = {}

    def issue(self, token: Token, prefix: str = "Atza") -> str:
        value = f"{prefix}|{secrets.token_urlsafe(24)}"
        token.expires = self._clock() + LIFETIME
        self._tokens[value] = token
        return value

    def issue_code(self, grant: Grant) -> str:
        code = secrets.token_urlsafe(15)
        self._codes[code] = grant, self._clock() + CODE_LIFETIME
        return code

    def find(self, value: str) -> Token | None:
        token = self._tokens.get(value)
        return token if token and self._clock() < token.expires else None

    def expire(self, *values: str) -> None:
        for value in values:
            self._tokens[value].expires = float("-inf")

    def expire_all(self) -> None:
        self.expire(*self._tokens)

    def authorize(self, request: Request) -> Response:
        """The consent page, where the developer agrees at once."""
        query = request.query
        shape = {
            "client_id": (self._client_id,),
            "response_type": ("code",),
            "scope": str,
            "redirect_uri": re.compile(r"http://127\.0\.0\.1:[0-9]+/[\w/]*", re.ASCII),
            "state?": str,
            "code_challenge?": str,
            "code_challenge_method?": ("S256",),
        }
        check(query, shape, "query")
        scopes = tuple(query["scope"].split())
        if scopes and set(scopes) <= set(DEVELOPER_SCOPES):
            answer = {"code": self.issue_code(Grant(scopes=scopes, login_query=query))}
        else:
            answer = {"error": "invalid_scope"}
        if "state" in query:
            answer["state"] = query["state"]
        return Response(302, headers={"Location": f"{query['redirect_uri']}?{urlencode(answer)}"})

    def token(self, request: Request, rotate: bool) -> Response:
        grant_type = _field(request, "grant_type")
        client_id = _field(request, "client_id")
        secret = _field(request, "client_secret")
        if client_id != self._client_id or secret != self._secret:
            raise ApiError(401, "The client id or secret is wrong.")
        body: Json
        if grant_type == "client_credentials":
            scope = _field(request, "scope")
            if not set(scope.split(" ")) <= set(SCOPES):
                raise ApiError(400, f"The scopes are {' and '.join(SCOPES)}.", "invalid_scope")
            body = {"access_token": self.issue(Token(scopes=tuple(scope.split())), "Atc"), "scope": scope}
        elif grant_type == "authorization_code":
            grant = self._redeem(_field(request, "code"))
            _check_browser_login(grant.login_query, request)
            body = self.grant_tokens(grant)
        elif grant_type == "refresh_token":
            body = self._refresh(_field(request, "refresh_token"), rotate)
        else:
            raise ApiError(400, "The grant type is not supported.", "unsupported_grant_type")
        return Response(200, body | {"token_type": "bearer", "expires_in": LIFETIME})

    def tokeninfo(self, request: Request) -> Response:
        value = request.query.get("access_token")
        if not value:
            raise ApiError(400, "access_token is missing.", "invalid_request")
        token = self.find(value)
        if self._open_world and value not in self._tokens:
            account = "amzn1.account." + hashlib.sha256(value.encode()).hexdigest()[:28].upper()
            token = Token(account=account, expires=self._clock() + LIFETIME)
        if not token or not token.account:
            raise ApiError(400, "The access token is unknown or has expired.")
        return Response(
            200,
            {
                "iss": "https://www.amazon.com",
                "aud": self._client_id,
                "user_id": token.account,
                "exp": int(token.expires - self._clock()),
                "iat": int(token.expires - LIFETIME),
            },
        )

    def _redeem(self, code: str) -> Grant:
        if code in self._codes:
            grant, expires = self._codes[code]
            if not grant.revoked and self._clock() < expires:
                self._codes[code] = grant, float("-inf")
                return grant
        elif self._open_world:
            # A made-up code comes from an event file, which people send more than once.
            return Grant()
        raise ApiError(400, "The code is unknown, used or expired.", "invalid_grant")

    def _refresh(self, refresh_token: str, rotate: bool) -> Json:
        grant = self._refresh_tokens.get(refresh_token)
        if not grant or grant.revoked:
            raise ApiError(400, "The refresh token is unknown or revoked.", "invalid_grant")
        if rotate:
            del self._refresh_tokens[refresh_token]
            return self.grant_tokens(grant)
        return self.grant_tokens(grant, refresh_token)

    def grant_tokens(self, grant: Grant, refresh_token: str | None = None) -> Json:
        refresh_token = refresh_token or f"Atzr|{secrets.token_urlsafe(24)}"
        self._refresh_tokens[refresh_token] = grant
        token = Token(scopes=grant.scopes) if grant.scopes else Token(grant=grant)
        return {"access_token": self.issue(token), "refresh_token": refresh_token}


def _check_browser_login(query: dict[str, str], request: Request) -> None:
    if query and _field(request, "redirect_uri") != query["redirect_uri"]:
        raise ApiError(400, "redirect_uri is not the one that the code was sent to.", "invalid_grant")
    if "code_challenge" in query:
        digest = hashlib.sha256(_field(request, "code_verifier").encode()).digest()
        if base64.urlsafe_b64encode(digest).decode().rstrip("=") != query["code_challenge"]:
            raise ApiError(400, "code_verifier does not match the challenge.", "invalid_grant")


def _field(request: Request, name: str) -> str:
    form = request.body if request.raw else request.query  # Amazon's own widget sample uses the query.
    value = form.get(name) if isinstance(form, dict) else None
    if not value or not isinstance(value, str):
        raise ApiError(400, f"{name} is missing from the form or JSON body.")
    return value
