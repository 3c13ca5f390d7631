"""Deleting what is old, and erasing a person."""

from datetime import datetime, timedelta
from secrets import token_hex

from sqlalchemy import delete, func, update
from sqlmodel import col, select

from core.meeting import Meeting
from storage import calendars, codec, meetings
from storage.database import Transaction
from storage.tables import (
    CalendarRow,
    ClickRow,
    DraftRow,
    InviteeRow,
    JobRow,
    MeetingRow,
    MessageRow,
    PersonRow,
    ReceiptRow,
)

ERASED = "erased-"  # starts the id that stands in for an erased person
DRAFT_LIFE = timedelta(days=7)
RECEIPT_LIFE = timedelta(days=2)  # Slack resends an event for a day at most
BATCH = 500  # so that clicks are not kept waiting


def purge(tx: Transaction, now: datetime, retention: timedelta) -> int:
    """Delete a batch of the meetings that ended longer ago than that, and return how many."""
    ended = select(MeetingRow.id).filter_by(workspace=tx.workspace)
    old = tx.run(ended.where(MeetingRow.ends_at < now - retention).limit(BATCH)).scalars().all()
    for table, condition in (
        (MeetingRow, col(MeetingRow.id).in_(old)),
        (InviteeRow, col(InviteeRow.meeting).in_(old)),
        (MessageRow, col(MessageRow.meeting).in_(old)),
        (DraftRow, col(DraftRow.at) < now - DRAFT_LIFE),
        (ReceiptRow, col(ReceiptRow.at) < now - RECEIPT_LIFE),
    ):
        tx.run(delete(table).filter_by(workspace=tx.workspace).where(condition))
    return len(old)


def erase(tx: Transaction, person: str, now: datetime) -> str:
    """Delete all that is a person's own, and return the id that replaces theirs.

    Meetings belong to others too, so there a nameless, deactivated account takes their place.
    """
    stand_in, quoted = ERASED + token_hex(6), f'"{person}"'
    tx.put(PersonRow(workspace=tx.workspace, id=stand_in, active=False, checked_at=now))
    naming = select(MeetingRow.state).filter_by(workspace=tx.workspace)
    for state in tx.run(naming.where(col(MeetingRow.state).contains(quoted))).scalars().all():
        meetings.save(tx, codec.load(Meeting, state.replace(quoted, f'"{stand_in}"')))

    calendars.remove(tx, person)
    for table, condition in (
        (PersonRow, col(PersonRow.id) == person),
        (MessageRow, col(MessageRow.key).endswith(f":{person}")),
        (DraftRow, col(DraftRow.host) == person),
        (ClickRow, col(ClickRow.payload).contains(f'"user":{quoted}')),
        (JobRow, col(JobRow.payload).contains(f'"user":{quoted}')),
        (JobRow, col(JobRow.key).endswith(f":{person}")),
    ):
        tx.run(delete(table).filter_by(workspace=tx.workspace).where(condition))
    drafts = update(DraftRow).filter_by(workspace=tx.workspace)
    tx.run(drafts.values(payload=func.replace(DraftRow.payload, quoted, f'"{stand_in}"')))
    tx.run(
        update(CalendarRow).filter_by(workspace=tx.workspace, admin=person).values(admin=stand_in)
    )
    return stand_in
