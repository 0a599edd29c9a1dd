"""Registers plain functions with the ASK SDK's dispatcher, by request type or intent name."""

from collections.abc import Callable
from typing import Any, TypeVar

from ask_sdk_core.skill_builder import SkillBuilder

from homeboard_functions.skill.request import Request

# Takes the request and the SDK's response builder.
Handler = TypeVar("Handler", bound=Callable[[Request, Any], object])

builder = SkillBuilder()


def on(*names: str) -> Callable[[Handler], Handler]:
    """Handles these requests, if they name a user."""
    return when(lambda request: request.name in names and bool(request.user_id))


def when(test: Callable[[Request], bool]) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        def handle(handler_input: Any) -> Any:
            handler(handler_input.context, handler_input.response_builder)
            return handler_input.response_builder.response

        builder.request_handler(lambda handler_input: test(handler_input.context))(handle)
        return handler

    return register
