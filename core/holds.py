"""Releasing and reviving slots, and sharing people's time with other meetings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from core.clashes import is_kept_from, spare, too_many_between_them
from core.meeting import Answer, Bid, Meeting, Slot
from core.people import Availability, Hold, HoldKind, Person
from core.quorum import is_sunk
from core.spans import Span
from core.switching import mark_switches
from core.timeline import Timeline
from core.turn import Happened, Turn


def holds_of(meeting: Meeting) -> dict[str, list[Hold]]:
    """This meeting's claims on people's time, as other meetings see them."""
    holds: dict[str, list[Hold]] = defaultdict(list)
    for slot in meeting.live_slots:
        for person, bid in slot.bids.items():
            if bid.holding or bid.waitlisted:
                holds[person].append(_hold(meeting, slot, bid))
    if award := meeting.booking:
        dates = [each for each in award.occurrences if not each.cancelled]
        for person in award.everyone_displaced():
            if owed := tuple(each.span for each in award.owed_to(person, dates)):
                hold = Hold(meeting.id, meeting.name, HoldKind.DISPLACED, award.at, owed)
                holds[person].append(hold)
        booked: dict[str, list[Span]] = defaultdict(list)
        for each in award.attendance(dates):
            for person in each.people:
                booked[person] += each.spans
        for person, spans in booked.items():
            hold = Hold(meeting.id, meeting.name, HoldKind.BOOKED, award.at, tuple(spans))
            holds[person].append(hold)
    return dict(holds)


def reconcile(turn: Turn) -> None:
    """Bring every bid and slot into line with the clock and with other meetings."""
    meeting = turn.meeting
    slots = [slot for slot in meeting.slots if turn.now < slot.cutoff]
    before = [_marks(slot) for slot in slots]
    # Only someone who is held elsewhere, or gone, can have time taken from them.
    spoken_for = [p for p in map(turn.person, meeting.members) if p.holds or not p.active]
    calendars = ((p, turn.person(p).availability) for p in meeting.invitees)
    live = {person: calendar for person, calendar in calendars if calendar and calendar.is_live}
    for slot in slots:
        _mark_taken(turn, slot, spoken_for)
        _mark_overtaken(slot, live)
        mark_switches(turn, slot)
    for slot in meeting.slots:
        _release_or_revive(turn, slot)
    _place_accepts(turn, slots)
    for slot, marks in zip(slots, before, strict=True):
        if changed := {person for person, *_ in marks ^ _marks(slot)}:
            turn.record(Happened.BIDS_CHANGED, slot.round, sorted(changed))
            for question in meeting.questions:  # an answered one still names the other meeting
                if question.switch and question.slot == slot.id and question.person in changed:
                    turn.record(Happened.QUESTION_CHANGED, question.id)


def _marks(slot: Slot) -> set[tuple[str, bool, bool, bool, bool]]:
    """What a ballot shows beside the person's own answer: that it does not count, and why."""
    marks = (
        (person, bid.taken, bid.waitlisted, bid.overtaken, bool(bid.switch))
        for person, bid in slot.bids.items()
    )
    return {mark for mark in marks if any(mark[1:])}


def _mark_taken(turn: Turn, slot: Slot, spoken_for: list[Person]) -> None:
    spans = Timeline.of(slot.spans) if len(slot.spans) > 1 else slot.spans
    taken = {p.id for p in spoken_for if not p.active or is_kept_from(p, spans)}
    accepting = (person for person, bid in slot.bids.items() if bid.answer is Answer.ACCEPT)
    taken |= too_many_between_them(turn, set(accepting) - taken, spans) if len(spans) > 1 else set()
    for person in sorted(taken - slot.bids.keys()):
        slot.bids[person] = Bid(None, turn.now)
    for person, bid in slot.bids.items():
        bid.taken, bid.switch = person in taken, ()
        if bid.taken:
            bid.holding = bid.waitlisted = False


def _mark_overtaken(slot: Slot, live: Mapping[str, Availability]) -> None:
    """An Accept is in doubt if their calendar has filled the time since. One that was given with
    the time already busy stands, since they knew."""
    for person, bid in slot.bids.items():
        calendar = live.get(person)
        if not calendar or bid.answer is not Answer.ACCEPT or bid.by_agent:
            bid.overtaken = False
            continue
        is_busy = Timeline.of(calendar.busy).meets(slot.spans).sum() > spare(len(slot.spans))
        bid.was_free |= not is_busy and slot.start < calendar.until
        bid.overtaken = bool(is_busy) and bid.was_free
        if bid.overtaken:
            bid.holding = bid.waitlisted = False


def _release_or_revive(turn: Turn, slot: Slot) -> None:
    released = turn.now >= slot.cutoff or is_sunk(turn.meeting, slot)
    if released != slot.released:
        slot.released = released
        turn.record(Happened.SLOT_TURNED, slot.round)
    if released:
        for bid in slot.bids.values():
            bid.holding = False


def _place_accepts(turn: Turn, slots: list[Slot]) -> None:
    """Decide whether each Accept holds the time or waits for it. One that holds it keeps it.

    Released slots are placed too, so that the nearest miss counts only those who could come.
    """
    for slot in slots:
        for person, bid in slot.bids.items():
            if bid.answer is Answer.ACCEPT and not (bid.holding or bid.taken or bid.overtaken):
                waits = _is_held_elsewhere(turn, turn.person(person), slot)
                if bid.waitlisted and not (waits or slot.released):
                    turn.note_click()  # one in another meeting may have freed the time
                bid.waitlisted = waits and not _insists(turn.meeting, slot, person)
                bid.holding = not (bid.waitlisted or slot.released)


def _is_held_elsewhere(turn: Turn, person: Person, slot: Slot) -> bool:
    if person.is_room or not person.holds:  # a room says yes to all, and goes to the first award
        return False
    if person.hold_on(slot.spans, HoldKind.PENDING):
        return True
    return bool(person.hold_on(slot.spans, HoldKind.WAITING)) and any(
        hold.meeting != turn.meeting.id and hold.overlaps(slot.spans)
        for hold in _about_to_hold(turn.meeting, person)
    )


def _about_to_hold(meeting: Meeting, person: Person) -> Iterator[Hold]:
    """Whom a person's wait-list promotes, oldest first, once every meeting has been judged."""
    held = [hold for hold in person.holds if hold.kind is HoldKind.PENDING]
    waiting = [hold for hold in person.holds if hold.kind is HoldKind.WAITING]
    for slot in meeting.live_slots:
        bid = slot.bids.get(person.id)
        if bid and bid.answer is Answer.ACCEPT and not (bid.taken or bid.overtaken):
            holds = bid.holding or _insists(meeting, slot, person.id)
            (held if holds else waiting).append(_hold(meeting, slot, bid))
    for hold in sorted(waiting, key=lambda hold: (hold.since, hold.meeting)):
        if not any(other.meeting != hold.meeting and other.overlaps(hold.spans) for other in held):
            held.append(hold)
            yield hold


def _insists(meeting: Meeting, slot: Slot, person: str) -> bool:
    """After a yes an Accept counts in both meetings. So it does after a lapse, wherever they
    will not be asked again, since two meetings must not wait on each other for good."""
    return any(
        (question.slot == slot.id and (question.reply or question.lapsed))
        or (question.lapsed and question.round == meeting.round)
        for question in meeting.questions
        if question.person == person
    )


def _hold(meeting: Meeting, slot: Slot, bid: Bid) -> Hold:
    kind = HoldKind.WAITING if bid.waitlisted else HoldKind.PENDING
    return Hold(meeting.id, meeting.name, kind, bid.at, tuple(slot.spans))
