"""The real SAM CLI, from the environment that `make test-full` installs."""

import os
import subprocess
from pathlib import Path

from homeboard_cli import bundled
from homeboard_cli.local import cloud
from tests.support.ministack import TOOLS


def sam_variables(aws_url: str) -> dict[str, str]:
    """Puts `sam` and `python3.13` first on the PATH, and keeps them away from any real account."""
    path = f"{TOOLS / 'sam/bin'}{os.pathsep}{os.environ['PATH']}"
    return cloud.variables(aws_url) | {"PATH": path, "SAM_CLI_TELEMETRY": "0"}


def sam_build(folder: Path) -> Path:
    done = subprocess.run(
        ["sam", "build", "--build-dir", folder],
        cwd=bundled.ROOT,
        env=os.environ | sam_variables("http://127.0.0.1:9"),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return folder
