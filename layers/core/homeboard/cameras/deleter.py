"""Deleting: at once from sight, in a fixed number of calls; then from the table and the bucket."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from homeboard import times
from homeboard.cameras.camera import Camera, DeletedRange
from homeboard.cameras.deletions import LAST_SEQUENCE, Deletion, ImagesToErase, deletion_key
from homeboard.cameras.detection import (
    MAX_AHEAD,
    Detection,
    IdEntry,
    id_key,
    identifier,
    sort_key,
    sort_key_after,
)
from homeboard.cameras.detections import Detections
from homeboard.cameras.doubtful_ids import check_ids
from homeboard.cameras.gateway_queue import EventKind, purge_job
from homeboard.cameras.images import Images
from homeboard.cameras.query import MAX_IDS, Query
from homeboard.cameras.store import Cameras
from homeboard.clock import Clock
from homeboard.errors import TooManyRequestsError
from homeboard.households.accounts import linked_households
from homeboard.households.ids import sync_job
from homeboard.jobs.context import JobContext
from homeboard.jsontext import Json, digest
from homeboard.storage.kinds import Key, Kind
from homeboard.storage.table import Table, Write, batched, delete, put, retry_on_conflict

IDS_PER_TRANSACTION = 24  # Two writes each, beside those for up to eight households.
FEED_PAGE = 100
ERASE_PAGE = 500
PAGES_PER_RUN = 4


class DetectionDeleter:
    def __init__(self, table: Table, clock: Clock, cameras: Cameras, detections: Detections, images: Images):
        self._table = table
        self._clock = clock
        self._cameras = cameras
        self._detections = detections
        self._images = images

    def delete(self, camera: Camera, query: Query, *, announce: bool) -> None:
        """A delete that Alexa asked for is not announced to it again."""
        if not query.ids:
            retry_on_conflict(partial(self._delete_range, camera.account, camera.id, query, announce))
            return
        check_ids(self._detections, camera, query.ids)
        try:
            for ids in batched(query.ids, IDS_PER_TRANSACTION):
                retry_on_conflict(partial(self._delete_ids, camera.account, camera.id, ids, announce))
        except TooManyRequestsError:
            raise TooManyRequestsError(
                "Too many changes to this camera at once. Some of the ids may have been deleted; try again."
            ) from None

    def feed(self, camera: Camera, after: int) -> Iterator[Json]:
        """Yield what was deleted, oldest first, for the camera to delete its own copies."""
        low = deletion_key(camera, after + 1)
        high = deletion_key(camera, LAST_SEQUENCE)
        items = self._table.query(
            low.pk, "#sk BETWEEN :low AND :high", page=FEED_PAGE, low=low.sk, high=high.sk
        )
        for deletion in map(Deletion.from_item, items):
            if deletion.expires_at > self._clock.now():
                yield deletion.to_json()

    def purge(self, context: JobContext) -> float | None:
        """The worker that erases an account's deleted rows and images. Returns when to go on, if at all."""
        account = context.job.subject
        # The delete itself reached only so many households, and none that linked while it ran.
        for household in linked_households(self._table, account):
            self._table.write(sync_job(household.id).enqueue(self._clock.now()))
        if not self._erase_images(account, context):
            return self._clock.now()
        if not self._erase_ranges(account, context):
            return self._clock.now()
        return None

    def _delete_ids(self, account: str, camera_id: str, ids: list[str], announce: bool) -> None:
        camera = self._cameras.get(account, camera_id)
        now = self._clock.now()
        queue = self._cameras.queue(camera)
        found = self._detections.by_ids(camera, ids)
        event_ids = sorted({identifier(camera, given) for given in ids})

        writes = [self._tombstone(camera, event_id) for event_id in event_ids]
        writes += [delete(detection.key(camera)) for detection in found]
        images_key = Kind.IMAGES_TO_ERASE.key(account, f"{digest(camera.id)}#{camera.rev}")
        writes.append(put(images_key, ImagesToErase(camera.folder, event_ids).to_item()))
        if found:
            writes.append(self._feed_entry(camera, now, ids=[detection.id for detection in found]))
            writes += queue.log_deletion()
        if announce:
            for batch in batched(found, MAX_IDS):
                query = Query(ids=tuple(detection.event_id for detection in batch))
                queue.add(EventKind.DELETED, payload=query.to_payload())
        self._table.write(camera.write(), *writes, *queue.writes(), purge_job(account).enqueue(now))

    def _delete_range(self, account: str, camera_id: str, query: Query, announce: bool) -> None:
        camera = self._cameras.get(account, camera_id)
        now = self._clock.now()
        queue = self._cameras.queue(camera)
        start, end = query.bounds
        end = min(end, int((now + MAX_AHEAD + 1) * times.NANOS))  # Nothing later can have been stored.
        if start > end:
            return

        writes = [camera.with_deleted(start, end, now).write()]
        # A camera must not delete what had expired here, nor what it has yet to see.
        since = max(start, self._detections.oldest())
        until = min(end, int(now * times.NANOS))
        if since <= until:
            entry = self._feed_entry(camera, now, start=times.iso_nanos(since), end=times.iso_nanos(until))
            writes.append(entry)
            writes += queue.log_deletion()
        if announce:
            queue.add(EventKind.DELETED, payload=query.to_payload())
        self._table.write(*writes, *queue.writes(), purge_job(account).enqueue(now))

    def _feed_entry(
        self,
        camera: Camera,
        now: float,
        *,
        ids: list[str] | None = None,
        start: str | None = None,
        end: str | None = None,
    ) -> Write:
        deletion = Deletion(camera.rev + 1, times.iso(now), self._forget_at(), ids, start, end)
        return put(deletion_key(camera, deletion.sequence), deletion.to_item())

    def _erase_images(self, account: str, context: JobContext) -> bool:
        """Erase the images of what was deleted by id. Return whether it finished in time."""
        for item in self._table.of_kind(Kind.IMAGES_TO_ERASE, account):
            context.steps.take("images", item["sk"])
            images = ImagesToErase.from_item(item)
            self._images.erase(images.folder, images.event_ids)
            self._table.write(delete(Key.of(item)))
            if self._clock.now() > context.stop_at:
                return False
        return True

    def _erase_ranges(self, account: str, context: JobContext) -> bool:
        """Erase what was deleted by time. Return whether it finished in this run."""
        pages = 0
        for camera in self._cameras.all(account, removed_too=True):
            for deleted in camera.unerased_ranges():
                while self._erase_page(camera, deleted, context):
                    pages += 1
                    if pages >= PAGES_PER_RUN or self._clock.now() > context.stop_at:
                        return False
                retry_on_conflict(partial(self._mark_erased, account, camera.id, deleted))
        return True

    def _erase_page(self, camera: Camera, deleted: DeletedRange, context: JobContext) -> bool:
        """Return whether more of the range may be left."""
        low = sort_key(deleted.start)
        high = sort_key_after(deleted.end)
        items = self._table.query(
            camera.partition, "#sk BETWEEN :low AND :high", page=ERASE_PAGE, low=low, high=high
        )
        stored = map(Detection.from_item, items)
        hidden = (each for each in stored if deleted.hides(each.nanos, each.camera_rev))
        page = list(islice(hidden, ERASE_PAGE))
        context.steps.take("rows", camera.id, deleted.rev, [detection.sort_key for detection in page])
        # Rows go last: while one is there, a later run can find its image again.
        self._images.erase(camera.folder, [detection.event_id for detection in page])
        self._table.write_each(self._tombstone(camera, detection.event_id) for detection in page)
        self._table.write_each(delete(detection.key(camera)) for detection in page)
        return len(page) == ERASE_PAGE

    def _mark_erased(self, account: str, camera_id: str, deleted: DeletedRange) -> None:
        camera = self._cameras.find(account, camera_id)
        if not camera:
            return
        camera = camera.with_erased(deleted, self._detections.oldest())
        finished = camera.removed and not camera.unerased_ranges()
        expires_at = self._forget_at() if finished else None
        self._table.write(replace(camera, expires_at=expires_at).write())

    def _tombstone(self, camera: Camera, event_id: str) -> Write:
        """Return the write that keeps a deleted id from being stored again."""
        entry = IdEntry(nanos=None, expires_at=self._forget_at())
        return put(id_key(camera, event_id), entry.to_item())

    def _forget_at(self) -> int:
        """By then anything that was deleted now is too old to be taken again."""
        return int(self._clock.now() + self._cameras.retention + MAX_AHEAD)
