"""Where `setup` finds its access to AWS and to Amazon. boto3 is real, and calls a stand-in for STS."""

import hashlib
import json
import os
import re
import stat
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
import requests
import typer

from homeboard_cli.console import CommandError
from homeboard_cli.deployment import programs, sam, sam_install
from homeboard_cli.deployment.account import AwsAccount
from homeboard_cli.deployment.credentials import Credentials, credentials_file
from homeboard_cli.setup.accounts import sign_in_to_amazon, sign_in_to_aws
from homeboard_cli.skills import login_return
from homeboard_cli.skills.account import connect, login_file
from tests.management.samples import write
from tests.support.command import homeboard

REGION = "us-east-1"
TEMPORARY = {"accessKeyId": "ASIAGOOD", "secretAccessKey": "s", "sessionToken": "t"}
FAR_OFF = "2999-01-01T00:00:00Z"


class Aws(BaseHTTPRequestHandler):
    """STS, whose account id is the key that signed the call, and the two services that hand out keys."""

    def do_POST(self):
        key_id = re.search(r"Credential=(\w+)", self.headers["Authorization"])[1]
        is_whole = not key_id.startswith("ASIA") or "X-Amz-Security-Token" in self.headers
        if "GOOD" in key_id and is_whole:
            self.reply(
                200, f"<R><GetCallerIdentityResult><Account>{key_id}</Account></GetCallerIdentityResult></R>"
            )
        else:
            self.reply(403, "<ErrorResponse><Error><Code>InvalidClientTokenId</Code></Error></ErrorResponse>")

    def do_GET(self):
        if self.path == "/cloudshell":
            keys = {"AccessKeyId": "ASIAGOOD", "SecretAccessKey": "s", "Token": "t", "Expiration": FAR_OFF}
        else:
            keys = {"roleCredentials": TEMPORARY | {"expiration": 32_472_144_000_000}}
        self.reply(200, json.dumps(keys))

    def reply(self, status, body):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def aws(monkeypatch, tmp_path):
    """Returns the path of ~/.aws/config."""
    server = HTTPServer(("127.0.0.1", 0), Aws)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("AWS_CONFIG_FILE", str(tmp_path / "aws-config"))
    yield tmp_path / "aws-config"
    server.shutdown()
    server.server_close()


def key_in_use():
    return AwsAccount(REGION).id()


def profile(name, key_id):
    return f"[{name}]\naws_access_key_id={key_id}\naws_secret_access_key=s\n"


def test_a_default_profile_is_used_without_a_question(aws, person):
    aws.write_text(profile("default", "GOOD"))
    sign_in_to_aws(REGION)
    assert not credentials_file().exists()


def test_cloudshells_credentials_are_used(aws, person, monkeypatch):
    monkeypatch.setenv("AWS_CONTAINER_CREDENTIALS_FULL_URI", os.environ["AWS_ENDPOINT_URL"] + "/cloudshell")
    sign_in_to_aws(REGION)
    assert key_in_use() == "ASIAGOOD"


def test_the_session_of_aws_login_is_used(aws, person, monkeypatch, tmp_path):
    session = "arn:aws:iam::123456789012:user/kitchen"
    aws.write_text(f"[default]\nlogin_session={session}\n")
    token = TEMPORARY | {"accountId": "123456789012", "expiresAt": FAR_OFF}
    cached = {"accessToken": token, "refreshToken": "r", "dpopKey": "k", "clientId": "c"}
    write(tmp_path / "login", {hashlib.sha256(session.encode()).hexdigest() + ".json": cached})
    monkeypatch.setenv("AWS_LOGIN_CACHE_DIRECTORY", str(tmp_path / "login"))
    sign_in_to_aws(REGION)
    assert key_in_use() == "ASIAGOOD"


def test_an_sso_profile_says_how_to_log_in_and_then_works(aws, person, monkeypatch, tmp_path):
    start = "https://sso.test/start"
    aws.write_text(
        f"[profile work]\nsso_start_url={start}\nsso_region={REGION}\nsso_account_id=1\nsso_role_name=a\n"
    )
    monkeypatch.setattr("botocore.credentials.SSOProvider._SSO_TOKEN_CACHE_DIR", str(tmp_path / "sso"))
    person.answers = {"Number": ["1", "1"]}
    with pytest.raises(CommandError, match="aws sso login"):
        sign_in_to_aws(REGION)
    name = hashlib.sha1(start.encode()).hexdigest() + ".json"
    write(tmp_path / "sso", {name: {"accessToken": "a", "expiresAt": FAR_OFF}})
    sign_in_to_aws(REGION)
    assert key_in_use() == "ASIAGOOD"


def test_named_profiles_are_offered_and_the_choice_is_kept(aws, person):
    aws.write_text("[profile empty]\nregion=eu-west-1\n" + profile("profile home", "GOODHOME"))
    person.answers = {"Number": ["1", "2"]}
    sign_in_to_aws(REGION)
    assert key_in_use() == "GOODHOME"


def test_a_key_is_asked_for_until_it_works_and_is_kept_private(aws, person, capsys):
    person.answers = {
        "key id": ["WRONG", "Access key: X", "schlüssel", " GOOD "],
        "Secret": ["s", "se/cr+et"],
    }
    sign_in_to_aws(REGION)
    assert key_in_use() == "GOOD"
    assert stat.S_IMODE(credentials_file().stat().st_mode) == 0o600
    assert not aws.exists()
    assert "console.aws.amazon.com/iam" in capsys.readouterr().err


