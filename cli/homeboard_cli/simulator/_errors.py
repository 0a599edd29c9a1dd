"""How each API words an error."""

import uuid

from ._http import Response

_LOGIN = {400: "invalid_request", 401: "invalid_client", 500: "server_error", 503: "service_unavailable"}
_DATA_STORE = {
    400: "INVALID_REQUEST",
    401: "INVALID_ACCESS_TOKEN",
    403: "DATA_STORE_SUPPORT_REQUIRED",
    404: "NOT_FOUND",
    429: "TOO_MANY_REQUESTS",
    500: "DATASTORE_UNAVAILABLE",
}
_MANAGEMENT = {
    400: "INVALID_REQUEST",
    401: "UNAUTHORIZED",
    403: "FORBIDDEN",
    404: "RESOURCE_NOT_FOUND",
    409: "CONFLICT",
    412: "PRECONDITION_FAILED",
    413: "PAYLOAD_TOO_LARGE",
    429: "TOO_MANY_REQUESTS",
    500: "INTERNAL_SERVER_ERROR",
    503: "SERVICE_UNAVAILABLE",
}
DEFAULT_TYPES = {
    "authorize": _LOGIN,
    "token": _LOGIN,
    "tokeninfo": _LOGIN | {400: "invalid_token"},
    "commands": _DATA_STORE,
    "queue": _DATA_STORE,
    "cancel": _DATA_STORE | {400: "COMMANDS_DELIVERED"},
    "events": {
        400: "INVALID_REQUEST_EXCEPTION",
        401: "INVALID_ACCESS_TOKEN_EXCEPTION",
        403: "SKILL_DISABLED_EXCEPTION",
        404: "SKILL_NOT_FOUND_EXCEPTION",
        413: "REQUEST_ENTITY_TOO_LARGE_EXCEPTION",
        429: "THROTTLING_EXCEPTION",
        500: "INTERNAL_SERVICE_EXCEPTION",
        503: "SERVICE_UNAVAILABLE_EXCEPTION",
    },
    "messages": {
        400: "INVALID_REQUEST",
        403: "INVALID_ACCESS_TOKEN",
        404: "USER_NOT_FOUND",
        429: "TOO_MANY_REQUESTS",
        500: "INTERNAL_SERVICE_ERROR",
    },
    "lists": {
        400: "InvalidInput",
        403: "Unauthorized",
        404: "ObjectNotFound",
        409: "VersionConflict",
        500: "InternalError",
    },
    **dict.fromkeys(("vendors", "skills", "manifest", "credentials", "linking", "enablement"), _MANAGEMENT),
    **dict.fromkeys(("upload_url", "upload", "create", "import", "import_status"), _MANAGEMENT),
    **dict.fromkeys(("export", "export_status", "download", "hosted", "git_credentials"), _MANAGEMENT),
    **dict.fromkeys(("delete", "simulation", "simulation_status"), _MANAGEMENT),
}


class ApiError(Exception):
    """An error reply. Without `type`, it has the one that the operation documents for the status."""

    def __init__(self, status: int, message: str = "", type: str | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.message = message
        self.type = type

    def response(self, operation: str) -> Response:
        defaults = DEFAULT_TYPES[operation]
        general_status = 500 if self.status >= 500 else 400
        type = self.type or defaults.get(self.status) or defaults[general_status]
        message = self.message or type
        if defaults is _MANAGEMENT:
            return Response(self.status, {"message": message, "code": type})
        if operation in ("authorize", "token", "tokeninfo"):
            return Response(self.status, {"error": type, "error_description": message})
        if operation == "events":
            header = {"namespace": "System", "name": "Exception", "messageId": str(uuid.uuid4())}
            payload = {"code": type, "description": message}
            return Response(self.status, {"header": header, "payload": payload})
        return Response(self.status, {"type": type, "message": message})
