import pytest
import requests


@pytest.fixture
def send(backend, user):
    def send(to=user.id, scope="alexa:skill_messaging", url=None, **body):
        token = backend.token(scope=scope).json()["access_token"]
        body = {"data": {"do": "sync"}} | body
        return backend.call("POST", f"v1/skillmessages/users/{to}", token, url, json=body).status_code

    return send


def test_a_message_brings_a_token_with_the_users_permissions(alexa, backend, user, send):
    user.grant_lists(write=False)
    assert send(expiresAfterSeconds=60) == 202
    alexa.tick()
    request, token = backend.requests[-1], backend.system["apiAccessToken"]
    assert (request["type"], request["message"]) == ("Messaging.MessageReceived", {"do": "sync"})
    assert backend.call("GET", "v2/householdlists", token).status_code == 200
    assert backend.call("POST", "v2/householdlists", token, json={"name": "a"}).status_code == 403


def test_tick_waits_for_what_a_message_sets_off(alexa, user, send):
    user.grant_lists()
    seen = []

    def skill(envelope):
        if "message" in envelope["request"]:
            headers = {"Authorization": f"Bearer {envelope['context']['System']['apiAccessToken']}"}
            with requests.Session() as http:
                http.trust_env = False
                http.post(f"{alexa.url}/v2/householdlists", json={"name": "Trip"}, headers=headers)
        seen.append(envelope["request"]["type"])

    alexa.skill = skill
    send()
    alexa.tick()
    assert sorted(seen) == ["AlexaHouseholdListEvent.ListCreated", "Messaging.MessageReceived"]


@pytest.mark.parametrize(
    "body",
    [
        {"data": {"n": 1}},
        {"data": None},
        {"data": {"a": "é" * 3000}},
        {"expiresAfterSeconds": 59},
        {"expiresAfterSeconds": 86_401},
    ],
)
def test_a_bad_message_is_not_delivered(alexa, backend, send, body):
    assert send(**body) == 400
    alexa.tick()
    assert backend.requests == []


def test_scope_user_region_and_rate(alexa, user, send):
    assert send(scope="alexa::datastore") == 403
    assert send(to="nobody") == send(url=alexa.regional_urls["EU"]) == 404
    user.disable()
    assert send() == 404
    user.enable()
    alexa.fail("messages", 500)
    alexa.rate_limit = 1
    assert [send(), send(), send()] == [500, 202, 429]
