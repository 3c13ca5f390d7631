"""Calendars, as the busy and tentative time that was last read from them."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from enum import StrEnum
from itertools import groupby

from sqlalchemy import bindparam, delete, update
from sqlmodel import col, select

from core.people import Availability
from storage.commitments import busy_and_tentative
from storage.database import Transaction, in_batches
from storage.tables import CalendarRow


class Source(StrEnum):
    FILE = "file"
    FEED = "feed"
    CALDAV = "caldav"
    GOOGLE = "google"
    MICROSOFT = "microsoft"


WRITABLE = (Source.CALDAV,)
SUITES = (Source.GOOGLE, Source.MICROSOFT)


def load(tx: Transaction, calendar: str) -> CalendarRow | None:
    return tx.get(CalendarRow, id=calendar)


def of(tx: Transaction, person: str) -> list[CalendarRow]:
    """Those that they connected themselves, oldest first."""
    theirs = select(CalendarRow).filter_by(workspace=tx.workspace, person=person).where(~_IN_SUITE)
    return list(tx.run(theirs.order_by(col(CalendarRow.added_at), col(CalendarRow.name))))


def suite_id(person: str) -> str:
    """Of the one calendar that a person can have in a suite."""
    return f"suite:{person}"


def in_suites(tx: Transaction, people: Collection[str]) -> dict[str, CalendarRow]:
    """By person."""
    rows = select(CalendarRow).filter_by(workspace=tx.workspace).where(_IN_SUITE)
    batches = (rows.where(col(CalendarRow.person).in_(batch)) for batch in in_batches(people))
    return {row.person: row for query in batches for row in tx.run(query)}


def remove_suites(tx: Transaction, but: Collection[str]) -> list[str]:
    """What was read from any suite but these. Returns whose it was."""
    rows = delete(CalendarRow).filter_by(workspace=tx.workspace).where(_IN_SUITE)
    others = rows.where(col(CalendarRow.source).not_in(but))
    return list(tx.run(others.returning(col(CalendarRow.person))).scalars())


def change(tx: Transaction, calendar: str, **values: object) -> None:
    """Never brings back one that was disconnected while it was being fetched."""
    tx.run(update(CalendarRow).filter_by(workspace=tx.workspace, id=calendar).values(**values))


def put_first(tx: Transaction, person: str, calendar: str) -> None:
    change(tx, calendar, added_at=of(tx, person)[0].added_at - timedelta.resolution)


def remove(tx: Transaction, person: str, calendar: str | None = None) -> None:
    """One of a person's calendars, or all of them."""
    theirs = delete(CalendarRow).filter_by(workspace=tx.workspace, person=person)
    tx.run(theirs.filter_by(id=calendar) if calendar else theirs)


def takers(rows: Sequence[CalendarRow]) -> list[CalendarRow]:
    """Those that may take events. The first gets new ones."""
    return [row for row in rows if row.source in WRITABLE and row.takes_events is not False]


def on_caldav(tx: Transaction, people: Collection[str]) -> list[str]:
    """Those who have a CalDAV calendar."""
    owners = select(CalendarRow.person).filter_by(workspace=tx.workspace, source=Source.CALDAV)
    batches = (owners.where(col(CalendarRow.person).in_(batch)) for batch in in_batches(people))
    return sorted({person for query in batches for person in tx.run(query).scalars()})


def availability(
    tx: Transaction, people: Collection[str], meeting: str | None, leaving: Sequence[str] = ()
) -> dict[str, Availability]:
    """As a meeting sees it, which is without that meeting's own event, or any of `leaving`."""
    known = {}
    for batch in in_batches(people):
        rows = tx.run(_READINGS, {"space": tx.workspace, "people": batch})
        for person, group in groupby(rows, key=lambda row: row.person):
            _, readings, untils, sources = zip(*group, strict=True)
            is_live = any(source in SUITES for source in sources)
            busy, tentative = busy_and_tentative(readings, meeting, leaving)
            known[person] = Availability(busy, tentative, min(untils), is_live)
    return known


_IN_SUITE = col(CalendarRow.source).in_(SUITES)
_READINGS = (
    select(CalendarRow.person, CalendarRow.reading, CalendarRow.until, CalendarRow.source)
    .where(
        CalendarRow.workspace == bindparam("space"),
        col(CalendarRow.person).in_(bindparam("people", expanding=True)),
    )
    .order_by(col(CalendarRow.person))
)
