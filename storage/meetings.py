"""Meetings, each stored as one document."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import bindparam, func
from sqlmodel import col, select

from core.meeting import Meeting, Status
from storage import codec, invitees
from storage.database import Transaction
from storage.invitees import Changes as Changes
from storage.invitees import Holds as Holds
from storage.invitees import Rivals as Rivals
from storage.invitees import affected_by as affected_by
from storage.invitees import holds_on as holds_on
from storage.invitees import open_to as open_to
from storage.tables import MeetingRow, PassRow

NOT_YET = datetime(9000, 1, 1, tzinfo=UTC)


def load(tx: Transaction, meeting: str) -> Meeting | None:
    row = tx.get(MeetingRow, id=meeting)
    return codec.load(Meeting, row.state) if row else None


class Snapshots:
    """The last few meetings read for drawing, so that 1,000 ballots do not parse one 1,000 times.

    They are shared between threads and must not be changed.
    """

    def __init__(self) -> None:
        self._recent: dict[str, tuple[int | None, Meeting | None]] = {}

    def load(self, tx: Transaction, meeting: str) -> Meeting | None:
        version = version_of(tx, meeting)
        known = self._recent.get(meeting)
        if known is None or known[0] != version:
            known = version, load(tx, meeting)
        # A writer sees its own changes. If they are rolled back, their version is used again.
        if not tx.writes:
            others = [pair for pair in self._recent.items() if pair[0] != meeting]
            self._recent = dict([*others[-7:], (meeting, known)])
        return known[1]


def host_of(tx: Transaction, meeting: str) -> str | None:
    query = select(MeetingRow.host).filter_by(workspace=tx.workspace, id=meeting)
    host: str | None = tx.run(query).scalar()
    return host


@dataclass(frozen=True)
class Save:
    """A meeting made ready to be stored, so that little is left to do under the lock."""

    meeting: str
    columns: dict[str, object] | None  # None if it is stored already as it is
    rows: invitees.Rows

    def write(self, tx: Transaction) -> None:
        if self.columns:
            key = {"workspace": tx.workspace, "id": self.meeting}
            row = tx.insert(MeetingRow).values(version=1, holds_version=1, **key, **self.columns)
            changed = self.columns | {
                "version": MeetingRow.version + 1,
                "holds_version": MeetingRow.holds_version + int(self.rows.differ),
            }
            tx.run(row.on_conflict_do_update(index_elements=list(key), set_=changed))
        self.rows.write(tx)


def prepare(tx: Transaction, meeting: Meeting) -> Save:
    is_open, ends_at, state = meeting.status is Status.OPEN, _ends_at(meeting), codec.dump(meeting)
    stored = tx.get(MeetingRow, id=meeting.id)
    columns = {"host": meeting.host, "is_open": is_open, "ends_at": ends_at, "state": state}
    rows = invitees.differences(tx, meeting, is_open, ends_at)
    is_stored = stored and stored.state == state and not rows.differ
    return Save(meeting.id, None if is_stored else columns, rows)


def save(tx: Transaction, meeting: Meeting) -> Changes:
    prepared = prepare(tx, meeting)
    prepared.write(tx)
    return prepared.rows.changes


def version_of(tx: Transaction, meeting: str) -> int | None:
    version: int | None = tx.run(_VERSION, {"space": tx.workspace, "meeting": meeting}).scalar()
    return version


def ids_with(tx: Transaction, person: str, now: datetime) -> list[str]:
    """The meetings not yet over that a person hosts or is invited to."""
    hosted = select(MeetingRow.id).filter_by(workspace=tx.workspace, host=person)
    ids = tx.run(hosted.where(MeetingRow.ends_at > now)).scalars().all()
    return sorted({*ids, *invitees.versions(tx, [person], now)})


def with_guest_zones(tx: Transaction, host: str, guests: Collection[str]) -> list[Meeting]:
    """A host's meetings that have any of these guests and a zone for some guest, oldest first."""
    if not guests:
        return []
    theirs = select(PassRow.meeting).filter_by(workspace=tx.workspace)
    query = select(MeetingRow.state).filter_by(workspace=tx.workspace, host=host)
    query = query.where(
        col(MeetingRow.id).in_(theirs.where(col(PassRow.person).in_(sorted(guests)))),
        col(MeetingRow.state).contains('"guest_zones":'),
    )
    found = [codec.load(Meeting, state) for state in tx.run(query).scalars()]
    return sorted(found, key=lambda meeting: meeting.announced_at or NOT_YET)


def count_open(tx: Transaction, host: str) -> int:
    query = select(func.count()).select_from(MeetingRow)
    hosted = query.filter_by(workspace=tx.workspace, host=host, ends_at=NOT_YET, is_open=True)
    return int(tx.run(hosted).scalar())


def _ends_at(meeting: Meeting) -> datetime:
    rotation, award = meeting.rotation, meeting.booking
    if meeting.status is Status.OPEN:
        return NOT_YET
    ends = [meeting.outcomes[-1].at]
    ends += [o.span.end for o in award.occurrences if not o.cancelled] if award else []
    if rotation and rotation.is_unfinished:
        # It has yet to call for its next occurrence, so it must not be purged.
        ends.append(datetime.combine(rotation.days[rotation.index + 1], datetime.min.time(), UTC))
    return max(ends)


_VERSION = select(MeetingRow.version).filter_by(
    workspace=bindparam("space"), id=bindparam("meeting")
)
