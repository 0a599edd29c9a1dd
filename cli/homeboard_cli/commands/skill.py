"""Each command imports what it needs when it runs, because every `homeboard` run loads this module."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from homeboard_cli import prompts
from homeboard_cli.console import AsJson, CommandError, say, show_json, warn

app = typer.Typer(
    name="skill", help="Check, pack, import and export any skill's package.", no_args_is_help=True
)


class Stage(StrEnum):
    development = "development"
    live = "live"


Folder = Annotated[
    Path, typer.Argument(metavar="DIR", help="The folder with skill.json, or an ASK CLI project's root.")
]
SkillId = Annotated[
    str,
    typer.Option(
        metavar="ID", help="The skill's id. By default the one recorded in the project's .ask folder."
    ),
]
Profile = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="The Amazon login to use, saved by `homeboard login` or ASK CLI. "
        'By default ASK_DEFAULT_PROFILE, or "default".',
    ),
]
Timeout = Annotated[
    int, typer.Option(min=1, max=86_400, metavar="SECONDS", help="How long to wait for Amazon.")
]
WhichStage = Annotated[Stage, typer.Option(help="The stage of the skill to read.")]


@app.command()
def validate(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="DIR",
            help="The folder with skill.json, an ASK CLI project's root, or a widget's with manifest.json.",
        ),
    ] = Path(),
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Check a skill package or a widget, offline.

    Each finding names a file and a JSON path. What Amazon is expected to reject is an error. What is
    doubtful is a warning, and does not fail.
    """
    from homeboard_cli.skills.findings import FindingsError
    from homeboard_cli.skills.project import find_project
    from homeboard_cli.skills.validation import validate_folder

    package = find_project(folder, profile).package
    findings = validate_folder(package)
    errors = sum(each.severity == "error" for each in findings)
    summary = f"{package} has {_count(errors, 'error')} and {_count(len(findings) - errors, 'warning')}."
    if not as_json:
        for each in findings:
            say(f"{each.severity}: {each}", "red" if each.severity == "error" else "yellow")
    report = [asdict(each) for each in findings]
    if errors or (strict and findings):
        raise FindingsError(
            f"{summary} Mend what is listed, and validate again.", valid=False, findings=report
        )
    if as_json:
        show_json({"valid": True, "findings": report})
    else:
        say(summary)


@app.command()
def pack(
    folder: Folder = Path(),
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The zip to write.")] = Path(
        "skill-package.zip"
    ),
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Zip a skill package.

    The same content always gives the same bytes. skill.json is at the root, dotfiles are left out, and JSON
    is UTF-8 with LF.
    """
    import hashlib

    from homeboard_cli.skills.package import pack, write_zip
    from homeboard_cli.skills.project import find_project
    from homeboard_cli.skills.validation import read_package

    source = find_project(folder, profile).package
    package = read_package(source)
    if output.resolve().is_relative_to(source.resolve()):
        inside = output.resolve().relative_to(source.resolve()).as_posix()
        package.pop(inside, None)
        if output.suffix != ".zip":
            raise CommandError(
                f"{inside} would be a file of the package. Give --output a name ending in .zip."
            )
        warn(f"{output} is inside the package. Move it before an import, which would send it along.")
    archive = pack(package)
    write_zip(output, archive)
    digest = hashlib.sha256(archive).hexdigest()
    if as_json:
        show_json({"path": str(output), "files": sorted(package), "bytes": len(archive), "sha256": digest})
        return
    say(f"Wrote {output}: {_count(len(package), 'file')}, {len(archive):,} bytes, SHA-256 {digest}.")


@app.command("import")
def import_(
    folder: Folder = Path(),
    skill_id: SkillId = "",
    force: Annotated[
        bool,
        typer.Option(
            "--force", help="Import even if nothing changed, or if that overwrites edits made at Amazon."
        ),
    ] = False,
    validate: Annotated[bool, typer.Option(help="Check the package before it is sent.")] = True,
    timeout: Timeout = 900,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Send a folder to Amazon, to create or update a skill.

    It changes the development stage. If the skill was edited at Amazon meanwhile, it shows what differs and
    imports nothing. A run that was cut short is picked up by the next. The skill's id and version are noted
    in .ask/homeboard.json.
    """
    from homeboard_cli.skills.account import connect
    from homeboard_cli.skills.importing import describe, import_folder
    from homeboard_cli.skills.project import find_project

    project = find_project(folder, profile)
    account = connect(profile)
    skill_id = skill_id or project.skill_id()
    try:
        done = import_folder(
            account,
            project.package,
            state=project.state,
            skill_id=skill_id,
            force=force,
            validate=validate,
            seconds=timeout,
            progress=_progress,
        )
    finally:
        project.tell_ask_cli()
    if as_json:
        resources = [asdict(each) for each in done.resources]
        show_json(
            {
                "skillId": done.skill_id,
                "action": done.action,
                "warnings": done.warnings,
                "resources": resources,
            }
        )
        return
    for line in describe(done.resources):
        say(line)
    for line in done.warnings:
        warn(f"warning: {line}")
    if done.action == "unchanged":
        say(f"The package is unchanged, so {done.skill_id} was left alone. --force imports it anyway.")
        return
    say(f"{done.action.capitalize()} {done.skill_id}.")


