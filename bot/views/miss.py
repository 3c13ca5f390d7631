"""Telling the host that no time works, how close it came, and what can be done."""

from datetime import datetime

from bot.actions import Form, Move
from bot.views import blocks, times
from bot.views.blocks import Block, View, actions, mentions, section, view
from bot.views.notices import standing
from bot.views.scene import Scene
from core.meeting import Answer, Award, Group, GroupKind, Slot, Status
from core.protocol import stall_ends
from core.quorum import lacks_company, nearest_miss, shortfalls
from core.vacancies import could_fill, short_dates, vacancies

STANCES = {Answer.REFUSE: "cannot", Answer.DOUBTFUL: "doubtful", None: "no answer"}


def failure(scene: Scene, round_: int) -> View:
    meeting = scene.meeting
    is_current = meeting.status is Status.FAILED and round_ == meeting.round
    return _miss(scene, "No time was found.", "", is_current)


def stall(scene: Scene, round_: int) -> View:
    meeting, moment = scene.meeting, scene.clock.moment
    is_current = meeting.status is Status.OPEN and round_ == meeting.round and meeting.stalled
    ends = [stall_ends(scene.turn), max((s.cutoff for s in meeting.live_slots), default=None)]
    until = moment(min(filter(None, ends), default=scene.now))
    more = (
        "There is nobody more that I can ask. A late answer counts for any time that is still on "
        f"offer. If nothing changes by {until}, I will give up and free everyone's time."
    )
    return _miss(scene, "No time has everyone it needs.", more, is_current)


def quorum_lost(scene: Scene, _ref: int) -> View:
    meeting, award = scene.meeting, scene.meeting.booking
    short = vacancies(meeting, award, scene.now) if award else []
    if not award or meeting.status is not Status.AWARDED or not any(short):
        return view(meeting.name, scene.title, section(standing(scene)), stale=True)
    if _ref < meeting.quorums_lost:
        said = "It was short of people at that point. My later message says who it lacks now."
        return view(meeting.name, scene.title, section(said), stale=True)
    lines = [
        _vacancy(scene, award, index, date, lacks)
        for index, lacks in enumerate(short)
        for date in (short_dates(scene.turn, award, index) if lacks else ())
    ]
    lines = list(dict.fromkeys(filter(None, lines)))
    lead = "It no longer has everyone it needs."
    missed = {p for n, lacks in enumerate(short) if lacks for p in meeting.groups[n].members}
    missed.difference_update(meeting.rooms)
    people = [person for person in _who_left(scene, award) if person in missed]
    dropped = f"Nobody has stepped in since {mentions(people)} dropped out. " if people else ""
    if busy := [person for person in award.everyone_displaced() if person in missed]:
        dropped += f"It clashes for {mentions(busy)}, who will attend again if that changes. "
    return view(
        f"{meeting.name}: {lead}",
        scene.title,
        section(f"*{lead}* {dropped}It stays booked unless you change it."),
        section("\n".join(lines[:20])) if lines else None,
        _declined(scene, award, short),
        actions(scene.button("Reschedule", Form.RESCHEDULE, style="primary")),
    )


def _who_left(scene: Scene, award: Award) -> list[str]:
    """Those who chose to leave the meeting, or a date of it that is still to come."""
    absent = (p for date in scene.dates for p in date.absent if p not in date.displaced)
    return list(dict.fromkeys((*award.dropped_out, *absent)))


def _declining_rooms(scene: Scene, award: Award) -> list[str]:
    """Only a room in a suite can, since it is invited as a person is."""
    away = _who_left(scene, award)
    rooms = (scene.turn.person(room) for room in scene.meeting.rooms if room in away)
    return [room.name for room in rooms if room.active and room.email]


def _declined(scene: Scene, award: Award, short: list[int]) -> Block | None:
    """The rooms that declined, in plain text, since a room's name is not ours to format."""
    if not (rooms := _declining_rooms(scene, award)):
        return None
    groups = enumerate(scene.meeting.groups)
    lacking = (n for n, group in groups if group.kind is GroupKind.ROOMS and short[n])
    dates = {date for n in lacking for date in short_dates(scene.turn, award, n)}
    days = [scene.clock.day(each.span.start) for each in scene.dates if each.original in dates]
    on = f" on {times.some_days(days, 10)}" if days else ""
    return blocks.plain(f"• Its room has declined{on}: {', '.join(rooms)}.")


def _vacancy(scene: Scene, award: Award, group: int, date: datetime | None, lacks: int) -> str:
    kind, members = scene.meeting.groups[group].kind, scene.meeting.groups[group].members
    dates = [each for each in scene.dates if each.original == date]
    on = "".join(f" on {scene.clock.day(each.span.start)}" for each in dates)
    if kind is GroupKind.ROOMS:
        return "" if _declining_rooms(scene, award) else "• Its room is no longer available."
    if able := could_fill(scene.turn, award, group, date):
        return f"• Needs {lacks} more{on}. {mentions(able, 5)} could still step in."
    if kind is GroupKind.OPEN:
        return f"• Needs {lacks} more{on} to join."
    if len(members) == 1:
        return f"• Needs {mentions(members)}, who cannot come{on}."
    among = f" among {mentions(members, 5)}" if members else ""
    return f"• Needs {lacks} more{on}, and nobody else{among} can come."


def _miss(scene: Scene, lead: str, more: str, is_current: bool) -> View:
    meeting = scene.meeting
    if not is_current:
        return view(meeting.name, scene.title, section(standing(scene)), stale=True)
    slot = nearest_miss(meeting, scene.now)
    book, parts = None, [section("Everyone needed is busy, or the window has passed.")]
    if slot:
        short = shortfalls(meeting, slot.who(Answer.ACCEPT))
        missing = zip(meeting.groups, short, strict=True)
        parts = [section(f"The nearest miss is *{scene.clock.span(slot.spans[0])}*.")]
        parts += [section(_missing(slot, group, lacks)) for group, lacks in missing if lacks]
        if not any(short) and lacks_company(meeting, slot.who(Answer.ACCEPT)):
            parts.append(section("• Needs someone else, since I do not book it for one person."))
    if slot and scene.now < slot.cutoff:
        consequence = "Those who accepted this time will attend, and so will you if you can."
        dialog = blocks.confirmation("Book it anyway?", consequence, "Book it")
        book = scene.button("Book it anyway", Move.BOOK_ANYWAY, slot.id, confirm=dialog)
    retry = scene.button("Try other times", Move.TRY_OTHER_TIMES, meeting.round, style="primary")
    return view(
        f"{meeting.name}: {lead}",
        scene.title,
        section(f"*{lead}* {more}".strip()),
        *parts,
        actions(retry, book),
    )


def _missing(slot: Slot, group: Group, lacks: int) -> str:
    if group.kind is GroupKind.ROOMS:
        return "• No room is free."
    stances = (
        (words, [person for person in group.members if slot.answer_of(person) is answer])
        for answer, words in STANCES.items()
    )
    who = "; ".join(f"{mentions(people, 8)} ({words})" for words, people in stances if people)
    source = " to join" if group.kind is GroupKind.OPEN else ""
    return f"• Needs {lacks} more{source}" + (f": {who}" if who else ".")
