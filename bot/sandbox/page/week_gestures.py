"""What a person does in their week on the page, carried out in the suite's stand-in."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from bot.sandbox.model import Json, User
from bot.sandbox.page.drawing import zone_of
from bot.sandbox.page.weeks import YEARS, day_label, key_of
from bot.sandbox.suites import Entry, Suite

_HOUR = timedelta(hours=1)


def change_week(suite: Suite, user: User, gesture: Json) -> str:
    """Return what happened, in words. In a series only the one date changes."""
    email = user.email or ""
    if gesture.get("change") == "add":
        start = _start(user, gesture)
        suite.add_busy(email, start, start + _HOUR)
        return f"You are busy for an hour from {_in_words(user, start)}."
    entry = _entry(suite, email, gesture)
    match gesture.get("change"):
        case "remove" if entry.busy:
            suite.remove(entry.busy)
            return "Removed."
        case "accept" if entry.event and not entry.hosts:
            suite.respond(email, entry.event, "accepted", entry.original)
            return "Accepted."
        case "decline" if entry.event and not entry.hosts:
            suite.respond(email, entry.event, "declined", entry.original)
            return "Declined."
        case "move" if entry.event and entry.hosts:
            start = _start(user, gesture)
            suite.move(entry.event, start, date=entry.original)
            return f"Moved to {_in_words(user, start)}."
        case "delete" if entry.event and entry.hosts:
            suite.delete(entry.event, entry.original)
            return "Deleted."
    raise ValueError("A host can move or delete an event, and a guest can accept or decline it.")


def _entry(suite: Suite, email: str, gesture: Json) -> Entry:
    """Only from the person's own calendar, and only if it is still where the page showed it."""
    with suppress(TypeError, ValueError, OverflowError, OSError):
        start = datetime.fromtimestamp(gesture.get("at", ""), UTC)
        for entry in suite.week(email, start, start + _HOUR):
            if key_of(entry) == gesture.get("key") and entry.span.start == start:
                return entry
    raise LookupError("That is no longer at that time in your calendar.")


def _start(user: User, gesture: Json) -> datetime:
    try:
        typed = datetime.strptime(str(gesture.get("start")), "%Y-%m-%dT%H:%M").replace(
            tzinfo=zone_of(user)
        )
    except ValueError:
        raise ValueError("Choose a day and a time.") from None
    if typed.year not in YEARS:
        raise ValueError("Choose a nearer year.")
    return typed.astimezone(UTC)


def _in_words(user: User, moment: datetime) -> str:
    local = moment.astimezone(zone_of(user))
    return f"{day_label(local.date())}, {local:%H:%M}"
