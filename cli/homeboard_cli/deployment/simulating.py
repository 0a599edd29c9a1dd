"""Speaks to the deployed skill through Amazon's simulation, for `setup` and `doctor`."""

from functools import partial

from homeboard.alexa.simulations import Simulation
from homeboard.households import audience
from homeboard.households.household import Household
from homeboard.households.ids import household_key
from homeboard.storage.table import Table
from homeboard_cli.skills.account import Account, explained
from homeboard_cli.skills.remote import Remote


def locale_to_speak(table: Table, locales: list[str]) -> str:
    """Return the one of the skill's locales that its devices have, or else the first.

    A household's widgets take the language of its latest request, and a simulation must not change that.
    """
    for member in audience.after(table, audience.START, 1):
        household = Household.from_item(member.household_id, table.get(household_key(member.household_id)))
        if household.locale in locales:
            return household.locale
    return locales[0]


def say(amazon: Account, skill_id: str, phrase: str, locale: str) -> Simulation:
    """`phrase` is as a listing gives it, with the wake word."""
    sentence = phrase.removeprefix("Alexa, ").replace(",", "")
    with explained("run Amazon's simulation"):
        return Remote(amazon).when_free(partial(amazon.simulations.say, skill_id, sentence, locale))
