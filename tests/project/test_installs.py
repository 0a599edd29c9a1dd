"""The three ways to install, each run far from the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.full

CHECKOUT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_folder_a_wheel_and_a_git_url_each_give_a_working_demo(tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    pip = tmp_path / "env/bin/pip"
    run(pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, CHECKOUT)
    [wheel] = tmp_path.glob("*.whl")
    for source in (
        f"{CHECKOUT}[local]",
        f"{wheel}[local]",
        f"homeboard[local] @ git+file://localhost{CHECKOUT}",
    ):
        run(pip, "install", "--no-compile", source)
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        assert "Every step held" in run(tmp_path / "env/bin/homeboard", "demo", cwd=tmp_path, env=environment)
        run(pip, "uninstall", "--yes", "homeboard")
