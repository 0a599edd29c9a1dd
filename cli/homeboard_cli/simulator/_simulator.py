"""Routes each call to its API, after any fault that a test has ordered."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Self
from urllib.parse import unquote

from ._developer import Developer
from ._device import Device
from ._errors import DEFAULT_TYPES, ApiError
from ._faults import Fault, RepeatQueue
from ._gateway import accept_event
from ._http import HOST, Request, Response, Server
from ._login import Login
from ._management import Management, Route
from ._messaging import Messaging
from ._shape import Json, ValidationError
from ._shared import SharedState
from ._skill import HOSTS
from ._user import User


@dataclass(frozen=True)
class Call:
    """One HTTP call. `body` is the query string when there is no body; `region` is None at `url`."""

    operation: str
    status: int
    body: Any
    region: str | None
    time: float


class Simulator:
    """Login with Amazon and the APIs that a skill and its developer call, on 127.0.0.1.

    `strict` adds the rules that Amazon is reported to have beyond its reference pages. It also names
    the simulator as each request's `apiEndpoint`, and has `tick` raise what a handler raised.
    """

    def __init__(
        self,
        *,
        skill_id: str = "amzn1.ask.skill.local",
        client_id: str = "local-client",
        client_secret: str = "local-secret",
        clock: Callable[[], float] = time.time,
        latency: float = 0.0,
        open_world: bool = False,
        strict: bool = False,
    ) -> None:
        self.skill: Callable[..., Json | None] | None = None
        self.smart_home: Callable[..., Json] | None = None
        self.calls: list[Call] = []
        self.devices: dict[str, Device] = {}
        self.rate_limit: int | None = 25
        self.rotate_refresh_tokens = False
        self._latency = latency
        login = Login(client_id, client_secret, clock, open_world)
        self._shared = SharedState(self, login, skill_id=skill_id, clock=clock, strict=strict)
        if open_world:
            User(self._shared, "NA", is_placeholder=True)  # Registers itself.
        self.developer = Developer(self._shared, client_id, client_secret)
        self._messaging = Messaging(self._shared)
        self._management = Management(self._shared)
        self._faults: dict[str, RepeatQueue[Fault]] = {}
        self._stalls_released = threading.Event()
        self._server: Server | None = None
        self._port = 0

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is None:
            self.stop()
        else:  # The block's own exception, or Ctrl-C, is not replaced by a handler's.
            self._shut_down()
            self._shared.background.errors.take()

    def start(self) -> Self:
        """Listen on a free port, or on the same one again after `stop`."""
        if self._server is None:
            self._server = Server(self._handle, self._port)
        self._port = self._server.port
        return self

    def stop(self) -> None:
        """When strict, this then raises a handler's exception that no `tick` has raised."""
        self._shut_down()
        self._shared.background.raise_error()

    @property
    def url(self) -> str:
        if not self._port:
            raise RuntimeError("Start the simulator first.")
        return f"http://{HOST}:{self._port}"

    @property
    def regional_urls(self) -> dict[str, str]:
        """Base URLs that, like Amazon's, refuse the devices and grants of other regions."""
        return {region: f"{self.url}/{region.lower()}" for region in HOSTS}

    def add_user(self, region: str = "NA", *, id: str = "") -> User:
        """The first user is the developer, as whom a simulation speaks."""
        if region not in HOSTS:
            raise ValueError(f"The regions are {', '.join(HOSTS)}.")
        shared = self._shared
        with shared.lock:
            if shared.first_user:
                return User(shared, region, id)
            shared.first_user = User(shared, region, id or shared.first_user_id)
            return shared.first_user

    def fail(
        self,
        operation: str,
        status: int,
        *,
        type: str | None = None,
        times: int = 1,
        retry_after: float | str | None = None,
        body: str | None = None,
        takes_effect: bool = False,
    ) -> None:
        """Answer the next calls with an error. `body` replaces the JSON error with raw text.

        They have no effect, unless `takes_effect`: a 5xx can come after the work was done.
        """
        _require_operation(operation)
        error = ApiError(status, type=type)
        response = error.response(operation) if body is None else Response(status, body)
        if retry_after is not None:
            response.headers["Retry-After"] = str(retry_after)
        self._add_fault(operation, Fault(response=response, takes_effect=takes_effect), times)

    def lose_reply(self, operation: str, times: int = 1) -> None:
        """The next calls take effect, and then the connection drops."""
        self._add_fault(operation, Fault(lose_reply=True), times)

    def stall(self, operation: str, seconds: float, times: int = 1) -> None:
        """The next calls take effect, and their replies wait for `seconds` of real time or for `heal`."""
        self._add_fault(operation, Fault(stall=seconds), times)

    def heal(self) -> None:
        """Forget every ordered fault, those from `Device.answer` too."""
        with self._shared.lock:
            self._faults.clear()
            for state in self._shared.device_states.values():
                state.forced_results = RepeatQueue()
            self._release_stalls()

    def expire_tokens(self) -> None:
        """Expire every access token. Refresh tokens keep working."""
        with self._shared.lock:
            self._shared.login.expire_all()

    def tick(self) -> None:
        """End the delivery windows that have run out, and return once the skill has had every event.

        When strict, raise the first exception that the skill has raised for an event since the last tick.
        """
        self._shared.background.wait()
        with self._shared.lock:
            notices = self._shared.data_store.expire()
        self._shared.skill_client.send_errors(notices)
        self._shared.background.wait()
        self._shared.background.raise_error()

    def _shut_down(self) -> None:
        if self._server:
            self._server.stop()
            self._server = None
            self._release_stalls()
            self._shared.background.wait()

    def _add_fault(self, operation: str, fault: Fault, times: int) -> None:
        _require_operation(operation)
        with self._shared.lock:
            self._faults.setdefault(operation, RepeatQueue()).add(fault, times)

    def _release_stalls(self) -> None:
        with self._shared.lock:
            self._stalls_released.set()
            self._stalls_released = threading.Event()

    def _take_fault(self, operation: str) -> Fault:
        """The next fault that was ordered for the operation, or one that does nothing."""
        if operation not in self._faults:
            return Fault()
        return self._faults[operation].take() or Fault()

    def _handle(self, request: Request) -> Response | None:
        segments = request.path.removesuffix("/").split("/")
        parts = [unquote(segment) for segment in segments[1:]]
        if parts and parts[0].upper() in HOSTS:
            request.region = parts.pop(0).upper()
        route = self._route(request, parts)
        if route is None:
            return Response(404, {"message": "The simulator has no such operation."})
        operation, run = route
        with self._shared.lock:
            now = self._shared.clock()
            stalls_released = self._stalls_released
            fault = self._take_fault(operation)
            outcome = _respond(operation, run) if fault.takes_effect else None
            response = fault.response or outcome
            assert response
            body = request.body if request.raw else request.query
            self.calls.append(Call(operation, response.status, body, request.region, now))
        if fault.stall:
            stalls_released.wait(fault.stall)
        if self._latency:
            time.sleep(self._latency)
        return None if fault.lose_reply else response

    def _route(self, request: Request, parts: list[str]) -> Route | None:
        match request.method, parts:
            case "GET", ["ap", "oa"]:
                return "authorize", partial(self._shared.login.authorize, request)
            case "POST", ["auth", "o2" | "O2", "token"]:
                return "token", partial(self._shared.login.token, request, self.rotate_refresh_tokens)
            case "GET", ["auth", "o2" | "O2", "tokeninfo"]:
                return "tokeninfo", partial(self._shared.login.tokeninfo, request)
            case "POST", ["v1", "datastore", "commands"]:
                return "commands", partial(self._shared.data_store.commands, request)
            case "GET", ["v1", "datastore", "queue", id]:
                return "queue", partial(self._shared.data_store.query, request, id)
            case "POST", ["v1", "datastore", "queue", id, "cancel"]:
                return "cancel", partial(self._shared.data_store.cancel, request, id)
            case "POST", ["v3", "events"]:
                return "events", partial(accept_event, request, self._shared.login)
            case "POST", ["v1", "skillmessages", "users", id]:
                return "messages", partial(self._messaging.send, request, id)
            case _, ["v2", "householdlists", *rest]:
                return "lists", partial(self._shared.lists.handle, request, rest)
        return self._management.route(request, parts)


def _respond(operation: str, run: Callable[[], Response]) -> Response:
    try:
        return run()
    except ApiError as error:
        return error.response(operation)
    except ValidationError as error:
        return ApiError(400, str(error)).response(operation)


def _require_operation(operation: str) -> None:
    if operation not in DEFAULT_TYPES:
        raise ValueError(f"The operations are {', '.join(DEFAULT_TYPES)}.")
