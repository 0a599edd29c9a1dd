"""`setup`. Each step looks at what is there, so the next run carries on from any of them.

What it needs is imported when it runs.
"""

import os
from typing import TYPE_CHECKING, Annotated

import typer

from homeboard_cli import prompts
from homeboard_cli.client import Client
from homeboard_cli.commands import deploy_options as options
from homeboard_cli.commands.deploy import obstacles_of, refusal, stop
from homeboard_cli.commands.skill import Profile
from homeboard_cli.commands.stack_options import StackName, stack_and_region, stack_or_last
from homeboard_cli.console import AsJson, CommandError, say, show_json
from homeboard_cli.prompts import tell

if TYPE_CHECKING:
    from homeboard_cli.deployment.config import DeployConfig
    from homeboard_cli.deployment.steps import Deployment

CARRY_ON = "To carry on, run the same `homeboard setup` again."

_REGION_HELP = "The AWS region. By default the one that serves the Echo's language."
_URL_HELP = "Another address for Homeboard's API. By default HOMEBOARD_URL, or else the stack's."
_YES_HELP = "Ask nothing, and do not wait for a device. Without a terminal, it is the same."

app = typer.Typer()


@app.command()
def setup(
    stack_name: StackName = "",
    region: Annotated[str, typer.Option(metavar="NAME", help=_REGION_HELP)] = "",
    locale: options.Locales = None,
    invocation_name: options.InvocationName = None,
    cameras: options.Cameras = None,
    widget: options.Widgets = None,
    no_widgets: options.NoWidgets = False,
    list_source: options.Lists = None,
    parameter: options.Settings = None,
    linking_client_id: options.LinkingClientId = None,
    oidc_issuer: options.OidcIssuer = None,
    privacy_url: options.PrivacyUrl = None,
    skill_id: options.SkillId = "",
    profile: Profile = "",
    force: options.Force = False,
    dry_run: options.DryRun = False,
    url: Annotated[str, typer.Option("--url", metavar="URL", help=_URL_HELP)] = "",
    yes: Annotated[bool, typer.Option("--yes", "-y", help=_YES_HELP)] = False,
    as_json: AsJson = False,
) -> None:
    """Go from nothing to a first card on your Echo Show.

    It asks for what it lacks, shows its plan and the monthly cost, and then deploys, pairs this computer and
    puts a card. Stop it at any point, and run it again to carry on. It takes `deploy`'s flags as answers.
    """
    from homeboard_cli.deployment.steps import Deployment
    from homeboard_cli.setup import accounts

    choices = options.Choices(
        locales=locale,
        invocation_name=invocation_name,
        cameras=cameras,
        widgets=widget,
        no_widgets=no_widgets,
        list_source=list_source,
        settings=parameter,
        linking_client_id=linking_client_id,
        oidc_issuer=oidc_issuer,
        privacy_url=privacy_url,
    )
    has_person = prompts.has_terminal() and not yes
    may_ask = has_person and not dry_run
    url = (url or os.environ.get("HOMEBOARD_URL", "")).rstrip("/")
    if url:
        Client(url)  # An address that is refused is refused before the deploy.
    deployment = None
    try:
        config = choices.applied_to(_saved_choices(stack_or_last(stack_name), region, locale, may_ask))
        if may_ask:
            accounts.sign_in_to_aws(config.region)
            accounts.sign_in_to_amazon(profile)
        deployment = Deployment(config, profile=profile, skill_id=skill_id, force=force, may_install_sam=True)
        obstacles = obstacles_of(deployment, wait=not dry_run, may_ask=has_person)
        if dry_run:
            _show_dry_run(deployment, obstacles, as_json)
            return
        if obstacles:
            raise refusal(obstacles)
        _deploy(deployment, may_ask)
        steps_left = _put_first_card(deployment, url or deployment.outputs["ApiUrl"], may_ask)
    except (Exception, KeyboardInterrupt) as error:
        stop(error, CARRY_ON, deployment, as_json)
    _show_result(deployment, steps_left, as_json)


def _saved_choices(stack: str, region: str, locales: list[str] | None, may_ask: bool) -> "DeployConfig":
    """Return the choices of the last run, or a new stack's. It asks for the language if nothing gives it."""
    from homeboard_cli.deployment.config import DeployConfig
    from homeboard_cli.setup import language

    region = language.known_region(stack, region, locales)
    saved = DeployConfig.saved(stack, region) if region else None
    is_language_known = locales or (saved and saved.file.exists())
    if may_ask and not is_language_known:
        return language.ask_for_language(stack, region)
    return saved or DeployConfig.saved(*stack_and_region(stack, ""))


def _deploy(deployment: "Deployment", may_ask: bool) -> None:
    from homeboard_cli.setup import plan

    if deployment.is_finished():
        tell("Homeboard is deployed already. A newer version of it takes `homeboard deploy`.")
        return
    tell()
    for line in plan.describe(deployment, [step.description for step in deployment.plan()]):
        tell(line)
    if may_ask and not prompts.confirm("Go ahead?"):
        raise CommandError("Nothing was deployed. For another language, give --locale.")
    deployment.run(options.linking_secret(deployment.needs_linking_secret))
    tell("Homeboard is deployed.")


def _put_first_card(deployment: "Deployment", url: str, may_ask: bool) -> list[str]:
    """Return what is left to do before a device has the card. That is nothing if it waited for one."""
    from homeboard_cli.deployment.account import in_aws
    from homeboard_cli.setup.first_card import FirstCard

    with in_aws("read the table"):
        first_card = FirstCard(deployment, url)
        paired = first_card.pair(may_ask=may_ask)
        first_card.put(paired)
        if not may_ask:
            return first_card.widget_steps()
        first_card.wait_for_device(paired)
    return []


def _show_dry_run(deployment: "Deployment", obstacles: list[str], as_json: bool) -> None:
    from homeboard_cli.setup import plan

    is_deployed = not obstacles and deployment.is_finished()
    steps = [] if is_deployed else [step.description for step in deployment.plan()]
    if as_json:
        show_json(
            {"plan": steps, "obstacles": obstacles, "dollarsAMonth": plan.cost_of(deployment).to_json()}
        )
        return
    for line in plan.describe(deployment, steps):
        say(line)
    for obstacle in obstacles:
        say(f"First: {obstacle}", "yellow")
    say("Nothing was changed.")


def _show_result(deployment: "Deployment", steps_left: list[str], as_json: bool) -> None:
    from homeboard_cli.deployment import closing

    if as_json:
        show_json(closing.facts(deployment) | {"next": steps_left})
        return
    say("")
    if steps_left:
        say("Homeboard is set up. To see its first card, send the Board to your Echo Show:", "bold")
    else:
        say("Your Echo Show has its first card. Homeboard is set up.", "bold")
    for number, step in enumerate(steps_left, 1):
        say(f"  {number}. {step}")
    for line in closing.fact_lines(deployment):
        say(line)
    say('Send a card of your own: homeboard card put dinner --text "Soup at seven"')
    say(closing.how_to_open(deployment.config))
