"""Launch, help, stop and pairing."""

from typing import Any

from ask_sdk_model.ui import SimpleCard

from homeboard import alexa
from homeboard.households.home import Home
from homeboard_functions.log import log_error
from homeboard_functions.skill import standing
from homeboard_functions.skill.request import Request
from homeboard_functions.skill.routing import on, when
from homeboard_functions.skill.speech import phrase, plain


def greet(request: Request) -> Home:
    """Records a person's request. Its token makes up for a linking event that never came."""
    home = request.hear()
    if request.account_token and not home.account:
        try:
            standing.link(request, request.account_token)
        except alexa.AlexaError as error:
            log_error("An account could not be looked up", error)
    return home


@when(lambda request: request.name in ("LaunchRequest", "AMAZON.HelpIntent"))
def welcome(request: Request, response: Any) -> None:
    if request.user_id:
        greet(request)
    response.speak(phrase(request, "welcome" if request.name == "LaunchRequest" else "help"))
    response.ask(phrase(request, "what_next"))


@when(
    lambda request: request.name in ("AMAZON.StopIntent", "AMAZON.CancelIntent", "AMAZON.NavigateHomeIntent")
)
def stop(request: Request, response: Any) -> None:
    if request.user_id:
        request.hear(in_use=False)
    response.speak(phrase(request, "goodbye")).set_should_end_session(True)


@on("PairIntent")
def pair(request: Request, response: Any) -> None:
    code = request.app.keys.new_code(greet(request).id)
    response.speak(phrase(request, "code", first=code[:3], second=code[3:6], third=code[6:]))
    response.set_card(SimpleCard(plain(request, "code_title"), plain(request, "code_card", code=code)))
    response.set_should_end_session(True)
