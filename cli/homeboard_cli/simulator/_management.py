"""The Skill Management API: its routes, and what it does besides packages."""

from __future__ import annotations

import json
import re
import secrets
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from ._errors import ApiError
from ._http import Request, Response
from ._login import LIFETIME, SKILLS_SCOPE, TEST_SCOPE
from ._packages import Packages
from ._shape import Json, array, check, count, iso, require, text
from ._simulations import Simulations
from ._state import Files, SkillState, manifest_field

if TYPE_CHECKING:
    from ._shared import SharedState

PAGE_SIZE = 50
_HTTPS = re.compile(r"https://\S+")
_LINKING = {
    "type": ("AUTH_CODE", "IMPLICIT"),
    "authorizationUrl": _HTTPS,
    "clientId": text(1000),
    "accessTokenUrl?": _HTTPS,
    "clientSecret?": text(1000),
    "accessTokenScheme?": ("HTTP_BASIC", "REQUEST_BODY_CREDENTIALS"),
    "scopes?": array(str, most=15),
    "domains?": array(str, most=15),
    "redirectUrls?": array(_HTTPS),
    "defaultTokenExpirationInSeconds?": count,
    "reciprocalAccessTokenUrl?": _HTTPS,
    "authorizationUrlsByPlatform?": list,
    "skipOnEnablement?": bool,
    "voiceForwardAccountLinking?": str,
}

Route = tuple[str, Callable[[], Response]]


class Management:
    """Every operation expects the simulator's lock to be held."""

    def __init__(self, shared: SharedState) -> None:
        self._shared = shared
        self._developer = shared.simulator.developer
        self._packages = Packages(shared)
        self._simulations = Simulations(shared)

    def route(self, request: Request, parts: list[str]) -> Route | None:
        def authorized(
            operation: str,
            run: Callable[..., Response],
            id: str = "",
            scope: str = SKILLS_SCOPE,
            **known: str,
        ) -> Route:
            def authorize_and_run() -> Response:
                self._authorize(request, scope)
                if id:
                    return run(request, self._find_skill(id), **known)
                return run(request, **known)

            return operation, authorize_and_run

        packages = self._packages
        match request.method, parts:
            case "PUT", ["storage", key]:
                return "upload", partial(packages.put_object, request, key)
            case "GET", ["storage", key]:
                return "download", partial(packages.get_object, request, key)
            case _, _ if "" in parts:
                return None
            case "GET", ["v1", "vendors"]:
                return authorized("vendors", self._vendors)
            case "GET", ["v1", "skills"]:
                return authorized("skills", self._list)
            case "DELETE", ["v1", "skills", id]:
                return authorized("delete", self._delete, id)
            case "POST", ["v1", "skills", "uploads"]:
                return authorized("upload_url", packages.upload_url)
            case "POST", ["v1", "skills", "imports"]:
                return authorized("create", packages.create)
            case "POST", ["v1", "skills", id, "imports"]:
                return authorized("import", packages.update, id)
            case "POST", ["v1", "skills", id, "stages", stage, "exports"]:
                return authorized("export", self._export, id, stage=stage)
            case "GET", ["v1", "skills", "imports" | "exports" as kind, job]:
                return authorized(f"{kind[:-1]}_status", packages.status, job=f"{kind}/{job}")
            case "GET", ["v1", "skills", id, "stages", stage, "manifest"]:
                return authorized("manifest", _manifest, id, stage=stage)
            case "GET", ["v1", "skills", id, "credentials"]:
                return authorized("credentials", self._credentials, id)
            case "GET" | "PUT", ["v1", "skills", id, "stages", stage, "accountLinkingClient"]:
                return authorized("linking", _linking, id, stage=stage)
            case "GET" | "PUT", ["v1", "skills", id, "stages", stage, "enablement"]:
                return authorized("enablement", self._enablement, id, stage=stage)
            case "GET", ["v1", "skills", id, "alexaHosted"]:
                return authorized("hosted", _hosted, id)
            case "POST", ["v1", "skills", id, "alexaHosted", "repository", "credentials", "generate"]:
                return authorized("git_credentials", self._git_credentials, id)
            case "POST", ["v2", "skills", id, "stages", stage, "simulations"]:
                return authorized("simulation", self._simulations.start, id, TEST_SCOPE, stage=stage)
            case "GET", ["v2", "skills", id, "stages", "development", "simulations", simulation_id]:
                self._simulations.wait_for(simulation_id)
                return authorized(
                    "simulation_status", self._simulations.status, id, TEST_SCOPE, simulation_id=simulation_id
                )
        return None

    def _authorize(self, request: Request, scope: str) -> None:
        # ASK CLI sends some tokens without "Bearer".
        token = self._shared.login.find(request.bearer or request.headers.get("authorization", ""))
        if not token:
            raise ApiError(401, "The token is invalid or has expired.")
        if scope not in token.scopes:
            raise ApiError(403, f"The token lacks the scope {scope}.")

    def _find_skill(self, id: str) -> SkillState:
        require(len(id) <= 255, "skillId must be 1 to 255 characters")
        if id not in self._developer.skills:
            raise ApiError(404, "There is no such skill.")
        skill = self._developer.skills[id]
        return self._shared.skill_states[skill]

    def _vendors(self, request: Request) -> Response:
        vendor = {"id": self._developer.vendor_id, "name": "Local developer", "roles": ["ROLE_ADMINISTRATOR"]}
        return Response(200, {"vendors": [vendor]})

    def _list(self, request: Request) -> Response:
        shape = {"vendorId": str, "maxResults?": re.compile("[1-9]|[1-4][0-9]|50")}
        check(request.query, shape | {"nextToken?": re.compile("[0-9]{1,9}")}, "query")
        if request.query["vendorId"] != self._developer.vendor_id:
            raise ApiError(401, "The token has no access to this vendor.")
        rows = [
            {"skillId": skill.id, "stage": stage, "nameByLocale": _names(files)}
            for skill in self._developer.skills.values()
            for stage, files in self._shared.skill_states[skill].stages().items()
        ]
        start = int(request.query.get("nextToken", 0))
        end = start + int(request.query.get("maxResults", PAGE_SIZE))
        is_truncated = end < len(rows)
        page: Json = {"skills": rows[start:end], "isTruncated": is_truncated}
        if is_truncated:
            page["nextToken"] = str(end)
        return Response(200, page)

    def _export(self, request: Request, state: SkillState, stage: str) -> Response:
        etag = state.skill.etag if stage == "development" else None
        return self._packages.export(_files(state, stage), etag)

    def _delete(self, request: Request, state: SkillState) -> Response:
        del self._developer.skills[state.skill.id]
        return Response(204)

    def _credentials(self, request: Request, state: SkillState) -> Response:
        if self._shared.strict and not state.has_had_permission:
            raise ApiError(404, "The skill has no credentials.")
        credentials = {"clientId": state.skill.client_id, "clientSecret": state.skill.client_secret}
        return Response(200, {"skillMessagingCredentials": credentials})

    def _enablement(self, request: Request, state: SkillState, stage: str) -> Response:
        files = _files(state, stage)
        if request.method == "GET":
            if not (state.skill.enabled and stage == "development"):
                raise ApiError(404, "This stage is not enabled.")
            return Response(204)
        apis = manifest_field(files, "apis") or {}
        if self._shared.strict and set(apis) != {"custom"}:
            raise ApiError(403, "Only a skill whose one API is custom can be enabled here.")
        state.skill.enabled = stage == "development"
        return Response(204)

    def _git_credentials(self, request: Request, state: SkillState) -> Response:
        repository = _hosted(request, state).body["alexaHosted"]["repository"]
        check(request.json, {"repository": {"url": (repository["url"],), "type": ("GIT",)}}, "body")
        username = f"git-{secrets.token_hex(8)}"
        password = secrets.token_urlsafe(24)
        expires = self._shared.clock() + LIFETIME
        state.git_login_expiry[username, password] = expires
        credentials = {"username": username, "password": password, "expiresAt": iso(expires)}
        return Response(200, {"repositoryCredentials": credentials})


