import re
import secrets

import pytest
import requests

from homeboard_cli.local.running import Options, running


def amazon_token(user):
    """A token for the simulator's List API, as a request to the skill carries it."""
    user.grant_lists()
    return user.add_device().launch().request["context"]["System"]["apiAccessToken"]


@pytest.fixture(scope="module")
def servers():
    with running(Options(auto_push=False), name=f"test-{secrets.token_hex(6)}") as local:
        local.alexa.rate_limit = None
        yield local


@pytest.fixture
def new_token(servers):
    """Makes a household, and returns the base URL and the token for its lists at `amazon` or at `own`."""

    def make(source):
        user = servers.alexa.add_user()
        if source == "amazon":
            return servers.alexa.url, amazon_token(user)
        code = re.sub(r"\D", "", user.add_device().say("PairIntent").speech)
        return servers.url, requests.post(f"{servers.url}/v1/pair", json={"code": code}).json()["key"]

    return make


class Person:
    """A household with a List widget, whichever source its lists have."""

    def __init__(self, world):
        self.world = world
        self.home = world.add_household()
        self.user = self.home.user
        self.at_amazon = world.app.settings.list_source == "alexa"
        if self.at_amazon:
            self.user.grant_lists()
        self.kitchen = self.home.install_widget("List")

    def say(self, intent, **slots):
        reply = self.kitchen.say(intent, **slots)
        self.world.alexa.tick()
        return reply

    def add(self, *values):
        """From another app, in this order."""
        if self.at_amazon:
            skill, self.world.alexa.skill = self.world.alexa.skill, None
            for value in values[:-1]:
                self.user.add_list_item("Alexa shopping list", value)
            self.world.alexa.skill = skill
            self.user.add_list_item("Alexa shopping list", values[-1])
        else:
            items = [{"value": value, "status": "active"} for value in reversed(values)]
            self.home.call("POST", f"/v2/householdlists/{self.home.id}-shopping/batch", {"items": items})

    def items(self, name="Alexa shopping list"):
        """Each item's status by its text."""
        if self.at_amazon:
            return self.user.list_items(name)
        lists = self.home.call("GET", "/v2/householdlists/")["lists"]
        [links] = [each["statusMap"] for each in lists if each["name"] == name]
        pages = (self.home.call("GET", f"/{link['href']}") for link in links)
        return {item["value"]: item["status"] for page in pages for item in page["items"]}

    def widget(self, device=None):
        self.world.push()
        self.world.alexa.tick()
        self.world.push()
        return (device or self.kitchen).store["homeboard"]["list"]

    def texts(self, device=None):
        return [item["text"] for item in self.widget(device)["items"]]


@pytest.fixture(params=["own", "alexa"])
def person(request, make_world):
    return Person(make_world(list_source=request.param))


@pytest.fixture
def at_amazon(make_world):
    return Person(make_world(list_source="alexa"))


@pytest.fixture
def at_home(world):
    return Person(world)
