"""The proof that a deployment works: it pairs, puts a card, and sees the card reach a device."""

from dataclasses import asdict

from homeboard.cards.widget import PACKAGE as BOARD
from homeboard.clock import Clock
from homeboard.households import audience
from homeboard.jsontext import Json
from homeboard.languages import language_of
from homeboard.storage.table import Table
from homeboard.times import MINUTE
from homeboard_cli import client
from homeboard_cli.client import ApiError
from homeboard_cli.console import CommandError, warn
from homeboard_cli.deployment import closing, simulating
from homeboard_cli.deployment.listings import listings_of
from homeboard_cli.deployment.steps import Deployment
from homeboard_cli.prompts import tell
from homeboard_cli.setup import keys
from homeboard_cli.setup.keys import Paired

CARD_ID = "homeboard-welcome"
WAIT_MINUTES = 30
POLL_SECONDS = 3
MOST_DEVICES_READ = 20

_MEANING_OF_RESULT = {
    "INVALID_DEVICE": "Amazon does not know the device's widget yet, which is usual just after an install.",
    "DEVICE_UNAVAILABLE": "The device is offline. It gets the card when it is back.",
}


class FirstCard:
    """`deployment` has finished, and `url` is the address of its API. Its methods read the stack's table."""

    def __init__(self, deployment: Deployment, url: str) -> None:
        self._deployment = deployment
        self._config = deployment.config
        self._url = url
        self._table = Table(deployment.aws.client("dynamodb"), deployment.outputs["TableName"])
        self._locale = simulating.locale_to_speak(self._table, self._config.locales)
        self._has_shown_widget_steps = False
        self._offered_devices: set[str] = set()

    def pair(self, *, may_ask: bool) -> Paired:
        if paired := keys.saved(self._url, self._table):
            tell("This computer is paired already.")
            return paired
        try:
            code = keys.simulated_code(self._deployment, self._locale)
        except CommandError as problem:
            warn(f"No pairing code came that way. {problem}")
        else:
            return keys.with_code(self._url, code)
        if not may_ask:
            lines = [
                "Homeboard is deployed, but not paired. To pair by hand:",
                *closing.next_steps(self._deployment),
            ]
            raise CommandError("\n  ".join(lines))
        self._show_widget_steps()
        paired = keys.from_screen(self._url, self._config, optional=False)
        assert paired
        return paired

    def put(self, paired: Paired) -> None:
        card = listings_of(language_of(self._locale)).first_card
        paired.api.call("PUT", client.path("v1", "cards", CARD_ID), asdict(card))
        tell(f'Put the card "{card.title}".')

    def widget_steps(self) -> list[str]:
        return [*closing.enabling_steps(self._config), *closing.widget_steps(self._deployment)]

    def wait_for_device(self, paired: Paired) -> None:
        """Return once a Board has the card. Meanwhile, say what stands in the way whenever that changes."""
        clock = Clock()
        deadline = clock.now() + WAIT_MINUTES * MINUTE
        last_news = ""
        while clock.now() < deadline:
            try:
                boards = _boards(paired)
            except ApiError as problem:
                if not problem.is_temporary:
                    raise
                news = f"{problem} Still waiting."
            else:
                if any(board["inSync"] for board in boards):
                    return
                if not boards and (paired_anew := self._pair_with_another_household(paired)):
                    paired = paired_anew
                    self.put(paired)
                    continue
                news = self._news_of(boards)
            if news != last_news:
                tell(news)
            last_news = news
            clock.sleep(POLL_SECONDS)
        raise CommandError(
            f"No device has the card after {WAIT_MINUTES} minutes. `homeboard doctor` may say why."
        )

    def _show_widget_steps(self) -> None:
        if self._has_shown_widget_steps:
            return
        self._has_shown_widget_steps = True
        tell()
        warn("Now send the Board to your Echo Show:", "bold")
        for number, step in enumerate(self.widget_steps(), 1):
            tell(f"  {number}. {step}")

    def _news_of(self, boards: list[Json]) -> str:
        if boards:
            return _delivery_state(boards[0])
        self._show_widget_steps()
        return "Waiting for the Board. If it appears and stays empty, tap it."

    def _pair_with_another_household(self, paired: Paired) -> Paired | None:
        """Alexa may give the simulation another user id than the devices. Then only a device's code helps."""
        others = self._devices_outside(paired.household_id) - self._offered_devices
        if not others:
            return None
        self._offered_devices |= others
        warn("A device has a widget, but Alexa puts it in another household than this computer.")
        tell("If the device is not yours, leave the code empty, and the wait goes on.")
        return keys.from_screen(self._url, self._config, optional=True)

    def _devices_outside(self, household_id: str) -> set[str]:
        if not audience.count(self._table):  # This is one read, and the list takes two dozen.
            return set()
        members = audience.after(self._table, audience.START, MOST_DEVICES_READ)
        return {member.device_id for member in members if member.household_id != household_id}


def _boards(paired: Paired) -> list[Json]:
    """Return the entries of `GET /v1/devices` that have the Board."""
    devices = paired.api.call("GET", "/v1/devices")["devices"]
    return [device for device in devices if BOARD in device["widgets"]]


def _delivery_state(board: Json) -> str:
    if board["failure"]:
        return (
            f"The delivery fails with {board['failure']['cause']}. `homeboard doctor` says how to mend that."
        )
    return _MEANING_OF_RESULT.get(board["lastResult"], "A device has the Board. The card is on its way.")
