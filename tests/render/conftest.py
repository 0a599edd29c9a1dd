from collections.abc import Iterator

import pytest

from tests.render.harness import Renderer, open_renderer


# Playwright keeps an event loop running in this thread, so it must not outlive the module that uses it.
@pytest.fixture(scope="module")
def renderer() -> Iterator[Renderer]:
    with open_renderer() as renderer:
        yield renderer
