"""The parts of a guest's page, as plain values. None names anyone but the host."""

from dataclasses import dataclass, field

from bot.actions import Move
from bot.guests import words
from bot.views import hours, notices, times
from bot.views.scene import Scene
from core.attendance import dates_of, missed_dates
from core.clashes import obstacle
from core.meeting import Answer, Question, Slot, Status, Suggestion
from core.people import HoldKind
from core.timeline import Timeline


@dataclass(frozen=True)
class Button:
    label: str
    move: Move
    ref: int = 0
    is_main: bool = False


@dataclass(frozen=True)
class Offer:
    slot: int
    day: str
    hours: str
    answer: Answer | None
    notes: list[str]


@dataclass(frozen=True)
class Ask:
    heading: str
    text: str
    buttons: list[Button]


@dataclass(frozen=True)
class DateMenu:
    label: str
    submit: str
    move: Move
    dates: dict[int, str]  # by their place among the series' dates


@dataclass(frozen=True)
class Result:
    heading: str
    day: str
    hours: str
    attends: bool
    part: str
    notes: list[str]
    buttons: list[Button]
    menus: list[DateMenu] = field(default_factory=list)


def offers(scene: Scene) -> list[Offer]:
    """Those that others have ruled out look like the rest, or they would show how others stand."""
    clock, is_open = scene.clock, scene.meeting.status is Status.OPEN
    return [
        Offer(
            slot.id,
            clock.day(slot.start),
            "–".join(map(clock.hour, slot.spans[0])),
            bid.answer if (bid := slot.bids.get(scene.reader)) else None,
            [*_claims(scene, slot), *hours.series_warnings(scene.working_time, slot.spans, clock)],
        )
        for slot in scene.slots
        if is_open and scene.now < slot.cutoff
    ]


def questions(scene: Scene) -> list[Ask]:
    """One that has lapsed can still be answered."""
    theirs = (each for each in scene.meeting.questions if each.person == scene.reader)
    waiting = (each for each in theirs if each.reply is None and (each.open or each.lapsed))
    asks = (_question(scene, each) for each in waiting)
    return list({ask.heading: ask for ask in asks if ask}.values())


def places(scene: Scene) -> list[Ask]:
    """Requests to take someone's place."""
    meeting, asks = scene.meeting, []
    for ref, asked in enumerate(meeting.delegations):
        if asked.delegate == scene.reader and asked.is_open:
            who = words.host_name(scene) if asked.person == meeting.host else "Someone invited"
            text = f"{who} asks you to take their place. {notices.standing(scene)}"
            take = Button("I'll go", Move.TAKE_PLACE, ref, is_main=True)
            asks.append(
                Ask("Will you step in?", text, [take, Button("Decline", Move.DECLINE_PLACE, ref)])
            )
    return asks


def result(scene: Scene) -> Result | None:
    meeting, award, dates = scene.meeting, scene.meeting.booking, scene.dates
    if not (award and dates):
        return None
    theirs, clock = dates_of(scene.turn, scene.reader), scene.clock
    span = award.occurrences[theirs[0]].span if theirs else dates[0].span
    heading = "Booked" if len(dates) == 1 else f"Booked: {'your' if theirs else 'the'} next date"
    notes = [_last_change(scene), notices.changed_dates(scene)]
    if not theirs and obstacle(scene.turn.person(scene.reader), [date.span for date in dates]):
        notes.append("You attend another meeting then.")
    return Result(
        "The time that stands for now" if meeting.status is Status.OPEN else heading,
        clock.day(span.start),
        "–".join(map(clock.hour, span)),
        bool(theirs),
        words.attendance(scene),
        list(filter(None, notes)),
        [*_join(scene, theirs), *_drop_out(scene, theirs)],
        _menus(scene, theirs),
    )


def ending(scene: Scene) -> tuple[str, str] | None:
    """A heading and a line, if the meeting is off."""
    meeting = scene.meeting
    if meeting.status is Status.FAILED:
        return "No time was found", "If the host tries other times, they will be on this page."
    if meeting.status is not Status.CANCELLED:
        return None
    if span := meeting.outcomes[-1].span:
        dates = "Its dates are off from" if meeting.repeat else "It was to be on"
        tidy = "Remove it from your calendar if it is still there."
        return "Cancelled", f"{dates} {scene.clock.placed(span.start)}. {tidy}"
    return "Withdrawn" if meeting.withdrawn else "Cancelled", "There is nothing more to answer."


