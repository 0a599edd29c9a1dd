"""The four functions, the simulator and a clock that tests move, with helpers that read like sentences."""

import json
import re
import secrets
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from homeboard import times
from homeboard.cameras.endpoint import INSTANCE
from homeboard.clock import Clock
from homeboard.households.ids import household_id_of, sync_job
from homeboard.storage.kinds import Key, Kind
from homeboard_cli.local import cloud
from homeboard_cli.local.stack import Stack, environment, regional
from homeboard_cli.simulator import Simulator
from tests.support.memory_table import MemoryDynamoDB
from tests.support.rivals import Rival, names_item

OPERATOR_KEY = "operator-key"
API_URL = "https://api.example.com"

shared_clients = cache(cloud.clients)
MEMORY = MemoryDynamoDB()


@cache
def clients_with_memory_table():
    """S3 and SSM are still moto's."""
    clients = cloud.clients()
    MEMORY.serve(clients("dynamodb"))
    return clients


class FakeClock(Clock):
    def __init__(self, now=None):
        self._now = now or float(int(time.time()))
        self._lock = threading.Lock()

    def now(self):
        return self._now

    def sleep(self, seconds):
        with self._lock:
            self._now += max(seconds, 0)


@dataclass
class Answer:
    status: int
    headers: dict
    content: bytes

    @property
    def json(self):
        return json.loads(self.content) if self.content else None

    @property
    def message(self):
        return self.json["message"]


class World:
    """By default time stands still and the push has one thread, so that a run can be repeated exactly.

    The table is in memory, or else moto's, or that of the emulator at `aws_url`.
    """

    def __init__(
        self,
        *,
        aws_url="",
        moto=False,
        real_time=False,
        latency=0.0,
        open_world=False,
        now=None,
        sockets=None,
        **variables,
    ):
        self.clock = Clock() if real_time else FakeClock(now)
        self.alexa = Simulator(clock=self.clock.now, latency=latency, open_world=open_world, strict=True)
        self.alexa.start()
        self.clients = shared_clients(aws_url) if aws_url or moto else clients_with_memory_table()
        name = f"test-{secrets.token_hex(6)}"
        self._variables = environment(name, OPERATOR_KEY, **{"api_url": API_URL} | variables)
        self._options = {"clock": self.clock, "endpoints": regional(self.alexa), "sockets": sockets} | (
            {} if real_time else {"threads": 1}
        )
        self.stack = self.new_stack()
        self.stack.connect(self.alexa)
        self.app = self.stack.app

    def new_stack(self):
        """Another execution environment, on the same table."""
        return Stack(self._variables, self.clients, **self._options)

    def close(self):
        try:
            self.alexa.stop()
        finally:
            self.clients("dynamodb").delete_table(TableName=self.app.settings.table)

    @property
    def table(self):
        """The table in memory, for its faults."""
        return MEMORY.tables[self.app.settings.table]

    def unknown_keys(self):
        """Those that are of no `Kind`, so that no feature could export or erase their items."""
        keys = [Key(item["pk"]["S"], item["sk"]["S"]) for item in self.items()]
        return [key for key in keys if not any(kind.includes(key) for kind in Kind)]

    def add_household(self, region="NA", id=""):
        return Household(self, self.alexa.add_user(region, id=id))

    def push(self):
        """Runs PushFunction as the schedule does. Returns the calls that Amazon got, but for tokens."""
        before = len(self.alexa.calls)
        self.stack.push()
        return [call for call in self.alexa.calls[before:] if call.operation != "token"]

    def wake(self, *households):
        """Runs PushFunction as the table's stream does after these households' changes."""
        keys = ({"pk": {"S": sync_job(each.id).key.pk}} for each in households)
        return self.stack.invoke("PushFunction", {"Records": [{"dynamodb": {"Keys": key}} for key in keys]})

    def later(self, seconds):
        """Lets time pass, then pushes."""
        self.clock.sleep(seconds)
        self.alexa.tick()
        return self.push()

    def live_through(self, seconds):
        """Runs the schedule whenever a job is due, until this much time has passed."""
        end, calls = self.clock.now() + seconds, self.push()
        while (now := self.clock.now()) < end:
            dues = [float(item["due"]["N"]) for item in self.items() if "due" in item]
            calls += self.later(max(min([*dues, end]) - now, 0) + 1)
        return calls

    def ago(self, seconds):
        return times.iso(self.clock.now() - seconds)

    def request(self, method, path, body=None, *, key=""):
        raw = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body).encode()
        return Answer(*self.stack.http(method, path, {"Authorization": f"Bearer {key}"} if key else {}, raw))

    def call(self, method, path, body=None, *, key=OPERATOR_KEY):
        """A request that must succeed. Returns its JSON."""
        answer = self.request(method, path, body, key=key)
        assert answer.status < 300, answer
        return answer.json

    def failures(self):
        return self.call("GET", "/v1/failed")["failed"]

    def items(self):
        """The whole table, in DynamoDB's own form."""
        pages = self.clients("dynamodb").get_paginator("scan").paginate(TableName=self.app.settings.table)
        return [item for page in pages for item in page["Items"]]

    def stored_text(self):
        return json.dumps(self.items(), ensure_ascii=False)

    def images(self):
        listing = self.clients("s3").list_objects_v2(Bucket=self.app.settings.bucket)
        return [each["Key"] for each in listing.get("Contents", [])]

    @contextmanager
    def watching_table(self, watch=None):
        """Collects each DynamoDB call as (operation, parameters). `watch` sees it first, and may raise."""
        calls = []

        def record(model, params, **_):
            calls.append((model.name, params))
            if watch:
                watch(model.name, params)

        events = self.clients("dynamodb").meta.events
        events.register("before-parameter-build.dynamodb", record)
        try:
            yield calls
        finally:
            events.unregister("before-parameter-build.dynamodb", record)

    @contextmanager
    def just_before(self, operation, *, do, pk="", sk="", skip=0):
        """Runs `do` once, before a call on an item whose keys start with `pk` and `sk`.

        `skip` such calls go by first. The test fails if the call never comes, since then there was no race.
        """
        rival = Rival()
        matches = 0

        def watch(name, request):
            nonlocal matches
            if rival.has_acted or name != operation or not names_item(request, pk, sk):
                return
            matches += 1
            if matches > skip:
                rival.has_acted = True
                rival.result = do()

        with self.watching_table(watch):
            yield rival
        assert rival.has_acted, f"There was no {operation} of {pk}… {sk}…"


