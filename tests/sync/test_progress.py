"""A job that keeps running and gets nowhere is slowed and listed. Each test plants a mistake in a worker."""

import pytest

from homeboard.cameras import deleter, gateway_worker
from homeboard.cameras.gateway_worker import GatewayWorker
from homeboard.jobs import progress
from homeboard.jobs.outbox import Job
from homeboard.sync import broadcast_worker, worker
from homeboard.sync.broadcast_state import Cursor
from homeboard.sync.device_sync import DeviceSync
from homeboard.times import DAY, HOUR, MINUTE
from tests.cameras.door import Door
from tests.support.world import cards_on

NEWS = "/v1/broadcasts/shop/news"


def nothing(*_):
    return None


def failures(world):
    return [(failure["kind"], failure["cause"]) for failure in world.failures()]


def start_job(world, work):
    """Start a job whose worker is `work`. Return the list of the times at which it has run."""
    runs = []

    def run(context):
        runs.append(world.clock.now())
        return work(context, len(runs))

    world.app.workers["test"] = run
    world.app.table.write(Job("test", "it").notify(world.clock.now()))
    return runs


@pytest.fixture
def stuck(world, home, monkeypatch):
    """A device whose successes are not noted, with the calls that the first invocation made."""
    monkeypatch.setattr(DeviceSync, "confirm", nothing)
    kitchen = home.install_widget()
    return kitchen, world.push()


def test_a_sync_that_gets_nowhere_is_listed_after_a_few_calls(world, stuck):
    _, calls = stuck
    assert len(calls) < 12
    assert failures(world) == [("widgets", "NO_PROGRESS")]


def test_it_stays_listed_and_slow_while_cards_change(world, home, stuck):
    for number in range(3):
        home.put_card("count", text=str(number))
        assert len(world.live_through(MINUTE)) <= 4
        assert failures(world) == [("widgets", "NO_PROGRESS")]


def test_it_leaves_the_list_by_itself_once_it_gets_on(world, home, stuck, monkeypatch):
    kitchen, _ = stuck
    monkeypatch.undo()
    world.later(MINUTE)
    assert home.status_of(kitchen)["inSync"]
    assert failures(world) == []


def test_a_broadcast_that_never_ends_its_pass_is_stopped_within_its_run(world, home, monkeypatch):
    home.install_widget()
    world.push()
    monkeypatch.setattr(Cursor, "next_pass", lambda cursor: cursor)
    world.call("PUT", NEWS, [1])
    assert len(world.push()) < 30
    assert failures(world) == [("broadcast", "NO_PROGRESS")]


def test_a_call_that_is_repeated_without_end_is_stopped_within_its_run(world, home, monkeypatch):
    home.install_widget()
    world.push()
    monkeypatch.setattr(broadcast_worker, "CALL_ATTEMPTS", 0)
    world.alexa.fail("commands", 500, times=1000)
    world.call("PUT", NEWS, [1])
    assert len(world.push()) < 30


def test_camera_events_that_stay_in_their_queue_are_listed(world, home, monkeypatch):
    monkeypatch.setattr(gateway_worker, "EVENTS_PER_RUN", 1)
    monkeypatch.setattr(GatewayWorker, "_deliver", GatewayWorker._send_with_valid_token)
    home.add_camera()
    assert len(world.push()) < 12
    assert failures(world) == [("events", "NO_PROGRESS")]


def test_a_purge_whose_rows_stay_is_listed(world, home, monkeypatch):
    monkeypatch.setattr(deleter, "ERASE_PAGE", 1)
    door = Door(home)
    door.fill(1)
    door.delete()
    monkeypatch.setattr(world.app.table, "write_each", nothing)
    with world.watching_table() as calls:
        world.push()
    assert len(calls) < 1000
    assert failures(world) == [("purge", "NO_PROGRESS")]


def test_a_job_that_goes_round_in_a_circle_is_tried_once_an_hour_in_the_end(world):
    def work(context, run):
        context.steps.take(run % 3)
        return world.clock.now() if run < 100 else None

    runs = start_job(world, work)
    world.live_through(4 * HOUR)
    assert len(runs) < 30
    assert runs[-1] - runs[-2] == pytest.approx(HOUR, abs=2)


def test_a_job_that_waits_for_ever_for_the_rest_of_a_change_is_listed(world):
    def work(context, run):
        context.steps.take("the same")
        return world.clock.now() + 3

    start_job(world, work)
    world.live_through(MINUTE)
    assert failures(world) == [("test", "NO_PROGRESS")]


def test_the_operators_retry_starts_the_count_afresh(world, monkeypatch):
    monkeypatch.setattr(progress, "MAX_UNNAMED_RUNS", 20)
    runs = start_job(world, lambda context, run: world.clock.now() if run < 40 else None)
    world.live_through(MINUTE)
    [failure] = world.failures()
    world.call("POST", f"/v1/failed/{failure['id']}/retry")
    world.push()
    assert len(runs) == 40


