"""The response for each kind of error, unless a router brings its own."""

from homeboard import errors
from homeboard_functions.api.response import Response
from homeboard_functions.log import log_failed_request

# What a caller can rely on after a 500.
NOTHING_CHANGED = "Nothing was changed."
SAFE_TO_REPEAT = "The change may have been stored, and is safe to repeat."


class WrongMethodError(errors.RefusedError):
    pass


# The status, the `type` in the body, and further headers.
_REFUSALS: dict[type[Exception], tuple[int, str, dict[str, str]]] = {
    errors.InvalidError: (400, "INVALID_REQUEST", {}),
    errors.UnauthorizedError: (401, "UNAUTHORIZED", {"www-authenticate": "Bearer"}),
    errors.ForbiddenError: (403, "FORBIDDEN", {}),
    errors.NotFoundError: (404, "NOT_FOUND", {}),
    WrongMethodError: (405, "METHOD_NOT_ALLOWED", {}),
    errors.NotLinkedError: (409, "ACCOUNT_NOT_LINKED", {}),
    errors.LimitReachedError: (409, "LIMIT_REACHED", {}),
    errors.TooLargeError: (413, "TOO_LARGE", {}),
    errors.TooManyRequestsError: (429, "TOO_MANY_REQUESTS", {"retry-after": "60"}),
}


def error_response(error: Exception, outcome: str) -> Response:
    """A refusal names its cause. Any other error is logged, and its text is kept from the caller."""
    for error_class, (status, error_type, headers) in _REFUSALS.items():
        if isinstance(error, error_class):
            return Response(status, {"type": error_type, "message": str(error)}, headers)
    log_failed_request("A request failed", error)
    return Response(500, {"type": "INTERNAL_ERROR", "message": f"The request failed here. {outcome}"})
