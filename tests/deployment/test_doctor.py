"""`homeboard doctor`, with the table in moto and the skill in the simulator.

CloudFormation's and Lambda's replies are canned. tests/shipped runs it against a deployed stack.
"""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from botocore.awsrequest import AWSResponse

from homeboard.alexa import simulations
from homeboard.households.ids import sync_job
from homeboard.jobs.failures import Failure
from homeboard_cli import bundled
from homeboard_cli.deployment.account import AwsAccount
from homeboard_cli.deployment.interaction_model import model_for
from homeboard_cli.local import cloud
from homeboard_cli.local.stack import CLIENT_SECRET, SKILL_ID, environment
from tests.support.command import homeboard
from tests.support.events import skill_event

ACCOUNT_ID = "210987654321"
SKILL_ARN = f"arn:aws:lambda:us-east-1:{ACCOUNT_ID}:function:skill"
SMART_HOME_ARN = f"arn:aws:lambda:us-east-1:{ACCOUNT_ID}:function:smart-home"
CANNED = ("cloudformation", "lambda")
MODELS = {f"interactionModels/custom/{locale}.json": model_for(locale) for locale in ("en-US", "de-DE")}
COMPLAINTS = ["exception-encountered", "runtime-error", "session-error", "installation-error"]


class Gateway(BaseHTTPRequestHandler):
    def do_GET(self):
        site = self.server.site
        status, _, body = site.gateway_reply or site.world.stack.http("GET", self.path, dict(self.headers))
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Site:
    """A healthy deployment, whose parts a test can break."""

    def __init__(self, world, url):
        self.world = world
        self.url = url
        self.gateway_reply = None
        self.denied = set()  # AWS operations.
        self.concurrency = 1000
        self.skill = world.alexa.developer.add_skill(
            {"skill.json": {"manifest": healthy_manifest()}, **MODELS}
        )
        self.skill.enabled = True

    def edit_manifest(self, change):
        manifest = self.skill.manifest
        change(manifest)
        self.skill.edit("skill.json", {"manifest": manifest})

    def answer_aws(self, model, **_):
        if model.name in self.denied:
            error = {"Code": "AccessDeniedException", "Message": f"arn:aws:iam::{ACCOUNT_ID}:user/a@b.test"}
            return AWSResponse("", 403, {}, None), {"Error": error}
        outputs = {
            "ApiUrl": self.url,
            "TableName": self.world.app.settings.table,
            "SkillFunctionArn": SKILL_ARN,
            "SmartHomeFunctionArn": SMART_HOME_ARN,
        }
        stack = {
            "StackStatus": "CREATE_COMPLETE",
            "Outputs": [{"OutputKey": name, "OutputValue": value} for name, value in outputs.items()],
        }
        variables = environment(self.world.app.settings.table, alexa_url=self.world.alexa.url)
        principals = ["alexa-appkit.amazon.com", "alexa-connectedhome.amazon.com"]
        replies = {
            "DescribeStacks": {"Stacks": [stack]},
            "GetFunctionConfiguration": {"Environment": {"Variables": variables}},
            "GetPolicy": {"Policy": json.dumps({"Statement": [{"Principal": each} for each in principals]})},
            "GetAccountSettings": {"AccountLimit": {"ConcurrentExecutions": self.concurrency}},
        }
        return AWSResponse("", 200, {}, None), replies[model.name]


def healthy_manifest():
    interfaces = ["DATA_STORE", "DATASTORE_PACKAGEMANAGER", "EXTENSION", "PRESENTATION_APL"]
    custom = {
        "endpoint": {"uri": SKILL_ARN},
        "interfaces": [{"type": f"ALEXA_{each}"} for each in interfaces],
    }
    return {
        "apis": {"custom": custom},
        "events": {"endpoint": {"uri": SKILL_ARN}},
        "permissions": [{"name": "alexa::async_event:write"}],
        "publishingInformation": {"locales": {"en-US": {"name": "Homeboard"}}},
    }


@pytest.fixture(scope="module")
def canned_clients():
    return cloud.clients("http://127.0.0.1:9")  # No request is sent: each is answered before the call.


@pytest.fixture
def site(world, canned_clients, monkeypatch):
    server = HTTPServer(("127.0.0.1", 0), Gateway)
    server.site = site = Site(world, f"http://127.0.0.1:{server.server_port}")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    emitters = [canned_clients(service).meta.events for service in CANNED]
    for emitter in emitters:
        emitter.register("before-call", site.answer_aws)
    world.alexa.developer.polls = 0
    monkeypatch.setattr(simulations, "POLL_SECONDS", 0)
    monkeypatch.setattr(
        AwsAccount,
        "client",
        lambda self, service: (canned_clients if service in CANNED else world.clients)(service),
    )
    for name, value in world.alexa.developer.environment().items():
        monkeypatch.setenv(name, value)
    yield site
    for emitter in emitters:
        emitter.unregister("before-call", site.answer_aws)
    server.shutdown()
    server.server_close()


