"""`doctor`. What it needs is imported when it runs."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from homeboard_cli.commands.skill import Profile
from homeboard_cli.commands.stack_options import AwsRegion, StackName, stack_and_region
from homeboard_cli.console import AsJson, say, show_json

if TYPE_CHECKING:
    from homeboard_cli.deployment.doctor.target import Options

app = typer.Typer()

_STYLE_BY_LEVEL = {"warning": "yellow", "problem": "red"}


@app.command()
def doctor(
    stack_name: StackName = "",
    region: AwsRegion = "",
    devices: Annotated[int, typer.Option(min=1, max=10_000, help="The most devices to check.")] = 50,
    profile: Profile = "",
    report: Annotated[
        bool, typer.Option("--report", help="Print only what is safe to paste into a bug report.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Check a deployment, and say how to mend each fault.

    Run it when a widget is empty or Alexa finds no camera. It needs your AWS credentials and your Amazon
    login, and exits with 1 if it finds a problem. It changes none of your data, and opens the skill once
    through Amazon's simulation.
    """
    from homeboard_cli.deployment.doctor.target import Options

    stack_name, region = stack_and_region(stack_name, region)
    is_default_stack = (stack_name, region) == stack_and_region("", "")
    options = Options(stack_name, region, profile, devices, is_default_stack)
    show = _show_report if report else _show_findings
    levels = show(options, as_json)
    if "problem" in levels:
        raise typer.Exit(1)


def _show_findings(options: "Options", as_json: bool) -> set[str]:
    """Print each finding as it is made, and return their levels."""
    from homeboard_cli.deployment.doctor.runner import Doctor
    from homeboard_cli.deployment.doctor.target import find_target

    rows = []
    for finding in Doctor(find_target(options)).findings():
        rows.append({"check": finding.check, "level": finding.level, "message": finding.message})
        if not as_json:
            _show_line(finding.level, finding.check, finding.message)
    if as_json:
        show_json({"findings": rows})
    return {row["level"] for row in rows}


def _show_report(options: "Options", as_json: bool) -> set[str]:
    """Print the report, and return its findings' levels."""
    from homeboard_cli.deployment.doctor.report import make_report

    report = make_report(options)
    if as_json:
        show_json(asdict(report))
    else:
        for name, value in report.environment.items():
            say(f"{name:10} {value}")
        say("")
        for line in report.findings:
            repeats = f" ({line.count:,} alike)" if line.count > 1 else ""
            _show_line(line.level, line.check, line.message + repeats)
    return {line.level for line in report.findings}


def _show_line(level: str, check: str, message: str) -> None:
    say(f"{level:8} {check:12} {message}", _STYLE_BY_LEVEL.get(level, ""))
