"""A module's routes, each with the check of who may call it.

Powertools' resolver is not used: its patterns cannot match `#` or `?`, which camera ids may hold, it
keeps the current request in a class attribute, and it is slow to import.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Concatenate, TypeVar

from homeboard_functions.api.error_responses import (
    NOTHING_CHANGED,
    SAFE_TO_REPEAT,
    WrongMethodError,
    error_response,
)
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import Response

Caller = TypeVar("Caller")

# One of the checks in auth.py.
Auth = Callable[[Request], Caller]

# Takes the request, what the route's `auth` returned, and the path's variables in order.
# A result that is no Response is sent as JSON with the status 200.
Handler = Callable[Concatenate[Request, Caller, ...], object]

Decorator = Callable[[Handler[Caller]], Handler[Caller]]


def split_path(path: str) -> list[str]:
    return path.removesuffix("/").split("/")


@dataclass(frozen=True)
class Route:
    method: str
    path: str  # Such as /v1/cards/{id}.
    auth: Auth[object]
    handler: Callable[..., object]
    if_failed: str  # What a 500 says of the change, and of repeating the request.

    def match(self, segments: list[str]) -> list[str] | None:
        """Return the values of the path's variables, or None if the segments are another path."""
        pattern = split_path(self.path)
        if len(pattern) != len(segments):
            return None
        variables = []
        for expected, segment in zip(pattern, segments, strict=True):
            if expected.startswith("{") and segment:
                variables.append(segment)
            elif expected != segment:
                return None
        return variables


class Router:
    """`on_error` makes the response when a route's check or handler raises. It also gets `if_failed`."""

    def __init__(self, on_error: Callable[[Exception, str], Response] = error_response) -> None:
        self.routes: list[Route] = []
        self._on_error = on_error

    def get(self, path: str, *, auth: Auth[Caller]) -> Decorator[Caller]:
        return self._route("GET", path, auth, NOTHING_CHANGED)

    def put(self, path: str, *, auth: Auth[Caller], if_failed: str = SAFE_TO_REPEAT) -> Decorator[Caller]:
        return self._route("PUT", path, auth, if_failed)

    def post(self, path: str, *, auth: Auth[Caller], if_failed: str) -> Decorator[Caller]:
        """`if_failed` has no default, because a repeated POST may create a second thing."""
        return self._route("POST", path, auth, if_failed)

    def patch(self, path: str, *, auth: Auth[Caller]) -> Decorator[Caller]:
        return self._route("PATCH", path, auth, SAFE_TO_REPEAT)

    def delete(self, path: str, *, auth: Auth[Caller]) -> Decorator[Caller]:
        return self._route("DELETE", path, auth, SAFE_TO_REPEAT)

    def respond(self, request: Request, segments: list[str]) -> Response | None:
        """Run the first route that matches. Return None if no route has this path."""
        method = "GET" if request.method == "HEAD" else request.method
        other_methods = []
        for route in self.routes:
            variables = route.match(segments)
            if variables is None:
                continue
            if route.method == method:
                return self._run(route, request, variables)
            other_methods.append(route.method)
        if other_methods:
            raise WrongMethodError(f"This route takes {', '.join(other_methods)}.")
        return None

    def _run(self, route: Route, request: Request, variables: list[str]) -> Response:
        try:
            caller = route.auth(request)
            result = route.handler(request, caller, *variables)
        except Exception as error:
            return self._on_error(error, route.if_failed)
        return result if isinstance(result, Response) else Response(200, result)

    def _route(self, method: str, path: str, auth: Auth[Caller], if_failed: str) -> Decorator[Caller]:
        def register(handler: Handler[Caller]) -> Handler[Caller]:
            if any(route.method == method and route.path == path for route in self.routes):
                raise ValueError(f"{method} {path} has a handler already.")
            self.routes.append(Route(method, path, auth, handler, if_failed))
            return handler

        return register
