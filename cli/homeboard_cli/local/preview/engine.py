"""Amazon's APL engine for browsers: fetched through npm on first use, checked and cached."""

import hashlib
import io
import re
import shutil
import subprocess
import tarfile
import tempfile
import threading
from functools import cache
from pathlib import Path

from homeboard_cli import files
from homeboard_cli.console import CommandError

# Later releases leave the WebAssembly engine out of the archive and download it at install.
PACKAGE = "apl-viewhost-web@1.4.0"
SHA256 = "19aee1694e01e6c39a33ae33ffcd51b5ba47289a42cbe7d1e37c7e7a48646128"
NPM_SECONDS = 120

_one_fetch = threading.Lock()


def archive_path() -> Path:
    return files.cache_folder() / f"{PACKAGE.replace('@', '-')}.tgz"


def script() -> bytes:
    with _one_fetch:
        try:
            return _load(archive_path())
        except OSError as error:
            raise CommandError(
                f"Cannot keep Amazon's engine at {archive_path()}: {error.strerror}. "
                "Set XDG_CACHE_HOME to a folder that you can write to."
            ) from None


@cache
def _load(archive: Path) -> bytes:
    if not (archive.is_file() and _is_pinned(archive)):
        _fetch(archive)
    with tarfile.open(archive) as tar:
        source = (tar.extractfile("package/index.js") or io.BytesIO()).read()
    # These rules load Amazon's fonts from the network, and no option stops them. widget.css has others.
    return re.sub(rb"@font-face \{[^}]*cloudfront[^}]*\}", b"", source)


def _is_pinned(archive: Path) -> bool:
    return hashlib.sha256(archive.read_bytes()).hexdigest() == SHA256


def _fetch(archive: Path) -> None:
    by_hand = f"Or run `npm pack {PACKAGE}` on another machine, and save the file as {archive}."
    npm = shutil.which("npm")
    if not npm:
        raise CommandError(
            "Drawing widgets takes Amazon's engine, which comes through npm, and npm is not on the PATH. "
            f"Install Node.js and start `homeboard local` again. {by_hand}"
        )
    archive.parent.mkdir(parents=True, exist_ok=True)
    # Moved into place whole, so that another process never reads half an archive.
    with tempfile.TemporaryDirectory(dir=archive.parent) as scratch:
        command = [npm, "pack", "--ignore-scripts", "--fetch-retries=0", "--no-update-notifier", PACKAGE]
        try:
            done = subprocess.run(
                command, cwd=scratch, stdin=subprocess.DEVNULL, capture_output=True, timeout=NPM_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise CommandError(f"npm did not fetch {PACKAGE} in {NPM_SECONDS} seconds. {by_hand}") from None
        fetched = Path(scratch, archive.name)
        if done.returncode or not fetched.is_file():
            # Only the code is passed on: the rest can hold the address and login of a private registry.
            code = re.search(r"\bcode (\w+)", done.stderr.decode(errors="replace"))
            cause = code[1] if code else f"exit status {done.returncode}"
            raise CommandError(f"npm could not fetch {PACKAGE} ({cause}). Check the network. {by_hand}")
        if not _is_pinned(fetched):
            raise CommandError(f"What npm fetched as {PACKAGE} does not match its pinned hash. {by_hand}")
        fetched.replace(archive)
