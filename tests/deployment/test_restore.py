"""Restoring an old table into a fresh stack, with the real handlers on both sides."""

from urllib.parse import urlsplit

import pytest

from homeboard.households import audience
from homeboard.times import DAY
from homeboard_cli import bundled
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.restoring import CLAIM_DAYS
from tests.deployment.moving import Move, card_ids
from tests.support.world import cards_on

PNG = (bundled.ROOT / "skill-package/assets/skill-icon-108.png").read_bytes()


def test_with_the_same_skill_keys_work_and_what_was_pending_is_delivered(world, home):
    kitchen = home.install_widget()
    world.push()
    home.put_card("dinner", text="Soup")
    Move(world).tag().restore()
    world.push()
    assert cards_on(kitchen) == {"dinner": "Soup"}
    assert card_ids(home) == ["dinner"]
    assert audience.count(world.app.table) == 1


def test_a_broadcast_is_on_the_device_after_it_is_sent_everything_afresh(world, home):
    kitchen = home.install_widget()
    world.call("PUT", "/v1/broadcasts/news/today", {"text": "Snow"})
    world.push()
    Move(world).restore()
    world.push()
    assert kitchen.store["news"]["today"] == {"text": "Snow"}


def test_a_device_that_is_ahead_of_the_backup_is_set_back(world, home):
    kitchen = home.install_widget()
    home.put_card("dinner", text="Soup")
    world.push()
    backup = Move(world)
    backup.restore()
    home.put_card("dinner", text="Pasta")
    world.push()
    Move(world).restore(backup.old)
    world.push()
    assert cards_on(kitchen) == {"dinner": "Soup"}


def test_a_household_that_the_fresh_stack_has_heard_from_keeps_both_keys(world, home):
    home.put_card("dinner", text="Soup")
    move = Move(world)
    new_key = home.pair()
    move.restore()
    assert card_ids(home) == ["dinner"]
    assert world.request("GET", "/v1/cards", key=new_key).status == 200


def test_images_come_from_the_old_bucket(world, home):
    home.add_camera()
    home.detect("one")
    home.call("PUT", "/v1/cameras/door/detections/one/image", PNG)
    world.clients("s3").put_object(Bucket=world.app.settings.bucket, Key="of/no/detection", Body=PNG)
    move = Move(world)
    assert move.restore().missing_images == 1
    assert move.restore(images=move.old).images == 1
    assert len(world.images()) == 1
    [detection] = home.call("GET", "/v1/cameras/door/detections")["detections"]
    assert world.request("GET", urlsplit(detection["frameImageUri"]).path).status == 200


def test_a_target_with_data_of_the_same_household_is_refused_unchanged(world, home):
    home.put_card("old", text="Soup")
    move = Move(world)
    home.key = home.pair()
    home.put_card("new", text="Pasta")
    before = world.items()
    with pytest.raises(CommandError, match="already holds data"):
        move.restore()
    assert world.items() == before


@pytest.mark.parametrize(
    ("version", "cause"), [({"N": "2"}, "has format 2"), ({"S": "x"}, "not Homeboard's")]
)
def test_an_unknown_format_is_refused_before_anything_is_written(world, home, version, cause):
    move = Move(world)
    item = {"pk": {"S": "Z"}, "sk": {"S": "Z"}, "v": version}
    world.clients("dynamodb").put_item(TableName=move.old, Item=item)
    with pytest.raises(CommandError, match=cause):
        move.restore()
    assert world.items() == []


def test_a_source_that_cannot_be_one_is_refused(world):
    move = Move(world)
    with pytest.raises(CommandError, match="is empty"):
        move.restore()
    with pytest.raises(CommandError, match="no table nowhere"):
        move.restore("nowhere")
    with pytest.raises(CommandError, match="own table"):
        move.restore(move.target.table)
    with pytest.raises(CommandError, match="no bucket nowhere"):
        move.restore(images="nowhere")


@pytest.mark.parametrize("writes_allowed", [2, 4, 6])
def test_an_interrupted_restore_carries_on(world, home, writes_allowed):
    kitchen = home.install_widget()
    home.put_card("dinner", text="Soup")
    move = Move(world)
    writes = []

    def interrupt(operation, _):
        if operation in ("PutItem", "UpdateItem", "TransactWriteItems"):
            writes.append(operation)
            if len(writes) > writes_allowed:
                raise KeyboardInterrupt

    with world.watching_table(interrupt), pytest.raises(KeyboardInterrupt):
        move.restore()
    move.restore()
    world.push()
    assert cards_on(kitchen) == {"dinner": "Soup"}
    assert audience.count(world.app.table) == 1


def test_a_second_restore_does_not_bring_back_what_was_deleted_since(world, home):
    home.add_camera()
    move = Move(world)
    move.restore()
    [key] = home.call("GET", "/v1/keys")["keys"]
    home.call("DELETE", f"/v1/keys/{key['id']}")
    assert move.restore().already
    assert home.request("GET", "/v1/cards").status == 401


def test_with_a_new_skill_nothing_is_sent_to_old_devices_and_old_keys_wait(world, home):
    kitchen = home.install_widget()
    home.put_card("dinner", text="Soup")
    done = Move(world, "amzn1.ask.skill.new").tag().restore()
    world.push()
    assert done.new_skill
    assert kitchen.store == {}
    assert home.request("GET", "/v1/cards").status == 401


def test_an_old_household_is_handed_to_the_paired_one(world, home):
    home.put_card("dinner", text="Soup")
    move = Move(world, "amzn1.ask.skill.new").tag()
    with pytest.raises(CommandError, match="homeboard pair"):
        move.restore(household_id=home.id, key=home.key)
    successor = world.add_household()
    move.restore(household_id=home.id, key=successor.key)
    world.later((CLAIM_DAYS + 1) * DAY)
    world.push()
    assert card_ids(successor) == ["dinner"]
    assert card_ids(home) == ["dinner"]  # With the old key.


def test_linking_the_same_account_claims_an_old_household(world, home):
    home.user.link_account("amzn1.account.kim")
    home.put_card("dinner", text="Soup")
    Move(world).restore(new_skill=True)
    successor = world.add_household()
    successor.user.link_account("amzn1.account.kim")
    world.push()
    assert card_ids(successor) == ["dinner"]


def test_a_household_that_nobody_claims_is_erased(world, home):
    home.put_card("dinner", text="Soup")
    Move(world).restore(new_skill=True)
    world.later((CLAIM_DAYS - 1) * DAY)
    world.push()
    assert "Soup" in world.stored_text()
    world.later(2 * DAY)
    world.push()
    assert "Soup" not in world.stored_text()
