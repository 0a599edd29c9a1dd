"""Runs the SAM CLI on a copy of the installed project, so that it works outside a checkout too."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import homeboard
import homeboard_functions
from homeboard_cli import bundled
from homeboard_cli.console import Problem

_BUILD_FILES = (
    "template.yaml",
    "lambda/Makefile",
    "layers/core/Makefile",
    "layers/core/requirements.txt",
    "layers/core/slim.py",
)
_TOOLS = {
    ("sam", "--version"): "the AWS SAM CLI",
    ("make", "--version"): "make",
    ("python3.13", "-m", "pip", "--version"): "Python 3.13 with pip (under pyenv, set PYENV_VERSION=3.13)",
}


def missing_tools() -> list[str]:
    def works(command: tuple[str, ...]) -> bool:
        return bool(shutil.which(command[0])) and subprocess.run(command, capture_output=True).returncode == 0

    return [
        f"`{command[0]}` does not run. Install {name}, and put it on the PATH."
        for command, name in _TOOLS.items()
        if not works(command)
    ]


def build(project: Path) -> None:
    for name in _BUILD_FILES:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(bundled.ROOT / name, project / name)
    for parent, package in (("layers/core", homeboard), ("lambda", homeboard_functions)):
        source, ignored = Path(package.__path__[0]), shutil.ignore_patterns("__pycache__")
        shutil.copytree(source, project / parent / source.name, ignore=ignored)
    _run(project, "build")


def deploy(project: Path, stack: str, region: str, parameters: Mapping[str, str]) -> None:
    options = ["--stack-name", stack, "--region", region, "--capabilities", "CAPABILITY_IAM", "--resolve-s3"]
    options += ["--no-confirm-changeset", "--no-fail-on-empty-changeset", "--no-progressbar"]
    _run(project, "deploy", *options, "--parameter-overrides", *(f'{k}="{v}"' for k, v in parameters.items()))


def _run(project: Path, *arguments: str) -> None:
    """SAM's output goes to standard error, and Amazon's tokens stay out of its environment."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("ASK_", "HOMEBOARD_"))}
    options: dict[str, Any] = {
        "stdin": subprocess.DEVNULL,
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
    }
    with subprocess.Popen(["sam", *arguments], cwd=project, env=environment, **options) as process:
        for line in process.stdout or ():
            print(f"    {line.decode(errors='replace').rstrip()}", file=sys.stderr, flush=True)
    if process.returncode:
        raise Problem(f"`sam {arguments[0]}` failed; its output is above.")
