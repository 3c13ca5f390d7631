"""Bringing a database up to this release's schema.

Alembic holds 11 MB for as long as the process lives, so it is loaded only for an upgrade. A new
database is made straight from the tables, and a test holds the two ways to one result.
"""

from pathlib import Path

from sqlalchemy import Column, Connection, Engine, MetaData, String, Table, inspect, select

from core.errors import UserError
from storage.database import lock
from storage.tables import MeetingRow

_FOLDER = Path(__file__).parent
_REVISIONS = sorted(file.name[1:5] for file in _FOLDER.glob("versions/v[0-9]*.py"))
_VERSION = Table("alembic_version", MetaData(), Column("version_num", String(32), primary_key=True))


def migrate(engine: Engine, revision: str = "head") -> None:
    """In one transaction and under a lock, since several processes may start together."""
    with engine.execution_options(writes=True).begin() as connection:
        lock(connection, "migration")
        if revision == "head" and _revision_of(connection) is None:
            MeetingRow.metadata.create_all(connection, checkfirst=False)
            _VERSION.create(connection, checkfirst=True)
            connection.execute(_VERSION.insert().values(version_num=_REVISIONS[-1]))
        elif not is_current(connection):
            _upgrade(connection, revision)


def is_current(connection: Connection) -> bool:
    revision = _revision_of(connection)
    if revision and revision not in _REVISIONS:
        raise UserError(
            f"The database is at schema {revision}, from a newer Convener. "
            "Upgrade Convener, or restore the backup made before that upgrade."
        )
    return revision == _REVISIONS[-1]


def _revision_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table(_VERSION.name):
        return None
    revision: str | None = connection.execute(select(_VERSION)).scalar()
    return revision


def _upgrade(connection: Connection, revision: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)
