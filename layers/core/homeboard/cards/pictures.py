"""Cards' pictures, in the image bucket. The board names every one that may be there."""

import hmac
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from homeboard.cards.board import Board, new_version
from homeboard.cards.links import secret_of
from homeboard.cards.store import Cards
from homeboard.cards.uploads import MAX_UPLOADS, Upload
from homeboard.clock import Clock
from homeboard.errors import NotFoundError, TooManyRequestsError
from homeboard.households.store import Households
from homeboard.image_bucket import Image, ImageBucket
from homeboard.jobs.context import JobContext
from homeboard.storage.table import Table

FOLDER = "pictures"  # The bucket's lifecycle rules leave it alone: a picture lasts as long as its card.


class Pictures:
    def __init__(
        self, table: Table, clock: Clock, households: Households, cards: Cards, bucket: ImageBucket
    ) -> None:
        self._table = table
        self._clock = clock
        self._households = households
        self._cards = cards
        self._bucket = bucket

    def put(self, household_id: str, card_id: str, content: bytes) -> None:
        """Of uploads that overlap, the card ends with the one that began last among those that succeed."""
        image = Image.checked(content)
        upload = Upload.start(card_id, self._clock.now())
        self._cards.change(household_id, partial(_announced, upload, card_id))
        try:
            self._bucket.put(picture_name(upload.token), image)
        except Exception:
            with suppress(Exception):  # If this fails too, the picture goes when its upload is abandoned.
                self.erase([upload.token])
            raise
        board = self._cards.change(household_id, partial(_attached, upload, card_id, self._clock.now()))
        board.get(card_id)

    def delete(self, household_id: str, card_id: str) -> None:
        def change(board: Board) -> Board:
            under_way = [upload for upload in board.uploads if upload.card_id == card_id]
            return board.with_card(replace(board.get(card_id), picture=None)).cancelling(under_way)

        self._cards.change(household_id, change)

    def open(self, link: str) -> Image:
        """Every refusal is the same, so a link tells nothing."""
        token = self._token_of(link)
        image = self._bucket.get(picture_name(token)) if token else None
        if not image:
            raise NotFoundError("This link is wrong, or its picture has gone.")
        return image

    def erase(self, tokens: Iterable[str]) -> None:
        self._bucket.erase([picture_name(token) for token in tokens])

    def work(self, context: JobContext) -> float | None:
        """Erase the pictures that no card has any more. Run again when a card or an upload expires."""
        household_id = context.job.subject
        board = self._cards.board(household_id)
        context.steps.take("pictures", board.discarded_pictures)
        if board.discarded_pictures:
            self.erase(board.discarded_pictures)
            if not self._table.try_write(replace(board, discarded_pictures=[]).write(household_id)):
                return self._clock.now()
        return board.next_picture_expiry

    def _token_of(self, link: str) -> str | None:
        found = re.fullmatch(r"([0-9a-f]{24})\.([0-9a-f]{32})", link)
        household = self._households.get(found[1]) if found else None
        if not found or not household or not household.enabled:
            return None
        for card in self._cards.board(household.id).cards:
            if card.picture and hmac.compare_digest(secret_of(household, card.picture), found[2]):
                return card.picture
        return None


def picture_name(token: str) -> str:
    return f"{FOLDER}/{token}"


def _announced(upload: Upload, card_id: str, board: Board) -> Board:
    board.get(card_id)
    if len(board.uploads) >= MAX_UPLOADS:
        raise TooManyRequestsError(
            f"{MAX_UPLOADS} pictures are on their way, or have just failed. Try again in five minutes."
        )
    return replace(board, uploads=[*board.uploads, upload])


def _attached(upload: Upload, card_id: str, now: float, board: Board) -> Board:
    """Give the card the picture, which is in the bucket now. If the upload was cancelled, discard it."""
    finished = replace(board, uploads=[each for each in board.uploads if each.token != upload.token])
    if upload not in board.uploads:
        return replace(finished, discarded_pictures=[*board.discarded_pictures, upload.token])
    began_earlier = board.uploads[: board.uploads.index(upload)]
    overtaken = [each for each in began_earlier if each.card_id == card_id]
    card = replace(board.get(card_id), picture=upload.token, version=new_version())
    return finished.with_card(card.refreshed(now)).cancelling(overtaken)
