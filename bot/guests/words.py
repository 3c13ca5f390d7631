"""What a guest is told, in plain text that mail and the page share.

A host may hold a guest's link, so none of it names another meeting or anyone else's answer.
"""

from bot.views import notices, times
from bot.views.scene import Scene
from core.bids import AlreadyAttending
from core.errors import UserError
from core.partings import is_in
from core.turn import Outdated

UNINVITED = notices.UNINVITED


def host_name(scene: Scene) -> str:
    return scene.turn.person(scene.meeting.host).name or "The host"


def sender_name(scene: Scene) -> str:
    return f"{host_name(scene)} via Convener"


def length_and_rhythm(scene: Scene) -> str:
    return ", ".join(filter(None, [times.duration(scene.meeting.length_sought), scene.series()]))


def details(scene: Scene) -> list[tuple[str, str]]:
    """Where it is and what it is about, with labels. The room and call come with a booking."""
    meeting, award = scene.meeting, scene.meeting.booking
    rooms = [scene.turn.person(r) for r in meeting.rooms if award and r in award.attendees]
    facts = [("Room" if scene.is_reserved(r) else "Room not reserved", r.name) for r in rooms]
    facts += [("Where", meeting.place), *(scene.calls() if award else ())]
    return [(label, text) for label, text in [*facts, ("Agenda", meeting.agenda)] if text]


def attendance(scene: Scene) -> str:
    award, dates = scene.meeting.booking, scene.dates
    theirs = {date.original for date in award.attended_by(scene.reader, dates)} if award else set()
    if not theirs:
        return "You are not down as attending."
    is_usual = 2 * len(theirs) >= len(dates)
    odd = [scene.clock.day(d.span.start) for d in dates if (d.original in theirs) != is_usual]
    but = f"{', except' if is_usual else ' only'} on {times.some_days(odd)}" if odd else ""
    return f"You are attending{but}."


def switch_terms(other: str) -> str:
    return (
        f"You attend {other} then, which has enough people without you. If you switch, you leave "
        "it only once this meeting is booked, and only if it can still spare you."
    )


def refusal(scene: Scene, error: UserError) -> str:
    if not is_in(scene.meeting, scene.reader):
        return UNINVITED
    if isinstance(error, AlreadyAttending):
        return "You attend another meeting at that time, so nothing was changed."
    if isinstance(error, Outdated):
        return f"That no longer applies, so nothing was changed. {notices.standing(scene)}"
    if scene.reader not in scene.meeting.invitees:
        return UNINVITED
    return str(error)
