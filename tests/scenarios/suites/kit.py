import re
from datetime import UTC, datetime, timedelta

import pytest

from bot.sandbox.suites import GoogleSuite, MicrosoftSuite

HALF = timedelta(minutes=30)
google_only = pytest.mark.parametrize("kind", [GoogleSuite])
microsoft_only = pytest.mark.parametrize("kind", [MicrosoftSuite])


def at(day, hour=10, month=2):
    """Berlin's winter time."""
    return datetime(2027, month, day, tzinfo=UTC) + timedelta(hours=hour - 1)


def busy(office, user, day, hour=10, kind="busy", hours=1):
    return office.suite.add_busy(user.email, at(day, hour), at(day, hour + hours), kind)


def reading(office):
    """What a call that reads someone's calendar has in its method and path."""
    is_google = isinstance(office.suite, GoogleSuite)
    return "GET /calendar/v3/calendars/primary/events" if is_google else "getSchedule"


def creating(office):
    is_google = isinstance(office.suite, GoogleSuite)
    path = "calendar/v3/calendars/primary" if is_google else f"v1.0/users/{office.pm.email}"
    return f"POST /{path}/events"


def the_event(office):
    [event] = office.suite.events
    return event


def roles(holder):
    """Of an event or one of its dates, by name, without those who have declined."""
    return {
        address.lower().partition("@")[0]: "room"
        if a.resource
        else "optional" * a.optional or "yes"
        for address, a in holder.attendees.items()
        if a.response != "declined"
    }


def starts(event):
    return sorted(date.span.start for date in event.dates())


def meeting(office):
    [stored] = office.stored()
    return stored


def poll(office):
    office.wait(minutes=16)


def reschedule(office, when, date=None):
    office.manage("Reschedule")
    labels = re.findall(f"{date}[^']*", repr(office.slack.modal(office.pm).blocks)) if date else []
    values = {"Or these times": when} | ({"Move": labels[0]} if date else {})
    assert not office.submits(office.pm, values)
