"""A smart home directive, which builds its own replies, and the table of its handlers."""

from collections.abc import Callable
from typing import Any

from homeboard.alexa import gateway
from homeboard.app import App
from homeboard.cameras.camera import Camera, is_id
from homeboard.cameras.endpoint import INSTANCE
from homeboard.jsontext import Json, dig, text_at

MAX_ECHO = 8192  # Characters of a header field that are sent back.


class DirectiveError(Exception):
    def __init__(self, type: str, message: str, namespace: str = "Alexa", **details: object) -> None:
        self.namespace = namespace
        self.payload = {"type": type, "message": message, **details}


class Directive:
    def __init__(self, event: Any, app: App) -> None:
        body = dig(event, "directive")
        self._app = app
        self.namespace, self.name, self.instance, self._correlation = (
            text_at(body, "header", name)[:MAX_ECHO]
            for name in ("namespace", "name", "instance", "correlationToken")
        )
        if self.namespace == gateway.DATA_CONTROLLER:
            self.instance = self.instance or INSTANCE
        # An id that no camera can have would spoil the ErrorResponse that echoed it.
        self.endpoint_id = given if is_id(given := text_at(body, "endpoint", "endpointId")) else ""
        self.payload: Json = payload if isinstance(payload := dig(body, "payload"), dict) else {}
        places = ("endpoint", "scope"), ("payload", "scope"), ("payload", "grantee")
        self._token = next(filter(None, (text_at(body, *place, "token") for place in places)), "")

    def account(self) -> str:
        return self._app.identity.account_of(self._token)

    def camera(self) -> Camera:
        return self._app.cameras.get(self.account(), self.endpoint_id)

    def reply(self, name: str, payload: Json, namespace: str = "") -> Json:
        echoed = {"instance": self.instance, "correlationToken": self._correlation}
        whole = gateway.message(namespace or self.namespace, name, payload, self.endpoint_id, **echoed)
        return gateway.with_scope(whole, self._token) if self.endpoint_id and self._token else whole

    def error(self, error: DirectiveError) -> Json:
        return self.reply("ErrorResponse", error.payload, error.namespace)


Handler = Callable[[Directive, App], Json]

HANDLERS: dict[tuple[str, str], Handler] = {}


def handles(namespace: str, name: str) -> Callable[[Handler], Handler]:
    return lambda handler: HANDLERS.setdefault((namespace, name), handler)
