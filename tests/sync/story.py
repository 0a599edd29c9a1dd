"""A random story of two households and three devices, with faults. Every step is checked."""

import random
from contextlib import contextmanager, nullcontext
from functools import partial

from homeboard import alexa, times
from homeboard.households.ids import sync_job
from homeboard.sync.broadcast_state import BROADCAST_JOB
from homeboard.times import DAY, HOUR, MINUTE
from tests.support.memory_table import is_job
from tests.support.rivals import Crash
from tests.support.world import World
from tests.sync import promises
from tests.sync.crashing_client import CrashingClient, ends_a_sync_run, is_any_call
from tests.sync.promises import BOARD, CAMERA, EVERYONE, LIST, Model, Screen, Waiver

ADDRESSES = ["shop/a", "shop/b"]
OPERATIONS = ["commands", "commands", "commands", "cancel", "queue", "token"]
RESULTS = [
    "CONCURRENCY_ERROR",
    "INTERNAL_ERROR",
    "PENDING_REQUEST_COUNT_EXCEEDS_LIMIT",
    "INVALID_DEVICE",
    "NEW",
]
FAULTS = ["refuse", "fail late", "lose", "answer", "crash", "crash after call"]
FAULT_MEMORY = 2 * MINUTE  # How long after a fault a lease or a wait may still hold the push back.


class BrokenPromise(BaseException):
    """Carries a failed check out of a run. The runner would take an Exception for a worker's crash."""


