"""`homeboard restore`: brings an old table and its images into a stack, and hands over old households."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from homeboard.app import App
from homeboard.cards.board import Board
from homeboard.cards.pictures import picture_name
from homeboard.clock import Clock
from homeboard.config import Settings
from homeboard.households import ids
from homeboard.households.api_keys import key_hash, pointer_key
from homeboard.households.devices import Device
from homeboard.households.household import Household
from homeboard.jobs.outbox import Job, StoredNote, note_texts
from homeboard.storage.kinds import Key, Kind
from homeboard.storage.table import Conflict, Table, decode_item, retry_on_conflict
from homeboard.sync.state_store import forget_device
from homeboard.times import DAY
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import retained
from homeboard_cli.deployment.account import AwsAccount, in_aws
from homeboard_cli.deployment.copying import TableCopy
from homeboard_cli.deployment.merging import HouseholdMerge
from homeboard_cli.deployment.removal import is_homeboards
from homeboard_cli.deployment.restore_marker import RestoreMarker
from homeboard_cli.deployment.survey import Survey, scan, survey_of

CLAIM_DAYS = 30  # How long a household of an earlier skill waits for its successor, before it is erased.


@dataclass(frozen=True)
class Target:
    table: str
    image_bucket: str
    skill_id: str
    api_url: str
    client_id: str
    secret_parameter: str

    def settings(self) -> Settings:
        """The settings that the stack's functions require. The optional ones keep their defaults."""
        return Settings.from_environment(
            {
                "HOMEBOARD_TABLE": self.table,
                "HOMEBOARD_SKILL_ID": self.skill_id,
                "HOMEBOARD_CLIENT_ID": self.client_id,
                "HOMEBOARD_SECRET_PARAMETER": self.secret_parameter,
            }
        )


@dataclass
class Restored:
    items: int
    households: list[Household]
    new_skill: bool | None  # None if nothing tells.
    already: bool = False  # An earlier run had copied the table.
    images: int = 0
    missing_images: int = 0


def target_of(aws: AwsAccount, stack: str, region: str) -> Target:
    deployed = aws.stack(stack)
    if deployed and not is_homeboards(deployed):
        raise CommandError(
            f"The stack {stack} in {region} is not Homeboard's. Check --stack-name and --region."
        )
    if not (deployed and deployed.outputs):
        raise CommandError(
            f"There is no stack {stack} in {region} to restore into. Run `homeboard deploy` first."
        )
    resources = retained.resources_of(aws, stack)
    return Target(
        table=resources["Table"],
        image_bucket=resources["ImageBucket"],
        skill_id=deployed.parameters["SkillId"],
        api_url=deployed.outputs["ApiUrl"],
        client_id=deployed.parameters["ClientId"],
        secret_parameter=deployed.parameters["ClientSecretParameter"],
    )


