"""A first reading of the table that is to be restored, and what a restore does with each kind of item."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from homeboard.households.household import Household
from homeboard.jobs.outbox import Job
from homeboard.storage.kinds import Key, Kind
from homeboard.storage.table import FORMAT, Item, decode_item
from homeboard_cli.console import CommandError

# Each list names exceptions: a kind that is in none is copied as it is, and counts as content.

# True only of the old stack, or rebuilt here. Without its sync state a device is sent everything afresh.
_LEFT_OUT = (
    Kind.AUDIENCE,
    Kind.COMPLAINT,
    Kind.PAIRING_CODE,
    Kind.RATE_LIMIT,
    Kind.RESTORE_MARKER,
    Kind.SYNC_STATE,
    Kind.WRONG_CODES,
)
# Merged with what the target has, after the rest is copied.
_MERGED = (Kind.HOUSEHOLD, Kind.CARDS, Kind.DEVICE, Kind.ACCOUNT_HOUSEHOLDS, Kind.JOB)
# A fresh stack writes these by itself, as soon as the skill is used. They do not stand in a copy's way.
_WRITTEN_BY_A_FRESH_STACK = (
    Kind.API_KEY,
    Kind.BROADCAST_PROGRESS,
    Kind.FAILURE,
    Kind.GATEWAY_STATE,
    Kind.GRANT,
    Kind.LIST_COPY,
    Kind.QUEUED_EVENT,
    Kind.REFUSED_EVENT,
    Kind.SERVED_REQUEST,
)


@dataclass
class Survey:
    """The kinds of item that it holds are few enough for memory."""

    items: int = 0
    content_partitions: set[str] = field(default_factory=set)
    households: list[Household] = field(default_factory=list)
    accounts: list[Item] = field(default_factory=list)
    jobs: list[Item] = field(default_factory=list)
    event_logs: list[Item] = field(default_factory=list)
    cameras: list[Key] = field(default_factory=list)


def scan(dynamodb: Any, table: str) -> Iterator[Item]:
    """Every item, in DynamoDB's own form."""
    pages = dynamodb.get_paginator("scan").paginate(TableName=table, ConsistentRead=True)
    for page in pages:
        yield from page["Items"]


def survey_of(dynamodb: Any, table: str) -> Survey:
    """Read the whole table, and refuse one that this release could not serve."""
    survey = Survey()
    for stored in scan(dynamodb, table):
        _require_known_format(stored, table)
        item = decode_item(stored)
        key = Key.of(item)
        survey.items += 1
        if is_content(key):
            survey.content_partitions.add(key.pk)
        if Kind.HOUSEHOLD.includes(key):
            household_id = key.pk.removeprefix(Kind.HOUSEHOLD.partition_prefix)
            survey.households.append(Household.from_item(household_id, item))
        elif Kind.ACCOUNT_HOUSEHOLDS.includes(key):
            survey.accounts.append(item)
        elif Kind.EVENT_LOG.includes(key):
            survey.event_logs.append(item)
        elif Kind.CAMERA.includes(key):
            survey.cameras.append(key)
        elif Job.from_partition(key.pk):
            survey.jobs.append(item)
    if not survey.items:
        raise CommandError(f"The table {table} is empty, so there is nothing to restore.")
    return survey


def is_copied_as_is(item: Item) -> bool:
    key = Key.of(item)
    if Kind.FAILURE.includes(key) and item.get("kind") == "widgets":
        return False  # Only the device's sync state would ever clear it.
    return not _is_among(key, _LEFT_OUT + _MERGED)


def is_content(key: Key) -> bool:
    """Whether people or their programs made the item."""
    return Kind.CARDS.includes(key) or not _is_among(key, _LEFT_OUT + _MERGED + _WRITTEN_BY_A_FRESH_STACK)


def _is_among(key: Key, kinds: tuple[Kind, ...]) -> bool:
    return any(kind.includes(key) for kind in kinds)


def _require_known_format(stored: Item, table: str) -> None:
    version = stored.get("v", {}).get("N", "")
    if not (version.isdecimal() and "S" in stored.get("pk", {}) and "S" in stored.get("sk", {})):
        raise CommandError(f"The table {table} is not Homeboard's, so nothing was restored.")
    if int(version) > FORMAT:
        raise CommandError(
            f"The table {table} has format {version}, and this release reads {FORMAT}, so nothing "
            "was restored. Install a newer Homeboard, deploy it, and run this again."
        )
