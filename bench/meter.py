"""Counts a botocore client's DynamoDB calls, and estimates the request units that AWS would bill."""

import json
import math
import threading
from collections import Counter
from typing import Any


class Meter:
    def __init__(self, client: Any) -> None:
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()
        client.meta.events.register("before-parameter-build.dynamodb", self._asked)
        client.meta.events.register("after-call.dynamodb", self._answered)

    def take(self) -> Counter[str]:
        """What was counted since the last time."""
        with self._lock:
            counts, self._counts = self._counts, Counter()
        return counts

    def _asked(self, model: Any, params: Any, context: Any, **_: Any) -> None:
        context["index"] = "IndexName" in params
        if model.name == "TransactWriteItems":
            units = sum(
                _write_units(write, 2) for entry in params["TransactItems"] for write in entry.values()
            )
        elif model.name in ("PutItem", "UpdateItem", "DeleteItem"):
            units = _write_units(params, 1)
        else:
            return
        self._add(writes=1, write_units=units)

    def _answered(self, model: Any, parsed: Any, context: Any, **_: Any) -> None:
        if model.name == "BatchGetItem":
            self._add(reads=1, read_units=sum(len(items) for items in parsed["Responses"].values()))
        elif model.name in ("GetItem", "Query"):
            units = math.ceil(_size(parsed.get("Items") or parsed.get("Item")) / 4096)
            self._add(reads=1, read_units=units / 2 if context["index"] else units)

    def _add(self, **amounts: Any) -> None:
        with self._lock:
            self._counts.update(amounts)


def _size(value: object) -> int:
    """As JSON, which is somewhat more than DynamoDB counts."""
    return len(json.dumps(value, separators=(",", ":")))


def _write_units(write: Any, price: int) -> int:
    """A job is in the index as well, where moving it is a delete and a put."""
    item = write.get("Item") or write["Key"]
    in_index: int = item["pk"]["S"].startswith("JOB#") * (2 if "UpdateExpression" in write else 1)
    return price * math.ceil(_size(item) / 1024) + in_index
