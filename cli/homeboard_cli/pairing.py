"""Trades a pairing code for a key, and saves it for the other commands."""

import json
import re
from http import HTTPStatus

from homeboard.jsontext import Json
from homeboard_cli import client, files
from homeboard_cli.client import ApiError, Client

# Spaces, commas, dots, and the dashes that keyboards and editors make of a hyphen.
CODE_SEPARATORS = re.compile(r"[\s,.\-\u2010-\u2015\u2212]")


def pair(url: str, code: str, name: str = "") -> Json:
    """Return what was saved: the `url`, and the API's reply with the `key` and the `household`."""
    body = {"code": CODE_SEPARATORS.sub("", code)}
    if name:
        body["name"] = name
    # The file is opened first: a code works once, so the key must have somewhere to go.
    with files.replacing(client.pairing_file()) as file:
        pairing = {"url": url} | _redeem(url, body)
        json.dump(pairing, file)
    return pairing


def _redeem(url: str, body: Json) -> Json:
    try:
        reply: Json = Client(url).call("POST", "/v1/pair", body)
    except ApiError as problem:
        if problem.may_be_stored:
            raise ApiError(
                f"No key came from {url}, and the code may be used up. If it is refused next time, get a new "
                "one, and revoke the lost key with `homeboard keys`.",
                problem.status,
            ) from None
        if problem.status != HTTPStatus.UNAUTHORIZED:
            raise
        # A good code sent to the wrong server is refused in the same words as a wrong one.
        hint = f"The code was sent to {url}. If it is for another server, give that with --url."
        raise ApiError(f"{problem} {hint}", problem.status) from None
    return reply
