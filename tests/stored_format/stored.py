"""Tables as a release left them. A new format adds files; none of these is ever rewritten."""

import base64
import json
from pathlib import Path

from homeboard.households.ids import household_id_of
from tests.stored_format.story import device_id, run_one_job, user_id


def read_fixture(name):
    return json.loads(Path(__file__).with_name(f"{name}.json").read_bytes())


def with_fields_of(old_records, new_records):
    """A later release may add fields to a record, but loses none. When it tries a device next is up to it."""
    return [
        {name: old[name] if name == "nextAttempt" else new[name] for name in old}
        for old, new in zip(old_records, new_records, strict=True)
    ]


class Upgraded:
    """Today's code on a release's table. Its devices are online and empty, so each shows what it is sent."""

    def __init__(self, make_world, name, **options):
        self.fixture = read_fixture(name)
        self.world = make_world(open_world=True, now=self.fixture["now"], **options)
        settings = self.world.app.settings
        puts = [{"PutRequest": {"Item": item}} for item in self.fixture["table"]]
        for first in range(0, len(puts), 25):
            self.world.clients("dynamodb").batch_write_item(
                RequestItems={settings.table: puts[first : first + 25]}
            )
        for key, image in self.fixture.get("images", {}).items():
            body = base64.b64decode(image)
            self.world.clients("s3").put_object(
                Bucket=settings.bucket, Key=key, Body=body, ContentType="image/jpeg"
            )

    def id_of(self, name):
        return household_id_of(user_id(name))

    def request(self, name, method, path, body=None):
        return self.world.request(method, path, body, key=self.fixture["keys"][name])

    def call(self, name, method, path, body=None):
        return self.world.call(method, path, body, key=self.fixture["keys"][name])

    def user(self, name):
        return self.world.alexa.add_user(id=user_id(name))

    def store_of(self, name):
        device = self.world.alexa.devices.get(device_id(name))
        return device.store if device else {}

    def cards_of(self, name):
        return [card["text"] for card in self.store_of(name)["homeboard"]["board"]["cards"]]

    def run_job(self, kind, subject):
        """Runs only this job, and returns the calls that Amazon got."""
        before = len(self.world.alexa.calls)
        run_one_job(self.world, kind, subject)
        return [call for call in self.world.alexa.calls[before:] if call.operation != "token"]

    def push_for(self, name):
        return self.run_job("widgets", self.id_of(name))

    def job_notes(self, name):
        [job] = [item for item in self.world.items() if item["pk"]["S"] == f"JOB#widgets#{self.id_of(name)}"]
        return job["notes"]["SS"]
