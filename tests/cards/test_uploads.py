"""Uploads that overlap, fail, or outlive their card or detection."""

from contextlib import contextmanager, suppress

import pytest

from homeboard.times import MINUTE
from tests.support.rivals import Crash
from tests.support.world import API_URL

FIRST = b"\xff\xd8\xff first"
SECOND = b"\xff\xd8\xff second"
PATH = "/v1/cards/door/image"


@pytest.fixture(autouse=True)
def door(home):
    home.put_card("door", title="Door")


@contextmanager
def at_next_put(world, moment, do):
    """Runs `do` once, "before" or "after" an image reaches the bucket."""
    events = world.clients("s3").meta.events
    name = f"{moment}-call.s3.PutObject"

    def once(**_):
        events.unregister(name, once)
        do()

    events.register(name, once)
    try:
        yield
    finally:
        events.unregister(name, once)


def raising(error):
    def do():
        raise error

    return do


def shown(home):
    link = home.call("GET", "/v1/cards/door").get("image")
    return link and home.world.request("GET", link.removeprefix(API_URL)).content


@pytest.mark.parametrize("moment", ["before", "after"])
@pytest.mark.parametrize("error", [TimeoutError, Crash])
def test_an_upload_holds_if_a_later_one_overtakes_it_and_fails(world, home, moment, error):
    def overtake():
        with at_next_put(world, moment, raising(error)), suppress(Crash):
            assert home.request("PUT", PATH, SECOND).status == 500

    with at_next_put(world, "before", overtake):
        assert home.request("PUT", PATH, FIRST).status == 204
    world.live_through(6 * MINUTE)
    assert shown(home) == FIRST
    assert len(world.images()) == 1


def test_an_upload_gives_way_to_a_later_one_that_succeeds(world, home):
    with at_next_put(world, "before", lambda: home.call("PUT", PATH, SECOND)):
        assert home.request("PUT", PATH, FIRST).status == 204
    world.push()
    assert shown(home) == SECOND
    assert len(world.images()) == 1


@pytest.mark.parametrize("deleted", [PATH, "/v1/cards/door"])
def test_an_upload_does_not_undo_a_later_delete(world, home, deleted):
    def delete():
        home.call("DELETE", deleted)
        home.put_card("door", title="Door")

    with at_next_put(world, "before", delete):
        home.call("PUT", PATH, FIRST)
    world.push()
    assert shown(home) is None
    assert world.images() == []


@pytest.mark.parametrize(("error", "erased_within"), [(TimeoutError, 0), (Crash, 6 * MINUTE)])
def test_a_picture_that_lands_unconfirmed_after_its_card_went_is_erased(world, home, error, erased_within):
    def delete_and_push():
        home.call("DELETE", "/v1/cards/door")
        world.push()

    landing = at_next_put(world, "after", raising(error))
    with at_next_put(world, "before", delete_and_push), landing, suppress(Crash):
        assert home.request("PUT", PATH, FIRST).status == 500
    world.live_through(erased_within)
    assert world.images() == []


def test_a_detections_image_that_lands_unconfirmed_after_its_delete_is_erased(world, home):
    def delete_and_push():
        home.call("DELETE", "/v1/cameras/door/detections?ids=fox")
        world.push()

    home.add_camera()
    home.detect("fox")
    with at_next_put(world, "before", delete_and_push), at_next_put(world, "after", raising(TimeoutError)):
        assert home.request("PUT", "/v1/cameras/door/detections/fox/image", FIRST).status == 500
    assert world.images() == []


def test_a_failed_upload_leaves_a_detection_its_image(world, home):
    home.add_camera()
    home.detect("fox")
    home.call("PUT", "/v1/cameras/door/detections/fox/image", FIRST)
    with at_next_put(world, "before", raising(TimeoutError)):
        assert home.request("PUT", "/v1/cameras/door/detections/fox/image", SECOND).status == 500
    assert len(world.images()) == 1


def test_a_hundred_unfinished_uploads_hold_the_next_back_for_five_minutes(world, home):
    for _ in range(100):
        with at_next_put(world, "before", raising(Crash)), pytest.raises(Crash):
            home.request("PUT", PATH, FIRST)
    assert home.request("PUT", PATH, FIRST).status == 429
    world.later(5 * MINUTE)
    assert home.request("PUT", PATH, FIRST).status == 204
