"""What `deploy` and `setup` tell the person at their end, whether or not they succeeded."""

from homeboard.jsontext import Json
from homeboard.languages import language_of
from homeboard_cli.deployment import invocation
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.deployment.linking import ENABLE_IN_APP
from homeboard_cli.deployment.listings import listings_of
from homeboard_cli.deployment.steps import Deployment

CONSOLE_URL = "https://developer.amazon.com/alexa/console/ask"


def facts(deployment: Deployment) -> Json:
    """Return what is known so far, for `--json`."""
    return {
        "skillId": deployment.skill_id or None,
        "apiUrl": deployment.outputs.get("ApiUrl"),
        "redirectUrls": deployment.redirect_urls,
        "backups": [str(path) for path in deployment.backups],
    }


def fact_lines(deployment: Deployment) -> list[str]:
    """Return what is known so far, for people."""
    lines = []
    if deployment.skill_id:
        lines.append(f"Skill: {deployment.skill_id}")
    if "ApiUrl" in deployment.outputs:
        lines.append(f"API:   {deployment.outputs['ApiUrl']}")
    lines += [f"What --force replaces is saved in {path}" for path in deployment.backups]
    if deployment.redirect_urls:
        lines.append("Return URLs to allow for the linking client:")
        lines += [f"  {url}" for url in deployment.redirect_urls]
    return lines


def enabling_steps(config: DeployConfig) -> list[str]:
    """Return what only a person can do to enable the skill. For most skills that is nothing."""
    steps = []
    if config.cameras:
        steps.append("Allow the return URLs in the linking client's settings.")
    if not config.custom_only:
        enable = f"Enable the skill, if you have not yet. {ENABLE_IN_APP}"
        if config.cameras:
            enable += " Sign in when it asks you to link your account."
        if config.amazons_lists:
            enable += " Grant it both list permissions."
        steps.append(enable)
    return steps


def widget_steps(deployment: Deployment) -> list[str]:
    """Return how to put the Board on a device."""
    locale = deployment.config.locales[0].replace("-", "_")
    return [
        f"Open the skill at {CONSOLE_URL}/build/custom/{deployment.skill_id}/development/{locale}/dashboard",
        "Choose Multimodal Responses, Widget, Board. Change nothing in the editor.",
        "At the bottom choose Install, not Preview. Pick your Echo Show, and choose Send to Device.",
    ]


def next_steps(deployment: Deployment) -> list[str]:
    """Return the way from a finished deploy to the first card."""
    return [
        *enabling_steps(deployment.config),
        *widget_steps(deployment),
        how_to_get_a_code(deployment.config),
        "Run: homeboard pair CODE",
        'Run: homeboard card put hello --text "It works"',
    ]


def how_to_get_a_code(config: DeployConfig) -> str:
    sentences = ["Tap the empty Board, and it shows a pairing code."]
    for language in dict.fromkeys(map(language_of, config.locales)):
        words = listings_of(language)
        sentences.append(f'Or say "{words.launch_phrase}", and then "{words.pairing_request}".')
        sentences.append(f'With Alexa+, begin with "{words.alexa_plus_phrase}".')
    return invocation.renamed(" ".join(sentences), config.invocation_name)


def how_to_open(config: DeployConfig) -> str:
    words = listings_of(language_of(config.locales[0]))
    text = f'For the full screen, say "{words.launch_phrase}". With Alexa+, say "{words.alexa_plus_phrase}".'
    return invocation.renamed(text, config.invocation_name)
