"""The preview page in Chromium, in a person's terms."""

from dataclasses import dataclass

from playwright.sync_api import Browser, FrameLocator, Locator, Page, expect

PATIENCE = 60_000  # Milliseconds. Each widget starts an engine, which is slow on a busy machine.
expect.set_options(timeout=PATIENCE)


@dataclass(frozen=True)
class Preview:
    page: Page

    @classmethod
    def open(cls, browser: Browser, url: str, **options) -> "Preview":
        page = browser.new_page(**options)
        page.set_default_timeout(PATIENCE)
        page.goto(url)
        return cls(page)

    def device(self, room: str) -> Locator:
        return self.page.get_by_role("region", name=room)

    def widget(self, room: str, package: str) -> FrameLocator:
        return self.page.frame_locator(f"iframe[title='{package} on {room}']")

    def text(self, room: str, package: str, text: str) -> Locator:
        return self.widget(room, package).locator("p:visible").filter(has_text=text).first

    def tap(self, room: str, package: str, text: str) -> None:
        self.text(room, package, text).click(force=True)  # The engine, not the element, takes the click.

    def press(self, name: str, room: str = "") -> None:
        (self.device(room) if room else self.page).locator("button", has_text=name).click()

    def resize(self, room: str, size: str) -> None:
        self.device(room).get_by_label("Widget size").select_option(size)
