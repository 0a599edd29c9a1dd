"""Two changes to Homeboard's own lists at once."""

from uuid import UUID

import pytest

from homeboard.lists import own, rules
from homeboard.lists.transfer import ListTransfer

LISTS = "/v2/householdlists"


def meanwhile(world, do):
    """Act after the list is read and before the event log is, whose own condition would catch any rival."""
    return world.just_before("GetItem", pk="V#", do=do)


def create(home, name):
    return home.call("POST", LISTS, {"name": name})["listId"]


def add(home, list_id, *values):
    items = [{"value": value, "status": "active"} for value in values]
    return home.request("POST", f"{LISTS}/{list_id}/batch", {"items": items})


def values_on(home, list_id):
    return [item["value"] for item in home.call("GET", f"{LISTS}/{list_id}/active")["items"]]


@pytest.mark.parametrize("earlier", [[], ["Books"]])
def test_two_lists_that_are_made_at_once_are_both_kept(world, home, earlier):
    for name in earlier:
        create(home, name)
    with meanwhile(world, lambda: create(home, "Films")):
        create(home, "Packing")
    names = [each["name"] for each in home.call("GET", LISTS)["lists"]]
    assert names[2:] == [*earlier, "Films", "Packing"]


def test_items_that_are_added_at_once_are_all_kept(world, home):
    packing = create(home, "Packing")
    with meanwhile(world, lambda: add(home, packing, *["socks"] * 50)):  # So many that they share buckets.
        add(home, packing, *["shirt"] * 50)
    assert len(values_on(home, packing)) == 100


def test_of_two_edits_of_one_version_the_later_is_refused(world, home):
    packing = create(home, "Packing")
    [item] = add(home, packing, "socks").json["items"]

    def rename(value):
        return home.request("PUT", f"{LISTS}/{packing}/items/{item['id']}", {"value": value, "version": 1})

    with meanwhile(world, lambda: rename("red socks")):
        mine = rename("blue socks")
    assert mine.status == 409
    assert values_on(home, packing) == ["red socks"]


@pytest.mark.parametrize("is_default", [False, True])
def test_two_items_cannot_both_take_the_last_place(world, home, monkeypatch, is_default):
    monkeypatch.setattr(rules, "MAX_ITEMS", 1)
    list_id = f"{home.id}-shopping" if is_default else create(home, "Packing")
    ids = {"socks": str(UUID(int=1)), "shirt": str(UUID(int=2))}  # In two buckets: only the head is shared.
    monkeypatch.setattr(own.OwnLists, "_item_id", lambda lists, value, request_id: ids[value])
    with meanwhile(world, lambda: add(home, list_id, "socks")):
        add(home, list_id, "shirt")
    assert values_on(home, list_id) == ["socks"]


def test_a_list_that_is_archived_as_an_item_is_added_refuses_it(world, home):
    packing = create(home, "Packing")
    archiving = {"state": "archived", "version": 1}
    with meanwhile(world, lambda: home.call("PUT", f"{LISTS}/{packing}", archiving)):
        add(home, packing, "socks")
    assert values_on(home, packing) == []


def test_a_list_that_is_transferred_as_an_item_is_added_stays_with_its_new_household(world, home):
    heir = world.add_household()
    packing = create(home, "Packing")
    with meanwhile(world, ListTransfer(world.app.table, world.clock, home.id, heir.id).run):
        answer = add(home, packing, "socks")
    assert answer.status == 403
    assert values_on(heir, packing) == []


def test_a_list_that_is_chosen_during_a_transfer_stays_chosen(world, home):
    heir = world.add_household()
    choices = world.app.list_choices
    choices.choose(home.id, "old choice")
    with world.just_before(
        "TransactWriteItems", sk="LISTCHOICE", do=lambda: choices.choose(heir.id, "new choice")
    ):
        ListTransfer(world.app.table, world.clock, home.id, heir.id).run()
    assert choices.get(heir.id) == "new choice"
