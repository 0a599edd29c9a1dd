"""Runs `homeboard frigate --url` in this process."""

import signal
from unittest.mock import patch

from homeboard_cli.commands import frigate as command
from tests.support.command import homeboard


def catch_up(frigate, *options):
    run = homeboard("frigate", "--url", frigate.url, "--once", "--json", *options)
    assert run.status == 0, run
    return run.json


def follow(world, frigate, story, *options):
    """`story` is a generator. It goes on after each round, and its end is the user's Ctrl-C."""

    class Between:
        now = world.clock.now

        def sleep(self, seconds):
            world.clock.sleep(seconds)
            if next(story, "over") == "over":
                raise KeyboardInterrupt

    with patch.object(command, "Clock", Between), patch.object(signal, "signal"):
        run = homeboard("frigate", "--url", frigate.url, *options)
    assert run.status == 0, run
    return run
