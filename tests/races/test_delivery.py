"""A worker's write meets a newer one."""

import pytest

from tests.stored_format.story import run_one_job
from tests.support.world import cards_on

NEWS = "/v1/broadcasts/shop/news"


def take_over(world):
    """The running function hangs until its lease has ended, and another does the job."""
    world.clock.sleep(100)
    world.new_stack().push()


@pytest.mark.parametrize("pushed_before", [False, True])
def test_a_run_that_was_overtaken_does_not_make_a_queued_call_be_forgotten(world, home, pushed_before):
    kitchen = home.install_widget()
    if pushed_before:
        world.push()
    kitchen.go_offline()
    home.put_card("note", text="Old")
    with world.just_before("PutItem", sk="LEDGER#", do=lambda: take_over(world)):
        world.push()
    home.put_card("note", text="New")
    kitchen.go_online(deliver=False)
    world.push()
    kitchen.deliver_queued()
    assert cards_on(kitchen) == {"note": "New"}


@pytest.mark.parametrize("sent_before", [False, True])
def test_a_broadcast_run_that_was_overtaken_does_not_undo_the_newer_progress(world, home, sent_before):
    def send_a_newer_one():
        world.call("PUT", NEWS, [2])
        take_over(world)

    home.install_widget()
    if sent_before:
        world.call("PUT", NEWS, [0])
    world.push()
    world.call("PUT", NEWS, [1])
    with world.just_before("PutItem", sk="TOUR", do=send_a_newer_one):
        world.push()
    [news] = world.call("GET", "/v1/broadcasts")["broadcasts"]
    assert news["done"]


def test_a_device_that_gets_a_widget_as_it_is_being_forgotten_is_kept(world, home):
    kitchen = home.install_widget()
    kitchen.answer("DEVICE_PERMANENTLY_UNAVAILABLE")
    with world.just_before("TransactWriteItems", sk="DEVICE#", do=lambda: kitchen.install("List")):
        world.push()
    assert "list" in kitchen.store["homeboard"]


def test_a_skipped_broadcast_arrives_if_the_object_that_hid_it_is_deleted_before_it_is_sent(world, home):
    kitchen = home.install_widget()
    world.push()
    kitchen.go_offline()
    home.put_card("dinner", text="Soup")
    world.push()
    home.put_object("shop/news", ["own"])
    world.call("PUT", "/v1/broadcasts/shop/news", ["for all"])
    run_one_job(world, "broadcast", "all")  # It skips a device that has a queued call.
    kitchen.go_online()
    with world.just_before(
        "BatchGetItem", pk=f"O#{home.id}", do=lambda: home.call("DELETE", "/v1/objects/shop/news")
    ):
        world.live_through(3600)
    assert kitchen.store.get("shop") == {"news": ["for all"]}
