"""One of Homeboard's lists: a copy of its items, and the requests that read and change it."""

import asyncio
from collections.abc import Callable
from http import HTTPStatus

from yarl import URL

from ..api import ApiError, HomeboardApi, Json, RefusedError, UnreachableError, path
from .items import Item
from .seen_deletions import SeenDeletions

ACTIVE = "active"
COMPLETED = "completed"


class HomeboardList:
    def __init__(self, api: HomeboardApi, list_id: str, on_change: Callable[[], None]) -> None:
        self.id = list_id
        self.name = ""
        self.is_active = True  # False once it is archived or deleted.
        self.is_stale = True
        self.items: dict[str, Item] | None = None  # By id, newest first.
        self.history = ""  # The household's, in which the items were read. A restore changes it.
        self.seen_deletions = SeenDeletions()
        self._api = api
        self._on_change = on_change
        self._lock = asyncio.Lock()  # A slow read must not replace the result of a later write.

    async def refresh(self) -> None:
        """Read the list if it is stale."""
        async with self._lock:
            if not self.is_stale:
                return
            self.is_stale = False  # First, so that an event during the read counts.
            try:
                await self._read()
            except BaseException as error:
                if not isinstance(error, RefusedError) or error.status != HTTPStatus.NOT_FOUND:
                    self.is_stale = True
                    raise
                self.is_active = False
        self._on_change()

    async def add(self, text: str, idempotency_key: str, *, is_done: bool = False) -> Item:
        body = {"value": text, "status": _status(is_done)}
        async with self._lock:
            reply = await self._write("POST", ["items"], body, idempotency_key)
            item = _item_of(reply)
            if reply.get("repeated"):  # The item is as it was then, and may have changed or gone since.
                self.is_stale = True
            else:
                self.items = {item.id: item} | (self.items or {})
        self._on_change()
        return item

    async def update(self, item: Item, *, text: str | None = None, is_done: bool | None = None) -> Item:
        """Change the given fields. It is refused with a 409 if `item` is not the latest version."""
        body: Json = {"version": item.version}
        if text is not None:
            body["value"] = text
        if is_done is not None:
            body["status"] = _status(is_done)
        async with self._lock:
            changed = _item_of(await self._write("PUT", ["items", item.id], body))
            self.items = (self.items or {}) | {changed.id: changed}
        self._on_change()
        return changed

    async def delete(self, item_id: str) -> None:
        async with self._lock:
            try:
                await self._write("DELETE", ["items", item_id])
            except RefusedError as error:
                if error.status != HTTPStatus.NOT_FOUND:
                    raise
            if self.items:
                self.items.pop(item_id, None)
            self.seen_deletions.add({item_id})
        self._on_change()

    async def _write(
        self, method: str, segments: list[str], body: Json | None = None, idempotency_key: str = ""
    ) -> Json:
        try:
            return await self._api.call(method, self._path(*segments), body, idempotency_key=idempotency_key)
        except ApiError as error:
            if error.status != HTTPStatus.BAD_REQUEST:
                self.is_stale = True
            raise

    async def _read(self) -> None:
        pages = await self._read_pages(ACTIVE) + await self._read_pages(COMPLETED)
        if self.items is None or self.items.keys() - _items_on(pages).keys():
            # An item that was unchecked between the two reads is in neither, and would pass for deleted.
            pages += await self._read_pages(ACTIVE)
        history = pages[-1].get("history", "")
        if any(page.get("history", "") != history for page in pages):
            raise UnreachableError("The list was restored while it was being read")
        items = _items_on(pages)
        self.seen_deletions.note_read((self.items or {}).keys() - items.keys(), is_current=not self.is_stale)
        self.name = pages[-1]["name"]
        self.is_active = pages[-1]["state"] == ACTIVE
        self.history = history
        self.items = items

    async def _read_pages(self, status: str) -> list[Json]:
        pages = [await self._api.call("GET", self._path(status))]
        while link := pages[-1]["links"]["next"]:
            pages.append(await self._api.call("GET", self._path(status), query=dict(URL(link).query)))
        return pages

    def _path(self, *segments: str) -> str:
        return path("v2", "householdlists", self.id, *segments)


def _status(is_done: bool) -> str:
    return COMPLETED if is_done else ACTIVE


def _items_on(pages: list[Json]) -> dict[str, Item]:
    return {each["id"]: _item_of(each) for page in pages for each in page["items"]}


def _item_of(item: Json) -> Item:
    return Item(item["id"], item["value"], item["status"] == COMPLETED, item["version"])
