"""Real Home Assistant in this process, and a real `homeboard local` beside it."""

import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

import aiohttp
import pytest
from homeassistant.components.http import HomeAssistantHTTP
from homeassistant.config_entries import SOURCE_USER, ConfigEntryState

from custom_components.homeboard import listener
from custom_components.homeboard.const import DOMAIN
from tests.home_assistant.connection import Connection
from tests.home_assistant.household import Household, eventually

ROOT = Path(__file__).parents[2]


@contextmanager
def local_server():
    variables = {
        name: value for name, value in os.environ.items() if not name.startswith(("AWS_", "HOMEBOARD_"))
    }
    variables |= {"AWS_EC2_METADATA_DISABLED": "true", "PYTHONUNBUFFERED": "1"}
    command = [ROOT / ".venv/bin/homeboard", "local", "--port", "0"]
    with subprocess.Popen(command, env=variables, stdout=subprocess.PIPE, text=True) as server:
        url = re.search(r"http://\S+", server.stdout.readline())[0]
        with subprocess.Popen(
            ["cat"], stdin=server.stdout, stdout=subprocess.DEVNULL
        ):  # A full pipe would block it.
            try:
                yield url
            finally:
                server.terminate()


@pytest.fixture(scope="session")
def server_url():
    with local_server() as url:
        yield url


@pytest.fixture
def fresh_server_url():
    """Another stack for the same skill, so it knows the household by the same id."""
    with local_server() as url:
        yield url


@pytest.fixture(autouse=True)
def loopback_only(enable_custom_integrations, socket_enabled, monkeypatch):
    """Home Assistant's own web server would listen everywhere."""

    async def do_not_listen(self):
        pass

    monkeypatch.setattr(HomeAssistantHTTP, "start", do_not_listen)
    monkeypatch.setattr(listener, "POLL_EVERY", 0.1)


@pytest.fixture(autouse=True)
def no_heartbeat_after_close(monkeypatch):
    """aiohttp 3.14 starts its timer again for the reply to a close, and it would count as one of ours."""
    reset = aiohttp.ClientWebSocketResponse._reset_heartbeat

    def reset_while_open(socket):
        if not socket.closed:
            reset(socket)

    monkeypatch.setattr(aiohttp.ClientWebSocketResponse, "_reset_heartbeat", reset_while_open)


@pytest.fixture
async def session():
    async with aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(resolver=aiohttp.ThreadedResolver())
    ) as made:
        yield made


@pytest.fixture
async def home(session, server_url):
    household = Household(session, server_url)
    await household.start_afresh()
    return household


@pytest.fixture
async def connection(hass, session, server_url):
    proxy = Connection(session, server_url)
    await proxy.start()
    yield proxy
    await hass.async_block_till_done()
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state in (ConfigEntryState.LOADED, ConfigEntryState.SETUP_RETRY):
            await hass.config_entries.async_unload(entry.entry_id)
    await proxy.stop()


@pytest.fixture
async def entry(hass, home, connection):
    """Paired as a person would, and listening."""
    typed = {"url": connection.url, "code": await home.pairing_code()}
    result = await hass.config_entries.flow.async_init(DOMAIN, context={"source": SOURCE_USER}, data=typed)
    await hass.async_block_till_done()
    paired = result["result"]
    await eventually(lambda: paired.runtime_data.listener.has_socket)
    return paired


@pytest.fixture
def configure(hass, entry):
    """Fill in one of the options' forms: `configure("entities", entities=[...])`."""

    async def fill_in(step, **typed):
        options = hass.config_entries.options
        menu = await options.async_init(entry.entry_id)
        form = await options.async_configure(menu["flow_id"], {"next_step_id": step})
        result = await options.async_configure(form["flow_id"], typed)
        await hass.async_block_till_done()
        return result

    return fill_in
