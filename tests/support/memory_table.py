"""DynamoDB in memory, for Homeboard's one table. It answers far sooner than moto.

It keeps DynamoDB's limits on items, keys and transactions, and one test compares it with moto. A read by key
that does not ask to be consistent always gets the item as it was before its last change.
"""

import threading
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice

from botocore import xform_name
from botocore.awsrequest import AWSResponse
from botocore.exceptions import ClientError

from bench.sizes import item_size
from tests.support.expressions import InvalidRequestError, compile_condition, compile_update

MAX_ITEM_BYTES = 400 * 1024
MAX_PAGE_BYTES = 1024 * 1024
INDEXED = ("pk", "sk", "lane", "due", "leasedUntil")


def _error(code, message="", **more):
    return ClientError({"Error": {"Code": code, "Message": message}, **more}, "DynamoDB")


def _key(item):
    pk, sk = item["pk"]["S"], item["sk"]["S"]
    if not (0 < len(pk.encode()) <= 2048 and 0 < len(sk.encode()) <= 1024):
        raise InvalidRequestError("A key is empty or too long.")
    return pk, sk


def _key_of_write(request):
    return _key(request.get("Item") or request["Key"])


def is_job(key):
    return key[0].startswith("JOB#")


class MemoryTable:
    def __init__(self):
        self._partitions = {}
        self._stale_partitions = {}
        self._shows_at_once = None
        self._held = {}

    @contextmanager
    def tearing(self, shows_at_once=is_job):
        """Of the next transaction with a job, only some items are visible until the block ends."""
        self._shows_at_once = shows_at_once
        try:
            yield
        finally:
            self._shows_at_once = None
            self._finish_transaction()

    def commit(self, items):
        shows_at_once = None
        if any(map(is_job, items)):
            shows_at_once, self._shows_at_once = self._shows_at_once, None
        for key, item in items.items():
            if shows_at_once and not shows_at_once(key):
                self._held[key] = item
            else:
                self.store(key, item)

    def _finish_transaction(self):
        while self._held:
            self.store(*self._held.popitem())

    def get(self, key, *, consistent=True):
        return self._items_of(key[0], consistent).get(key[1], {})

    def store(self, key, item):
        """An empty item is a delete."""
        old = self.get(key)
        if item != old:
            _place(self._stale_partitions, key, old)
            _place(self._partitions, key, item)

    def partition(self, pk, *, consistent=True):
        items = self._items_of(pk, consistent)
        return [items[sk] for sk in sorted(items, key=str.encode)]

    def _items_of(self, pk, consistent):
        partitions = self._partitions if consistent else self._stale_partitions
        return partitions.get(pk, {})

    def items(self):
        return [item for pk in sorted(self._partitions) for item in self.partition(pk)]

    def index(self):
        jobs = [item for items in self._partitions.values() for item in items.values() if "lane" in item]
        projected = [{name: job[name] for name in INDEXED if name in job} for job in jobs if "due" in job]
        return sorted(projected, key=_index_order)

    def outcome(self, action, request):
        """Returns the item after this write, or None if its condition does not hold."""
        if _key_of_write(request) in self._held:  # DynamoDB makes this write wait for the transaction.
            self._finish_transaction()
        item = self.get(_key_of_write(request))
        if "ConditionExpression" in request and not compile_condition(request["ConditionExpression"])(
            item, request
        ):
            return None
        if action == "Put":
            item = request["Item"]
        elif action == "Update":
            item = compile_update(request["UpdateExpression"])(item or request["Key"], request)
        elif action == "Delete":
            item = {}
        if item_size(item) > MAX_ITEM_BYTES:
            raise InvalidRequestError("Item size has exceeded the maximum allowed size.")
        return item


def _place(partitions, key, item):
    partition = partitions.setdefault(key[0], {})
    partition[key[1]] = item
    if not item:
        del partition[key[1]]


def _is_consistent(request):
    return request.get("ConsistentRead", False)


def _index_order(item):
    return Decimal(item["due"]["N"]), item["pk"]["S"]


def _partition_order(item):
    return item["sk"]["S"].encode()


