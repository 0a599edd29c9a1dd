import json
import os
import socket
import stat
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
import requests

from homeboard.alexa import errors
from homeboard.alexa.developer import Developer
from homeboard_cli.console import CommandError
from homeboard_cli.skills.account import connect, explained
from tests.management.samples import statuses, tides, write
from tests.support.command import homeboard

LINKING = {"type": "IMPLICIT", "authorizationUrl": "https://example.com/in", "clientId": "a"}


@pytest.fixture
def logged_out(alexa, monkeypatch):
    monkeypatch.delenv("ASK_ACCESS_TOKEN")
    monkeypatch.delenv("ASK_VENDOR_ID")


@pytest.fixture
def own_client(monkeypatch):
    monkeypatch.setenv("ASK_LWA_CLIENT_ID", "local-client")
    monkeypatch.setenv("ASK_LWA_CLIENT_CONFIRMATION", "local-secret")


@pytest.fixture
def login(logged_out, own_client, monkeypatch):
    for name in ("SSH_CONNECTION", "BROWSER"):
        monkeypatch.delenv(name, raising=False)

    def login(*options, browser=requests.get):
        monkeypatch.setattr("webbrowser.open", browser)
        return homeboard("login", "--port", 0, *options)

    return login


@pytest.fixture
def ask_profile(alexa, logged_out, scratch_home):
    def configure(name="default", expires_at="2999-01-01T00:00:00.000Z"):
        developer = alexa.developer
        token = {"access_token": developer.access_token(), "refresh_token": developer.refresh_token()}
        profile = {"vendor_id": "FROM-ASK", "token": token | {"expires_at": expires_at}}
        write(
            scratch_home, {".ask/cli_config": json.dumps({"profiles": {name: profile}}).encode("utf-8-sig")}
        )

    return configure


def return_url(page):
    query = dict(parse_qsl(urlsplit(page).query))
    return query["redirect_uri"], query["state"]


def test_a_login_is_private_and_outlives_its_tokens(alexa, login, waits, monkeypatch):
    run = login("--json", "--profile", "work/eu")
    saved = Path(run.json["file"])
    assert run.json["vendorId"] == alexa.developer.vendor_id
    assert (stat.S_IMODE(saved.stat().st_mode), stat.S_IMODE(saved.parent.stat().st_mode)) == (0o600, 0o700)
    assert not any(secret in run.out + run.err for secret in ("Atza", "Atzr", "local-secret", "code="))
    monkeypatch.delenv("ASK_LWA_CLIENT_CONFIRMATION")
    alexa.rotate_refresh_tokens = True
    waits.append(7200)
    assert connect("work/eu").skills.vendors()
    alexa.expire_tokens()
    assert connect("work/eu").skills.vendors()
    assert statuses(alexa, "vendors") == [200, 200, 401, 200]
    assert stat.S_IMODE(saved.stat().st_mode) == 0o600


def test_a_return_without_the_state_is_ignored(login):
    seen = []

    def browser(page):
        seen.append(requests.get(return_url(page)[0], params={"code": "other", "state": "é"}).status_code)
        requests.get(page)

    assert (login(browser=browser).status, seen) == (0, [400])


@pytest.fixture
def paste(monkeypatch):
    """Types a line at the terminal."""
    keyboard, terminal = os.openpty()
    with open(terminal) as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        yield lambda line: os.write(keyboard, f"{line}\n".encode())
    os.close(keyboard)


def address_after(page):
    """Where Amazon sends a browser that cannot reach this machine."""
    return requests.get(page, allow_redirects=False).headers["Location"]


@pytest.mark.parametrize("form", ["{}", "  {} ", '"{}"', "{}#"])
def test_the_address_that_the_browser_was_sent_to_can_be_pasted(login, paste, form):
    run = login(browser=lambda page: paste(form.format(address_after(page))))
    assert run.status == 0
    assert connect().skills.vendors()


def test_a_pasted_line_that_is_not_this_logins_return_is_refused_and_the_wait_goes_on(login, paste):
    def browser(page):
        address = address_after(page)
        for line in (page, address.replace("state=", "state=old"), "größe", address.removeprefix("http://")):
            paste(line)

    run = login(browser=browser)
    assert run.status == 0
    assert run.err.count("not this login's return") == 3


def test_at_a_terminal_a_port_that_is_taken_leaves_pasting(login, paste):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = login("--port", taken.getsockname()[1], browser=lambda page: paste(address_after(page)))
    assert run.status == 0


def test_a_login_through_the_browser_leaves_the_next_line_for_the_next_question(login, paste):
    assert login().status == 0
    paste("yes")
    assert sys.stdin.readline() == "yes\n"


