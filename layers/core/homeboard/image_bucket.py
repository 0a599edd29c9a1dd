"""The private bucket that holds people's images."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self

from botocore.exceptions import ClientError

from homeboard.aws import error_code
from homeboard.errors import InvalidError, TooLargeError
from homeboard.storage.table import batched

MAX_BYTES = 4_000_000  # Lambda takes 6 MB, and base64 adds a third.

_SIGNATURES = {b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}
_ERASE_AT_ONCE = 1000  # S3's limit.


def media_type_of(content: bytes) -> str:
    """Empty if it is neither a JPEG nor a PNG."""
    return next((kind for start, kind in _SIGNATURES.items() if content.startswith(start)), "")


@dataclass(frozen=True)
class Image:
    content: bytes
    media_type: str

    @classmethod
    def checked(cls, content: bytes) -> Self:
        if len(content) > MAX_BYTES:
            raise TooLargeError(f"The image has {len(content):,} bytes; the limit is {MAX_BYTES:,}.")
        media_type = media_type_of(content)
        if not media_type:
            raise InvalidError("The body must be the bytes of a JPEG or PNG image.")
        return cls(content, media_type)


class ImageBucket:
    def __init__(self, s3: Callable[[], Any], name: str) -> None:
        """`s3` makes the client, which most requests do not need."""
        self._s3 = s3
        self._name = name

    def put(self, name: str, image: Image) -> None:
        self._s3().put_object(Bucket=self._name, Key=name, Body=image.content, ContentType=image.media_type)

    def get(self, name: str) -> Image | None:
        try:
            stored = self._s3().get_object(Bucket=self._name, Key=name)
        except ClientError as error:
            if error_code(error) == "NoSuchKey":
                return None
            raise
        return Image(stored["Body"].read(), stored["ContentType"])

    def erase(self, names: Iterable[str]) -> None:
        for batch in batched(names, _ERASE_AT_ONCE):
            objects = [{"Key": name} for name in batch]
            reply = self._s3().delete_objects(Bucket=self._name, Delete={"Objects": objects, "Quiet": True})
            if failed := reply.get("Errors"):
                raise ClientError({"Error": failed[0]}, "DeleteObjects")

    def erase_folder(self, folder: str) -> Iterator[None]:
        """Yield after each thousand."""
        while found := self._s3().list_objects_v2(Bucket=self._name, Prefix=f"{folder}/").get("Contents"):
            self.erase(each["Key"] for each in found)
            yield
