"""Redraws the PNGs in skill-package/assets: python -m tests.render.draw_assets"""

from tests.render.harness import PACKAGES, open_renderer

ASSETS = PACKAGES.parent / "assets"

ICONS = {"skill-icon-108.png": 108, "skill-icon-512.png": 512, "board-icon-450.png": 450}

# The Alexa app crops icons to a circle, so the house keeps clear of the corners.
ICON = """
<body style="margin: 0">
<svg viewBox="-26 -23 152 152" style="display: block; background: #10232B">
  <path d="M50 12 L88 43 V88 H12 V43 Z" fill="#FFC765" stroke="#FFC765" stroke-width="8"
        stroke-linejoin="round"/>
  <path d="M31 53 H69 M31 70 H56" stroke="#10232B" stroke-width="9" stroke-linecap="round"/>
</svg>
"""

PREVIEW_CARDS = [
    {"id": "dinner", "title": "Dinner", "text": "Tomato soup at 6:30"},
    {"id": "laundry", "title": "Laundry", "text": "The washer is done"},
    {"id": "bins", "title": "Bins", "text": "Recycling goes out tonight"},
    {"id": "garden", "title": "Garden", "text": "Frost by morning"},
]


def main() -> None:
    with open_renderer() as renderer:
        for name, side in ICONS.items():
            with renderer.browser.new_page(viewport={"width": side, "height": side}) as page:
                page.set_content(ICON)
                page.screenshot(path=ASSETS / name)
        with renderer.draw("Board", {"homeboard/board": {"cards": PREVIEW_CARDS}}) as widget:
            widget.screenshot(ASSETS / "board-preview.png")


if __name__ == "__main__":
    main()
