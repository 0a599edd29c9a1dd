from collections.abc import Callable, Iterator
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import parse_qs

import typer

from homeboard.jsontext import compact, digest
from homeboard.languages import ENGLISH, Language, all_languages, language_of
from homeboard.languages.en import speech as en
from homeboard.languages.parts import Words
from homeboard.lists import matching
from homeboard_cli import files
from homeboard_cli.client import ApiError, Client, path
from homeboard_cli.console import AsJson, CommandError, say, show_json, show_table, warn
from homeboard_cli.unconfirmed import UnconfirmedRequest

if TYPE_CHECKING:
    from homeboard_cli.listfile import Reading

PREVIEW_ITEMS = 5
MAX_SUGGESTIONS = 5

app = typer.Typer(
    name="list",
    help="Show and change the shopping list and your other lists.",
    no_args_is_help=True,
)

ListName = Annotated[str, typer.Option("--list", "-l", metavar="NAME", help="The list's name.")]
Create = Annotated[bool, typer.Option("--create", help="Make the list if there is none of this name.")]
ItemText = Annotated[str, typer.Argument(metavar="ITEM", help="The item's text, or its id.")]


def _in_own_language(client: Client, search: Callable[[Language], list[Any]]) -> list[Any]:
    """Search by the rules of the household's language. The server is asked for it only if it matters."""
    results = {language: search(language) for language in all_languages()}
    if all(found == results[ENGLISH] for found in results.values()):
        return results[ENGLISH]
    records = client.call("GET", "/v1/export")["items"]  # It starts with the household itself.
    return results[language_of(records[0]["locale"])]


def _find_list(client: Client, name: str, lists: list[Any]) -> list[Any]:
    """By exact name, else by spoken name, else by any language's word for a default list."""
    return (
        [each for each in lists if each["name"].casefold() == name.strip().casefold()]
        or _in_own_language(client, partial(_by_spoken_name, name, lists))
        or [each for language in all_languages() for each in _by_synonym(name, lists, language)]
    )


def _by_spoken_name(name: str, lists: list[Any], language: Language) -> list[Any]:
    topics = _topics(name, language)
    return [each for each in reversed(lists) if topics & _topics(each["name"], language)]


def _by_synonym(name: str, lists: list[Any], language: Language) -> list[Any]:
    topics = _topics(name, language)
    found = []
    for default, synonyms in zip(lists, language.speech.DEFAULT_LISTS, strict=False):
        if any(matching.words(synonym, language.grammar) in topics for synonym in synonyms):
            found.append(default)
    return found


def _topics(name: str, language: Language) -> set[Words]:
    return {matching.words(topic, language.grammar) for topic in language.speech.topics(name)}


def _same_items(text: str, items: list[Any], language: Language) -> list[Any]:
    """Return the newest item of each text that means the same thing."""
    newest: dict[Words, Any] = {}
    for item in matching.exact(text, items, itemgetter("value"), language.grammar):
        newest.setdefault(matching.words(item["value"], language.grammar), item)
    return list(newest.values())


def _close_items(text: str, items: list[Any], language: Language) -> list[Any]:
    return matching.best(text, items, itemgetter("value"), language.grammar)[:MAX_SUGGESTIONS]


