import io
import json
import subprocess
from pathlib import Path

import pytest

from tests.management.git_server import serve_git
from tests.management.samples import statuses, tides, write
from tests.support.command import homeboard

URL = "https://git.example.com/v1/repos/tides"
SETTINGS = b"[user]\nname = A\nemail = a@example.com\n[credential]\nhelper = store\n"


def git(*arguments):
    return subprocess.run(["git", *arguments], capture_output=True, text=True, check=True).stdout.strip()


@pytest.fixture
def server(skill, scratch_home, tmp_path):
    """The user's git stores every password it is given, and the repository holds a module named as ours."""
    write(scratch_home, {".gitconfig": SETTINGS})
    seed = write(tmp_path / "seed", {"homeboard_cli/__init__.py": b"raise SystemExit"})
    write(seed / "skill-package", tides())
    git("init", "--initial-branch=prod", seed)
    git("-C", seed, "add", ".")
    git("-C", seed, "commit", "-m", "Begin")
    git("-C", seed, "branch", "master")
    git("clone", "--bare", seed, "served/tides")
    with serve_git(tmp_path / "served", skill.accepts) as server:
        skill.host(f"{server.url}/tides")
        yield server


@pytest.fixture
def helper(skill, monkeypatch):
    skill.host(URL)

    def helper(action, *options, **asked):
        asked = {"protocol": "https", "host": "git.example.com", "path": "v1/repos/tides"} | asked
        lines = "".join(f"{name}={value}\n" for name, value in asked.items())
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(lines.encode())))
        return homeboard("hosted", "credential", "--skill-id", skill.id, *options, action)

    return helper


def test_git_clones_and_pushes_and_no_password_is_kept(alexa, skill, server, waits, tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_TRACE", str(tmp_path / "arguments.log"))
    run = homeboard("hosted", "clone", "my skill", "--skill-id", skill.id, "--json")
    assert run.json["branch"] == "master" and git("-C", "my skill", "status", "--porcelain") == ""
    waits.append(3601)
    assert not skill.accepts(*server.logins[0])
    monkeypatch.setenv("ASK_ACCESS_TOKEN", alexa.developer.access_token())
    monkeypatch.chdir("my skill")
    git("commit", "--allow-empty", "-m", "Change")
    git("push")
    assert git("-C", "../served/tides", "log", "-1", "--format=%s", "master") == "Change"
    assert homeboard("hosted", "info", "--json").json["url"] == git("remote", "get-url", "origin")
    assert "is the same" in homeboard("skill", "diff").out
    written = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()) + run.err.encode()
    assert b"hosted credential" in (tmp_path / "arguments.log").read_bytes()
    assert len(set(server.logins)) == 2 and b"Atza" not in written
    assert not any(part.encode() in written for login in server.logins for part in login)


def test_a_redirect_carries_no_credentials_and_leaves_no_folder(skill, server, tmp_path):
    with serve_git(tmp_path / "served", lambda *login: False) as elsewhere:
        server.moved_to = elsewhere.url
        run = homeboard("hosted", "clone", "copy", "--skill-id", skill.id)
    assert run.status == 1 and "git could not clone" in run.err
    assert elsewhere.logins == [] and not Path("copy").exists()


@pytest.mark.parametrize("host", ["git.example.com", "GIT.example.com:443"])
def test_the_helper_prints_only_credentials(helper, skill, host):
    fields = dict(line.split("=", 1) for line in helper("get", host=host).out.splitlines())
    assert skill.accepts(**fields)


@pytest.mark.parametrize(
    "asked",
    [
        {"host": "git.example.com.example.org"},
        {"host": "git.example.com:8443"},
        {"host": ""},
        {"protocol": "http"},
        {"path": "v1/repos/other"},
    ],
)
def test_the_helper_answers_for_no_other_place(alexa, helper, asked):
    run = helper("get", **asked)
    assert (run.status, run.out, statuses(alexa, "git_credentials")) == (0, "", [])


def test_the_helper_stores_nothing_and_its_json_holds_no_secret(alexa, helper):
    assert helper("store", password="x").out == helper("erase").out == "" and alexa.calls == []
    assert helper("get", "--json").json.keys() == {"answered", "expiresAt"}


def test_credentials_with_a_line_break_never_reach_git(alexa, helper):
    credentials = {"username": "a", "password": "b\nhost=example.org"}
    alexa.fail("git_credentials", 200, body=json.dumps({"repositoryCredentials": credentials}))
    run = helper("get")
    assert (run.status, run.out) == (1, "")


@pytest.mark.parametrize("url", ["--bare", "ssh://example.com/a", "http://example.com/a", "https://a:b@c/d"])
def test_only_a_plain_https_repository_is_used(skill, url):
    skill.host(url)
    assert "not a plain https URL" in homeboard("hosted", "info", "--skill-id", skill.id).err


def test_info_and_what_stops_a_clone(skill, folder, monkeypatch):
    assert "not an Alexa-hosted skill" in homeboard("hosted", "clone", "copy", "--skill-id", skill.id).err
    skill.host(URL, "python3.9")
    assert f"{URL}\nRuntime     python3.9" in homeboard("hosted", "info", "--skill-id", skill.id).out
    assert "in the way" in homeboard("hosted", "clone", folder, "--skill-id", skill.id).err
    monkeypatch.setenv("PATH", "")
    assert "git is not installed" in homeboard("hosted", "clone", "copy", "--skill-id", skill.id).err
