"""Today's code acts rightly on what 86b91b2 added to format 1. tests/frigate has the bridge's part."""

import json

import pytest

from homeboard.times import DAY, HOUR
from tests.stored_format.stored import Upgraded, read_fixture, with_fields_of
from tests.stored_format.story import JPEG, NOW, device_id
from tests.stored_format.story_86b91b2 import SecondStory
from tests.stored_format.test_stored_names import stored_names
from tests.support.world import API_URL

FIXTURE = "format-1-86b91b2"


@pytest.fixture
def old(make_world):
    return Upgraded(make_world, FIXTURE)


def tap(old, *arguments):
    kitchen = old.user("family").add_device(id=device_id("family"))
    kitchen.install("Board")
    kitchen.tap("Board", list(arguments))


def as_shown(old, card_id):
    return next(card for card in old.fixture["screen"]["cards"] if card["id"] == card_id)


def card_ids(old):
    return [card["id"] for card in old.call("family", "GET", "/v1/cards")["cards"]]


@pytest.mark.parametrize(
    ("path", "name", "frozen"),
    [("/v1/cards", "cards", "cards"), ("/v1/events", "events", "events"), ("/v1/export", "items", "export")],
)
def test_it_reads_as_it_did(old, path, name, frozen):
    records = old.fixture[frozen]
    assert with_fields_of(records, old.call("family", "GET", path)[name]) == records


def test_a_cursor_that_was_given_out_goes_on(old):
    tap(old, "action", "everything", as_shown(old, "everything")["actionsVersion"], "close")
    page = old.call("family", "GET", f"/v1/events?after={old.fixture['cursor']}")
    assert [event["type"] for event in page["events"]] == ["detections.deleted", "card.action"]
    assert page["missed"] is False


def test_a_card_that_is_on_a_screen_can_be_dismissed(old):
    tap(old, "dismiss", "everything", as_shown(old, "everything")["version"])
    assert "everything" not in card_ids(old)


def test_a_message_is_still_one(old):
    old.call("family", "DELETE", "/alerts/disk")
    assert "ntfy:alerts:disk" not in card_ids(old)


def test_a_pictures_link_that_is_on_a_screen_still_works(old):
    link = as_shown(old, "everything")["image"]
    assert old.world.request("GET", link.removeprefix(API_URL)).content == JPEG


def test_no_picture_outlasts_its_card(old):
    old.call("family", "DELETE", "/v1/cards/uploading")
    old.world.live_through(HOUR)
    assert len([name for name in old.world.images() if name.startswith("pictures/")]) == 1
    old.world.later(2 * DAY)
    assert [name for name in old.world.images() if name.startswith("pictures/")] == []


def stored_card(items, card_id):
    [board] = [item for item in items if item["sk"]["S"] == "CARDS"]
    return next(card for card in json.loads(board["json"]["S"]) if card["id"] == card_id)


def test_the_same_requests_store_the_same_names(make_world):
    world = make_world(now=NOW)
    SecondStory(world).with_everything()
    released = read_fixture(FIXTURE)["table"]
    added = stored_names(released) - stored_names(read_fixture("format-1-own-lists")["table"])
    assert added - stored_names(world.items()) == set()
    for card_id in ("everything", "ntfy:alerts:disk"):
        assert stored_card(released, card_id).keys() <= stored_card(world.items(), card_id).keys()
