"""The first step of a restore: copies the items that are not merged. The source is only ever read.

No item of the target is overwritten, so a copy that was interrupted is simply made again. That is right only
if nobody has changed the same data meanwhile, which is checked before and after.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from botocore.exceptions import ClientError

from homeboard.aws import error_code
from homeboard.households.ids import household_key
from homeboard.storage.kinds import Key
from homeboard.storage.table import Item, Table, batched, decode_item, update
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.restore_marker import FRESH_STACK, RestoreMarker
from homeboard_cli.deployment.survey import Survey, is_content, is_copied_as_is, scan

THREADS = 8
_BATCH = 200
_CAMERA_REVS_A_SECOND = 10  # Far more than a camera changes, on average.
_SET_BY_THE_COPY = ("rev", "restored_to")


class TableCopy:
    def __init__(self, dynamodb: Any, source: str, target: str, survey: Survey) -> None:
        self._dynamodb = dynamodb
        self._source = source
        self._target = target
        self._table = Table(dynamodb, target)
        self._survey = survey

    def run(self, now: float) -> None:
        marker = RestoreMarker.read(self._table, self._source)
        if marker.has_copied:
            return
        self._require_room(marker)
        self._table.write(marker.write())
        marker = RestoreMarker.read(self._table, self._source)
        self._copy_items()
        self._prepare_for_old_cursors(now)
        for account in self._survey.accounts:
            if household_ids := account.get("households"):
                self._table.write(update(Key.of(account), "ADD #households :ids", ids=household_ids))
        self._require_room(marker)
        self._table.write(replace(marker, has_copied=True).write())

    def _copy_items(self) -> None:
        source_items = scan(self._dynamodb, self._source)
        copied = (stored for stored in source_items if is_copied_as_is(decode_item(stored)))
        with ThreadPoolExecutor(THREADS) as pool:
            for batch in batched(copied, _BATCH):
                list(pool.map(self._put_if_absent, batch))

    def _put_if_absent(self, stored: Item) -> None:
        try:
            self._dynamodb.put_item(
                TableName=self._target, Item=stored, ConditionExpression="attribute_not_exists(pk)"
            )
        except ClientError as error:
            if error_code(error) != "ConditionalCheckFailedException":
                raise

    def _prepare_for_old_cursors(self, now: float) -> None:
        """The source may be a backup. Then clients hold cursors that are ahead of it."""
        for head in self._survey.event_logs:
            self._table.write(update(Key.of(head), "SET #restored_to = :last", last=head["last"]))
        # A deletion is numbered by its camera's `rev`, so this puts the next one after every old cursor.
        rev = int(now * _CAMERA_REVS_A_SECOND)
        for key in self._survey.cameras:
            self._table.try_write(update(key, "SET #rev = :rev", "#rev < :rev", rev=rev))

    def _require_room(self, marker: RestoreMarker) -> None:
        """Two versions of one household's content cannot be mixed: indexes and counts would not add up."""
        key = next(self._in_the_way(marker), None)
        if not key:
            return
        if marker.has_begun:
            cause = (
                f"The restore cannot be finished: the stack's data ({key.pk}) has been used since it began. "
                f"{self._source} is unchanged."
            )
        else:
            cause = (
                f"The stack's table already holds data for what {self._source} would bring ({key.pk}), "
                "so nothing was restored."
            )
        raise CommandError(f"{cause} {FRESH_STACK}")

    def _in_the_way(self, marker: RestoreMarker) -> Iterator[Key]:
        """Yield the keys of the target's items that this restore did not bring, and cannot merge."""
        if not marker.has_begun:
            yield from map(Key.of, self._content_in_target())
            return
        if not marker.rev:  # An earlier release began, and left no record of the households that it merged.
            yield from self._table.get_many(household_key(home.id) for home in self._survey.households)
        source = Table(self._dynamodb, self._source)
        copies = (item for item in self._content_in_target() if is_copied_as_is(item))
        for batch in batched(copies, _BATCH):
            originals = source.get_many(map(Key.of, batch))
            for item in batch:
                if _comparable(item) != _comparable(originals.get(Key.of(item), {})):
                    yield Key.of(item)

    def _content_in_target(self) -> Iterator[Item]:
        """Of the partitions in which the source has content too."""
        for item in map(decode_item, scan(self._dynamodb, self._target)):
            key = Key.of(item)
            if is_content(key) and key.pk in self._survey.content_partitions:
                yield item


def _comparable(item: Item) -> Item:
    return {name: value for name, value in item.items() if name not in _SET_BY_THE_COPY}
