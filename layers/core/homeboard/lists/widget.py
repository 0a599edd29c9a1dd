"""What the List widget shows."""

import json
from collections.abc import Iterable, Mapping

from homeboard import markup
from homeboard.alexa.commands import MAX_BYTES, size_of
from homeboard.alexa.lists import ACTIVE, HouseholdList, ListItem
from homeboard.clock import Clock
from homeboard.households.layout import partition, widgets_job
from homeboard.jsontext import Json, size
from homeboard.lists import rows
from homeboard.lists.own import OwnLists
from homeboard.table import Item, Key, Table, put
from homeboard.widgets.objects import RESERVED, command_for
from homeboard.widgets.views import View

PACKAGE = "List"
ADDRESS = f"{RESERVED}/list"
MAX_SHOWN = 100  # The rows that the widget's document has.

_TITLES = {"Alexa shopping list": "Shopping", "Alexa to-do list": "To do"}


def choice_key(household: str) -> Key:
    return Key(partition(household), "LISTCHOICE")


def copy_key(household: str) -> Key:
    """With Amazon's lists: what the widget shows, and what the person has allowed."""
    return Key(partition(household), "LISTCOPY")


def choose(table: Table, household: str, list_id: str, now: float) -> None:
    table.write(put(choice_key(household), {"list": list_id}), widgets_job(household).owe(now))


def chosen(lists: list[HouseholdList], choice: Item) -> HouseholdList:
    """The shopping list, unless another is chosen and still active."""
    return next((each for each in lists if each.id == choice.get("list") and each.state == ACTIVE), lists[0])


def content(shown: HouseholdList, items: Iterable[ListItem]) -> Json:
    """As many items as fit one call."""
    items = list(items)
    name = markup.for_widget(_TITLES.get(shown.name, shown.name))
    result: Json = {"id": shown.id, "name": name, "items": [], "more": len(items), "notice": ""}
    room = MAX_BYTES - size_of([command_for(ADDRESS, result)])
    for item in items[:MAX_SHOWN]:
        row = {"id": item.id, "text": markup.for_widget(item.value), "version": item.version}
        if (room := room - size(row) - 1) < 0:
            break
        result["items"].append(row)
        result["more"] -= 1
    return result


def notice(text: str) -> Json:
    return {"id": "", "name": "List", "items": [], "more": 0, "notice": text}


def own_view(table: Table, clock: Clock, household: str, items: Mapping[str, Item], now: float) -> View:
    lists = rows.lists_in(household, items.get(rows.index_key(household).sk, {}))
    shown = chosen(lists, items.get(choice_key(household).sk, {}))
    return View(ADDRESS, content(shown, OwnLists(table, clock, household).items(shown.id)))


def copy_view(household: str, items: Mapping[str, Item], now: float) -> View:
    copy = items.get(copy_key(household).sk, {}).get("json")
    return View(ADDRESS, json.loads(copy) if copy else notice("Asking Alexa for your list."))
