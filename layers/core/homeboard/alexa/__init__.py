"""Clients of Amazon's APIs. They know HTTP and nothing of the table, so any skill can use them."""

from importlib import import_module
from typing import TYPE_CHECKING

from homeboard.alexa.errors import (
    AlexaError,
    CredentialsRejected,
    Forbidden,
    NoReply,
    NotFound,
    Rejected,
    Throttled,
    TokenRejected,
    Unavailable,
)
from homeboard.alexa.lwa import SkillTokens
from homeboard.alexa.regions import Endpoints, Region

if TYPE_CHECKING:
    from homeboard.alexa.commands import (
        Clear,
        Command,
        PutNamespace,
        PutObject,
        RemoveNamespace,
        RemoveObject,
    )
    from homeboard.alexa.datastore import DataStore, Devices, Dispatch, QueuePage, Result, ResultType, User
    from homeboard.alexa.lists import HouseholdList, ListApi, ListItem
else:

    def __getattr__(name: str) -> object:
        """Most requests need none of these three modules, and their dataclasses are slow to make."""
        for module in ("commands", "datastore", "lists") if name in __all__ else ():
            if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "AlexaError",
    "Clear",
    "Command",
    "CredentialsRejected",
    "DataStore",
    "Devices",
    "Dispatch",
    "Endpoints",
    "Forbidden",
    "HouseholdList",
    "ListApi",
    "ListItem",
    "NoReply",
    "NotFound",
    "PutNamespace",
    "PutObject",
    "QueuePage",
    "Region",
    "Rejected",
    "RemoveNamespace",
    "RemoveObject",
    "Result",
    "ResultType",
    "SkillTokens",
    "Throttled",
    "TokenRejected",
    "Unavailable",
    "User",
]
