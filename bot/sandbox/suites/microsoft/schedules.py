"""getSchedule: several people's availability and working hours."""

from datetime import timedelta
from statistics import mode

from tzlocal.windows_tz import tz_win

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.microsoft.payloads import SHOWN_AS
from bot.sandbox.suites.microsoft.schemas import SCHEDULE
from bot.sandbox.suites.microsoft.times import read_time, shown_zone, time_json
from bot.sandbox.suites.model import WEEKDAYS, Entry, Hours, Person
from bot.sandbox.suites.shapes import body_of, required
from core.spans import Span

_MOST_ADDRESSES = 20
_MOST_ENTRIES = 1000
_LONGEST_WINDOW = timedelta(days=62)
_DIGITS = {"tentative": "1", "busy": "2", "oof": "3"}


def get_schedule(company: Company, call: Call, mailbox: Person) -> Reply:
    body = body_of(call, SCHEDULE)
    window = Span(read_time(body.get("startTime")), read_time(body.get("endTime")))
    minutes = body.get("availabilityViewInterval", 30)
    if len(required(body, "schedules")) > _MOST_ADDRESSES:
        raise Mistake(f"At most {_MOST_ADDRESSES} addresses.", "ErrorMailboxDataArrayTooBig")
    if window.duration > _LONGEST_WINDOW:
        raise Mistake("The time range is longer than 62 days.", "ErrorTimeIntervalTooBig")
    if window.end <= window.start:
        raise Mistake("The time range is empty.", "ErrorInvalidTimeInterval")
    if not 5 <= (minutes or 0) <= 1440:
        raise Mistake("The interval must be 5 to 1440.", "ErrorInvalidMergedFreeBusyInterval")
    step = timedelta(minutes=minutes)
    value = [
        {"scheduleId": name, **_schedule(company, name.lower(), window, step, shown_zone(call))}
        for name in body["schedules"]
    ]
    return 200, {"value": value}


def _schedule(company: Company, email: str, window: Span, step: timedelta, zone: str) -> Json:
    person = company.people.get(email)
    if not person:
        return _error("ErrorMailRecipientNotFound", "Unable to resolve the e-mail address.")
    if company.faults.is_unreadable(email):
        return _error("ErrorInternalServerError", "The mailbox could not be reached.")
    entries = [entry for entry in company.entries(email, window) if entry.kind in SHOWN_AS]
    if len(entries) > _MOST_ENTRIES:
        return _error("5006", "The result set contains too many calendar entries.")
    items = [
        {
            "isPrivate": False,
            "status": SHOWN_AS[entry.kind],
            "subject": entry.title,
            "start": time_json(entry.span.start, zone),
            "end": time_json(entry.span.end, zone),
        }
        for entry in entries
    ]
    hours = {"workingHours": _hours(person.hours, person.zone)} if person.hours else {}
    return {"availabilityView": _view(entries, window, step), "scheduleItems": items, **hours}


def _error(code: str, message: str) -> Json:
    return {"error": {"responseCode": code, "message": message}, "scheduleItems": []}


def _hours(hours: Hours, zone: str) -> Json:
    """Outlook has one span for all working days, so the commonest stands for the rest."""
    start, end = (divmod(min(minute, 1439), 60) for minute in mode(hours.values()))
    return {
        "daysOfWeek": [WEEKDAYS[day] for day in sorted(hours)],
        "startTime": "{:02}:{:02}:00.0000000".format(*start),
        "endTime": "{:02}:{:02}:00.0000000".format(*end),
        "timeZone": {"name": tz_win.get(zone, "Customized Time Zone")},
    }


def _view(entries: list[Entry], window: Span, step: timedelta) -> str:
    digits = ["0"] * -(-window.duration // step)
    for entry in entries:
        first = (entry.span.start - window.start) // step
        end = -((window.start - entry.span.end) // step)
        for index in range(max(first, 0), min(end, len(digits))):
            digits[index] = max(digits[index], _DIGITS.get(SHOWN_AS[entry.kind], "0"))
    return "".join(digits)
