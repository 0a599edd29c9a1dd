"""The estimate that `setup` shows and the benchmarks print rests on what the code and the template do."""

import json

import pytest

from bench import cost
from homeboard.alexa import ResultType
from homeboard_cli import bundled
from homeboard_cli.deployment import costs
from homeboard_cli.deployment.costs import NO_ALLOWANCES, Quantities, StackCosts, dollars
from homeboard_functions.push.handler import COUNTED_METRICS


@pytest.fixture
def log_lines(monkeypatch, capsys):
    """Returns the lines with metrics that have been logged since the last call."""
    monkeypatch.delenv("POWERTOOLS_METRICS_DISABLED")
    return lambda: [json.loads(line) for line in capsys.readouterr().out.splitlines() if '"_aws"' in line]


def metrics_in(lines):
    return {metric["Name"] for line in lines for metric in line["_aws"]["CloudWatchMetrics"][0]["Metrics"]}


def test_only_what_passes_an_allowance_is_paid_for():
    used = Quantities(alarms=11, metrics=3, http_requests=1_000_000)
    assert dollars(used) == pytest.approx(0.10 + 1)
    assert dollars(used, NO_ALLOWANCES) == pytest.approx(1.10 + 0.90 + 1)


def test_a_home_without_cameras_pays_under_ten_cents():
    assert dollars(StackCosts().month(changes_a_day=20)) < 0.10


def test_only_cameras_take_the_alarms_past_ten():
    assert StackCosts().fixed_month().alarms == 9
    assert StackCosts(cameras=True).fixed_month().alarms == 11


def test_the_schedules_are_read_from_the_template(monkeypatch):
    assert StackCosts().fixed_month().invocations == 43_200 + 8_640
    template = bundled.template()
    template["Resources"]["PushFunction"]["Properties"]["Events"]["Sweep"]["Properties"] = {
        "Schedule": "rate(10 minutes)"
    }
    monkeypatch.setattr(bundled, "template", lambda: template)
    assert StackCosts().fixed_month().invocations == 4_320 + 8_640


def test_more_memory_uses_more_of_lambdas_allowance():
    assert StackCosts(memory_size=1024).month().gb_seconds == 2 * StackCosts().month().gb_seconds


def test_a_change_takes_what_the_estimate_says():
    assert cost.one_change(devices=3, cards=12, text_length=60).billed == costs.CHANGE_IN_THE_TABLE


def test_an_idle_sweep_takes_what_the_estimate_says(world):
    with cost.metered(world) as usage:
        world.push()
    assert usage.billed == costs.IDLE_SWEEP_IN_THE_TABLE


def test_a_day_without_faults_has_the_metrics_that_the_estimate_says(home, log_lines):
    home.install_widget()
    home.put_card("dinner", text="Soup")
    home.world.later(60)
    assert metrics_in(log_lines()) == set(costs.EVERYDAY_METRICS)


def test_there_are_at_most_ten_metrics_without_cameras():
    assert len({*COUNTED_METRICS, "BacklogAge", "FailedRequests"} - {"Events", "EventErrors"}) <= 10


@pytest.mark.parametrize("result", ResultType)
def test_every_result_is_logged_and_only_the_listed_ones_are_metrics(home, log_lines, result):
    home.install_widget().answer(result)
    home.push()
    [line] = log_lines()
    assert f"Result.{result}" in line
    assert metrics_in([line]) <= {*COUNTED_METRICS, "BacklogAge"}
