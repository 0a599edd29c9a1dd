"""With ListSource=alexa: the widget's copy of a list, and requests that Alexa repeats."""

import pytest

from homeboard.lists.served_requests import ServedRequest
from homeboard.times import DAY


@pytest.fixture
def world(make_world):
    return make_world(list_source="alexa")


def test_a_list_that_is_copied_as_the_permission_is_withdrawn_is_not_stored(world, home):
    home.user.grant_lists()
    home.install_widget("List")
    with world.just_before("TransactWriteItems", sk="LISTCOPY", do=lambda: home.user.grant_lists(read=False)):
        home.user.add_list_item("Alexa shopping list", "saffron")
    assert "saffron" not in world.stored_text()


def test_a_first_permission_does_not_replace_its_withdrawal(world, home):
    def withdraw():
        world.clock.sleep(1)
        home.user.grant_lists(read=False, write=False)

    with world.just_before("TransactWriteItems", sk="LISTCOPY", do=withdraw):
        home.user.grant_lists()
    assert "lists:read" not in world.stored_text()


def test_a_refresh_that_comes_due_after_an_erasure_leaves_nothing(world, home):
    home.user.disable(persisted=False)
    world.later(8 * DAY)
    world.app.lists.schedule_refresh(home.id)
    world.later(60)
    assert home.id not in world.stored_text()


@pytest.fixture
def started(world):
    """A request whose first attempt began at the time 100."""
    request = ServedRequest(world.app.table, "list", "request", "milk")
    assert request.try_start(100, abandoned_before=93)
    return request


def test_a_repeat_does_not_start_beside_the_first_attempt(started):
    assert not started.try_start(101, abandoned_before=94)


def test_a_repeat_takes_over_from_an_attempt_that_died(started):
    assert started.try_start(110, abandoned_before=103)


def test_a_repeat_does_not_take_over_from_a_slow_attempt_that_has_just_finished(started):
    started.finish(started_at=100)
    assert not started.try_start(110, abandoned_before=103)
