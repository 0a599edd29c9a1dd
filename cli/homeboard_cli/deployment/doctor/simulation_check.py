"""Opens the skill through Amazon's simulation, which takes the way from Alexa to the table and back."""

from collections.abc import Iterator

from homeboard.jsontext import Json, dig, list_at, text_at
from homeboard.languages import language_of
from homeboard_cli.console import CommandError
from homeboard_cli.deployment import simulating
from homeboard_cli.deployment.doctor.findings import Finding, error_value, ok, problem, warning
from homeboard_cli.deployment.doctor.target import Target
from homeboard_cli.deployment.listings import listings_of
from homeboard_cli.skills.account import Account


def check_simulation(target: Target, amazon: Account, manifest: Json) -> Iterator[Finding]:
    """A simulation that never reaches the skill is only a warning, since devices may work all the same."""
    listings = dig(manifest, "publishingInformation", "locales")
    locale = simulating.locale_to_speak(target.app.table, list(listings))
    phrase = _launch_phrase(listings[locale], locale)
    try:
        simulation = simulating.say(amazon, target.app.settings.skill_id, phrase, locale)
    except CommandError as error:
        yield warning("simulation", "{error}", error=error_value(error))
        return
    speech = text_at(simulation.response, "outputSpeech", "ssml")
    if not simulation.called_skill:
        text = (
            '"{phrase}" did not reach the skill. {reason} '
            "If an Echo does not know the name either, choose another with `{deploy} --invocation-name`."
        )
        yield warning("simulation", text, phrase=phrase, reason=simulation.error, deploy=target.deploy)
    elif not speech:
        text = "Alexa called the skill, and got no answer. {reason} Read SkillFunction's log."
        yield problem("simulation", text, reason=simulation.error)
    elif language_of(locale).speech.PHRASES["trouble"] in speech:
        yield problem("simulation", "The skill answers that something went wrong. Read SkillFunction's log.")
    else:
        yield ok("simulation", '"{phrase}" reaches the skill, and it answers.', phrase=phrase)


def _launch_phrase(listing: Json, locale: str) -> str:
    """The listing at Amazon has the name that was deployed, from whichever computer."""
    phrases = list_at(listing, "examplePhrases")
    return str(phrases[0]) if phrases else listings_of(language_of(locale)).launch_phrase
