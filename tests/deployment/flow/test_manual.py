"""The manual's deploy commands, which tests/manual cannot run, print what it shows."""

import re
import shlex
import textwrap

import pytest

from homeboard_cli import bundled
from homeboard_cli.deployment.config import LOCALES
from tests.manual.pages import Example

LANGUAGES = (bundled.ROOT / "docs/languages.md").read_text()
DEPLOYING = (bundled.ROOT / "docs/deploying.md").read_text()


def deploys_in(page):
    """Each `homeboard deploy` that the page follows with its output."""
    found = re.findall(r"homeboard deploy (.*)\n *```\n\n *```text\n([^`]*?) *```", page)
    return [Example(flags, textwrap.dedent(output)) for flags, output in found]


def printed(site, example):
    run = site.deploy(*shlex.split(example.command))
    return run.err + run.out


@pytest.mark.full
def test_turning_on_cameras(site):
    [cameras] = deploys_in(DEPLOYING)
    assert cameras.matches(printed(site, cameras))


def test_the_manual_gives_every_locale_its_region():
    rows = re.findall(r"\| `([a-z]{2}-[A-Z]{2})` \| `(.*)` \|", LANGUAGES)
    assert dict(rows) == LOCALES
