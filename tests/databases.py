"""Throwaway PostgreSQL databases, on the server that TEST_POSTGRES_URL names."""

import os
from contextlib import contextmanager
from secrets import token_hex

from sqlalchemy import make_url, text
from sqlmodel import SQLModel

from storage.database import connect

POSTGRES = os.environ.get("TEST_POSTGRES_URL")


@contextmanager
def scratch_database():
    name = f"convener_test_{token_hex(4)}"
    execute(POSTGRES, f"CREATE DATABASE {name}")
    try:
        yield make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)
    finally:
        execute(POSTGRES, f"DROP DATABASE {name} WITH (FORCE)")


def execute(url, *statements):
    engine = connect(url)
    with engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        for statement in statements:
            connection.execute(text(statement))
    engine.dispose()


def everything_in(engine):
    """Every stored value as text, to search for what must not be there."""
    with engine.connect() as connection:
        tables = SQLModel.metadata.tables.values()
        return repr([connection.execute(table.select()).all() for table in tables])
