"""Throwaway PostgreSQL databases, on the server that TEST_POSTGRES_URL names."""

import os
import sqlite3
from contextlib import closing, contextmanager
from secrets import token_hex

import pytest
from sqlalchemy import MetaData, make_url, text
from sqlmodel import SQLModel

from storage.database import connect
from storage.migrations import migrate

POSTGRES = os.environ.get("TEST_POSTGRES_URL")
# For tests whose subject is the same in either database.
sqlite_only = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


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


def restore(dump, url):
    """Load a SQLite dump. For PostgreSQL, copy its rows into the schema that it was made at."""
    is_sqlite = url.startswith("sqlite")
    with closing(sqlite3.connect(make_url(url).database if is_sqlite else ":memory:")) as source:
        source.executescript(dump.read_text("utf-8"))
        if is_sqlite:
            return
        engine, schema = connect(url), MetaData()
        migrate(engine, source.execute("SELECT version_num FROM alembic_version").fetchone()[0])
        schema.reflect(engine, only=lambda name, _: name != "alembic_version")
        source.row_factory = sqlite3.Row
        with engine.begin() as target:
            target.execute(text("SET LOCAL TIME ZONE 'UTC'"))
            for table in schema.tables.values():
                for row in source.execute(f"SELECT * FROM {table.name}"):
                    kept = (c for c in table.columns if c is not table.autoincrement_column)
                    target.execute(table.insert(), {c.name: row[c.name] for c in kept})
        engine.dispose()
