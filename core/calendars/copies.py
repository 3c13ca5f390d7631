"""Copies of our meetings under someone else's UID, as the Google and Outlook buttons make them."""

import html
import re
import unicodedata
from typing import NamedTuple

from core.calendars.components import Component
from core.meeting import UID_SUFFIX, Meeting
from core.spans import Span

# What core.ics puts in the description of a link.
_MARK = re.compile(rf"Convener\s+reference:\s*([\w.:-]+){re.escape(UID_SUFFIX)}", re.IGNORECASE)
_ESCAPE = re.compile(r"\\(.)")
_BREAK = re.compile(r"</?(?:br|p|div)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"</?[a-z][\w:]*(?:\s[^<>]*)?/?>", re.IGNORECASE)


class Booking(NamedTuple):
    """A title and a time by which a copy that has no mark is known."""

    meeting: str
    title: str
    span: Span


def bookings_of(meeting: Meeting) -> list[Booking]:
    """Earlier times count too, because a copy stays behind when its meeting moves."""
    if not meeting.booking:
        return []
    spans = {occurrence.span for occurrence in meeting.booking.occurrences}
    spans.update(span for each in meeting.outcomes for span in (each.span, each.was) if span)
    return [Booking(meeting.id, plain_title(meeting.name), span) for span in sorted(spans)]


def marked_meeting(event: Component) -> str:
    """The id of the meeting whose mark is in an event's description, or "" if there is none."""
    for line in (*event.all("DESCRIPTION"), *event.all("X-ALT-DESC")):
        text = html.unescape(_TAG.sub("", _BREAK.sub(" ", _unescaped(line.value))))
        if marks := _MARK.findall(text):
            return str(marks[-1])  # the agenda comes first, and may quote another meeting's
    return ""


def title_of(event: Component) -> str:
    return plain_title(_unescaped(event.text("SUMMARY")))


def plain_title(title: str) -> str:
    """Without the differences that a trip through a link and a calendar can make."""
    return " ".join(unicodedata.normalize("NFKC", html.unescape(title)).casefold().split())


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: "\n" if found[1] in "nN" else found[1], text)
