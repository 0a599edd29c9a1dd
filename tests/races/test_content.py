"""Two cards, objects or events of one household at once."""

import pytest

from tests.events.support import events, tap_request

TRANSACTION = "TransactWriteItems"


@pytest.mark.parametrize("earlier", [[], ["a"]])
def test_two_cards_that_are_put_at_once_are_both_kept(world, home, earlier):
    for card_id in earlier:
        home.put_card(card_id, text="Earlier")
    with world.just_before(TRANSACTION, sk="CARDS", do=lambda: home.put_card("b", text="Theirs")):
        home.put_card("c", text="Mine")
    assert sorted(card["id"] for card in home.call("GET", "/v1/cards")["cards"]) == [*earlier, "b", "c"]


@pytest.mark.parametrize("earlier", [[], ["a"]])
def test_two_objects_that_are_put_at_once_both_arrive(world, home, earlier):
    kitchen = home.install_widget()
    for name in earlier:
        home.put_object(f"shop/{name}", [0])
    with world.just_before(TRANSACTION, sk="OBJECTS", do=lambda: home.put_object("shop/b", [1])):
        home.put_object("shop/c", [2])
    world.push()
    assert sorted(kitchen.store["shop"]) == [*earlier, "b", "c"]


def test_two_taps_at_once_are_two_events(world, home):
    kitchen = home.install_widget("Timer")
    kitchen.tap("Timer", ["first"])
    with world.just_before(TRANSACTION, pk="V#", do=lambda: kitchen.tap("Timer", ["second"])):
        kitchen.tap("Timer", ["third"])
    assert [event["arguments"] for event in events(home)] == [["first"], ["second"], ["third"]]


def test_a_repeat_that_is_logged_before_the_tap_reads_the_log_is_the_only_event(world, home):
    kitchen = home.install_widget("Timer")
    tap = tap_request(["start"], package="Timer", requestId="the-tap")
    with world.just_before("GetItem", pk="V#", do=lambda: kitchen.send(tap)):
        kitchen.send(tap)
    assert len(events(home)) == 1
