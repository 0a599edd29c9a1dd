"""Replaces a world's stack, and restores the old table into the new one."""

import secrets
from types import SimpleNamespace

from homeboard_cli.deployment import retained
from homeboard_cli.deployment.restoring import Restoration, Target


class Move:
    """Gives a world a fresh stack. The old table and bucket stay, as after `destroy`."""

    def __init__(self, world, skill_id="amzn1.ask.skill.local"):
        self.world = world
        self.aws = SimpleNamespace(client=world.clients)
        self.old = world.app.settings.table
        name = f"test-{secrets.token_hex(6)}"
        world._variables |= {"HOMEBOARD_TABLE": name, "HOMEBOARD_BUCKET": name}
        world.stack = world.new_stack()
        world.stack.connect(world.alexa)
        world.app = world.stack.app
        self.target = Target(
            table=name,
            image_bucket=name,
            skill_id=skill_id,
            api_url="",
            client_id=world.app.settings.client_id,
            secret_parameter=world.app.settings.secret_parameter,
        )

    def tag(self):
        tags = {retained.SKILL_TAG: "amzn1.ask.skill.local", retained.IMAGES_TAG: self.old}
        retained.tag_table(self.aws, self.old, tags)
        return self

    def restore(self, source="", **options):
        restoration = Restoration(self.aws, source or self.old, self.target, self.world.clock)
        return restoration.run(**{"images": "", "new_skill": None} | options)


def card_ids(home):
    return [card["id"] for card in home.call("GET", "/v1/cards")["cards"]]


def back_up(world):
    """Returns a function that gives the world a fresh stack, with the data as it is now."""
    backup = Move(world)
    items = world.clients("dynamodb").scan(TableName=backup.old)["Items"]
    for item in items:
        world.clients("dynamodb").put_item(TableName=backup.target.table, Item=item)
    return lambda: Move(world).restore(backup.old, images=backup.old)
