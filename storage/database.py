"""Connections and transactions, on SQLite or PostgreSQL."""

import re
import threading
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import (
    Connection,
    Engine,
    bindparam,
    create_engine,
    event,
    func,
    inspect,
    make_url,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlmodel import SQLModel

from core.errors import UserError

T = TypeVar("T")
Row = TypeVar("Row", bound=SQLModel)

# The database is away or busy, as opposed to a fault in what was asked of it.
DATABASE_ERRORS = (OperationalError, InterfaceError, PoolTimeoutError)
_ROWS_TOGETHER = 100


@dataclass
class Transaction:
    """Statements run on the connection itself, since no row needs the ORM's bookkeeping."""

    connection: Connection
    workspace: str
    jobs: list[Any] = field(default_factory=list)  # added by storage.queue as the last step
    last_step: Callable[["Transaction"], None] = lambda _tx: None

    @property
    def dialect(self) -> Any:
        return sqlite if self.connection.dialect.name == "sqlite" else postgresql

    @property
    def writes(self) -> bool:
        return bool(self.connection.get_execution_options().get("writes"))

    def insert(self, table: type[SQLModel]) -> Any:
        """An INSERT that can say what to do on a conflict."""
        return self.dialect.insert(table)

    def run(self, statement: Any, parameters: Any = None) -> Any:
        return self.connection.execute(statement, parameters)

    def get(self, table: type[Row], **key: str) -> Row | None:
        """A read-only row of this workspace."""
        row: Row | None = self.run(
            _by_key(table, *key), key | {"workspace": self.workspace}
        ).first()
        return row

    def put(self, row: SQLModel) -> None:
        """Add a row, or replace the one with its key."""
        values, key = row.model_dump(), inspect(type(row), raiseerr=True).primary_key
        upsert = self.insert(type(row)).values(values)
        self.run(upsert.on_conflict_do_update(index_elements=key, set_=values))


before_each_write: ContextVar[Callable[[Transaction], None] | None] = ContextVar(
    "before_each_write", default=None
)


class Database:
    """One workspace's view of a database."""

    def __init__(self, engine: Engine, workspace: str) -> None:
        self.engine, self.workspace = engine, workspace
        self.on_work: Callable[[str], None] = lambda lane: None
        self._writer = engine.execution_options(writes=True)
        # SQLite's own wait for its lock polls with ever longer sleeps, so threads queue here.
        is_sqlite = engine.dialect.name == "sqlite"
        self._turnstile: AbstractContextManager[object] = (
            threading.Lock() if is_sqlite else nullcontext()
        )

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        with self.engine.connect() as connection:
            yield Transaction(connection, self.workspace)

    @contextmanager
    def write(self, *, alone: bool = False) -> Iterator[Transaction]:
        with self._turnstile, self._writer.begin() as connection:
            tx = Transaction(connection, self.workspace)
            if alone:
                lock(connection, self.workspace)
            if first_step := before_each_write.get():
                first_step(tx)
            yield tx
            tx.last_step(tx)
        for lane in {job.lane for job in tx.jobs}:
            self.on_work(lane)

    @contextmanager
    def decide(self) -> Iterator[Transaction]:
        """A write that no other decision in the workspace runs beside: they share people."""
        with self.write(alone=True) as tx:
            yield tx


def in_batches(values: Collection[T]) -> Iterator[list[T]]:
    """Both databases limit the values in one statement."""
    listed = list(values)
    return (listed[start : start + 5_000] for start in range(0, len(listed), 5_000))


def lock(connection: Connection, name: str) -> None:
    """Hold a named lock to the end of the transaction. In SQLite any writer is alone already."""
    if connection.dialect.name == "postgresql":
        key = zlib.crc32(f"convener:{name}".encode())
        connection.execute(select(func.pg_advisory_xact_lock(key)))


def connect(url: str) -> Engine:
    """An engine for DATABASE_URL. Errors never show statements' values, which can be secret."""
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = make_url("unknown://")
    backend = parsed.get_backend_name()
    if backend == "sqlite" and parsed.database not in (None, "", ":memory:"):
        engine = create_engine(
            parsed,
            hide_parameters=True,
            connect_args={"timeout": 30},
            pool_size=10,
            max_overflow=-1,
        )
        event.listen(engine, "do_executemany", _insert_together)
        event.listen(engine, "connect", _set_up_sqlite)
        event.listen(engine, "begin", _begin_sqlite)
        return engine
    if backend not in ("postgresql", "postgres"):
        raise UserError(
            "DATABASE_URL is not a database that Convener can use. "
            "Set it to sqlite:///convener.db or postgresql://USER@HOST/NAME."
        )
    try:
        return create_engine(
            parsed.set(drivername="postgresql+psycopg"),
            hide_parameters=True,
            pool_pre_ping=True,
            pool_size=16,
            max_overflow=4,
            connect_args={"connect_timeout": 2, "tcp_user_timeout": 15_000},
        )
    except ImportError:
        raise UserError(
            "PostgreSQL needs a driver. Install Convener with its extra: pip install '.[postgres]'."
        ) from None


@cache
def _by_key(table: type[SQLModel], *key: str) -> Any:
    return select(table).filter_by(**{name: bindparam(name) for name in ("workspace", *key)})


def _set_up_sqlite(connection: Any, _record: object) -> None:
    connection.isolation_level = None  # _begin_sqlite does the beginning
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")  # an acknowledged click outlives a power cut
    connection.execute("PRAGMA cache_size = 64")  # pages; any other's write empties it anyway
    connection.execute("PRAGMA secure_delete = FAST")


def _begin_sqlite(connection: Connection) -> None:
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")


def _insert_together(cursor: Any, statement: str, rows: Any, _context: object) -> bool:
    """Row by row, a writer would hold SQLite while it waited for the interpreter after each one.

    SQLAlchemy batches an INSERT itself, but not one that says what to do on a conflict.
    """
    found = re.search(r" VALUES (\([?, ]+\))", statement)
    if not found or found[1].count("?") != statement.count("?"):
        return False
    for start in range(0, len(rows), _ROWS_TOGETHER):
        batch = rows[start : start + _ROWS_TOGETHER]
        together = statement.replace(found[1], ", ".join([found[1]] * len(batch)))
        cursor.execute(together, [value for row in batch for value in row])
    return True
