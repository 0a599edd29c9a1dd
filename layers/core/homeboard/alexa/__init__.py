"""Clients of Amazon's APIs. They know HTTP and nothing of the table, so any skill can use them."""

from homeboard.alexa.commands import Clear, Command, PutNamespace, PutObject, RemoveNamespace, RemoveObject
from homeboard.alexa.datastore import DataStore, Devices, Dispatch, QueuePage, Result, ResultType, User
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
from homeboard.alexa.lists import HouseholdList, ListApi, ListItem
from homeboard.alexa.lwa import SkillTokens
from homeboard.alexa.regions import Endpoints, Region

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
