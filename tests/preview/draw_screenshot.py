"""Redraws docs/images/preview.png: python -m tests.preview.draw_screenshot"""

import os

from playwright.sync_api import expect

from homeboard_cli.client import LOCAL_PORT, Client
from homeboard_cli.local import seed
from homeboard_cli.local.running import Options, running
from tests.preview.browsing import Preview
from tests.render.harness import ROOT, open_browser

SCREENSHOT = ROOT / "docs" / "images" / "preview.png"


def main() -> None:
    os.environ["POWERTOOLS_METRICS_DISABLED"] = "true"
    with open_browser() as browser, running(Options(port=LOCAL_PORT, seed=True)) as local:
        preview = Preview.open(browser, local.url, locale="en-US", viewport={"width": 1544, "height": 1080})
        preview.resize("Hallway", "Short")
        card = {"title": "Dinner", "text": "Soup at 7"}  # As the command on the page puts it.
        Client(local.url, seed.KEY).call("PUT", "/v1/cards/dinner", card)
        for room in ("Kitchen", "Hallway"):
            for package, text in (("Board", "Soup"), ("Camera", "Front door"), ("List", "milk")):
                expect(preview.text(room, package, text)).to_be_visible()
        preview.page.screenshot(path=SCREENSHOT)


if __name__ == "__main__":
    main()
