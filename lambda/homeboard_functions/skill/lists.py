"""Lists by voice."""

from typing import Any

from ask_sdk_model.ui import AskForPermissionsConsentCard

from homeboard import alexa
from homeboard.alexa.lists import READ_PERMISSION, ListApi
from homeboard_functions.skill.conversation import greet
from homeboard_functions.skill.request import Request
from homeboard_functions.skill.routing import when
from homeboard_functions.skill.speech import phrase


@when(lambda request: request.name == "ReadListIntent" and request.app.settings.list_source == "alexa")
def read(request: Request, response: Any) -> None:
    app, asked = request.app, request.slot("list") or "shopping"
    api = ListApi(app.endpoints.regions[alexa.Region(greet(request).region)], request.api_token, app.clock)
    response.set_should_end_session(True)
    try:
        found = next(
            (each for each in api.lists() if asked.lower() in each.name.lower().replace("-", " ")), None
        )
        values = list(api.active_values(found.id)) if found else []
    except alexa.Forbidden:
        response.speak(phrase(request, "need_read")).set_card(AskForPermissionsConsentCard([READ_PERMISSION]))
        return
    name = "no_such_list" if not found else "list_items" if values else "list_empty"
    response.speak(phrase(request, name, list=found.name if found else asked, items=", ".join(values)))
