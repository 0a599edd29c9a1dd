"""Two requests about an account's cameras at once."""

import pytest

from homeboard.cameras import store
from homeboard.cameras.grants import DISABLED, REVOKED
from homeboard.storage.kinds import Key
from tests.cameras.door import Door

TRANSACTION = "TransactWriteItems"


@pytest.fixture
def door(home):
    return Door(home)


def detection_keys(world):
    keys = [Key(item["pk"]["S"], item["sk"]["S"]) for item in world.items()]
    return [key for key in keys if key.sk.startswith("T#")]


def test_a_detection_that_arrives_as_its_camera_is_removed_is_not_stored(world, home, door):
    def remove_and_purge():
        home.call("DELETE", door.path)
        door.push()

    detection = {"id": "visitor", "class": "person", "time": world.ago(5)}
    with world.just_before(TRANSACTION, sk="T#", do=remove_and_purge):
        answer = home.request("POST", f"{door.path}/detections", detection)
    assert detection_keys(world) == []
    assert answer.status == 404


def test_a_detection_that_is_sent_twice_at_once_is_stored_once(world, door):
    with world.just_before(TRANSACTION, sk="T#", do=lambda: door.send(("visitor", 6))):
        counts = door.send(("visitor", 5))
    assert door.ids() == ["visitor"]
    assert counts == {"duplicate": 1}


def test_renaming_a_camera_does_not_undo_a_delete(world, home, door):
    door.send(("visitor", 5))
    with world.just_before(TRANSACTION, sk="CAMERA#", do=door.delete):
        home.call("PUT", door.path, {"name": "Porch"})
    assert door.ids() == []


def test_adding_a_camera_twice_at_once_does_not_undo_a_delete(world, home):
    def add_detect_and_delete():
        home.add_camera()
        home.detect("visitor", ago=5)
        home.data_directive("DeleteData", {"queryType": "QUERY_ALL"})

    with world.just_before("GetItem", sk="COUNT", do=add_detect_and_delete):
        home.add_camera()
    assert home.call("GET", "/v1/cameras/door/detections")["detections"] == []


@pytest.mark.parametrize("earlier", [[], ["door"]])
def test_two_cameras_cannot_both_take_the_last_place(world, home, monkeypatch, earlier):
    monkeypatch.setattr(store, "MAX_CAMERAS", len(earlier) + 1)
    home.user.link_account()
    for camera_id in earlier:
        home.add_camera(camera_id)
    with world.just_before(TRANSACTION, sk="COUNT", do=lambda: home.add_camera("garden")):
        home.request("PUT", "/v1/cameras/garage", {"name": "Garage"})
    assert [each["id"] for each in home.call("GET", "/v1/cameras")["cameras"]] == [*earlier, "garden"]


def test_an_image_whose_detection_is_deleted_as_it_is_attached_is_refused(world, door):
    door.send(("visitor", 5))
    with world.just_before(TRANSACTION, sk="T#", do=door.delete):
        answer = door.put_image("visitor")
    assert answer.status == 404
    assert world.images() == []


def test_an_image_does_not_bring_back_a_row_that_has_just_expired(world, door):
    door.send(("visitor", 5))
    [key] = detection_keys(world)
    with world.just_before(TRANSACTION, sk="T#", do=lambda: world.table.store(key, {})):
        door.put_image("visitor")
    assert detection_keys(world) == []


def test_a_grant_that_is_revoked_as_it_is_resumed_stays_revoked(world, door):
    grants = world.app.grants
    grant = grants.get(door.account)
    grants.mark(grant, DISABLED)
    with world.just_before(TRANSACTION, sk="GRANT", do=lambda: grants.mark(grant, REVOKED)):
        grants.resume(door.account)
    assert grants.status(door.account) == "link again"
