"""Meetings, and the holds through which they know of each other."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import bindparam, delete, func, insert, update
from sqlmodel import col, select

from core.holds import holds_of
from core.meeting import Meeting, Status
from core.people import Hold, HoldKind
from storage import codec
from storage.database import Transaction, in_batches
from storage.tables import InviteeRow, MeetingRow

NOT_YET = datetime(9000, 1, 1, tzinfo=UTC)
Holds = tuple[Hold, ...]


@dataclass
class Changes:
    """Whose holds a save has changed."""

    meeting: str
    people: set[str] = field(default_factory=set)
    booked_or_freed: set[str] = field(default_factory=set)


class Rivals(NamedTuple):
    """What such changes mean for other open meetings."""

    meetings: list[str]  # to be judged again
    people: list[str]  # whose ballots there may now read differently


def load(tx: Transaction, meeting: str) -> Meeting | None:
    row = tx.get(MeetingRow, id=meeting)
    return codec.load(Meeting, row.state) if row else None


class Snapshots:
    """The last few meetings read for drawing, so that 1,000 ballots do not parse one 1,000 times.

    They are shared between threads and must not be changed.
    """

    def __init__(self) -> None:
        self._recent: dict[str, tuple[int, Meeting | None]] = {}

    def load(self, tx: Transaction, meeting: str) -> Meeting | None:
        version = tx.run(_VERSION, {"space": tx.workspace, "meeting": meeting}).scalar()
        known = self._recent.get(meeting)
        if known is None or known[0] != version:
            known = version, load(tx, meeting)
            self._recent = dict([*self._recent.items()][-7:]) | {meeting: known}
        return known[1]


def host_of(tx: Transaction, meeting: str) -> str | None:
    query = select(MeetingRow.host).filter_by(workspace=tx.workspace, id=meeting)
    host: str | None = tx.run(query).scalar()
    return host


def save(tx: Transaction, meeting: Meeting) -> Changes:
    is_open, ends_at = meeting.status is Status.OPEN, _ends_at(meeting)
    values = {"host": meeting.host, "is_open": is_open, "ends_at": ends_at}
    values["state"] = codec.dump(meeting)
    row = tx.insert(MeetingRow).values(workspace=tx.workspace, id=meeting.id, version=1, **values)
    values["version"] = MeetingRow.version + 1
    tx.run(row.on_conflict_do_update(index_elements=["workspace", "id"], set_=values))
    return _save_invitees(tx, meeting, is_open, ends_at)


def holds_on(
    tx: Transaction, people: Collection[str], now: datetime, but: str | None
) -> dict[str, Holds]:
    """What every meeting but one holds of these people's time."""
    holds: dict[str, Holds] = defaultdict(tuple)
    for row in _parts(tx, people, now):
        if row.meeting != but and row.holds != "[]":
            holds[row.person] += codec.load(Holds, row.holds)
    return holds


def affected_by(tx: Transaction, changes: Changes, now: datetime) -> Rivals:
    parts = [
        row
        for row in _parts(tx, changes.people, now)
        if row.is_open and row.meeting != changes.meeting
    ]
    waiting = (
        row.meeting
        for row in parts
        if row.person in changes.booked_or_freed
        or any(hold.kind is HoldKind.WAITING for hold in codec.load(Holds, row.holds))
    )
    return Rivals(sorted(set(waiting)), sorted({row.person for row in parts}))


def open_to(tx: Transaction, person: str, now: datetime) -> list[str]:
    """The meetings that a person is invited to and that have no time yet."""
    return [row.meeting for row in _parts(tx, [person], now) if row.is_open]


def ids_with(tx: Transaction, person: str, now: datetime) -> list[str]:
    """The meetings not yet over that a person hosts or is invited to."""
    hosted = select(MeetingRow.id).filter_by(workspace=tx.workspace, host=person)
    ids = tx.run(hosted.where(MeetingRow.ends_at > now)).scalars().all()
    return sorted({*ids, *(row.meeting for row in _parts(tx, [person], now))})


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


def _save_invitees(tx: Transaction, meeting: Meeting, is_open: bool, ends_at: datetime) -> Changes:
    """Write only the rows that differ, so that one bid touches one row."""
    this = {"workspace": tx.workspace, "meeting": meeting.id}
    stored = {row.person: row for row in tx.run(select(InviteeRow).filter_by(**this))}
    holds, changes = holds_of(meeting), Changes(meeting.id)
    new, changed = [], []
    for person in meeting.members:
        mine, old = tuple(holds.get(person, ())), stored.pop(person, None)
        values = {"is_open": is_open, "ends_at": ends_at, "holds": codec.dump(mine, Holds)}
        if old is None:
            new.append(this | values | {"person": person})
        elif (old.is_open, old.ends_at, old.holds) != tuple(values.values()):
            changed.append(values | {"who": person})
        if values["holds"] != (old.holds if old else "[]"):
            _note(changes, person, codec.load(Holds, old.holds) if old else (), mine)
    for person, old in stored.items():
        _note(changes, person, codec.load(Holds, old.holds), ())

    whose = col(InviteeRow.person) == bindparam("who")
    for statement, rows in (
        (insert(InviteeRow), new),
        (update(InviteeRow).filter_by(**this).where(whose), changed),
        (delete(InviteeRow).filter_by(**this).where(whose), [{"who": p} for p in stored]),
    ):
        if rows:
            tx.run(statement, rows)
    return changes


def _note(changes: Changes, person: str, before: Holds, after: Holds) -> None:
    changes.people.add(person)
    if any(hold.kind is HoldKind.BOOKED for hold in set(before) ^ set(after)):
        changes.booked_or_freed.add(person)


def _parts(tx: Transaction, people: Collection[str], now: datetime) -> Iterable[InviteeRow]:
    """These people's rows in meetings that are not over, however many are in the past."""
    for batch in in_batches(people):
        yield from tx.run(_PARTS, {"space": tx.workspace, "people": batch, "now": now})


_VERSION = select(MeetingRow.version).filter_by(
    workspace=bindparam("space"), id=bindparam("meeting")
)
_PARTS = select(InviteeRow).where(
    InviteeRow.workspace == bindparam("space"),
    col(InviteeRow.person).in_(bindparam("people", expanding=True)),
    InviteeRow.ends_at > bindparam("now"),
)