@pytest.mark.parametrize(("name", "value"), [("SSH_CONNECTION", "a"), ("AWS_EXECUTION_ENV", "CloudShell")])
def test_no_browser_is_started_on_a_remote_machine(login, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    assert "did not come back" in login("--timeout", 1).err


def test_a_login_that_fails_says_why_and_saves_nothing(login, monkeypatch, tmp_path):
    def refuse(page):
        back, state = return_url(page)
        requests.get(back, params={"error": "access_denied", "state": state})

    assert "access_denied" in login(browser=refuse).err
    assert "did not come back" in login("--no-browser", "--timeout", 1).err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in login("--port", taken.getsockname()[1]).err
    monkeypatch.setenv("ASK_LWA_CLIENT_CONFIRMATION", "wrong")
    assert "client id and secret" in login().err
    monkeypatch.delenv("ASK_LWA_CLIENT_CONFIRMATION")
    assert "ASK_LWA_CLIENT_CONFIRMATION" in login("--json").json["error"]
    assert not (tmp_path / "config").exists()


def test_several_vendors_need_a_choice(alexa, login, monkeypatch):
    alexa.fail("vendors", 200, body='{"vendors": [{"id": "A", "name": "Ann"}, {"id": "B", "name": "Firm"}]}')
    assert "A (Ann), B (Firm)" in login().err
    monkeypatch.setenv("ASK_VENDOR_ID", "B")
    assert connect().vendor_id == "B"


def test_ask_clis_profiles_are_read(ask_profile, monkeypatch):
    ask_profile("work")
    with pytest.raises(CommandError, match="'default' is not logged in"):
        connect()
    monkeypatch.setenv("ASK_DEFAULT_PROFILE", "work")
    assert connect().vendor_id == "FROM-ASK" and connect().skills.vendors()
    monkeypatch.setenv("ASK_ACCESS_TOKEN", "stale")
    assert connect("work").skills.vendors()
    with pytest.raises(CommandError, match="homeboard login"), explained("list vendors"):
        connect().skills.vendors()


def test_ask_clis_refresh_token_is_used_only_with_the_users_own_client(alexa, ask_profile, request):
    ask_profile(expires_at="2020-01-01T00:00:00.000Z")
    with pytest.raises(CommandError, match="only ASK CLI can renew it"):
        connect()
    assert alexa.calls == []
    request.getfixturevalue("own_client")
    assert connect().skills.vendors() and statuses(alexa, "token") == [200]


def test_a_refresh_token_in_a_variable_needs_its_client(alexa, logged_out, monkeypatch, request):
    monkeypatch.setenv("ASK_REFRESH_TOKEN", alexa.developer.refresh_token())
    with pytest.raises(CommandError, match="ASK_LWA_CLIENT_ID"):
        connect()
    request.getfixturevalue("own_client")
    assert connect().vendor_id == alexa.developer.vendor_id


@pytest.mark.parametrize(
    "url", ["http://example.com", "https://a:b@example.com", "https://[", "https://a..b", "x"]
)
def test_tokens_never_travel_in_the_clear(alexa, monkeypatch, url):
    monkeypatch.setenv("ASK_SMAPI_SERVER_BASE_URL", url)
    with pytest.raises(CommandError, match="ASK_SMAPI_SERVER_BASE_URL"):
        connect()


def test_amazon_cannot_point_a_transfer_at_this_machine(alexa):
    with pytest.raises(errors.Rejected, match="UNSAFE_URL"):
        Developer("token").trusted(alexa.url, "the upload")


def test_an_id_stays_one_segment_of_the_path(alexa, skill):
    with pytest.raises(errors.Rejected, match="INVALID_ID"):
        connect().skills.manifest("..")
    with pytest.raises(errors.NotFound):
        connect().skills.manifest(f"x/../{skill.id}")


def test_what_a_deployment_needs(alexa, skill):
    skills = connect().skills
    others = [alexa.developer.add_skill(tides()) for _ in range(50)]
    listed = skills.of_vendor(os.environ["ASK_VENDOR_ID"])
    assert [each.id for each in listed] == [each.id for each in (skill, *others)]
    assert (listed[0].names, skills.manifest(skill.id)) == ({"en-US": "Tides"}, skill.manifest)
    for each in (skill, others[0]):
        permitted = each.manifest | {"permissions": [{"name": "alexa::async_event:write"}]}
        each.edit("skill.json", {"manifest": permitted})
    credentials = skills.credentials(skill.id)
    assert (credentials.client_id, credentials.client_secret) == ("local-client", "local-secret")
    assert "local-secret" not in repr(credentials) and skills.credentials(others[0].id) != credentials
    assert (skills.account_linking(skill.id), skills.is_enabled(skill.id)) == (None, False)
    skills.put_account_linking(skill.id, LINKING | {"clientSecret": "s"})
    skills.enable(skill.id)
    assert (skills.account_linking(skill.id), skills.is_enabled(skill.id)) == (LINKING, True)
    alexa.fail("linking", 200, body=json.dumps(LINKING))
    assert skills.account_linking(skill.id) == LINKING


def test_violations_reach_the_message(alexa, skill):
    alexa.fail("linking", 400, body='{"message": "Not valid.", "violations": [{"message": "Bad scope."}]}')
    with pytest.raises(CommandError, match=r"Not valid\. Bad scope"), explained("link"):
        connect().skills.put_account_linking(skill.id, LINKING)
