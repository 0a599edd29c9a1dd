"""The three ways to a household's key: one that is saved, a code by simulation, and a code on the screen."""

import re
from dataclasses import dataclass
from http import HTTPStatus

from homeboard.households.api_keys import key_hash, pointer_key
from homeboard.jsontext import text_at
from homeboard.languages import language_of
from homeboard.storage.table import Table
from homeboard_cli import client, pairing, prompts
from homeboard_cli.client import ApiError, Client
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import closing, invocation, simulating
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.deployment.listings import listings_of
from homeboard_cli.deployment.steps import Deployment
from homeboard_cli.prompts import tell

KEY_NAME = "homeboard setup"

_WRONG_CODE_STATUSES = (HTTPStatus.BAD_REQUEST, HTTPStatus.UNAUTHORIZED, HTTPStatus.TOO_MANY_REQUESTS)


@dataclass(frozen=True)
class Paired:
    api: Client
    household_id: str


def saved(url: str, table: Table) -> Paired | None:
    """The stack's own table must know the key. One for `homeboard local` would prove nothing."""
    pairing_file = client.saved_pairing()
    key = text_at(pairing_file, "key")
    pointer = table.get(pointer_key(key_hash(key)))
    if text_at(pairing_file, "url") != url or not pointer:
        return None
    api = Client(url, key)
    try:
        api.call("GET", "/v1/keys")
    except ApiError as problem:
        if problem.status == HTTPStatus.UNAUTHORIZED:  # The household has disabled the skill.
            return None
        raise
    return Paired(api, pointer["household"])


def simulated_code(deployment: Deployment, locale: str) -> str:
    """Ask the skill for a pairing code, as the developer. The reply's card for the Alexa app has it."""
    usual_phrase = listings_of(language_of(locale)).pairing_phrase
    phrase = invocation.renamed(usual_phrase, deployment.config.invocation_name)
    tell(f'Saying "{phrase}" through Amazon\'s simulation.')
    simulation = simulating.say(deployment.amazon, deployment.skill_id, phrase, locale)
    code = re.search(r"\b[0-9]{10}\b", text_at(simulation.response, "card", "content"))
    if not code:
        raise CommandError(simulation.error or "It answered something else. `homeboard doctor` may say why.")
    return code[0]


def from_screen(url: str, config: DeployConfig, *, optional: bool) -> Paired | None:
    """Ask until a code works. If it is `optional`, an empty answer gives None."""
    tell(closing.how_to_get_a_code(config))
    while code := prompts.ask("The code on the screen", optional=optional):
        try:
            return with_code(url, code)
        except ApiError as problem:
            if problem.status not in _WRONG_CODE_STATUSES:
                raise
            warn(invocation.renamed(str(problem), config.invocation_name))
    return None


def with_code(url: str, code: str) -> Paired:
    reply = pairing.pair(url, code, KEY_NAME)
    tell(f"Paired. The key is in {client.pairing_file()}.")
    return Paired(Client(url, reply["key"]), reply["household"])
