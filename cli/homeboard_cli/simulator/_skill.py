"""Requests to the custom skill, and what a person would make of its reply."""

from __future__ import annotations

import json
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from ._handlers import call_handler
from ._login import Token
from ._shape import Json
from ._state import DeviceState, ErrorNotice, UserState
from ._viewport import describe_viewport

if TYPE_CHECKING:
    from ._shared import SharedState

HOSTS = {
    "NA": "https://api.amazonalexa.com",
    "EU": "https://api.eu.amazonalexa.com",
    "FE": "https://api.fe.amazonalexa.com",
}
PACKAGE_MANAGER = "Alexa.DataStore.PackageManager"
PACKAGE_VERSION = "1.0.0"
MAX_SPEECH = 8000
_EPOCH = datetime.fromtimestamp(0, UTC)


@dataclass(frozen=True)
class Reply:
    """A skill's reply. `speech` is empty when it says nothing; `request` is the envelope it answers."""

    speech: str
    card: Json | None
    ends_session: bool
    raw: Json
    reprompt: str
    directives: list[Json]
    request: Json


def read_reply(raw: Json, request: Json) -> Reply:
    response = raw.get("response") or {}
    reprompt = response.get("reprompt") or {}
    return Reply(
        reprompt=_plain_text(reprompt.get("outputSpeech")),
        speech=_plain_text(response.get("outputSpeech")),
        card=response.get("card"),
        ends_session=response.get("shouldEndSession") is not False,
        directives=response.get("directives") or [],
        raw=raw,
        request=request,
    )


def _plain_text(speech: Json | None) -> str:
    if not speech:
        return ""
    source: str = speech["text" if speech["type"] == "PlainText" else "ssml"]
    if len(source) > MAX_SPEECH:
        raise AssertionError(f"Speech is longer than {MAX_SPEECH} characters.")
    if speech["type"] == "PlainText":
        return source
    try:
        # SSML uses these prefixes without declaring them.
        root = ElementTree.fromstring(f'<ssml xmlns:amazon="amazon" xmlns:alexa="alexa">{source}</ssml>')
    except ElementTree.ParseError as error:
        raise AssertionError(f"Malformed SSML ({error}): {source!r}") from None
    tags = [child.tag for child in root]
    if tags != ["speak"] or (root.text or "").strip() or (root[0].tail or "").strip():
        raise AssertionError(f"Malformed SSML (not one <speak> element): {source!r}")
    return "".join(root[0].itertext()).strip()


class SkillClient:
    """Builds request envelopes, and sends the skill the events that need no reply."""

    def __init__(self, shared: SharedState) -> None:
        self._shared = shared
        self._last_millisecond = 0

    def send_event(self, recipient: UserState, type: str, **fields: Json) -> None:
        """The event is dropped while no skill is set."""
        skill = self._shared.simulator.skill
        if skill and not recipient.is_placeholder:
            call_handler(skill, self.envelope(recipient, {"type": type, **fields}))

    def send_errors(self, notices: list[ErrorNotice]) -> None:
        """When strict, a handler's exception waits for `tick`, so that it costs no later notice."""
        for notice in notices:
            send = partial(self.send_event, notice.recipient, "Alexa.DataStore.Error", error=notice.error)
            self._shared.background.run_now(send)

    def envelope(
        self, owner: UserState, request: Json, device: DeviceState | None = None, session: Json | None = None
    ) -> Json:
        with self._shared.lock:
            timestamp = self._next_timestamp()
            api_token = self._shared.login.issue(Token(user=owner))
            user = _describe_user(owner, api_token)
        identity = {"application": {"applicationId": self._shared.skill_id}, "user": user}
        system: Json = identity | {"apiEndpoint": self._api_endpoint(owner), "apiAccessToken": api_token}
        context = {"System": system}
        defaults = {"requestId": f"amzn1.echo-api.request.{uuid.uuid4()}", "timestamp": timestamp}
        if device:
            defaults["locale"] = device.device.locale
            screen = {"Alexa.Presentation.APL": {"runtime": {"maxVersion": "2023.3"}}}
            interfaces = screen if device.has_screen else {}
            system["device"] = {"deviceId": device.device.id, "supportedInterfaces": interfaces}
            context[PACKAGE_MANAGER] = {"installedPackages": self._installed_packages(device)}
            if device.device.viewport:
                context["Viewport"] = describe_viewport(device.device.viewport)
        elif request["type"].startswith(("AlexaSkillEvent.", "AlexaHouseholdListEvent.")):
            defaults["eventCreationTime"] = timestamp
            defaults["eventPublishingTime"] = timestamp
        event = {"version": "1.0", "context": context, "request": defaults | request}
        if session:
            event["session"] = session | identity
        # As if it had crossed the network: the skill must not share objects with the simulator.
        copy: Json = json.loads(json.dumps(event))
        return copy

    def _api_endpoint(self, owner: UserState) -> str:
        """When strict, a skill that calls the address it is given reaches the simulator and not Amazon."""
        urls = self._shared.simulator.regional_urls if self._shared.strict else HOSTS
        return urls[owner.user.region]

    def _installed_packages(self, device: DeviceState) -> list[Json]:
        versions = {"packageVersion": PACKAGE_VERSION}
        if self._shared.strict:
            versions["version"] = PACKAGE_VERSION  # The ASK SDK's name for it.
        return [{"packageId": id, **versions} for id in device.widget_instances]

    def _next_timestamp(self) -> str:
        """Later than the last one, even on a clock that stands still."""
        now = int(self._shared.clock() * 1000)
        self._last_millisecond = max(now, self._last_millisecond + 1)
        moment = _EPOCH + timedelta(milliseconds=self._last_millisecond)
        return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _describe_user(owner: UserState, api_token: str) -> Json:
    user: Json = {"userId": owner.user.id}
    access_token = owner.user.access_token
    if access_token:
        user["accessToken"] = access_token
    if owner.lists.permissions:
        user["permissions"] = {"consentToken": api_token}
    return user
