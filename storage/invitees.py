"""Each person's part in each meeting: the holds through which meetings know of each other."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import String, bindparam, cast, delete, func
from sqlmodel import col, select

from core.holds import holds_of
from core.meeting import Meeting
from core.people import Hold, HoldKind
from storage.commitments import hold_text, holds_in
from storage.database import Transaction, in_batches
from storage.tables import InviteeRow, MeetingRow

Holds = tuple[Hold, ...]


@dataclass
class Changes:
    """Whose holds a save has changed."""

    meeting: str
    people: set[str] = field(default_factory=set)
    booked_or_freed: set[str] = field(default_factory=set)


class Rivals(NamedTuple):
    """What such changes mean for meetings that are open, or that owe someone their place."""

    meetings: list[str]  # to be judged again
    people: list[str]  # whose ballots there may now read differently


@dataclass
class Rows:
    """Only the rows that differ from those stored, so that one bid touches one row."""

    changes: Changes
    changed: list[dict[str, object]] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)

    @property
    def differ(self) -> bool:
        return bool(self.changed or self.gone)

    def write(self, tx: Transaction) -> None:
        this = {"workspace": tx.workspace, "meeting": self.changes.meeting}
        if self.changed:
            tx.run(_upsert(tx.dialect), [this | row for row in self.changed])
        for batch in in_batches(self.gone):
            tx.run(delete(InviteeRow).filter_by(**this).where(col(InviteeRow.person).in_(batch)))


def differences(tx: Transaction, meeting: Meeting, is_open: bool, ends_at: datetime) -> Rows:
    theirs = select(InviteeRow).filter_by(workspace=tx.workspace, meeting=meeting.id)
    stored = {row.person: row for row in tx.run(theirs)}
    holds, rows = holds_of(meeting), Rows(Changes(meeting.id))
    dump = cache(hold_text)  # those who attend have the same holds
    # Someone who is asked to take a place has a row too, so that their deactivation is noticed.
    delegates = (each.delegate for each in meeting.delegations if each.is_open)
    for person in dict.fromkeys((*meeting.members, *delegates)):
        text, old = f"[{','.join(map(dump, holds.get(person, ())))}]", stored.pop(person, None)
        values = {"is_open": is_open, "ends_at": ends_at, "holds": text}
        if old is None or (old.is_open, old.ends_at, old.holds) != tuple(values.values()):
            rows.changed.append(values | {"person": person})
        _note(rows.changes, person, old.holds if old else "[]", text)
    for person, old in stored.items():
        rows.gone.append(person)
        rows.changes.people.add(person)
        _note(rows.changes, person, old.holds, "[]")
    return rows


def holds_on(
    tx: Transaction, people: Collection[str], now: datetime, but: str | None
) -> dict[str, Holds]:
    """What every meeting but one holds of these people's time."""
    holds: dict[str, Holds] = defaultdict(tuple)
    read = cache(holds_in)
    for row in _about(tx, _HOLDS, people, now, but=but or ""):
        holds[row.person] += read(row.holds)
    return holds


def affected_by(tx: Transaction, changes: Changes, now: datetime) -> Rivals:
    parts = list(_about(tx, _OPEN, changes.people, now, but=changes.meeting))
    waiting = (row for row in parts if row.person in changes.booked_or_freed or row.waits)
    owing = _about(tx, _OWING, changes.booked_or_freed, now, but=changes.meeting)
    meetings = {row.meeting for row in (*waiting, *owing)}
    return Rivals(sorted(meetings), sorted({row.person for row in parts}))


def open_to(tx: Transaction, person: str, now: datetime) -> list[str]:
    """The meetings that a person is invited to and that have no time yet."""
    return [row.meeting for row in _about(tx, _OPEN, [person], now, but="")]


def versions(tx: Transaction, people: Collection[str], now: datetime) -> dict[str, int]:
    """Of the meetings that these people are in. While they stay the same, so do their holds."""
    listed = ",".join(text for (text,) in _about(tx, _VERSIONS, people, now) if text)
    pairs = (each.rpartition(":") for each in listed.split(",") if each)
    return {meeting: int(version) for meeting, _, version in pairs}


def _note(changes: Changes, person: str, before: str, after: str) -> None:
    if before != after:
        changes.people.add(person)
        if _booked(before) != _booked(after):
            changes.booked_or_freed.add(person)


def _booked(holds: str) -> str:
    """What is booked, as text. A meeting books a person once, and lists that hold last."""
    return holds.partition(_kind(HoldKind.BOOKED))[2]


def _kind(kind: HoldKind) -> str:
    """No title can hold this, since JSON would escape its quotes."""
    return f'"kind":"{kind}"'


@cache
def _upsert(dialect: Any) -> Any:
    insert = dialect.insert(InviteeRow)
    changes = {name: insert.excluded[name] for name in ("is_open", "ends_at", "holds")}
    return insert.on_conflict_do_update(
        index_elements=["workspace", "meeting", "person"], set_=changes
    )


def _about(
    tx: Transaction, query: Any, people: Collection[str], now: datetime, **more: str
) -> Iterator[Any]:
    """These people's rows in meetings that are not over, however many are in the past."""
    for batch in in_batches(people):
        yield from tx.run(query, {"space": tx.workspace, "people": batch, "now": now, **more})


_THEIRS = (
    InviteeRow.workspace == bindparam("space"),
    col(InviteeRow.person).in_(bindparam("people", expanding=True)),
    InviteeRow.ends_at > bindparam("now"),
)
_OTHER = InviteeRow.meeting != bindparam("but")
_HOLDS_ANY = InviteeRow.holds != "[]"
_HOLDS = select(InviteeRow.person, InviteeRow.holds).where(*_THEIRS, _OTHER, _HOLDS_ANY)
_OPEN = select(
    InviteeRow.meeting,
    InviteeRow.person,
    col(InviteeRow.holds).contains(_kind(HoldKind.WAITING)).label("waits"),
).where(*_THEIRS, _OTHER, col(InviteeRow.is_open))
_IS_DISPLACED = col(InviteeRow.holds).contains(_kind(HoldKind.DISPLACED))
_OWING = select(InviteeRow.meeting).where(*_THEIRS, _OTHER, _IS_DISPLACED)
# As one row, because this runs under the lock and every row fetched waits for the interpreter.
_VERSION = col(MeetingRow.id) + ":" + cast(MeetingRow.holds_version, String)
_VERSIONS = select(func.aggregate_strings(_VERSION, ",")).where(
    MeetingRow.workspace == bindparam("space"),
    col(MeetingRow.id).in_(select(InviteeRow.meeting).where(*_THEIRS)),
)
