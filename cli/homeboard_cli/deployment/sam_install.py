"""Finds the SAM CLI, or installs a copy for Homeboard alone.

That copy has a Python environment of its own, because SAM pins versions of libraries that Homeboard uses too.
"""

import shutil
import sys
from pathlib import Path

from homeboard_cli import bundled, files
from homeboard_cli.deployment import programs

MEGABYTES = 350
_SCRIPTS = "Scripts" if sys.platform == "win32" else "bin"


def folder() -> Path:
    return files.cache_folder().absolute() / "sam"


def find() -> str | None:
    """Return the path of a `sam` that runs. One on the PATH goes before our copy."""
    candidates = [shutil.which("sam")]
    if _finished_file().exists():
        candidates.append(shutil.which("sam", path=folder() / _SCRIPTS))
    for path in candidates:
        if path and programs.output_of(path, "--version") is not None:
            return path
    return None


def install() -> None:
    """Install the version that Homeboard is tested with, over whatever an interrupted run has left."""
    folder().parent.mkdir(parents=True, exist_ok=True)
    _finished_file().unlink(missing_ok=True)
    python = str(folder() / _SCRIPTS / "python")
    create = [sys.executable, "-m", "venv", "--clear", str(folder())]
    if uv := shutil.which("uv"):  # It is faster, and works with a Python that came without pip.
        create.append("--without-pip")
        installer = [uv, "pip", "install", "--python", python]
    else:
        installer = [python, "-m", "pip", "install", "--disable-pip-version-check", "--no-user"]
    requirements = bundled.ROOT / "requirements" / "sam.txt"
    options = ["--quiet", "--no-deps", "--require-hashes", "--requirement", str(requirements)]
    programs.run("Making an environment for the SAM CLI", create, folder().parent)
    programs.run("Installing the SAM CLI", [*installer, *options], folder())
    _finished_file().touch()


def _finished_file() -> Path:
    return folder() / "finished"
