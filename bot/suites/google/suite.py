"""Reading Google's calendars.

A person's events are listed as that person, since free/busy tells neither what is tentative nor
which event is ours. Free/busy serves for rooms, and for the last look before a booking.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from bot.calendars.interface import Query, Snapshot, Version
from bot.settings import GoogleSettings
from bot.suites.google import times
from bot.suites.google.api import ASK_AGAIN, Api, Scope, Ungranted
from bot.suites.google.events import MARK, GoogleEvents
from bot.suites.interface import (
    Absent,
    Answers,
    Denied,
    Events,
    Json,
    Missing,
    Room,
    Suite,
    SuiteError,
    in_groups,
    pieces,
    widest,
)
from core import limits
from core.calendars.hours import Week, week_of
from core.calendars.reading import Reading, clip, settle
from core.meeting import meeting_with
from core.spans import Span, any_overlap, subtract
from core.zones import known_zone
from storage.calendars import Source

MOST_CALENDARS = 50  # in one free/busy call
# No title, place or name is asked for.
_FIELDS = (
    "nextPageToken,items(status,eventType,transparency,start,end,iCalUID,"
    "extendedProperties(shared),attendees(self,organizer,responseStatus))"
)
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

Busy = dict[str, list[Span] | SuiteError]


class Google(Suite):
    source, most_attendees = Source.GOOGLE, limits.INVITEES + 500

    def __init__(
        self, settings: GoogleSettings, now: Callable[[], datetime], ca_bundle: str = ""
    ) -> None:
        self._api, self._admin = Api(settings, now, ca_bundle), settings.admin
        self._no_hours_until: datetime | None = None

    def batches(self, queries: Sequence[Query]) -> Iterator[Sequence[Query]]:
        yield from in_groups([query for query in queries if query.is_room], MOST_CALENDARS)
        yield from ([query] for query in queries if not query.is_room)

    def read_batch(self, batch: Sequence[Query]) -> Answers:
        with self._api.rest.understanding():
            if batch[0].is_room:
                return self._read_rooms(batch)
            return {query.email: self._read_person(query) for query in batch}

    def surely_free(self, queries: Sequence[Query], spans: Sequence[Span]) -> set[str]:
        subject = next((query.email for query in queries if not query.is_room), self._admin)
        window, free = Span(min(spans).start, max(spans).end), set[str]()
        with suppress(SuiteError), self._api.rest.understanding():
            for group in in_groups(queries, MOST_CALENDARS):
                busy = self._free_busy(subject, [query.email for query in group], window)
                known = {a: each for a, each in busy.items() if isinstance(each, list)}
                free.update(a for a, each in known.items() if not any_overlap(each, spans))
        return free

    def rooms(self) -> list[Room]:
        if not self._admin:
            return []
        url = f"{self._api.directory}customer/my_customer/resources/calendars"
        with self._api.rest.understanding():
            return [
                Room(each["resourceEmail"], each["resourceName"], each.get("capacity"))
                for each in self._api.items(self._admin, Scope.ROOMS, url, maxResults=500)
                if each.get("resourceEmail") and each.get("resourceCategory") != "OTHER"
            ]

    def events_of(self, host: str) -> Events:
        return GoogleEvents(self._api, host)

    def checks(self, person: Callable[[], str], now: datetime) -> dict[str, Callable[[], str]]:
        day = Span(now, now + timedelta(days=1))

        def events() -> str:
            self._read_person(Query(day, "UTC", person()))
            return f"read as {person()}; the same scope writes"

        def free_busy() -> str:
            found = self._free_busy(person(), [person()], day)[person()]
            if isinstance(found, SuiteError):
                raise found
            return "granted"

        def hours() -> str:
            is_set = self._week(person()).shifts
            return f"granted; {person()} has {'' if is_set else 'no '}working hours there"

        def rooms() -> str:
            if not self._admin:
                return "not listed; to list them, set CONVENER_GOOGLE_ADMIN"
            try:
                return f"{len(self.rooms())} listed"
            except Ungranted:
                raise
            except (Denied, Absent) as error:
                raise Denied(
                    f"{error} CONVENER_GOOGLE_ADMIN has to be an account whose admin role may "
                    "view buildings and resources."
                ) from None

        return {"events": events, "free/busy": free_busy, "hours": hours, "rooms": rooms}

    def _read_person(self, query: Query) -> Snapshot:
        ours = {(booking.meeting, booking.span) for booking in query.bookings()}
        url, own = f"{self._api.calendar}calendars/primary/events", []
        taken: dict[bool, list[Span]] = {True: [], False: []}
        asked = times.bounds(query.window) | {"singleEvents": "true", "fields": _FIELDS}
        try:
            for event in self._api.items(query.email, Scope.EVENTS, url, maxResults=2500, **asked):
                if (is_firm := _is_firm(event)) is None:
                    continue
                span, uid = times.span_of(event, query.zone), event.get("iCalUID", "")
                shared = (event.get("extendedProperties") or {}).get("shared") or {}
                if meeting := meeting_with(uid):  # from a meeting's .ics, or its mailed invitation
                    own.append((meeting, span))
                elif (shared.get(MARK), span) not in ours:
                    taken[is_firm].append(span)
        except Missing:
            raise Absent(f"Google has no calendar for {query.email}.") from None
        busy, tentative = settle(clip(taken[True], query.window), clip(taken[False], query.window))
        week = self._week_if_allowed(query.email) if query.with_hours else None
        return Snapshot(Reading(busy, tentative, tuple(sorted(own))), Version(), week=week)

    def _read_rooms(self, batch: Sequence[Query]) -> Answers:
        """A room takes one event at a time, so taking ours out of its busy time hides no other."""
        busy = self._free_busy(self._admin, [query.email for query in batch], widest(batch))
        answers: Answers = {}
        for query in batch:
            found, ours = busy[query.email], [booking.span for booking in query.bookings()]
            answers[query.email] = (
                found
                if isinstance(found, SuiteError)
                else Snapshot(Reading(tuple(subtract(clip(found, query.window), ours))), Version())
            )
        return answers

    def _free_busy(self, subject: str, addresses: list[str], window: Span) -> Busy:
        busy: Busy = {address: [] for address in addresses}
        for piece in pieces(window):
            body = times.bounds(piece) | {"items": [{"id": address} for address in addresses]}
            url = f"{self._api.calendar}freeBusy"
            answer = self._api.call(subject, Scope.FREE_BUSY, "POST", url, body)["calendars"]
            calendars = {address.lower(): each for address, each in answer.items()}
            for address, so_far in busy.items():
                calendar = calendars.get(address.lower()) or {"errors": [{"reason": "no answer"}]}
                if errors := calendar.get("errors"):
                    why = errors[0].get("reason")
                    busy[address] = SuiteError(f"Google could not read that calendar ({why}).")
                elif isinstance(so_far, list):
                    so_far += map(times.period, calendar["busy"])
        return busy

    def _week_if_allowed(self, person: str) -> Week | None:
        """Hours are a nicety, so failing to read them fails nothing else."""
        now = self._api.rest.now()
        if self._no_hours_until and now < self._no_hours_until:
            return None
        try:
            return self._week(person)
        except Ungranted:
            self._no_hours_until = now + ASK_AGAIN
        except SuiteError:
            pass
        return None

    def _week(self, person: str) -> Week:
        with self._api.rest.understanding():
            url = f"{self._api.calendar}calendars/primary"
            calendar = self._api.call(person, Scope.HOURS, "GET", url)
            hours = calendar.get("workingHours") or {}
            periods = hours.get("availableTimes") if hours.get("workingHoursEnabled") else ()
            return week_of(
                known_zone(calendar.get("timeZone") or ""),
                (
                    (_DAYS.index(p["dayOfWeek"].lower()), p.get("periodStart", 0), p["periodEnd"])
                    for p in periods or ()
                ),
            )


def _is_firm(event: Json) -> bool | None:
    """True for busy time, False for tentative, and None for free."""
    kind = event.get("eventType")
    if event.get("status") == "cancelled" or kind in ("workingLocation", "birthday"):
        return None
    if kind == "outOfOffice":
        return True
    me: Json = next((each for each in event.get("attendees") or () if each.get("self")), {})
    response = me.get("responseStatus")
    if event.get("transparency") == "transparent" or response == "declined":
        return None
    is_unanswered = response == "needsAction" and not me.get("organizer")
    return not (is_unanswered or "tentative" in (response, event.get("status")))
