"""Puts the core together. A part is imported and made when it is first used, since starts are mostly cold."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from botocore.exceptions import ClientError

from homeboard import aws
from homeboard.alexa import CredentialsRejected, Endpoints, SkillTokens
from homeboard.alexa.regions import region_served_from
from homeboard.clock import Clock
from homeboard.config import Settings
from homeboard.storage.table import Table
from homeboard.times import DAY, MINUTE

if TYPE_CHECKING:
    from homeboard.alexa.identity import Identity
    from homeboard.assets import Assets
    from homeboard.cameras.deleter import DetectionDeleter
    from homeboard.cameras.detections import Detections
    from homeboard.cameras.grants import Grants
    from homeboard.cameras.images import Images
    from homeboard.cameras.store import Cameras
    from homeboard.cards.pictures import Pictures
    from homeboard.cards.store import Cards
    from homeboard.cards.taps import CardTaps
    from homeboard.complaints import Complaints
    from homeboard.events.doorbell import Doorbell
    from homeboard.events.feed import EventFeed
    from homeboard.events.sockets import Sockets
    from homeboard.events.taps import Taps
    from homeboard.households.api_keys import ApiKeys
    from homeboard.households.store import Households
    from homeboard.image_bucket import ImageBucket
    from homeboard.jobs.context import JobContext, JobMetrics, Worker
    from homeboard.jobs.failures import Failures
    from homeboard.jobs.outbox import Job
    from homeboard.jsontext import Json
    from homeboard.lists.choice import ListChoices
    from homeboard.lists.source import ListSource
    from homeboard.objects.broadcasts import Broadcasts
    from homeboard.objects.household import Objects
    from homeboard.sync.content import ContentSources
    from homeboard.sync.sender import DataStoreSender
    from homeboard.userdata.export import Export
    from homeboard.userdata.feature import Feature
    from homeboard.userdata.lifecycle import Lifecycle

TOKEN_TIMEOUT = 3.0  # AcceptGrant waits for the identity provider and then for this, within eight seconds.
THREADS = 20  # Jobs at once of each kind: enough to fill the rate limit at 700 ms a call.


class App:
    def __init__(
        self,
        settings: Settings,
        clients: aws.Clients,
        *,
        clock: Clock | None = None,
        endpoints: Endpoints | None = None,
        threads: int = THREADS,
        sockets: Sockets | None = None,
    ) -> None:
        self.settings = settings
        self.clients = clients
        self.clock = clock or Clock()
        self.endpoints = endpoints or (
            Endpoints.at(settings.alexa_url) if settings.alexa_url else Endpoints()
        )
        self.region = region_served_from(settings.aws_region)
        self.table = Table(clients("dynamodb"), settings.table)
        self.tokens = SkillTokens(
            settings.client_id,
            self.client_secret,
            endpoints=self.endpoints,
            timeout=TOKEN_TIMEOUT,
            clock=self.clock,
        )
        # Links in widgets' data start with it. ApiFunction is not told it, and sets it from a request.
        self.api_url = settings.api_url
        self._threads = threads
        self._sockets = sockets
        self._secret = "", 0.0

    @cached_property
    def households(self) -> Households:
        from homeboard.households.store import Households

        return Households(self.table, self.clock, self.region, self.settings.erase_after_days)

    @cached_property
    def keys(self) -> ApiKeys:
        from homeboard.households.api_keys import ApiKeys

        return ApiKeys(self.table, self.clock, self.households)

    @cached_property
    def identity(self) -> Identity:
        from homeboard.alexa.identity import Identity

        settings = self.settings
        return Identity(self.endpoints.login, settings.token_audience, settings.userinfo_url, self.clock)

    @cached_property
    def cards(self) -> Cards:
        from homeboard.cards.store import Cards

        return Cards(self.table, self.clock)

    @cached_property
    def card_taps(self) -> CardTaps:
        from homeboard.cards.taps import CardTaps

        return CardTaps(self.clock, self.cards, self.taps)

    @cached_property
    def taps(self) -> Taps:
        from homeboard.events.taps import Taps

        return Taps(self.table, self.clock, self.doorbell)

    @cached_property
    def event_feed(self) -> EventFeed:
        from homeboard.events.feed import EventFeed

        return EventFeed(self.table, self.clock, self.doorbell)

    @cached_property
    def doorbell(self) -> Doorbell:
        from homeboard.events.doorbell import Doorbell
        from homeboard.events.sockets import GatewaySockets

        sockets = self._sockets
        if not sockets and self.settings.socket_api:
            sockets = GatewaySockets(self.settings, partial(self.clients, "apigatewaymanagementapi"))
        return Doorbell(self.table, self.clock, self.households, sockets)

    @cached_property
    def image_bucket(self) -> ImageBucket:
        from homeboard.image_bucket import ImageBucket

        return ImageBucket(partial(self.clients, "s3"), self.settings.bucket)

    @cached_property
    def pictures(self) -> Pictures:
        from homeboard.cards.pictures import Pictures

        return Pictures(self.table, self.clock, self.households, self.cards, self.image_bucket)

    @cached_property
    def objects(self) -> Objects:
        from homeboard.objects.household import Objects

        return Objects(self.table, self.clock)

    @cached_property
    def assets(self) -> Assets:
        from homeboard.assets import Assets

        return Assets(self.clients("s3"), self.settings.asset_bucket)

    @cached_property
    def broadcasts(self) -> Broadcasts:
        from homeboard.objects.broadcasts import Broadcasts

        return Broadcasts(self.table, self.clock)

    @cached_property
    def lists(self) -> ListSource:
        if self.settings.list_source == "alexa":
            from homeboard.lists.amazon_source import AmazonListSource

            return AmazonListSource(self.table, self.clock, self.tokens, self.endpoints)
        from homeboard.lists.own_source import OwnListSource

        return OwnListSource(self.table, self.clock)

    @cached_property
    def list_choices(self) -> ListChoices:
        from homeboard.lists.choice import ListChoices

        return ListChoices(self.table, self.clock)

    @cached_property
    def cameras(self) -> Cameras:
        from homeboard.cameras.store import Cameras

        return Cameras(self.table, self.clock, self.settings.detection_days * DAY)

    @cached_property
    def detections(self) -> Detections:
        from homeboard.cameras.detections import Detections

        return Detections(self.table, self.clock, self.cameras)

    @cached_property
    def images(self) -> Images:
        from homeboard.cameras.images import Images

        return Images(self.table, self.clock, self.cameras, self.detections, self.image_bucket)

    @cached_property
    def deleter(self) -> DetectionDeleter:
        from homeboard.cameras.deleter import DetectionDeleter

        return DetectionDeleter(self.table, self.clock, self.cameras, self.detections, self.images)

    @cached_property
    def grants(self) -> Grants:
        from homeboard.cameras.grants import Grants

        return Grants(self.table, self.clock, self.tokens)

    @cached_property
    def features(self) -> list[Feature]:
        """All that stores people's data, in the order of an export. Erasing goes from last to first."""
        from homeboard.cameras.userdata import CameraData
        from homeboard.cards.userdata import CardData
        from homeboard.events.userdata import EventData
        from homeboard.lists.userdata import ListData
        from homeboard.objects.userdata import ObjectData
        from homeboard.sync.userdata import DeviceData
        from homeboard.userdata.households import HouseholdData

        table = self.table
        clock = self.clock
        return [
            HouseholdData(table, self.households, self.keys, self.grants.status),
            DeviceData(table, clock, self.content_sources),
            CardData(table, clock, self.cards, self.pictures),
            ObjectData(table, clock),
            ListData(table, clock),
            CameraData(table, clock, self.cameras, self.detections, self.images, self.deleter, self.grants),
            EventData(table, clock, self.doorbell),
        ]

    @cached_property
    def export(self) -> Export:
        from homeboard.userdata.export import Export

        return Export(self.features)

    @cached_property
    def lifecycle(self) -> Lifecycle:
        from homeboard.userdata.lifecycle import Lifecycle

        return Lifecycle(self.table, self.clock, self.households, self.features)

    @cached_property
    def failures(self) -> Failures:
        from homeboard.jobs.failures import Failures

        return Failures(self.table, self.clock)

    @cached_property
    def complaints(self) -> Complaints:
        from homeboard.complaints import Complaints

        return Complaints(self.table, self.clock)

    @cached_property
    def sender(self) -> DataStoreSender:
        from homeboard.jobs.rate_limit import RateLimiter
        from homeboard.sync.sender import DataStoreSender

        return DataStoreSender(self.tokens, RateLimiter(self.table, self.clock, "datastore"))

    @cached_property
    def content_sources(self) -> ContentSources:
        from homeboard.cameras import widget as cameras
        from homeboard.cards import widget as cards
        from homeboard.lists import widget as lists
        from homeboard.objects.store import BROADCASTS, ObjectStore
        from homeboard.sync.content import ContentSources, WidgetContent

        widgets: dict[str, WidgetContent] = {
            cards.PACKAGE: partial(cards.widget_data, self.api_url),
            lists.PACKAGE: self.lists.widget_data,
            cameras.PACKAGE: partial(cameras.widget_data, self.api_url, self.cameras, self.detections),
        }
        return ContentSources(widgets, ObjectStore.of, BROADCASTS)

    @cached_property
    def workers(self) -> dict[str, Worker]:
        """By the kind of job."""
        from homeboard.cameras.event_builder import EventBuilder
        from homeboard.cameras.gateway_worker import GatewayWorker
        from homeboard.sync.broadcast_worker import BroadcastWorker
        from homeboard.sync.worker import SyncWorker

        table = self.table
        clock = self.clock
        sender = self.sender  # Made here, or each of the runner's threads might make its own.
        sources = self.content_sources
        grants = self.grants
        builder = EventBuilder(self.cameras, self.detections, self.images, self.api_url)

        def sync(context: JobContext) -> float | None:
            return SyncWorker(table, clock, sender, sources, context).run()

        def send_events(context: JobContext) -> float | None:
            return GatewayWorker(table, clock, self.endpoints, grants, builder, context).run()

        def broadcast(context: JobContext) -> float | None:
            return BroadcastWorker(table, clock, sender, sources.broadcasts, self._threads, context).run()

        workers: dict[str, Worker] = {
            "widgets": sync,
            "events": send_events,
            "broadcast": broadcast,
            "doorbell": self.doorbell.work,
            "pictures": self.pictures.work,
            "purge": self.deleter.purge,
            "lifecycle": self.lifecycle.work,
        }
        return workers | self.lists.workers()

    def device_statuses(self, household_id: str) -> list[Json]:
        from homeboard.sync import status
        from homeboard.sync.snapshot import Snapshot

        now = self.clock.now()
        return status.describe(Snapshot(self.table, household_id, self.content_sources, now), now)

    def push(self, seconds: float, hints: Iterable[Job] | None = None) -> JobMetrics:
        """Works on the hinted jobs, or else on all that is due, and returns well within `seconds`."""
        from homeboard.jobs.runner import JobRunner

        deadline = self.clock.now() + seconds
        return JobRunner(self.table, self.clock, self.workers, deadline, self._threads).run(hints)

    def client_secret(self) -> str:
        secret, until = self._secret
        if until <= self.clock.now():
            ssm, name = self.clients("ssm"), self.settings.secret_parameter
            try:
                secret = ssm.get_parameter(Name=name, WithDecryption=True)["Parameter"]["Value"]
            except ClientError as error:
                if aws.error_code(error) != "ParameterNotFound":
                    raise
                raise CredentialsRejected("NO_CLIENT_SECRET", f"SSM Parameter Store has no {name}.") from None
            self._secret = secret, self.clock.now() + 5 * MINUTE
        return secret


@cache
def deployed(*, hurried: bool = False) -> App:
    """The app of a Lambda execution environment."""
    settings = Settings.from_environment(os.environ)
    return App(settings, aws.clients(hurried=hurried, endpoint_url=settings.aws_url or None))
