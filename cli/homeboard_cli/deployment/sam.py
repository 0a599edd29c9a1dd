"""Builds the installed project, and hands it to the SAM CLI. It works outside a checkout too.

The build runs the scripts that the Makefiles run for `sam build`, so it needs neither make nor Python 3.13.
"""

import shutil
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import homeboard
import homeboard_functions
from homeboard_cli import bundled
from homeboard_cli.console import warn
from homeboard_cli.deployment import programs, sam_install
from homeboard_cli.deployment.credentials import Credentials

LAMBDA_PYTHON = (3, 13)
NO_BYTECODE = (
    "Python 3.13 was not found, so no bytecode is shipped. Everything works, but cold starts are slower. "
    "To mend that, put python3.13 on the PATH (under pyenv, set PYENV_VERSION=3.13) and deploy again."
)

_BUILD_FILES = (
    "lambda/build_functions.py",
    "layers/core/build_layer.py",
    "layers/core/requirements.txt",
    "layers/core/slim.py",
)
# `py` is the launcher on Windows.
_PYTHON_COMMANDS = (("python3.13",), ("py", "-3.13"), ("python3",), ("python",))


def missing_tools() -> list[str]:
    if not sam_install.find():
        return ["`sam` does not run. Put the AWS SAM CLI on the PATH, or let `homeboard setup` install it."]
    return []


def lambda_python() -> str | None:
    """The path of an interpreter whose bytecode Lambda can read, if this machine has one."""
    if sys.implementation.name == "cpython" and sys.version_info[:2] == LAMBDA_PYTHON:
        return sys.executable
    wanted = "cpython-{}{}".format(*LAMBDA_PYTHON)
    probe = "import sys; print(sys.implementation.cache_tag, sys.executable)"
    for command in _PYTHON_COMMANDS:
        tag, _, path = (programs.output_of(*command, "-c", probe) or "").strip().partition(" ")
        if tag == wanted:
            return path
    return None


def build(project: Path) -> None:
    """Fill `project` with the template, and with built code in the folders that the template names."""
    compiler = lambda_python()
    if not compiler:
        warn(f"    {NO_BYTECODE}")
    project = project.absolute()
    with tempfile.TemporaryDirectory() as scratch:
        sources = Path(scratch)
        _copy_sources(sources)
        for folder, script in (("layers/core", "build_layer.py"), ("lambda", "build_functions.py")):
            command = [sys.executable, str(sources / folder / script), str(project / folder)]
            if compiler:
                command.append(compiler)
            programs.run("The build", command, sources)
    shutil.copyfile(bundled.ROOT / "template.yaml", project / "template.yaml")


def deploy(project: Path, stack: str, region: str, parameters: Mapping[str, str]) -> None:
    options = ["--stack-name", stack, "--region", region, "--capabilities", "CAPABILITY_IAM", "--resolve-s3"]
    options += ["--no-confirm-changeset", "--no-fail-on-empty-changeset", "--no-progressbar"]
    options += ["--parameter-overrides", *(f'{name}="{value}"' for name, value in parameters.items())]
    credentials = Credentials.saved() or Credentials()
    command = [sam_install.find() or "sam", "deploy", *options]
    programs.run("`sam deploy`", command, project, credentials.variables())


def _copy_sources(sources: Path) -> None:
    """Lay the installed files out as in a checkout."""
    for name in _BUILD_FILES:
        (sources / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(bundled.ROOT / name, sources / name)
    for parent, package in (("layers/core", homeboard), ("lambda", homeboard_functions)):
        folder = Path(package.__path__[0])
        shutil.copytree(folder, sources / parent / folder.name, ignore=shutil.ignore_patterns("__pycache__"))
