"""A person's week in the company's calendar, on their own clock, as JSON."""

from datetime import date, datetime, time, timedelta

from bot.sandbox.model import Json, User
from bot.sandbox.page.drawing import zone_of
from bot.sandbox.suites import Entry, Suite
from core.spans import Span

DAY, WEEK = timedelta(days=1), timedelta(weeks=1)
# Well inside what dates can hold, so that the days around one can be worked out.
YEARS = range(1970, 3000)

_HORIZON = timedelta(days=400)
_MOST_GUESTS = 8


def has_calendar(suite: Suite, user: User) -> bool:
    return any(person.email == (user.email or "").lower() for person in suite.people)


def key_of(entry: Entry) -> str:
    """It stays the same when the entry moves."""
    source = entry.event or entry.busy
    return f"{source and source.id}/{entry.original or ''}"


def draw_week(suite: Suite, user: User, now: datetime, day: date | None) -> Json:
    """The week that holds `day`, or else the person's next event, or else today."""
    zone, email = zone_of(user), user.email or ""
    if day is None:
        ahead = (e.span.start for e in suite.week(email, now, now + _HORIZON) if e.event)
        day = next(ahead, now).astimezone(zone).date()
    monday = day - day.weekday() * DAY
    days = [monday + number * DAY for number in range(7)]
    midnights = [datetime.combine(each, time(), zone) for each in (*days, monday + WEEK)]
    entries = suite.week(email, midnights[0], midnights[-1])
    return {
        "suite": suite.name,
        "week": str(monday),
        "previous": str(monday - WEEK),
        "next": str(monday + WEEK),
        "title": _title(monday, days[-1]),
        "days": [
            {
                "date": str(each),
                "label": day_label(each),
                "isToday": each == now.astimezone(zone).date(),
                "entries": [_entry(e, user, each) for e in entries if e.span.overlaps(whole)],
            }
            for each, whole in zip(days, map(Span, midnights, midnights[1:]), strict=True)
        ],
    }


def day_label(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def _title(first: date, last: date) -> str:
    start = f"{first.day}–" if first.month == last.month else f"{first.day} {first:%b} – "
    return f"{start}{last.day} {last:%b %Y}"


def _entry(entry: Entry, user: User, day: date) -> Json:
    start, end = (moment.astimezone(zone_of(user)) for moment in (entry.span.start, entry.span.end))
    hours = "–".join(f"{t:%H:%M}" if t.date() == day else f"{t:%a %H:%M}" for t in (start, end))
    drawn: Json = {
        "key": key_of(entry),
        "at": start.timestamp(),
        "start": f"{start:%Y-%m-%dT%H:%M}",
        "hours": "All day" if entry.all_day else hours,
        "title": entry.title,
        "kind": entry.kind,
    }
    if event := entry.event:
        own = event.date(entry.original)
        guests = [
            {"name": _name(email), "response": guest.response, "isOptional": guest.optional}
            for email, guest in own.attendees.items()
            if email != event.organizer
        ]
        drawn["event"] = {
            "host": _name(event.organizer),
            "isMine": entry.hosts,
            "response": entry.response,
            "repeats": entry.original is not None,
            "place": own.place,
            "link": event.link,
            "guests": guests[:_MOST_GUESTS],
            "moreGuests": len(guests[_MOST_GUESTS:]),
        }
    return drawn


def _name(email: str) -> str:
    return email.partition("@")[0].title()
