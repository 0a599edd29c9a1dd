"""What 86b91b2 added to format 1: events, every field of a card, pictures, and the bridge's state.

Told to that release, it gave format-1-86b91b2.json. Told to today's code, it shows what that writes.
Before the unfinished pictures, the release's bridge also followed a Frigate with five events.
"""

from contextlib import suppress

from tests.stored_format.story import DAY, JPEG, MINUTE, Story, account_id
from tests.support.rivals import Crash

BUTTONS = [{"id": "close", "label": "Close"}, {"id": "leave", "label": "Leave", "dismiss": True}]


class SecondStory(Story):
    def with_everything(self):
        self.home, self.kitchen = self.move_in("family", "Board", "List", "Spare")
        self.home.user.link_account(account_id("family"))
        self.home.call("PATCH", "/v1/settings", {"clock": "24h"})
        self._cards()
        self._events()
        self.world.live_through(MINUTE)
        self._unfinished_pictures()

    def _cards(self):
        ago = self.world.ago
        self.home.put_card(
            "everything",
            title="Garage",
            text="Open & <cold>",
            value="3.5",
            unit="°C",
            icon="garage-open",
            color="amber",
            progress=40,
            series=[1, 2.5, -3],
            rows=[{"text": "Car out", "at": ago(-3600), "until": ago(-7200)}, {"text": "Oil the door"}],
            priority=4,
            showAt=ago(MINUTE),
            expiresAt=ago(-2 * DAY),
            staleAfter=DAY,
            dismissible=True,
            actions=BUTTONS,
        )
        self.home.call("PUT", "/v1/cards/everything/image", JPEG)
        self.home.put_card("dismissed", text="Bins")
        self.home.call("POST", "/alerts/disk?title=Disk&priority=5&tags=warning", b"Almost full")

    def _events(self):
        self.world.push()
        shown = {card["id"]: card for card in self.kitchen.store["homeboard"]["board"]["cards"]}
        self.kitchen.tap("Board", ["action", "everything", shown["everything"]["actionsVersion"], "close"])
        self.kitchen.tap("Board", ["dismiss", "dismissed", shown["dismissed"]["version"]])
        self.kitchen.tap("Spare", ["water", {"plant": 7}])
        self.kitchen.say("AddItemIntent", item="milk")
        self.home.add_camera()
        for name in ("fox", "cat"):
            self.home.detect(name)
        self.home.call("PUT", "/v1/cameras/door/detections/cat/image", JPEG)
        self.home.call("DELETE", "/v1/cameras/door/detections?ids=fox")

    def _unfinished_pictures(self):
        """One waits to be erased. The function dies just after the other has reached the bucket."""

        def crash(**_):
            raise Crash

        for card_id in ("deleted", "uploading"):
            self.home.put_card(card_id, title=card_id.title())
        self.home.call("PUT", "/v1/cards/deleted/image", JPEG + b", deleted")
        self.home.call("DELETE", "/v1/cards/deleted")
        events = self.world.clients("s3").meta.events
        events.register("after-call.s3.PutObject", crash)
        with suppress(Crash):
            self.home.call("PUT", "/v1/cards/uploading/image", JPEG + b", never attached")
        events.unregister("after-call.s3.PutObject", crash)
