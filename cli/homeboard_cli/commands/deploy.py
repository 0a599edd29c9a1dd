"""`deploy`. What it needs is imported when it runs."""

import shlex
import traceback
from typing import TYPE_CHECKING, NoReturn

import typer

from homeboard.errors import RefusedError
from homeboard_cli import prompts
from homeboard_cli.commands import deploy_options as options
from homeboard_cli.commands.skill import Profile
from homeboard_cli.commands.stack_options import AwsRegion, StackName, stack_and_region
from homeboard_cli.console import AsJson, CommandError, say, show_json, warn
from homeboard_cli.skills.findings import FindingsError

if TYPE_CHECKING:
    from homeboard_cli.deployment.steps import Deployment

INTERRUPTED_STATUS = 130  # What a shell reports after Ctrl-C.

app = typer.Typer()


@app.command()
def deploy(
    stack_name: StackName = "",
    region: AwsRegion = "",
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
    as_json: AsJson = False,
) -> None:
    """Create or update the skill and its AWS stack.

    Choices are kept, so a later run needs only what changes. After a failure, run it again.
    """
    from homeboard_cli.deployment.config import LOCALES, DeployConfig
    from homeboard_cli.deployment.steps import Deployment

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
    locale_region = LOCALES.get(locale[0], "") if locale else ""
    stack_name, region = stack_and_region(stack_name, region, locale_region)
    config = choices.applied_to(DeployConfig.saved(stack_name, region))
    deployment = Deployment(config, profile=profile, skill_id=skill_id, force=force)
    try:
        obstacles = obstacles_of(deployment, wait=not dry_run, may_ask=prompts.has_terminal())
        if not (dry_run or obstacles):
            deployment.run(options.linking_secret(deployment.needs_linking_secret))
    except (Exception, KeyboardInterrupt) as error:
        command = _command_to_resume(deployment, profile, skill_id, force)
        stop(error, _advice(deployment, error, command), deployment, as_json)

    if dry_run:
        _show_plan([step.description for step in deployment.plan()], obstacles, as_json)
    elif obstacles:
        raise refusal(obstacles)
    else:
        _show_result(deployment, as_json)


def obstacles_of(deployment: "Deployment", *, wait: bool, may_ask: bool) -> list[str]:
    obstacles = deployment.obstacles(wait=wait)
    if deployment.needs_linking_secret and not (may_ask or options.given_linking_secret()):
        obstacles.append(options.NO_LINKING_SECRET)
    return obstacles


def refusal(obstacles: list[str]) -> FindingsError:
    return FindingsError("\n  ".join(["Nothing was deployed.", *obstacles]), obstacles=obstacles)


def _command_to_resume(deployment: "Deployment", profile: str, skill_id: str, force: bool) -> str:
    """Return the command with the flags that are not among the saved choices."""
    config = deployment.config
    words = ["homeboard", "deploy"]
    try:
        is_default = stack_and_region("", "") == (config.stack, config.region)
    except (CommandError, RefusedError):
        is_default = False
    if not is_default:
        words += ["--stack-name", config.stack, "--region", config.region]
    if profile:
        words += ["--profile", profile]
    if skill_id and not deployment.imported:
        words += ["--skill-id", skill_id]
    if force and not deployment.imported:
        words.append("--force")
    return shlex.join(words)


def is_interruption(error: BaseException) -> bool:
    return isinstance(error, KeyboardInterrupt | typer.Abort)


def _advice(deployment: "Deployment", error: BaseException, command: str) -> str:
    if not deployment.started:  # The choices are not saved yet, so only the same flags will do.
        return "Nothing was changed. Run the same command again."
    if is_interruption(error):
        return f"What AWS or Amazon has begun goes on. To carry on, run `{command}` again."
    return f"Once that is mended, run `{command}` again to carry on."


def stop(error: BaseException, advice: str, deployment: "Deployment | None", as_json: bool) -> NoReturn:
    """End after a failure or Ctrl-C with its cause, all that is known so far, and what to run next."""
    from homeboard_cli.deployment import closing

    interrupted = is_interruption(error)
    if interrupted:
        cause = "Interrupted."
    elif isinstance(error, CommandError | RefusedError | OSError):
        cause = str(error)
    else:
        warn("".join(traceback.format_exception(error)), "dim")
        cause = f"Unexpected {type(error).__name__}: {error}"

    facts = closing.facts(deployment) if deployment else {}
    fact_lines = closing.fact_lines(deployment) if deployment else []
    message = "\n".join([cause, *fact_lines, advice])
    details = getattr(error, "details", {}) | facts | {"next": [advice]}
    if not interrupted:
        raise FindingsError(message, **details)
    if as_json:
        show_json({"error": message} | details)
    warn(f"\n{message}")
    raise typer.Exit(INTERRUPTED_STATUS)


def _show_plan(plan: list[str], obstacles: list[str], as_json: bool) -> None:
    if as_json:
        show_json({"plan": plan, "obstacles": obstacles})
        return
    for number, description in enumerate(plan, 1):
        say(f"{number}. {description}")
    for obstacle in obstacles:
        say(f"First: {obstacle}", "yellow")
    say("Nothing was changed.")


def _show_result(deployment: "Deployment", as_json: bool) -> None:
    from homeboard_cli.deployment import closing

    steps = closing.next_steps(deployment)
    if as_json:
        show_json(closing.facts(deployment) | {"next": steps})
        return
    say("Homeboard is deployed.", "bold")
    for line in closing.fact_lines(deployment):
        say(line)
    say("\nNext:")
    for number, step in enumerate(steps, 1):
        say(f"  {number}. {step}")
    say("\nIf a widget stays empty, run `homeboard doctor`.")