def test_a_temporary_key_takes_its_token(aws, person):
    person.answers = {"key id": ["ASIAGOOD"], "Secret": ["s"], "token": ["t=="]}
    sign_in_to_aws(REGION)
    assert key_in_use() == "ASIAGOOD"


def test_a_key_that_was_refused_is_not_kept(aws, person):
    person.answers = {"key id": ["WRONG", typer.Abort()], "Secret": ["s"]}
    with pytest.raises(typer.Abort):
        sign_in_to_aws(REGION)
    assert not credentials_file().exists()


def test_a_saved_key_that_was_deactivated_is_named_and_asked_for_again(aws, person):
    Credentials(key_id="OLD", secret="s").save()
    assert str(credentials_file()) in homeboard("deploy", "--dry-run").out
    person.answers = {"key id": ["GOODNEW"], "Secret": ["s"]}
    sign_in_to_aws(REGION)
    assert key_in_use() == "GOODNEW"


def test_variables_win_over_the_saved_key_and_that_over_a_default_profile(aws, monkeypatch):
    Credentials(key_id="GOODSAVED", secret="s").save()
    aws.write_text(profile("default", "GOODDEFAULT") + profile("profile work", "GOODWORK"))
    assert key_in_use() == "GOODSAVED"
    monkeypatch.setenv("AWS_PROFILE", "work")
    assert key_in_use() == "GOODWORK"


def test_a_refused_key_in_variables_is_not_asked_for(aws, person, monkeypatch):
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "WRONG")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "s")
    with pytest.raises(CommandError, match="AWS refuses the credentials"):
        sign_in_to_aws(REGION)


@pytest.mark.parametrize("text", ["{", "[]", '{"version": 1}', '{"version": 2, "profile": "a"}'])
def test_a_damaged_file_of_credentials_is_named(text):
    credentials_file().parent.mkdir(parents=True)
    credentials_file().write_text(text)
    assert "aws.json is damaged" in homeboard("doctor").err


def test_sam_is_given_the_saved_key(monkeypatch, tmp_path, capsys):
    Credentials(key_id="SAVED", secret="s").save()
    script = tmp_path / "sam"
    script.write_text('#!/bin/sh\necho "$1 with $AWS_ACCESS_KEY_ID"\n')
    script.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    sam.deploy(tmp_path, "homeboard", REGION, {})
    assert "deploy with SAVED" in capsys.readouterr().err


def test_a_half_installed_sam_is_not_used(monkeypatch, tmp_path):
    def install_the_command_and_stop(what, command, folder):
        script = sam_install.folder() / "bin/sam"
        script.parent.mkdir(parents=True, exist_ok=True)
        script.write_text("#!/bin/sh\n")
        script.chmod(0o755)
        if "install" in command and interruptions:
            raise interruptions.pop()

    interruptions = [KeyboardInterrupt()]
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(programs, "run", install_the_command_and_stop)
    with pytest.raises(KeyboardInterrupt):
        sam_install.install()
    assert sam_install.find() is None
    sam_install.install()
    assert sam_install.find() == str(tmp_path / "cache/homeboard/sam/bin/sam")


@pytest.fixture
def alexa(world, monkeypatch):
    """A simulator to which nobody is logged in, and a browser that agrees."""
    for name, value in world.alexa.developer.environment().items():
        if "HOST" in name or "URL" in name:
            monkeypatch.setenv(name, value)
    monkeypatch.setenv("BROWSER", "the test's")
    monkeypatch.setattr("webbrowser.open", requests.get)
    monkeypatch.setattr(login_return, "PORT", 0)
    return world.alexa


def log_in_with_ask_cli(alexa, expires_at):
    token = {"access_token": alexa.developer.access_token(), "expires_at": expires_at}
    write(Path.home(), {".ask/cli_config": {"profiles": {"default": {"token": token}}}})


def test_a_newcomer_gets_the_page_and_the_values_to_paste(alexa, person, capsys):
    person.answers = {"Client id": ["local-client"], "Client secret": ["local-secret"]}
    sign_in_to_amazon("")
    shown = capsys.readouterr().err
    for part in ("developer.amazon.com/loginwithamazon", "Privacy Notice URL", "http://127.0.0.1:"):
        assert part in shown
    assert "homeboard login" not in shown
    assert connect().vendor_id == alexa.developer.vendor_id


def test_ask_clis_login_is_used(alexa, person):
    log_in_with_ask_cli(alexa, FAR_OFF)
    sign_in_to_amazon("")
    assert not login_file("").exists()


@pytest.mark.parametrize("expires_at", ["2020-01-01T00:00:00Z", FAR_OFF])
def test_a_login_of_ask_cli_that_no_longer_works_is_replaced(alexa, person, expires_at):
    log_in_with_ask_cli(alexa, expires_at)
    alexa.expire_tokens()
    person.answers = {"Client id": ["local-client"], "Client secret": ["local-secret"]}
    sign_in_to_amazon("")
    assert connect().skills.vendors()


def test_an_outage_at_amazon_is_no_reason_to_log_in_again(alexa, person):
    log_in_with_ask_cli(alexa, FAR_OFF)
    alexa.fail("vendors", 503, retry_after=60)
    with pytest.raises(CommandError, match="try again in a few minutes"):
        sign_in_to_amazon("")


def test_a_token_in_a_variable_is_not_replaced_by_a_login_that_it_would_outrank(alexa, person, monkeypatch):
    monkeypatch.setenv("ASK_ACCESS_TOKEN", "stale")
    with pytest.raises(CommandError, match="ASK_ACCESS_TOKEN"):
        sign_in_to_amazon("")
