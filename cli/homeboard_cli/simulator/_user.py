"""A person with an Amazon account, and what they do in the Alexa app."""

from __future__ import annotations

import secrets
from typing import TYPE_CHECKING

from ._device import DEFAULT_LOCALE, Device
from ._directives import Retrievable, build_directive, exchange
from ._lists import READ, WRITE, UserLists
from ._login import Grant, Token
from ._shape import Json
from ._state import UserState
from ._viewport import Viewport

if TYPE_CHECKING:
    from ._shared import SharedState


def new_id(kind: str) -> str:
    return f"amzn1.{kind}.{secrets.token_hex(16).upper()}"


class User:
    """Made by `Simulator.add_user`."""

    def __init__(
        self, shared: SharedState, region: str, id: str = "", *, is_placeholder: bool = False
    ) -> None:
        self.id = id or new_id("ask.account")
        self.region = region
        self.devices: list[Device] = []
        self.events: list[Json] = []
        self._shared = shared
        self._state = UserState(self, Grant(region, self.events), UserLists(), is_placeholder)
        self._account: str | None = None
        self._link_tokens: list[str] = []
        self._retrievable: Retrievable = {}
        if is_placeholder:
            shared.placeholder_user = self._state
        else:
            shared.users[self.id] = self._state

    def __repr__(self) -> str:
        return f"<User {self.id}>"

    @property
    def access_token(self) -> str | None:
        """The linked account's token, which Alexa renews when it has expired."""
        with self._shared.lock:
            if not self._link_tokens:
                return None
            if not self._shared.login.find(self._link_tokens[-1]):
                self._issue_link_token()
            return self._link_tokens[-1]

    def add_device(
        self, *, id: str = "", locale: str = DEFAULT_LOCALE, viewport: Viewport | None = None
    ) -> Device:
        """Without a `viewport`, the device has the default one when strict, and otherwise none."""
        if viewport is None and self._shared.strict:
            viewport = Viewport()
        device = Device(self._shared, self._state, id or new_id("ask.device"), locale, viewport)
        with self._shared.lock:
            self.devices.append(device)
            self._shared.simulator.devices[device.id] = device
        return device

    def enable(self) -> None:
        with self._shared.lock:
            self._state.disabled = False
            if self._state.needs_new_ids:
                self._change_ids()
        self._send("AlexaSkillEvent.SkillEnabled")

    def disable(self, persisted: bool = True) -> None:
        """Also ends the account link, the grant and list permissions, and takes the widgets off."""
        with self._shared.lock:
            self._unlink()
            self._state.disabled = True
            self._state.lists.permissions = ()
            if not persisted:
                self._state.needs_new_ids = True
            for state in self._shared.devices_of(self._state):
                state.widget_instances = {}
                state.session = None
        status = "PERSISTED" if persisted else "NOT_PERSISTED"
        self._send("AlexaSkillEvent.SkillDisabled", body={"userInformationPersistenceStatus": status})

    def link_account(self, account: str | None = None) -> None:
        with self._shared.lock:
            self._account = account or self._account or new_id("account")
            self._issue_link_token()
        self._send("AlexaSkillEvent.SkillAccountLinked", body={"accessToken": self.access_token})
        if self._shared.simulator.smart_home:
            self.directive("Alexa.Authorization", "AcceptGrant")

    def unlink_account(self) -> None:
        """Also revokes the grant."""
        with self._shared.lock:
            self._unlink()
        self._send("AlexaSkillEvent.SkillAccountUnlinked")

    def revoke_grant(self) -> None:
        """The skill is told nothing; it finds out at the gateway or on its next refresh."""
        with self._shared.lock:
            self._state.grant.revoked = True
            self._state.grant = Grant(self.region, self.events)

    def grant_lists(self, read: bool = True, write: bool = True) -> None:
        name = "SkillPermissionChanged" if self._state.lists.permissions else "SkillPermissionAccepted"
        permissions = []
        if read:
            permissions.append(READ)
        if write:
            permissions.append(WRITE)
        self._state.lists.permissions = tuple(permissions)
        accepted = [{"scope": scope} for scope in self._state.lists.permissions]
        self._send(f"AlexaSkillEvent.{name}", body={"acceptedPermissions": accepted})

    def add_list_item(self, list_name: str, value: str) -> None:
        """Creates the list if need be. A skill that may read lists gets `ItemsCreated`."""
        with self._shared.lock:
            list_id, item_id = self._shared.lists.add_by_voice(self._state.lists, list_name, value)
        if READ in self._state.lists.permissions:
            self._send(
                "AlexaHouseholdListEvent.ItemsCreated", body={"listId": list_id, "listItemIds": [item_id]}
            )

    def list_items(self, list_name: str) -> dict[str, str]:
        """What the Alexa app shows on a list, oldest first, as `{value: status}`."""
        with self._shared.lock:
            return self._shared.lists.read(self._state.lists, list_name)

    def directive(
        self,
        namespace: str,
        name: str,
        payload: Json | None = None,
        *,
        endpoint: str | None = None,
        instance: str | None = None,
    ) -> Json:
        """Send a directive and return the reply. Raises AssertionError if Alexa would not accept it."""
        smart_home = self._shared.simulator.smart_home
        token = self.access_token
        if smart_home is None or token is None:
            raise RuntimeError("Set Simulator.smart_home and link an account first.")
        with self._shared.lock:
            if name == "AcceptGrant" and payload is None:
                code = self._shared.login.issue_code(self._state.grant)
                payload = {"grant": {"type": "OAuth2.AuthorizationCode", "code": code}}
            directive = build_directive(namespace, name, payload or {}, token, endpoint, instance)
            correlation_token = directive["header"].get("correlationToken")
            if correlation_token:
                self._state.grant.correlation_tokens.add(correlation_token)
        return exchange(smart_home, directive, self._retrievable)

    def _send(self, type: str, **fields: Json) -> None:
        self._shared.skill_client.send_event(self._state, type, **fields)

    def _issue_link_token(self) -> None:
        self._link_tokens.append(self._shared.login.issue(Token(account=self._account)))

    def _unlink(self) -> None:
        self._shared.login.expire(*self._link_tokens)
        self._link_tokens.clear()
        self.revoke_grant()

    def _change_ids(self) -> None:
        self._state.needs_new_ids = False
        del self._shared.users[self.id]
        self.id = new_id("ask.account")
        self._shared.users[self.id] = self._state
        devices_by_id = self._shared.simulator.devices
        for device in self.devices:
            self._shared.data_store.abandon_all(self._shared.device_states[device])
            del devices_by_id[device.id]
            device.id = new_id("ask.device")
            devices_by_id[device.id] = device
