"""`card`: the cards on the board."""

from typing import Annotated

import typer

from homeboard.jsontext import Json
from homeboard_cli import local_times
from homeboard_cli.client import ApiError, Client, path
from homeboard_cli.commands import card_options as flags
from homeboard_cli.commands import card_tables
from homeboard_cli.commands.card_question import Question, report_answer
from homeboard_cli.console import AsJson, CommandError, say, show_json, show_table

app = typer.Typer(name="card", help="Put, change and remove cards on the Board widget.", no_args_is_help=True)

CardId = Annotated[str, typer.Argument(metavar="ID", help="The card's id, which you choose, such as dinner.")]

# The API's field for each name that --unset takes.
_PLAIN_FIELDS = ("title", "text", "value", "unit", "icon", "color", "progress", "series", "rows", "priority")
_FIELD_OF = {name: name for name in (*_PLAIN_FIELDS, "dismissible", "actions", "image")} | {
    "action": "actions",
    "row": "rows",
    "show-at": "showAt",
    "expires-at": "expiresAt",
    "expires-in": "expiresAt",
    "stale-after": "staleAfter",
}


@app.command()
def put(
    card_id: CardId,
    title: flags.Title = None,
    text: flags.Text = None,
    value: flags.Value = None,
    unit: flags.Unit = None,
    icon: flags.Icon = None,
    color: flags.Color = None,
    progress: flags.Progress = None,
    series: flags.Series = None,
    rows: flags.Rows = None,
    priority: flags.Priority = None,
    show_at: flags.ShowAt = None,
    expires_at: flags.ExpiresAt = None,
    expires_in: flags.ExpiresIn = None,
    stale_after: flags.StaleAfter = None,
    dismissible: flags.Dismissible = None,
    actions: flags.Actions = None,
    dismiss_on: flags.DismissOn = None,
    image: flags.ImageFile = None,
    wait: flags.Wait = None,
    as_json: AsJson = False,
) -> None:
    """Add a card, or replace the one with this id.

    A card that is replaced keeps its picture, unless you give another.
    """
    options = flags.CardOptions(
        title=title,
        text=text,
        value=value,
        unit=unit,
        icon=icon,
        color=color,
        progress=progress,
        series=series,
        rows=rows,
        priority=priority,
        show_at=show_at,
        expires_at=expires_at,
        expires_in=expires_in,
        stale_after=stale_after,
        dismissible=dismissible,
        actions=actions,
        dismiss_on=dismiss_on,
        image=image,
    )
    fields = options.fields()
    picture = options.picture()
    if wait is not None:
        question = Question(card_id, fields, wait)
        report_answer(question.ask(Client.paired(), picture), as_json)
        return
    client = Client.paired()
    card = client.call("PUT", path("v1", "cards", card_id), fields)
    if picture:
        card = _put_picture(client, card_id, picture)
    _report("Put", card, fields, as_json)