class Household:
    def __init__(self, world, user):
        self.world = world
        self.user = user
        self.push = world.push
        user.enable()
        self.speaker = user.add_device()
        self.key = self.pair()

    @property
    def id(self):
        return household_id_of(self.user.id)

    def pair(self):
        code = re.sub(r"\D", "", self.speaker.say("PairIntent").speech)
        return self.world.call("POST", "/v1/pair", {"code": code}, key="")["key"]

    def request(self, method, path, body=None):
        return self.world.request(method, path, body, key=self.key)

    def call(self, method, path, body=None):
        return self.world.call(method, path, body, key=self.key)

    def install_widget(self, package="Board"):
        device = self.user.add_device()
        device.install(package)
        return device

    def put_card(self, card_id, **card):
        self.call("PUT", f"/v1/cards/{card_id}", card)

    def put_object(self, address, content):
        self.call("PUT", f"/v1/objects/{address}", content)

    def status_of(self, device):
        return next(
            (each for each in self.call("GET", "/v1/devices")["devices"] if each["id"] == device.id), None
        )

    def add_camera(self, camera_id="door", name="Front door"):
        if not self.user.access_token:
            self.user.link_account()
        self.call("PUT", f"/v1/cameras/{camera_id}", {"name": name})

    def detect(self, detection_id, *, ago=0, camera="door", kind="person", **details):
        detection = {"id": detection_id, "class": kind, "time": self.world.ago(ago), **details}
        return self.call("POST", f"/v1/cameras/{camera}/detections", detection)

    def data_directive(self, name, payload, camera="door"):
        """The reply's event."""
        return self.user.directive("Alexa.DataController", name, payload, endpoint=camera, instance=INSTANCE)[
            "event"
        ]


def cards_on(device):
    """Each card's text by its id."""
    return {card["id"]: card["text"] for card in device.store["homeboard"]["board"]["cards"]}


def operations(calls):
    return [call.operation for call in calls]
