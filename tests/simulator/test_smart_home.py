import uuid

import pytest

from tests.simulator.backend import camera, connectivity, message, outcome

DATA = "Alexa.DataController"
INSTANCE = "DataController-SmartVisionData"
ID = "5f0c1d52-7a0e-4b52-8c11-0d9a3e6b7f21"
INVALID = (400, "INVALID_REQUEST_EXCEPTION")
TOO_LARGE = (413, "REQUEST_ENTITY_TOO_LARGE_EXCEPTION")


@pytest.fixture
def user(user):
    user.link_account()
    return user


def report(count=1, **fields):
    data = [{"eventIdentifier": ID, "imageNetClass": "person"} | fields] * count
    payload = {"dataSchema": {"type": "JSON", "schema": "SmartVisionData"}, "data": data}
    return message(DATA, "DataReport", payload, "1.0", instance=INSTANCE)


def deleted(count=1, **header):
    payload = {"queryType": "QUERY_BY_IDENTIFIER", "query": {"ids": [ID] * count}}
    return message(DATA, "DataDeleted", payload, "1.0", **{"instance": INSTANCE} | header)


def detection(**fields):
    sample = {"timeOfSample": "2027-01-15T08:00:00Z", "uncertaintyInMilliseconds": 0}
    event = {"eventIdentifier": str(uuid.uuid4()), "imageNetClass": "person"} | sample | fields
    return message("Alexa.SmartVision.ObjectDetectionSensor", "ObjectDetection", {"events": [event]}, "1.0")


def change(value):
    payload = {"change": {"cause": {"type": "PERIODIC_POLL"}, "properties": [connectivity(value)]}}
    return message("Alexa", "ChangeReport", payload)


def discovery(name, *endpoints):
    return message("Alexa.Discovery", name, {"endpoints": list(endpoints)})


@pytest.fixture
def send(backend, user):
    def send(body, scope_token=None, **options):
        token, event = backend.grant["access_token"], body["event"]
        scope = {"type": "BearerToken", "token": scope_token or token}
        if event["header"]["namespace"] == "Alexa.Discovery":
            event["payload"]["scope"] = scope
        else:
            event["endpoint"] = {"endpointId": "porch", "scope": scope}
        return outcome(backend.call("POST", "v3/events", token, json=body, **options))

    return send


@pytest.fixture
def answer(alexa, user):
    def answer(reply, endpoint="porch", echo=True):
        seen = []

        def smart_home(event):
            seen.append(directive := event["directive"])
            if "endpoint" in directive:
                reply["event"]["endpoint"] = {"endpointId": endpoint}
                if echo:
                    reply["event"]["header"]["correlationToken"] = directive["header"]["correlationToken"]
            return reply

        alexa.smart_home = smart_home
        return seen

    return answer


def test_the_gateway_keeps_each_kind_of_event(send, user):
    events = [report(), deleted(50), detection(), change("UNREACHABLE")]
    events += [discovery("AddOrUpdateReport", camera()), discovery("DeleteReport", {"endpointId": "porch"})]
    assert [send(event) for event in events] == [(202, None)] * 6
    assert user.events == events


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (report(frameIndex="2"), INVALID),
        (report(eventIdentifier="1700000000.1-abc"), INVALID),
        (deleted(51), TOO_LARGE),
        (deleted(instance=""), INVALID),
        (deleted(payloadVersion="3"), INVALID),
        (deleted(correlationToken="made-up"), INVALID),
        (detection(imageNetClass="cat"), INVALID),
        (detection(timeOfSample="2027-01-15T08:00:00+00:00"), INVALID),
        (detection(timeOfSample="2027-01-15T08:00:00.1234Z"), INVALID),
        (change("DOWN"), INVALID),
        (message("Alexa", "StateReport", {}), INVALID),
        (discovery("AddOrUpdateReport", camera("a.b")), INVALID),
        (discovery("AddOrUpdateReport", camera(), camera()), INVALID),
        (discovery("AddOrUpdateReport", camera() | {"friendlyName": "a" * 129}), INVALID),
        (discovery("AddOrUpdateReport", *(camera(str(n)) for n in range(301))), TOO_LARGE),
        (discovery("AddOrUpdateReport", camera() | {"cookie": {"a": "a" * 256_000}}), TOO_LARGE),
        (discovery("DeleteReport", camera()), INVALID),
    ],
)
def test_the_gateway_refuses(send, user, event, expected):
    assert send(event) == expected
    assert user.events == []


