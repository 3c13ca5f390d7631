"""A whole command, and the request that it makes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from html import escape

from bot.command import doubts, other_commands
from bot.command.checks import check
from bot.command.clauses import Draft
from bot.command.phrases import Rewording, Unclear
from bot.command.request import Doubt, Reading, Request
from bot.command.resolving import Timing
from bot.command.subcommands import subcommand as subcommand
from bot.command.timing import is_series, timing_of
from bot.command.tokens import Cursor, quote
from bot.command.viewpoint import Viewpoint
from bot.command.wording import Wording, replacing
from core.errors import UserError
from core.working_time import WorkingTime

_MOST_READINGS, _MOST_FAULTS = 3, 5


class Unreadable(UserError):
    """A command with a fault. `partial` holds all that could be read, to fill in a form."""

    def __init__(
        self, fault: UserError, partial: Request, readings: tuple[Reading, ...] = ()
    ) -> None:
        super().__init__(str(fault), fault.field)
        self.partial, self.readings = partial, readings


def read_command(text: str, now: datetime, host: WorkingTime | None) -> Request:
    return _read(text, now.astimezone(UTC), host, with_title=True)


def read_question(text: str, now: datetime, host: WorkingTime | None) -> Request:
    """What follows `/schedule when`."""
    return _read(text, now.astimezone(UTC), host, with_title=False)


def _read(text: str, now: datetime, host: WorkingTime | None, *, with_title: bool) -> Request:
    request, draft = _request(text, now, host, with_title)
    line = _wording(draft, request) if with_title else None

    def can_be_followed(reading: Reading) -> bool:
        commands = (each for each in (reading.text, *reading.more) if not subcommand(each))
        return not any(_request(each, now, host, with_title)[1].faults for each in commands)

    def with_sound_readings(doubt: Doubt) -> Doubt:
        return Doubt(doubt.why, tuple(filter(can_be_followed, doubt.readings)))

    if not draft.faults:
        found = doubts.about(line) if line else []
        return replace(request, doubts=tuple(map(with_sound_readings, found)))
    fault = draft.faults[0]
    # Each rewording is read in full, and none mends a line with so many faults.
    readings: list[Reading] = []
    if isinstance(fault, Unclear) and len(draft.faults) <= _MOST_FAULTS:
        readings = _rewordings(text, fault, now, host, with_title)
    cause = doubts.behind_fault(line) if line else None
    if cause and (mended := with_sound_readings(cause).readings):
        # A fault with no field is about stray words, which may still be a topic or a place.
        readings = [*mended, *readings] if fault.field is None else [*mended]
        fault = UserError(f"{cause.why} Press what you meant, or write it again.", fault.field)
    elif line and fault.field is None and (order := doubts.no_request(line)):
        fault, readings = UserError(f"{order.why} {fault}"), [*order.readings, *readings]
    raise Unreadable(fault, request, tuple(readings[:_MOST_READINGS]))


def _rewordings(
    text: str, fault: Unclear, now: datetime, host: WorkingTime | None, with_title: bool
) -> list[Reading]:
    """Those that can be read, and one for each meaning."""
    readings: dict[Request, Reading] = {}
    for rewording in fault.rewordings:
        for reworded in _reworded(text, rewording):
            meant, again = _request(reworded, now, host, with_title)
            if not again.faults:
                readings.setdefault(meant, Reading(rewording.label, reworded))
                break
    return list(readings.values())


def as_new_meeting(text: str, now: datetime, host: WorkingTime | None) -> Reading | None:
    """`Cancel flow redesign with @ana` only starts like a subcommand. Its title gets quotes."""
    request, draft = _request(text, now.astimezone(UTC), host, with_title=True)
    line = _wording(draft, request)
    if draft.faults or len(line.pieces) != 1 or not other_commands.may_be_title(line):
        return None
    start, end = line.pieces[0][0].start, line.pieces[0][-1].end
    quoted = line.reworded(replacing(start, end, f'"{line.reworded({}, start, end)}"'))
    return Reading("Schedule it as a new meeting", quoted)


def _reworded(text: str, rewording: Rewording) -> Iterator[str]:
    """From the last place where the words stand, since a title may hold them too."""
    typed, meant = (escape(each, quote=False) for each in (rewording.typed, rewording.meant))
    # Slack's markup is matched too, so that words inside it are passed over.
    matches = re.finditer(rf"(?<!\w)({re.escape(typed)})(?!\w)|<[^<>]*>", text)
    places = [each for each in matches if each[1] is not None]
    for found in places[:-3:-1]:
        pieces = text[: found.start()].rstrip(" "), meant, text[found.end() :].lstrip(" ")
        yield " ".join(filter(None, pieces))


def _request(
    text: str, now: datetime, host: WorkingTime | None, with_title: bool
) -> tuple[Request, Draft]:
    cursor = Cursor(text)
    draft = _draft(cursor, now, host, with_title)
    request = _assemble(draft)
    if request.groups and not (host or cursor.zones or _needs_no_zone(draft)):
        draft.faults.append(
            UserError(
                "I do not know your time zone. Set it once with /schedule hours Europe/Berlin, "
                "or name one in the command, as in: tomorrow at 15:00 Berlin time.",
                "zone",
            )
        )
    with draft.noting_faults():
        check(request, now)
    return request, draft


def _wording(draft: Draft, request: Request) -> Wording:
    assert draft.scanner
    return Wording(draft.scanner.cursor, draft.scanner.items, draft.pieces, request)


def _draft(cursor: Cursor, now: datetime, host: WorkingTime | None, with_title: bool) -> Draft:
    """A zone or a repeat, wherever it stands, changes what other clauses mean: so read twice."""
    first = Draft(Viewpoint(now, host.zone, host) if host else Viewpoint.of(now, "UTC"))
    first.read(cursor, with_title=with_title)
    zone = cursor.zones[0] if cursor.zones else first.view.zone
    view = Viewpoint(now, zone, host or WorkingTime.usual_in(zone), is_series(first))
    if view == first.view:
        return first
    cursor.at, cursor.matches = 0, {}
    second = Draft(view)
    second.read(cursor, with_title=with_title)
    return second


def _assemble(draft: Draft) -> Request:
    timing = Timing(duration=draft.duration.value)
    with draft.noting_faults():
        timing = timing_of(draft)
    if timing.times and draft.slots.value not in (None, len(timing.times)):
        draft.faults.append(
            UserError(
                f"{quote(draft.slots.typed)} does not go with a named time: named times are the "
                "slots. Keep one, or give a window such as next week.",
                "times",
            )
        )
    deadline, topic = draft.deadline.value, draft.topic.value
    title = " ".join(" ".join(draft.title).splitlines())
    # A topic is the title of a meeting that has none, and otherwise heads its agenda.
    agenda = [topic if title else None, draft.agenda.value]
    return Request(
        zone=draft.view.zone,
        title=title or topic or "",
        groups=tuple(draft.groups),
        without_host=bool(draft.without_host.value),
        duration=Request.duration if timing.duration is None else timing.duration,
        window=timing.window,
        times=timing.times,
        slots=Request.slots if draft.slots.value is None else draft.slots.value,
        reply_by=deadline if isinstance(deadline, datetime) else None,
        reply_within=deadline if isinstance(deadline, timedelta) else None,
        place=", ".join(filter(None, [draft.place.value, *draft.places])),
        agenda="\n".join(filter(None, agenda)),
        repeat=timing.repeat,
        room=draft.room.value or "",
        any_room=draft.room.value == "",
        private=bool(draft.private.value),
        narrowing=timing.narrowing,
        soonest=timing.soonest,
        room_as_place=draft.room_as_place,
    )


def _needs_no_zone(draft: Draft) -> bool:
    """As with `2027-02-03T09:00Z` and `in 20 minutes`."""
    parts = [part for each in draft.phrases for part in each.parts]
    local_deadline = isinstance(draft.deadline.value, datetime)
    return bool(parts) and all(isinstance(each, datetime) for each in parts) and not local_deadline
