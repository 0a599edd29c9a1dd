import secrets

import pytest

from homeboard_cli.local import seed
from homeboard_cli.local.running import Options, running
from tests.support.command import homeboard
from tests.support.world import OPERATOR_KEY


@pytest.fixture
def local(monkeypatch):
    """`homeboard local --seed`, paired."""
    options = Options(seed=True, operator_key=OPERATOR_KEY)
    with running(options, name=f"test-{secrets.token_hex(6)}") as local:
        assert homeboard("pair", seed.CODE, "--url", local.url).status == 0
        monkeypatch.setenv("HOMEBOARD_OPERATOR_KEY", OPERATOR_KEY)
        yield local