def found(level, *arguments):
    """The messages of this level, by check."""
    messages = {}
    for finding in homeboard("doctor", "--json", *arguments).json["findings"]:
        if finding["level"] == level:
            messages[finding["check"]] = messages.get(finding["check"], "") + finding["message"]
    return messages


def test_cameras_are_offered_in_en_us(site):
    assert "--cameras` turns them on" in found("ok")["cameras"]


def test_a_german_skill_is_at_home_in_ireland_and_is_offered_no_cameras(site):
    site.edit_manifest(
        lambda it: it.update(publishingInformation={"locales": {"de-DE": {"name": "Homeboard"}}})
    )
    good = found("ok", "--region", "eu-west-1")
    assert good["region"] == "eu-west-1 serves de-DE."
    assert good["cameras"] == "They are off. Alexa has camera detections only in en-US."


def test_a_healthy_deployment_has_only_good_findings(site, home):
    home.install_widget()
    home.push()
    run = homeboard("doctor", "--json")
    assert run.status == 0
    assert {finding["level"] for finding in run.json["findings"]} == {"ok"}
    assert {tuple(finding) for finding in run.json["findings"]} == {("check", "level", "message")}
    assert "(Board): SUCCESS" in run.json["findings"][-1]["message"]


def test_the_skill_is_opened_by_simulation_and_the_households_data_stays(site, home):
    home.install_widget()
    home.put_card("dinner", text="Soup")
    home.push()
    before = site.world.items()
    assert found("ok")["simulation"] == '"Alexa, open home board" reaches the skill, and it answers.'
    assert site.world.items() == before


def test_the_simulation_speaks_the_language_of_the_households_devices(site, home):
    locales = {"en-US": {"name": "Homeboard"}, "de-DE": {"name": "Homeboard"}}
    site.edit_manifest(lambda it: it.update(publishingInformation={"locales": locales}))
    home.user.add_device(locale="de-DE").install("Board")
    assert "öffne home board" in found("ok")["simulation"]


def test_a_name_that_alexa_does_not_pass_on_is_a_warning(site):
    listing = {"name": "Homeboard", "examplePhrases": ["Alexa, open family wall"]}
    site.edit_manifest(lambda it: it.update(publishingInformation={"locales": {"en-US": listing}}))
    assert "--invocation-name" in found("warning")["simulation"]


def test_a_simulation_that_amazon_refuses_is_a_warning(site):
    site.world.alexa.fail("simulation", 403)
    assert "simulation" in found("warning")


def test_a_function_that_crashes_is_a_problem(site):
    site.world.alexa.skill = lambda event: 1 / 0
    assert "got no answer" in found("problem")["simulation"]


def test_a_function_that_apologises_is_a_problem(site, monkeypatch):
    monkeypatch.setattr(site.world.app, "households", None)
    assert "something went wrong" in found("problem")["simulation"]


def test_each_complaint_is_shown_with_what_to_do(site):
    for name in [*COMPLAINTS, "session-error"]:
        site.world.stack.invoke("SkillFunction", bundled.event(f"skill-{name}"))
    shown = found("warning")["complaints"]
    assert "could not use a reply: INVALID_RESPONSE, once" in shown
    assert "failed on a device: INVALID_DATASOURCE" in shown
    assert "ended in error: INVALID_RESPONSE, 2 times" in shown
    assert "could not be installed (Board): PACKAGEMANAGER_INTERNAL_ERROR" in shown
    assert "send the widget to the device again" in shown


@pytest.mark.parametrize(
    ("status", "body", "level", "advice"),
    [
        (500, b'{"message": "Internal Server Error"}', "problem", "ApiFunction's log"),
        (404, b'{"message": "Not Found"}', "problem", "not as Homeboard does"),
        (401, b'{"message": "Unauthorized"}', "problem", "not as Homeboard does"),
        (200, b"<html>", "problem", "not as Homeboard does"),
        (503, b'{"message": "Service Unavailable"}', "warning", "throttled"),
    ],
)
def test_a_gateway_that_answers_wrongly(site, status, body, level, advice):
    site.gateway_reply = status, {}, body
    assert advice in found(level)["api"]


def test_homeboard_url_is_called_in_place_of_the_stacks(site, monkeypatch):
    monkeypatch.setenv("HOMEBOARD_URL", site.url + "/")
    site.url = "no URL"
    assert "answers" in found("ok")["api"]
    monkeypatch.delenv("HOMEBOARD_URL")
    assert "cannot be reached" in found("problem")["api"]


def test_a_low_concurrency_limit_is_a_warning(site):
    site.concurrency = 10
    assert "only 10 Lambda invocations" in found("warning")["concurrency"]


