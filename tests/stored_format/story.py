"""Requests that leave every kind of item in the table, most of them with work still owed.

Told to a release, they give that release's fixture. Told to today's code, they show what it writes.
"""

from contextlib import suppress

from tests.support.rivals import Crash
from tests.support.world import Household

NOW = 1_800_000_000
JPEG = b"\xff\xd8\xff\xe0 a picture"
MINUTE = 60
DAY = 86_400


def user_id(name):
    return f"amzn1.ask.account.{name}"


def device_id(name):
    return f"amzn1.ask.device.{name}"


def account_id(name):
    return f"amzn1.account.{name}"


def run_one_job(world, kind, subject, *, crash_at=None):
    """The function dies before it claims any other job, or else at the table call `crash_at`."""
    key = f"JOB#{kind}#{subject}"

    def watch(operation, parameters):
        pk = parameters.get("Key", {}).get("pk", {}).get("S", "")
        claims_another = pk.startswith("JOB#") and pk != key and ":until" in str(parameters)
        if claims_another or operation == crash_at:
            raise Crash

    with suppress(Crash), world.watching_table(watch):
        world.stack.invoke("PushFunction", {"Records": [{"dynamodb": {"Keys": {"pk": {"S": key}}}}]})


class Story:
    """Each household has one purpose, and a device of its own name."""

    def __init__(self, world):
        self.world = world
        self.homes = {}
        self.devices = {}
        self.code = ""

    def move_in(self, name, *packages):
        home = Household(self.world, self.world.alexa.add_user(id=user_id(name)))
        device = home.user.add_device(id=device_id(name))
        for package in packages or ["Board"]:
            device.install(package)
        self.homes[name], self.devices[name] = home, device
        return home, device

    def run_job(self, kind, subject, **options):
        run_one_job(self.world, kind, subject, **options)

    def push_for(self, name, **options):
        self.run_job("widgets", self.homes[name].id, **options)

    def with_own_lists(self):
        self._family()
        self._households_that_left()
        self._devices_in_trouble()
        self._offline_devices()
        self._cameras()
        self._broadcasts()
        self._unfinished_jobs()

    def with_amazons_lists(self):
        home, device = self.move_in("mirror", "List")
        home.user.add_list_item("Alexa shopping list", "rice")
        home.user.grant_lists()
        request = {"type": "IntentRequest", "requestId": "add-once"}
        slots = {"item": {"name": "item", "value": "tea"}}
        device.send(request | {"intent": {"name": "AddItemIntent", "slots": slots}})
        self.world.push()
        self.world.alexa.tick()
        self.world.push()

    def _family(self):
        home, device = self.move_in("family")
        home.user.disable()
        home.user.enable()
        for package in ("Board", "Camera", "List", "Spare"):
            device.install(package)
        device.remove("Spare")
        home.put_card("bins", title="Bins", text="Tonight", expiresAt=self.world.ago(-DAY))
        home.put_card("dinner", title="Dinner", text="Soup & <bread>")
        home.put_object("transit/buses", [{"line": "12"}])
        garden = home.call("POST", "/v2/householdlists", {"name": "Garden"})["listId"]
        items = [{"value": "seeds", "status": "active"}, {"value": "twine", "status": "completed"}]
        home.call("POST", f"/v2/householdlists/{garden}/batch", {"items": items})
        old = home.call("POST", "/v2/householdlists", {"name": "Old"})["listId"]
        home.call("PUT", f"/v2/householdlists/{old}", {"state": "archived", "version": 1})
        device.say("AddItemIntent", item="milk")
        device.say("ShowListIntent", list="garden")
        self.world.call("PUT", "/v1/broadcasts/shop/hours", ["9 to 5"])
        self.world.alexa.fail("commands", 429)
        self.world.live_through(MINUTE)

    def _households_that_left(self):
        home, _ = self.move_in("gone", "Board")
        home.user.link_account(account_id("gone"))
        home.put_card("note", text="Left behind")
        home.put_object("stays/behind", [1])
        home.speaker.say("AddItemIntent", item="leftovers")
        home.add_camera("shed", "Shed")
        home.detect("fox", camera="shed")
        home.call("PUT", "/v1/cameras/shed/detections/fox/image", JPEG)
        self.world.push()
        home.user.disable(persisted=False)
        paused, _ = self.move_in("paused")
        paused.put_card("note", text="Back soon")
        paused.user.disable()
        self.world.push()

    def _devices_in_trouble(self):
        for name, result in (("invalid", "INVALID_DEVICE"), ("failing", "INTERNAL_ERROR")):
            home, device = self.move_in(name)
            home.put_card("note", text=name)
            device.answer(result, times=1000)
        home, device = self.move_in("full")
        home.put_object("big/one", [1])
        for _ in range(2):
            self.world.later(1)
            command = {"namespace": "big", "key": "one"}
            error = {
                "type": "STORAGE_LIMIT_EXCEEDED",
                "content": {"deviceId": device.id, "failedCommand": command},
            }
            device.send({"type": "Alexa.DataStore.Error", "error": error})
        error = {"type": "PACKAGEMANAGER_INTERNAL_ERROR"}
        device.send(
            {"type": "Alexa.DataStore.PackageManager.InstallationError", "packageId": "List", "error": error}
        )
        self.world.live_through(MINUTE)

    def _offline_devices(self):
        for name in ("queued", "withdrawn", "unanswered"):
            self.move_in(name)
            self.push_for(name)
            self.devices[name].go_offline()
            self.homes[name].put_card("note", text="First")
            self.push_for(name)
        self.homes["unanswered"].put_card("note", text="Second")
        self.world.alexa.lose_reply("commands")
        self.world.alexa.fail("commands", 429, times=1000)
        self.push_for("unanswered")
        self.homes["withdrawn"].put_card("note", text="Second")
        self.world.alexa.fail("cancel", 500, times=1000)
        self.push_for("withdrawn")
        self.world.alexa.heal()

    def _cameras(self):
        home, alexa = self.homes["family"], self.world.alexa
        home.user.link_account(account_id("family"))
        account = home.call("GET", "/v1/export")["items"][0]["account"]
        self.run_job("lifecycle", home.id)
        for camera in ("door", "sold"):
            home.add_camera(camera, camera.title())
        self.run_job("events", account)
        home.call("DELETE", "/v1/cameras/sold")
        classes = {"objectDetectionClasses": [{"imageNetClass": "person"}]}
        sensor = "Alexa.SmartVision.ObjectDetectionSensor"
        home.user.directive(sensor, "SetObjectDetectionClasses", classes, endpoint="door")
        details = {
            "mediaId": "clip",
            "objectIdentifier": "visitor",
            "croppedImageUri": "https://example.com/c",
        }
        details |= {"frameIndex": 3, "frameWidthInPixels": 640, "frameHeightInPixels": 480}
        home.detect("kept", **details)
        for name, ago in (("by-id", 100), ("hidden", 2000), ("erased", 5000)):
            home.detect(name, ago=ago)
        for name in ("kept", "by-id", "hidden"):
            home.call("PUT", f"/v1/cameras/door/detections/{name}/image", JPEG)
        self._delete_between(5500, 4500)
        self.run_job("purge", account)
        self.run_job("events", account)

        alexa.fail("events", 400)
        home.add_camera("late", "Late")
        self.run_job("events", account)
        [failure] = [each for each in self.world.failures() if each["kind"] == "events"]
        self.world.call("POST", f"/v1/failed/{failure['id']}/retry")
        alexa.fail("events", 400)
        self.run_job("events", account)

        home.call("PUT", "/v1/cameras/door", {"name": "Door", "online": False})
        home.detect("new")
        home.call("DELETE", "/v1/cameras/door/detections?ids=by-id")
        self._delete_between(2500, 1500)
        home.add_camera("spare", "Spare")
        home.call("DELETE", "/v1/cameras/spare")
        alexa.fail("events", 403, type="INSUFFICIENT_PERMISSION_EXCEPTION", times=1000)
        self.run_job("events", account)

    def _delete_between(self, earliest, latest):
        bounds = {"from": self.world.ago(earliest), "to": self.world.ago(latest)}
        self.homes["family"].call("DELETE", "/v1/cameras/door/detections", bounds)

    def _broadcasts(self):
        self.world.call("PUT", "/v1/broadcasts/shop/news", ["Sale"])
        self.run_job("broadcast", "all")
        self.world.call("DELETE", "/v1/broadcasts/shop/hours")
        self.world.alexa.fail("commands", 403, times=1000)
        self.run_job("broadcast", "all")

    def _unfinished_jobs(self):
        def break_table(operation, parameters):
            if operation == "Query" and self.homes["crashing"].id in str(parameters):
                raise RuntimeError

        self.move_in("crashing")
        with self.world.watching_table(break_table):
            self.push_for("crashing")
        self.move_in("leased")
        self.push_for("leased", crash_at="Query")
        speech = self.homes["family"].speaker.say("PairIntent").speech
        self.code = "".join(filter(str.isdigit, speech))
        self.world.request("POST", "/v1/pair", {"code": "0000000000"})
