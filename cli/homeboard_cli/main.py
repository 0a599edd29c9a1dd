import sys
from importlib import metadata
from typing import Annotated

import typer

from homeboard.errors import RefusedError
from homeboard_cli.commands import (
    broadcast,
    card,
    deploy,
    destroy,
    doctor,
    events,
    failed,
    frigate,
    hosted,
    household,
    keys,
    lists,
    local,
    login,
    objects,
    restore,
    settings,
    setup,
    skill,
)
from homeboard_cli.console import CommandError, safe_streams, say, show_json, warn

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in (
    setup,
    local,
    household,
    keys,
    settings,
    card,
    events,
    objects,
    lists,
    frigate,
    login,
    deploy,
    doctor,
    destroy,
    restore,
    broadcast,
    failed,
    skill,
    hosted,
):
    app.add_typer(commands.app, name=commands.app.info.name or None)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"homeboard {metadata.version('homeboard')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Homeboard keeps your data on Echo Show widgets."""


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        with safe_streams():
            app(arguments, prog_name="homeboard")
    except (CommandError, RefusedError, OSError) as error:
        message = (
            f"{error.filename}: {error.strerror}."
            if isinstance(error, OSError) and error.filename
            else str(error)
        )
        if "--json" in arguments:
            show_json({"error": message} | getattr(error, "details", {}))
        warn(f"Error: {message}", "red")
        sys.exit(1)
