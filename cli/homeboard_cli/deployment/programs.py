"""Runs the other programs that a deployment needs."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from homeboard_cli.console import CommandError


def output_of(program: str, *arguments: str) -> str | None:
    """None if the program is missing or fails."""
    path = shutil.which(program)
    if not path:
        return None
    try:
        done = subprocess.run([path, *arguments], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout.decode(errors="replace")


def run(what: str, command: list[str], folder: Path, variables: Mapping[str, str] | None = None) -> None:
    """The output goes to standard error, and Amazon's tokens stay out of the environment."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("ASK_", "HOMEBOARD_"))}
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment | dict(variables or {}),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        for line in process.stdout or ():
            print(f"    {line.decode(errors='replace').rstrip()}", file=sys.stderr, flush=True)
    if process.returncode:
        raise CommandError(f"{what} failed; its output is above.")
