"""Routes for the household's lists: those of Amazon's List API, and one to add many items."""

import re
from dataclasses import replace

from homeboard import fields, times
from homeboard.alexa.lists import ACTIVE, COMPLETED
from homeboard.errors import InvalidError
from homeboard.households.household import Household
from homeboard.jsontext import Json, dig, list_at
from homeboard.lists import rules
from homeboard.lists.own import Created
from homeboard_functions.api.auth import household_key
from homeboard_functions.api.deletes import check_whole_delete
from homeboard_functions.api.error_responses import SAFE_TO_REPEAT
from homeboard_functions.api.list_format import item_json, list_error_response, list_metadata, list_page
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import Response
from homeboard_functions.api.router import Router

PAGE = 100
MAX_VERSION = 10**15
MAX_IDEMPOTENCY_KEY = 200

# A page that was read can be sent as a batch.
_PAGE_FIELDS = ("listId", "name", "state", "version", "links", "history")

_MAY_ADD_TWICE = (
    "The items may have been added. A repeat can add them twice, unless both have the same Idempotency-Key."
)

router = Router(on_error=list_error_response)


@router.get("/v2/householdlists", auth=household_key)
def get_lists(request: Request, household: Household) -> Json:
    lists = request.app.lists.stored_lists(household.id)
    return {"lists": [list_metadata(each) for each in lists.lists()], "history": household.history}


@router.post("/v2/householdlists", auth=household_key, if_failed=SAFE_TO_REPEAT)
def create_list(request: Request, household: Household) -> Response:
    lists = request.app.lists.stored_lists(household.id)
    created = lists.create_list(dig(request.json(), "name"))
    return Response(201, list_metadata(created))


@router.put("/v2/householdlists/{listId}", auth=household_key)
def update_list(request: Request, household: Household, list_id: str) -> Json:
    lists = request.app.lists.stored_lists(household.id)
    changes = _changes(request.json(), "name", "state")
    changed = replace(lists.get_list(list_id), **changes)
    return list_metadata(lists.update_list(changed))


@router.delete("/v2/householdlists/{listId}", auth=household_key)
def delete_list(request: Request, household: Household, list_id: str) -> None:
    lists = request.app.lists.stored_lists(household.id)
    check_whole_delete(request, "list", lambda: list_metadata(lists.get_list(list_id)))
    lists.delete_list(list_id)


@router.get("/v2/householdlists/{listId}/{status}", auth=household_key)
def get_list(request: Request, household: Household, list_id: str, status: str) -> Json:
    lists = request.app.lists.stored_lists(household.id)
    if status not in (ACTIVE, COMPLETED):
        raise InvalidError("status must be active or completed.")
    household_list = lists.get_list(list_id)
    token = request.next_token()
    if token and not re.fullmatch(r"[0-9.]{15}-[0-9]{12}-[0-9a-f-]{36}", token):
        raise InvalidError("nextToken is not one that this list gave.")

    items = lists.items(list_id, status)
    if token:
        items = [item for item in items if item.place < token]
    page = items[:PAGE]
    next_token = page[-1].place if len(items) > PAGE else None
    described = [item_json(list_id, item) for item in page]
    return list_page(household_list, status, described, next_token) | {"history": household.history}


@router.post("/v2/householdlists/{listId}/items", auth=household_key, if_failed=_MAY_ADD_TWICE)
def create_item(request: Request, household: Household, list_id: str) -> Response:
    lists = request.app.lists.stored_lists(household.id)
    body = request.json()
    new_item = rules.check_item(dig(body, "value"), dig(body, "status"))
    created = lists.create_items(list_id, [new_item], _idempotency_key(request))
    item = item_json(list_id, created.entries[0], times.iso)  # Only here, Amazon's times were ISO 8601.
    return Response(201, item | _repeat_notice(created), {"location": item["href"]})


@router.get("/v2/householdlists/{listId}/items/{itemId}", auth=household_key)
def get_item(request: Request, household: Household, list_id: str, item_id: str) -> Json:
    lists = request.app.lists.stored_lists(household.id)
    return item_json(list_id, lists.get_item(list_id, item_id))


@router.put("/v2/householdlists/{listId}/items/{itemId}", auth=household_key)
def update_item(request: Request, household: Household, list_id: str, item_id: str) -> Json:
    lists = request.app.lists.stored_lists(household.id)
    changes = _changes(request.json(), "value", "status")
    changed = replace(lists.get_item(list_id, item_id), **changes)
    return item_json(list_id, lists.update_item(list_id, changed))


@router.delete("/v2/householdlists/{listId}/items/{itemId}", auth=household_key)
def delete_item(request: Request, household: Household, list_id: str, item_id: str) -> None:
    lists = request.app.lists.stored_lists(household.id)
    check_whole_delete(request, "item", lambda: item_json(list_id, lists.get_item(list_id, item_id)))
    lists.delete_item(list_id, item_id)


@router.post("/v2/householdlists/{listId}/batch", auth=household_key, if_failed=_MAY_ADD_TWICE)
def create_items(request: Request, household: Household, list_id: str) -> Response:
    """Add all of the items or none. This is not one of Amazon's operations."""
    lists = request.app.lists.stored_lists(household.id)
    body = fields.record(request.json(), "The body", ["items", *_PAGE_FIELDS])
    given = list_at(body, "items")
    if not 1 <= len(given) <= rules.MAX_ITEMS:
        raise InvalidError(f"items must be an array of 1 to {rules.MAX_ITEMS:,} items.")
    new_items = [
        rules.check_item(dig(item, "value"), dig(item, "status"), f"items[{index}].")
        for index, item in enumerate(given)
    ]
    created = lists.create_items(list_id, new_items, _idempotency_key(request))
    items = [item_json(list_id, item) for item in created.entries]
    return Response(201, {"items": items} | _repeat_notice(created))


def _idempotency_key(request: Request) -> str:
    return fields.text(request.header("Idempotency-Key"), "Idempotency-Key", MAX_IDEMPOTENCY_KEY, blank=True)


def _repeat_notice(created: Created) -> Json:
    return {"repeated": True} if created.is_repeat else {}


def _changes(body: object, *names: str) -> Json:
    """Return the version and these fields. Others are ignored, since clients send back all that they read."""
    changes: Json = {"version": _version(body)}
    for name in names:
        value = dig(body, name)
        if value is not None:
            changes[name] = value
    return changes


def _version(body: object) -> int:
    """A version may be a number, or a string of digits."""
    version = dig(body, "version")
    if isinstance(version, str) and version.isdecimal() and len(version) < 16:
        version = int(version)
    return fields.whole(version, "version", 0, MAX_VERSION)
