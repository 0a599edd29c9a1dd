"""A job has one holder at a time, and no change is lost with a run."""

import pytest

from homeboard.jobs.outbox import Job, Outbox
from tests.support.world import cards_on

JOB = Job("widgets", "someone")


@pytest.fixture
def outbox(world):
    world.app.table.write(JOB.enqueue(world.clock.now()))
    return Outbox(world.app.table, world.clock)


def claim(world, outbox):
    return outbox.claim(JOB, until=world.clock.now() + 90)


@pytest.mark.parametrize(
    ("first_card", "release", "skip"),
    [({}, "DeleteItem", 0), ({"expiresAt": "2090-01-01T00:00:00Z"}, "UpdateItem", 1)],
    ids=["the job is done", "the job has work for later"],
)
def test_a_card_that_is_put_as_a_run_ends_arrives(world, home, first_card, release, skip):
    kitchen = home.install_widget()
    home.put_card("dinner", text="Soup", **first_card)
    world.clock.sleep(60)  # A run that comes sooner after its change is followed by another anyway.
    with world.just_before(
        release, pk="JOB#widgets", skip=skip, do=lambda: home.put_card("bins", text="Out")
    ):
        world.push()
    assert cards_on(kitchen) == {"dinner": "Soup", "bins": "Out"}


def test_a_change_does_not_free_a_job_that_is_running(world, outbox):
    assert claim(world, outbox)
    world.app.table.write(JOB.enqueue(world.clock.now()))
    assert not claim(world, outbox)


def test_a_late_wake_up_does_not_cut_a_wait_short(world, outbox):
    outbox.release(claim(world, outbox), due=world.clock.now() + 60)
    assert not claim(world, outbox)
    world.clock.sleep(60)
    assert claim(world, outbox)


def test_a_change_from_a_function_whose_clock_is_ahead_runs_at_once(world):
    world.app.table.write(JOB.enqueue(world.clock.now() + 2))
    assert claim(world, Outbox(world.app.table, world.clock))


def test_a_run_that_outlived_its_lease_cannot_end_the_job(world, outbox):
    overdue = claim(world, outbox)
    world.clock.sleep(91)
    assert claim(world, outbox)
    outbox.release(overdue, due=None)
    world.clock.sleep(91)  # The second holder has died.
    assert claim(world, outbox)


def test_a_run_that_outlived_its_lease_cannot_free_the_job(world, outbox):
    overdue = claim(world, outbox)
    world.clock.sleep(91)
    assert claim(world, outbox)
    outbox.release(overdue, due=world.clock.now())
    world.app.table.write(JOB.enqueue(world.clock.now()))
    assert not claim(world, outbox)


def test_a_crash_is_not_listed_after_a_later_run_has_gone_well(world, home):
    def crash_once(context):
        world.app.workers["widgets"] = work
        raise RuntimeError

    def change_and_push_elsewhere():
        home.put_card("dinner", text="Soup")
        world.new_stack().push()

    home.install_widget()
    work = world.app.workers["widgets"]
    world.app.workers["widgets"] = crash_once
    with world.just_before("TransactWriteItems", pk="FAILED#", do=change_and_push_elsewhere):
        world.live_through(60)
    assert world.failures() == []