class Restoration:
    def __init__(self, aws: AwsAccount, source: str, target: Target, clock: Clock) -> None:
        self._aws = aws
        self._source = source
        self._target = target
        self._clock = clock
        self._dynamodb = aws.client("dynamodb")
        self._table = Table(self._dynamodb, target.table)

    def run(self, *, images: str, new_skill: bool | None, household_id: str = "", key: str = "") -> Restored:
        """With `household_id`, that household's content and keys go to the household that `key` is for."""
        tags = retained.table_tags(self._aws, self._describe_source()["TableArn"])
        if new_skill is None and retained.SKILL_TAG in tags:
            new_skill = tags[retained.SKILL_TAG] != self._target.skill_id
        if images and not retained.bucket_exists(self._aws, images):
            raise CommandError(f"There is no bucket {images}, so nothing was restored.")

        with in_aws(f"restore {self._source}"):
            survey = survey_of(self._dynamodb, self._source)
            successor_id = self._successor_of(household_id, survey, key) if household_id else ""
            done = Restored(survey.items, survey.households, new_skill, already=self._marker().finished)
            if not done.already:
                self._copy_table(survey, with_devices=not new_skill)
            if new_skill:
                for home in survey.households:
                    self._retire(home.id)
            if images or not done.already:
                self._copy_images(images or tags.get(retained.IMAGES_TAG, ""), done)
            if not done.already:
                self._start_jobs(survey)
                retry_on_conflict(lambda: self._table.write(replace(self._marker(), finished=True).write()))
            if successor_id:
                self._hand_over(household_id, successor_id)
        return done

    def _marker(self) -> RestoreMarker:
        return RestoreMarker.read(self._table, self._source)

    def _copy_table(self, survey: Survey, *, with_devices: bool) -> None:
        """Content goes first, and then the households that give access to it."""
        warn(f"Copying {self._source} into {self._target.table}", "bold")
        try:
            TableCopy(self._dynamodb, self._source, self._target.table, survey).run(self._clock.now())
        except Conflict:
            raise CommandError(
                "Another restore of this table is running. Once it has ended, run this again."
            ) from None
        merge = HouseholdMerge(Table(self._dynamodb, self._source), self._source, self._table, self._clock)
        merge.run(survey.households, with_devices=with_devices)

    def _start_jobs(self, survey: Survey) -> None:
        """Jobs come due at once and without their leases. One that is early only finds its time again."""
        now = self._clock.now()
        for item in survey.jobs:
            if job := Job.from_partition(item["pk"]):
                notes = [StoredNote(text) for text in note_texts(item)]
                self._table.write(job.notify(now, *notes))
        for home in survey.households:
            self._table.write(ids.sync_job(home.id).enqueue(now))

    def _describe_source(self) -> Any:
        if self._source == self._target.table:
            raise CommandError(
                f"{self._source} is the stack's own table. Name the old table, or a restored backup."
            )
        table = retained.describe_table(self._aws, self._source)
        if not table:
            raise CommandError(
                f"This region has no table {self._source}. `aws dynamodb list-tables` names them."
            )
        if table["TableStatus"] not in ("ACTIVE", "UPDATING"):
            raise CommandError(
                f"The table {self._source} is {table['TableStatus']}. Wait until it is ACTIVE."
            )
        return table

    def _copy_images(self, bucket: str, done: Restored) -> None:
        """Only the images that a detection or a card still refers to. The others have gone."""
        s3 = self._aws.client("s3")
        for name in self._image_names():
            if _has_object(s3, self._target.image_bucket, name):
                done.images += 1
            elif bucket and _has_object(s3, bucket, name):
                source = {"Bucket": bucket, "Key": name}
                s3.copy_object(Bucket=self._target.image_bucket, Key=name, CopySource=source)
                done.images += 1
            else:
                done.missing_images += 1

    def _image_names(self) -> Iterator[str]:
        for stored in scan(self._dynamodb, self._target.table):
            item = decode_item(stored)
            key = Key.of(item)
            if Kind.DETECTION.includes(key) and item.get("image"):
                folder = key.pk.removeprefix(Kind.DETECTION.partition_prefix)
                yield f"{folder}/{item['event_id']}"
            elif Kind.CARDS.includes(key):
                cards = Board.from_item(item, self._clock.now()).cards
                yield from (picture_name(card.picture) for card in cards if card.picture)

    def _home(self, household_id: str) -> Household | None:
        item = self._table.get(ids.household_key(household_id))
        return Household.from_item(household_id, item) if item else None

    def _retire(self, household_id: str) -> None:
        """Treat the household like one that disabled the skill, so that linking its account inherits."""

        def attempt() -> None:
            home = self._home(household_id)
            if home and home.erase_at is None:
                now = self._clock.now()
                retired = replace(home, enabled=False, erase_at=now + CLAIM_DAYS * DAY)
                self._table.write(retired.write(), ids.lifecycle_job(household_id).enqueue(now))
            for item in self._table.of_kind(Kind.DEVICE, household_id):
                self._table.write(*forget_device(household_id, Device.from_item(item)))

        retry_on_conflict(attempt)

    def _successor_of(self, household_id: str, survey: Survey, key: str) -> str:
        old_ids = [home.id for home in survey.households]
        if household_id not in old_ids:
            raise CommandError(
                f"{self._source} has no household {household_id}. Leave --household out for a list."
            )
        if self._marker().finished and not self._home(household_id):
            raise CommandError(
                f"The household {household_id} has been erased since. Restore into a fresh stack."
            )
        successor_id = self._table.get(pointer_key(key_hash(key))).get("household") if key else None
        if not successor_id or successor_id in old_ids:
            raise CommandError(
                "--household hands the data to the household that you are paired with. "
                "Run `homeboard pair CODE` with a code from the new skill first."
            )
        return str(successor_id)

    def _hand_over(self, old_id: str, successor_id: str) -> None:
        app = App(self._target.settings(), self._aws.client, clock=self._clock)
        self._retire(old_id)
        app.lifecycle.transfer_to(old_id, successor_id)


def _has_object(s3: Any, bucket: str, name: str) -> bool:
    with retained.unless_missing():
        s3.head_object(Bucket=bucket, Key=name)
        return True
    return False
