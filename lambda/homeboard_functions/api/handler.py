"""ApiFunction: the HTTP API."""

from typing import Any

from homeboard.app import App, deployed
from homeboard.jsontext import Json
from homeboard_functions.api import socket_connect
from homeboard_functions.api.dispatch import dispatch
from homeboard_functions.api.error_responses import error_response
from homeboard_functions.api.request import Request


def lambda_handler(event: Any, context: Any) -> Json:
    return handle(event, context, deployed())


def handle(event: Any, context: Any, app: App) -> Json:
    if socket_connect.is_connect(event):
        return socket_connect.handle(event, app)
    request = Request(event, app)
    app.api_url = app.api_url or request.gateway_url
    try:
        reply = dispatch(request).to_event()
    except Exception as error:  # A route answers for its own errors.
        reply = error_response(error, "A change may have been stored.").to_event()
    if request.method == "HEAD":
        return reply | {"body": "", "isBase64Encoded": False}
    return reply
