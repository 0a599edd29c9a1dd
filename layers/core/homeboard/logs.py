import traceback
from pathlib import PurePath

from homeboard.jsontext import Json, text_at


def describe(error: BaseException) -> Json:
    """An error's kind and place, for the log. Its text can quote tokens or people's words."""
    frames = traceback.extract_tb(error.__traceback__)
    code = text_at(getattr(error, "response", None), "Error", "Code") or getattr(error, "type", "")
    return {
        "error": f"{type(error).__name__} {code}".strip(),
        "trace": [f"{PurePath(frame.filename).name}:{frame.lineno} {frame.name}" for frame in frames],
    }
