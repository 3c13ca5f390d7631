"""A whole command: which kind it is, where its title ends, and the request that it makes."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from bot.command.checks import check
from bot.command.clauses import EXAMPLE, Draft
from bot.command.days import Viewpoint
from bot.command.emoji import with_emoji
from bot.command.formatting import unformatted
from bot.command.people import names_people
from bot.command.repeats import series
from bot.command.request import Reading, Request
from bot.command.timing import times_of, window_of
from bot.command.tokens import Cursor, quote
from core.errors import UserError
from core.working_time import WorkingTime

_SUBCOMMANDS = {
    spelling: name
    for name, spellings in {
        "help": "help ? -h --help -help —help –help usage",
        "list": "list ls meetings",
        "hours": "hours",
        "calendar": "calendar calendars calender cal",
        "rooms": "rooms",
        "erase": "erase",
        "when": "when",
    }.items()
    for spelling in spellings.split()
}
# A calendar's address, with or without Slack's brackets. A user name and a password may follow it.
_ADDRESS = re.compile(r"(?<!\S)(\S*?(?:://|\w\.\w+/)\S*)")
# Whether words are clauses at all does not depend on the day or the zone.
_ANY_VIEW = Viewpoint(datetime(2000, 1, 1, tzinfo=UTC), "UTC", WorkingTime("UTC"))


class Unreadable(UserError):
    """A command with a fault. `partial` holds all that could be read, to fill in a form."""

    def __init__(
        self, fault: UserError, partial: Request, readings: tuple[Reading, ...] = ()
    ) -> None:
        super().__init__(str(fault), fault.field)
        self.partial, self.readings = partial, readings


def subcommand(text: str) -> tuple[str, str] | None:
    """Its name and the rest, still in Slack's markup but unformatted; None for a meeting."""
    word, rest = [*_cleaned(text.strip()).split(maxsplit=1), "", ""][:2]
    name = _SUBCOMMANDS.get(word.casefold().rstrip("?:") or word)
    if name is None:
        return None
    cursor = Cursor(rest)
    end = _introducing_with(cursor)
    if end is not None:
        del cursor.tokens[end:]
        draft = Draft(_ANY_VIEW)
        draft.read(cursor)
        # Only a stray word is a fault without a field, and only a title has stray words.
        if name != "when" or any(fault.field is None for fault in draft.faults):
            return None
    return name, rest.strip()


def read_command(text: str, now: datetime, host: WorkingTime | None) -> Request:
    cursor = Cursor(text)
    title, fault = _title(cursor)
    return _request(cursor, now, host, " ".join(title.splitlines()), fault)


def read_question(text: str, now: datetime, host: WorkingTime | None) -> Request:
    """What follows `/schedule when`."""
    return _request(Cursor(text), now, host)


def _cleaned(text: str) -> str:
    """With emoji and without formatting, but with every character of an address and a login."""
    words, *address_and_login = _ADDRESS.split(text, maxsplit=1)
    return unformatted(with_emoji(words), *address_and_login)


def _title(cursor: Cursor) -> tuple[str, UserError | None]:
    """Leaves the cursor at the first clause."""
    quoted = cursor.quoted()
    if quoted is not None:
        cursor.skip(",", ":")
        if cursor.done or Draft(_ANY_VIEW).starts_clause(cursor):
            return quoted, None
    cursor.at = 0
    end = _introducing_with(cursor)
    fault = None
    if end is None:
        people = _first_people(cursor)
        withs = [at for at, token in enumerate(cursor.tokens[:people]) if token.key == "with"]
        end = withs[-1] if withs else len(cursor.tokens) if people is None else people
        if people and not withs:
            cursor.at = end
            fault = UserError(
                f'Put "with" between the title {quote(cursor.since(0))} and the people, '
                f"as in: {EXAMPLE}",
                "title",
            )
    cursor.at = end
    return cursor.typed(0, cursor.token().start).strip(), fault


def _introducing_with(cursor: Cursor) -> int | None:
    """Where the first `with` stands that people follow, outside any quotes."""
    found = None
    while found is None and not cursor.done:
        if cursor.peek() == '"' and cursor.quoted() is not None:
            continue
        if cursor.next().key == "with" and cursor.sees(names_people):
            found = cursor.at - 1
    cursor.at = 0
    return found


def _first_people(cursor: Cursor) -> int | None:
    while not cursor.done:
        start = cursor.at
        try:
            if names_people(cursor):
                return start
        except UserError:  # a wrong quorum, which reading the clauses will report
            return start
        cursor.at = max(cursor.at, start + 1)
    return None


def _request(
    cursor: Cursor,
    now: datetime,
    host: WorkingTime | None,
    title: str = "",
    fault: UserError | None = None,
) -> Request:
    draft = _draft(cursor, now.astimezone(UTC), host)
    if fault:
        draft.faults.insert(0, fault)
    request = replace(_assemble(draft), title=title)
    if request.groups and not (host or cursor.zones or _all_carry_offsets(draft)):
        draft.faults.append(
            UserError(
                "I do not know your time zone. Set it once with /schedule hours Europe/Berlin, "
                "or name one in the command, as in: tomorrow at 15:00 Berlin time.",
                "zone",
            )
        )
    with draft.noting_faults():
        check(request, now)
    if draft.faults:
        raise Unreadable(draft.faults[0], request)
    return request


def _draft(cursor: Cursor, now: datetime, host: WorkingTime | None) -> Draft:
    """A zone or a repeat, wherever it stands, changes what other clauses mean: so read twice."""
    start = cursor.at
    first = Draft(Viewpoint(now, host.zone, host) if host else Viewpoint.of(now, "UTC"))
    first.read(cursor)
    zone = cursor.zones[0] if cursor.zones else first.view.zone
    view = Viewpoint(now, zone, host or WorkingTime.usual_in(zone), bool(first.rhythm.value))
    if view == first.view:
        return first
    cursor.at = start
    second = Draft(view)
    second.read(cursor)
    return second


def _assemble(draft: Draft) -> Request:
    window = repeat = None
    with draft.noting_faults():
        window = window_of(draft)
    times = times_of(draft, window)
    with draft.noting_faults():
        repeat = series(draft.rhythm.value, draft.end.value, bool(draft.rotating.value))
    if times and draft.slots.value not in (None, len(times)):
        draft.faults.append(
            UserError(
                f"{quote(draft.slots.typed)} does not go with {quote(draft.times.typed)}: "
                "named times are the slots. Keep one, or give a window such as next week.",
                "times",
            )
        )
    deadline = draft.deadline.value
    return Request(
        zone=draft.view.zone,
        groups=tuple(draft.groups),
        without_host=bool(draft.without_host.value),
        duration=Request.duration if draft.duration.value is None else draft.duration.value,
        window=None if times else window,
        times=times,
        slots=Request.slots if draft.slots.value is None else draft.slots.value,
        reply_by=deadline if isinstance(deadline, datetime) else None,
        reply_within=deadline if isinstance(deadline, timedelta) else None,
        place=draft.place.value or "",
        agenda=draft.agenda.value or "",
        repeat=repeat,
        room=draft.room.value or "",
        any_room=draft.room.value == "",
        private=bool(draft.private.value),
    )


def _all_carry_offsets(draft: Draft) -> bool:
    """Then nothing in the command depends on a zone."""
    times = draft.times.value or []
    local_deadline = isinstance(draft.deadline.value, datetime)
    return bool(times) and all(each.offset for each in times) and not local_deadline
