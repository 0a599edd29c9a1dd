"""Routes for the operator: broadcasts, and what could not be delivered."""

from homeboard.jsontext import Json
from homeboard.objects.rules import address_of, checked_content
from homeboard_functions.api.auth import operator_key
from homeboard_functions.api.deletes import check_whole_delete
from homeboard_functions.api.error_responses import SAFE_TO_REPEAT
from homeboard_functions.api.request import Request
from homeboard_functions.api.response import NO_CONTENT, Response
from homeboard_functions.api.router import Router

router = Router()


@router.get("/v1/broadcasts", auth=operator_key)
def list_broadcasts(request: Request, _: None) -> Json:
    return {"broadcasts": request.app.broadcasts.progress()}


@router.put("/v1/broadcasts/{namespace}/{key}", auth=operator_key)
def put_broadcast(request: Request, _: None, namespace: str, key: str) -> Json:
    address = address_of(namespace, key)
    content = checked_content(request.json())
    request.app.broadcasts.set(address, content)
    return {"namespace": namespace, "key": key}


@router.delete("/v1/broadcasts/{namespace}/{key}", auth=operator_key)
def delete_broadcast(request: Request, _: None, namespace: str, key: str) -> Response:
    check_whole_delete(request, "broadcast", lambda: {"namespace": namespace, "key": key})
    request.app.broadcasts.set(address_of(namespace, key), None)
    return NO_CONTENT


@router.get("/v1/failed", auth=operator_key)
def list_failures(request: Request, _: None) -> Json:
    return request.app.failures.page(request.next_token())


@router.post("/v1/failed/{id}/retry", auth=operator_key, if_failed=SAFE_TO_REPEAT)
def retry_failure(request: Request, _: None, failure_id: str) -> Response:
    request.app.failures.retry(failure_id)
    return NO_CONTENT
