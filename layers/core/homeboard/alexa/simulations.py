"""The Skill Simulation API, which says a typed sentence to an enabled skill as its developer."""

from dataclasses import dataclass, field
from typing import Any

from homeboard.alexa import errors
from homeboard.alexa.developer import Developer
from homeboard.jsontext import Json, dig, list_at, text_at

SECONDS = 60
POLL_SECONDS = 1


@dataclass(frozen=True)
class Simulation:
    """`response` is what the skill answered, without its envelope. It is empty if no answer came."""

    error: str  # Empty if it succeeded.
    called_skill: bool
    response: Json = field(repr=False)


class Simulations:
    def __init__(self, developer: Developer) -> None:
        self._developer = developer

    def say(self, skill_id: str, sentence: str, locale: str) -> Simulation:
        """Say it to the development stage, in a new session. A developer's second one at a time gets 409."""
        path = "skills", skill_id, "stages", "development", "simulations"
        body = {
            "input": {"content": sentence},
            "device": {"locale": locale},
            "session": {"mode": "FORCE_NEW_SESSION"},
        }
        reply, _ = self._developer.call("POST", *path, body=body, version="v2")
        simulation_id = text_at(reply, "id")
        clock = self._developer.clock
        deadline = clock.now() + SECONDS
        while text_at(reply, "status") == "IN_PROGRESS":
            if clock.now() >= deadline:
                return Simulation(f"It was not done after {SECONDS} seconds.", False, {})
            clock.sleep(POLL_SECONDS)
            reply, _ = self._developer.call("GET", *path, simulation_id, version="v2")
        return _simulation(reply)


def _simulation(reply: Any) -> Simulation:
    status = text_at(reply, "status")
    if not status:
        raise errors.NoReply("BAD_REPLY", "The reply has no status.")
    error = ""
    if status != "SUCCESSFUL":
        error = text_at(reply, "result", "error", "message") or "Amazon gave no reason."
    invocations = list_at(reply, "result", "skillExecutionInfo", "invocations")
    # The end of a session can be an invocation too, before or after the one that speaks.
    responses = [dig(each, "invocationResponse", "body", "response") for each in invocations]
    spoken = [response for response in responses if dig(response, "outputSpeech")]
    return Simulation(error, bool(invocations), spoken[0] if spoken else {})
