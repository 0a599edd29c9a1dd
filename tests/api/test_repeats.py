"""A request can be repeated as its failure says, and an Idempotency-Key makes adding items safe to repeat."""

import json

import pytest

from homeboard.times import DAY
from tests.support.world import Answer

ITEMS = {"items": [{"value": value, "status": "active"} for value in ("milk", "milk", "eggs")]}


def post(home, route, body, key="key-1", list_id=""):
    headers = {"Authorization": f"Bearer {home.key}", "Idempotency-Key": key}
    path = f"/v2/householdlists/{list_id or home.id + '-shopping'}/{route}"
    return Answer(*home.world.stack.http("POST", path, headers, json.dumps(body).encode()))


def items_of(home):
    return home.call("GET", f"/v2/householdlists/{home.id}-shopping/active")["items"]


@pytest.mark.parametrize(("route", "body", "count"), [("batch", ITEMS, 3), ("items", ITEMS["items"][0], 1)])
def test_a_repeat_gets_the_first_answer_and_adds_nothing(world, home, route, body, count):
    first = post(home, route, body)
    world.clock.sleep(DAY - 1)
    repeat = post(home, route, body)
    assert repeat.status == 201
    assert repeat.json == first.json | {"repeated": True}
    assert "repeated" not in first.json
    assert len(items_of(home)) == count


def test_a_repeat_does_not_bring_back_a_deleted_item(home):
    for item in post(home, "batch", ITEMS).json["items"]:
        home.call("DELETE", f"/{item['href']}")
    post(home, "batch", ITEMS)
    assert items_of(home) == []


def test_twins_that_arrive_together_add_once(world, home):
    def twin():
        world.clock.sleep(0.5)
        return post(home, "batch", ITEMS)

    with world.just_before("BatchGetItem", pk="L#", do=twin) as rival:
        mine = post(home, "batch", ITEMS)
    assert mine.json["items"] == rival.result.json["items"]
    assert len(items_of(home)) == 3


@pytest.mark.parametrize("difference", ["key", "no key", "body", "day"])
def test_another_request_is_no_repeat(world, home, difference):
    post(home, "batch", ITEMS, key="" if difference == "no key" else "key-1")
    world.clock.sleep(DAY if difference == "day" else 0)
    body = {"items": ITEMS["items"][::-1]} if difference == "body" else ITEMS
    post(home, "batch", body, key={"key": "key-2", "no key": ""}.get(difference, "key-1"))
    assert len(items_of(home)) == 6


def test_a_key_tells_another_household_nothing(world, home):
    post(home, "batch", ITEMS)
    assert post(world.add_household(), "batch", ITEMS, list_id=f"{home.id}-shopping").status == 403


def test_a_key_over_200_characters_is_refused(home):
    assert "the limit is 200" in post(home, "batch", ITEMS, key="k" * 201).message
    assert items_of(home) == []


@pytest.mark.parametrize(
    ("method", "path", "body", "says"),
    [
        ("GET", "/v1/cards", None, "Nothing was changed"),
        ("PUT", "/v1/cards/a", {"text": "Hi"}, "may have been stored, and is safe to repeat"),
        ("POST", "/alerts", b"Hi", "A repeat can show it twice"),
        ("PUT", "/alerts", b"Hi", "A repeat can show it twice"),
        ("POST", "/", {"topic": "alerts"}, "A repeat can show it twice"),
        ("DELETE", "/alerts/disk", None, "safe to repeat"),
        ("POST", "/v2/householdlists/a/batch", ITEMS, "A repeat can add them twice"),
        ("POST", "/v2/householdlists/a/items", ITEMS["items"][0], "A repeat can add them twice"),
        ("POST", "/v1/pair", {"code": "0123456789"}, "may have been used up"),
    ],
)
def test_a_failure_says_what_a_repeat_would_do(world, home, method, path, body, says):
    def fail(*_):
        raise TimeoutError

    with world.watching_table(fail):
        answer = home.request(method, path, body)
    assert answer.status == 500
    assert says in answer.content.decode()


def test_a_delete_of_many_ids_that_is_cut_short_does_not_say_that_nothing_was_stored(
    world, home, monkeypatch
):
    monkeypatch.setattr("homeboard.storage.table._pause", lambda attempt: None)
    home.add_camera()
    transactions = []

    def keep_changing_the_camera(operation, request):
        if operation == "TransactWriteItems":
            transactions.append(request)
            if len(transactions) > 1:
                world.app.cameras.set_classes(world.app.households.get(home.id).account, "door", ["person"])

    with world.watching_table(keep_changing_the_camera):
        answer = home.request("DELETE", "/v1/cameras/door/detections", {"ids": list(map(str, range(30)))})
    assert answer.status == 429
    assert "may have been deleted" in answer.message