def _files(state: SkillState, stage: str) -> Files:
    check(stage, ("development", "live"), "stage")
    if stage not in state.stages():
        raise ApiError(404, "The skill has no live stage.")
    return state.stages()[stage]


def _names(files: Files) -> Json:
    try:
        locales = json.loads(files["skill.json"])["manifest"]["publishingInformation"]["locales"]
        return {locale: each["name"] for locale, each in locales.items()}
    except (KeyError, TypeError, ValueError):
        return {}


def _manifest(request: Request, state: SkillState, stage: str) -> Response:
    return Response(200, json.loads(_files(state, stage)["skill.json"]))


def _linking(request: Request, state: SkillState, stage: str) -> Response:
    _files(state, stage)
    if request.method == "GET":
        if state.skill.linking is None:
            raise ApiError(404, "The skill has no account linking.")
        shown = {name: value for name, value in state.skill.linking.items() if name != "clientSecret"}
        return Response(200, {"accountLinkingResponse": shown})
    check(stage, ("development",), "stage")
    check(request.json, {"accountLinkingRequest": _LINKING}, "body")
    settings: dict[str, Any] = request.json["accountLinkingRequest"]
    for name in ("accessTokenUrl", "clientSecret", "accessTokenScheme"):
        require(name in settings or settings["type"] == "IMPLICIT", f"AUTH_CODE needs {name}")
    state.skill.linking = settings
    return Response(204)


def _hosted(request: Request, state: SkillState) -> Response:
    if state.hosting is None:
        raise ApiError(404, "The skill is not Alexa-hosted.")
    return Response(200, {"alexaHosted": state.hosting})
