"""The words from Amazon, AWS and the table that a bug report may repeat."""

from homeboard.alexa import ResultType
from homeboard.complaints import KNOWN_CODES, OTHER

WIDGETS = frozenset({"Board", "Camera", "List"})

CODES = frozenset(
    {
        *ResultType,
        *KNOWN_CODES,
        OTHER,
        "DATASTORE_INTERNAL_ERROR",
        "DATASTORE_SUPPORT_REQUIRED",
        "DATA_STORE_SUPPORT_REQUIRED",
        "INSUFFICIENT_PERMISSION_EXCEPTION",
        "INVALID_ACCESS_TOKEN",
        "INVALID_REQUEST",
        "INVALID_REQUEST_EXCEPTION",
        "NO_CLIENT_SECRET",
        "NO_CONNECTION",
        "NO_PROGRESS",
        "NO_REPLY",
        "SKILL_DISABLED_EXCEPTION",
        "SKILL_NEVER_ENABLED_EXCEPTION",
        "SKILL_NOT_FOUND_EXCEPTION",
        "STORAGE_LIMIT_EXCEEDED",
        "invalid_client",
        "invalid_scope",
        "unauthorized_client",
    }
)

STACK_STATUSES = frozenset(
    f"{operation}_{state}"
    for operation in ("CREATE", "DELETE", "ROLLBACK", "UPDATE", "UPDATE_ROLLBACK")
    for state in ("COMPLETE", "COMPLETE_CLEANUP_IN_PROGRESS", "FAILED", "IN_PROGRESS")
)
