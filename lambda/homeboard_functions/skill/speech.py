"""What the skill says. Each language has one module of phrases; a locale without one gets English."""

from homeboard import markup
from homeboard_functions.skill.locales import en
from homeboard_functions.skill.request import Request

_LANGUAGES = {"en": en.PHRASES}


def plain(request: Request, name: str, /, **values: object) -> str:
    return _LANGUAGES.get(request.locale.partition("-")[0], en.PHRASES)[name].format(**values)


def phrase(request: Request, name: str, /, **values: object) -> str:
    """SSML, in which the values are only ever text."""
    return plain(request, name, **{key: markup.for_speech(str(value)) for key, value in values.items()})
