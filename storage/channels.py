"""Following a channel to its new id, which Slack gives a private one when it is shared."""

import re
from typing import Any

from sqlalchemy import update
from sqlmodel import select

from core.meeting import Meeting
from storage import codec, inbox, meetings
from storage.database import Transaction
from storage.tables import ClickRow, DraftRow, JobRow, MeetingRow, MessageRow, ReceiptRow


def change_id(tx: Transaction, old: str, new: str) -> list[tuple[str, str]]:
    """Returns the meeting and key of each message that Slack has not found under the old id."""

    def renamed(stored: str) -> str:
        return re.sub(rf"(?<![\w-]){re.escape(old)}(?![\w-])", new, stored)

    def naming(table: Any, column: Any) -> list[Any]:
        rows = select(table).filter_by(workspace=tx.workspace)
        return list(tx.run(rows.where(column.contains(old, autoescape=True))))

    for row in naming(MeetingRow, MeetingRow.state):
        meetings.save(tx, codec.load(Meeting, renamed(row.state)))
    for table in (DraftRow, ClickRow, JobRow):
        for row in naming(table, table.payload):
            this = update(table).filter_by(workspace=tx.workspace, id=row.id)
            tx.run(this.values(payload=renamed(row.payload)))
    for row in naming(ReceiptRow, ReceiptRow.key):
        inbox.is_new(tx, renamed(row.key), row.at)

    there = update(MessageRow).filter_by(workspace=tx.workspace, channel=old).values(channel=new)
    moved = tx.run(there.returning(MessageRow))
    return [(row.meeting, row.key) for row in moved if row.error == "channel_not_found"]
