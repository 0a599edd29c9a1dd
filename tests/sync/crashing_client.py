"""The table as the random stories' functions reach it."""

from functools import partial

from tests.support.rivals import Crash
from tests.support.world import MEMORY

TABLE_CALLS = {
    "get_item": "GetItem",
    "batch_get_item": "BatchGetItem",
    "query": "Query",
    "put_item": "PutItem",
    "update_item": "UpdateItem",
    "delete_item": "DeleteItem",
    "batch_write_item": "BatchWriteItem",
    "transact_write_items": "TransactWriteItems",
}


def is_any_call(request):
    return True


def ends_a_sync_run(request):
    names_lease = ":token" in request.get("ExpressionAttributeValues", {})
    is_claim = "ReturnValues" in request
    return names_lease and not is_claim and request["Key"]["pk"]["S"].startswith("JOB#widgets")


class CrashingClient:
    """The table without botocore, for speed. Between two calls it can crash, or let a rival act."""

    def __init__(self):
        self.calls_left = None
        self.rival = None
        self.calls_before_rival = 0
        self.rival_waits_for = is_any_call  # Only such calls count.
        for method, operation in TABLE_CALLS.items():
            setattr(self, method, partial(self._call, operation))

    def _call(self, operation, **request):
        if "IndexName" not in request:
            if self.rival and self.rival_waits_for(request):
                self._count_down_to_rival()
            self._count_down_to_crash()
        return MEMORY.call(operation, request)

    def _count_down_to_rival(self):
        self.calls_before_rival -= 1
        if self.calls_before_rival >= 0:
            return
        rival, self.rival = self.rival, None
        calls_left, self.calls_left = self.calls_left, None  # The rival is another function, and lives.
        rival()
        self.calls_left = calls_left

    def _count_down_to_crash(self):
        if self.calls_left is not None:
            self.calls_left -= 1
            if self.calls_left < 0:
                raise Crash