@app.command()
def export(
    folder: Folder = Path(),
    skill_id: SkillId = "",
    stage: WhichStage = Stage.development,
    force: Annotated[bool, typer.Option("--force", help="Overwrite local edits without asking.")] = False,
    timeout: Timeout = 900,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Bring a skill's package from Amazon into a folder.

    It asks before it undoes a local edit, keeps dotfiles, and leaves the folder as it was if it fails.
    A package may hold 50 MB in 5,000 files.
    """
    from homeboard_cli.skills.account import connect
    from homeboard_cli.skills.exporting import export_folder
    from homeboard_cli.skills.project import find_project
    from homeboard_cli.skills.remote import Remote

    def may_overwrite(edited: list[str]) -> bool:
        if force or as_json or not prompts.has_terminal():
            return force
        warn("\n  ".join(["These files have local edits:", *edited]))
        return prompts.confirm("Overwrite them?")

    project = find_project(folder, profile)
    skill_id = project.require_skill_id(skill_id)
    remote = Remote(connect(profile), timeout, _progress)
    done = export_folder(
        remote,
        project.package,
        state=project.state,
        skill_id=skill_id,
        stage=stage,
        may_overwrite=may_overwrite,
    )
    project.tell_ask_cli()
    if as_json:
        show_json({"skillId": skill_id, "stage": stage, "folder": str(project.package)} | asdict(done))
        return
    for name in done.written:
        say(f"wrote {name}")
    for name in done.removed:
        say(f"removed {name}")
    say(f"{project.package} holds the {stage} stage of {skill_id}.")


@app.command()
def diff(
    folder: Folder = Path(),
    skill_id: SkillId = "",
    stage: WhichStage = Stage.development,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if anything differs.")] = False,
    timeout: Timeout = 900,
    profile: Profile = "",
    as_json: AsJson = False,
) -> None:
    """Show how a folder differs from the skill at Amazon.

    Lines with - are Amazon's, lines with + are yours. In JSON, spacing and the order of keys do not count.
    """
    from homeboard_cli.skills.account import connect
    from homeboard_cli.skills.compare import differences
    from homeboard_cli.skills.project import find_project
    from homeboard_cli.skills.remote import Remote
    from homeboard_cli.skills.validation import read_package

    project = find_project(folder, profile)
    ours = read_package(project.package)
    skill_id = project.require_skill_id(skill_id)
    remote = Remote(connect(profile), timeout, _progress)
    theirs, _ = remote.fetch(skill_id, stage)
    found = differences(ours, theirs)
    if as_json:
        show_json({"skillId": skill_id, "stage": stage, "differences": [asdict(each) for each in found]})
    elif found:
        say("\n".join(["Lines with - are Amazon's, lines with + are yours.", *map(str, found)]))
    else:
        say(f"{project.package} is the same as the {stage} stage of {skill_id}.")
    if found and exit_code:
        raise typer.Exit(1)


def _progress(line: str) -> None:
    warn(line, "dim")


def _count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"
