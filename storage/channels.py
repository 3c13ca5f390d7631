"""Following a channel to its new id, which Slack gives a private one when it is shared."""

import re
from functools import partial

from sqlalchemy import update

from storage import inbox, naming
from storage.database import Transaction
from storage.tables import ClickRow, DraftRow, JobRow, MessageRow, ReceiptRow


def change_id(tx: Transaction, old: str, new: str) -> list[tuple[str, str]]:
    """Returns the meeting and key of each message that Slack has not found under the old id."""
    renamed = partial(re.sub, naming.whole(old), new)
    naming.rewrite_meetings(tx, old, renamed)
    for table in (DraftRow, ClickRow, JobRow):
        naming.rewrite_payloads(tx, table, old, renamed)
    for row in naming.rows_naming(tx, ReceiptRow, ReceiptRow.key, old):
        inbox.is_new(tx, renamed(row.key), row.at)

    there = update(MessageRow).filter_by(workspace=tx.workspace, channel=old).values(channel=new)
    moved = tx.run(there.returning(MessageRow))
    return [(row.meeting, row.key) for row in moved if row.error == "channel_not_found"]
