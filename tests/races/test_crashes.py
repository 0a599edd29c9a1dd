"""PushFunction dies after Amazon has acted on a call, and before the table hears of it."""

import pytest

from tests.support.rivals import Crash
from tests.support.world import operations

LEASE = 100  # Seconds after which a dead function's job is free again.


def push_and_die_after(world, operation):
    before = len(world.alexa.calls)

    def die(*_):
        if operation in operations(world.alexa.calls[before:]):
            raise Crash

    with world.watching_table(die), pytest.raises(Crash):
        world.push()


@pytest.fixture
def kitchen(home):
    device = home.install_widget()
    home.push()
    return device


def test_an_object_that_was_sent_before_a_crash_and_then_deleted_leaves_the_screen(world, home, kitchen):
    home.put_object("shop/offer", [1])
    push_and_die_after(world, "commands")
    home.call("DELETE", "/v1/objects/shop/offer")
    assert kitchen.store["shop"] == {"offer": [1]}
    assert not home.status_of(kitchen)["inSync"]
    world.later(LEASE)
    assert not kitchen.store.get("shop")


def test_a_call_that_was_cancelled_before_a_crash_is_queued_again(world, home, kitchen):
    kitchen.go_offline()
    home.put_object("shop/hours", [9])
    world.push()
    home.put_object("shop/offer", [1])
    push_and_die_after(world, "cancel")
    home.call("DELETE", "/v1/objects/shop/offer")  # The cancelled call now looks right again.
    world.later(LEASE)
    kitchen.go_online()
    assert kitchen.store.get("shop") == {"hours": [9]}
