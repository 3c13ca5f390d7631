"""Changing a meeting's wording and its invitees. Its UID and its time stay."""

from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import astuple, dataclass, replace

from core import attendance, rounds
from core.errors import UserError
from core.meeting import Group, GroupKind, Meeting, Status
from core.quorum import is_down_to_one, is_for_several
from core.turn import Happened, Outdated, Turn

NEEDED = -1  # in place of a group's number: wherever a newcomer is needed


@dataclass(frozen=True)
class Wording:
    title: str
    place: str
    agenda: str


def edit(
    turn: Turn,
    host: str,
    wording: Wording,
    add: Sequence[str] = (),
    group: int | None = None,
    remove: Sequence[str] = (),
) -> None:
    turn.require_host(host)
    _require_ahead(turn)
    if add or remove:  # first, since it is the part that can be refused
        change_invitees(turn, host, add, group, remove)
    reword(turn, wording)


def wording_of(meeting: Meeting) -> Wording:
    return Wording(meeting.title, meeting.place, meeting.agenda)


def follow(
    turn: Turn,
    was: Wording,
    wording: Wording,
    add: Sequence[str],
    group: int | None,
    remove: Sequence[str],
) -> None:
    """Take over what was changed on an earlier date of a rotating series, as far as it applies.

    A date that is off takes it too, since the next one is copied from it.
    """
    meeting = turn.meeting
    remove = [person for person in remove if person in meeting.invitees]
    with suppress(UserError):
        if meeting.status in (Status.FAILED, Status.CANCELLED):
            trial = replace(meeting, groups=_regroup(turn, add, group, remove))
            rounds.check_groups(trial)
            keep_company(meeting, trial.groups)
            meeting.groups = trial.groups
            for person in remove:
                uninvite(turn, person)
        elif add or remove:
            change_invitees(turn, meeting.host, add, group, remove)
    parts = zip(*map(astuple, (wording_of(meeting), was, wording)), strict=True)
    reword(turn, Wording(*(own if old == new else new for own, old, new in parts)))


def change_invitees(
    turn: Turn, host: str, add: Sequence[str], group: int | None, remove: Sequence[str]
) -> None:
    """Add people to a group, as `NEEDED`, or as optional if it is None, and remove others.

    Bids are kept. After the award, a newcomer is told the time and can join. If a removal leaves
    nobody to meet, a newcomer who is needed is asked, as for any vacancy.
    """
    turn.require_host(host)
    _require_ahead(turn)
    meeting, before = turn.meeting, set(turn.meeting.invitees)
    groups = _regroup(turn, add, group, remove)
    trial = replace(meeting, groups=groups)
    rounds.check_groups(trial)
    if not (trial.invitees or trial.open_group):
        raise UserError("That would leave nobody invited. Cancel the meeting instead.", "remove")
    keep_company(meeting, groups)
    award, is_open = meeting.award, meeting.status is Status.OPEN
    # A newcomer to a booked meeting has yet to answer, so their empty place is no loss of quorum.
    basis = meeting if is_open else replace(meeting, groups=_regroup(turn, add, group, ()))
    vacancies = attendance.vacancies(basis, award, turn.now) if award else []
    attending = set(attendance.everyone_attending(award) if award else ())
    meeting.groups = groups
    for person in sorted(attending & before - set(meeting.invitees)):
        turn.record(Happened.REMOVED, len(meeting.removed), [person])
        meeting.removed.append(person)
    for person in sorted(before - set(meeting.invitees)):
        uninvite(turn, person)
    if award:  # it stands if no new time is found
        attendance.mend(turn, award, vacancies)
    newcomers = [person for person in meeting.invitees if person not in before]
    if is_open:
        turn.record(Happened.INVITED, meeting.round, newcomers)
        turn.ask_late(newcomers)
    else:
        meeting.added = list(dict.fromkeys([*meeting.added, *newcomers]))
        turn.record(Happened.ADDED, people=newcomers)
    if award and remove and not is_open and len(set(award.attendees) - set(meeting.rooms)) < 2:
        awaited = unanswered_newcomers(meeting) - {q.person for q in meeting.questions if q.vacancy}
        theirs = (n for n, each in enumerate(groups) if awaited.intersection(each.members))
        award.mending = sorted({*award.mending, *theirs})


