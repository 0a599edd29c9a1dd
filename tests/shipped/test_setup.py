"""From a wheel, through `homeboard setup` at a terminal, to the first card on the device.

The machine has no `sam`, no AWS credentials and no login. The SAM that `setup` installs deploys to ministack,
with roles enforced, and Amazon is the strict simulator.
"""

import json
from collections import Counter

import pytest

from homeboard_cli import bundled
from homeboard_cli.simulator import Simulator
from tests.manual.pages import Example, blocks
from tests.shipped.installed import Site, install_wheel
from tests.shipped.newcomer import Newcomer, api_address
from tests.support.ministack import run_ministack
from tests.support.world import cards_on

pytestmark = pytest.mark.full


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    return install_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture
def site(tmp_path, command):
    with run_ministack(AUTH="true") as aws_url, Simulator(strict=True) as alexa:
        site = Site(tmp_path, aws_url, alexa, command)
        site.stack = "homeboard"
        yield site


@pytest.fixture
def newcomer_with(site, command, tmp_path):
    (tmp_path / "home").mkdir()
    with api_address(site) as url:
        yield lambda account: Newcomer(site, command, url, account, tmp_path / "home")


def test_straight_through(site, newcomer_with):
    newcomer = newcomer_with(site.alexa.add_user())
    status, turns = newcomer.run_setup()
    assert status == 0, newcomer.transcript
    assert list(cards_on(newcomer.kitchen)) == ["homeboard-welcome"]
    assert "The code on the screen: " not in turns
    assert set(Counter(turns).values()) == {1}
    assert list(site.path.iterdir()) == []
    for secret in ("local-secret", "Secret access key: test", site.saved_key()):
        assert secret not in newcomer.transcript
    printed = newcomer.transcript.replace("\r\n", "\n")
    for shown in blocks("docs/tutorial.md", "text"):
        assert Example("", f"…\n{shown}…\n").matches(f"\n{printed}\n"), shown

    assert site.memory_size("SkillFunction") == 512
    assert len(site.aws("cloudwatch").describe_alarms()["MetricAlarms"]) == 9
    events = site.aws("events")
    [rule] = [
        each for each in events.list_rules()["Rules"] if each["ScheduleExpression"] == "rate(5 minutes)"
    ]
    [target] = events.list_targets_by_rule(Rule=rule["Name"])["Targets"]
    assert target["Arn"].endswith(site.resource("SkillFunction"))
    assert site.invoke("SkillFunction", bundled.event("scheduled")) == {}
    findings = json.loads(site.succeed("doctor", "--json").out)["findings"]
    assert [each["level"] for each in findings if each["check"] == "simulation"] == ["ok"]


def test_interrupted_at_each_question(site, newcomer_with):
    """The device is not in the simulation's household, which brings the last question."""
    site.alexa.add_user()
    newcomer = newcomer_with(site.alexa.add_user())
    interrupted_at = []
    asked = Counter()
    while True:
        status, turns = newcomer.run_setup(goes_on_at=lambda turn: turn in interrupted_at)
        asked.update(turns)
        if status != 130:
            break
        interrupted_at.append(turns[-1])
    assert status == 0, newcomer.transcript
    assert list(cards_on(newcomer.kitchen)) == ["homeboard-welcome"]
    assert len(interrupted_at) == 10
    assert "Traceback" not in newcomer.transcript.replace("    Traceback", "")  # SAM's lines are indented.
    assert len(site.alexa.developer.skills) == 1
    assert newcomer.transcript.count("Homeboard is deployed.") == 1
    for question in ("Number: ", "Secret access key: ", "paste its address here."):
        assert asked[question] == 2
