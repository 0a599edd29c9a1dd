"""`pair`, `devices` and `export`."""

import json
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from homeboard_cli import client, files
from homeboard_cli.client import Client
from homeboard_cli.console import AsJson, safe, say, show_json, show_table

app = typer.Typer()


@app.command()
def pair(
    code: Annotated[list[str], typer.Argument(help='From "Alexa, ask home board for a pairing code".')],
    url: Annotated[
        str, typer.Option(help="The API. Default: HOMEBOARD_URL, the last pairing, or `local`.")
    ] = "",
    as_json: AsJson = False,
) -> None:
    """Trade a pairing code for a key, and save it for the other commands."""
    url = client.server_url(url)
    # The file is opened first: a code works once, so the key must have somewhere to go.
    with files.replacing(client.pairing_file()) as file:
        pairing = {"url": url} | Client(url).call("POST", "/v1/pair", {"code": "".join(code)})
        json.dump(pairing, file)
    if as_json:
        show_json(pairing)
    else:
        say(f"Paired with {url}. The key is in {client.pairing_file()}.")


@app.command()
def devices(as_json: AsJson = False) -> None:
    """Show each device: its widgets, and whether it is up to date."""
    reply = Client.paired().call("GET", "/v1/devices")
    if as_json:
        return show_json(reply)
    rows = (
        (
            device["id"] if len(device["id"]) < 30 else f"…{device['id'][-16:]}",
            ", ".join(device["widgets"]),
            "yes" if device["inSync"] else "no",
            (device["failure"] or {}).get("cause") or device["lastResult"] or device["deviceError"],
            device["nextAttempt"] and device["nextAttempt"][:19] + "Z",
        )
        for device in reply["devices"]
    )
    headings = "Device", "Widgets", "In sync", "Last result", "Next attempt"
    return show_table(headings, rows, empty="No device has a widget yet. Add one on an Echo Show.")


@app.command()
def export(
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Default: standard output.")] = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True,
) -> None:
    """Write all that is stored about your household and its account, as JSON."""
    api = Client.paired()
    with files.replacing(output) if output else nullcontext(sys.stdout) as file:
        for number, record in enumerate(api.pages("/v1/export", "items")):
            file.write((",\n" if number else "[\n") + safe(json.dumps(record, ensure_ascii=False)))
        file.write("\n]\n")
