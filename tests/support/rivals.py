"""Causes a race: a rival acts just before a chosen call to the table."""

from dataclasses import dataclass
from typing import Any


class Crash(BaseException):
    """Ends a function as Lambda does, with no chance to tidy up."""


@dataclass
class Rival:
    has_acted: bool = False
    result: Any = None


def keys_in(request):
    """Yield the pk and sk of each item that a call names. A query names only its partition."""
    if isinstance(request, list):
        for part in request:
            yield from keys_in(part)
    elif isinstance(request, dict):
        if "pk" in request and "sk" in request:
            yield request["pk"]["S"], request["sk"]["S"]
        elif ":pk" in request:
            yield request[":pk"]["S"], ""
        else:
            yield from keys_in(list(request.values()))


def names_item(request, pk, sk):
    """Whether a call names an item whose keys start with these."""
    if not (pk or sk):
        return True
    return any(its_pk.startswith(pk) and its_sk.startswith(sk) for its_pk, its_sk in keys_in(request))