def suggestions(scene: Scene) -> list[str]:
    def fate(suggested: Suggestion) -> str:
        if suggested.lapsed:
            return "The host did not take it up."
        return "The host has yet to answer." if suggested.is_open else "The host declined it."

    return [
        f"You suggested {scene.clock.moment(each.start)}. {fate(each)}"
        for each in scene.meeting.suggestions
        if each.person == scene.reader and not each.added and each.start > scene.now
    ]


def _last_change(scene: Scene) -> str:
    told = scene.meeting.outcomes[scene.meeting.booking_outcome]
    if not (told.span and told.was):
        return ""
    if told.span.is_resized(told.was):
        return f"Its length has changed from {times.duration(told.was.duration)}."
    return f"It has moved from {scene.clock.moment(told.was.start)}."


def _claims(scene: Scene, slot: Slot) -> list[str]:
    """A host may hold the link, so the other meeting is never named."""
    guest, bid = scene.turn.person(scene.reader), slot.bids.get(scene.reader)
    spans = Timeline.of(slot.spans)
    if obstacle(guest, spans):
        return ["You attend another meeting then, so this counts as No."]
    if bid and bid.waitlisted:
        return ["Wait-listed: you hold this time for another meeting. It counts once that ends."]
    if guest.hold_on(spans, HoldKind.BOOKED):
        return ["You attend another meeting on some of these dates."]
    return []


def _question(scene: Scene, asked: Question) -> Ask | None:
    meeting = scene.meeting
    slot, award = meeting.slots[asked.slot], meeting.booking
    if asked.vacancy:
        if not (award and award.slot == slot.id and (dates := scene.vacant(asked))):
            return None
        span, text = dates[0], f"The meeting needs one more{' on that date' * bool(asked.date)}."
    elif meeting.status is Status.OPEN and scene.now < slot.cutoff and not slot.released:
        span, text = slot.spans[0], "The meeting needs you at that time."
        if asked.switch:
            both = [Button("Switch", Move.YES, asked.id, True), Button("Stay", Move.NO, asked.id)]
            heading = f"Will you switch for {scene.clock.span(span)}?"
            return Ask(heading, f"{text} {words.switch_terms('another')}", both)
        if (bid := slot.bids.get(scene.reader)) and bid.waitlisted:
            text += " You also accepted it for another. If you say yes, the first to book gets it."
    else:
        return None
    yes = Button("I can make it", Move.YES, asked.id, is_main=True)
    heading = f"Can you make {scene.clock.span(span)}?"
    return Ask(heading, text, [yes, Button("I can't", Move.NO, asked.id)])


def _join(scene: Scene, theirs: list[int]) -> list[Button]:
    meeting = scene.meeting
    # During a search, Join on an open group means joining the search.
    if not scene.can_join() or (meeting.status is Status.OPEN and meeting.open_group):
        return []
    return [Button("Join every date" if theirs else "Join", Move.JOIN, is_main=not theirs)]


def _menus(scene: Scene, theirs: list[int]) -> list[DateMenu]:
    """Menus reach any one date of a series, where the buttons reach the next or all of them."""
    award = scene.meeting.award
    if not award or len(scene.dates) < 2:
        return []
    leave, back = (
        {place: scene.clock.span(award.occurrences[place].span) for place in places}
        for places in (theirs[1:], missed_dates(scene.turn, scene.reader))
    )
    menus = [
        DateMenu("A later date that you cannot make", "Drop that date", Move.DROP_DATE, leave),
        DateMenu("A date that you can make after all", "Attend that date", Move.JOIN, back),
    ]
    return [menu for menu in menus if menu.dates]


def _drop_out(scene: Scene, theirs: list[int]) -> list[Button]:
    if len(theirs) < 2:
        return [Button("Drop out", Move.DROP_OUT)] if theirs else []
    assert scene.meeting.award
    day = scene.clock.day(scene.meeting.award.occurrences[theirs[0]].span.start)
    return [
        Button(f"Drop out of {day}", Move.DROP_DATE, theirs[0]),
        Button(f"Drop out of all {len(theirs)} dates", Move.DROP_SERIES),
    ]
