import hashlib
import os
import zipfile
from pathlib import Path

import pytest

from homeboard_cli.skills.package import MAX_BYTES
from tests.management.samples import MODEL, tides, write
from tests.support.command import homeboard


def test_the_same_content_gives_the_same_bytes(folder, tmp_path):
    other = write(tmp_path / "other", dict(reversed(tides().items())) | {".env": b"1", ".git/HEAD": b"2"})
    write(other, {"skill.json": tides()["skill.json"].decode().replace("\n", "\r\n").encode("utf-16")})
    os.utime(other / MODEL, (0, 0))
    (other / MODEL).chmod(0o700)
    (other / "empty").mkdir()
    first = homeboard("skill", "pack", folder, "--json").json
    assert homeboard("skill", "pack", other, "-o", "out/b.zip").status == 0
    assert first["sha256"] == hashlib.sha256(Path("out/b.zip").read_bytes()).hexdigest()
    with zipfile.ZipFile("skill-package.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == tides()


def test_a_zip_inside_the_folder_does_not_pack_itself(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert homeboard("skill", "pack", "--json").json == homeboard("skill", "pack", "--json").json
    assert homeboard("skill", "pack", "-o", "skill.json").status == 1
    assert (folder / "skill.json").read_bytes() == tides()["skill.json"]


def test_a_link_within_the_package_is_followed(folder):
    (folder / "interactionModels/custom/en-GB.json").symlink_to("en-US.json")
    assert "interactionModels/custom/en-GB.json" in homeboard("skill", "pack", folder, "--json").json["files"]


@pytest.mark.parametrize(
    ("target", "words"),
    [("../private", "outside"), (".env", "outside"), (".", "loop"), ("none", "broken"), ("link", "broken")],
)
def test_any_other_link_is_refused(folder, target, words):
    write(folder, {"../private": b"secret", ".env": b"secret"})
    (folder / "link").symlink_to(target)
    run = homeboard("skill", "pack", folder)
    assert run.status == 1 and words in run.err
    assert not Path("skill-package.zip").exists()


def test_limits_and_wrong_places_are_named(folder, tmp_path):
    assert "has no skill.json" in homeboard("skill", "pack", folder / "assets").err
    assert "Cannot write" in homeboard("skill", "pack", folder, "-o", tmp_path).err
    with open(folder / "film.mp4", "wb") as film:
        film.truncate(MAX_BYTES)
    assert "limit of 50,000,000 bytes" in homeboard("skill", "pack", folder).err
