"""A household for `--seed`, with the ids of the files in events/, so that each gets a real answer."""

import json

from homeboard import times
from homeboard.households.keys import code_write, key_writes
from homeboard.households.layout import household_id
from homeboard_cli import bundled
from homeboard_cli.console import Problem
from homeboard_cli.local.stack import Stack

KEY = "hb_local"
CODE = "0123456789"
USER = "amzn1.ask.account.local"


def plant(stack: Stack) -> None:
    app, household = stack.app, household_id(USER)
    now = app.clock.now()
    if (home := app.households.get(household)) and home.keys:
        return
    for name in ("skill-enabled", "skill-account-linked", "skill-usages-installed"):
        stack.invoke("SkillFunction", bundled.event(name))
    stack.invoke("SmartHomeFunction", bundled.event("smarthome-accept-grant"))
    home = app.households.get(household)
    assert home
    app.table.write(*key_writes(home, KEY, now), code_write(household, CODE, now + times.DAY))

    def call(method: str, path: str, body: object) -> None:
        status, _, reply = stack.http(
            method, path, {"authorization": f"Bearer {KEY}"}, json.dumps(body).encode()
        )
        if status >= 300:
            raise Problem(f"Seeding failed at {path}: {json.loads(reply)['message']}")

    call("PUT", "/v1/cards/bins", {"title": "Bins", "text": "Recycling goes out tonight"})
    call("PUT", "/v1/cards/laundry", {"title": "Washing machine", "text": "Done in 20 minutes"})
    call("PUT", "/v1/cameras/front-door", {"name": "Front door"})
    deletable = bundled.event("smarthome-delete-data")["directive"]["payload"]["query"]["ids"][0]
    seen = ("parcel", "package", 95), (deletable, "person", 40), ("visitor", "person", 4)
    detections = [
        {"id": name, "class": kind, "time": times.iso(now - ago * times.MINUTE)} for name, kind, ago in seen
    ]
    call("POST", "/v1/cameras/front-door/detections", detections)
