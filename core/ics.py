"""A meeting as an iCalendar file, and as links that add it to a calendar."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from html import escape
from urllib.parse import quote, urlencode

from icalendar import Calendar, Event, vCalAddress, vRecur, vText

from core.booking import Award, Occurrence
from core.meeting import Meeting, Outcome, OutcomeKind
from core.moving import dates_on_rule
from core.people import Person
from core.recurrence import as_written, rule_of
from core.series import in_month
from core.spans import Span
from core.text import words_of
from core.vtimezone import vtimezone
from core.zones import local

PRODID = "-//Convener//Convener//EN"
# After a move each past date is an event of its own, and a crowd's names would fill megabytes.
_MOST_NAMES, _NAMES_IN_THE_PAST = 20_000, 20
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def file_name(meeting: Meeting, extension: str = "ics") -> str:
    stem = "-".join(words_of(meeting.title.lower()))[:60].strip("-")
    return f"{stem or 'meeting'}.{extension}"


def write_ics(
    meeting: Meeting, outcome: Outcome, people: Mapping[str, Person], *, itip: bool = True
) -> bytes:
    """The file that goes with an outcome. Without `itip` it is a bare event, as CalDAV stores."""
    award = meeting.award
    assert award
    latest = meeting.outcomes[meeting.calendar_outcome]
    # A booking is written as it stands now, so that a late file cannot undo a later change.
    has_ended = latest.kind is OutcomeKind.CANCELLED and not latest.is_about_one
    # Thunderbird takes a cancellation "from here on" for one date, so the rule is cut short.
    cancels = itip and (not latest.onwards if has_ended else outcome.kind is OutcomeKind.CANCELLED)
    outcome = outcome if cancels and not has_ended else latest
    dates = dates_on_rule(meeting, latest.at if latest.onwards else None)
    writer = _Writer(meeting, outcome, people, itip, dates)
    if cancels:
        method, events = "CANCEL", [writer.cancellation(award)]
    else:
        events = writer.booking(award, dates)
        # Clients update an event from a REQUEST, but every event in one needs an attendee.
        method = "REQUEST" if all("ATTENDEE" in event for event in events) else "PUBLISH"
        for event in events if method == "PUBLISH" else []:
            event.pop("ATTENDEE", None)

    calendar = new_calendar(method if itip else None)
    if meeting.repeat:
        times = [time for o in (*dates, *award.occurrences) for time in (o.original, *o.span)]
        times += outcome.span or ()
        calendar.add_component(vtimezone(meeting.zone, min(times), max(times)))
    for event in events:
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def new_calendar(method: str | None) -> Calendar:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", PRODID)
    if method:
        calendar.add("method", method)
    return calendar


def address(person: Person) -> vCalAddress:
    """A calendar user. Slack may withhold the e-mail address; .invalid never receives mail."""
    email = person.email or f"{person.id}@convener.invalid"
    user = vCalAddress("mailto:" + quote(email, safe="@+'"))
    # Few clients read RFC 6868's escapes, so the characters that need them are left out.
    if name := " ".join(re.sub(r'["^\\]', "", clean_text(person.name)).split()):
        user.params["CN"] = name
    return user


def clean_text(text: str) -> str:
    return _CONTROL.sub("", text)


def series_rule(meeting: Meeting, first: datetime, count: int) -> vRecur:
    """`first` gives the weekday, and for a monthly series the week of the month."""
    assert meeting.repeat
    return rule_of(as_written(meeting.repeat, ()), local(first, meeting.zone).date(), count)


def fits_a_link(meeting: Meeting, spans: Sequence[Span]) -> bool:
    """Whether a rule can give these dates of a series with no exceptions."""
    assert meeting.repeat
    days = (local(span.start, meeting.zone).date() for span in spans)
    return as_written(meeting.repeat, days) == as_written(meeting.repeat, ())


def google_link(meeting: Meeting, spans: Sequence[Span]) -> str:
    query = {"action": "TEMPLATE", "dates": "/".join(f"{t:%Y%m%dT%H%M%SZ}" for t in spans[0])}
    if len(spans) > 1:
        first = meeting.award.occurrences[0].original if meeting.award else spans[0].start
        rule = series_rule(meeting, first, len(spans)).to_ical().decode()
        query |= {"recur": f"RRULE:{rule}", "ctz": meeting.zone}
    texts = {"details": _mark(meeting), "text": meeting.name, "location": meeting.place}
    return _link("https://calendar.google.com/calendar/render", query, texts, meeting.agenda)


def outlook_link(meeting: Meeting, span: Span) -> str:
    start, end = (f"{instant:%Y-%m-%dT%H:%M:%SZ}" for instant in span)
    query = {"path": "/calendar/action/compose", "rru": "addevent", "startdt": start, "enddt": end}
    texts = {"body": _mark(meeting), "subject": meeting.name, "location": meeting.place}
    base = "https://outlook.office.com/calendar/deeplink/compose"
    return _link(base, query, texts, meeting.agenda)


def _mark(meeting: Meeting) -> str:
    """A link cannot set a UID, so this is how a copy is known when it comes back in a feed."""
    return f"Convener reference: {meeting.uid}"


def _link(base: str, query: dict[str, str], texts: dict[str, str], agenda: str) -> str:
    """A button's URL holds 3,000 characters. Text that does not fit is in the file anyway.

    The first of the texts is the description, which the agenda goes in front of.
    """
    description, mark = next(iter(texts.items()))
    # Both calendars show the description as HTML.
    agenda = "<br>".join(escape(agenda, quote=False).splitlines())
    link = f"{base}?{urlencode(query, quote_via=quote)}"
    for name, text in [*texts.items(), (description, agenda and f"{agenda}<br><br>{mark}")]:
        longer = f"{base}?{urlencode(query | {name: text}, quote_via=quote)}"
        if text and len(longer) <= 2_900:
            link, query = longer, query | {name: text}
    return link


class _Writer:
    def __init__(
        self,
        meeting: Meeting,
        outcome: Outcome,
        people: Mapping[str, Person],
        itip: bool,
        dates: list[Occurrence],
    ) -> None:
        self.meeting, self.outcome, self.people, self.itip = meeting, outcome, people, itip
        every = [*dates, *(meeting.award.occurrences if meeting.award else ())]
        days = (local(each.original, meeting.zone).date() for each in every)
        self.pattern = meeting.repeat and as_written(meeting.repeat, days)

    def booking(self, award: Award, occurrences: list[Occurrence]) -> list[Event]:
        first = self._on_rule(occurrences[0].original)
        span = Span(first, first + self.meeting.duration)
        master = self._event(span, award.attendees, "CONFIRMED")
        if self.pattern:
            day = local(award.occurrences[0].original, self.meeting.zone).date()
            master.add("rrule", rule_of(self.pattern, day, len(occurrences)))
        events = [master]
        is_long = sum(len(each.attendees or ()) for each in occurrences) > _MOST_NAMES
        for occurrence in occurrences:
            original = self._on_rule(occurrence.original)
            if occurrence.cancelled:
                master.add("exdate", self._time(original))
            elif occurrence.attendees is not None or original != occurrence.original:
                attendees = award.attendees_of(occurrence)
                if is_long and occurrence.span.end <= self.outcome.at:
                    attendees = attendees[:_NAMES_IN_THE_PAST]
                events.append(self._event(occurrence.span, attendees, "CONFIRMED"))
                events[-1].add("recurrence-id", self._time(original))
        return events

    def cancellation(self, award: Award) -> Event:
        assert self.outcome.span
        affected = [
            occurrence
            for occurrence in award.occurrences
            if not self.outcome.is_about_one or occurrence.original == self.outcome.occurrence
        ]
        attendees = [p for a in award.attendance(affected or award.occurrences) for p in a.people]
        event = self._event(self.outcome.span, list(dict.fromkeys(attendees)), "CANCELLED")
        if self.outcome.occurrence:
            event.add("recurrence-id", self._time(self._on_rule(self.outcome.occurrence)))
        return event

    def _event(self, span: Span, attendees: list[str], status: str) -> Event:
        meeting = self.meeting
        people = [self.people.get(person) or Person(person) for person in attendees]
        place = ", ".join(filter(None, [*(p.name for p in people if p.is_room), meeting.place]))
        event = Event()
        event.add("uid", meeting.uid)
        event.add("sequence", (self.outcome.sequence or 0) + len(meeting.edits) + meeting.turnover)
        changes = [self.outcome.at, *meeting.edits, meeting.turnover_at or self.outcome.at]
        event.add("dtstamp", max(changes).astimezone(UTC))
        event.add("dtstart", self._time(span.start))
        event.add("dtend", self._time(span.end))
        event.add("status", status)
        texts = {"summary": meeting.name, "location": place, "description": meeting.agenda}
        for name, text in texts.items():
            if text:
                event.add(name, Text(clean_text(text)))
        if self.itip:  # given attendees, a CalDAV server would send invitations of its own
            event.add("organizer", address(self.people.get(meeting.host) or Person(meeting.host)))
            for person in (person for person in people if person.email):
                user = address(person)
                user.params.update(PARTSTAT="ACCEPTED", RSVP="FALSE")
                event.add("attendee", user)
        return event

    def _on_rule(self, original: datetime) -> datetime:
        """Where the rule that is written puts a date."""
        if not (self.pattern and self.pattern.day_of_month):
            return original
        wall = local(original, self.meeting.zone)
        day = in_month(wall.date(), self.pattern.day_of_month)
        return original if day == wall.date() else datetime.combine(day, wall.timetz())

    def _time(self, instant: datetime) -> datetime:
        """A series needs its zone to keep its local hour; anything else is safest in UTC.
        So is the second of a repeated local time, which would be read as the first."""
        wall = local(instant, self.meeting.zone)
        return wall if self.meeting.repeat and not wall.fold else instant.astimezone(UTC)


class Text(vText):
    r"""icalendar takes the \N in C:\New for a line break before it escapes the text."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).replace("\n", r"\n").encode()
