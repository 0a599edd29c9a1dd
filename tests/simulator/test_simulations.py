import threading

import pytest

from tests.management.samples import tides

REPLY = {"version": "1.0", "response": {"outputSpeech": {"type": "PlainText", "text": "High tide"}}}


@pytest.fixture
def skill(alexa):
    skill = alexa.developer.add_skill(tides())
    skill.edit(
        "skill.json", {"manifest": skill.manifest | {"apis": {"custom": {"endpoint": {"uri": "arn:f"}}}}}
    )
    skill.enabled = True
    alexa.skill = lambda event: REPLY
    return skill


@pytest.fixture
def call(alexa, http, skill):
    def call(method, path="", **body):
        headers = {"Authorization": f"Bearer {alexa.developer.access_token()}"}
        url = f"{alexa.url}/v2/skills/{skill.id}/stages/development/simulations{path}"
        return http.request(method, url, headers=headers, json=body or None)

    return call


@pytest.fixture
def start(call):
    def start(sentence, locale="en-US", **more):
        return call("POST", input={"content": sentence}, device={"locale": locale}, **more)

    return start


@pytest.fixture
def say(call, start):
    def say(sentence, **more):
        path = "/" + start(sentence, **more).json()["id"]
        assert call("GET", path).json()["status"] == "IN_PROGRESS"
        return call("GET", path).json()

    return say


def sent_in(simulation):
    [invocation] = simulation["result"]["skillExecutionInfo"]["invocations"]
    return invocation["invocationRequest"]["body"]


def test_the_result_holds_the_skills_reply(say):
    simulation = say("open tide table")
    assert simulation["status"] == "SUCCESSFUL"
    [invocation] = simulation["result"]["skillExecutionInfo"]["invocations"]
    assert invocation["invocationResponse"]["body"] == REPLY
    assert (
        simulation["result"]["alexaExecutionInfo"]["alexaResponses"][0]["content"]["caption"] == "High tide"
    )


@pytest.mark.parametrize("sentence", ["open tide table", "Alexa, open Tide Table skill.", "tide table"])
def test_the_name_alone_opens_the_skill(say, sentence):
    assert sent_in(say(sentence))["request"]["type"] == "LaunchRequest"


@pytest.mark.parametrize(
    "sentence", ["ask tide table tide in Le Havre", "ask tide table for tide in le havre?"]
)
def test_a_sample_gives_its_intent_and_slots(say, sentence):
    intent = sent_in(say(sentence))["request"]["intent"]
    assert (intent["name"], intent["slots"]["port"]["value"]) == ("TideIntent", "le havre")


@pytest.mark.parametrize("sentence", ["open home board", "tide in Brest", "ask tide table for the moon"])
def test_what_is_not_in_the_model_fails_and_calls_nothing(say, sentence):
    simulation = say(sentence)
    assert simulation["status"] == "FAILED"
    assert list(simulation["result"]) == ["error"]


def test_a_session_goes_on_unless_a_new_one_is_forced(alexa, say):
    alexa.skill = lambda event: {"response": {"shouldEndSession": False}}
    say("open tide table")
    assert sent_in(say("tide in Brest"))["session"]["new"] is False
    assert say("stop", session={"mode": "FORCE_NEW_SESSION"})["status"] == "FAILED"


def test_it_speaks_as_the_first_user_even_before_they_are_added(alexa, say):
    before = sent_in(say("open tide table"))["context"]["System"]
    developer = alexa.add_user("EU")
    alexa.add_user()
    after = sent_in(say("open tide table"))["context"]["System"]
    assert before["user"]["userId"] == after["user"]["userId"] == developer.id
    assert after["device"]["supportedInterfaces"] == {}
    assert (developer.devices, alexa.devices) == ([], {})


def test_a_handler_that_raises_fails_the_simulation(alexa, say):
    alexa.skill = lambda event: 1 / 0
    simulation = say("open tide table")
    assert simulation["status"] == "FAILED"
    assert "invocationResponse" not in simulation["result"]["skillExecutionInfo"]["invocations"][0]


def test_a_skill_without_an_endpoint_is_not_called(say, skill):
    skill.edit("skill.json", {"manifest": skill.manifest | {"apis": {"custom": {}}}})
    assert "no endpoint" in say("open tide table")["result"]["error"]["message"]


def test_only_one_runs_at_a_time(alexa, start):
    may_answer = threading.Event()
    alexa.skill = lambda event: may_answer.wait(30) and REPLY
    assert start("open tide table").status_code == 200
    assert start("open tide table").status_code == 409
    may_answer.set()
    alexa.tick()
    assert start("open tide table").status_code == 200


def test_what_is_refused(call, start, skill):
    assert start("open tide table", "de-DE").status_code == 400
    assert start(" ").status_code == 400
    assert start("open tide table", session={"mode": "NEW"}).status_code == 400
    assert call("GET", "/unknown").status_code == 404
    skill.enabled = False
    assert start("open tide table").status_code == 403


def test_a_result_is_kept_for_ten_minutes(call, start, clock):
    path = "/" + start("open tide table").json()["id"]
    clock.now += 599
    assert call("GET", path).status_code == 200
    clock.now += 1
    assert call("GET", path).status_code == 404
