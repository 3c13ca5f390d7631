"""Bringing a database up to this release's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine

from core.errors import UserError
from storage.database import lock


def migrate(engine: Engine, revision: str = "head") -> None:
    """In one transaction and under a lock, since several processes may start together."""
    with engine.execution_options(writes=True).begin() as connection:
        lock(connection, "migration")
        if not is_current(connection):
            command.upgrade(_config(connection), revision)


def is_current(connection: Connection) -> bool:
    revision = MigrationContext.configure(connection).get_current_revision()
    known = [s.revision for s in ScriptDirectory.from_config(_config(connection)).walk_revisions()]
    if revision and revision not in known:
        raise UserError(
            f"The database is at schema {revision}, from a newer Convener. "
            "Upgrade Convener, or restore the backup made before that upgrade."
        )
    return revision == known[0]


def _config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
