"""What has been sent to Slack for each meeting."""

from collections.abc import Collection, Mapping
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import or_, update
from sqlmodel import col, select

from storage.database import Transaction
from storage.tables import MessageRow


def load(tx: Transaction, meeting: str, key: str) -> MessageRow:
    """A blank row for a message that has not been sent."""
    row = tx.get(MessageRow, meeting=meeting, key=key)
    return row or MessageRow(workspace=tx.workspace, meeting=meeting, key=key)


def change(tx: Transaction, meeting: str, key: str, **values: object) -> None:
    """Set only these columns: a click and a delivery can both be writing to the row."""
    row = {"workspace": tx.workspace, "meeting": meeting, "key": key} | values
    tx.run(_upsert(tx.dialect, tuple(values)), _BLANK | row)


def keep_response_urls(
    tx: Transaction, meeting: str, urls: Mapping[str, tuple[str, datetime]]
) -> None:
    """By key: each message's latest response URL, and until when it works."""
    blank = _BLANK | {"workspace": tx.workspace, "meeting": meeting}
    rows = [
        blank | {"key": key, "response_url": url, "response_until": until}
        for key, (url, until) in sorted(urls.items())
    ]
    if rows:
        tx.run(_upsert(tx.dialect, ("response_url", "response_until", "response_used")), rows)


def spend_response_url(
    tx: Transaction, row: MessageRow, url: str, *, for_good: bool = True
) -> None:
    """Unless a later click has brought a new one."""
    spent = {"response_url": None} if for_good else {"response_used": True}
    this = update(MessageRow).filter_by(workspace=tx.workspace, meeting=row.meeting, key=row.key)
    tx.run(this.filter_by(response_url=url).values(**spent))


def key_of(tx: Transaction, meeting: str, channel: str, ts: str) -> str | None:
    sent = select(MessageRow.key).filter_by(workspace=tx.workspace, meeting=meeting)
    key: str | None = tx.run(sent.filter_by(channel=channel, ts=ts)).scalar()
    return key


def undelivered(tx: Transaction, meeting: str, error: str | None = None) -> list[str]:
    """The keys of messages that Slack refused for good, with this error or else with any."""
    unsent = select(MessageRow.key).filter_by(workspace=tx.workspace, meeting=meeting, ts=None)
    is_refused = col(MessageRow.error) == error if error else col(MessageRow.error).is_not(None)
    return sorted(tx.run(unsent.where(is_refused)).scalars())


def sent(tx: Transaction, meeting: str, topics: Collection[str]) -> list[str]:
    """The keys of the messages on these topics that are in Slack, or on their way."""
    keys = select(MessageRow.key).filter_by(workspace=tx.workspace, meeting=meeting)
    is_sent = or_(col(MessageRow.ts).is_not(None), col(MessageRow.in_doubt))
    on_topic = or_(*(col(MessageRow.key).startswith(f"{topic}:") for topic in topics))
    return sorted(tx.run(keys.where(is_sent, on_topic)).scalars())


def unedited(tx: Transaction, errors: Collection[str]) -> list[tuple[str, str]]:
    """The meeting and key of each message that is in Slack and last met one of these errors."""
    rows = select(MessageRow.meeting, MessageRow.key).filter_by(workspace=tx.workspace)
    refused = rows.where(col(MessageRow.ts).is_not(None), col(MessageRow.error).in_(errors))
    return [(meeting, key) for meeting, key in tx.run(refused)]


_BLANK = MessageRow(workspace="", meeting="", key="").model_dump()


@cache
def _upsert(dialect: Any, columns: tuple[str, ...]) -> Any:
    insert = dialect.insert(MessageRow)
    changes = {column: insert.excluded[column] for column in columns}
    return insert.on_conflict_do_update(
        index_elements=["workspace", "meeting", "key"], set_=changes
    )
