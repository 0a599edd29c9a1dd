"""Amazon's side of an Alexa skill, on loopback, for tests and local work."""

from ._developer import Developer, Skill
from ._device import Device
from ._simulator import Call, Simulator
from ._skill import Reply
from ._user import User

__all__ = ["Call", "Developer", "Device", "Reply", "Simulator", "Skill", "User"]
