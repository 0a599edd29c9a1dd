import secrets
import shutil
from contextlib import ExitStack

import pytest

from homeboard_cli import bundled
from homeboard_cli.local.running import Options, running


@pytest.fixture
def start():
    """Runs `homeboard local` with these options until the test ends."""
    with ExitStack() as servers:
        yield lambda **options: servers.enter_context(
            running(Options(**options), name=f"test-{secrets.token_hex(6)}")
        )


@pytest.fixture
def own(tmp_path):
    """A copy of the example widget, to edit."""
    return shutil.copytree(bundled.ROOT / "examples" / "widget", tmp_path / "my widget")
