"""A read sees the write before it. The table in memory gives old items to one that does not ask for that."""

import pytest

from homeboard.storage.kinds import Kind
from homeboard.storage.table import put

KEY = Kind.CARDS.key("someone")


@pytest.fixture
def table(world):
    world.app.table.write(put(KEY, {"text": "Old"}))
    world.app.table.write(put(KEY, {"text": "New"}))
    return world.app.table


def test_a_get_sees_the_last_write(table):
    assert table.get(KEY)["text"] == "New"


def test_a_get_of_many_sees_the_last_write(table):
    assert table.get_many([KEY])[KEY]["text"] == "New"


def test_a_query_sees_the_last_write(table):
    assert [item["text"] for item in table.query(KEY.pk)] == ["New"]


def test_a_read_that_is_not_consistent_is_behind(world, table):
    key = {"pk": {"S": KEY.pk}, "sk": {"S": KEY.sk}}
    reply = world.clients("dynamodb").get_item(TableName=world.app.settings.table, Key=key)
    assert reply["Item"]["text"] == {"S": "Old"}
