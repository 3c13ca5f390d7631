"""Releasing and reviving slots, and sharing people's time with other meetings."""

from collections import defaultdict

from core.meeting import Answer, Bid, Meeting, Slot
from core.people import Hold, HoldKind, Person
from core.quorum import is_sunk
from core.spans import Span
from core.turn import Happened, Turn


def holds_of(meeting: Meeting) -> dict[str, list[Hold]]:
    """This meeting's claims on people's time, as other meetings see them."""
    holds: dict[str, list[Hold]] = defaultdict(list)
    for slot in meeting.live_slots:
        for person, bid in slot.bids.items():
            if bid.holding or bid.waitlisted:
                holds[person].append(_hold(meeting, slot, bid))
    if award := meeting.booking:
        booked: dict[str, list[Span]] = defaultdict(list)
        for occurrence in award.occurrences:
            for person in [] if occurrence.cancelled else award.attendees_of(occurrence):
                booked[person].append(occurrence.span)
        for person, spans in booked.items():
            hold = Hold(meeting.id, meeting.name, HoldKind.BOOKED, award.at, tuple(spans))
            holds[person].append(hold)
    return dict(holds)


def reconcile(turn: Turn) -> None:
    """Bring every bid and slot into line with the clock and with other meetings."""
    meeting = turn.meeting
    # Only someone who is held elsewhere, or gone, can have time taken from them.
    spoken_for = [p for p in map(turn.person, meeting.members) if p.holds or not p.active]
    for slot in meeting.slots:
        before = {person: (bid.taken, bid.waitlisted) for person, bid in slot.bids.items()}
        _mark_taken(turn, slot, spoken_for)
        released = turn.now >= slot.cutoff or is_sunk(meeting, slot)
        if released != slot.released:
            slot.released = released
            turn.record(Happened.SLOT_TURNED, slot.round)
        for person, bid in slot.bids.items():
            _place(turn, slot, person, bid)

        unmarked = (False, False)
        changed = [
            person
            for person, bid in slot.bids.items()
            if (bid.taken, bid.waitlisted) != before.get(person, unmarked)
        ]
        if changed and turn.now < slot.cutoff:
            turn.record(Happened.BIDS_CHANGED, slot.round, changed)


def _mark_taken(turn: Turn, slot: Slot, spoken_for: list[Person]) -> None:
    taken = {p.id for p in spoken_for if not p.active or p.hold_on(slot.spans, HoldKind.BOOKED)}
    for person in sorted(taken - slot.bids.keys()):
        slot.bids[person] = Bid(None, turn.now)
    for person, bid in slot.bids.items():
        bid.taken = person in taken


def _place(turn: Turn, slot: Slot, person: str, bid: Bid) -> None:
    """Decide whether an Accept holds the time or waits for it. One that holds it keeps it."""
    if bid.answer is not Answer.ACCEPT or bid.taken:
        bid.holding = bid.waitlisted = False
        return
    if slot.released or not bid.holding:
        waits = _must_wait(turn, slot, turn.person(person), bid)
        if bid.waitlisted and not waits and not _insists(turn.meeting, slot, person):
            # A click in another meeting freed the time, and that too can be a mis-click.
            turn.meeting.clicked_at = turn.now
        bid.waitlisted = waits
        bid.holding = not (waits or slot.released)


def _must_wait(turn: Turn, slot: Slot, person: Person, bid: Bid) -> bool:
    # A room says yes to whoever asks, so it goes to the first award.
    if not person.holds or person.is_room or _insists(turn.meeting, slot, person.id):
        return False
    ahead = [hold for hold in person.holds if hold.kind is HoldKind.PENDING]
    waiting = (hold for hold in person.holds if hold.kind is HoldKind.WAITING)
    for hold in sorted(waiting, key=lambda hold: (hold.since, hold.meeting)):
        is_older = (hold.since, hold.meeting) < (bid.at, turn.meeting.id)
        is_blocked = any(o.meeting != hold.meeting and o.overlaps(hold.spans) for o in ahead)
        if is_older and not is_blocked:
            ahead.append(hold)  # its meeting is about to promote it
    return any(hold.overlaps(slot.spans) for hold in ahead)


def _insists(meeting: Meeting, slot: Slot, person: str) -> bool:
    """After a yes an Accept counts in both meetings. So it does after a lapse, on any slot:
    they will not be asked again, and two meetings must not wait on each other for good."""
    return any(
        (question.reply and question.slot == slot.id)
        or (question.lapsed and question.round == meeting.round)
        for question in meeting.questions
        if question.person == person
    )


def _hold(meeting: Meeting, slot: Slot, bid: Bid) -> Hold:
    kind = HoldKind.WAITING if bid.waitlisted else HoldKind.PENDING
    return Hold(meeting.id, meeting.name, kind, bid.at, tuple(slot.spans))