class Story:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.log = []
        self.world = World(now=1_800_000_000)
        self.model = Model()
        self.client = CrashingClient()
        self._start_function()
        self.homes = [self._add_household(number) for number in range(2)]
        owners = [self.homes[0], self.homes[0], self.homes[1]]
        self.screens = [Screen(home.user.add_device(id=f"device-{n}"), home) for n, home in enumerate(owners)]
        self.disabled = set()
        self.were_disabled = set()
        self.item_ids = {}
        self.queued = []  # In this invocation: the commands, devices, window and id of each queued call.
        self.last_put = None  # The arguments of `change`.
        self.push_started_at = None  # By the model's counter, while a push runs.
        self.dies_after_call = False
        self.last_fault_at = 0
        self.pushed_up_to = 0

    def _add_household(self, number):
        home = self.world.add_household(id=f"user-{number}")
        home.add_camera()
        home.shopping = home.call("GET", "/v2/householdlists")["lists"][0]["listId"]
        return home

    def _start_function(self):
        self.world.stack = self.world.new_stack()
        self.world.stack.connect(self.world.alexa)
        app = self.world.stack.app
        app.table._client = self.client
        store = app.sender._stores["NA"]
        store.send = partial(self._watch_send, store.send)

    def peoples_actions(self):
        """Each with its weight."""
        return {
            self.change_card: 5,
            self.change_object: 4,
            self.change_broadcast: 3,
            self.change_list: 2,
            self.change_detections: 2,
            self.delete_last_put: 2,
            self.install_or_remove: 2,
            self.speak: 1,
            self.disable_or_enable: 0.5,
        }

    def tell(self, steps):
        actions = self.peoples_actions() | {
            self.go_offline_or_return: 5,
            self.deliver_queued: 2,
            self.let_time_pass: 4,
        }
        try:
            for screen in self.screens:
                screen.device.install("Board")
            for action in self.dice.choices(list(actions), list(actions.values()), k=steps):
                self.log.append(action.__name__)
                action()
                self.check()
            self.finish()
        finally:
            self.world.close()

    def note(self, *words):
        self.log[-1] += " " + " ".join(map(str, words))

    # What people do.

    def change_card(self):
        def request(home, name, value):
            body = {"text": str(value)} if value else None
            home.call("PUT" if value else "DELETE", f"/v1/cards/{name}", body)

        self.change(BOARD, self.dice.choice("ab"), request)

    def change_object(self):
        address = self.dice.choice(ADDRESSES)
        self.change(address, "", partial(_put_or_delete, f"/v1/objects/{address}"))

    def change_broadcast(self):
        address = self.dice.choice(ADDRESSES)
        self.change(address, "", partial(_put_or_delete, f"/v1/broadcasts/{address}"), EVERYONE)

    def change_list(self):
        def request(home, name, value):
            items = f"/v2/householdlists/{home.shopping}/items"
            if value:
                made = home.call("POST", items, {"value": str(value), "status": "active"})
                self.item_ids[home, name] = made["id"]
            else:
                home.call("DELETE", f"{items}/{self.item_ids[home, name]}")

        self.change(LIST, self.dice.choice("ab"), request, replaces=False)

    def change_detections(self):
        def request(home, name, value):
            if value:
                home.detect(promises.detection_id(value))
            else:
                stored = self.model.named(home, CAMERA)[name]
                home.call("DELETE", f"/v1/cameras/door/detections?ids={promises.detection_id(stored)}")

        self.change(CAMERA, self.dice.choice("ab"), request, replaces=False)

    def delete_last_put(self):
        """This can bring back content that a device held before, which no new value does."""
        if self.last_put:
            self.change(*self.last_put, replaces=False)

    def change(self, address, name, request, owner=None, *, replaces=True):
        owner = owner or self.dice.choice(self.homes)
        if owner in self.disabled:
            return
        deletes = name in self.model.named(owner, address) and (not replaces or self.dice.random() < 0.3)
        value = None if deletes else self.model.new_value(owner)
        self.last_put = (address, name, request, owner) if value else None
        self.note(address, name, value, "of", owner if owner == EVERYONE else owner.user.id)
        self.model.ending = self.model.named(owner, address).get(name)
        caller = self.world if owner == EVERYONE else owner
        self.transact(
            lambda: request(caller, name, value), lambda: self.model.store(owner, address, name, value)
        )

    def install_or_remove(self):
        screen = self.dice.choice(self.screens)
        widget = self.dice.choice(list(promises.ADDRESS_OF_WIDGET))
        if screen.owner not in self.disabled:
            self.note(screen.device.id, widget)
            change = screen.device.remove if widget in screen.device.widgets else screen.device.install
            self.transact(lambda: change(widget))

    def speak(self):
        screen = self.dice.choice(self.screens)
        if screen.device.online and screen.owner not in self.disabled:
            self.note(screen.device.id)
            self.transact(screen.device.launch)

    def disable_or_enable(self):
        home = next(iter(self.disabled), None) or self.dice.choice(self.homes)
        self.note(home.user.id)
        if home in self.disabled:
            self.enable(home)
        else:
            self.disabled.add(home)
            self.were_disabled.add(home)
            self.transact(home.user.disable)

    def enable(self, home):
        self.disabled.remove(home)
        home.user.enable()
        home.user.link_account()
        for screen in self.screens:
            if screen.owner is home:
                screen.device.install("Board")
        self.wake()

    # What the world does.

    def go_offline_or_return(self):
        device = self.dice.choice(self.screens).device
        deliver = self.dice.random() < 0.5
        self.note(device.id, "leaves" if device.online else f"returns, deliver={deliver}")
        if device.online:
            device.go_offline()
        else:
            device.go_online(deliver)

    def deliver_queued(self):
        for screen in self.screens:
            if screen.device.online:
                screen.device.deliver_queued()

    def let_time_pass(self):
        seconds = self.dice.choice([2, 10, 100, 100, HOUR, HOUR, 3 * DAY])
        self.note(seconds)
        self.world.clock.sleep(seconds)
        self.world.alexa.tick()
        self.push_with_fault()

    def transact(self, request, acknowledge=lambda: None):
        """One time in five, the push runs while only some of the transaction's items are visible."""
        is_torn = self.dice.random() < 0.2 and not self.push_started_at
        shows = random.Random(self.dice.random())
        tearing = self.world.table.tearing(lambda key: is_job(key) or shows.random() < 0.4)
        with tearing if is_torn else nullcontext():
            request()
            if is_torn:
                self.note("(torn)")
                self.last_fault_at = self.world.clock.now()
                self.push(seconds=4)
        acknowledge()
        if not is_torn:
            self.wake()

    def wake(self):
        """The stream's wake-up can be lost, or come twice. It waits for a push that is running."""
        if self.push_started_at:
            return
        for _ in range(self.dice.choice([0, 1, 1, 1, 2])):
            self.push_with_fault()

    def push_with_fault(self):
        fault = self.dice.choice([*FAULTS, *[None] * 7])
        operation = self.dice.choice(OPERATIONS)
        simulator = self.world.alexa
        if fault == "refuse":
            statuses = [401, 500] if operation == "token" else [401, 429, 500]
            simulator.fail(operation, self.dice.choice(statuses), times=self.dice.randint(1, 3))
        elif fault == "fail late":
            simulator.fail(operation, 504, takes_effect=True)
        elif fault == "lose":
            simulator.lose_reply(operation)
        elif fault == "answer":
            self.dice.choice(self.screens).device.answer(self.dice.choice(RESULTS))
        elif fault == "crash":
            self.client.calls_left = self.dice.randint(0, 15)
        elif fault == "crash after call":
            self.dies_after_call = True
        self.note(f"(push, {fault} {operation})" if fault else "(push)")
        if self.dice.random() < 0.5:
            self.plan_rival()
        self.push()
        if fault == "crash after call" and self.dice.random() < 0.5:
            self.note("then delete_last_put")
            self.delete_last_put()

    def plan_rival(self):
        """The end of a run is one call of many, and the one at which a change is most easily lost."""
        self.client.rival = self.act_during_push
        self.client.rival_waits_for, most_calls = self.dice.choice([(is_any_call, 12), (ends_a_sync_run, 1)])
        self.client.calls_before_rival = self.dice.randint(0, most_calls)

    def act_during_push(self):
        actions = self.peoples_actions()
        [action] = self.dice.choices(list(actions), list(actions.values()))
        self.note("meanwhile", action.__name__)
        with _escaping_the_runner():
            self.check_order()
            action()

    def push(self, seconds=90):
        calls_before = len(self.world.alexa.calls)
        started_at = self.model.tick()
        crashed = False
        self.queued = []
        self.push_started_at = started_at
        try:
            metrics = self.world.stack.app.push(seconds)
        except Crash:
            crashed = True
        except BrokenPromise as broken:
            raise broken.__cause__ from None
        self.push_started_at = None
        self.dies_after_call = False
        self.client.calls_left = None
        self.client.rival = None
        if crashed:
            self._start_function()
            self._waive_unrecorded_calls()
        refused = any(call.status in (401, 429, 500, 504) for call in self.world.alexa.calls[calls_before:])
        if crashed or refused or metrics.counts["CallErrors"]:
            self.last_fault_at = self.world.clock.now()
        self.check_order()
        causes = [failure["cause"] for failure in self.world.failures()]
        assert "NO_PROGRESS" not in causes
        if self.is_calm() and not causes:
            self.pushed_up_to = started_at

    def is_calm(self):
        return self.world.clock.now() > self.last_fault_at + FAULT_MEMORY

    def _watch_send(self, send, commands, target, until=None):
        sent = [command.to_json() for command in commands]
        with _escaping_the_runner():
            self.check_sent(sent)
        if self.dies_after_call:
            self.client.calls_left = 0
        try:
            dispatch = send(commands, target, until=until)
        except (alexa.NoReply, alexa.Unavailable):
            if until:
                self._waive(sent, target.ids, until)
            raise
        if dispatch.queued_result_id:
            self.queued.append((sent, target.ids, until, dispatch.queued_result_id))
        return dispatch

    def _waive_unrecorded_calls(self):
        states = [str(item) for item in self.world.table.items() if item["sk"]["S"].startswith("LEDGER#")]
        for commands, device_ids, until, queue_id in self.queued:
            if not any(queue_id in state for state in states):
                self._waive(commands, device_ids, until)

    def _waive(self, commands, device_ids, until):
        for screen in self.screens:
            if screen.device.id in device_ids:
                screen.waivers.append(Waiver(commands, until.timestamp()))

    # The promises.

    def check_sent(self, commands):
        for address, values in promises.apply({}, commands).items():
            for value in values:
                ended_at = self.model.lifetimes[value].ended_at
                assert ended_at > self.push_started_at, f"{address} was sent with {value}, which is deleted"

    def check_order(self):
        for screen in self.screens:
            screen.check_new_calls(self.model, self.world.clock.now(), self.pushed_up_to)

    def check(self):
        self.check_order()
        for home in set(self.homes) - self.disabled:
            statuses = self.world.stack.app.device_statuses(home.id)
            for status in statuses:
                self.check_attempt_will_come(home, status)
            in_sync = [each["id"] for each in statuses if each["inSync"]]
            for screen in self.screens:
                if screen.device.id in in_sync:
                    assert self.is_right(screen), f"{screen.device.id} is said to be in sync: {screen.shown}"

    def check_attempt_will_come(self, home, status):
        """A later change would hide a lost job, by making a new one."""
        table = self.world.stack.app.table
        if not status["nextAttempt"] or table.get(BROADCAST_JOB.key):  # That one hands devices over.
            return
        job = table.get(sync_job(home.id).key)
        assert job, f"{status['id']} waits, and there is no job"
        if self.is_calm():
            latest = max(status["nextAttempt"], times.iso(self.world.clock.now()))
            assert times.iso(job["due"]) <= latest, f"{status['id']} waits, and the job is due too late"

    def is_right(self, screen):
        """A device keeps the data of a widget that disabling took away. No widget shows it."""
        wanted = self.model.wanted(screen.owner, screen.device.widgets)
        held = promises.held_by(screen.device)
        if screen.owner in self.were_disabled:
            held = {a: values for a, values in held.items() if a in wanted or a not in (BOARD, LIST, CAMERA)}
        return not screen.device.widgets or held == wanted

    def finish(self):
        """Once the faults stop, every device gets right and is said to be."""
        self.log.append("finish")
        for home in list(self.disabled):
            self.enable(home)
        self.world.alexa.heal()
        for home in self.homes:  # A fault may have spoilt the last linking.
            home.user.link_account()
        for screen in self.screens:
            screen.device.go_online(deliver=False)
        self._wait(100)
        self.deliver_queued()  # The worst moment for an old value to arrive.
        self._wait(100, 16 * MINUTE, 31 * MINUTE, 7 * HOUR)
        for screen in self.screens:
            assert self.is_right(screen), f"{screen.device.id} ends wrong: {screen.shown}"
        self._wait(2 * DAY, 100)
        # We may still believe in a widget that disabling took away, and rightly list its device as failed.
        bare = [screen.device.id for screen in self.screens if not screen.device.widgets]
        for home in self.homes:
            for status in self.world.stack.app.device_statuses(home.id):
                assert status["inSync"] or status["id"] in bare, status
        assert [failure for failure in self.world.failures() if failure["part"] not in bare] == []

    def _wait(self, *spells):
        for seconds in spells:
            self.check()
            self.world.clock.sleep(seconds)
            self.world.alexa.tick()
            self.push()
        self.check()


@contextmanager
def _escaping_the_runner():
    try:
        yield
    except Exception as error:
        raise BrokenPromise from error


def _put_or_delete(path, caller, name, value):
    if value:
        caller.call("PUT", path, [value])
    else:
        caller.call("DELETE", path)


def tell(seed, steps):
    """Returns the story. A failure carries the seed and the steps."""
    story = Story(seed)
    try:
        story.tell(steps)
    except Exception as error:
        error.add_note("\n".join([f"Seed {seed}, {steps} steps:", *story.log]))
        raise
    return story
