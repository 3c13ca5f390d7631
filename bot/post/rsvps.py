"""Answers to an invitation, as calendar programs mail them (RFC 6047)."""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.message import Message
from typing import Literal

from bot.post.mime import content_of, own_parts, text_of
from core.calendars.components import Component, Property, read_calendars, unfold
from core.calendars.tzids import Zones
from core.calendars.values import UNREADABLE, read_duration, read_email, read_time
from core.errors import UserError
from core.spans import Span

_MOST_BYTES, _MOST_RSVPS, _LONGEST_COMMENT = 2**18, 500, 2_000
_METHOD = re.compile(r"^METHOD[ \t]*:[ \t]*(REPLY|COUNTER)\b", re.IGNORECASE | re.MULTILINE)
_EXCHANGE_WRAPPING, _WRAPPED_UID = "040000008200E000", b"vCal-Uid\x01\0\0\0"


@dataclass(frozen=True)
class Rsvp:
    method: Literal["REPLY", "COUNTER"]
    uid: str
    attendee: str
    partstat: str  # in capitals, such as ACCEPTED, DECLINED or TENTATIVE
    sequence: int = 0
    recurrence_id: datetime | None = None  # in UTC: the original start of the one date it is about
    proposed: Span | None = None  # iOS proposes in a REPLY, and may give only a start: no length
    comment: str = ""
    onwards: bool = False  # it is about the later dates too


@dataclass(frozen=True)
class Rsvps:
    answers: tuple[Rsvp, ...]


def calendars_in(mail: Message) -> list[bytes]:
    def content(part: Message) -> bytes:
        # UTF-8 stays as it is, since a line may be folded in the middle of a character.
        is_utf8 = part.get_content_charset("utf-8") in ("utf-8", "us-ascii")
        return content_of(part) if is_utf8 else text_of(part).encode()

    return [
        content(part)[:_MOST_BYTES]
        for part in own_parts(mail)
        if part.get_content_type() in ("text/calendar", "application/ics")
        or part.get_filename("").lower().endswith(".ics")
    ][:4]


def read_rsvps(calendars: list[bytes], sender: str) -> Rsvps | None:
    """None if no calendar is an answer. One that is, but cannot be read, gives no answers."""
    # The part's own method= is ignored: Apple leaves it out, and Google calls a COUNTER a REPLY.
    replies = [content for content in calendars if _METHOD.search(unfold(content))]
    for content in replies:  # the others are copies of the first
        with suppress(UserError, *UNREADABLE):
            if answers := tuple(_answers(read_calendars(_mended(content))[0], sender)):
                return Rsvps(answers)
    return Rsvps(()) if replies else None


def _mended(content: bytes) -> bytes:
    """Without quotes, the colons in a proposal from iOS would end the parameters."""
    bare = r"(TO-ALL-PROPOSED-NEW-TIME=)(DTSTART:\w+(?:;STATUS:[\w-]*)?(?:;(?=[;:]))?)"
    return re.sub(bare, r'\1"\2"', unfold(content)).encode()


def _answers(calendar: Component, sender: str) -> Iterator[Rsvp]:
    events = calendar.named("VEVENT")
    if sum(len(event.all("ATTENDEE")) or 1 for event in events) > _MOST_RSVPS:
        return
    is_counter = calendar.keyword("METHOD") == "COUNTER"
    times = (event.text(name) for event in events for name in ("DTSTART", "RECURRENCE-ID"))
    years = [int(year[0]) for time in times if (year := re.search(r"2[01]\d\d(?=\d{4}T)", time))]
    zones = Zones(calendar, "UTC", max(years, default=2000))
    for event in events:
        # If this cannot be read, nothing is: a no to one date must not become a no to them all.
        one = event.first("RECURRENCE-ID")
        original = _instant(one, zones) if one else None
        span = _span(event, zones)
        for attendee in event.all("ATTENDEE") or [Property(sender, {})] * is_counter:
            yield Rsvp(
                "COUNTER" if is_counter else "REPLY",
                _unwrapped(event.text("UID")),
                _address(attendee),
                attendee.keyword("PARTSTAT") or "NEEDS-ACTION",
                int(event.text("SEQUENCE") or 0),
                original,
                span if is_counter else _proposed_by_ios(attendee, span),
                _comment(event, attendee),
                onwards=bool(one and one.keyword("RANGE") == "THISANDFUTURE"),
            )


def _instant(line: Property, zones: Zones) -> datetime:
    time = read_time(line.value)
    if not isinstance(time, datetime) or not 2000 <= time.year <= 2200:
        raise ValueError("not the time of a meeting")
    if not time.tzinfo:
        tzid = line.parameters.get("TZID", "")
        time = time.replace(tzinfo=zones.named(tzid))
        if not tzid or zones.unknown:
            raise ValueError("a time in no known zone")
    return time.astimezone(UTC)


def _span(event: Component, zones: Zones) -> Span | None:
    with suppress(*UNREADABLE):
        if starts := event.first("DTSTART"):
            start = _instant(starts, zones)
            if ends := event.first("DTEND"):
                end = _instant(ends, zones)
            else:
                end = start + read_duration(event.text("DURATION") or "PT0S")
            return Span(start, end) if start <= end else None
    return None


def _proposed_by_ios(attendee: Property, present: Span | None) -> Span | None:
    proposal = attendee.keyword("TO-ALL-PROPOSED-NEW-TIME")
    if found := re.search(r"DTSTART:(2[01]\d{6}T\d{6}Z)", proposal):
        start = datetime.fromisoformat(found[1])
        return Span(start, start + (present.duration if present else timedelta()))
    return None


def _address(attendee: Property) -> str:
    """iCloud names its own users by a path, with the address beside it."""
    address = read_email(attendee.value)
    return address if "@" in address else read_email(attendee.parameters.get("EMAIL", address))


def _unwrapped(uid: str) -> str:
    if uid.upper().startswith(_EXCHANGE_WRAPPING):
        with suppress(ValueError):
            return bytes.fromhex(uid).partition(_WRAPPED_UID)[2].rstrip(b"\0").decode() or uid
    return uid


def _comment(event: Component, attendee: Property) -> str:
    googles = attendee.parameters.get("X-RESPONSE-COMMENT", "")[:_LONGEST_COMMENT]
    text = googles or event.text("COMMENT")[:_LONGEST_COMMENT]
    text = re.sub(r"\\(.)", lambda escape: "\n" if escape[1] in "nN" else escape[1], text)
    text = html.unescape(text) if googles else text
    return re.sub("[\x00-\x08\x0b-\x1f\u200b]", "", text).strip()
