"""The AWS credentials that `homeboard setup` asked for.

They have a file of their own. In ~/.aws they could replace others, and every program would use them.
"""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from homeboard.errors import RefusedError
from homeboard.jsontext import dig, text_at
from homeboard_cli import files
from homeboard_cli.console import CommandError

VERSION = 1


def credentials_file() -> Path:
    return files.config_folder() / "aws.json"


def are_named_by_variables() -> bool:
    """Whether the environment chooses the credentials. It wins over the saved ones."""
    return any(os.environ.get(name) for name in ("AWS_PROFILE", "AWS_DEFAULT_PROFILE", "AWS_ACCESS_KEY_ID"))


@dataclass(frozen=True)
class Credentials:
    """Either the name of a profile in ~/.aws, or an access key."""

    profile: str = ""
    key_id: str = ""
    secret: str = field(default="", repr=False)
    session_token: str = field(default="", repr=False)

    @classmethod
    def saved(cls) -> Self | None:
        path = credentials_file()
        if are_named_by_variables() or not path.exists():
            return None
        try:
            stored = files.read_json(path)
        except RefusedError:
            stored = None
        saved = cls(
            profile=text_at(stored, "profile"),
            key_id=text_at(stored, "accessKeyId"),
            secret=text_at(stored, "secretAccessKey"),
            session_token=text_at(stored, "sessionToken"),
        )
        is_whole = saved.profile or (saved.key_id and saved.secret)
        if dig(stored, "version") != VERSION or not is_whole:
            raise CommandError(
                f"{path} is damaged, or from a newer Homeboard. Delete it, and run `homeboard setup`."
            )
        return saved

    def save(self) -> None:
        stored = {
            "version": VERSION,
            "profile": self.profile,
            "accessKeyId": self.key_id,
            "secretAccessKey": self.secret,
            "sessionToken": self.session_token,
        }
        files.write_json(credentials_file(), stored)

    def variables(self) -> dict[str, str]:
        """Return the environment variables that give another program these credentials."""
        values = {
            "AWS_PROFILE": self.profile,
            "AWS_ACCESS_KEY_ID": self.key_id,
            "AWS_SECRET_ACCESS_KEY": self.secret,
            "AWS_SESSION_TOKEN": self.session_token,
        }
        return {name: value for name, value in values.items() if value}
