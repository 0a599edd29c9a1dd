"""`restore`. What it needs is imported when it runs."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Annotated

import typer

from homeboard import times
from homeboard.clock import Clock
from homeboard.jsontext import Json, text_at
from homeboard_cli.client import saved_pairing
from homeboard_cli.commands.stack_options import AwsRegion, StackName, stack_and_region
from homeboard_cli.console import AsJson, CommandError, say, show_json, show_table

if TYPE_CHECKING:
    from homeboard.households.household import Household
    from homeboard_cli.deployment.restoring import Restored

UPDATE_FIRST = (
    "Update Homeboard's integration in Home Assistant to 0.3.0 or later before you give it a new address. "
    "An older one deletes from your linked to-do lists whatever the new stack lacks."
)

app = typer.Typer()


@app.command()
def restore(
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE", help="The DynamoDB table that `homeboard destroy` kept, or a restored backup."
        ),
    ],
    images: Annotated[
        str,
        typer.Option(
            metavar="BUCKET",
            help="The S3 bucket with the old images. By default the one that `destroy` noted.",
        ),
    ] = "",
    new_skill: Annotated[
        bool | None,
        typer.Option(
            "--new-skill/--same-skill",
            help="Whether the stack serves another skill than the old table did. "
            "By default this follows what `destroy` noted, or else the skill is taken to be the same.",
            show_default=False,
        ),
    ] = None,
    household: Annotated[
        str,
        typer.Option(
            metavar="ID",
            help="With a new skill, give this old household's data to the one you are paired with.",
        ),
    ] = "",
    stack_name: StackName = "",
    region: AwsRegion = "",
    as_json: AsJson = False,
) -> None:
    """Copy an earlier deployment's data into a fresh stack.

    The old table is only read. After a failure, run it again.
    """
    from homeboard_cli.deployment.account import AwsAccount
    from homeboard_cli.deployment.restoring import Restoration, target_of

    stack, region = stack_and_region(stack_name, region)
    aws = AwsAccount(region)
    target = target_of(aws, stack, region)
    key = ""
    if household:
        key = os.environ.get("HOMEBOARD_KEY", "").strip() or text_at(saved_pairing(), "key")
    restoration = Restoration(aws, table, target, Clock())
    try:
        restored = restoration.run(images=images, new_skill=new_skill, household_id=household, key=key)
    except KeyboardInterrupt:
        raise CommandError("Interrupted. Run the same command again to restore the rest.") from None

    if as_json:
        show_json(_to_json(restored, target.api_url))
        return
    _show_copy(restored, table, stack)
    if household:
        say(f"The cards, objects, lists and keys of {household} now belong to your household.")
    elif restored.new_skill:
        _show_how_to_claim(restored.households, table)
    else:
        say("Keys work as before, and every device is being sent its data.")
        if restored.new_skill is None:
            say("That holds if the skill is the same. If it is a new one, run this again with --new-skill.")
    say(f"The API is now at {target.api_url}. Give that to whatever used the old one.")
    say(UPDATE_FIRST, "yellow")


def _to_json(restored: Restored, api_url: str) -> Json:
    return {
        "items": restored.items,
        "households": [household.id for household in restored.households],
        "images": restored.images,
        "missingImages": restored.missing_images,
        "newSkill": restored.new_skill,
        "alreadyRestored": restored.already,
        "apiUrl": api_url,
        "next": [UPDATE_FIRST],
    }


def _show_copy(restored: Restored, table: str, stack: str) -> None:
    if restored.already:
        say(f"{table} was restored into {stack} before, and was not copied again.", "bold")
    else:
        say(f"Restored {table} into {stack}. The old table is unchanged.", "bold")
        say(f"Households: {len(restored.households):,}")
    if restored.images:
        say(f"Images: {restored.images:,}")
    if restored.missing_images:
        say(
            f"Images not found: {restored.missing_images:,}. "
            "If their bucket is still there, run this again with --images BUCKET.",
            "yellow",
        )


def _show_how_to_claim(households: list[Household], table: str) -> None:
    from homeboard_cli.deployment.restoring import CLAIM_DAYS

    say("\nThe skill is new, so Alexa gives everyone a new id. These households wait for their people:\n")
    rows = []
    for household in households:
        linked = "yes" if household.accounts else "no"
        rows.append((household.id, len(household.keys), _last_paired(household), linked))
    show_table(["Household", "Keys", "Last paired", "Linked"], rows, empty="None.")
    say(f"\nPair with the new skill, then run: homeboard restore {table} --household ID")
    say("A household that had linked an account gets its data by linking that account again.")
    say(f"Until then its keys do not work. After {CLAIM_DAYS} days it is erased from the new table.")


def _last_paired(household: Household) -> str:
    """Return when the household's newest key was made. It is empty if there is no key."""
    timestamps = [key.created_at for key in household.keys.values()]
    return times.iso(max(timestamps)) if timestamps else ""
