import pytest

from tests.core.office import Office


@pytest.fixture
def office():
    return Office()