@app.command()
def update(
    card_id: CardId,
    title: flags.Title = None,
    text: flags.Text = None,
    value: flags.Value = None,
    unit: flags.Unit = None,
    icon: flags.Icon = None,
    color: flags.Color = None,
    progress: flags.Progress = None,
    series: flags.Series = None,
    rows: flags.Rows = None,
    priority: flags.Priority = None,
    show_at: flags.ShowAt = None,
    expires_at: flags.ExpiresAt = None,
    expires_in: flags.ExpiresIn = None,
    stale_after: flags.StaleAfter = None,
    dismissible: flags.Dismissible = None,
    actions: flags.Actions = None,
    dismiss_on: flags.DismissOn = None,
    image: flags.ImageFile = None,
    unset: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FIELD", help="Remove a field, named like its flag: icon, expires-at, image. Repeatable."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Change some fields of a card, and keep the rest.

    --row replaces all of the card's rows, and --action all of its buttons.
    """
    options = flags.CardOptions(
        title=title,
        text=text,
        value=value,
        unit=unit,
        icon=icon,
        color=color,
        progress=progress,
        series=series,
        rows=rows,
        priority=priority,
        show_at=show_at,
        expires_at=expires_at,
        expires_in=expires_in,
        stale_after=stale_after,
        dismissible=dismissible,
        actions=actions,
        dismiss_on=dismiss_on,
        image=image,
    )
    fields = options.fields()
    picture = options.picture()
    removed = _removed_fields(unset or [], given=[*fields, "image"] if picture else [*fields])
    if not (fields or picture or removed):
        raise CommandError("Give a field to change, or --unset. See `homeboard card update --help`.")
    changes = fields | {name: "" for name in removed if name != "image"}
    client = Client.paired()
    card = client.call("PATCH", path("v1", "cards", card_id), changes)
    if picture:
        card = _put_picture(client, card_id, picture)
    if "image" in removed:
        client.call("DELETE", path("v1", "cards", card_id, "image"))
        card.pop("image", None)
    _report("Updated", card, fields, as_json)


@app.command()
def show(
    card_id: Annotated[
        str | None, typer.Argument(metavar="ID", help="The card's id. Without one, all cards are shown.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show every field of one card, or the whole board."""
    reply = Client.paired().call("GET", "/v1/cards" if card_id is None else path("v1", "cards", card_id))
    if as_json:
        show_json(reply)
    elif card_id is None:
        card_tables.show_board(reply["cards"])
    else:
        card_tables.show_card(reply)


@app.command("list")
def list_cards(as_json: AsJson = False) -> None:
    """List the cards' titles and texts, in the board's order."""
    reply = Client.paired().call("GET", "/v1/cards")
    rows = ((card["id"], card["title"], card["text"], card.get("expiresAt")) for card in reply["cards"])
    if as_json:
        show_json(reply)
    else:
        show_table(("Id", "Title", "Text", "Expires"), rows, empty="No cards.")


@app.command()
def delete(card_id: CardId, as_json: AsJson = False) -> None:
    """Take a card off the board."""
    Client.paired().call("DELETE", path("v1", "cards", card_id))
    if as_json:
        show_json({"deleted": card_id})
    else:
        say(f"The card {card_id} is off the board.")


@app.command()
def clear(as_json: AsJson = False) -> None:
    """Take every card off the board."""
    client = Client.paired()
    card_ids = [card["id"] for card in client.call("GET", "/v1/cards")["cards"]]
    client.call("DELETE", "/v1/cards", all="true")
    if as_json:
        show_json({"deleted": card_ids})
    else:
        say(f"Took {len(card_ids)} {'card' if len(card_ids) == 1 else 'cards'} off the board.")


def _removed_fields(names: list[str], given: list[str]) -> list[str]:
    given = ["expiresAt" if field == "expiresIn" else field for field in given]
    for name in names:
        if name not in _FIELD_OF:
            raise CommandError(f"--unset: a card has no {name!r}. Choose from {', '.join(_FIELD_OF)}.")
        if _FIELD_OF[name] in given:
            raise CommandError(f"{name} is both given and unset. Leave one out.")
    return [_FIELD_OF[name] for name in names]


def _put_picture(client: Client, card_id: str, picture: bytes) -> Json:
    """Return the card, with its picture's link."""
    try:
        client.call("PUT", path("v1", "cards", card_id, "image"), picture)
    except ApiError as error:
        outcome = "may not have been" if error.may_be_stored else "was not"
        raise ApiError(f"The card was stored, but its picture {outcome}: {error}", error.status) from None
    card: Json = client.call("GET", path("v1", "cards", card_id))
    return card


def _report(verb: str, card: Json, fields: Json, as_json: bool) -> None:
    """A card that waits is not on the screen, so the reply says which time was understood."""
    if as_json:
        show_json(card)
    elif fields.get("showAt"):
        say(f"{verb} the card {card['id']}. It shows from {local_times.shown(card['showAt'])}.")
    else:
        say(f"{verb} the card {card['id']}.")
