"""A restore that is killed, or that runs while people use the stack, loses nothing and undoes nothing."""

import itertools

import pytest

from homeboard.storage.kinds import Kind
from homeboard.storage.table import put
from homeboard_cli.console import CommandError
from tests.deployment.moving import Move, card_ids
from tests.events.support import add_item

WRITES = ("PutItem", "UpdateItem", "TransactWriteItems")
TEN = [f"card-{number}" for number in range(10)]


def put_ten_cards(home):
    home.call("POST", "/v1/cards", [{"id": card_id, "text": "Old"} for card_id in TEN])


def kill_after(move, writes_allowed):
    """Returns whether the restore was killed, and did not finish first."""
    writes = itertools.count(1)

    def interrupt(operation, _):
        if operation in WRITES and next(writes) > writes_allowed:
            raise KeyboardInterrupt

    try:
        with move.world.watching_table(interrupt):
            move.restore()
    except KeyboardInterrupt:
        return True
    return False


def kill_before(move, operation, **item):
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), move.world.just_before(operation, do=interrupt, **item):
        move.restore()


def items_of(home):
    return [
        item["value"] for item in home.call("GET", f"/v2/householdlists/{home.id}-shopping/active")["items"]
    ]


def test_a_notification_between_two_runs_joins_the_old_cards(world, home):
    put_ten_cards(home)
    move = Move(world)
    kill_after(move, 1)
    home.key = home.pair()
    home.call("POST", "/alerts/disk", b"Almost full")
    move.restore()
    assert card_ids(home) == ["ntfy:alerts:disk", *TEN]


def test_what_was_revoked_and_deleted_between_two_runs_stays_so(world, home):
    put_ten_cards(home)
    add_item(home)
    move = Move(world)
    kill_before(move, "PutItem", pk="RESTORED", skip=2)
    [milk] = home.call("GET", f"/v2/householdlists/{home.id}-shopping/active")["items"]
    home.call("DELETE", f"/{milk['href']}")
    home.call("DELETE", "/v1/cards/card-0")
    [key] = home.call("GET", "/v1/keys")["keys"]
    home.call("DELETE", f"/v1/keys/{key['id']}")
    assert not move.restore().already
    assert home.request("GET", "/v1/cards").status == 401
    home.key = home.pair()
    assert card_ids(home) == TEN[1:]
    assert items_of(home) == []


@pytest.mark.full
def test_wherever_it_is_killed_a_notification_and_a_revocation_hold(make_world):
    for writes_allowed in itertools.count(1):
        world = make_world(moto=True)
        homes = [world.add_household(), world.add_household()]
        for home in homes:
            home.install_widget()
            put_ten_cards(home)
            add_item(home)
        move = Move(world)
        if not kill_after(move, writes_allowed):
            break
        revoked = []
        for home in homes:
            if home.request("GET", "/v1/keys").status == 200:
                home.call("DELETE", f"/v1/keys/{home.call('GET', '/v1/keys')['keys'][0]['id']}")
                revoked.append(home.key)
            home.key = home.pair()
            home.call("POST", "/alerts/disk", b"Almost full")
        move.restore()
        for home in homes:
            assert card_ids(home) == ["ntfy:alerts:disk", *TEN], writes_allowed
            assert items_of(home) == ["milk"], writes_allowed
        for key in revoked:
            assert world.request("GET", "/v1/keys", key=key).status == 401, writes_allowed
    assert writes_allowed > 20


def test_a_list_that_was_changed_while_half_copied_is_not_called_restored(world, home):
    add_item(home, "milk")
    move = Move(world)
    kill_after(move, 1)
    home.speaker.say("AddItemIntent", item="eggs")
    before = world.items()
    with pytest.raises(CommandError, match=r"cannot be finished.*Restore into a fresh stack"):
        move.restore()
    assert world.items() == before


def test_a_list_that_is_changed_during_the_copy_is_not_called_restored(world, home):
    add_item(home, "milk")
    move = Move(world)
    rival = world.just_before(
        "PutItem", pk="RESTORED", do=lambda: home.speaker.say("AddItemIntent", item="eggs")
    )
    with rival, pytest.raises(CommandError, match="cannot be finished"):
        move.restore()


def test_an_object_that_is_put_during_the_copy_is_not_overwritten(world, home):
    home.put_object("transit/buses", ["old"])
    move = Move(world)
    home.key = home.pair()
    rival = world.just_before("PutItem", pk="RESTORED", do=lambda: home.put_object("transit/buses", ["new"]))
    with rival, pytest.raises(CommandError, match="cannot be finished"):
        move.restore()
    assert home.call("GET", "/v1/objects/transit/buses") == ["new"]


def test_a_widget_that_was_installed_meanwhile_is_not_forgotten(world, home):
    kitchen = home.install_widget()
    move = Move(world)
    kitchen.install("List")
    move.restore()
    assert "List" in home.status_of(kitchen)["widgets"]


def test_a_card_that_comes_just_before_the_merge_is_kept(world, home):
    put_ten_cards(home)
    move = Move(world)
    home.key = home.pair()
    with world.just_before(
        "TransactWriteItems", pk="RESTORED", do=lambda: home.put_card("card-3", text="New")
    ):
        move.restore()
    texts = [card["text"] for card in home.call("GET", "/v1/cards")["cards"]]
    assert texts == ["Old"] * 3 + ["New"] + ["Old"] * 6


def test_cards_that_do_not_fit_stop_the_restore_until_there_is_room(world, home):
    put_ten_cards(home)
    move = Move(world)
    kill_after(move, 1)
    home.key = home.pair()
    home.call("POST", "/v1/cards", [{"id": f"new-{number}", "text": "New"} for number in range(41)])
    with pytest.raises(CommandError, match="do not fit"):
        move.restore()
    home.call("DELETE", "/v1/cards/new-0")
    move.restore()
    assert len(card_ids(home)) == 50


def test_of_two_restores_at_once_the_slower_undoes_nothing(world, home):
    move = Move(world)

    def restore_and_revoke():
        move.restore()
        home.call("DELETE", f"/v1/keys/{home.call('GET', '/v1/keys')['keys'][0]['id']}")

    rival = world.just_before("PutItem", pk="RESTORED", do=restore_and_revoke)
    with rival, pytest.raises(CommandError, match="Another restore"):
        move.restore()
    assert home.request("GET", "/v1/cards").status == 401


@pytest.mark.parametrize("was_used", [False, True])
def test_a_restore_that_an_earlier_release_began_goes_on_unless_the_stack_was_used(world, home, was_used):
    put_ten_cards(home)
    move = Move(world)
    world.app.table.write(put(Kind.RESTORE_MARKER.key(name=move.old), {"finished": False}))
    if was_used:
        home.pair()
        with pytest.raises(CommandError, match="cannot be finished"):
            move.restore()
    else:
        move.restore()
        assert card_ids(home) == TEN


def test_an_item_that_is_there_already_is_skipped_whichever_class_its_error_has(world, home, monkeypatch):
    """Threads that race for a client's first error each get their own classes."""
    add_item(home)
    move = Move(world)
    kill_before(move, "PutItem", pk="RESTORED", skip=1)
    client = world.clients("dynamodb")
    make_classes = client._exceptions_factory._create_client_exceptions
    monkeypatch.setattr(type(client), "exceptions", property(lambda _: make_classes(client._service_model)))
    move.restore()
    assert items_of(home) == ["milk"]
