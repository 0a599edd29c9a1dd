"""Draws any widget of the skill package with Amazon's engine, in a Chromium that reaches only loopback."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from tests.render.engine import serve_engine

PACKAGES = Path(__file__).parents[2] / "skill-package" / "dataStorePackages"

Size = tuple[int, int]
SMALL, MEDIUM, LARGE = (134, 222), (328, 552), (425, 711)  # The range of WIDGET_M in dp, and its preview.

NOW = 1_780_000_000_000  # The device's clock when a widget is drawn, in epoch milliseconds.

CHROMIUM_FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
]


@dataclass(frozen=True)
class TextBox:
    text: str
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Widget:
    page: Page

    def boxes(self) -> list[TextBox]:
        return [TextBox(**box) for box in self.page.evaluate("textBoxes()")]

    def texts(self) -> list[str]:
        """All that is displayed, including what a person would have to scroll to."""
        return [box.text for box in self.boxes()]

    def texts_on_screen(self) -> list[str]:
        """What lies wholly inside the widget's edges."""
        size = self.page.viewport_size
        return [
            box.text
            for box in self.boxes()
            if min(box.left, box.top) >= 0 and box.right <= size["width"] and box.bottom <= size["height"]
        ]

    def put_object(self, place: str, content: dict[str, Any]) -> None:
        """A push that arrives while the widget is on screen."""
        self.page.evaluate("putObject", [place, content])

    def advance_clock(self, milliseconds: int) -> None:
        self.page.evaluate("advanceClock", milliseconds)

    def scroll_to_end(self) -> None:
        size = self.page.viewport_size
        self.page.mouse.move(size["width"] / 2, size["height"] / 2)
        previous = None
        while (boxes := self.boxes()) != previous:
            previous = boxes
            self.page.mouse.wheel(0, 100_000)
            self.page.wait_for_timeout(300)

    def screenshot(self, path: Path) -> None:
        self.page.screenshot(path=path)


@dataclass(frozen=True)
class Renderer:
    browser: Browser
    url: str

    @contextmanager
    def draw(self, package: str, store: dict[str, Any], size: Size = MEDIUM) -> Iterator[Widget]:
        """`store` maps "namespace/key" to what the device holds there."""

        def read(path: str) -> Any:
            return json.loads((PACKAGES / package / path).read_bytes())

        presentation = read(read("manifest.json")["manifest"]["presentationDefinitions"][0]["url"])
        apl, datasources = read(presentation["documentUrl"]), read(presentation["datasourceUrl"])
        errors: list[Exception] = []
        with self.browser.new_page(viewport={"width": size[0], "height": size[1]}) as page:
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(self.url)
            page.evaluate("draw", {"apl": apl, "datasources": datasources, "store": store, "now": NOW})
            yield Widget(page)
        if errors:
            raise errors[0]


@contextmanager
def open_renderer() -> Iterator[Renderer]:
    chromium = shutil.which("chromium")
    if chromium is None:
        raise RuntimeError("Drawing widgets needs chromium on PATH.")
    with (
        serve_engine() as url,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS) as browser,
    ):
        yield Renderer(browser, url)
