"""Deleting what is old, and erasing a person."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from secrets import token_hex
from typing import Any

from sqlalchemy import delete, or_, update
from sqlmodel import col, select

from storage import calendars, naming, queue
from storage.database import Transaction
from storage.guests import GUEST
from storage.tables import (
    CalendarRow,
    ClickRow,
    DraftRow,
    EventRow,
    InviteeRow,
    JobRow,
    MeetingRow,
    MessageRow,
    PassRow,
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
        (EventRow, col(EventRow.meeting).in_(old)),
        (PassRow, col(PassRow.meeting).in_(old)),
        (PersonRow, _is_forgotten_guest(tx, now)),
        (DraftRow, col(DraftRow.at) < now - DRAFT_LIFE),
        (ReceiptRow, col(ReceiptRow.at) < now - RECEIPT_LIFE),
    ):
        tx.run(delete(table).filter_by(workspace=tx.workspace).where(condition))
    return len(old)


def erase(tx: Transaction, person: str, now: datetime) -> str:
    """Delete all that is a person's own, and return the id that replaces theirs.

    Meetings belong to others too, so there a nameless, deactivated account takes their place.
    """
    stand_in = ERASED + token_hex(6)
    # First, so that a job that is running has either committed or can write no more.
    _erase_from_jobs(tx, person, stand_in, now)
    tx.put(PersonRow(workspace=tx.workspace, id=stand_in, active=False, checked_at=now))
    nameless = partial(_without, person, stand_in)
    naming.rewrite_meetings(tx, person, nameless)

    calendars.remove(tx, person)
    for table, condition in (
        (PersonRow, col(PersonRow.id) == person),
        (MessageRow, col(MessageRow.key).endswith(f":{person}")),
        (PassRow, col(PassRow.person) == person),
        (DraftRow, col(DraftRow.host) == person),
        (ClickRow, col(ClickRow.payload).contains(f'"user":"{person}"')),
    ):
        tx.run(delete(table).filter_by(workspace=tx.workspace).where(condition))
    for kind in (DraftRow, ClickRow):
        naming.rewrite_payloads(tx, kind, person, nameless)
    tx.run(
        update(CalendarRow).filter_by(workspace=tx.workspace, admin=person).values(admin=stand_in)
    )
    return stand_in


def _is_forgotten_guest(tx: Transaction, now: datetime) -> Any:
    """One who is in no meeting that is still kept. One just named is about to be invited."""
    invited = select(PassRow.person).filter_by(workspace=tx.workspace)
    is_guest, person = col(PersonRow.id).startswith(GUEST), col(PersonRow.id)
    return (
        is_guest & person.not_in(invited) & (col(PersonRow.checked_at) < now - timedelta(hours=1))
    )


def _erase_from_jobs(tx: Transaction, person: str, stand_in: str, now: datetime) -> None:
    """Their own jobs go. Others' that may have their id in hand start again without it."""
    theirs = or_(
        col(JobRow.payload).contains(f'"user":"{person}"'),
        col(JobRow.key).endswith(f":{person}"),
        col(JobRow.payload).in_([row.id for row in calendars.of(tx, person)]),
    )
    jobs = delete(JobRow).filter_by(workspace=tx.workspace)
    tx.run(jobs.where(theirs))
    named_in = naming.rows_naming(tx, DraftRow, DraftRow.payload, person)
    drafts = [f'"draft":"{row.id}"' for row in named_in]
    others = or_(*(col(JobRow.payload).contains(text) for text in (person, *drafts)))
    for row in tx.run(jobs.where(others).returning(JobRow)).all():
        payload = _without(person, stand_in, row.payload.replace(f"<@{person}>", "someone"))
        due_at = now if row.lease else row.due_at
        queue.add(tx, [replace(queue.job_in(row), payload=payload, due_at=due_at)])


def _without(person: str, stand_in: str, stored: str) -> str:
    """The name that Slack puts beside an id in a mention goes too."""
    label = r'\|[^<>"]*(?=>)|","label":"(?:[^"\\]|\\.)*'
    return re.sub(f"{naming.whole(person)}(?:{label})?", stand_in, stored)
