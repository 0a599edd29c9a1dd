"""`homeboard deploy` with the real SAM, to ministack with roles enforced and to the simulator.

The tests are one story, in order. ministack's API Gateway is left out: ApiFunction gets its events directly.
"""

import base64
import json
import re
import time
from urllib.parse import urlsplit

import pytest

from homeboard import times
from homeboard.cameras.endpoint import INSTANCE
from homeboard_cli import bundled
from homeboard_cli.local import cloud
from homeboard_cli.local.stack import gateway_event
from homeboard_cli.simulator import Simulator
from tests.support.command import homeboard
from tests.support.ministack import run_ministack
from tests.support.sam import sam_variables
from tests.support.waiting import eventually
from tests.support.world import cards_on

pytestmark = pytest.mark.full

PNG = (bundled.ROOT / "skill-package/assets/skill-icon-108.png").read_bytes()


class Site:
    def __init__(self, aws_url, alexa):
        self.aws = cloud.clients(aws_url)
        self.alexa = alexa
        self.key = ""
        alexa.skill = lambda event: self.invoke("SkillFunction", event)
        alexa.smart_home = lambda event: self.invoke("SmartHomeFunction", event)

    def resource(self, name):
        found = self.aws("cloudformation").describe_stack_resource(
            StackName="homeboard", LogicalResourceId=name
        )
        return found["StackResourceDetail"]["PhysicalResourceId"]

    def invoke(self, function, event):
        reply = self.aws("lambda").invoke(FunctionName=self.resource(function), Payload=json.dumps(event))
        body = json.load(reply["Payload"])
        assert "FunctionError" not in reply, body
        return body

    def call(self, method, target, body=b"", status=None):
        raw = body if isinstance(body, bytes) else json.dumps(body).encode()
        reply = self.invoke(
            "ApiFunction", gateway_event(method, target, {"authorization": f"Bearer {self.key}"}, raw)
        )
        assert reply["statusCode"] == status if status else reply["statusCode"] < 300, reply
        return (
            base64.b64decode(reply["body"])
            if reply["isBase64Encoded"]
            else json.loads(reply["body"] or "null")
        )

    def images(self):
        return self.aws("s3").list_objects_v2(Bucket=self.resource("ImageBucket")).get("Contents", [])


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with run_ministack(AUTH="true") as aws_url, Simulator() as alexa, pytest.MonkeyPatch.context() as patch:
        variables = sam_variables(aws_url) | alexa.developer.environment()
        for name, value in variables.items():
            patch.setenv(name, value)
        patch.setenv("HOMEBOARD_LINKING_SECRET", "linking-secret")
        site = Site(aws_url, alexa)
        site.config = tmp_path_factory.mktemp("config")
        yield site


@pytest.fixture(autouse=True)
def scratch_config(site, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(site.config))


def test_a_deployment_that_fails_midway_carries_on(site):
    site.alexa.fail("credentials", 403)
    cameras = "--cameras", "--linking-client-id", "local-client"
    own = "--widget", bundled.ROOT / "examples/widget"
    failed = homeboard("deploy", *cameras, *own, "--set", f"AlexaUrl={site.alexa.url}")
    assert (failed.status, "run `homeboard deploy` again" in failed.err) == (1, True)

    done = homeboard("deploy")
    assert done.status == 0, done.err
    assert "ask home board for a pairing code" in done.out
    assert "local-secret" not in done.out + done.err
    [skill] = site.alexa.developer.skills.values()
    assert skill.manifest["apis"]["smartHome"]["endpoint"]["uri"].endswith(site.resource("SmartHomeFunction"))
    assert (skill.enabled, skill.linking["clientSecret"]) == (True, "linking-secret")
    for name in ("Board", "Camera", "List", "Departures"):
        links = re.findall(
            r"https://[^/\"]+(/[^\"]+)", skill.files[f"dataStorePackages/{name}/manifest.json"].decode()
        )
        assert [site.call("GET", link)[:4] for link in links] == [PNG[:4]] * 2
    site.call("GET", "/v1/assets/missing.png", status=404)


