"""Messages whose edits Slack has refused."""

from collections.abc import Collection

from sqlmodel import col, select

from storage.database import Transaction
from storage.tables import MessageRow


def unedited(tx: Transaction, errors: Collection[str]) -> list[tuple[str, str]]:
    """The meeting and key of each message that is in Slack and last met one of these errors."""
    rows = select(MessageRow.meeting, MessageRow.key).filter_by(workspace=tx.workspace)
    refused = rows.where(col(MessageRow.ts).is_not(None), col(MessageRow.error).in_(errors))
    return [(meeting, key) for meeting, key in tx.run(refused)]
