"""Widget icons and previews. `homeboard deploy` uploads them, and anyone may read them."""

import re
from typing import Any

from botocore.exceptions import ClientError

from homeboard.aws import error_code
from homeboard.errors import NotFoundError

_NAME = re.compile(r"[\w-]{1,200}\.(?P<format>png|jpeg)", re.ASCII)
_MISSING = "There is no such image."


class Assets:
    def __init__(self, s3: Any, bucket: str) -> None:
        self._s3 = s3
        self._bucket = bucket

    def open(self, name: str) -> tuple[bytes, str]:
        """Return the image and its media type. Nothing but an image at the top of the bucket is read."""
        found = _NAME.fullmatch(name)
        if not found:
            raise NotFoundError(_MISSING)
        try:
            stored = self._s3.get_object(Bucket=self._bucket, Key=name)
        except ClientError as error:
            if error_code(error) != "NoSuchKey":
                raise
            raise NotFoundError(_MISSING) from None
        return stored["Body"].read(), f"image/{found['format']}"
