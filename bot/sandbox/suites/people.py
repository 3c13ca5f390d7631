"""Who works at the company, and what they do in their own calendars."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from typing import get_args
from uuid import UUID
from zoneinfo import ZoneInfo

from bot.sandbox.suites.company import Company
from bot.sandbox.suites.model import (
    Attendee,
    Busy,
    Entry,
    Event,
    Hours,
    Kind,
    Person,
    Response,
    Room,
)
from bot.sandbox.suites.rules import moved
from core.spans import Span


class People:
    """An event is given as itself or by its id, and a `date` of a series by its original start."""

    def __init__(self, company: Company) -> None:
        self._company = company

    def add_person(
        self, email: str, zone: str = "UTC", hours: Hours | None = None, upn: str | None = None
    ) -> Person:
        """`upn` is a Microsoft sign-in name that differs from the mail address."""
        name = email.partition("@")[0].title()
        with self._company.lock:
            person = Person(self._new_id(), email.lower(), name, zone, hours, upn and upn.lower())
            self._company.people[person.email] = person
        return person

    def add_room(self, email: str, name: str, capacity: int | None = None) -> Room:
        with self._company.lock:
            room = Room(self._new_id(), email.lower(), name, capacity=capacity)
            self._company.people[room.email] = room
        return room

    def add_busy(
        self, email: str, start: datetime, end: datetime, kind: Kind = "busy", title: str = "Busy"
    ) -> Busy:
        return self._add(email, start, end, kind, title, all_day=False)

    def add_all_day(self, email: str, day: date, kind: Kind = "busy", title: str = "Busy") -> Busy:
        start = datetime.combine(day, time(), ZoneInfo(self._company.people[email.lower()].zone))
        return self._add(email, start, start + timedelta(days=1), kind, title, all_day=True)

    def remove(self, thing: Busy | Person) -> None:
        with self._company.lock:
            if isinstance(thing, Busy):
                self._company.people[thing.email].busy.remove(thing)
            else:
                del self._company.people[thing.email]

    def week(self, email: str, start: datetime, end: datetime) -> list[Entry]:
        """What is in a calendar between two times, in order. A stranger's is empty."""
        with self._company.lock:
            if email.lower() not in self._company.people:
                return []
            return self._company.entries(email.lower(), Span(start, end))

    def respond(
        self, email: str, event: Event | str, response: Response, date: datetime | None = None
    ) -> None:
        """An answer to a whole series replaces the answers to its dates."""
        email = email.lower()
        if response not in get_args(Response):
            raise ValueError(f"{response!r} is not a response.")
        with self._open(event, date) as (found, original):
            own = [start for start, o in found.overrides.items() if o.attendees is not None]
            starts = [original] if original else [None, *own]
            invited = [start for start in starts if email in found.date(start).attendees]
            if not invited:
                raise ValueError(f"{email} is not invited.")
            for start in invited:
                attendees = found.date(start).attendees
                answer = {email: replace(attendees[email], response=response)}
                self._company.edit(found, start).attendees = attendees | answer

    def move(
        self,
        event: Event | str,
        start: datetime,
        end: datetime | None = None,
        date: datetime | None = None,
    ) -> None:
        """As its host. Without `end` it keeps its length."""
        with self._open(event, date) as (found, original):
            start = start.astimezone(UTC)
            end = end or start + found.date(original).span.duration
            if found.rule and not original:
                zone = ZoneInfo(found.zone)
                old, new = found.span.start.astimezone(zone), start.astimezone(zone)
                found.rule = moved(found.rule, old, new)
            self._company.retime(found, original, Span(start, end.astimezone(UTC)))

    def delete(self, event: Event | str, date: datetime | None = None) -> None:
        with self._open(event, date) as (found, original):
            self._company.edit(found, original).cancelled = True

    def end_series(self, event: Event | str, last_start: datetime) -> None:
        """Delete the dates after this one, as "this and following" does."""
        with self._open(event, None) as (found, _):
            if not found.rule:
                raise ValueError("The event does not repeat.")
            rule = replace(found.rule, count=None, until=last_start.astimezone(UTC))
            self._company.repeat(found, rule, found.zone)

    def add_attendee(self, event: Event | str, email: str, date: datetime | None = None) -> None:
        with self._open(event, date) as (found, original):
            guest = Attendee(resource=isinstance(self._company.people.get(email.lower()), Room))
            attendees = dict(found.date(original).attendees)
            attendees.setdefault(email.lower(), guest)
            self._company.edit(found, original).attendees = attendees

    def remove_attendee(self, event: Event | str, email: str, date: datetime | None = None) -> None:
        with self._open(event, date) as (found, original):
            attendees = dict(found.date(original).attendees)
            del attendees[email.lower()]
            self._company.edit(found, original).attendees = attendees

    @contextmanager
    def _open(
        self, event: Event | str, date: datetime | None
    ) -> Iterator[tuple[Event, datetime | None]]:
        with self._company.lock:
            found = self._company.events[event] if isinstance(event, str) else event
            date = date and date.astimezone(UTC)
            if (date and date not in found.originals()) or found.date(date).cancelled:
                raise ValueError("The event has no such date, or has been deleted.")
            yield found, date if found.rule else None
            self._company.let_rooms_answer()

    def _add(
        self, email: str, start: datetime, end: datetime, kind: Kind, title: str, *, all_day: bool
    ) -> Busy:
        if kind not in get_args(Kind):
            raise ValueError(f"{kind!r} is not a kind of entry.")
        span = Span(start.astimezone(UTC), end.astimezone(UTC))
        with self._company.lock:
            busy_id = f"entered{self._company.next_number()}"
            busy = Busy(busy_id, email.lower(), span, kind, title, all_day)
            self._company.people[busy.email].busy.append(busy)
        return busy

    def _new_id(self) -> str:
        return str(UUID(int=self._company.next_number(), version=4))
