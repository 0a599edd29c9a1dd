"""The commands say whether a request may have been stored, and adding items can be run again."""

import json
import os
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from homeboard.times import HOUR
from homeboard_cli import files
from tests.support.command import homeboard


class Gateway(BaseHTTPRequestHandler):
    """Passes a request on. A change then meets the server's `fault`: "drop", or a status and a body."""

    def forward(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status, _, content = self.server.world.stack.http(self.command, self.path, dict(self.headers), body)
        fault = self.command != "GET" and self.server.fault
        if fault == "drop":
            return
        if self.server.is_an_earlier_release:
            content = content.replace(b'"history"', b'"other"')
        status, content = fault or (status, content)
        self.send_response(status)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PUT = forward

    def log_message(self, *_):
        pass


@pytest.fixture
def gateway(world, home, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Gateway) as server:
        server.world, server.fault, server.is_an_earlier_release = world, "drop", False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("HOMEBOARD_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HOMEBOARD_KEY", home.key)
        yield server
        server.shutdown()


def count(list_name="shopping"):
    return len(homeboard("list", "show", list_name, "--json").json["items"])


GATEWAY_FAULTS = ["drop", (503, json.dumps({"message": "Service Unavailable"}).encode()), (504, b"<html>")]


@pytest.mark.parametrize("fault", GATEWAY_FAULTS, ids=["dropped", "503", "504"])
def test_an_import_whose_reply_was_lost_can_be_run_again(gateway, tmp_path, fault):
    (tmp_path / "list.txt").write_text("milk\neggs\ntea\n")
    gateway.fault = fault
    lost = homeboard("list", "import", tmp_path / "list.txt")
    assert lost.status == 1
    assert "The items may have been added. Run the same command again" in lost.err
    gateway.fault = None
    assert "Nothing was added again" in homeboard("list", "import", tmp_path / "list.txt").out
    assert count() == 3
    assert "Added 3 items" in homeboard("list", "import", tmp_path / "list.txt").out
    assert count() == 6


def test_a_list_whose_creation_was_not_confirmed_is_made_once(gateway):
    assert "may have been stored" in homeboard("list", "add", "rake", "-l", "garden", "--create").err
    gateway.fault = None
    homeboard("list", "add", "rake", "-l", "garden", "--create")
    assert count("garden") == 1


def test_the_same_items_half_a_day_later_are_added(gateway):
    homeboard("list", "add", "milk")
    [key_file] = (files.config_folder() / "unconfirmed").iterdir()
    os.utime(key_file, (0, time.time() - 12 * HOUR - 1))
    gateway.fault = None
    homeboard("list", "add", "milk")
    assert count() == 2


@pytest.mark.parametrize("cause", ["an earlier release", "no folder"])
def test_where_a_repeat_would_add_again_the_command_says_to_look_first(gateway, monkeypatch, cause):
    if cause == "no folder":
        monkeypatch.setenv("XDG_CONFIG_HOME", os.devnull)
    gateway.is_an_earlier_release = cause == "an earlier release"
    assert "Look with `homeboard list show`" in homeboard("list", "add", "milk").err


@pytest.mark.parametrize("fault", GATEWAY_FAULTS, ids=["dropped", "503", "504"])
def test_any_change_without_an_answer_may_have_been_stored(gateway, fault):
    gateway.fault = fault
    assert "The change may have been stored." in homeboard("card", "put", "a", "--text", "Hi").err
    assert "the code may be used up" in homeboard("pair", "0123456789").err


def test_a_change_that_reached_no_server_was_not_stored(gateway, monkeypatch):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        monkeypatch.setenv("HOMEBOARD_URL", f"http://127.0.0.1:{unused.getsockname()[1]}")
        error = homeboard("card", "put", "a", "--text", "Hi").err
    assert "Cannot reach" in error
    assert "may have" not in error
