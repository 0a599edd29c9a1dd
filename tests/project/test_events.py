"""Every file of events/, against the household that `--seed` makes."""

import json

from homeboard.jsontext import dig
from homeboard_cli import bundled
from homeboard_cli.local import seed
from tests.support.replies import IN_ORDER, check_reply


def test_each_event_gets_a_real_answer(make_world):
    world = make_world(open_world=True)
    seed.plant(world.stack)
    for name in IN_ORDER:
        check_reply(name, world.stack.invoke(bundled.function_for(name), bundled.event(name)))


def test_the_seeded_events_change_what_they_should(make_world):
    world = make_world(open_world=True)
    seed.plant(world.stack)

    def send(name):
        return world.stack.invoke(bundled.function_for(name), bundled.event(name))

    def store():
        send("scheduled")
        return world.alexa.devices["amzn1.ask.device.local"].store

    send("api-put-card")
    assert "Soup" in json.dumps(store())
    send("smarthome-delete-data")
    assert len(dig(send("smarthome-report-data"), "event", "payload", "data")) == 2
    send("skill-usages-removed")
    assert "Soup" not in json.dumps(store())
    send("skill-disabled")
    assert send("api-get-devices")["statusCode"] == 401
