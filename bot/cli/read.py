"""`convener read`: how a command is read and what would be offered, with no Slack."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from datetime import UTC, datetime
from io import TextIOWrapper

from bot.command import Audience, GroupRequest, Request, Unreadable, plain, read_command, subcommand
from bot.command.addresses import in_words
from bot.command.request import Reading
from bot.meetings import starting
from bot.planner.cells import read_zone
from bot.views import times
from core.errors import UserError
from core.meeting import Group, GroupKind, Meeting
from core.people import Person
from core.recurrence import rrule_text
from core.turn import Turn
from core.working_time import WorkingTime
from core.zones import instant_of, local

_HOST = "<host>"
# As Slack would resolve it. `@3pm` is a time, and `jo@example.org` an address.
_NAME = re.compile(
    r"<[^<>\s]+(?:\|[^<>]*)?>|\w+://\S+|(?<![\w.&+'-])([@#])([^\W\d]\w*(?:[.-]\w+)*)"
)


def main(options: Namespace) -> None:
    zone = read_zone(options.zone)
    now, host = _now(options.now, zone), WorkingTime.usual_in(zone)
    request = starting.without_rooms(_read(options.text, now, host))
    groups = [_group(each) for each in request.groups]
    meeting = starting.meeting_for(
        request, "", _HOST, [Group([_HOST])] * (not request.without_host) + groups
    )
    people = {name: Person(name, working_time=host) for name in [_HOST, *meeting.members]}
    zones = {each.id: each.zone for group in request.groups for each in group.mentions if each.zone}
    people |= {name: Person(name, working_time=WorkingTime.usual_in(zones[name])) for name in zones}
    starting.first_round(Turn(meeting, people, now), request)
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every console can show every title
    shown = [
        each for each in map(_without_host, groups) if each.members or each.kind is GroupKind.OPEN
    ]
    print(
        _as_json(meeting, shown, request)
        if options.json
        else "\n".join(_lines(meeting, request, shown, now))
    )


def _now(text: str | None, zone: str) -> datetime:
    if text is None:
        return datetime.now(UTC)
    try:
        now = datetime.fromisoformat(text.strip())
    except ValueError:
        raise UserError(f'--now "{text}" is not a time. Write it like 2027-02-01T09:00Z.') from None
    if not 1971 <= now.year <= 2200:
        raise UserError(f"--now {text} is too far off. Give a time from 1971 to 2200.")
    return now.astimezone(UTC) if now.tzinfo else instant_of(now, zone)


def _read(typed: str, now: datetime, host: WorkingTime) -> Request:
    text = _NAME.sub(_resolved, re.sub(r"^\s*/schedule\b", "", typed)).strip()
    if found := subcommand(text):
        raise UserError(
            f"That is the {found[0]} command, which makes no meeting; use it in Slack. "
            "If it is a meeting's title, put the title in quotes."
        )
    try:
        return read_command(text, now, host)
    except Unreadable as fault:
        readings = "".join(f"\n  {each.label}: {plain(each.text)}" for each in fault.readings)
        raise UserError(f"{fault}{readings}") from None


def _resolved(found: re.Match[str]) -> str:
    sign, name = found.groups()
    if not name or name.casefold() in ("me", "here", "channel", "everyone"):
        return found[0]
    return f"<{sign}{re.sub('[.-]', '_', name)}|{name}>"


def _group(wanted: GroupRequest) -> Group:
    """A channel stands for as many people as its quorum needs."""
    if wanted.anyone:
        return Group([], wanted.count, kind=GroupKind.OPEN)
    names: list[str] = []
    for mention in wanted.mentions:
        name = mention.label or mention.id or "channel"
        if mention.kind in (Audience.USER, Audience.ADDRESS, Audience.HOST):
            names.append(_HOST if mention.kind is Audience.HOST else name)
        else:
            names += (f"#{name} {n + 1}" for n in range(wanted.count or 1))
    return Group(list(dict.fromkeys(names)), wanted.count, wanted.percent or 100)


def _without_host(group: Group) -> Group:
    members = [name for name in group.members if name != _HOST]
    count = group.count and max(0, group.count - (_HOST in group.members))
    return Group(members, count, group.percent, group.kind)


def _rule(meeting: Meeting) -> str | None:
    return (
        rrule_text(meeting.repeat, meeting.slots[0].start, meeting.zone) if meeting.repeat else None
    )


def _as_json(meeting: Meeting, groups: list[Group], request: Request) -> str:
    doubts = [
        {"why": doubt.why, "readings": [_reading_as_json(each) for each in doubt.readings]}
        for doubt in request.doubts
    ]
    return json.dumps(
        {
            "title": meeting.title,
            "minutes": int(meeting.duration.total_seconds() // 60),
            "place": meeting.place,
            "agenda": meeting.agenda,
            "groups": [{"people": each.members, "quorum": each.quorum} for each in groups],
            "offers": [f"{slot.start:%Y-%m-%dT%H:%M:%SZ}" for slot in meeting.live_slots],
            "rrule": _rule(meeting),
        }
        | ({"doubts": doubts} if doubts else {})
    )


def _reading_as_json(reading: Reading) -> dict[str, object]:
    return {"label": reading.label, "lines": _commands(reading)}


def _commands(reading: Reading) -> list[str]:
    return [plain(each) for each in (reading.text, *reading.more)]


def _lines(meeting: Meeting, request: Request, groups: list[Group], now: datetime) -> Iterator[str]:
    clock = times.Clock(meeting.zone, now)
    rows = [("Title", meeting.name), ("Length", times.duration(meeting.duration))]
    guests = {m.id: in_words(m) for group in request.groups for m in group.mentions if m.zone}
    for group in groups:
        names = ", ".join(guests.get(name, name) for name in group.members)
        quorum = "optional" if not group.quorum else f"{group.quorum} needed"
        rows.append(("People", f"{names or 'anyone'} ({quorum})"))
    if request.repeat:
        dates = len(meeting.rotation.days if meeting.rotation else meeting.slots[0].spans)
        first = local(meeting.slots[0].start, meeting.zone).date()
        rows.append(("Series", times.repetition(request.repeat, dates, first)))
    rows += [
        ("Place", meeting.place),
        ("Room", request.room or "any" * request.any_room),
        ("Agenda", " / ".join(meeting.agenda.splitlines())),
        ("Private", "yes" * meeting.private),
        ("Window", clock.days(meeting.window) if meeting.window else ""),
        *(("Offer", clock.span(slot.spans[0])) for slot in meeting.live_slots),
        ("Zone", clock.name),
    ]
    for doubt in request.doubts:
        rows.append(("Doubt", doubt.why))
        rows += (("Or", f"{each.label}: {'; '.join(_commands(each))}") for each in doubt.readings)
    return (f"{name:<8}{value}" for name, value in rows if value)
