"""Routes for pairing, keys, devices and the export."""

from homeboard import fields
from homeboard.errors import InvalidError
from homeboard.households.api_keys import NoSuchKeyError
from homeboard.households.household import CLOCKS, Household
from homeboard.jsontext import Json
from homeboard_functions.api.auth import household_key, public
from homeboard_functions.api.deletes import check_whole_delete
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import NO_CONTENT, Response
from homeboard_functions.api.router import Router

_CODE_MAY_BE_USED = "The code may have been used up. If a repeat is refused, get a new code."

router = Router()


@router.post("/v1/pair", auth=public, if_failed=_CODE_MAY_BE_USED)
def pair(request: Request, _: None) -> Response:
    """The pairing code is the credential."""
    body = fields.present(request.json(), "The body", ["code", "name"])
    new_key = request.app.keys.pair(body.get("code"), request.source_ip, body.get("name", ""))
    return Response(201, new_key)


@router.get("/v1/keys", auth=household_key)
def list_keys(request: Request, household: Household) -> Json:
    current_key = request.credentials("Bearer")
    return {"keys": request.app.keys.describe(household, current_key)}


@router.put("/v1/keys/{id}", auth=household_key)
def name_key(request: Request, household: Household, key_id: str) -> Json:
    """The other fields are those that a GET answers with."""
    body = fields.present(request.json(), "A key", ["name", "id", "createdAt", "current"])
    fields.check_same_id(body, key_id)
    if "name" in body:
        household = request.app.keys.rename(household.id, key_id, body["name"])
    return _describe_key(request, household, key_id)


@router.delete("/v1/keys/{id}", auth=household_key)
def revoke_key(request: Request, household: Household, key_id: str) -> Response:
    check_whole_delete(request, "key", lambda: _describe_key(request, household, key_id))
    request.app.keys.revoke(household.id, key_id)
    return NO_CONTENT


@router.get("/v1/devices", auth=household_key)
def list_devices(request: Request, household: Household) -> Json:
    return {"devices": request.app.device_statuses(household.id)}


@router.get("/v1/export", auth=household_key)
def export_page(request: Request, household: Household) -> Json:
    return request.app.export.page(household, request.base_url, request.next_token())


def _describe_key(request: Request, household: Household, key_id: str) -> Json:
    for key in request.app.keys.describe(household, request.credentials("Bearer")):
        if key["id"] == key_id:
            return key
    raise NoSuchKeyError


@router.get("/v1/settings", auth=household_key)
def get_settings(request: Request, household: Household) -> Json:
    return {"clock": household.clock}


@router.patch("/v1/settings", auth=household_key)
def update_settings(request: Request, household: Household) -> Json:
    clock = fields.present(request.json(), "The body", ["clock"]).get("clock")
    if clock not in (*CLOCKS, "", None):
        raise InvalidError('clock must be "12h" or "24h", or "" to follow the locale.')
    if clock is not None:
        household = request.app.households.choose_clock(household.id, clock or None)
    return {"clock": household.clock}
