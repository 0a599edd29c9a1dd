"""The Skill Simulation API: a typed sentence, said to a skill as its developer."""

from __future__ import annotations

import json
import logging
import threading
import uuid
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from ._build import LANGUAGE_MODEL
from ._device import Device
from ._errors import ApiError
from ._http import Request, Response
from ._sentences import Meaning, understand
from ._shape import Json, check, text
from ._state import SkillState, manifest_field
from ._user import User, new_id

if TYPE_CHECKING:
    from ._shared import SharedState

LIFETIME = 600
LONGEST_WAIT = 25.0  # Real seconds for which a poll waits for the skill.

_REQUEST = {
    "input": {"content": text(1000)},
    "device": {"locale": str},
    "session?": {"mode?": ("DEFAULT", "FORCE_NEW_SESSION")},
    "simulation?": {"type?": ("DEFAULT",)},
}

logger = logging.getLogger(__package__)


@dataclass
class Simulation:
    skill: SkillState
    polls: int
    expires: float
    outcome: Json = field(default_factory=dict)
    done: threading.Event = field(default_factory=threading.Event)


class Simulations:
    """`start` and `status` expect the simulator's lock to be held."""

    def __init__(self, shared: SharedState) -> None:
        self._shared = shared
        self._simulations: dict[str, Simulation] = {}
        self._device: Device | None = None

    def start(self, request: Request, state: SkillState, stage: str) -> Response:
        check(stage, ("development",), "stage")
        check(request.json, _REQUEST, "body")
        if not state.skill.enabled:
            raise ApiError(403, "The skill is not enabled for this developer.")
        if not all(each.done.is_set() for each in self._simulations.values()):
            raise ApiError(409, "Another simulation is in progress.")
        locale = request.json["device"]["locale"]
        model = _language_model(state, locale)
        is_new_session = request.json.get("session", {}).get("mode") == "FORCE_NEW_SESSION"
        device = self._virtual_device(locale, is_new_session)
        in_session = self._shared.device_states[device].session is not None
        meaning = understand(request.json["input"]["content"], model, in_session=in_session)

        id = str(uuid.uuid4())
        simulation = Simulation(
            state, self._shared.simulator.developer.polls, self._shared.clock() + LIFETIME
        )
        self._simulations[id] = simulation
        self._shared.background.run_after_reply(request, partial(self._run, simulation, device, meaning))
        location = f"/v2/skills/{state.skill.id}/stages/{stage}/simulations/{id}"
        return Response(200, {"id": id, "status": "IN_PROGRESS"}, {"Location": location})

    def wait_for(self, id: str) -> None:
        """Wait without the lock, so that no poll's answer depends on how fast the skill's thread runs."""
        if id in self._simulations:
            self._simulations[id].done.wait(LONGEST_WAIT)

    def status(self, request: Request, state: SkillState, simulation_id: str) -> Response:
        simulation = self._simulations.get(simulation_id)
        if not simulation or simulation.skill is not state or self._shared.clock() >= simulation.expires:
            raise ApiError(404, "There is no such simulation.")
        simulation.polls -= 1
        if simulation.polls >= 0 or not simulation.done.is_set():
            return Response(200, {"id": simulation_id, "status": "IN_PROGRESS"})
        return Response(200, {"id": simulation_id} | simulation.outcome)

    def _virtual_device(self, locale: str, is_new_session: bool) -> Device:
        """It has no screen, and is not among its owner's devices."""
        shared = self._shared
        user = shared.first_user or User(shared, "NA", shared.first_user_id)
        owner = shared.users[user.id]
        if self._device is None:
            self._device = Device(shared, owner, new_id("ask.device"))
        self._device.locale = locale
        state = shared.device_states[self._device]
        state.owner = owner
        state.has_screen = False
        if is_new_session:
            state.session = None
        return self._device

    def _run(self, simulation: Simulation, device: Device, meaning: Meaning | None) -> None:
        try:
            simulation.outcome = self._say(simulation.skill, device, meaning)
        finally:
            simulation.done.set()

    def _say(self, state: SkillState, device: Device, meaning: Meaning | None) -> Json:
        if meaning is None:
            return _failure("The sentence did not resolve to an intent of this skill.")
        custom = (manifest_field(state.skill.files, "apis") or {}).get("custom", {})
        endpoint = custom.get("endpoint", {}).get("uri")
        if not endpoint or state.skill.id != self._shared.skill_id:
            return _failure("The skill has no endpoint that can be called.")
        try:
            reply = device.say(meaning.intent, **meaning.slots) if meaning.intent else device.launch()
        except Exception as error:
            logger.error("The skill's handler failed in a simulation.", exc_info=error)
            invocation: Json = {"invocationRequest": {"endpoint": endpoint}}
            return _failure("The skill's endpoint gave no valid response.", [invocation])
        invocation = {
            "invocationRequest": {"endpoint": endpoint, "body": reply.request},
            "invocationResponse": {"body": reply.raw},
        }
        speech = [{"type": "Speech", "content": {"caption": reply.speech}}] if reply.speech else []
        result = {
            "alexaExecutionInfo": {"alexaResponses": speech},
            "skillExecutionInfo": {"invocations": [invocation]},
        }
        return {"status": "SUCCESSFUL", "result": result}


def _language_model(state: SkillState, locale: str) -> Json:
    """A package that was saved in the console is unchecked, and may have a model that would not build."""
    try:
        document = json.loads(state.skill.files[f"interactionModels/custom/{locale}.json"])
        model: Json = document["interactionModel"]["languageModel"]
    except (KeyError, TypeError, ValueError):
        raise ApiError(400, f"The skill has no interaction model for {locale}.") from None
    check(model, LANGUAGE_MODEL, "languageModel")
    return model


def _failure(message: str, invocations: list[Json] | None = None) -> Json:
    result: Json = {"error": {"message": message}}
    if invocations:
        result["skillExecutionInfo"] = {"invocations": invocations}
    return {"status": "FAILED", "result": result}
