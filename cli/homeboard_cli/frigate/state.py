"""What has become of each of Frigate's events, kept between runs.

A row is written after Homeboard has answered. Losing one costs a repeated request, which Homeboard knows by
its id. Only an event that is recorded here as stored can be deleted in Frigate by a range of time.
"""

import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from homeboard_cli import files
from homeboard_cli.console import CommandError
from homeboard_cli.frigate.event import Event, Picture

FORMAT = 1

# The names and values are format 1.
#   camera     a Homeboard camera's key: its id and time of creation
#   fate       'held' (stored in Homeboard), 'declined' (not stored), 'doomed' (to be deleted in Frigate),
#              'erased' (deleted in Frigate) or 'lost' (held until a restore, and to be sent again)
#   source     the URL of the Frigate that lists the event
#   offered    the Picture that Frigate has
#   uploaded   the Picture that Homeboard has
#   history    the household's, when the camera's events were last known to be as recorded
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS events (
    camera TEXT, id TEXT, millis INTEGER, fate TEXT,
    source TEXT DEFAULT '', offered INTEGER DEFAULT 0, uploaded INTEGER DEFAULT 0,
    PRIMARY KEY (camera, id)
);
CREATE TABLE IF NOT EXISTS feeds (camera TEXT PRIMARY KEY, sequence INTEGER);
CREATE TABLE IF NOT EXISTS histories (camera TEXT PRIMARY KEY, history TEXT);
PRAGMA user_version = {FORMAT};
"""


class EventKey(NamedTuple):
    camera_key: str
    event_id: str


class PendingUpload(NamedTuple):
    key: EventKey
    offered: Picture
    uploaded: Picture


class BridgeState:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def was_sent(self, camera_key: str, event_id: str) -> bool:
        return bool(self._keys("camera = ? AND id = ? AND fate != 'lost'", camera_key, event_id))

    def record_sent(self, camera_key: str, events: Iterable[Event], stored_ids: Collection[str]) -> None:
        """A lost event counts as held again even if it is declined, as when it has been deleted since."""
        rows = []
        for event in events:
            outcome = "held" if event.id in stored_ids else "declined"
            rows.append((camera_key, event.id, event.millis, outcome))
        self._write(
            "INSERT INTO events (camera, id, millis, fate) VALUES (?, ?, ?, ?) "
            "ON CONFLICT (camera, id) DO UPDATE SET fate = 'held' "
            "WHERE excluded.fate = 'held' OR fate = 'lost'",
            rows,
        )

    def record_listed(self, camera_key: str, events: Iterable[Event], source: str) -> None:
        """An event that is deleted while in progress comes back with Frigate's next update of it."""
        rows = [
            {"source": source, "offered": event.picture, "camera": camera_key, "id": event.id}
            for event in events
        ]
        self._write(
            "UPDATE events SET source = :source, offered = :offered, "
            "fate = replace(fate, 'erased', 'doomed') WHERE camera = :camera AND id = :id "
            "AND (source != :source OR offered != :offered OR fate = 'erased')",
            rows,
        )

    def forget_unlisted(self, source: str, before_millis: int, listed_ids: Collection[str]) -> None:
        """Drop the old events that Frigate no longer has."""
        old = self._keys("source = ? AND millis < ?", source, before_millis)
        unlisted = [key for key in old if key.event_id not in listed_ids]
        self._write("DELETE FROM events WHERE camera = ? AND id = ?", unlisted)

    def in_progress(self, source: str) -> list[EventKey]:
        """Return the events that had not ended when Frigate last listed them."""
        unfinished = (Picture.SNAPSHOT_SO_FAR, Picture.THUMBNAIL_SO_FAR)
        return self._keys("source = ? AND offered IN (?, ?)", source, *unfinished)

    def stop_following(self, keys: Iterable[EventKey]) -> None:
        rows = [(Picture.NONE, *key) for key in keys]
        self._write("UPDATE events SET offered = ? WHERE camera = ? AND id = ?", rows)

    def pending_uploads(self, source: str) -> list[PendingUpload]:
        """Newest first. A final snapshot is never replaced, not even when Frigate's copy of it expires."""
        rows = self._read(
            "SELECT camera, id, offered, uploaded FROM events WHERE source = ? AND fate = 'held' "
            "AND offered != ? AND uploaded NOT IN (offered, ?) ORDER BY millis DESC",
            source,
            Picture.NONE,
            Picture.FINAL_SNAPSHOT,
        )
        return [
            PendingUpload(EventKey(camera_key, event_id), Picture(offered), Picture(uploaded))
            for camera_key, event_id, offered, uploaded in rows
        ]

    def record_upload(self, key: EventKey, picture: Picture) -> None:
        self._write("UPDATE events SET uploaded = ? WHERE camera = ? AND id = ?", [(picture, *key)])

    def stored_between(self, camera_key: str, start_nanos: int, end_nanos: int) -> list[str]:
        condition = "camera = ? AND fate IN ('held', 'lost') AND millis * 1000000 BETWEEN ? AND ?"
        return [key.event_id for key in self._keys(condition, camera_key, start_nanos, end_nanos)]

    def queue_deletions(self, camera_key: str, event_ids: Iterable[str]) -> None:
        rows = [(camera_key, event_id) for event_id in event_ids]
        self._write("UPDATE events SET fate = 'doomed' WHERE camera = ? AND id = ?", rows)

    def pending_deletions(self, source: str) -> list[EventKey]:
        return self._keys("source = ? AND fate = 'doomed'", source)

    def record_deletion(self, key: EventKey) -> None:
        self._write("UPDATE events SET fate = 'erased' WHERE camera = ? AND id = ?", [key])

    def history(self, camera_key: str) -> str:
        rows = self._read("SELECT history FROM histories WHERE camera = ?", camera_key)
        return str(rows[0][0]) if rows else ""

    def held_ids(self, camera_key: str) -> set[str]:
        return {key.event_id for key in self._keys("camera = ? AND fate = 'held'", camera_key)}

    def record_history(self, camera_key: str, history: str, lost_ids: Iterable[str]) -> None:
        rows = [(Picture.NONE, camera_key, event_id) for event_id in lost_ids]
        self._write("UPDATE events SET fate = 'lost', uploaded = ? WHERE camera = ? AND id = ?", rows)
        self._write("REPLACE INTO histories VALUES (?, ?)", [(camera_key, history)])

    def feed_cursor(self, camera_key: str) -> int:
        rows = self._read("SELECT sequence FROM feeds WHERE camera = ?", camera_key)
        return int(rows[0][0]) if rows else 0

    def save_feed_cursor(self, camera_key: str, sequence: int) -> None:
        self._write("REPLACE INTO feeds VALUES (?, ?)", [(camera_key, sequence)])

    def _keys(self, condition: str, *values: object) -> list[EventKey]:
        rows = self._read(f"SELECT camera, id FROM events WHERE {condition}", *values)
        return [EventKey(*row) for row in rows]

    def _read(self, query: str, *values: object) -> list[Any]:
        return self._database.execute(query, values).fetchall()

    def _write(self, statement: str, rows: Iterable[Any]) -> None:
        with self._database:
            self._database.executemany(statement, rows)


@contextmanager
def open_state() -> Iterator[BridgeState]:
    path = files.config_folder() / "frigate.sqlite"
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    path.touch(0o600)
    try:
        with closing(sqlite3.connect(path, timeout=30)) as database:
            [version] = database.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise CommandError(f"{path} was written by a newer homeboard. Upgrade this one.")
            database.executescript(_SCHEMA)
            yield BridgeState(database)
    except sqlite3.DatabaseError as error:
        raise CommandError(
            f"Cannot use {path}: {error}. If it is damaged, remove it; nothing will be stored twice."
        ) from None
