"""Settles the Echo's language, and with it the region."""

from dataclasses import replace

from homeboard.languages import language_of
from homeboard_cli import prompts
from homeboard_cli.deployment.config import LOCALES, DeployConfig, check_stack_name, locales_in
from homeboard_cli.deployment.listings import listings_of


def name_of(locale: str) -> str:
    return listings_of(language_of(locale)).locale_names[locale]


def known_region(stack: str, region: str, locales: list[str] | None) -> str:
    """Return the region that the flags or an earlier run imply, if any. An AWS profile's has no say."""
    if locales:
        return region or LOCALES.get(locales[0], "us-east-1")  # The locale itself is checked later.
    return region or DeployConfig.last_region(stack)


def ask_for_language(stack: str, region: str) -> DeployConfig:
    """Offer the region's languages, or all. The answer is saved, so that the next run does not ask."""
    check_stack_name(stack)
    locales = locales_in(region) if region else list(LOCALES)
    question = "Which language is your Echo Show set to? It is under Settings, Device Options."
    locale = locales[prompts.choose(question, [name_of(each) for each in locales])]
    config = replace(DeployConfig.saved(stack, LOCALES[locale]), locales=[locale])
    config.save()
    return config