class MemoryDynamoDB:
    def __init__(self):
        self.tables = {}
        self._lock = threading.RLock()

    def serve(self, client):
        """Answers a botocore client's calls, after its own hooks have seen them."""

        def remember(params, context, **_):
            context["request"] = params

        def answer(model, context, **_):
            try:
                return AWSResponse("", 200, {}, None), self.call(model.name, context["request"])
            except ClientError as error:
                return AWSResponse("", 400, {}, None), error.response

        client.meta.events.register("before-parameter-build", remember)
        client.meta.events.register_last("before-call", answer)

    def call(self, operation, request):
        with self._lock:
            try:
                return getattr(self, f"_{xform_name(operation)}")(request)
            except InvalidRequestError as error:
                raise _error("ValidationException", str(error)) from None

    def _table(self, name):
        if name not in self.tables:
            raise _error("ResourceNotFoundException")
        return self.tables[name]

    def _create_table(self, request):
        if request["TableName"] in self.tables:
            raise _error("ResourceInUseException")
        self.tables[request["TableName"]] = MemoryTable()
        return {}

    def _delete_table(self, request):
        self._table(request["TableName"])
        del self.tables[request["TableName"]]
        return {}

    def _get_item(self, request):
        table = self._table(request["TableName"])
        item = table.get(_key(request["Key"]), consistent=_is_consistent(request))
        return {"Item": item} if item else {}

    def _batch_get_item(self, request):
        [(name, wanted)] = request["RequestItems"].items()
        keys = _distinct([_key(key) for key in wanted["Keys"]], most=100)
        keys.reverse()  # DynamoDB promises no order.
        items = [self._table(name).get(key, consistent=_is_consistent(wanted)) for key in keys]
        return {"Responses": {name: [item for item in items if item]}}

    def _scan(self, request):
        return {"Items": self._table(request["TableName"]).items()}

    def _query(self, request):
        table = self._table(request["TableName"])
        values = request["ExpressionAttributeValues"]
        if ":high" in values and values[":low"]["S"].encode() > values[":high"]["S"].encode():
            raise InvalidRequestError("BETWEEN needs its lower bound first.")
        if "IndexName" in request:
            items, order = table.index(), _index_order
        else:
            items = table.partition(values[":pk"]["S"], consistent=_is_consistent(request))
            order = _partition_order
        forwards = request.get("ScanIndexForward", True)
        if start := request.get("ExclusiveStartKey"):
            items = [
                item
                for item in items
                if order(item) != order(start) and (order(item) > order(start)) == forwards
            ]
        matches = compile_condition(request["KeyConditionExpression"])
        found = (item for item in (items if forwards else reversed(items)) if matches(item, request))
        return _page(found, request["Limit"])

    def _put_item(self, request):
        self._write("Put", request)
        return {}

    def _delete_item(self, request):
        self._write("Delete", request)
        return {}

    def _update_item(self, request):
        item = self._write("Update", request)
        return {"Attributes": item} if request.get("ReturnValues") == "ALL_NEW" else {}

    def _write(self, action, request):
        table = self._table(request["TableName"])
        item = table.outcome(action, request)
        if item is None:
            raise _error("ConditionalCheckFailedException")
        table.store(_key_of_write(request), item)
        return item

    def _batch_write_item(self, request):
        [(name, entries)] = request["RequestItems"].items()
        writes = [(kind.removesuffix("Request"), write) for entry in entries for kind, write in entry.items()]
        _distinct([_key_of_write(write) for _, write in writes], most=25)
        for action, write in writes:
            self._write(action, write | {"TableName": name})
        return {}

    def _transact_write_items(self, request):
        writes = [(action, write) for entry in request["TransactItems"] for action, write in entry.items()]
        keys = _distinct([_key_of_write(write) for _, write in writes], most=100)
        table = self._table(writes[0][1]["TableName"])
        items = [table.outcome(action, write) for action, write in writes]
        if None in items:
            reasons = [{"Code": "ConditionalCheckFailed" if item is None else "None"} for item in items]
            raise _error("TransactionCanceledException", CancellationReasons=reasons)
        table.commit(dict(zip(keys, items, strict=True)))
        return {}


def _distinct(keys, most):
    if not 0 < len(keys) <= most or len(set(keys)) < len(keys):
        raise InvalidRequestError(f"A request takes 1 to {most} keys, each of them once.")
    return keys


def _page(found, limit):
    items = []
    size = 0
    for item in islice(found, limit):
        items.append(item)
        size += item_size(item)
        if len(items) == limit or size > MAX_PAGE_BYTES:
            return {
                "Items": items,
                "LastEvaluatedKey": {name: item[name] for name in INDEXED if name in item},
            }
    return {"Items": items}
