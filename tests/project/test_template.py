import json
import subprocess

import pytest

from homeboard.config import Settings
from homeboard_cli import bundled
from tests.support.ministack import TOOLS

TEMPLATE = bundled.template()
RESOURCES = TEMPLATE["Resources"]


def of_type(kind):
    return {name: each.get("Properties", {}) for name, each in RESOURCES.items() if each["Type"] == kind}


FUNCTIONS = of_type("AWS::Serverless::Function")


def test_only_this_skill_may_invoke_the_two_alexa_functions():
    permissions = of_type("AWS::Lambda::Permission").values()
    from_alexa = [each for each in permissions if each["Principal"] != "apigateway.amazonaws.com"]
    assert {each["Principal"]: (each["FunctionName"], each["EventSourceToken"]) for each in from_alexa} == {
        "alexa-appkit.amazon.com": ({"Ref": "SkillFunction"}, {"Ref": "SkillId"}),
        "alexa-connectedhome.amazon.com": ({"Ref": "SmartHomeFunction"}, {"Ref": "SkillId"}),
    }


def test_only_this_stacks_socket_api_may_invoke_the_api_function():
    permissions = of_type("AWS::Lambda::Permission").values()
    [permission] = [each for each in permissions if each["Principal"] == "apigateway.amazonaws.com"]
    assert permission["FunctionName"] == {"Ref": "ApiFunction"}
    assert "${AWS::AccountId}:${SocketApi}/" in json.dumps(permission["SourceArn"])


@pytest.mark.parametrize("name", ["SkillFunction", "SmartHomeFunction", "ApiFunction", "PushFunction"])
def test_each_function_has_its_handler_its_settings_and_logs_that_expire(name):
    function = FUNCTIONS[name]
    module, _, handler = function["Handler"].rpartition(".")
    assert callable(getattr(__import__(module, fromlist=[handler]), handler))
    variables = TEMPLATE["Globals"]["Function"]["Environment"]["Variables"]
    assert Settings.from_environment(dict.fromkeys(variables, "1")).table == "1"
    assert RESOURCES[function["LoggingConfig"]["LogGroup"]["Ref"]]["Properties"]["RetentionInDays"]


def test_the_client_secret_is_only_ever_named():
    assert [name for name in TEMPLATE["Parameters"] if "Secret" in name] == ["ClientSecretParameter"]
    assert "resolve:ssm" not in json.dumps(TEMPLATE)


def test_no_role_can_scan_or_has_a_wildcard():
    for function in FUNCTIONS.values():
        for statement in function["Policies"][0]["Statement"]:
            assert statement["Resource"] != "*"
            assert "*" not in str(statement["Action"])
            assert "Scan" not in str(statement["Action"])


def test_data_survives_the_stack_and_nothing_needs_reserved_or_paid_capacity():
    kept = {name for name, each in RESOURCES.items() if each.get("DeletionPolicy", "").startswith("Retain")}
    assert kept == {*of_type("AWS::DynamoDB::Table"), *of_type("AWS::S3::Bucket")}
    table = RESOURCES["Table"]["Properties"]
    assert table["PointInTimeRecoverySpecification"]["PointInTimeRecoveryEnabled"]
    assert table["BillingMode"] == "PAY_PER_REQUEST"
    assert "Concurren" not in json.dumps(RESOURCES)


def test_the_api_is_throttled_and_no_record_can_block_the_stream():
    assert RESOURCES["HttpApi"]["Properties"]["DefaultRouteSettings"]["ThrottlingRateLimit"]
    assert FUNCTIONS["PushFunction"]["Events"]["Wake"]["Properties"]["MaximumRetryAttempts"] == 0


@pytest.mark.parametrize("function", ["SkillFunction", "SmartHomeFunction", "ApiFunction"])
def test_alarms_watch_the_errors_and_throttles_of_each_front_function(function):
    dimensions = [{"Name": "FunctionName", "Value": {"Ref": function}}]
    alarms = of_type("AWS::CloudWatch::Alarm").values()
    assert {each["MetricName"] for each in alarms if each["Dimensions"] == dimensions} == {
        "Errors",
        "Throttles",
    }


@pytest.mark.parametrize("kind", ["speech", "directive", "api"])
def test_a_failure_that_a_front_function_answers_is_counted_for_the_alarm(home, kind, monkeypatch, capsys):
    def break_table(operation, parameters):
        raise RuntimeError("The table is down.")

    home.add_camera()
    send = {
        "speech": lambda: home.speaker.say("PairIntent"),
        "directive": lambda: home.user.directive("Alexa.Discovery", "Discover"),
        "api": lambda: home.request("GET", "/v1/cards"),
    }
    monkeypatch.delenv("POWERTOOLS_METRICS_DISABLED")
    with home.world.watching_table(break_table):
        send[kind]()
    metric = RESOURCES["FailedRequestsAlarm"]["Properties"]["MetricName"]
    assert f'"Name":"{metric}"' in capsys.readouterr().out


def test_each_alarm_watches_a_metric_that_the_push_publishes(home, monkeypatch, capsys):
    home.install_widget()
    home.world.alexa.fail("commands", 403)
    monkeypatch.delenv("POWERTOOLS_METRICS_DISABLED")
    home.world.later(5)
    published = capsys.readouterr().out
    ours = [
        each["MetricName"]
        for each in of_type("AWS::CloudWatch::Alarm").values()
        if each["Namespace"] == "Homeboard"
    ]
    assert [name for name in ours if f'"Name":"{name}"' in published] == [
        "BacklogAge",
        "Failures",
        "CredentialsRejected",
    ]


def test_every_function_has_the_memory_that_a_new_account_allows():
    assert TEMPLATE["Parameters"]["MemorySize"]["Default"] == 512
    assert TEMPLATE["Globals"]["Function"]["MemorySize"] == {"Ref": "MemorySize"}
    assert [name for name, function in FUNCTIONS.items() if "MemorySize" in function] == []


def test_the_schedule_that_keeps_the_skill_warm_calls_nothing(world):
    assert FUNCTIONS["SkillFunction"]["Events"]["KeepWarm"]["Properties"] == {"Schedule": "rate(5 minutes)"}
    with world.watching_table() as table_calls:
        assert world.stack.invoke("SkillFunction", bundled.event("scheduled")) == {}
    assert table_calls == []
    assert world.alexa.calls == []


@pytest.mark.full
def test_sam_finds_nothing_wrong():
    done = subprocess.run(
        [TOOLS / "sam/bin/sam", "validate", "--lint"], cwd=bundled.ROOT, capture_output=True, text=True
    )
    assert (done.returncode, "is a valid SAM Template" in done.stdout) == (0, True), done
