"""`homeboard setup` in this process. The functions are real, and tests/shipped runs it with the real SAM."""

import time

import pytest
import typer

from homeboard.clock import Clock
from homeboard_cli import prompts
from homeboard_cli.local import server
from tests.deployment.flow.site import Site
from tests.support.command import homeboard
from tests.support.world import cards_on


class Person:
    """Sits at the terminal. `answers` has what they type, by a part of the question, or what they raise."""

    def __init__(self):
        self.answers = {}
        self.questions = []

    def answer(self, question, **_):
        self.questions.append(question)
        [answers] = [answers for part, answers in self.answers.items() if part in question]
        answer = answers.pop(0)
        if isinstance(answer, BaseException):
            raise answer
        return answer() if callable(answer) else answer


class Home(Site):
    """A site whose stack is served by a World. `meanwhile` is what happens at each pause in the wait."""

    def __init__(self, world, url):
        super().__init__(world.alexa, world.app.settings.table)
        self.world = world
        self.url = url
        self.user = world.alexa.add_user()
        self.meanwhile = []
        self.deploys = 0

    def client(self, service):
        return self.world.clients(service) if service == "dynamodb" else super().client(service)

    def sam_deploy(self, *arguments):
        super().sam_deploy(*arguments)
        self.deploys += 1

    def setup(self, *arguments):
        return homeboard("setup", "--url", self.url, *arguments)

    def send_board(self, user=None, locale="en-US"):
        self.kitchen = (user or self.user).add_device(locale=locale)
        self.kitchen.install("Board")

    def tap_for_code(self):
        [screen] = self.kitchen.tap("Board", ["pair"], inline=False).directives
        return screen["datasources"]["pairing"]["code"]

    def has_first_card(self):
        return "homeboard-welcome" in cards_on(self.kitchen)

    def pause(self, seconds):
        """A pause of 3 seconds is one of the wait for a device. PushFunction runs in each."""
        if seconds == 3:
            if self.meanwhile:
                self.meanwhile.pop(0)()
            self.world.later(seconds)


@pytest.fixture(autouse=True)
def scratch_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def home(world, monkeypatch):
    slept = []
    with server.Server(0) as api:
        server.routes(api.web, world.stack, lambda event: None)
        home = Home(world, api.url)
        home.take_over(monkeypatch)
        world.alexa.developer.polls = 0
        monkeypatch.setattr(Clock, "sleep", lambda _, seconds: slept.append(seconds) or home.pause(seconds))
        monkeypatch.setattr(Clock, "now", lambda _: time.time() + sum(slept))
        yield home


@pytest.fixture
def person(monkeypatch):
    person = Person()
    monkeypatch.setattr(prompts, "has_terminal", lambda: True)
    monkeypatch.setattr(typer, "prompt", person.answer)
    monkeypatch.setattr(typer, "confirm", person.answer)
    return person
