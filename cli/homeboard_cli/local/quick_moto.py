"""Shows moto only the items that a call can touch.

It copies the whole table for each item of a transaction, and reads it all for each query. Without this,
storing a thousand detections takes a minute.
"""

from collections import defaultdict
from typing import Any

from moto.dynamodb.models import DynamoDBBackend
from moto.dynamodb.models.dynamo_type import DynamoType
from moto.dynamodb.models.table import Table

from homeboard.table import DUE_INDEX

_transact: Any = DynamoDBBackend.transact_write_items
_query: Any = Table.query


def install() -> None:
    DynamoDBBackend.transact_write_items = _narrow_transact  # type: ignore[assignment,method-assign]
    Table.query = _narrow_query  # type: ignore[assignment,method-assign]


def _narrow_transact(backend: Any, transact_items: list[Any]) -> None:
    writes = [write for entry in transact_items for write in entry.values()]
    name = writes[0]["TableName"]
    given = (write.get("Key") or write["Item"] for write in writes)
    keys = [(DynamoType(each["pk"]), DynamoType(each["sk"])) for each in given]
    table = backend.get_table(name)
    whole, table.items = table.items, defaultdict(dict)
    for pk, sk in keys:
        if sk in whole[pk]:
            table.items[pk][sk] = whole[pk].pop(sk)
    try:
        _transact(backend, transact_items)
    finally:
        table = backend.get_table(name)  # After a failure this is moto's copy from before.
        for pk, items in table.items.items():
            whole[pk] |= items
        table.items = whole


def _narrow_query(table: Any, hash_key: Any, *arguments: Any, **options: Any) -> Any:
    whole = table.items
    if DUE_INDEX in (*arguments, *options.values()):  # Only jobs are in it.
        table.items = {pk: items for pk, items in whole.items() if pk.value.startswith("JOB#")}
    else:
        table.items = {hash_key: whole.get(hash_key, {})}
    try:
        return _query(table, hash_key, *arguments, **options)
    finally:
        table.items = whole