def test_events_for_one_object_are_30_seconds_apart_but_may_be_repeated(send):
    first = detection(objectIdentifier=ID)
    assert send(first) == send(first) == (202, None)
    assert send(detection(objectIdentifier=ID, timeOfSample="2027-01-15T08:00:29Z")) == INVALID
    assert send(detection(objectIdentifier=ID, timeOfSample="2027-01-15T08:00:30Z")) == (202, None)


def test_the_gateway_checks_the_token_and_the_region(alexa, send):
    assert send(report(), scope_token="other") == INVALID
    assert send(report(), url=alexa.regional_urls["EU"]) == (403, "SKILL_NEVER_ENABLED_EXCEPTION")
    assert send(report(), url=alexa.regional_urls["NA"]) == (202, None)
    alexa.expire_tokens()
    assert send(report()) == (401, "INVALID_ACCESS_TOKEN_EXCEPTION")


def test_a_revoked_grant_is_dead_until_the_next_link(backend, send, user):
    user.revoke_grant()
    assert send(report()) == (403, "SKILL_DISABLED_EXCEPTION")
    refresh = backend.token("refresh_token", refresh_token=backend.grant["refresh_token"])
    assert outcome(refresh) == (400, "invalid_grant")
    user.link_account()
    assert send(report()) == (202, None)
    assert len(user.events) == 1


def test_a_directive_carries_the_token_in_its_place(user, answer):
    scope = {"type": "BearerToken", "token": user.access_token}
    seen = answer(discovery("Discover.Response", camera()))
    user.directive("Alexa.Discovery", "Discover")
    assert seen[0]["payload"] == {"scope": scope}
    seen = answer(reply := deleted())
    assert user.directive(DATA, "DeleteData", {"queryType": "QUERY_ALL"}, endpoint="porch") == reply
    assert (seen[0]["endpoint"]["scope"], seen[0]["header"]["payloadVersion"]) == (scope, "1.0")


@pytest.mark.parametrize(
    ("reply", "options", "cause"),
    [
        (report(), {"echo": False}, "correlationToken"),
        (report(), {"endpoint": "garden"}, "endpointId"),
        (report(2), {}, "maxResults"),
        (report(mediaId=None), {}, r"data\[0\].mediaId"),
        (deleted(), {}, "not Alexa.DataController.DataReport"),
        (message(DATA, "ErrorResponse", {"type": "INTERNAL_ERROR", "message": "x"}, "1.0"), {}, "type"),
    ],
)
def test_a_wrong_reply_raises_with_the_cause(user, answer, reply, options, cause):
    answer(reply, **options)
    with pytest.raises(AssertionError, match=cause):
        user.directive(DATA, "ReportData", {"queryType": "QUERY_ALL", "maxResults": 1}, endpoint="porch")


def test_an_error_is_a_valid_reply(user, answer):
    answer(message("Alexa", "ErrorResponse", {"type": "NO_SUCH_ENDPOINT", "message": "Gone."}))
    reply = user.directive("Alexa", "ReportState", endpoint="porch")
    assert reply["event"]["payload"]["type"] == "NO_SUCH_ENDPOINT"


def test_a_state_report_holds_what_discovery_called_retrievable(user, answer):
    answer(discovery("Discover.Response", camera()))
    user.directive("Alexa.Discovery", "Discover")
    answer(message("Alexa", "StateReport", {}) | {"context": {"properties": [connectivity()]}})
    user.directive("Alexa", "ReportState", endpoint="porch")
    answer(message("Alexa", "StateReport", {}))
    with pytest.raises(AssertionError, match="connectivity"):
        user.directive("Alexa", "ReportState", endpoint="porch")
