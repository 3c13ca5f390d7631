"""A suite's state, and the rules for events that both suites share. Callers hold the lock."""

import threading
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from itertools import count

from bot.sandbox.suites.calls import Call, Mail
from bot.sandbox.suites.faults import Faults
from bot.sandbox.suites.model import (
    TAKES_TIME,
    Attendees,
    Entry,
    Event,
    Kind,
    Override,
    Person,
    Response,
    Room,
)
from bot.sandbox.suites.rules import Rule
from bot.sandbox.workspace import Clock
from core.spans import Span

_KINDS: dict[Response, Kind] = {
    "none": "unanswered",
    "accepted": "busy",
    "tentative": "tentative",
    "declined": "declined",
}


class Company:
    def __init__(self, clock: Clock, permissions: Iterable[str]) -> None:
        self.clock = clock
        self.lock = threading.RLock()
        self.faults = Faults(self.lock)
        self.granted = set(permissions)
        # Rooms have calendars too, so they are among the people.
        self.people: dict[str, Person] = {}
        # Cancelled events stay, because their ids do.
        self.events: dict[str, Event] = {}
        self.calls: list[Call] = []
        self.mails: list[Mail] = []
        self.page_size: int | None = None
        self.link_pending = False
        self._numbers = count(1)
        self._changed: list[Event] = []

    def next_number(self) -> int:
        return next(self._numbers)

    def rooms(self) -> list[Room]:
        return [room for room in self.people.values() if isinstance(room, Room)]

    def entries(self, email: str, window: Span) -> list[Entry]:
        found = [
            Entry(busy.span, busy.title, busy.kind, busy=busy) for busy in self.people[email].busy
        ]
        for event in self.events.values():
            if event.cancelled or not event.involves(email):
                continue
            hosts = email == event.organizer
            for date in event.dates():
                guest = date.attendees.get(email)
                if not (guest or hosts):
                    continue
                response = guest.response if guest else "none"
                if hosts and response == "none":
                    response = "accepted"
                original = date.original if event.rule else None
                kind = _KINDS[response]
                found.append(Entry(date.span, date.title, kind, event, original, hosts, response))
        return sorted((e for e in found if e.span.overlaps(window)), key=lambda e: e.span)

    def edit(self, event: Event, original: datetime | None = None) -> Event | Override:
        """The event, or one date's differences from it, marked as changed."""
        target = event.overrides.setdefault(original, Override()) if original else event
        target.version = self.next_number()
        event.updated = self.clock()
        self._changed.append(event)
        return target

    def retime(self, event: Event, original: datetime | None, span: Span) -> None:
        """A new time has to be answered again, and a series that moves loses its exceptions."""
        date = event.date(original)
        if span == date.span:
            return
        target = self.edit(event, original)
        target.span = span
        target.attendees = {
            email: guest if email == event.organizer else replace(guest, response="none")
            for email, guest in date.attendees.items()
        }
        if original is None:
            event.overrides = {}

    def repeat(self, event: Event, rule: Rule | None, zone: str) -> None:
        """Only a series that merely ends sooner or later keeps its exceptions."""
        old, old_zone = event.rule, event.zone
        self.edit(event)
        event.rule, event.zone = rule, zone
        same = old and rule and old.pattern == rule.pattern and old_zone == zone
        kept = set(event.originals()) if same else set()
        event.overrides = {start: own for start, own in event.overrides.items() if start in kept}

    def cancel(self, call: Call, event: Event, original: datetime | None) -> None:
        dates = [event.date(original)] if original else event.dates()
        self.edit(event, original).cancelled = call.wrote = True
        self.mail(call, event, (email for date in dates for email in date.attendees))

    def set_link(self, event: Event, link: str | None) -> None:
        if link != event.link:
            event.link, event.link_pending = link, bool(link) and self.link_pending

    def finish_link(self, event: Event) -> None:
        if event.link_pending:
            event.link_pending = False
            self.edit(event)

    def mail(self, call: Call, event: Event, to: Iterable[str]) -> None:
        if readers := frozenset(to) - {event.organizer}:
            self.mails.append(Mail(call, event.id, readers))

    def let_rooms_answer(self) -> None:
        """This follows a write's reply, which therefore never holds a room's answer."""
        for event in dict.fromkeys(self._changed):
            dates = event.dates()
            own = {start for start, o in event.overrides.items() if o.attendees is not None}
            self._answer(event, None, [date.span for date in dates if date.original not in own])
            for date in dates:
                if date.original in own:
                    self._answer(event, date.original, [date.span])
        self._changed.clear()

    def _answer(self, event: Event, original: datetime | None, spans: list[Span]) -> None:
        attendees = event.date(original).attendees
        answers: Attendees = {}
        for email, guest in attendees.items():
            room = self.people.get(email)
            if spans and isinstance(room, Room) and guest.response == "none":
                taken = room.refuses or self._is_taken(room, spans, event)
                answers[email] = replace(guest, response="declined" if taken else "accepted")
        if answers:
            self.edit(event, original).attendees = attendees | answers

    def _is_taken(self, room: Room, spans: list[Span], event: Event) -> bool:
        window = Span(min(span.start for span in spans), max(span.end for span in spans))
        return any(
            entry.span.overlaps(span)
            for entry in self.entries(room.email, window)
            if entry.kind in TAKES_TIME and entry.event is not event
            for span in spans
        )
