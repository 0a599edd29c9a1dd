"""A table of each stored format opens whole. A new format adds a file; none of these is ever rewritten."""

import json
from pathlib import Path

import pytest

from homeboard.table import FORMAT, Key
from homeboard_cli.local import seed


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_table_opens_and_its_owed_push_is_made(make_world, version):
    stored = json.loads(Path(__file__).with_name(f"format-{version}.json").read_bytes())
    world = make_world(open_world=True, now=stored["now"])
    for item in stored["table"]:
        assert item["v"] == {"N": str(version)}
        world.clients("dynamodb").put_item(TableName=world.app.settings.table, Item=item)
    exported = world.call("GET", "/v1/export", key=seed.KEY)["items"]
    assert [
        {name: new[name] for name in old} for new, old in zip(exported, stored["export"], strict=True)
    ] == stored["export"]
    [call] = world.push()
    assert [command["key"] for command in call.body["commands"]] == ["board"]


def test_an_item_of_a_newer_format_is_refused(world):
    item = {"pk": {"S": "a"}, "sk": {"S": "b"}, "v": {"N": str(FORMAT + 1)}}
    world.clients("dynamodb").put_item(TableName=world.app.settings.table, Item=item)
    with pytest.raises(RuntimeError, match="Deploy a newer one"):
        world.app.table.get(Key("a", "b"))
