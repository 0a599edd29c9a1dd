"""People's text, made safe for the two places that read markup."""

import html
import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def for_speech(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub(" ", text), quote=False)


def for_widget(text: str) -> str:
    """An APL Text component reads tags and entities, and ignores plain line breaks."""
    return "<br>".join(for_speech(line) for line in text.splitlines())
