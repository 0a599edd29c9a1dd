"""The name by which people call the skill, where the operator has chosen another than the language's own."""

import re

from homeboard.languages import all_languages
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.interaction_model import words_of

MAX_LENGTH = 50
_RESERVED_WORDS = ("alexa", "amazon", "echo", "computer", "skill", "app", "ask", "tell", "open", "launch")


def checked(given: str) -> str:
    """Return the name in the form that Amazon takes, or refuse one that breaks Amazon's rules."""
    words = given.lower().replace("\u2019", "'").split()
    name = " ".join(words)
    if not name:
        return ""
    if not all(word[0].isalpha() and re.sub("['.]", "", word).isalpha() for word in words):
        raise CommandError(
            "--invocation-name takes words of letters, apostrophes and dots. Spell out numbers."
        )
    if len(words) < 2 or len(name) > MAX_LENGTH:
        raise CommandError(f"--invocation-name takes two or more words, and {MAX_LENGTH} characters at most.")
    for word in words:
        if word in _RESERVED_WORDS:
            raise CommandError(f'--invocation-name cannot hold "{word}", which has a meaning to Alexa.')
    return name


def renamed(text: str, name: str) -> str:
    """Return one of Homeboard's own texts with `name` as the skill's name. An empty name changes nothing."""
    if not name:
        return text
    usual_names = [re.escape(words_of(language).invocation_name) for language in all_languages()]
    return re.sub("|".join(usual_names), name, text)
