"""Cursors notice that the data behind them was replaced, by a fresh table or by a restore."""

import pytest

from tests.deployment.moving import Move, back_up
from tests.events.support import ask, page
from tests.stored_format.stored import Upgraded


def press(home, kitchen, *card_ids):
    for card_id in card_ids:
        kitchen.tap("Board", ask(home, card_id)("yes"))


def pressed(reply):
    return [event["card"] for event in reply["events"]]


def histories(home):
    paths = "/v1/cameras", "/v2/householdlists", f"/v2/householdlists/{home.id}-todo/active"
    return {home.call("GET", path)["history"] for path in paths}


def delete_detections(home, *names):
    for name in names:
        home.detect(name)
        home.call("DELETE", f"/v1/cameras/door/detections?ids={name}")


def deleted_after(home, after):
    reply = home.call("GET", f"/v1/cameras/door/deletions?after={after}")
    return [name for deletion in reply["deletions"] for name in deletion["ids"]]


@pytest.fixture
def kitchen(home):
    return home.install_widget()


def test_the_history_lasts_until_the_table_is_replaced(world, home):
    home.user.link_account()
    seen = [histories(home)]
    home.user.disable()
    home.user.enable()
    assert [histories(home)] == seen
    restore = back_up(world)
    for _ in range(2):
        restore()
        seen.append(histories(home))
    Move(world)
    home.key = home.pair()
    home.user.link_account()
    seen.append(histories(home))
    assert [len(each) for each in seen] == [1, 1, 1, 1]
    assert len(set.union(*seen)) == 4


def test_a_cursor_that_is_ahead_of_a_backup_skips_no_press_and_repeats_none(world, home, kitchen):
    press(home, kitchen, "in-the-backup")
    restore = back_up(world)
    press(home, kitchen, *"abcde")
    cursor = page(home, "now")["cursor"]
    restore()
    press(home, kitchen, *"uvwxyz")
    reply = page(home, cursor)
    assert pressed(reply) == list("uvwxyz")
    assert reply["missed"] is True
    assert page(home, reply["cursor"])["missed"] is False


def test_a_cursor_that_is_behind_a_restore_gets_what_it_had_not_read(world, home, kitchen):
    press(home, kitchen, "read")
    cursor = page(home, "now")["cursor"]
    press(home, kitchen, "unread")
    Move(world).restore()
    assert pressed(page(home, cursor)) == ["unread"]


def test_a_cursor_skips_nothing_in_a_fresh_table(world, home, kitchen):
    press(home, kitchen, "old")
    cursor = page(home, "now")["cursor"]
    Move(world)
    home.key = home.pair()
    press(home, kitchen, "a", "b")
    reply = page(home, cursor)
    assert pressed(reply) == ["a", "b"]
    assert reply["missed"] is True


def test_a_cursor_of_an_earlier_release_notices_a_restore(make_world):
    old = Upgraded(make_world, "format-1-86b91b2", moto=True)
    Move(old.world).restore()
    reply = old.call("family", "GET", f"/v1/events?after={old.fixture['cursor']}")
    assert [event["type"] for event in reply["events"]] == ["detections.deleted"]
    assert reply["missed"] is True


def test_a_feeds_cursor_that_is_ahead_of_a_backup_skips_no_deletion_and_repeats_none(world, home):
    home.add_camera()
    delete_detections(home, "in-the-backup")
    restore = back_up(world)
    for lost, new in (("abc", "wxyz"), ("def", "stuv")):
        delete_detections(home, *lost)
        after = home.call("GET", "/v1/cameras/door/deletions")["after"]
        world.clock.sleep(60)
        restore()
        delete_detections(home, *new)
        assert deleted_after(home, after) == list(new)


def test_a_restore_from_a_computer_whose_clock_is_behind_does_not_set_a_feed_back(world, home):
    home.add_camera()
    Move(world).restore()
    delete_detections(home, "a", "b")
    Move(world).restore()
    delete_detections(home, "c")
    assert deleted_after(home, 0) == ["a", "b", "c"]


def test_a_feeds_cursor_from_another_table_starts_at_the_beginning(world, home):
    home.add_camera()
    delete_detections(home, "new")
    assert deleted_after(home, 7) == ["new"]
    assert home.call("GET", "/v1/cameras/door/deletions?after=7")["missed"] is True