class OpenList:
    """One of the household's lists, found by its name."""

    def __init__(self, name: str, *, create: bool = False) -> None:
        self.client = Client.paired()
        index = self.client.call("GET", "/v2/householdlists/")
        self._knows_repeats = "history" in index  # That and Idempotency-Key came with the same release.
        active = [each for each in index["lists"] if each["state"] == "active"]
        found = _find_list(self.client, name, active)
        self.made = not found
        if self.made and not create:
            names = ", ".join(en.label(each["name"]) for each in active)
            raise CommandError(
                f"There is no list called {name}. There are: {names}. `add --create` makes one."
            )
        self.list = found[0] if found else self.client.call("POST", "/v2/householdlists/", {"name": name})
        self.label = f"the {en.label(self.list['name'])} list"

    def call(self, method: str, *parts: str, body: Any = None, **query: Any) -> Any:
        target = path("v2", "householdlists", self.list["listId"], *parts)
        return self.client.call(method, target, body, **query)

    def items(self, *statuses: str) -> Iterator[Any]:
        for status in statuses:
            link = "?"
            while link:
                page = self.call("GET", status, **parse_qs(link.partition("?")[2]))
                yield from page["items"]
                link = page["links"]["next"]

    def add(self, items: list[dict[str, str]], as_json: bool) -> None:
        """If no answer comes, the next command that adds the same items repeats this request."""
        target = path("v2", "householdlists", self.list["listId"], "batch")
        request = UnconfirmedRequest(digest(compact([self.client.url, target, items])))
        try:
            reply = self.client.call("POST", target, {"items": items}, {"Idempotency-Key": request.key})
        except ApiError as problem:
            if problem.may_be_stored:
                raise CommandError(self._doubt(problem, can_repeat=request.is_saved)) from None
            if self.made and problem.status == 400:
                self.call("DELETE")
            raise
        request.confirm()
        if as_json:
            show_json(reply)
        elif reply.get("repeated"):
            say(f"The earlier try had added {en.items(len(items))} to {self.label}. Nothing was added again.")
        else:
            say(f"Added {en.items(len(items))} to {self.label}.")

    def _doubt(self, problem: ApiError, *, can_repeat: bool) -> str:
        cause = f"answered {problem.status}" if problem.status else "gave no answer"
        if can_repeat and self._knows_repeats:
            advice = "Run the same command again: it adds them only if they were not."
        else:
            advice = "Look with `homeboard list show` before you add them again."
        return f"{self.client.url} {cause}. The items may have been added. {advice}"

    def find(self, text: str, *statuses: str) -> Any:
        """Of several with one text, the newest. Part of a text is not enough to change an item by."""
        items = list(self.items(*statuses))
        found = [item for item in items if text in (item["id"], item["value"])]
        if found:
            return found[0]
        found = _in_own_language(self.client, partial(_same_items, text, items))
        if len(found) > 1:
            values = "; ".join(item["value"] for item in found)
            raise CommandError(f"{text} could be any of: {values}. Give its exact text.")
        if not found:
            close_items = _in_own_language(self.client, partial(_close_items, text, items))
            close = [item["value"] for item in close_items]
            hint = f" Did you mean: {'; '.join(close)}?" if close else ""
            raise CommandError(f"{text} is not on {self.label}.{hint}")
        return found[0]