def test_a_worker_that_names_no_step_is_bounded_by_its_runs(world, monkeypatch):
    monkeypatch.setattr(progress, "MAX_UNNAMED_RUNS", 20)
    runs = start_job(world, lambda context, run: world.clock.now() if run < 100 else None)
    world.push()
    assert len(runs) < 30
    assert failures(world) == [("test", "NO_PROGRESS")]


def test_a_worker_that_names_no_step_is_bounded_by_an_hour_of_work(world):
    def work(context, run):
        world.clock.sleep(30 * MINUTE)
        return world.clock.now()

    start_job(world, work)
    world.push()
    world.later(DAY)  # Waiting is not work.
    assert failures(world) == []
    world.push()
    assert failures(world) == [("test", "NO_PROGRESS")]


# Long work that does get on.


def test_a_household_with_many_objects_is_not_slowed(world, home, monkeypatch):
    monkeypatch.setattr(worker, "CALLS_PER_RUN", 1)
    kitchen = home.install_widget()
    for number in range(12):
        home.put_object(f"big/n{number}", ["x" * 15_000])
    assert "Failures" not in world.stack.push()
    assert len(kitchen.store["big"]) == 12


def test_a_card_that_changes_during_every_run_is_not_slowed(world, home):
    kitchen = home.install_widget()
    texts = ["Closed", *["On", "Off"] * 8]

    def change(operation, request):
        if operation == "PutItem" and texts:
            home.put_card("lamp", text=texts.pop())

    with world.watching_table(change):
        assert "Failures" not in world.stack.push()
    assert cards_on(kitchen) == {"lamp": "Closed"}


def test_changes_that_keep_bringing_the_same_work_back_are_not_held_against_a_job(world):
    def work(context, run):
        context.steps.take("the same")
        world.clock.sleep(0.1)
        if run < 20:
            world.app.table.write(context.job.enqueue(world.clock.now()))
            return world.clock.now()
        return None

    start_job(world, work)
    assert "Failures" not in world.stack.push()


def test_two_devices_that_are_each_tried_every_five_seconds_are_not_slowed(world):
    """Their turns are two and three seconds apart, so the job itself never waits for long."""

    def work(context, run):
        context.steps.take("device", run % 2)
        return world.clock.now() + 2 + run % 2

    runs = start_job(world, work)
    world.push()
    for _ in range(60):
        world.later(1)
    assert failures(world) == []
    assert len(runs) >= 24


def test_cards_that_expire_a_second_apart_are_not_slowed(world, home):
    kitchen = home.install_widget()
    for number in range(1, 12):
        home.put_card(f"n{number}", text="Soon gone", expiresAt=world.ago(-number))
    assert "Failures" not in world.stack.push()
    assert cards_on(kitchen) == {}


def test_a_broadcast_that_takes_many_runs_is_not_slowed(world, home, monkeypatch):
    monkeypatch.setattr(broadcast_worker, "PAGE", 1)
    devices = [home.install_widget() for _ in range(10)]
    world.push()
    world.call("PUT", NEWS, [1])
    send = world.app.sender.send

    def slowly(*given, **options):
        receipt = send(*given, **options)
        world.clock.sleep(80)  # So each invocation gets through one page.
        return receipt

    monkeypatch.setattr(world.app.sender, "send", slowly)
    for _ in devices:
        assert "Failures" not in world.stack.push()
    assert [device.store["shop"] for device in devices] == [{"news": [1]}] * 10


def test_a_broadcast_that_changes_back_and_forth_during_its_run_is_not_slowed(world, home):
    kitchen = home.install_widget()
    world.push()
    contents = [["Closed"], *[["On"], ["Off"]] * 9]

    def change(operation, request):
        if operation == "PutItem" and contents:
            world.call("PUT", NEWS, contents.pop())

    world.call("PUT", NEWS, ["Open"])
    with world.watching_table(change):
        assert "Failures" not in world.stack.push()
    assert kitchen.store["shop"] == {"news": ["Closed"]}


def test_a_long_queue_of_camera_events_is_not_slowed(world, home, monkeypatch):
    monkeypatch.setattr(gateway_worker, "EVENTS_PER_RUN", 1)
    home.add_camera()
    for number in range(9):
        home.detect(f"d{number}", ago=HOUR)
    assert "Failures" not in world.stack.push()
    assert len(home.user.events) == 10


def test_a_purge_that_takes_many_runs_is_not_slowed(world, home, monkeypatch):
    monkeypatch.setattr(deleter, "ERASE_PAGE", 1)
    monkeypatch.setattr(deleter, "PAGES_PER_RUN", 1)
    door = Door(home)
    door.fill(12)
    door.delete()
    assert "Failures" not in world.stack.push()
    assert '"T#' not in world.stored_text()
