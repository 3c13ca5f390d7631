import pytest

from storage.database import Database, connect
from storage.migrations import migrate


@pytest.fixture
def engine(database_url):
    engine = connect(database_url)
    yield engine
    engine.dispose()


@pytest.fixture
def db(engine):
    migrate(engine)
    return Database(engine, "T1")
