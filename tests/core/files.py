"""Reading back the calendar files that are written for a meeting."""

from datetime import UTC, datetime

import recurring_ical_events
from icalendar import Calendar

from core import ics
from tests.core.office import DAY

WEEK = 7 * DAY
BERLIN = "Europe/Berlin"


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def with_addresses(office):
    for name in ("host", "ana", "ben"):
        office.describe(name, email=f"{name}@example.org")
    return office


def file(office, meeting, outcome=-1, **options):
    return ics.write_ics(meeting, meeting.outcomes[outcome], office.people, **options)


def read(content):
    calendar = Calendar.from_ical(content)
    return calendar.get("METHOD"), calendar.walk("VEVENT")


def spans(content):
    """As a calendar would show them, in UTC."""
    events = recurring_ical_events.of(Calendar.from_ical(content)).all()
    return sorted((event.start.astimezone(UTC), event.end.astimezone(UTC)) for event in events)
