"""SkillFunction: Alexa's requests to the custom skill."""

from typing import Any

from ask_sdk_model import RequestEnvelope

from homeboard.app import App, deployed
from homeboard.jsontext import Json, text_at
from homeboard_functions.log import FunctionFailed, log_failed_request
from homeboard_functions.skill import (  # noqa: F401 (they register handlers)
    card_taps,
    complaints,
    conversation,
    list_events,
    lists,
    skill_events,
    taps,
    widgets,
)
from homeboard_functions.skill.request import Request
from homeboard_functions.skill.routing import builder, when
from homeboard_functions.skill.speech import phrase


class WrongSkill(Exception):
    pass


@when(lambda request: True)
def anything_else(request: Request, response: Any) -> None:
    if request.user_id and request.device_id:
        request.record_request(in_use=False)
    if request.spoken:
        response.speak(phrase(request, "fallback")).ask(phrase(request, "what_next"))


def apologise(handler_input: Any, error: Exception) -> Any:
    """A person hears of the failure. An event fails instead, so that Alexa sends it again."""
    request: Request = handler_input.context
    log_failed_request("A skill request failed", error)
    if not request.spoken:
        raise FunctionFailed(type(error).__name__) from None
    response = handler_input.response_builder
    response.speak(phrase(request, "trouble"))
    response.set_should_end_session(True)
    return response.response


builder.exception_handler(lambda handler_input, error: True)(apologise)
_skill = builder.create()


def lambda_handler(event: Any, context: Any) -> Json:
    return handle(event, context, deployed(hurried=True))


def handle(event: Any, context: Any, app: App) -> Json:
    if text_at(event, "source") == "aws.events":
        _warm_up(app)
        return {}
    request = Request(event, app)
    if request.skill_id != app.settings.skill_id:
        raise WrongSkill("The request is not for this skill.")
    # The SDK gets an empty envelope, and carries our own request to the handlers as its context.
    envelope = _skill.invoke(RequestEnvelope(), request)
    reply: Json = _skill.serializer.serialize(envelope)
    if request.next_session_attributes:
        reply["sessionAttributes"] = request.next_session_attributes
    return reply


def _warm_up(app: App) -> None:
    """Answer the schedule that keeps this process alive. Make the parts that a tap needs, and call none."""
    _ = app.households, app.card_taps, app.lists
