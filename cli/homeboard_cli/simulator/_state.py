"""What the simulator knows about a user, a device and a skill beyond their public members.

Each exported object holds its record privately, and the APIs find the same record through `SharedState`.
Public members such as `Device.online` stay on the exported object, where a test may assign them.
"""

from __future__ import annotations

import json
import secrets
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._commands import Storage
from ._faults import RepeatQueue
from ._login import Grant
from ._shape import Json

if TYPE_CHECKING:
    from ._developer import Skill
    from ._device import Device
    from ._lists import UserLists
    from ._user import User

Files = dict[str, bytes]


@dataclass(eq=False)
class UserState:
    user: User
    grant: Grant
    lists: UserLists
    is_placeholder: bool  # Owns the unknown devices of an open world. The skill never hears of it.
    disabled: bool = False
    needs_new_ids: bool = False  # The skill was disabled with NOT_PERSISTED.

    def is_in_region(self, region: str | None) -> bool:
        return self.is_placeholder or region in (None, self.user.region)


@dataclass(eq=False)
class DeviceState:
    device: Device
    owner: UserState
    registered: bool = True
    has_screen: bool = True
    storage: Storage = field(default_factory=Storage)
    queued_calls: list[QueuedCall] = field(default_factory=list)
    forced_results: RepeatQueue[str] = field(default_factory=RepeatQueue)  # From `Device.answer`.
    widget_instances: dict[str, list[str]] = field(default_factory=dict)  # By package id, oldest first.
    session: Json | None = None


@dataclass(eq=False)
class QueuedCall:
    """A Data Store call that is held for offline devices."""

    commands: list[Json]
    until: float
    waiting: dict[DeviceState, str] = field(default_factory=dict)  # To the id it was addressed by.
    failures: dict[str, Json] = field(default_factory=dict)
    abandoned: bool = False


@dataclass(frozen=True)
class ErrorNotice:
    """An `Alexa.DataStore.Error` that has yet to be sent to the skill."""

    recipient: UserState
    error: Json


@dataclass(eq=False)
class SkillState:
    skill: Skill
    live_files: Files | None = None
    hosting: Json | None = None
    git_login_expiry: dict[tuple[str, str], float] = field(default_factory=dict)  # By username and password.
    has_had_permission: bool = False

    def save(self, files: Files) -> None:
        """Replace the development stage's package, which changes its eTag."""
        self.skill.files = files
        self.skill.etag = secrets.token_hex(16)
        if manifest_field(files, "permissions"):
            self.has_had_permission = True

    def stages(self) -> dict[str, Files]:
        stages = {"development": self.skill.files}
        if self.live_files:
            stages["live"] = self.live_files
        return stages


def manifest_field(files: Files, name: str) -> Any:
    """A top-level field of the manifest, or None. A package saved in the console may have no manifest."""
    try:
        return json.loads(files["skill.json"])["manifest"][name]
    except (KeyError, TypeError, ValueError):
        return None
