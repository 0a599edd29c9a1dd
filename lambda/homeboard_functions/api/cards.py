"""Routes for the Board's cards and their pictures."""

from homeboard.cards import parsing
from homeboard.cards.card import Card
from homeboard.cards.links import picture_url
from homeboard.errors import InvalidError
from homeboard.households.household import Household
from homeboard.jsontext import Json
from homeboard_functions.api.auth import household_key, public
from homeboard_functions.api.deletes import check_whole_delete
from homeboard_functions.api.error_responses import SAFE_TO_REPEAT
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import NO_CONTENT, Response
from homeboard_functions.api.router import Router

router = Router()


@router.get("/v1/cards", auth=household_key)
def list_cards(request: Request, household: Household) -> Json:
    board = request.app.cards.board(household.id)
    return {"cards": [_describe(request, household, card) for card in board.in_order]}


@router.post("/v1/cards", auth=household_key, if_failed=SAFE_TO_REPEAT)
def put_cards(request: Request, household: Household) -> Json:
    contents = parsing.parse_array(request.json(), request.app.clock.now())
    cards = request.app.cards.put_all(household.id, contents)
    return {"cards": [_describe(request, household, card) for card in cards]}


@router.delete("/v1/cards", auth=household_key)
def clear_board(request: Request, household: Household) -> Response:
    if request.query(["all"]) != {"all": "true"} or request.body.strip() not in (b"", b"{}"):
        raise InvalidError("To delete every card, add ?all=true and send no body. Nothing was deleted.")
    request.app.cards.clear(household.id)
    return NO_CONTENT


@router.get("/v1/cards/{id}", auth=household_key)
def get_card(request: Request, household: Household, card_id: str) -> Json:
    return _describe(request, household, request.app.cards.board(household.id).get(card_id))


@router.post("/v1/cards/{id}", auth=household_key, if_failed=SAFE_TO_REPEAT)  # Many webhooks can only POST.
@router.put("/v1/cards/{id}", auth=household_key)
def put_card(request: Request, household: Household, card_id: str) -> Json:
    content = parsing.parse(card_id, request.json(), request.app.clock.now())
    return _describe(request, household, request.app.cards.put(household.id, card_id, content))


@router.patch("/v1/cards/{id}", auth=household_key)
def update_card(request: Request, household: Household, card_id: str) -> Json:
    return _describe(request, household, request.app.cards.update(household.id, card_id, request.json()))


@router.delete("/v1/cards/{id}", auth=household_key)
def delete_card(request: Request, household: Household, card_id: str) -> Response:
    def stored() -> Json | None:
        card = request.app.cards.board(household.id).find(card_id)
        return _describe(request, household, card) if card else None

    check_whole_delete(request, "card", stored)
    request.app.cards.delete(household.id, card_id)
    return NO_CONTENT


@router.put("/v1/cards/{id}/image", auth=household_key)
def put_picture(request: Request, household: Household, card_id: str) -> Response:
    request.app.pictures.put(household.id, card_id, request.body)
    return NO_CONTENT


@router.delete("/v1/cards/{id}/image", auth=household_key)
def delete_picture(request: Request, household: Household, card_id: str) -> Response:
    check_whole_delete(request, "picture", dict)
    request.app.pictures.delete(household.id, card_id)
    return NO_CONTENT


@router.get("/v1/pictures/{link}", auth=public)
def get_picture(request: Request, _: None, link: str) -> Response:
    """The link is the credential. A device may draw the widget in a web view, which needs the CORS header."""
    image = request.app.pictures.open(link)
    return Response(
        200, image.content, {"content-type": image.media_type, "access-control-allow-origin": "*"}
    )


def _describe(request: Request, household: Household, card: Card) -> Json:
    return card.to_json(picture_url(request.base_url, household, card))
