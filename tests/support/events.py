"""The files of events/, altered for a test."""

import secrets

from homeboard import times
from homeboard_cli import bundled


def skill_event(name, user, device=None, *, at=None, **request):
    """For a simulated user, with no widgets listed and no account."""
    event = bundled.event(f"skill-{name}")
    event.pop("session", None)
    event["context"] = {"System": event["context"]["System"] | {"user": {"userId": user.id}}}
    if device:
        event["context"]["System"]["device"] = {"deviceId": device.id}
    event["request"] |= {"requestId": secrets.token_hex(8), **request}
    if at is not None:
        stamps = [field for field in ("timestamp", "eventCreationTime") if field in event["request"]]
        event["request"] |= dict.fromkeys(stamps, times.iso(at))
    return event


def usage(change, user, device, at, instance="one", package="Board"):
    usages = [{"location": "FAVORITE"} | ({"instanceId": instance} if instance else {})]
    return skill_event(
        f"usages-{change}", user, device, at=at, payload={"packageId": package, "usages": usages}
    )
