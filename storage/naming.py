"""Finding and replacing an id wherever stored JSON names it."""

import re
from collections.abc import Callable
from typing import Any

from sqlalchemy import update
from sqlmodel import select

from core.meeting import Meeting
from storage import codec, meetings
from storage.database import Transaction
from storage.tables import MeetingRow

Rewrite = Callable[[str], str]


def whole(name: str) -> str:
    """A pattern for an id that is not part of a longer one."""
    return rf"(?<![\w-]){re.escape(name)}(?![\w-])"


def rows_naming(tx: Transaction, table: Any, column: Any, name: str) -> list[Any]:
    rows = select(table).filter_by(workspace=tx.workspace)
    return list(tx.run(rows.where(column.contains(name, autoescape=True))))


def rewrite_meetings(tx: Transaction, name: str, rewrite: Rewrite) -> None:
    for row in rows_naming(tx, MeetingRow, MeetingRow.state, name):
        meetings.save(tx, codec.load(Meeting, rewrite(row.state)))


def rewrite_payloads(tx: Transaction, table: Any, name: str, rewrite: Rewrite) -> None:
    for row in rows_naming(tx, table, table.payload, name):
        this = update(table).filter_by(workspace=tx.workspace, id=row.id)
        tx.run(this.values(payload=rewrite(row.payload)))
