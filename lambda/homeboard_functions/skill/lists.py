"""Lists by voice."""

from contextlib import suppress
from typing import Any

from homeboard import alexa
from homeboard.alexa.lists import HouseholdList
from homeboard.jsontext import text_at
from homeboard.lists import widget
from homeboard.lists.source import complete
from homeboard_functions.skill.list_talk import Answered, Talk, list_intent
from homeboard_functions.skill.request import Request
from homeboard_functions.skill.routing import when
from homeboard_functions.skill.speech import language, phrase, series

PART = 10  # Items read at a time.
PART_CHARACTERS = 1200  # Alexa speaks 8,000, and entities can make a text five times as long.


@list_intent("AddItemIntent", writes=True)
def add(talk: Talk) -> None:
    found = talk.the_list()
    if not (value := talk.slot("item")):
        talk.ask_for("item", "add_what", list=talk.label(found))
    talk.lists.add(found.id, value, talk.request.stamp.request_id or str(talk.request.app.clock.now()))
    talk.say("added", item=value, list=talk.label(found))


@list_intent("CheckItemIntent", writes=True)
def check(talk: Talk) -> None:
    found = talk.the_list()
    for item in (items := talk.the_items(found, "check_what")):
        with suppress(alexa.NotFound):
            complete(talk.lists, found.id, item)
    talk.say("checked", item=items[0].value, list=talk.label(found))


@list_intent("RemoveItemIntent", writes=True)
def remove(talk: Talk) -> None:
    found = talk.the_list()
    for item in (items := talk.the_items(found, "remove_what")):
        with suppress(alexa.NotFound):
            talk.lists.delete_item(found.id, item.id)
    talk.say("removed", item=items[0].value, list=talk.label(found))


@list_intent("ClearCompletedIntent", writes=True)
def clear(talk: Talk) -> None:
    found = talk.the_list()
    cleared, left = talk.lists.clear_completed(found.id)
    outcome = "cleared_some" if left else "cleared" if cleared else "cleared_none"
    talk.say(outcome, items=language(talk.request).items(cleared), left=left, list=talk.label(found))


@list_intent("CreateListIntent", writes=True)
def create(talk: Talk) -> None:
    lists = talk.all_lists()
    if not (name := talk.slot("list")):
        talk.ask_for("list", "name_what")
    if same := talk.lists_called(name, lists, loosely=False):
        return talk.say("exists", list=talk.label(same[0]))
    return talk.say("created", list=talk.label(talk.lists.create_list(name)))


@list_intent("ShowListIntent")
def show(talk: Talk) -> None:
    found, app = talk.the_list(), talk.request.app
    widget.choose(app.table, talk.home.id, found.id, app.clock.now())
    talk.say("shown", list=talk.label(found))


@list_intent("ReadListIntent")
def read(talk: Talk) -> None:
    _read_part(talk, talk.the_list(), 0)


@when(lambda request: request.name == "AMAZON.NoIntent")
def enough(request: Request, response: Any) -> None:
    response.speak(phrase(request, "okay")).set_should_end_session(True)


@list_intent("AMAZON.YesIntent", "AMAZON.NextIntent")
def read_on(talk: Talk) -> None:
    list_id, start = text_at(talk.request.remembered, "reading"), talk.request.remembered.get("start")
    found = next((each for each in talk.all_lists() if each.id == list_id), None) if list_id else None
    if not found or not isinstance(start, int):
        talk.response.speak(phrase(talk.request, "fallback")).ask(phrase(talk.request, "what_next"))
        raise Answered
    _read_part(talk, found, start, text_at(talk.request.remembered, "next"))


def _read_part(talk: Talk, found: HouseholdList, start: int, next_id: str = "") -> None:
    """Goes on at the item that was next, so that changes meanwhile make it neither skip nor repeat."""
    request, items = talk.request, list(talk.lists.items(found.id))
    rest = items[next((index for index, item in enumerate(items) if item.id == next_id), start) :]
    room = PART_CHARACTERS
    part = [item.value for item in rest[:PART] if (room := room - len(item.value)) >= 0]
    values = {
        "list": talk.label(found),
        "count": language(request).items(len(items)),
        "left": len(rest) - len(part),
    }
    if not part:
        talk.say("no_more" if start else "empty", **values)
    elif len(rest) == len(part):
        talk.say("last_part" if start else "whole", items=series(request, part, "and"), **values)
    else:
        speech = phrase(request, "next_part" if start else "first_part", items=", ".join(part), **values)
        talk.response.speak(speech).ask(phrase(request, "go_on"))
        following = rest[len(part)]
        request.remember = {"reading": found.id, "start": items.index(following), "next": following.id}