def unanswered_newcomers(meeting: Meeting) -> set[str]:
    """Those who were invited after the booking, and have neither joined nor dropped out."""
    if not (award := meeting.booking):
        return set()
    answered = {*attendance.everyone_attending(award), *award.dropped_out}
    return set(meeting.added) - answered - meeting.slots[award.slot].answered


def keep_company(meeting: Meeting, groups: list[Group]) -> None:
    """Refuse new groups that leave one person. After any other removal, a time needs two."""
    after = replace(meeting, groups=groups)
    if set(meeting.invitees) <= set(after.invitees) or not is_for_several(meeting):
        return
    if is_down_to_one(after):
        raise UserError(
            "That would leave only one person. Add someone in their place, or cancel the meeting.",
            "remove",
        )
    meeting.needs_two = True


def uninvite(turn: Turn, person: str) -> None:
    """Forget someone who is no longer in any group."""
    meeting = turn.meeting
    for slot in meeting.slots:
        slot.bids.pop(person, None)
    if meeting.booking and person in attendance.everyone_attending(meeting.booking):
        attendance.leave(turn, meeting.booking, person)
    turn.record(Happened.UNINVITED, meeting.round, [person])


def require_invitable(turn: Turn, person: str, field: str) -> None:
    found = turn.people.get(person)
    if not found or found.is_bot or found.is_room or not found.active:
        raise UserError("Bots and deactivated accounts cannot be invited. Pick a person.", field)


def reword(turn: Turn, wording: Wording) -> None:
    meeting = turn.meeting
    if wording != wording_of(meeting):
        meeting.title, meeting.place, meeting.agenda = wording.title, wording.place, wording.agenda
        meeting.edits += [turn.now] if meeting.award else []
        turn.record(Happened.REWORDED, len(meeting.edits))


def _regroup(
    turn: Turn, add: Sequence[str], index: int | None, remove: Sequence[str]
) -> list[Group]:
    groups = deepcopy(turn.meeting.groups)
    for person in add:
        require_invitable(turn, person, "add")
    if not set(remove) <= set(turn.meeting.invitees):
        raise UserError("You can remove only people who are invited.", "remove")
    for group in groups:
        group.members = [person for person in group.members if person not in remove]
    if index == NEEDED:
        for person in add:
            _make_needed(turn.meeting, groups, person)
    elif add:
        if index is None:
            index = next((n for n, g in enumerate(groups) if g.count == 0), len(groups))
            groups += [Group([], count=0)] if index == len(groups) else []
        if not 0 <= index < len(groups) or groups[index].kind is GroupKind.ROOMS:
            raise Outdated
        groups[index].members = list(dict.fromkeys([*groups[index].members, *add]))
    return groups


def _make_needed(meeting: Meeting, groups: list[Group], person: str) -> None:
    """Put someone in a place that a removal has left empty, or among those who are all needed."""
    closed = [group for group in groups if group.kind is GroupKind.CLOSED]
    if any(person in group.members and group.quorum >= len(group.members) for group in closed):
        return
    short = (g for g in closed if g.quorum > len(g.members) and person not in g.members)
    # A user group's name would no longer say who is in it.
    plain = (g for g in closed if g == Group(g.members) and g.members != [meeting.host])
    if group := next(short, None) or next(plain, None):
        group.members.append(person)
    else:
        groups.append(Group([person]))


def _require_ahead(turn: Turn) -> None:
    turn.require_status(Status.OPEN, Status.AWARDED)
    if turn.meeting.status is Status.AWARDED:
        attendance.standing_award(turn)
