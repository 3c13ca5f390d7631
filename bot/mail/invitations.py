"""A person's invitation as they are owed it, by mail or as a file on their page."""

from dataclasses import replace
from datetime import datetime

from bot.context import Context
from bot.guests import words
from bot.mail.mailed import mailed_to, scene_for
from bot.views.scene import Scene
from core import invitations
from core.attendance import dates_of
from core.invitations import Held, Invitation, Parties, Step
from core.meeting import UID_SUFFIX, Status
from core.people import Person
from storage.database import Transaction
from storage.guests import is_guest
from storage.tables import PassRow

ALL = "all"  # in a pass's `declined`


def next_step(scene: Scene, row: PassRow, held: Held) -> Step | None:
    """What they declined in their calendar is left as it is, unless they have come back since."""
    meeting, award, declined = scene.meeting, scene.meeting.award, row.declined.split()
    if not award or all(each.span.end <= scene.now for each in award.occurrences):
        return None
    wanted, has = _wanted(scene, held), held.invitation
    dates = [datetime.fromisoformat(each) for each in declined if each != ALL]
    if wanted and has:
        is_back = any(wanted.exceptions.get(date, date) for date in dates if date > scene.now)
        if is_back or (ALL in declined and not wanted.is_optional):
            held = replace(held, invitation=None)
    elif ALL in declined and scene.reader in meeting.invitees and _is_unmoved(scene, held):
        return None
    standing = {date.original for date in scene.dates}
    still_declined = standing.intersection(dates)
    return invitations.next_step(held, wanted, scene.now, still_declined, meeting.revision)


def is_current(scene: Scene, held: Held, sequence: int, date: datetime | None) -> bool:
    """Whether an RSVP is about the time as it stands. The mail with a new one may be yet to go."""
    if sequence > held.sequence:  # it answers the file from their page
        return True
    spans = (each.span for each in scene.dates if each.original == date)
    has_moved = held.invitation and any(span != held.invitation.span_of(date) for span in spans)
    return held.counts(sequence, date) and _is_unmoved(scene, held) and not has_moved


def only_stands_in(scene: Scene) -> bool:
    """Whether they attend single dates of a series, and not the series."""
    award = scene.meeting.booking
    is_regular = award and scene.reader in award.attendees
    return not is_regular and bool(dates_of(scene.turn, scene.reader))


def calendar_for(ctx: Context, scene: Scene, row: PassRow, step: Step) -> bytes:
    return invitations.write(step, _parties(ctx, scene, row), scene.meeting.zone, scene.now)


def file_for(ctx: Context, tx: Transaction, row: PassRow) -> bytes | None:
    """The same event as any that was mailed, so that opening both makes one."""
    scene, held = scene_for(ctx, tx, row), mailed_to(row).held
    if scene is None or scene.has_event(row.person):
        return None
    # Unlike a mail, the page offers it during a search for a new time too.
    wanted = invitations.invitation_for(scene.meeting, row.person, scene.people, if_optional=True)
    if wanted is None:
        return None
    # It has to outrank what they were mailed, if that is out of date.
    least = held.sequence + (held.invitation != wanted)
    then = Held(sequence=max(least, held.sequence_at(scene.meeting.revision)))
    step = Step("REQUEST" if ctx.settings.mail else "PUBLISH", wanted, None, then)
    return calendar_for(ctx, scene, row, step)


def _is_unmoved(scene: Scene, held: Held) -> bool:
    """Whether the meeting as a whole is still booked for the time that they were sent."""
    if not (award := scene.meeting.booking):
        return False
    first = award.occurrences[0]
    return held.start == (first.original if scene.meeting.repeat else first.span.start)


def _wanted(scene: Scene, held: Held) -> Invitation | None:
    """A guest who has not refused is invited too, since accepting is their way to join."""
    meeting, person = scene.meeting, scene.reader
    if scene.has_event(person):
        return None
    if_optional = is_guest(person) and (meeting.status is Status.AWARDED or bool(held.invitation))
    return invitations.invitation_for(meeting, person, scene.people, if_optional=if_optional)


def _parties(ctx: Context, scene: Scene, row: PassRow) -> Parties:
    """An RSVP brings back little but the UID, so that holds the secret."""
    host, mail = scene.turn.person(scene.meeting.host), ctx.settings.mail
    organizer = Person("", words.sender_name(scene), mail.address) if mail else host
    uid = f"{row.meeting}+{row.token}{UID_SUFFIX}"
    return Parties(uid, organizer, host, scene.turn.person(row.person))
