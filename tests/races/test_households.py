"""Two requests about a household, its keys or its devices at once."""

import re
import secrets

import pytest

from homeboard.households.ids import household_id_of
from homeboard.times import DAY
from tests.support.events import skill_event, usage


def new_code(home):
    return re.sub(r"\D", "", home.speaker.say("PairIntent").speech)


def pair(world, code):
    return world.request("POST", "/v1/pair", {"code": code})


def test_a_code_that_two_callers_redeem_at_once_gives_one_key(world, home):
    code = new_code(home)
    with world.just_before("GetItem", sk="HOME", do=lambda: pair(world, code)) as rival:
        mine = pair(world, code)
    assert rival.result.status == 201
    assert mine.status == 401


def test_two_households_that_draw_the_same_code_do_not_share_it(world, home, monkeypatch):
    neighbour = world.add_household()
    draws = iter([7, 7, 8])
    monkeypatch.setattr(secrets, "randbelow", lambda _: next(draws))
    code = new_code(home)
    new_code(neighbour)
    assert pair(world, code).json["household"] == home.id


def test_a_setting_that_is_stored_as_the_skill_is_disabled_does_not_enable_it(world, home):
    with world.just_before("TransactWriteItems", sk="HOME", do=home.user.disable):
        home.request("PATCH", "/v1/settings", {"clock": "24h"})
    assert home.request("GET", "/v1/cards").status == 401


def test_a_households_first_two_events_both_count(world):
    user = world.alexa.add_user()
    with world.just_before("PutItem", sk="HOME", do=user.link_account):
        user.enable()
    assert world.app.households.get(household_id_of(user.id)).account


@pytest.mark.parametrize("is_known", [False, True])
def test_a_widget_that_is_installed_as_another_is_removed_stays(world, home, is_known):
    kitchen = home.install_widget("Camera") if is_known else home.user.add_device()
    removal = usage("removed", home.user, kitchen, at=world.clock.now(), package="List")
    with world.just_before("TransactWriteItems", sk="DEVICE#", do=lambda: kitchen.install("Board")):
        world.stack.invoke("SkillFunction", removal)
    assert "Board" in home.status_of(kitchen)["widgets"]


def test_a_household_that_comes_back_as_its_erasure_ends_is_kept(world, home):
    def come_back():
        world.stack.invoke("SkillFunction", skill_event("enabled", home.user, at=world.clock.now()))

    home.user.disable(persisted=False)
    with world.just_before("TransactWriteItems", sk="HOME", do=come_back):
        world.later(8 * DAY)
    assert home.request("GET", "/v1/cards").status == 200
    assert world.failures() == []
