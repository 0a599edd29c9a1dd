"""Our client and Amazon's SDK, each through all nine operations."""

import time
from dataclasses import replace

import pytest
import requests
from ask_sdk_core.serialize import DefaultSerializer
from ask_sdk_model.services import ApiClient, ApiClientResponse, ApiConfiguration, ServiceException
from ask_sdk_model.services import list_management as sdk

from homeboard import alexa
from homeboard.alexa import ListApi, transport
from tests.lists.conftest import amazon_token
from tests.support.world import FakeClock


class Redirected(ApiClient):
    def __init__(self, url):
        self.url = url

    def invoke(self, request):
        url = request.url.replace("https://api.amazonalexa.com", self.url)
        body = request.body and DefaultSerializer().serialize(request.body)
        reply = requests.request(request.method, url, headers=dict(request.headers), json=body)
        return ApiClientResponse(list(reply.headers.items()), reply.text, reply.status_code)


def test_amazons_sdk_works_against_our_lists(new_token):
    url, key = new_token("own")
    client = sdk.ListManagementServiceClient(
        ApiConfiguration(DefaultSerializer(), Redirected(url), key, "https://api.amazonalexa.com")
    )
    active, completed = sdk.ListItemState.active, sdk.ListItemState.completed
    garden = client.create_list(sdk.CreateListRequest("Garden", sdk.ListState.active)).list_id
    assert client.update_list(garden, sdk.UpdateListRequest("Yard", sdk.ListState.active, 1)).version == 2
    assert [each.name for each in client.get_lists_metadata().lists][2:] == ["Yard"]
    item = client.create_list_item(garden, sdk.CreateListItemRequest("rake", active)).id
    client.update_list_item(garden, item, sdk.UpdateListItemRequest("hoe", completed, 1))
    assert client.get_list_item(garden, item).status == completed
    assert [each.value for each in client.get_list(garden, "completed").items] == ["hoe"]
    with pytest.raises(ServiceException) as conflict:
        client.update_list_item(garden, item, sdk.UpdateListItemRequest("spade", active, 1))
    assert (conflict.value.status_code, conflict.value.body.message[:10]) == (409, "version is")
    client.delete_list_item(garden, item)
    client.delete_list(garden)
    assert len(client.get_lists_metadata().lists) == 2


@pytest.mark.parametrize("source", ["amazon", "own"])
def test_our_client_does_all_nine_operations(new_token, source):
    api = ListApi(*new_token(source))
    garden = api.update_list(replace(api.create_list("Garden"), name="Yard"))
    assert api.lists()[2:] == [garden] == [alexa.HouseholdList(garden.id, "Yard", "active", 2)]
    made = api.create_item(garden.id, "rake")
    changed = api.update_item(garden.id, replace(made, status="completed"))
    assert list(api.items(garden.id, "completed")) == [api.get_item(garden.id, made.id)] == [changed]
    assert int(made.created) == changed.created == pytest.approx(time.time(), abs=600)  # Both date formats.
    with pytest.raises(alexa.Rejected, match="409 VersionConflict"):
        api.update_item(garden.id, made)
    api.delete_item(garden.id, made.id)
    api.delete_list(garden.id)
    with pytest.raises(alexa.NotFound):
        api.delete_list(garden.id)


@pytest.fixture
def api(make_world):
    world = make_world()
    world.alexa.skill = lambda event: {"version": "1.0", "response": {}}
    api = ListApi(world.alexa.url, amazon_token(world.alexa.add_user()), clock=world.clock)
    return world.alexa, api


def test_the_client_keeps_to_the_rate_and_reads_every_page(api):
    amazon, api = api
    shopping = api.lists()[0].id
    for number in range(120):
        api.create_item(shopping, str(number))
    assert [item.value for item in api.items(shopping)] == [str(n) for n in reversed(range(120))]
    assert {call.status for call in amazon.calls} == {200, 201}


def test_rate_exceeded_and_outages_are_retried_but_other_400s_are_not(api):
    amazon, api = api
    amazon.fail("lists", 400, body='{"message": "Rate exceeded"}')
    amazon.fail("lists", 500)
    assert len(api.lists()) == 2
    amazon.fail("lists", 400, body='{"message": "New wording", "type": " MaxLimitReached"}')
    with pytest.raises(alexa.Rejected) as refusal:
        api.create_list("Garden")
    assert refusal.value.type == "MaxLimitReached"


def test_odd_replies_are_read(monkeypatch):
    item = {"id": "a", "value": "x", "status": "active", "version": "7", "createdTime": "soon", "new": {}}
    pages = {
        None: {"items": [item], "links": {"next": "/v2/householdlists/L/active?nextToken=b+c%3D"}},
        "b+c=": {"items": [item | {"createdTime": "Wed Jul 19 23:24:10 UTC 2017"}], "links": None},
    }
    monkeypatch.setattr(transport, "call", lambda *_, query, **__: pages[query["nextToken"]])
    items = ListApi("http://127.0.0.1", "token", clock=FakeClock()).items("L")
    assert [(each.version, each.created) for each in items] == [(7, None), (7, 1500506650)]