def test_a_limit_that_cannot_be_read_is_no_problem(site):
    site.denied = {"GetAccountSettings"}
    assert homeboard("doctor").status == 0


def test_a_check_that_fails_hides_no_other(site):
    site.denied = {"GetPolicy"}
    assert set(found("problem")) == {"permissions"}
    assert "backlog" in found("ok")


def test_force_is_advised_only_with_the_id_of_the_stacks_own_skill(site):
    site.edit_manifest(lambda manifest: manifest["apis"]["custom"]["interfaces"].pop())
    assert f"`--skill-id {SKILL_ID} --force`" in found("problem")["interfaces"]


def test_force_is_not_advised_for_a_skill_that_may_be_another(site):
    site.edit_manifest(lambda manifest: manifest["apis"].update(custom={"endpoint": {"uri": "arn:other"}}))
    shown = homeboard("doctor").out
    assert "may be another of yours" in shown
    assert "--force" not in shown


def test_advice_names_a_stack_that_is_not_the_default(site):
    site.skill.enabled = False
    advice = found("problem", "--stack-name", "cabin")["stage"]
    assert "`homeboard deploy --stack-name cabin --region us-east-1`" in advice


@pytest.mark.parametrize("api", ["smartHome", "householdList"])
def test_a_skill_that_is_not_custom_only_is_enabled_in_the_app(site, api):
    site.skill.enabled = False
    site.edit_manifest(lambda manifest: manifest["apis"].update({api: {}}))
    advice = found("problem")["stage"]
    assert "Alexa app" in advice
    assert "deploy" not in advice


def test_a_deleted_skill_is_one_clear_finding(site):
    site.world.alexa.developer.skills.clear()
    problems = found("problem")
    assert set(problems) == {"skill"}
    assert "If it was deleted" in problems["skill"]


def test_a_skill_that_never_built_is_not_called_deleted(site):
    site.world.alexa.fail("manifest", 404)
    assert "first import failed" in found("problem")["skill"]


def test_an_enablement_that_amazon_will_not_tell_is_a_warning(site):
    site.edit_manifest(lambda manifest: manifest["apis"].update(householdList={}))
    site.world.alexa.fail("enablement", 403, times=10)
    assert "Alexa app" in found("warning")["stage"]
    assert found("problem") == {}


def test_a_skill_without_credentials_is_one_clear_finding(site):
    developer = site.world.alexa.developer
    developer.skills.clear()
    developer.add_skill({"skill.json": {"manifest": healthy_manifest() | {"permissions": []}}}).enabled = True
    problems = found("problem")
    assert set(problems) == {"credentials"}
    assert "has no credentials" in problems["credentials"]


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_the_report_holds_nothing_private(site, home, form):
    world = site.world
    kitchen = home.install_widget()
    diary = home.install_widget("MyDiary")
    home.put_card("dinner", text="Soup at seven")
    home.add_camera()
    home.push()
    for name in COMPLAINTS:
        world.stack.invoke("SkillFunction", skill_event(name, home.user, kitchen))
    failed = skill_event(
        "installation-error", home.user, diary, packageId="MyDiary", error={"type": "MY_WORDS"}
    )
    world.stack.invoke("SkillFunction", failed)
    world.app.table.write(Failure(sync_job(home.id), kitchen.id, "Soup", "Soup", world.clock.now()).write())
    site.edit_manifest(lambda manifest: manifest["apis"].update(smartHome={"endpoint": {"uri": "arn:other"}}))
    site.denied = {"GetPolicy"}
    shown_to_operator = [ACCOUNT_ID, "arn:", "a@b.test", "127.0.0.1", "amzn1", "cabin", "Soup", "MyDiary"]
    shown_to_operator += ["MY_WORDS", home.id, kitchen.id[-12:]]
    never_shown = [home.key, home.user.id, CLIENT_SECRET, "Atza|", world.app.settings.table]

    full = homeboard("doctor", "--stack-name", "cabin").out
    assert [each for each in shown_to_operator if each not in full] == []
    run = homeboard("doctor", "--stack-name", "cabin", "--report", *form)
    assert [each for each in shown_to_operator + never_shown if each in run.out + run.err] == []
    assert "PACKAGEMANAGER_INTERNAL_ERROR" in run.out
    assert run.status == 1


def test_the_report_gives_versions_and_counts_like_devices(site, home):
    home.install_widget()
    home.install_widget()
    home.push()
    report = homeboard("doctor", "--report").out
    assert re.match(r"homeboard +\d+\.\d+", report)
    assert "<device> (Board): SUCCESS at <time>. (2 alike)" in report


def test_the_report_is_safe_when_the_stack_cannot_be_read(site):
    site.denied = {"DescribeStacks"}
    run = homeboard("doctor", "--report")
    assert "Could not check this (ClientError)" in run.out
    assert ACCOUNT_ID not in run.out + run.err
