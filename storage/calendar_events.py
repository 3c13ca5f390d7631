"""Which calendar holds a person's event for a meeting, and what was last written to it."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlmodel import col, select

from storage import messages
from storage.database import Transaction, in_batches
from storage.tables import CalendarRow


@dataclass(frozen=True)
class Written:
    """It is kept among the meeting's messages, so it is purged and erased with them."""

    calendar: str | None = None  # the first release did not note it
    digest: str | None = None  # None while no event is there
    in_doubt: bool = False  # being written, with no answer from the server yet
    refused: str | None = None  # the kind of change whose refusal the owner has been told of


def load(tx: Transaction, meeting: str, key: str) -> Written:
    row = messages.load(tx, meeting, key)
    return Written(row.channel, row.digest, row.in_doubt, row.ts)


def save(tx: Transaction, meeting: str, key: str, written: Written) -> None:
    state = {"digest": written.digest, "in_doubt": written.in_doubt}
    messages.change(tx, meeting, key, channel=written.calendar, ts=written.refused, **state)


def owners(tx: Transaction, people: Collection[str], sources: Collection[str]) -> list[str]:
    """Those who have a calendar from one of these sources."""
    query = select(CalendarRow.person).filter_by(workspace=tx.workspace)
    query = query.where(col(CalendarRow.source).in_(sources))
    batches = (query.where(col(CalendarRow.person).in_(batch)) for batch in in_batches(people))
    return sorted({person for batch in batches for person in tx.run(batch).scalars()})
