"""Calendars, as the busy and tentative time that was last read from them."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from enum import StrEnum
from functools import lru_cache

from sqlalchemy import bindparam, delete, update
from sqlmodel import col, select

from core.calendars.reading import Reading, combine
from core.people import Availability
from storage import codec
from storage.database import Transaction, in_batches
from storage.tables import CalendarRow


class Source(StrEnum):
    FILE = "file"
    FEED = "feed"
    CALDAV = "caldav"


def load(tx: Transaction, calendar: str) -> CalendarRow | None:
    return tx.get(CalendarRow, id=calendar)


def of(tx: Transaction, person: str) -> list[CalendarRow]:
    """Oldest first."""
    theirs = select(CalendarRow).filter_by(workspace=tx.workspace, person=person)
    return list(tx.run(theirs.order_by(col(CalendarRow.added_at), col(CalendarRow.name))))


def change(tx: Transaction, calendar: str, **values: object) -> None:
    """Never brings back one that was disconnected while it was being fetched."""
    tx.run(update(CalendarRow).filter_by(workspace=tx.workspace, id=calendar).values(**values))


def remove(tx: Transaction, person: str, calendar: str | None = None) -> None:
    """One of a person's calendars, or all of them."""
    theirs = delete(CalendarRow).filter_by(workspace=tx.workspace, person=person)
    tx.run(theirs.filter_by(id=calendar) if calendar else theirs)


def on_caldav(tx: Transaction, people: Collection[str]) -> list[str]:
    """Those who have a CalDAV calendar."""
    owners = select(CalendarRow.person).filter_by(workspace=tx.workspace, source=Source.CALDAV)
    batches = (owners.where(col(CalendarRow.person).in_(batch)) for batch in in_batches(people))
    return sorted({person for query in batches for person in tx.run(query).scalars()})


def availability(
    tx: Transaction, people: Collection[str], meeting: str | None
) -> dict[str, Availability]:
    """As a meeting sees it, which is without that meeting's own event."""
    rows = defaultdict(list)
    for batch in in_batches(people):
        for row in tx.run(_READINGS, {"space": tx.workspace, "people": batch}):
            rows[row.person].append(row)
    return {
        person: _combined(
            tuple(row.reading for row in theirs),
            min(row.until for row in theirs),
            meeting if meeting and any(meeting in row.reading for row in theirs) else None,
        )
        for person, theirs in rows.items()
    }


@lru_cache(maxsize=256)
def _combined(readings: tuple[str, ...], until: datetime, but: str | None) -> Availability:
    whole = combine((codec.load(Reading, text) for text in readings), but)
    return Availability(whole.busy, whole.tentative, until)


_READINGS = select(CalendarRow.person, CalendarRow.reading, CalendarRow.until).where(
    CalendarRow.workspace == bindparam("space"),
    col(CalendarRow.person).in_(bindparam("people", expanding=True)),
)
