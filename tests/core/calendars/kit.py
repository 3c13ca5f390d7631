"""Small calendars, and spans in few words."""

from datetime import UTC, datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from core.calendars.parser import parse_calendar
from core.spans import Span


def span(text):
    """In UTC in 2027: "02-01 09:00 10:00", or "02-01 23:00 02-02 23:00"."""
    day, start, *end = text.split()
    end = end if len(end) == 2 else [day, *end]
    moments = (f"2027-{day} {start}", f"2027-{end[0]} {end[1]}")
    return Span(*(datetime.fromisoformat(moment).replace(tzinfo=UTC) for moment in moments))


def spans(*texts):
    return tuple(map(span, texts))


YEAR = span("01-01 00:00 12-31 00:00")
NINE = ("DTSTART:20270201T090000Z", "DTEND:20270201T100000Z")
AT_NINE = spans("02-01 09:00 10:00")


def part(name, *lines):
    return "\r\n".join([f"BEGIN:{name}", *lines, f"END:{name}"])


def event(*lines):
    return part("VEVENT", "SUMMARY:Secret plans", *lines)


def calendar(*lines):
    return (part("VCALENDAR", "VERSION:2.0", "PRODID:tests", *lines) + "\r\n").encode()


def zipped(files, method=ZIP_DEFLATED):
    buffer = BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def parse(content, email="", window=YEAR):
    """As read by someone in Berlin."""
    return parse_calendar(content, "Europe/Berlin", window, email)


def read(*lines, **options):
    return parse(calendar(*lines), **options)
