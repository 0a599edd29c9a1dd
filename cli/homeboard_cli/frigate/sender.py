"""Registers cameras and sends events and pictures, whether they come from a server or a file."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from homeboard.cameras.camera import CLASSES
from homeboard.errors import InvalidError
from homeboard.jsontext import Json, dig, list_at, text_at
from homeboard.storage.table import batched
from homeboard_cli.client import ApiError, Client, path
from homeboard_cli.frigate.event import Event, camera_id_of, display_name
from homeboard_cli.frigate.report import Report
from homeboard_cli.frigate.state import BridgeState, EventKey

BATCH = 100  # Ids that one listing can ask about.


@dataclass(frozen=True)
class HomeboardCamera:
    key: str  # Of its rows in the state. A camera of another account, or one made anew, has another key.
    name: str
    online: bool

    @classmethod
    def from_json(cls, camera: Json) -> Self:
        return cls(f"{camera['id']} {camera['createdAt']}", camera["name"], camera["online"])


def camera_id_in(camera_key: str) -> str:
    camera_id, _, _ = camera_key.partition(" ")
    return camera_id


def camera_path(camera_key: str, *rest: str) -> str:
    return path("v1", "cameras", camera_id_in(camera_key), *rest)


def stored_detections(api: Client, camera_key: str, event_ids: Iterable[str]) -> dict[str, Json]:
    """Return those of the events that Homeboard has now, by id."""
    found = {}
    for batch in batched(event_ids, BATCH):
        reply = api.call("GET", camera_path(camera_key, "detections"), ids=",".join(batch))
        for detection in list_at(reply, "detections"):
            found[detection["id"]] = detection
    return found


def event_to_send(entry: object, number: int, chosen: Collection[str], report: Report) -> Event | None:
    """Return the entry's event, or count in `report` why it is left out. An empty `chosen` is all cameras."""
    try:
        event = Event.parse(entry)
    except InvalidError as error:
        report.skip("unreadable", f"entry {number}: {error}")
        return None
    if chosen and event.camera_name not in chosen:
        report.skip("otherCamera", event.camera_name)
    elif event.false_positive:
        report.skip("falsePositive")
    elif event.label not in CLASSES:
        report.skip("otherLabel", event.label)
    else:
        return event
    return None


class Sender:
    """The writer to Homeboard for one poll or one import. It lists Homeboard's cameras once at most."""

    def __init__(
        self,
        api: Client,
        state: BridgeState,
        report: Report,
        known_cameras: dict[str, HomeboardCamera] | None = None,
    ) -> None:
        """With the `cameras` of an earlier sender, it lists them only when it has something to write."""
        self._api = api
        self._state = state
        self._report = report
        self._has_listed = False
        self._cameras = known_cameras or {}
        if known_cameras is None:
            self.list_cameras()

    @property
    def cameras(self) -> dict[str, HomeboardCamera]:
        return self._cameras

    def list_cameras(self) -> None:
        """Call this before relying on a key: the camera may have been renamed, removed or made anew."""
        if self._has_listed:
            return
        reply = self._api.call("GET", "/v1/cameras")
        cameras = dig(reply, "cameras")
        if not isinstance(cameras, list):
            raise ApiError(f"{self._api.url} listed no cameras. Is it Homeboard's API?")
        self._has_listed = True
        self._cameras = {camera["id"]: HomeboardCamera.from_json(camera) for camera in cameras}
        for camera in self._cameras.values():
            self._follow_history(camera.key, text_at(reply, "history"))

    def camera_keys(self, chosen: Collection[str]) -> set[str]:
        """Return the keys of the chosen cameras that Homeboard has."""
        camera_ids = {camera_id_of(name) for name in chosen} or set(self._cameras)
        return {camera.key for camera_id, camera in self._cameras.items() if camera_id in camera_ids}

    def register(self, name: str, friendly_name: str = "", *, online: bool = True) -> str:
        """Return the camera's key. One that Homeboard has is left as it is."""
        camera_id = camera_id_of(name)
        if camera_id not in self._cameras:
            self.list_cameras()
        if camera_id not in self._cameras:
            body = {"name": display_name(name, friendly_name), "online": online}
            created = self._api.call("PUT", path("v1", "cameras", camera_id), body)
            self._cameras[camera_id] = HomeboardCamera.from_json(created)
            self._report.cameras[camera_id] = created["name"]
            if not online:
                self._report.online[camera_id] = False
        return self._cameras[camera_id].key

    def set_online(self, name: str, online: bool) -> None:
        """Change only `online`: the camera keeps the name that its owner gave it."""
        camera_id = camera_id_of(name)
        if self._cameras[camera_id].online != online:
            self.list_cameras()
        camera = self._cameras.get(camera_id)
        if not camera or camera.online == online:
            return
        self._api.call("PUT", camera_path(camera.key), {"name": camera.name, "online": online})
        self._cameras[camera_id] = replace(camera, online=online)
        self._report.online[camera_id] = online

    def send(self, camera_key: str, events: Sequence[Event]) -> None:
        for batch in batched(events, BATCH):
            self._send_batch(camera_key, batch)

    def upload(self, key: EventKey, image: bytes) -> None:
        try:
            self._api.call("PUT", camera_path(key.camera_key, "detections", key.event_id, "image"), image)
        except ApiError as error:
            if error.status in (400, 413):
                self._report.skip("badSnapshot", f"{key.event_id}: {error}")
            elif error.status != 404:  # Deleted or expired since.
                raise
        else:
            self._report.snapshots += 1

    def _follow_history(self, camera_key: str, history: str) -> None:
        """After a restore, find the events that Homeboard no longer has, so that they are sent again."""
        if history == self._state.history(camera_key):
            return
        held_ids = self._state.held_ids(camera_key)
        lost_ids = held_ids - set(stored_detections(self._api, camera_key, held_ids))
        self._state.record_history(camera_key, history, lost_ids)

    def _send_batch(self, camera_key: str, events: Sequence[Event]) -> None:
        detections = [event.to_detection() for event in events]
        try:
            counts = self._api.call("POST", camera_path(camera_key, "detections"), detections)
        except ApiError as error:
            if error.status != 400:
                raise
            self._send_in_halves(camera_key, events, error)
            return
        stored_count = counts.pop("stored")
        self._report.sent += stored_count
        self._report.skipped.update(counts)
        stored_ids = {event.id for event in events}
        if stored_count != len(events):
            stored_ids = set(stored_detections(self._api, camera_key, stored_ids))
        self._state.record_sent(camera_key, events, stored_ids)

    def _send_in_halves(self, camera_key: str, events: Sequence[Event], error: ApiError) -> None:
        """One bad event must not hold back the others."""
        if len(events) == 1:
            cause = str(error).removeprefix("At index 0: ")
            self._report.skip("refused", f"{events[0].id}: {cause}")
            self._state.record_sent(camera_key, events, stored_ids=())
            return
        middle = len(events) // 2
        self._send_batch(camera_key, events[:middle])
        self._send_batch(camera_key, events[middle:])
