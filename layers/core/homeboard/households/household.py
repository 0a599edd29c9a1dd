"""A household: whether it has the skill enabled, the account that it has linked, and its API keys."""

import secrets
from dataclasses import dataclass, field, replace
from typing import Self

from homeboard import times
from homeboard.households.ids import household_key
from homeboard.households.stamps import LastChange, Stamp, read_last_change
from homeboard.jsontext import Json
from homeboard.languages import Language, language_of
from homeboard.storage.table import Item, Write, put_if_version

MAX_ACCOUNTS = 20

CLOCKS = ("12h", "24h")
_LOCALES_WITH_12_HOURS = ("", "en-US", "en-CA", "en-AU", "en-IN", "es-US", "es-MX", "hi-IN", "ar-SA")


def new_history() -> str:
    return secrets.token_hex(4)


@dataclass(frozen=True)
class ApiKey:
    hash: str
    created_at: float
    name: str = ""

    @classmethod
    def from_item(cls, item: Item) -> Self:
        return cls(hash=item["hash"], created_at=item["at"], name=item.get("name", ""))

    def to_item(self) -> Item:
        item: Item = {"hash": self.hash, "at": self.created_at}
        if self.name:
            item["name"] = self.name
        return item

    def describe(self, key_id: str) -> Json:
        described = {"id": key_id, "createdAt": times.iso(self.created_at)}
        if self.name:
            described["name"] = self.name
        return described


@dataclass(frozen=True)
class Household:
    id: str
    user_id: str = ""
    region: str = ""
    enabled: bool = True
    enabled_change: LastChange | None = None
    epoch: int = 0  # Rises on each re-enabling: devices missed what was sent meanwhile.
    erase_at: float | None = None
    account: str | None = None
    account_change: LastChange | None = None
    accounts: list[str] = field(default_factory=list)  # Every one it has linked, the latest last.
    keys: dict[str, ApiKey] = field(default_factory=dict)  # By id.
    locale: str = ""  # Of the latest request that had one.
    chosen_clock: str | None = None
    # New in each fresh table and with each restore, so that clients notice that their data was replaced.
    history: str = ""  # Empty if a release before 0.3.0 stored the household, until it is restored.
    rev: int = 0  # 0 until it is stored.

    @classmethod
    def from_item(cls, household_id: str, item: Item) -> Self:
        """An empty item gives a new household."""
        if not item:
            return cls(household_id)
        return cls(
            household_id,
            user_id=item["user_id"],
            region=item["region"],
            enabled=item["enabled"],
            enabled_change=read_last_change(item.get("enabled_stamp")),
            epoch=item["epoch"],
            erase_at=item.get("erase_at"),
            account=item.get("account"),
            account_change=read_last_change(item.get("account_stamp")),
            accounts=item["accounts"],
            keys={key_id: ApiKey.from_item(key) for key_id, key in item["keys"].items()},
            locale=item.get("locale", ""),
            chosen_clock=item.get("clock"),
            history=item.get("history", ""),
            rev=item["rev"],
        )

    def to_item(self) -> Item:
        return {
            "id": self.id,
            "user_id": self.user_id,
            "region": self.region,
            "enabled": self.enabled,
            "enabled_stamp": self.enabled_change and self.enabled_change.to_item(),
            "epoch": self.epoch,
            "erase_at": self.erase_at,
            "account": self.account,
            "account_stamp": self.account_change and self.account_change.to_item(),
            "accounts": self.accounts,
            "keys": {key_id: key.to_item() for key_id, key in self.keys.items()},
            "locale": self.locale,
            "clock": self.chosen_clock,
            "history": self.history or None,
            "rev": self.rev,
        }

    @property
    def clock(self) -> str:
        """How times are shown: as chosen, or else as is usual in the locale."""
        return self.chosen_clock or ("12h" if self.locale in _LOCALES_WITH_12_HOURS else "24h")

    @property
    def language(self) -> Language:
        """The language of its widgets."""
        return language_of(self.locale)

    def write(self) -> Write:
        return put_if_version(household_key(self.id), self.to_item(), self.rev)

    def with_enabled(self, stamp: Stamp) -> Self:
        if not stamp.is_after(self.enabled_change):
            return self
        epoch = self.epoch if self.enabled else self.epoch + 1
        change = stamp.replacing(self.enabled_change)
        return replace(self, enabled=True, enabled_change=change, epoch=epoch, erase_at=None)

    def with_disabled(self, stamp: Stamp, erase_at: float | None) -> Self:
        if not stamp.is_after(self.enabled_change):
            return self
        change = stamp.replacing(self.enabled_change)
        return replace(self, enabled=False, enabled_change=change, erase_at=erase_at)

    def with_account(self, stamp: Stamp, account: str | None) -> Self:
        """Disabling can bring an unlink too, so an account stays on record for transferring and erasing."""
        others = [known for known in self.accounts if known != account][-MAX_ACCOUNTS:]
        if stamp.is_after(self.account_change):
            accounts = [*others, account] if account else others
            change = stamp.replacing(self.account_change)
            return replace(self, account=account, accounts=accounts, account_change=change)
        if account and account not in self.accounts:
            return replace(self, accounts=[account, *others])
        return self
