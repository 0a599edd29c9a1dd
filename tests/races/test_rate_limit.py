"""Invocations that share the rate limit. Each RateLimiter stands for one."""

import pytest

from homeboard.jobs.rate_limit import RateLimiter


@pytest.fixture
def invocation(world):
    return lambda: RateLimiter(world.app.table, world.clock, "test")


def wait_of(world, limiter):
    """Take a slot, and return the seconds that this took."""
    asked_at = world.clock.now()
    limiter.wait(asked_at + 60)
    return world.clock.now() - asked_at


def rate_of(world, limiter):
    wait_of(world, limiter)
    return 1 / wait_of(world, limiter)


def test_two_that_find_the_limit_idle_get_different_slots(world, invocation):
    with world.just_before("UpdateItem", pk="RATE#", do=lambda: wait_of(world, invocation())):
        assert wait_of(world, invocation()) > 1 / 25


def test_a_slot_that_has_passed_is_not_taken(world, invocation):
    wait_of(world, invocation())
    with world.just_before("UpdateItem", pk="RATE#", do=lambda: world.clock.sleep(0.075)):
        wait_of(world, invocation())
    assert wait_of(world, invocation()) > 1 / 25


@pytest.mark.parametrize(("apart", "rate"), [(0, 16.7), (2, 13.1)], ids=["together once", "apart twice"])
def test_throttled_calls_lower_the_rate(world, invocation, apart, rate):
    limiter = invocation()
    limiter.slow_down()
    world.clock.sleep(apart)
    limiter.slow_down()
    assert rate_of(world, limiter) == pytest.approx(rate, abs=0.1)


@pytest.mark.parametrize("pauses", [(8, 2), (2, 8)])
def test_the_longer_of_two_pauses_holds(world, invocation, pauses):
    for seconds in pauses:
        invocation().pause(seconds)
    assert wait_of(world, invocation()) == pytest.approx(8, abs=0.01)
