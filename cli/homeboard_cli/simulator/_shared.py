"""The records and services that the parts of one simulator share."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from ._background import BackgroundTasks
from ._datastore import DataStore
from ._device import Device
from ._lists import Lists
from ._login import Login
from ._skill import SkillClient
from ._state import DeviceState, SkillState, UserState
from ._user import User, new_id

if TYPE_CHECKING:
    from ._developer import Skill
    from ._simulator import Simulator


class SharedState:
    """Held privately by the exported classes, so that they need no public members for each other.

    `simulator` is here for its public members, which a test may assign at any time. `lock` guards
    all state, and is never held while the skill runs, because the skill calls back.
    """

    def __init__(
        self, simulator: Simulator, login: Login, *, skill_id: str, clock: Callable[[], float], strict: bool
    ) -> None:
        self.simulator = simulator
        self.skill_id = skill_id
        self.clock = clock
        self.strict = strict
        self.lock = threading.RLock()

        self.users: dict[str, UserState] = {}  # By user id.
        # The first user is the developer. A simulation may need their id before they are added.
        self.first_user: User | None = None
        self.first_user_id = new_id("ask.account")
        self.placeholder_user: UserState | None = None  # Set only in an open world.
        self.device_states: dict[Device, DeviceState] = {}
        self.skill_states: dict[Skill, SkillState] = {}

        self.login = login
        self.background = BackgroundTasks(self.lock, strict)
        self.skill_client = SkillClient(self)
        self.data_store = DataStore(self)
        self.lists = Lists(self)

    def find_device(self, id: str) -> DeviceState | None:
        """In an open world, an unknown id becomes a new device."""
        devices = self.simulator.devices
        if id not in devices:
            if self.placeholder_user is None:
                return None
            devices[id] = Device(self, self.placeholder_user, id)
        return self.device_states[devices[id]]

    def devices_of(self, owner: UserState) -> list[DeviceState]:
        return [self.device_states[device] for device in owner.user.devices]
