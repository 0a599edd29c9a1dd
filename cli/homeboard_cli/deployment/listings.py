"""What the skill store, the widget gallery and `setup` show, from each language's listings.toml."""

from dataclasses import dataclass
from functools import cache
from typing import Self

from homeboard.jsontext import Json
from homeboard.languages import Language, language_of
from homeboard_cli.deployment import language_files
from homeboard_cli.deployment.language_files import text, texts

FILE = "listings.toml"
_WIDGETS = ("Board", "Camera", "List")


@dataclass(frozen=True)
class WidgetListing:
    name: str
    description: str
    keywords: list[str]


@dataclass(frozen=True)
class CardWords:
    title: str
    text: str


@dataclass(frozen=True)
class Listings:
    """One language's listings.toml."""

    name: str
    summary: str
    description: str
    example_phrases: list[str]
    keywords: list[str]
    other_countries: list[str]
    pairing_request: str
    locale_names: dict[str, str]
    alexa_plus_phrase: str
    first_card: CardWords
    widgets: dict[str, WidgetListing]  # By package id.

    @classmethod
    def from_toml(cls, document: Json) -> Self:
        widgets = {}
        for widget_id in _WIDGETS:
            widgets[widget_id] = WidgetListing(
                name=text(document, "widgets", widget_id, "name"),
                description=text(document, "widgets", widget_id, "description"),
                keywords=texts(document, "widgets", widget_id, "keywords"),
            )
        return cls(
            name=text(document, "skill", "name"),
            summary=text(document, "skill", "summary"),
            description=text(document, "skill", "description"),
            example_phrases=texts(document, "skill", "example_phrases"),
            keywords=texts(document, "skill", "keywords"),
            other_countries=texts(document, "skill", "other_countries"),
            pairing_request=text(document, "skill", "pairing_request"),
            locale_names={locale: text(document, "locales", locale) for locale in document["locales"]},
            alexa_plus_phrase=text(document, "skill", "alexa_plus_phrase"),
            first_card=CardWords(text(document, "first_card", "title"), text(document, "first_card", "text")),
            widgets=widgets,
        )

    @property
    def launch_phrase(self) -> str:
        return self.example_phrases[0]

    @property
    def pairing_phrase(self) -> str:
        return self.example_phrases[1]


@cache
def listings_of(language: Language) -> Listings:
    return language_files.read(language.folder / FILE, Listings.from_toml)


def localize_skill(manifest: Json, locales: list[str]) -> None:
    """Give the `manifest` of skill-package/skill.json these locales. Its en-US entries supply the links."""
    publishing = manifest["publishingInformation"]
    english = publishing["locales"]["en-US"]
    publishing["locales"] = {locale: english | _skill_text(locale) for locale in locales}
    publishing["distributionCountries"] = _countries(locales)
    privacy = manifest["privacyAndCompliance"]
    privacy["locales"] = {locale: dict(privacy["locales"]["en-US"]) for locale in locales}


def localize_widget(manifest: Json, locales: list[str]) -> None:
    """Give a bundled widget's manifest.json these locales. Its en-US entry supplies the images."""
    publishing = manifest["publishingInformation"]
    [english] = publishing["locales"]["en-US"]
    publishing["locales"] = {}
    for locale in locales:
        metadata = english["metadata"] | _widget_text(manifest["manifest"]["id"], locale)
        publishing["locales"][locale] = [english | {"metadata": metadata}]


def _skill_text(locale: str) -> Json:
    listings = listings_of(language_of(locale))
    return {
        "name": listings.name,
        "summary": listings.summary,
        "description": listings.description,
        "examplePhrases": listings.example_phrases,
        "keywords": listings.keywords,
    }


def _widget_text(widget_id: str, locale: str) -> Json:
    listing = listings_of(language_of(locale)).widgets[widget_id]
    return {"name": listing.name, "description": listing.description, "keywords": listing.keywords}


def _countries(locales: list[str]) -> list[str]:
    countries = []
    for locale in locales:
        countries.append(locale.partition("-")[2])
        countries += listings_of(language_of(locale)).other_countries
    return list(dict.fromkeys(countries))
