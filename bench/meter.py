"""Counts a world's DynamoDB calls, and the request units that AWS would bill for them."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from bench.sizes import item_size
from homeboard_cli.deployment.costs import Quantities

READ_UNIT = 4096  # Bytes.
WRITE_UNIT = 1024

Item = Mapping[str, Any]  # In DynamoDB's own form.
Key = tuple[str, str]


@dataclass
class Usage:
    reads: int = 0
    writes: int = 0
    read_units: float = 0
    write_units: float = 0

    @property
    def billed(self) -> Quantities:
        return Quantities(read_units=self.read_units, write_units=self.write_units)


def write_units(old: Item, new: Item, *, in_transaction: bool) -> int:
    """A write is billed by the larger of the whole item before and after, also if its condition fails."""
    units = max(math.ceil(max(item_size(old), item_size(new)) / WRITE_UNIT), 1)
    if in_transaction:
        units *= 2
    return units + _index_units(old, new)


def _index_units(old: Item, new: Item) -> int:
    """Only jobs are in the index. To move one there is a delete and a put."""
    if old.get("due") != new.get("due"):
        return 2 if "due" in old and "due" in new else 1
    return 1 if old.get("leasedUntil") != new.get("leasedUntil") else 0


def _read_units(size: int) -> int:
    return max(math.ceil(size / READ_UNIT), 1)


def _written_keys(operation: str, request: Mapping[str, Any]) -> list[Key]:
    if operation in ("PutItem", "UpdateItem", "DeleteItem"):
        writes = [request]
    elif operation == "TransactWriteItems":
        writes = [write for entry in request["TransactItems"] for write in entry.values()]
    elif operation == "BatchWriteItem":
        [entries] = request["RequestItems"].values()
        writes = [write for entry in entries for write in entry.values()]
    else:
        return []
    keyed = [write.get("Item") or write["Key"] for write in writes]
    return [(each["pk"]["S"], each["sk"]["S"]) for each in keyed]


def _units_read(operation: str, request: Mapping[str, Any], reply: Mapping[str, Any]) -> float:
    if operation == "GetItem":
        return _read_units(item_size(reply.get("Item", {})))
    if operation == "BatchGetItem":
        [wanted] = request["RequestItems"].values()
        [found] = reply["Responses"].values()
        missing = len(wanted["Keys"]) - len(found)
        return missing + sum(_read_units(item_size(item)) for item in found)
    units = _read_units(sum(item_size(item) for item in reply["Items"]))
    return units / 2 if "IndexName" in request else units  # An index is read without strong consistency.


@contextmanager
def metering(client: Any, look_up: Callable[[Key], Item]) -> Iterator[Usage]:
    """`look_up` reads an item behind the client's back. The calls must come one at a time."""
    usage = Usage()

    def before(model: Any, params: Any, context: Any, **_: Any) -> None:
        context["metered"] = params, {key: look_up(key) for key in _written_keys(model.name, params)}

    def after(model: Any, parsed: Any, context: Any, **_: Any) -> None:
        request, old_items = context["metered"]
        if old_items:
            usage.writes += 1
            in_transaction = model.name == "TransactWriteItems"
            for key, old in old_items.items():
                usage.write_units += write_units(old, look_up(key), in_transaction=in_transaction)
        elif model.name in ("GetItem", "BatchGetItem", "Query"):
            usage.reads += 1
            usage.read_units += _units_read(model.name, request, parsed)

    events = client.meta.events
    events.register("before-parameter-build.dynamodb", before)
    events.register("after-call.dynamodb", after)
    try:
        yield usage
    finally:
        events.unregister("before-parameter-build.dynamodb", before)
        events.unregister("after-call.dynamodb", after)
