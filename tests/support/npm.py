"""npm packages at exact versions, installed once into `.tools/npm`. For tests marked `full`."""

import fcntl
import json
import re
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2] / ".tools" / "npm"


def npm_install(name: str, packages: dict[str, str], overrides: dict[str, str] | None = None) -> Path:
    """Returns the `node_modules` that holds `packages`. `overrides` pins what they depend on."""
    for package, version in (packages | (overrides or {})).items():
        if not re.fullmatch(r"\d+\.\d+\.\d+(-[\w.]+)?", version):
            raise ValueError(f"{package} needs an exact version, not {version!r}.")
    wanted = json.dumps({"private": True, "dependencies": packages, "overrides": overrides or {}})
    folder = ROOT / name
    finished = folder / "installed.json"
    ROOT.mkdir(parents=True, exist_ok=True)
    with open(ROOT / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # Parallel test workers wait for the first one.
        if not finished.exists() or finished.read_text() != wanted:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            (folder / "package.json").write_text(wanted)
            flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--loglevel=error"]
            subprocess.run(["npm", "install", *flags], cwd=folder, check=True, timeout=600)
            finished.write_text(wanted)
    return folder / "node_modules"
