"""People and rooms: what Slack says of them, and what they have set themselves."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import bindparam, func, update
from sqlmodel import col, select

from core.people import Person
from core.working_time import WorkingTime
from storage import calendars, codec, meetings
from storage.database import Transaction, in_batches
from storage.guests import is_guest
from storage.tables import PersonRow
from storage.working_time import working_time_of


@dataclass(frozen=True)
class Profile:
    """An account as Slack describes it."""

    id: str
    name: str = ""
    email: str = ""
    slack_zone: str | None = None
    active: bool = True
    is_admin: bool = False
    is_bot: bool = False
    is_member: bool | None = None


def save_profiles(tx: Transaction, profiles: Iterable[Profile], now: datetime) -> None:
    blank = PersonRow(workspace=tx.workspace, id="", checked_at=now).model_dump()
    # In one order, so that two writers cannot deadlock.
    rows = [blank | vars(profile) for profile in sorted(profiles, key=lambda p: p.id)]
    if rows:
        insert = tx.insert(PersonRow)
        described = {name: insert.excluded[name] for name in (*vars(Profile("")), "checked_at")}
        tx.run(
            insert.on_conflict_do_update(index_elements=["workspace", "id"], set_=described), rows
        )


def altered_by(tx: Transaction, profiles: Collection[Profile]) -> list[str]:
    """Those already stored whose meetings would be judged differently with these profiles."""
    new = {profile.id: (profile.active, profile.slack_zone) for profile in profiles}
    return sorted(row.id for row in _rows(tx, new) if (row.active, row.slack_zone) != new[row.id])


def note_actions(tx: Transaction, acted_at: Mapping[str, datetime]) -> None:
    """A stranger gets a blank row, so that meetings can hold their time until they are known."""
    blank = PersonRow(workspace=tx.workspace, id="").model_dump()
    if rows := [blank | {"id": each, "acted_at": at} for each, at in sorted(acted_at.items())]:
        tx.run(_note_action(tx.dialect), rows)


def unchecked(tx: Transaction, people: Collection[str], since: datetime) -> set[str]:
    """Those whom Slack has not described lately. Of a guest it has nothing to say."""
    people = [person for person in people if not is_guest(person)]
    fresh = (
        r.id for r in _rows(tx, people) if r.is_room or (r.checked_at and r.checked_at >= since)
    )
    return set(people).difference(fresh)


def with_addresses(tx: Transaction, addresses: Collection[str], since: datetime) -> dict[str, str]:
    """By address, whose it has lately been found to be. An account counts before a guest."""
    email = func.lower(PersonRow.email)
    rows = select(email, PersonRow.id).where(
        PersonRow.workspace == tx.workspace, col(PersonRow.checked_at) >= since
    )
    rows = rows.filter_by(active=True, is_bot=False, is_room=False)
    found = [row for batch in in_batches(addresses) for row in tx.run(rows.where(email.in_(batch)))]
    return dict(sorted(map(tuple, found), key=lambda row: not is_guest(row[1])))


def members(tx: Transaction) -> list[str]:
    """Those who were full members when Slack last described them."""
    rows = select(PersonRow.id).filter_by(workspace=tx.workspace, is_member=True, active=True)
    return list(tx.run(rows.filter_by(is_room=False)).scalars())


def row_of(tx: Transaction, person: str) -> PersonRow | None:
    return tx.get(PersonRow, id=person)


def change(tx: Transaction, person: str, **values: object) -> None:
    tx.run(update(PersonRow).filter_by(workspace=tx.workspace, id=person).values(**values))


def forget_suite_hours(tx: Transaction, people: Collection[str]) -> None:
    everyone = update(PersonRow).filter_by(workspace=tx.workspace).values(suite_hours=None)
    for batch in in_batches(sorted(people)):
        tx.run(everyone.where(col(PersonRow.id).in_(batch)))


def note_first_meeting(tx: Transaction, people: Collection[str], meeting: str) -> None:
    newcomers = update(PersonRow).filter_by(workspace=tx.workspace, first_meeting=None)
    for batch in in_batches(sorted(people)):
        tx.run(newcomers.where(col(PersonRow.id).in_(batch)).values(first_meeting=meeting))


def load(tx: Transaction, people: Collection[str]) -> dict[str, Person]:
    """Who they are and when they work, without their commitments."""
    return {row.id: Person(**_facts(row)) for row in _rows(tx, people)}


def load_one(tx: Transaction, person: str) -> Person:
    """Blank for a stranger."""
    return load(tx, [person]).get(person) or Person(person)


def load_with_commitments(
    tx: Transaction,
    people: Collection[str],
    now: datetime,
    meeting: str | None,
    *,
    answer_by_default: bool = False,
    replaced: Sequence[str] = (),
) -> dict[str, Person]:
    """People as a meeting sees them, with their calendars and every hold but its own.

    The events of cancelled meetings that it `replaced` may linger in calendars, and do not count.
    """
    holds = meetings.holds_on(tx, people, now, but=meeting)
    known = calendars.availability(tx, people, meeting, replaced)
    return {
        row.id: Person(
            **_facts(row, answer_by_default and row.id in known),
            availability=known.get(row.id),
            holds=holds.get(row.id, ()),
        )
        for row in _rows(tx, people)
    }


def has_agent(row: PersonRow, by_default: bool) -> bool:
    return row.has_agent or (by_default and not row.agent_off)


def rows_of(tx: Transaction, people: Collection[str]) -> dict[str, PersonRow]:
    return {row.id: row for row in _rows(tx, people)}


def add_room(tx: Transaction, room: str, name: str, zone: str) -> None:
    tx.put(PersonRow(workspace=tx.workspace, id=room, name=name, slack_zone=zone, is_room=True))


def rooms(tx: Transaction) -> list[Person]:
    return [Person(**_facts(row)) for row in room_rows(tx) if row.active]


def room_rows(tx: Transaction) -> list[PersonRow]:
    """By name, with those that have been removed."""
    rows = tx.run(select(PersonRow).filter_by(workspace=tx.workspace, is_room=True))
    return sorted(rows, key=lambda room: room.name.casefold())


def set_working_time(
    tx: Transaction, person: str, own: WorkingTime | None, *, follows_slack: bool
) -> None:
    change(tx, person, working_time=own and codec.dump(own), follows_slack=follows_slack)


@cache
def _note_action(dialect: Any) -> Any:
    insert = dialect.insert(PersonRow)
    changes = {"acted_at": insert.excluded.acted_at}
    return insert.on_conflict_do_update(index_elements=["workspace", "id"], set_=changes)


def _facts(row: PersonRow, agent_by_default: bool = False) -> dict[str, Any]:
    names = ("id", "name", "email", "active", "is_admin", "is_bot", "is_room")
    working_time = working_time_of(
        row.working_time, row.slack_zone, row.follows_slack, row.suite_hours
    )
    return {name: getattr(row, name) for name in names} | {
        "working_time": working_time,
        "has_agent": has_agent(row, agent_by_default),
    }


def _rows(tx: Transaction, people: Collection[str]) -> Iterator[PersonRow]:
    for batch in in_batches(people):
        yield from tx.run(_ROWS, {"space": tx.workspace, "people": batch})


_ROWS = select(PersonRow).where(
    PersonRow.workspace == bindparam("space"),
    col(PersonRow.id).in_(bindparam("people", expanding=True)),
)
