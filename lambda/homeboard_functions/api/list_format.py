"""Lists, items and errors in the wire format of Amazon's List API."""

import time
from collections.abc import Callable

from homeboard import alexa, errors
from homeboard.alexa.lists import ACTIVE, COMPLETED, HouseholdList, ListItem
from homeboard.jsontext import Json
from homeboard_functions.api.response import Response
from homeboard_functions.log import log_failed_request

_ROOT = "v2/householdlists"  # Amazon's links had no leading slash.


def list_metadata(household_list: HouseholdList) -> Json:
    links = []
    for status in (ACTIVE, COMPLETED):
        links.append({"href": f"{_ROOT}/{household_list.id}/{status}", "status": status})
    return _summary(household_list) | {"statusMap": links}


def list_page(household_list: HouseholdList, status: str, items: list[Json], next_token: str | None) -> Json:
    next_link = None
    if next_token:
        next_link = f"{_ROOT}/{household_list.id}/{status}?nextToken={next_token}"
    return _summary(household_list) | {"items": items, "links": {"next": next_link}}


def java_time(seconds: float) -> str:
    """Format a time as Java's Date does: Sat Jan 31 18:30:00 UTC 2026."""
    weekday, month, day, clock, year = time.asctime(time.gmtime(seconds)).split()
    return f"{weekday} {month} {day:0>2} {clock} UTC {year}"


def item_json(list_id: str, item: ListItem, format_time: Callable[[float], str] = java_time) -> Json:
    return {
        "id": item.id,
        "version": item.version,
        "value": item.value,
        "status": item.status,
        "createdTime": format_time(item.created or 0),
        "updatedTime": format_time(item.updated or 0),
        "href": f"{_ROOT}/{list_id}/items/{item.id}",
    }


def list_error_response(error: Exception, outcome: str) -> Response:
    match error:
        case alexa.AlexaError():
            return _error(error.status or 500, error.type, error.message)
        case errors.UnauthorizedError():
            return _error(403, "Unauthorized", str(error))
        case errors.TooManyRequestsError():
            return _error(400, "Throttled", "Rate exceeded")
        case errors.RefusedError():
            return _error(400, "InvalidInput", str(error))
    log_failed_request("A list request failed", error)
    return _error(500, "InternalError", f"The request failed here. {outcome}")


def _error(status: int, error_type: str, message: str) -> Response:
    body = {"type": error_type, "message": message}
    if status == 403:
        body["Message"] = message  # Amazon spelt the field either way here, and its SDK reads the capital.
    return Response(status, body)


def _summary(household_list: HouseholdList) -> Json:
    return {
        "listId": household_list.id,
        "name": household_list.name,
        "state": household_list.state,
        "version": household_list.version,
    }