def test_the_stream_delivers_a_card_and_a_list(site):
    site.user = site.alexa.add_user()
    site.kitchen = kitchen = site.user.add_device()
    kitchen.install("Board")
    kitchen.install("List")
    site.key = site.call("POST", "/v1/pair", {"code": re.sub(r"\D", "", kitchen.say("PairIntent").speech)})[
        "key"
    ]
    site.call("PUT", "/v1/cards/dinner", {"text": "Soup"})
    assert "I added milk" in kitchen.say("AddItemIntent", item="milk").speech
    eventually(lambda: "milk" in str(kitchen.store) and cards_on(kitchen) == {"dinner": "Soup"})


def test_a_detection_is_reported_and_then_deleted_everywhere(site):
    def directive(name):
        payload = {"queryType": "QUERY_BY_IDENTIFIER", "query": {"ids": [identifier]}}
        event = site.user.directive("Alexa.DataController", name, payload, endpoint="door", instance=INSTANCE)
        return event["event"]

    site.user.link_account()
    site.call("PUT", "/v1/cameras/door", {"name": "Door"})
    site.call(
        "POST",
        "/v1/cameras/door/detections",
        {"id": "one", "class": "person", "time": times.iso(time.time())},
    )
    site.call("PUT", "/v1/cameras/door/detections/one/image", PNG)
    [event] = eventually(
        lambda: [e["event"] for e in site.user.events if e["event"]["header"]["name"] == "DataReport"]
    )
    identifier = event["payload"]["data"][0]["eventIdentifier"]
    report = directive("ReportData")
    assert site.call("GET", urlsplit(report["payload"]["data"][0]["frameImageUri"]).path) == PNG
    assert directive("DeleteData")["header"]["name"] == "DataDeleted"
    assert directive("ReportData")["payload"]["data"] == []
    eventually(lambda: not site.images())


def test_doctor_finds_nothing_and_then_what_was_broken(site):
    def problems():
        run = homeboard("doctor", "--json")
        found = {
            each["check"]: each["message"] for each in run.json["findings"] if each["level"] == "problem"
        }
        assert run.status == bool(found)
        return found

    assert problems() == {}
    assert "(Board, List): SUCCESS" in homeboard("doctor").out
    [skill] = site.alexa.developer.skills.values()
    manifest = skill.manifest
    manifest["apis"]["custom"]["interfaces"].pop(1)
    manifest["publishingInformation"]["locales"]["en-GB"] = {"name": "Homeboard"}
    manifest["events"]["endpoint"]["uri"] += "-old"
    skill.edit("skill.json", {"manifest": manifest | {"permissions": []}})
    skill.enabled, skill.linking["clientId"] = False, "another"
    site.aws("ssm").put_parameter(Name="/homeboard/client-secret", Value="wrong", Overwrite=True)
    found = problems()
    assert set(found) == {
        "credentials",
        "interfaces",
        "endpoints",
        "stage",
        "region",
        "permissions",
        "cameras",
    }
    assert "ALEXA_DATA_STORE" in found["interfaces"]


def test_deploying_again_mends_it_and_keeps_the_data(site):
    before = site.call("GET", "/v1/export")["items"]
    done = homeboard("deploy", "--force", "--set", "LogDays=7")
    assert done.status == 0, done.err
    assert (len(site.alexa.developer.skills), homeboard("doctor").status) == (1, 0)
    assert site.call("GET", "/v1/export")["items"] == before
    assert {"card", "listItem", "camera", "device"} <= {each["kind"] for each in before}


def test_the_schedule_delivers_what_the_stream_missed(site):
    functions = site.aws("lambda")
    [mapping] = functions.list_event_source_mappings(FunctionName=site.resource("PushFunction"))[
        "EventSourceMappings"
    ]
    functions.delete_event_source_mapping(UUID=mapping["UUID"])
    site.call("PUT", "/v1/cards/dinner", {"text": "Pasta"})
    eventually(lambda: cards_on(site.kitchen) == {"dinner": "Pasta"}, 150)


def test_the_roles_were_enforced_all_along(site):
    iam, role = site.aws("iam"), site.resource("ApiFunctionRole")
    for policy in iam.list_role_policies(RoleName=role)["PolicyNames"]:
        iam.delete_role_policy(RoleName=role, PolicyName=policy)
    site.call("GET", "/v1/cards", status=500)
