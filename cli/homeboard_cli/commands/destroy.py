"""`destroy`. What it needs is imported when it runs."""

from typing import TYPE_CHECKING, Annotated

import typer

from homeboard_cli import prompts
from homeboard_cli.commands.skill import Profile
from homeboard_cli.commands.stack_options import AwsRegion, StackName, stack_and_region
from homeboard_cli.console import AsJson, CommandError, say, show_json, warn

if TYPE_CHECKING:
    from homeboard_cli.deployment.removal import Removal
    from homeboard_cli.deployment.retained import Storage

app = typer.Typer()


@app.command()
def destroy(
    stack_name: StackName = "",
    region: AwsRegion = "",
    delete_data: Annotated[
        bool,
        typer.Option("--delete-data", help="Also delete your data: the DynamoDB table and the S3 buckets."),
    ] = False,
    keep_skill: Annotated[
        bool,
        typer.Option(
            "--keep-skill", help="Keep the Alexa skill. Give this if you mean to restore the data later."
        ),
    ] = False,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask for confirmation.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be removed, and remove nothing.")
    ] = False,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Remove the AWS stack and the Alexa skill.

    The skill's client secret and this machine's saved keys and choices go too. Your data stays in AWS,
    unless you give --delete-data. After a failure, run it again.
    """
    from homeboard_cli.deployment.removal import Removal

    stack, region = stack_and_region(stack_name, region)
    removal = Removal(stack, region, profile=profile, keep_skill=keep_skill, delete_data=delete_data)
    going = [step.what for step in removal.steps]
    if not going:
        warn(f"There is nothing to remove for the stack {stack} in {region}.", "")
    _show_list("This will remove:", going)
    _show_list("This will stay:", removal.kept)
    if removal.deletes_skill and removal.kept_storage.tables:
        warn("If you mean to restore the data, give --keep-skill: a new skill does not know the old users.")

    removing = bool(going) and not dry_run
    if removing:
        if not yes:
            _confirm()
        _run(removal)

    storage = removal.kept_storage
    if as_json:
        kept = {"kept": removal.kept, "keptTables": storage.tables, "keptBuckets": storage.buckets}
        show_json({"plan": going, "removed": removing} | kept)
        return
    if dry_run:
        say("Nothing was changed.")
        return
    if removing:
        say(f"Homeboard is removed from {region}.", "bold")
    _show_kept_data(storage, f"--stack-name {stack} --region {region}", keep_skill=keep_skill)
    if removing and delete_data:
        say("DynamoDB keeps a backup of a deleted table for 35 days.")


def _run(removal: "Removal") -> None:
    try:
        removal.run()
    except (CommandError, KeyboardInterrupt) as error:
        cause = str(error) or "Interrupted."
        raise CommandError(f"{cause}\nRun the same command again to remove the rest.") from None


def _show_kept_data(storage: "Storage", stack_flags: str, *, keep_skill: bool) -> None:
    places = storage.describe()
    if not places:
        return
    say("\n  ".join(["Your data is still in AWS, in:", *places]))
    for table in storage.tables:
        say(f"To use it again: homeboard deploy {stack_flags} && homeboard restore {table}")
    command = f"homeboard destroy {stack_flags} --delete-data"
    if keep_skill:
        command += " --keep-skill"
    say(f"To delete it: {command}")


def _show_list(heading: str, lines: list[str]) -> None:
    if lines:
        warn("\n  ".join([heading, *lines]), "")


def _confirm() -> None:
    try:
        agreed = prompts.confirm("Remove these? It cannot be undone.")
    except typer.Abort:
        warn("")  # Ends the line of the question.
        if not prompts.has_terminal():
            raise CommandError(
                "Nothing was removed. There is no terminal to ask in, so give --yes."
            ) from None
        agreed = False
    if not agreed:
        raise CommandError("Nothing was removed.")
