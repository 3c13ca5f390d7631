"""A person's own hours and calendars, and the workspace's rooms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate, takewhile

from bot.actions import RUN, Form
from bot.views import blocks, notices, suite
from bot.views.blocks import Block, View, actions, button, context, count, run_button, section, view
from bot.views.hours import days_off_in_words, describe
from bot.views.times import Clock
from core.calendars.reading import Reading
from core.errors import UserError
from core.people import Person
from core.working_time import HoursFrom
from core.zones import local
from storage import codec
from storage.calendars import Source, takers
from storage.tables import CalendarRow

SOURCES: dict[str, str] = {Source.FILE: "file", Source.FEED: "feed", Source.CALDAV: "CalDAV"}


@dataclass(frozen=True)
class Details:
    person: Person
    follows_slack: bool
    calendars: list[CalendarRow]
    now: datetime
    command: str
    suite: str = ""  # the company's, if it may be read for them
    suite_off: bool = False
    suite_error: str = ""
    gets_mail: bool | None = None  # None where there is none to get

    @property
    def clock(self) -> Clock:
        return _clock(self.person, self.now)


def hours(details: Details, *, saved: bool = False) -> View:
    examples = (
        "8-16 Sun-Thu",
        "9-12, 13-18",
        "off Dec 22 to Jan 2",
        "country DE region BY",
        "reset",
    )
    in_words = " · ".join(f"`{details.command} hours {example}`" for example in examples)
    return view(
        "Your hours are saved." if saved else "Your hours",
        hours_section(details, "Your hours are saved" if saved else "Your hours"),
        context(f"Or in words: {in_words}"),
    )


def hours_section(details: Details, heading: str = "Your hours") -> Block:
    own, change = details.person.working_time, button("Change hours", Form.HOURS, "hours")
    if own is None:
        unknown = "Slack gives me no time zone for you. Until you set one, I use each host's."
        return section(f"*{heading}*\n{unknown}", accessory=change)
    today = local(details.now, own.zone).date()
    lines = [f"*{heading}*", f"{blocks.escape(describe(own, today))}."]
    if own.hours_from is HoursFrom.CALENDAR:
        lines.append("The hours follow your calendar, until you set some here.")
    if details.follows_slack:
        lines.append("The zone follows your Slack profile.")
    if off := days_off_in_words(own.days_off, today):
        lines.append(f"Days off: {blocks.clip(off, 1_500)}.")
    return section("\n".join(lines), accessory=change)


def calendars(details: Details) -> View:
    return view("Your calendars", *calendar_sections(details))


def calendar_sections(details: Details) -> list[Block | None]:
    is_on = details.person.has_agent
    rule = "Accept when you are free in your hours, Doubtful when it is tentative or outside them"
    switch = run_button(*(("Turn off", "calendar off") if is_on else ("Turn on", "calendar on")))
    return [
        section(
            "*Your calendars*\nConnect a feed or CalDAV, or drop an .ics file or Google's .zip in "
            "your DM with me. I keep only when you are busy, never what for.",
            accessory=button("Connect a calendar", Form.CALENDAR, "calendar"),
        ),
        _company_calendar(details),
        *(
            blocks.plain(
                f"{number}. {_standing(row, details.clock)}",
                accessory=run_button("Disconnect", f"calendar disconnect {row.id}"),
            )
            for number, row in enumerate(details.calendars, 1)
        ),
        *_where_meetings_go(details.calendars),
        _invitations(details.gets_mail),
        section(
            f"*Answer for me is {'on' if is_on else 'off'}*\nWhen it is on, I answer {rule}, and "
            "Refuse when you are busy or it is night. You can change any answer.",
            accessory=switch,
        ),
    ]


def _invitations(is_on: bool | None) -> Block | None:
    if is_on is None:
        return None
    state, other = ("on", "off") if is_on else ("off", "on")
    return section(
        f"*Invitations by mail are {state}*\nThey are for meetings that I cannot put in your "
        "calendar myself, and they keep it up to date.",
        accessory=run_button("Stop them" if is_on else "Send them", f"calendar mail {other}"),
    )


def _company_calendar(details: Details) -> Block | None:
    if not details.suite:
        return None
    name = suite.NAMES[details.suite]
    if details.suite_off:
        text = f"{name} is off for you. I do not read it, and meetings that you host get no event."
        return blocks.plain(text, accessory=run_button("Connect", suite.TURN_ON))
    text = (
        f"{name}, connected by your company. I read it when you are invited, and put the meetings "
        "that you host in it."
    )
    text += f" The last reading failed: {details.suite_error}" * bool(details.suite_error)
    return blocks.plain(text, accessory=run_button("Disconnect", suite.TURN_OFF))


def connected(row: CalendarRow, reader: Person, command: str, room: str = "") -> View:
    return all_connected([row], reader, command, room, {})


def all_connected(
    rows: Sequence[CalendarRow],
    reader: Person,
    command: str,
    room: str,
    left_out: Mapping[str, UserError],
) -> View:
    lead = f"Connected the calendar of {room}." if room else "Calendar connected."
    is_file = rows[0].source == Source.FILE
    hints = [
        "A file is a snapshot: drop it again to update it." if is_file else "",
        "" if room else f"To list, disconnect or have me answer for you: `{command} calendar`.",
    ]
    first, *others = (_standing(row, _clock(reader, row.read_at)) for row in rows)
    if others:
        first = f"The account has {len(rows)} that I read.\n{first}"
    listed = map(blocks.plain, [f"{lead} {first}", *others])
    where = [] if room else _where_meetings_go(rows)
    return view(
        lead, *listed, *where, _left_out(left_out, command) if left_out else None, context(*hints)
    )


def _where_meetings_go(rows: Sequence[CalendarRow]) -> list[Block | None]:
    """With a choice, if there is more than one calendar that could take them."""
    if len(able := takers(rows)) < 2:
        return []
    first, *others = able
    choices = (
        button(
            f"Add meetings to {row.name.rpartition(', ')[2]}",
            f"{RUN}_use_{row.id}",
            f"calendar use {row.id}",
        )
        for row in others
    )
    return [blocks.plain(f"I add your meetings to {first.name}."), actions(*choices)]


def _left_out(faults: Mapping[str, UserError], command: str) -> Block:
    lead = "These calendars of that account are not connected, so their events do not count."
    lines = (f"{name}: {notices.worded(error, command)}" for name, error in faults.items())
    return blocks.plain("\n".join([lead, *lines]))


def refresh_failed(row: CalendarRow, error: str, owner: Person) -> View:
    since = _clock(owner, row.read_at).moment(row.read_at)
    whose = f"the calendar of {owner.name}" if owner.is_room else "your calendar"
    lead = f"I could not refresh {whose} at {row.name}."
    rest = f"I am keeping the copy from {since}, and will keep trying."
    return view(lead, blocks.plain(f"{lead} {error} {rest}"))


def change_refused(row: CalendarRow, owner: Person, title: str, change: str) -> View:
    """`change` is "update" or "remove"."""
    whose = f"the calendar of {owner.name}" if owner.is_room else "your calendar"
    lead = f"I could not {change} an event in {whose} at {row.name}."
    rest = f'The server refused, so "{title}" is still there as it was. Please {change} it by hand.'
    return view(lead, blocks.plain(f"{lead} {rest}"))


def rooms(listed: list[tuple[Person, list[CalendarRow]]], reader: Person, command: str) -> View:
    def entry(room: Person, theirs: list[CalendarRow]) -> Block:
        states = [_standing(row, _clock(reader, row.read_at)) for row in theirs]
        if not reader.is_admin:
            return blocks.plain(room.name)
        dialog = blocks.confirmation("Remove this room?", "Hosts who booked it are told.", "Remove")
        return blocks.plain(
            "\n".join([room.name, *(states or ["No calendar: free unless I have booked it."])]),
            accessory=run_button("Remove", f"rooms remove {room.id}", confirm=dialog),
        )

    how = f"Ask for one with `room NAME` or `any room`: `{command} Retro with @team any room`."
    return view(
        "Rooms",
        section(f"*Rooms*\n{how}" if listed else "*Rooms*\nThere are none yet."),
        *(entry(*each) for each in listed if not each[0].email),
        _company_rooms([room.name for room, _ in listed if room.email]),
        actions(button("Add a room", Form.ROOM, "room"))
        if reader.is_admin
        else context("Workspace admins add and remove rooms."),
    )


def _company_rooms(names: list[str]) -> Block | None:
    """There may be hundreds, and they are added and removed in the suite."""
    shown = list(takewhile(lambda text: len(text) < 2_500, accumulate(names, "{}, {}".format)))
    more = f", and {len(names) - len(shown)} more" * (len(names) > len(shown))
    return blocks.plain(f"From the company's calendars: {shown[-1]}{more}.") if shown else None


def erasure() -> View:
    what = (
        "This deletes your name, e-mail address, hours and calendars from Convener. In meetings "
        "you become a nameless account that has left: you drop out of those ahead, and only an "
        "admin can steer those that you host. Their titles stay until the meetings are deleted. "
        "An invitation that I mailed you stays in your calendar until you remove it."
    )
    dialog = blocks.confirmation("Erase your data?", "This cannot be undone.", "Erase")
    erase = run_button("Erase my data", "erase confirm", confirm=dialog) | {"style": "danger"}
    return view("Erase your data?", section(what), actions(erase))


def _clock(person: Person, now: datetime) -> Clock:
    return Clock(person.working_time_or("UTC").zone, now)


def _standing(row: CalendarRow, clock: Clock) -> str:
    reading = codec.load(Reading, row.reading)
    busy = count(len(reading.busy) + len(reading.own), "busy period")
    kind = SOURCES.get(row.source, row.source.title())
    parts = [
        f"{row.name} ({kind}), read {clock.moment(row.read_at)}:",
        f"{busy} and {len(reading.tentative)} tentative, up to {clock.day(row.until)}.",
    ]
    if reading.skipped:
        parts.append(f"I skipped {count(reading.skipped, 'event')} that I could not read.")
    if reading.unknown_zones:
        parts.append(f"I took {count(reading.unknown_zones, 'unknown time zone')} to be yours.")
    if row.takes_events is False:
        parts.append("It is read-only, so I cannot add meetings to it.")
    if row.error:
        parts.append(f"The last refresh failed: {row.error}")
    return " ".join(parts)
