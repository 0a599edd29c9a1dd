import pytest
from homeassistant.components.todo import DATA_COMPONENT
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.homeboard.lists import homeboard_side
from tests.home_assistant.household import eventually
from tests.home_assistant.todo_lists import ApiList, EntityList, QuirkyEntity, shorten_waits


@pytest.fixture
def enable_event_loop_debug():
    """In place of Home Assistant's, which records a stack for every callback of these short polls."""


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    shorten_waits(monkeypatch)


@pytest.fixture
async def ours(home):
    return await ApiList.create(home, "Food")


@pytest.fixture
async def shopping(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    core_entry = MockConfigEntry(domain="shopping_list")
    core_entry.add_to_hass(hass)
    await hass.config_entries.async_setup(core_entry.entry_id)
    await hass.async_block_till_done()
    return EntityList(hass, "todo.shopping_list")


@pytest.fixture
def link(configure, ours):
    return lambda other: configure("lists", list=ours.id, todo=other.id)


@pytest.fixture
async def quirks(hass, entry):
    entity = QuirkyEntity()
    await hass.data[DATA_COMPONENT].async_add_entities([entity])
    return entity


@pytest.fixture
async def theirs(hass, quirks, link):
    other = EntityList(hass, quirks.entity_id)
    await link(other)
    return other


@pytest.fixture
def rounds(monkeypatch):
    """`await rounds()` returns when the link has looked at both lists three more times."""
    count = 0
    read = homeboard_side.HomeboardSide.read

    async def counted(self):
        nonlocal count
        count += 1
        return await read(self)

    async def wait():
        target = count + 3
        await eventually(lambda: count >= target)

    monkeypatch.setattr(homeboard_side.HomeboardSide, "read", counted)
    return wait