@app.command()
def show(
    name: Annotated[
        str, typer.Argument(metavar="[NAME]", help="The list's name. By default, shopping.")
    ] = "",
    list_name: ListName = "shopping",
    completed: Annotated[bool, typer.Option("--all", help="Show checked items too.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show a list, newest item first."""
    opened = OpenList(name or list_name)
    statuses = ["active", "completed"] if completed else ["active"]
    items = list(opened.items(*statuses))
    if as_json:
        show_json({"listId": opened.list["listId"], "name": opened.list["name"], "items": items})
        return
    rows = (("[x]" if item["status"] == "completed" else "[ ]", item["value"]) for item in items)
    show_table(("", opened.list["name"]), rows, empty=f"Nothing is on {opened.label}.")


@app.command()
def add(
    items: Annotated[list[str], typer.Argument(metavar="ITEM...", help="Quote an item of several words.")],
    name: ListName = "shopping",
    create: Create = False,
    as_json: AsJson = False,
) -> None:
    """Add items. With `-`, each line of standard input is an item."""
    if items == ["-"]:
        items = [line.strip() for line in files.text_argument("-").splitlines() if line.strip()]
    OpenList(name, create=create).add([{"value": item, "status": "active"} for item in items], as_json)


@app.command()
def done(text: ItemText, name: ListName = "shopping", as_json: AsJson = False) -> None:
    """Check an item off."""
    opened = OpenList(name)
    item = opened.find(text, "active", "completed")
    item = opened.call("PUT", "items", item["id"], body=item | {"status": "completed"})
    if as_json:
        show_json(item)
    else:
        say(f"Checked off {item['value']}.")


@app.command()
def remove(text: ItemText, name: ListName = "shopping", as_json: AsJson = False) -> None:
    """Delete an item."""
    opened = OpenList(name)
    item = opened.find(text, "active", "completed")
    opened.call("DELETE", "items", item["id"])
    if as_json:
        show_json({"deleted": item["id"]})
    else:
        say(f"Removed {item['value']}.")


@app.command()
def clear(
    name: Annotated[
        str, typer.Argument(metavar="[NAME]", help="The list's name. By default, shopping.")
    ] = "",
    list_name: ListName = "shopping",
    everything: Annotated[bool, typer.Option("--all", help="Delete the unchecked items too.")] = False,
    as_json: AsJson = False,
) -> None:
    """Delete a list's checked items, and print each one."""
    opened = OpenList(name or list_name)
    statuses = ["active", "completed"] if everything else ["completed"]
    items = list(opened.items(*statuses))
    deleted: list[Any] = []
    for item in items:
        try:
            opened.call("DELETE", "items", item["id"])
        except ApiError as error:
            if error.status == 404:  # Someone else deleted it meanwhile.
                continue
            raise CommandError(
                f"{error} {len(deleted)} of {len(items)} items were removed. Run it again for the rest."
            ) from None
        deleted.append(item)
        if not as_json:
            say(_item_line(item["value"], done=item["status"] == "completed"))

    if as_json:
        show_json({"deleted": deleted})
    elif deleted:
        say(f"Removed {en.items(len(deleted))} from {opened.label}.")
    elif everything:
        say(f"Nothing is on {opened.label}.")
    else:
        say(f"Nothing is checked off on {opened.label}. --all deletes the unchecked items too.")


@app.command("import")
def import_file(
    file: Annotated[
        Path,
        typer.Argument(help="Text, Markdown, CSV, .xlsx, JSON, YAML or .ics; - for standard input."),
    ],
    name: ListName = "shopping",
    create: Create = False,
    column: Annotated[
        str | None,
        typer.Option("--column", metavar="NAME", help="The heading, field or number of the items' column."),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option("--encoding", metavar="NAME", help="The file's encoding, such as cp1250."),
    ] = None,
    source_list: Annotated[
        str | None,
        typer.Option("--from", metavar="NAME", help="The list or sheet to take, if the file has several."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print every item and add none. This needs no server.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Add a file's items: all of them, or none.

    It prints how it read the file, the first items, and what it left out. Where the column, the encoding
    or the list is not certain, it stops and names the option to add.
    """
    from homeboard_cli import listfile

    reading = listfile.read_list(file, listfile.Options(column, encoding, source_list))
    items = [item.to_json() for item in reading.items]
    if not as_json:
        _show_reading(reading, len(items) if dry_run else PREVIEW_ITEMS)
    for note in reading.notes():
        warn(note)

    if not dry_run:
        OpenList(name, create=create).add(items, as_json)
    elif as_json:
        show_json({"items": items, "column": reading.column, "notes": reading.notes()})
    else:
        say(f"Would add {en.items(len(items))}. Nothing was added.")


def _show_reading(reading: "Reading", limit: int) -> None:
    facts = [f"Read as {reading.format}"]
    if reading.encoding not in (None, "utf-8"):
        facts.append(f"in {reading.encoding}")
    if reading.source_list:
        facts.append(f'list "{reading.source_list}"')
    if reading.column:
        facts.append(f'items from column "{reading.column}"')
    if reading.status_column:
        facts.append(f'checked off by "{reading.status_column}"')
    say(", ".join(facts) + ":")
    for item in reading.items[:limit]:
        say(_item_line(item.value, done=item.done))
    if len(reading.items) > limit:
        say(f"  and {len(reading.items) - limit:,} more")


def _item_line(value: str, *, done: bool) -> str:
    return f"  [x] {value}" if done else f"  [ ] {value}"
