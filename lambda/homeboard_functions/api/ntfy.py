"""Routes for ntfy's publishing protocol. Replies and errors have ntfy's form, and success is always 200."""

import secrets

from homeboard.cards import messages
from homeboard.cards.messages import IdTakenError, Message
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard_functions.api import ntfy_format
from homeboard_functions.api.auth import ntfy_key
from homeboard_functions.api.error_responses import error_response
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import Response
from homeboard_functions.api.router import Router

_MAY_SHOW_TWICE = (
    "The message may have been stored. A repeat can show it twice, unless both have the same sequence id."
)


def ntfy_error_response(error: Exception, outcome: str) -> Response:
    if isinstance(error, IdTakenError):
        return _error(409, str(error), {})
    usual = error_response(error, outcome)
    headers = usual.headers
    if usual.status == 401:  # Some clients send a password only once they are asked for it.
        headers = {"www-authenticate": 'Basic realm="Homeboard"'}
    return _error(usual.status, usual.body["message"], headers)


def _error(status: int, message: str, headers: dict[str, str]) -> Response:
    """ntfy's codes are the status and two more digits. Its general ones are 40000, 40101, 50001 and so on."""
    code = 40000 if status == 400 else status * 100 + 1
    return Response(status, {"code": code, "http": status, "error": message}, headers)


router = Router(on_error=ntfy_error_response)


@router.put("/", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
@router.post("/", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
def publish_json(request: Request, household: Household) -> Json:
    message_id = _new_id()
    return _publish(request, household, ntfy_format.from_json(request, message_id), message_id)


@router.put("/{topic}/{sequenceId}", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
@router.post("/{topic}/{sequenceId}", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
@router.put("/{topic}", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
@router.post("/{topic}", auth=ntfy_key, if_failed=_MAY_SHOW_TWICE)
def publish_text(request: Request, household: Household, topic: str, sequence_id: str = "") -> Json:
    message_id = _new_id()
    message = ntfy_format.from_text(request, topic, sequence_id, message_id)
    return _publish(request, household, message, message_id)


@router.put("/{topic}/{sequenceId}/read", auth=ntfy_key)
@router.put("/{topic}/{sequenceId}/clear", auth=ntfy_key)
def clear_message(request: Request, household: Household, topic: str, sequence_id: str) -> Json:
    return _remove(request, household, topic, sequence_id, "message_clear")


@router.delete("/{topic}/{sequenceId}", auth=ntfy_key)
def delete_message(request: Request, household: Household, topic: str, sequence_id: str) -> Json:
    return _remove(request, household, topic, sequence_id, "message_delete")


def _publish(request: Request, household: Household, message: Message, message_id: str) -> Json:
    now = request.app.clock.now()
    content = messages.put(request.app.cards, household.id, message, now)
    reply = _event(message_id, now, "message", message.topic)
    reply["message"] = content.text or ntfy_format.EMPTY_MESSAGE
    if message.sequence_id != message_id:
        reply["sequence_id"] = message.sequence_id
    if message.title:
        reply["title"] = content.title
    if message.priority:
        reply["priority"] = message.priority
    if message.tags:
        reply["tags"] = list(message.tags)
    return reply


def _remove(request: Request, household: Household, topic: str, sequence_id: str, event: str) -> Json:
    ntfy_format.check_topic(topic)
    ntfy_format.check_sequence_id(sequence_id)
    messages.remove(request.app.cards, household.id, topic, sequence_id)
    return _event(_new_id(), request.app.clock.now(), event, topic) | {"sequence_id": sequence_id}


def _event(event_id: str, now: float, event: str, topic: str) -> Json:
    expires = int(now) + messages.LIFETIME
    return {"id": event_id, "time": int(now), "expires": expires, "event": event, "topic": topic}


def _new_id() -> str:
    """Twelve characters, as ntfy's are. It is also the sequence id of a message that names none."""
    return secrets.token_hex(6)
