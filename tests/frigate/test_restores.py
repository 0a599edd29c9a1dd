"""The bridge carries on when Homeboard's data is replaced, and from the state that 86b91b2 saved."""

import sqlite3
from contextlib import closing

import pytest

from homeboard_cli import files
from tests.deployment.moving import Move, back_up
from tests.frigate.running import catch_up, follow, picture
from tests.stored_format.stored import Upgraded
from tests.support.world import Household

pytestmark = pytest.mark.full

AT_SOURCE = "--delete-at-source"
DETECTIONS = "/v1/cameras/front_door/detections"


def delete(home, *names):
    for name in names:
        home.call("DELETE", f"{DETECTIONS}?ids={name}")


def delete_by_time(home, detection):
    home.call("DELETE", DETECTIONS, {"from": detection["time"], "to": detection["time"]})


class TestAfterABackupIsRestored:
    @pytest.fixture
    def world(self, make_world):
        return make_world(moto=True)

    def test_deletions_are_passed_on(self, world, home, frigate, held):
        for ago, name in enumerate(["a", "b", "c", "x", "y", "z", "kept"], 10):
            frigate.see(name, ago)
        catch_up(frigate)
        restore = back_up(world)
        delete(home, "a", "b", "c")
        catch_up(frigate, AT_SOURCE)
        restore()
        delete(home, "x", "y")
        delete_by_time(home, held()["z"])
        assert catch_up(frigate, AT_SOURCE)["deletedAtSource"] == 3
        assert list(frigate.events) == ["kept"]

    def test_a_running_bridge_passes_on_a_delete_by_time(self, world, home, frigate, held):
        frigate.see("a", 10)

        def story():
            back_up(world)()
            delete_by_time(home, held()["a"])
            yield

        follow(world, frigate, story(), AT_SOURCE)
        assert frigate.events == {}

    def test_what_was_deleted_since_is_offered_only_once_more(self, world, home, frigate):
        frigate.see("a", 10)
        catch_up(frigate)
        back_up(world)()
        delete(home, "a")
        assert catch_up(frigate)["skipped"] == {"deleted": 1}
        assert catch_up(frigate)["skipped"] == {}

    def test_what_came_after_the_backup_is_sent_again_with_its_picture(self, world, home, frigate, held):
        frigate.see("old", 20)
        catch_up(frigate)
        restore = back_up(world)
        frigate.see("new", 10, has_snapshot=True)
        catch_up(frigate)
        restore()
        assert catch_up(frigate, AT_SOURCE)["sent"] == 1
        assert picture(world, held()["new"]) == b"final"
        assert list(frigate.events) == ["old", "new"]
        assert catch_up(frigate, AT_SOURCE)["skipped"] == {}


class TestWithTheStateOf86b91b2:
    @pytest.fixture
    def old(self, make_world):
        return Upgraded(make_world, "format-1-86b91b2", moto=True)

    @pytest.fixture
    def world(self, old):
        return old.world

    @pytest.fixture
    def home(self, old):
        home = Household(old.world, old.user("family"))
        home.user._account = "amzn1.account.family"
        return home

    @pytest.fixture(autouse=True)
    def saved_state(self, old, frigate):
        frigate.events = {event["id"]: event for event in old.fixture["frigateEvents"]}
        files.config_folder().mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(files.config_folder() / "frigate.sqlite")) as database:
            database.executescript("\n".join(old.fixture["bridgeState"]).replace("SOURCE", frigate.url))

    def test_it_carries_on(self, frigate):
        result = catch_up(frigate, AT_SOURCE)
        assert (result["sent"], result["snapshots"], result["skipped"]) == (0, 0, {})
        assert list(frigate.events) == ["kept", "by-id", "by-time"]

    def test_it_carries_on_after_a_restore(self, world, home, frigate, held):
        Move(world).tag().restore()
        delete(home, "by-id")
        delete_by_time(home, held()["by-time"])
        catch_up(frigate, AT_SOURCE)
        assert list(frigate.events) == list(held()) == ["kept"]
