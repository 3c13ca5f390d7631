"""Single clauses on their own, as a form's field or a command-line option holds them."""

from datetime import datetime, timedelta

from bot.command import deadlines, repeats
from bot.command.addresses import as_people, is_guest
from bot.command.amounts import length
from bot.command.checks import check_deadline, check_duration, check_repeat, check_times
from bot.command.clauses import Draft
from bot.command.days import Viewpoint
from bot.command.moments import moments
from bot.command.people import quorum
from bot.command.request import GroupRequest, Mention
from bot.command.timing import is_series, timing_of
from bot.command.tokens import Cursor, quote, read_all
from bot.command.zone_names import noted_zone, zone
from core.errors import UserError
from core.series import Repeat
from core.working_time import WorkingTime


def read_duration(text: str) -> timedelta:
    def read(cursor: Cursor) -> timedelta | None:
        cursor.take("for")
        return length(cursor)

    duration = read_all(text, read, "duration", "Write a length like 45m, 1h30 or 2 hours.")
    check_duration(duration)
    return duration


def read_times(text: str, now: datetime, zone: str) -> tuple[datetime, ...]:
    def read(cursor: Cursor) -> tuple[datetime, ...] | None:
        cursor.skip(";")
        start = cursor.at
        moments(cursor, Viewpoint.of(now, zone))
        view = Viewpoint.of(now, noted_zone(cursor) or zone)
        cursor.at = start
        found = moments(cursor, view) or []
        return tuple(sorted({each.instant(view.zone, view.today) for each in found})) or None

    lines = ";".join(text.strip().splitlines())
    times = read_all(lines, read, "times", "Write times like: next Friday 15:30 or tomorrow 10am.")
    check_times(times, now, zone)
    return times


def read_zone(text: str) -> str:
    advice = "Write a city, or a name such as Europe/Berlin."
    return read_all(text, lambda cursor: zone(cursor, expected=True), "zone", advice)


def read_quorum(text: str) -> GroupRequest:
    advice = "Write all, any, half, optional, a number or 60%."
    return read_all(text, lambda cursor: quorum(cursor, alone=True), "quorum", advice)


def read_addresses(text: str) -> tuple[list[Mention], list[Mention]]:
    """Those that are needed, and those that are said to be optional."""
    cursor, faults = as_people(Cursor(text))
    for fault in faults.values():
        raise fault
    needed: list[Mention] = []
    optional: list[Mention] = []
    all_optional = False
    while not cursor.done:
        token = cursor.token()
        if token.mention and is_guest(token):
            cursor.next()
            (optional if cursor.take("( optional )") or all_optional else needed).append(
                token.mention
            )
        elif cursor.take("optional :", "optional") and not cursor.done:
            all_optional = True
        elif not cursor.take(",", ";", ".", "&", "and"):
            raise UserError(
                f"I cannot read {quote(cursor.typed(token.start, len(cursor.text)))}. "
                "Write addresses like: jo@example.org (Tokyo), sam@example.net.",
                "groups",
            )
    return needed, optional


def read_repeat(text: str, now: datetime, zone: str) -> Repeat:
    """Without its first date, a series that was given no end runs for six months from now."""

    def read(cursor: Cursor) -> Repeat | None:
        draft = Draft(Viewpoint(now, zone, WorkingTime.usual_in_slack_zone(zone), in_series=True))
        draft.read_series(cursor)
        return timing_of(draft).repeat if is_series(draft) else None

    repeat = read_all(text, read, "repeat", f"Write it like: {repeats.EXAMPLE}.")
    check_repeat(repeat, now, zone)
    return repeat


def read_deadline(text: str, now: datetime, host: WorkingTime) -> datetime | timedelta:
    def read(cursor: Cursor) -> datetime | timedelta | None:
        cursor.take(*deadlines.OPENERS)
        start = cursor.at
        deadlines.deadline(cursor, Viewpoint(now, host.zone, host))
        cursor.at = start
        return deadlines.deadline(cursor, Viewpoint(now, noted_zone(cursor) or host.zone, host))

    deadline = read_all(text, read, "deadline", deadlines.ADVICE)
    check_deadline(deadline, now, host.zone)
    return deadline
