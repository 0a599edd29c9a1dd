"""Puts the core together. Nothing here makes a call until it is used."""

import os
from collections.abc import Iterable
from functools import cache, partial

from homeboard import aws
from homeboard.alexa import CredentialsRejected, Endpoints, SkillTokens
from homeboard.alexa.identity import Identity
from homeboard.alexa.regions import region_served_from
from homeboard.cameras import widget as camera_widget
from homeboard.cameras.announcing import Announcer
from homeboard.cameras.composing import Composer
from homeboard.cameras.deleting import Deleting
from homeboard.cameras.detections import Detections
from homeboard.cameras.grants import Grants
from homeboard.cameras.images import Images
from homeboard.cameras.store import Cameras
from homeboard.clock import Clock
from homeboard.config import Settings
from homeboard.delivery import pusher
from homeboard.delivery.budget import Budget
from homeboard.delivery.courier import Courier
from homeboard.delivery.failures import Failures
from homeboard.delivery.outbox import Job
from homeboard.delivery.turn import Tally, Worker
from homeboard.households.keys import Keys
from homeboard.households.store import Households
from homeboard.lifecycle import Lifecycle
from homeboard.lists import mirror
from homeboard.lists import widget as list_widget
from homeboard.table import Table
from homeboard.times import DAY, MINUTE
from homeboard.widgets import cards
from homeboard.widgets.broadcasts import Broadcasts
from homeboard.widgets.content import Content
from homeboard.widgets.push import WidgetPush
from homeboard.widgets.tour import Tour
from homeboard.widgets.views import Viewer

TOKEN_TIMEOUT = 3.0  # AcceptGrant waits for the identity provider and then for this, within eight seconds.


class App:
    def __init__(
        self,
        settings: Settings,
        clients: aws.Clients,
        *,
        clock: Clock | None = None,
        endpoints: Endpoints | None = None,
        threads: int = pusher.THREADS,
    ) -> None:
        self.settings = settings
        self.clock = clock = clock or Clock()
        self.endpoints = endpoints or (
            Endpoints.at(settings.alexa_url) if settings.alexa_url else Endpoints()
        )
        self.region = region_served_from(settings.aws_region)
        self.table = table = Table(clients("dynamodb"), settings.table)
        self._clients = clients
        self._threads = threads
        self._secret = "", 0.0

        self.tokens = SkillTokens(
            settings.client_id,
            self._client_secret,
            endpoints=self.endpoints,
            timeout=TOKEN_TIMEOUT,
            clock=clock,
        )
        self.identity = Identity(self.endpoints.login, settings.token_audience, settings.userinfo_url, clock)
        self.failures = Failures(table, clock)
        self._courier = Courier(self.tokens, Budget(table, clock, "datastore"))

        self.households = Households(table, clock, self.region, settings.erase_after_days)
        self.keys = Keys(table, clock, self.households)
        self.content = Content(table, clock)
        self.broadcasts = Broadcasts(table, clock)

        self.mirror = mirror.Mirror(table, clock, self.tokens) if settings.list_source == "alexa" else None
        self.list_budget = Budget(table, clock, "lists")

        self.cameras = Cameras(table, clock, settings.detection_days * DAY)
        self.detections = Detections(table, clock, self.cameras)
        self.images = Images(
            table, clock, self.cameras, self.detections, partial(clients, "s3"), settings.bucket
        )
        self.deleting = Deleting(table, clock, self.cameras, self.detections, self.images)
        self.grants = Grants(table, clock, self.tokens)

        self.lifecycle = Lifecycle(table, clock, self.households, self.cameras, self.grants, self.images)
        self.viewers: dict[str, Viewer] = {
            cards.PACKAGE: cards.view,
            list_widget.PACKAGE: list_widget.copy_view
            if self.mirror
            else partial(list_widget.own_view, table, clock),
            camera_widget.PACKAGE: partial(camera_widget.view, self.cameras, self.detections),
        }

    def push(self, seconds: float, hints: Iterable[Job] | None = None) -> Tally:
        """Works on the hinted jobs, or else on all that is due, and returns well within `seconds`."""
        table, clock, courier = self.table, self.clock, self._courier
        composer = Composer(self.cameras, self.detections, self.images, self.settings.api_url)
        workers: dict[str, Worker] = {
            "widgets": lambda turn: WidgetPush(table, clock, courier, self.viewers, turn).run(),
            "events": lambda turn: Announcer(table, clock, self.endpoints, self.grants, composer, turn).run(),
            "broadcast": lambda turn: Tour(table, clock, courier, self._threads, turn).run(),
            "purge": self.deleting.purge,
            "lifecycle": self.lifecycle.work,
        } | ({mirror.KIND: self.mirror.work} if self.mirror else {})
        return pusher.Push(table, clock, workers, clock.now() + seconds, self._threads).run(hints)

    def _client_secret(self) -> str:
        secret, until = self._secret
        if until <= self.clock.now():
            ssm = self._clients("ssm")
            try:
                secret = ssm.get_parameter(Name=self.settings.secret_parameter, WithDecryption=True)[
                    "Parameter"
                ]["Value"]
            except ssm.exceptions.ParameterNotFound:
                message = f"SSM Parameter Store has no {self.settings.secret_parameter}."
                raise CredentialsRejected("NO_CLIENT_SECRET", message) from None
            self._secret = secret, self.clock.now() + 5 * MINUTE
        return secret


@cache
def deployed() -> App:
    """The app of a Lambda execution environment."""
    return App(Settings.from_environment(os.environ), aws.clients())
