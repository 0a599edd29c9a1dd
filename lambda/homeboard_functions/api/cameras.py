"""Routes for cameras, detections and images."""

import re
from itertools import islice

from homeboard import fields
from homeboard.cameras import camera as camera_rules
from homeboard.cameras import detection as detection_rules
from homeboard.cameras.deleter import FEED_PAGE
from homeboard.cameras.doubtful_ids import check_ids
from homeboard.cameras.query import Query
from homeboard.errors import InvalidError
from homeboard.households.household import Household
from homeboard.jsontext import Json, dig
from homeboard_functions.api.auth import linked_account, linked_household, public
from homeboard_functions.api.error_responses import SAFE_TO_REPEAT
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import NO_CONTENT, Response
from homeboard_functions.api.router import Router

MAX_PAGE = 100
MAX_SEQUENCE = 10**11

router = Router()


@router.get("/v1/cameras", auth=linked_household)
def list_cameras(request: Request, household: Household) -> Json:
    account = str(household.account)
    return {
        "cameras": [camera.describe() for camera in request.app.cameras.all(account)],
        "grant": request.app.grants.status(account),
        "history": household.history,
    }


@router.get("/v1/cameras/{id}", auth=linked_account)
def get_camera(request: Request, account: str, camera_id: str) -> Json:
    camera = request.app.cameras.get(account, camera_id)
    return camera.describe() | {"grant": request.app.grants.status(account)}


@router.put("/v1/cameras/{id}", auth=linked_account)
def put_camera(request: Request, account: str, camera_id: str) -> Json:
    body = request.json()
    name, online = camera_rules.parse(camera_id, body)
    if dig(body, "classes") is not None:
        camera_rules.check_same_classes(body["classes"], request.app.cameras.find(account, camera_id))
    camera = request.app.cameras.put(account, camera_id, name, online)
    return camera.describe()


@router.delete("/v1/cameras/{id}", auth=linked_account)
def delete_camera(request: Request, account: str, camera_id: str) -> Response:
    try:
        request.query(allowed=())
        if request.body:
            fields.record(request.json(), "The body", allowed=())
    except InvalidError:
        raise InvalidError(
            "This route deletes the camera with all its detections, and takes no query or body. "
            "To delete only some, add /detections to the path."
        ) from None
    request.app.cameras.remove(account, camera_id)
    return NO_CONTENT


@router.post("/v1/cameras/{id}/detections", auth=linked_account, if_failed=SAFE_TO_REPEAT)
def add_detections(request: Request, account: str, camera_id: str) -> Json:
    app = request.app
    camera = app.cameras.get(account, camera_id)
    detections = detection_rules.parse_all(camera, request.json(), app.clock.now(), request.base_url)
    return app.detections.add(camera, detections)


@router.get("/v1/cameras/{id}/detections", auth=linked_account)
def list_detections(request: Request, account: str, camera_id: str) -> Json:
    app = request.app
    camera = app.cameras.get(account, camera_id)
    given = request.query(["ids", "from", "to", "limit", "nextToken"])
    limit = _whole_number(given.pop("limit", str(MAX_PAGE)), "limit", 1, MAX_PAGE)
    token = given.pop("nextToken", "")
    query = _parse_query(given)
    check_ids(app.detections, camera, query.ids)
    detections, next_token = app.detections.page(camera, query, limit, token)
    described = []
    for detection in detections:
        image_url = app.images.link(request.base_url, camera, detection)
        described.append(detection.describe(image_url))
    return {"detections": described, "nextToken": next_token}


@router.delete("/v1/cameras/{id}/detections", auth=linked_account)
def delete_detections(request: Request, account: str, camera_id: str) -> Response:
    camera = request.app.cameras.get(account, camera_id)
    request.app.deleter.delete(camera, _query_to_delete(request), announce=True)
    return NO_CONTENT


@router.put("/v1/cameras/{id}/detections/{detection}/image", auth=linked_account)
def put_image(request: Request, account: str, camera_id: str, detection_id: str) -> Response:
    request.app.images.put(account, camera_id, detection_id, request.body)
    return NO_CONTENT


@router.get("/v1/cameras/{id}/deletions", auth=linked_account)
def list_deletions(request: Request, account: str, camera_id: str) -> Json:
    camera = request.app.cameras.get(account, camera_id)
    given = request.query(["after"])
    after = _whole_number(given.get("after") or "0", "after", 0, MAX_SEQUENCE)
    missed = after > camera.rev  # No entry here has had that number, so it is from another table.
    if missed:
        after = 0
    feed = request.app.deleter.feed(camera, after)
    deletions = list(islice(feed, FEED_PAGE))
    if deletions:
        after = deletions[-1]["sequence"]
    page = {"deletions": deletions, "after": after}
    return page | {"missed": True} if missed else page


@router.get("/v1/images/{link}", auth=public)
def get_image(request: Request, _: None, link: str) -> Response:
    """The link is the credential. Alexa adds a bearer header of its own, which is ignored.

    A device may draw the widget in a web view, which needs the CORS header.
    """
    image = request.app.images.open(link)
    headers = {"content-type": image.media_type, "access-control-allow-origin": "*"}
    return Response(200, image.content, headers)


def _query_to_delete(request: Request) -> Query:
    """Read what to delete from the query string or the body. Everything goes only if the caller says so."""
    names = ["ids", "from", "to", "all"]
    given: Json = request.query(names)
    if request.body:
        if given:
            raise InvalidError("Say what to delete in the query or in the body, not in both.")
        given = _without_harmless_nulls(fields.record(request.json(), "The body", names))
    if list(given) == ["all"] and fields.as_text(given["all"]) == "true":
        return Query()
    if not given or "all" in given:
        raise InvalidError("Say what to delete with just one of: ids; from and to; all=true.")
    return _parse_query(given)


def _without_harmless_nulls(body: Json) -> Json:
    """Drop the nulls whose absence cannot widen a delete. Any other may be a value that its sender lost."""
    harmless = ("from", "to", "all") if body.get("ids") is not None else ("all",)
    given = {name: value for name, value in body.items() if value is not None or name not in harmless}
    for name, value in given.items():
        if value is None:
            raise InvalidError(
                f"{name} is null, and without it more would be deleted. Give it, or leave it out."
            )
    return given


def _parse_query(given: Json) -> Query:
    if "ids" not in given:
        bounds = {name: _restore_plus(value) for name, value in given.items()}
        return Query.of_range(bounds, "from", "to")
    if len(given) > 1:
        raise InvalidError("Give ids, or from and to, not both.")
    ids = fields.as_text(given["ids"])
    if isinstance(ids, str):
        ids = ids.split(",")
    elif isinstance(ids, list):
        ids = [fields.as_text(each) for each in ids]
    return Query.of_ids(ids, detection_rules.MAX_AT_ONCE)


def _restore_plus(time: object) -> object:
    """In a query string, the plus of a time's offset arrives as a space unless it was encoded."""
    if not isinstance(time, str):
        return time
    return re.sub(r" (?=\d\d(:?\d\d)?\Z)", "+", time)


def _whole_number(text: str, name: str, lowest: int, highest: int) -> int:
    number = int(text) if re.fullmatch(r"[0-9]{1,12}", text) else None
    return fields.whole(number, name, lowest, highest)
