"""A person's invitation as they are owed it, by mail or as a file on their page."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.context import Context
from bot.delivery.scenes import load_scene
from bot.guests import words
from bot.jobs import Address, Topic
from bot.views.scene import Scene
from core import invitations
from core.invitations import Held, Invitation, Parties, Step
from core.meeting import UID_SUFFIX, Status
from core.people import Person
from storage import codec
from storage.database import Transaction
from storage.guests import is_guest
from storage.tables import PassRow

ALL = "all"  # in a pass's `declined`


@dataclass
class Mailed:
    """What one person has been mailed about one meeting. Only their job writes it."""

    count: int = 0
    numbers: dict[int, list[int]] = field(default_factory=dict)  # each round's slots, from 1
    asked_at: datetime | None = None  # with a ballot
    told: set[str] = field(default_factory=set)
    outcomes: int = 0
    held: Held = field(default_factory=Held)
    failing_since: datetime | None = None


def mailed_to(row: PassRow) -> Mailed:
    return codec.load(Mailed, row.mailed)


def scene_for(ctx: Context, tx: Transaction, row: PassRow) -> Scene | None:
    return load_scene(ctx, tx, row.meeting, Address(Topic.RESULT, person=row.person))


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
    elif has and ALL in declined and meeting.booking and scene.reader in meeting.invitees:
        first = award.occurrences[0]
        if has.span.start == (first.original if meeting.repeat else first.span.start):
            return None
    standing = {date.original for date in scene.dates}
    return invitations.next_step(held, wanted, scene.now, standing.intersection(dates))


def calendar_for(ctx: Context, scene: Scene, row: PassRow, step: Step) -> bytes:
    return invitations.write(step, _parties(ctx, scene, row), scene.meeting.zone, scene.now)


def file_for(ctx: Context, tx: Transaction, row: PassRow) -> bytes | None:
    """The same event as any that was mailed, so that opening both makes one."""
    scene, held = scene_for(ctx, tx, row), mailed_to(row).held
    if not (scene and (wanted := _wanted(scene, held))):
        return None
    changes = (scene.meeting.sequence or 0) + len(scene.meeting.edits)
    then = held if held.sequence >= 0 else Held(sequence=changes)
    step = Step("REQUEST" if ctx.settings.mail else "PUBLISH", wanted, None, then)
    return calendar_for(ctx, scene, row, step)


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
