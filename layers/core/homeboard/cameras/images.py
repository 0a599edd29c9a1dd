"""Images in a private bucket, served by our API under signed links.

A presigned S3 link would not do: Alexa fetches with a bearer header, which S3 refuses, and a link must
stop working the moment its detection is deleted.
"""

import base64
import hashlib
from collections.abc import Iterator, Sequence

from homeboard.cameras import snapshot_links
from homeboard.cameras.camera import Camera
from homeboard.cameras.detection import Detection
from homeboard.cameras.detections import Detections
from homeboard.cameras.store import Cameras
from homeboard.clock import Clock
from homeboard.errors import NotFoundError
from homeboard.households.household import Household
from homeboard.households.ids import household_key
from homeboard.image_bucket import Image, ImageBucket
from homeboard.storage.table import PRESENT, Table, retry_on_conflict, update
from homeboard.times import HOUR

LINK_LIFETIME = HOUR


class Images:
    def __init__(
        self,
        table: Table,
        clock: Clock,
        cameras: Cameras,
        detections: Detections,
        bucket: ImageBucket,
    ) -> None:
        self._table = table
        self._clock = clock
        self._cameras = cameras
        self._detections = detections
        self._bucket = bucket

    def put(self, account: str, camera_id: str, detection_id: str, content: bytes) -> None:
        image = Image.checked(content)
        image_digest = hashlib.sha256(content).hexdigest()[:12]
        camera, detection = self._find(account, camera_id, detection_id)

        def attach() -> None:
            camera, detection = self._find(account, camera_id, detection_id)
            marking = update(
                detection.key(camera),
                "SET #image = :image, #image_digest = :image_digest",
                PRESENT,
                image=image.media_type,
                image_digest=image_digest,
            )
            widget_updates = self._cameras.queue(camera).writes()
            self._table.write(camera.unchanged(), marking, *widget_updates)

        try:
            self._bucket.put(f"{camera.folder}/{detection.event_id}", image)
            retry_on_conflict(attach)
        except Exception:  # The image may have landed, after a delete that had already erased it.
            if not self._exists(account, camera_id, detection_id):
                self.erase(camera.folder, [detection.event_id])
            raise

    def link(self, api_url: str, camera: Camera, detection: Detection) -> str:
        """Return a link for Alexa and the API, good for an hour. Empty if the detection has no image."""
        if not detection.image:
            return ""
        # Links that are in Alexa's hands depend on this exact text.
        expires_at = int(self._clock.now() + LINK_LIFETIME)
        claim = f"{camera.account} {camera.id} {detection.event_id} {expires_at}"
        token = base64.urlsafe_b64encode(claim.encode()).decode().rstrip("=")
        signature = camera.sign(f"image {token}")
        return f"{api_url}/v1/images/{token}.{signature}"

    def open(self, link: str) -> Image:
        """Every refusal is the same, so a link reveals nothing."""
        try:
            image = self._bucket.get(self._object_name(link))
        except (ValueError, NotFoundError):
            image = None
        if not image:
            raise NotFoundError("This link is wrong or has expired, or its detection was deleted.")
        return image

    def erase(self, folder: str, event_ids: Sequence[str]) -> None:
        self._bucket.erase(f"{folder}/{event_id}" for event_id in event_ids)

    def erase_folder(self, folder: str) -> Iterator[None]:
        return self._bucket.erase_folder(folder)

    def _object_name(self, link: str) -> str:
        """Return the name in the bucket. Raises ValueError or NotFoundError unless the link is good."""
        if link.startswith(snapshot_links.PREFIX):
            camera, event_id = self._check_snapshot_link(link)
        else:
            camera, event_id = self._check_hourly_link(link)
        self._find(camera.account, camera.id, event_id)
        return f"{camera.folder}/{event_id}"

    def _check_snapshot_link(self, text: str) -> tuple[Camera, str]:
        link = snapshot_links.SnapshotLink.parse(text)
        item = self._table.get(household_key(link.household_id))
        household = Household.from_item(link.household_id, item)
        if not household.enabled or not household.account:
            raise ValueError("The household has disabled the skill, or has no linked account.")
        camera = self._cameras.get(household.account, link.camera_id)
        if not link.was_issued(household, camera):
            raise ValueError("The signature is wrong.")
        return camera, link.event_id

    def _check_hourly_link(self, link: str) -> tuple[Camera, str]:
        token, _, signature = link.partition(".")
        claim = base64.urlsafe_b64decode(f"{token[:800]}==").decode()
        account, camera_id, event_id, expires_at = claim.split(" ")
        camera = self._cameras.get(account[:64], camera_id)
        if not camera.signed(f"image {token}", signature):
            raise ValueError("The signature is wrong.")
        if int(expires_at) <= self._clock.now():
            raise ValueError("The link has expired.")
        return camera, event_id

    def _exists(self, account: str, camera_id: str, detection_id: str) -> bool:
        try:
            self._find(account, camera_id, detection_id)
        except NotFoundError:
            return False
        return True

    def _find(self, account: str, camera_id: str, detection_id: str) -> tuple[Camera, Detection]:
        camera = self._cameras.get(account, camera_id)
        found = self._detections.by_ids(camera, [detection_id])
        if not found:
            raise NotFoundError("This camera has no detection with that id. Send the detection first.")
        return camera, found[0]
