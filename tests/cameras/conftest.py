import pytest

from tests.cameras.door import Door


@pytest.fixture
def door(home):
    return Door(home)
