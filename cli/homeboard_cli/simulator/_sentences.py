"""What Alexa makes of a typed sentence. Unlike Alexa, it knows only a model's samples, word for word."""

import re
from dataclasses import dataclass, field

from ._shape import Json

_LAUNCH_WORDS = "open|launch|start|ask|tell|öffne|starte|frage|frag|sage|sag"
_CONNECTING_WORD = re.compile("^(to|for|and|about|und|nach|dass|ob) ")
_BUILT_IN_SAMPLES = {
    "AMAZON.CancelIntent": ["cancel", "abbrechen"],
    "AMAZON.HelpIntent": ["help", "hilfe"],
    "AMAZON.NoIntent": ["no", "nein"],
    "AMAZON.StopIntent": ["stop", "stopp"],
    "AMAZON.YesIntent": ["yes", "ja"],
}
_FALLBACK = "AMAZON.FallbackIntent"
_SLOT = re.compile(r"{(\w+)}")


@dataclass(frozen=True)
class Meaning:
    """Without an intent, the sentence only opens the skill."""

    intent: str = ""
    slots: dict[str, str] = field(default_factory=dict)


def understand(sentence: str, model: Json, *, in_session: bool) -> Meaning | None:
    """`model` is a `languageModel`. None means that the sentence is not for this skill."""
    said = _plain(sentence).removeprefix("alexa ")
    name = re.escape(_plain(model["invocationName"]))
    invocation = re.fullmatch(f"(?:(?:{_LAUNCH_WORDS}) )?{name}(?: skill)?(?: (.+))?", said)
    if invocation and not invocation[1]:
        return Meaning()
    if invocation:
        request = invocation[1]
        return _match(request, model) or _match(_CONNECTING_WORD.sub("", request), model) or _fallback(model)
    if in_session:
        return _match(said, model) or _fallback(model)
    return None


def _match(words: str, model: Json) -> Meaning | None:
    """Of several samples that fit, the one that leaves the least to its slots wins."""
    meanings = []
    for intent in model["intents"]:
        for sample in [*intent.get("samples", []), *_BUILT_IN_SAMPLES.get(intent["name"], [])]:
            parts = _SLOT.split(sample)  # Text and slot names in turn.
            pattern = "(.+?)".join(re.escape(text.lower().replace(".", "")) for text in parts[::2])
            if found := re.fullmatch(pattern, words):
                meanings.append(Meaning(intent["name"], dict(zip(parts[1::2], found.groups(), strict=True))))
    return min(meanings, key=lambda meaning: sum(map(len, meaning.slots.values())), default=None)


def _fallback(model: Json) -> Meaning | None:
    is_declared = any(intent["name"] == _FALLBACK for intent in model["intents"])
    return Meaning(_FALLBACK) if is_declared else None


def _plain(text: str) -> str:
    return " ".join(re.sub("[,.?!]", "", text).lower().split())
