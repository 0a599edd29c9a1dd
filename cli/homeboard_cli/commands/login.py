from typing import Annotated

import typer

from homeboard_cli.commands.skill import Profile
from homeboard_cli.console import AsJson, say, show_json, warn
from homeboard_cli.skills.login_return import PORT

app = typer.Typer()


@app.command()
def login(
    client_id: Annotated[
        str,
        typer.Option(metavar="ID", help="The security profile's client id. By default ASK_LWA_CLIENT_ID."),
    ] = "",
    vendor_id: Annotated[
        str,
        typer.Option(
            metavar="ID", help="The vendor (developer organisation) to use, if your account has several."
        ),
    ] = "",
    port: Annotated[int, typer.Option(min=0, max=65_535, help="The port in the return URL.")] = PORT,
    browser: Annotated[
        bool, typer.Option(help="Open the login page in a browser. Its address is printed either way.")
    ] = True,
    timeout: Annotated[
        int, typer.Option(min=1, max=3600, metavar="SECONDS", help="How long to wait for you to log in.")
    ] = 300,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Log in to your Amazon developer account, in the browser.

    It says how to create a security profile, which must allow the return URL http://127.0.0.1:9090/cb. The
    profile's client secret is asked for, or read from ASK_LWA_CLIENT_CONFIRMATION. Over SSH or in CloudShell,
    paste back the address that the browser was sent to. The login is saved in a file that only you can read.
    """
    from homeboard_cli.skills.account import login_file, printable, profile_name, uses_variables
    from homeboard_cli.skills.guided_login import guide_login

    name = profile_name(profile)
    vendor_id = printable(vendor_id, "--vendor-id")
    vendor_id = guide_login(
        name, port=port, seconds=timeout, browser=browser, client_id=client_id, vendor_id=vendor_id
    )
    if uses_variables():
        warn("ASK_ACCESS_TOKEN or ASK_REFRESH_TOKEN is set, and wins unless you give --profile.")
    if as_json:
        show_json({"profile": name, "vendorId": vendor_id, "file": str(login_file(name))})
        return
    say(f"Logged in as the vendor {vendor_id}. The profile {name!r} is saved in {login_file(name)}.")
