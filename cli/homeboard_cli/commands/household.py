"""`pair`, `devices` and `export`."""

import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO, Annotated

import typer

from homeboard.jsontext import Json
from homeboard_cli import client, files, pairing
from homeboard_cli.client import Client
from homeboard_cli.console import AsJson, json_for, say, show_json, show_table

app = typer.Typer()


@app.command()
def pair(
    code: Annotated[
        list[str],
        typer.Argument(
            metavar="CODE",
            help="The pairing code, with or without spaces. To get one, tap the empty Board, "
            'or say "Alexa, ask home board for a pairing code".',
        ),
    ],
    url: Annotated[
        str,
        typer.Option(
            "--url",
            metavar="URL",
            help="The address of Homeboard's API. By default HOMEBOARD_URL, or else that of the last deploy, "
            "the last pairing or `homeboard local`.",
        ),
    ] = "",
    name: Annotated[str, typer.Option(help="A name for the key, which `homeboard keys` shows.")] = "",
    as_json: AsJson = False,
) -> None:
    """Trade a pairing code for an API key.

    The key is saved on this machine, and the other commands use it.
    """
    url = client.pairing_url(url)
    paired = pairing.pair(url, files.text_argument("".join(code)), files.text_argument(name))
    if as_json:
        show_json(paired)
    else:
        say(f"Paired with {url}. The key is in {client.pairing_file()}.")


@app.command()
def devices(as_json: AsJson = False) -> None:
    """Show each device's widgets, and whether it is up to date."""
    reply = Client.paired().call("GET", "/v1/devices")
    if as_json:
        show_json(reply)
        return
    rows = [_device_row(device) for device in reply["devices"]]
    headings = "Device", "Widgets", "In sync", "Last result", "Next attempt"
    show_table(headings, rows, empty="No device has a widget yet. Add one on an Echo Show.")


def _device_row(device: Json) -> tuple[str | None, ...]:
    shown_id = device["id"]
    if len(shown_id) >= 30:
        shown_id = f"…{shown_id[-16:]}"
    in_sync = "yes" if device["inSync"] else "no"
    failure = device["failure"] or {}
    result = failure.get("cause") or device["lastResult"] or device["deviceError"]
    next_attempt = device["nextAttempt"]
    if next_attempt:
        next_attempt = next_attempt[:19] + "Z"  # To the second.
    return shown_id, ", ".join(device["widgets"]), in_sync, result, next_attempt


@app.command()
def export(
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="The file to write. By default standard output."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True,
) -> None:
    """Write all of your household's data as JSON.

    The cameras and detections of a linked account are included.
    """
    api = Client.paired()
    if output and str(output) != "-":
        with files.replacing(output) as file:
            _write_export(api, file, file)
        return
    # Nothing is printed until the last page has come: half an export is not JSON.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as whole:
        _write_export(api, whole, sys.stdout)
        whole.seek(0)
        shutil.copyfileobj(whole, sys.stdout)


def _write_export(api: Client, file: IO[str], destination: IO[str]) -> None:
    """Write an array with one record a line, in characters that `destination` takes."""
    file.write("[")
    for number, record in enumerate(api.pages("/v1/export", "items")):
        file.write(",\n" if number else "\n")
        file.write(json_for(destination, record))
    file.write("\n]\n")
