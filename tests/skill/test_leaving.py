from itertools import permutations

from homeboard.times import DAY
from tests.support.events import skill_event
from tests.support.world import Household, cards_on

JPEG = b"\xff\xd8\xff\xe0 not much of a picture"


def furnish(home):
    kitchen = home.install_widget()
    home.put_card("dinner", text="Soup")
    home.put_object("weather/now", [4])
    home.add_camera()
    home.detect("visitor")
    home.call("PUT", "/v1/cameras/door/detections/visitor/image", JPEG)
    home.push()
    return kitchen


def test_disabling_stops_pushes_events_and_keys_at_once(home):
    kitchen = furnish(home)
    home.put_card("dinner", text="Pasta")
    home.detect("courier")
    home.user.disable()
    assert home.push() == []
    answer = home.request("GET", "/v1/cards")
    assert (answer.status, "disabled" in answer.message) == (401, True)
    assert cards_on(kitchen) == {"dinner": "Soup"}


def test_disabling_cancels_what_amazon_has_queued(home):
    kitchen = furnish(home)
    with kitchen.offline():
        home.put_card("dinner", text="Pasta")
        home.push()
        home.user.disable()
        home.push()
    assert cards_on(kitchen) == {"dinner": "Soup"}


def test_a_persisted_household_comes_back_whole_at_any_time(world, home):
    kitchen = furnish(home)
    home.user.disable()
    world.live_through(20 * DAY)
    home.user.enable()
    home.put_card("bins", text="Tonight")
    kitchen.install("Board")
    home.push()
    assert cards_on(kitchen) == {"dinner": "Soup", "bins": "Tonight"}


def test_enabling_and_disabling_in_any_order_end_in_the_latest(world, home):
    for order in permutations(range(3)):
        for story, status in (
            (["disabled", "enabled", "disabled"], 401),
            (["enabled", "disabled", "enabled"], 200),
        ):
            world.clock.sleep(10)
            events = [skill_event(name, home.user, at=world.clock.now() + n) for n, name in enumerate(story)]
            for n in (*order, order[0]):
                world.stack.invoke("SkillFunction", events[n])
            assert home.request("GET", "/v1/cards").status == status


def test_an_unpersisted_household_is_erased_after_seven_days_and_its_neighbour_is_not(world, home):
    neighbour = world.add_household()
    furnish(neighbour)
    before = {(item["pk"]["S"], item["sk"]["S"]) for item in world.items()}
    home.user.link_account("leaver")
    furnish(home)
    user_id = home.user.id
    home.user.disable(persisted=False)
    world.live_through(7 * DAY - 60)
    assert user_id in world.stored_text()
    world.live_through(120)
    left = [item for item in world.items() if (item["pk"]["S"], item["sk"]["S"]) not in before]
    assert [item["sk"]["S"] for item in left if item["sk"]["S"] != "!count"] == []
    assert home.id not in world.stored_text()
    assert len(world.images()) == 1
    assert neighbour.call("GET", "/v1/objects/weather/now") == [4]


def test_the_number_of_days_is_a_setting(make_world):
    world = make_world(erase_after_days="1")
    home = world.add_household()
    home.user.disable(persisted=False)
    world.live_through(DAY + 60)
    assert world.items() == []


def test_linking_the_same_account_in_time_brings_everything_back(world, home):
    furnish(home)
    home.put_card("bins", text="Tonight")
    old_id = home.id
    home.user.disable(persisted=False)
    world.live_through(6 * DAY)
    again = Household(world, home.user)
    again.put_card("bins", text="Tomorrow")
    assert again.id != old_id
    assert again.request("GET", "/v1/objects/weather/now").status == 404
    again.user.link_account()
    assert again.call("GET", "/v1/objects/weather/now") == [4]
    kitchen = again.install_widget()
    world.live_through(2 * DAY)
    assert cards_on(kitchen) == {"dinner": "Soup", "bins": "Tomorrow"}
    assert [each["id"] for each in home.call("GET", "/v1/cameras/door/detections")["detections"]] == [
        "visitor"
    ]
    assert len(world.images()) == 1
    assert old_id not in world.stored_text()


def test_it_comes_back_even_if_the_link_is_heard_of_before_the_disable(world, home):
    home.user.link_account("same")
    home.put_card("dinner", text="Soup")
    heir = world.add_household()
    heir.user.link_account("same")
    assert heir.call("GET", "/v1/cards")["cards"] == []
    world.stack.invoke("SkillFunction", skill_event("account-unlinked", home.user, at=world.clock.now() + 1))
    home.user.disable(persisted=False)
    world.push()
    assert [card["text"] for card in heir.call("GET", "/v1/cards")["cards"]] == ["Soup"]


def test_another_account_or_a_late_return_gets_nothing(world, home):
    home.user.link_account("first")
    furnish(home)
    home.user.disable(persisted=False)
    stranger = world.add_household()
    stranger.user.link_account("second")
    world.live_through(8 * DAY)
    late = Household(world, home.user)
    late.user.link_account("first")
    world.push()
    for household in (stranger, late):
        assert household.call("GET", "/v1/cards")["cards"] == []
        assert household.call("GET", "/v1/cameras")["cameras"] == []
