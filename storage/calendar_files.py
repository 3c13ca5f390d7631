"""The newest .ics of a meeting that each person has been sent.

The channel's reader is the empty string. A file is noted among the meeting's messages, so it is
purged and erased with them.
"""

from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import ColumnElement, or_
from sqlmodel import col, select

from core.meeting import Meeting, OutcomeKind
from storage import messages
from storage.database import Transaction
from storage.tables import MessageRow

# Earlier releases kept a row for each outcome and each edit, which said only that its file went.
SHARED = "shared"
# In place of a digest, for a file whose content is not known.
UNCHANGED = "unchanged"  # the times and the wording have stayed as they were since it was sent
OUTDATED = "outdated"

_NEWEST, _OF_OUTCOME, _OF_EDIT = "newest_file", "file", "edited_file"


@dataclass(frozen=True)
class Sent:
    digest: str | None = None  # None if they have had no file
    channel: str | None = None
    upload: str = ""  # the file's id, until Slack has said that it is shared
    at: datetime | None = None
    error: str | None = None  # why Slack refused the latest


def load(tx: Transaction, meeting: Meeting, reader: str) -> Sent:
    return _read(tx, meeting, col(MessageRow.key).endswith(f":{reader}")).get(reader, Sent())


def of(tx: Transaction, meeting: Meeting) -> dict[str, Sent]:
    """The newest file of each reader who has had one."""
    return {reader: sent for reader, sent in _read(tx, meeting).items() if sent.digest}


def save(tx: Transaction, meeting: str, reader: str, sent: Sent) -> None:
    where = {"channel": sent.channel, "ts": sent.upload or None, "edited_at": sent.at}
    messages.change(tx, meeting, _key(reader), digest=sent.digest, error=sent.error, **where)


def note_refusal(tx: Transaction, meeting: str, reader: str, error: str | None) -> None:
    messages.change(tx, meeting, _key(reader), error=error)


def _key(reader: str) -> str:
    return f"{_NEWEST}:0:{reader}"


def _read(tx: Transaction, meeting: Meeting, *conditions: ColumnElement[bool]) -> dict[str, Sent]:
    topics = (col(MessageRow.key).startswith(f"{t}:") for t in (_NEWEST, _OF_OUTCOME, _OF_EDIT))
    query = select(MessageRow).filter_by(workspace=tx.workspace, meeting=meeting.id)
    found: dict[str, Sent] = {}
    earlier: dict[str, Sent] = {}
    for row in tx.run(query.where(or_(*topics), *conditions)):
        topic, ref, reader = row.key.split(":", 2)
        if topic == _NEWEST:
            found[reader] = Sent(row.digest, row.channel, row.ts or "", row.edited_at, row.error)
        elif row.digest == SHARED and _is_unchanged(meeting, topic, int(ref)):
            earlier[reader] = Sent(UNCHANGED, row.channel)
        elif row.digest == SHARED:
            earlier.setdefault(reader, Sent(OUTDATED, row.channel))
    for reader, sent in earlier.items():
        newest = found.get(reader, Sent())
        found[reader] = newest if newest.digest else replace(sent, error=newest.error)
    return found


def _is_unchanged(meeting: Meeting, topic: str, ref: int) -> bool:
    """Whether a file from an earlier release holds all of the meeting's dates and its wording."""
    last = meeting.outcomes[meeting.calendar_outcome]
    is_edited = any(at >= last.at for at in meeting.edits)
    if topic == _OF_EDIT:
        return is_edited and ref == len(meeting.edits)
    has_one_date = last.kind is OutcomeKind.CANCELLED and last.is_about_one
    return ref == meeting.calendar_outcome and not (is_edited or has_one_date)
