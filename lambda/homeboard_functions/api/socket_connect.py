"""The WebSocket API's one route, $connect. Its event is not that of the HTTP API."""

from typing import Any

from homeboard.app import App
from homeboard.jsontext import Json, text_at
from homeboard_functions.api.error_responses import SAFE_TO_REPEAT, error_response


def is_connect(event: Any) -> bool:
    return text_at(event, "requestContext", "eventType") == "CONNECT"


def handle(event: Any, app: App) -> Json:
    """Any status but 200 makes the gateway refuse the socket."""
    ticket = text_at(event, "queryStringParameters", "ticket")
    try:
        app.doorbell.connect(ticket, text_at(event, "requestContext", "connectionId"))
    except Exception as error:
        return {"statusCode": error_response(error, SAFE_TO_REPEAT).status}
    return {"statusCode": 200}
