"""What an answer from a calendar program means for the meeting."""

from dataclasses import replace
from datetime import datetime

from bot.actions import Click, News
from bot.mail import invitations
from bot.mail.invitations import ALL
from bot.post.rsvps import Rsvp
from bot.views.scene import Scene
from core.invitations import Held

_ANSWERS = {"ACCEPTED": News.ACCEPTED, "DECLINED": News.DECLINED}


def moves_in(
    scene: Scene, held: Held, answer: Rsvp, declined: set[str], blank: Click
) -> list[Click]:
    """A drop-out or a Join, for the whole meeting or for each date that it names."""
    date, news = _date(scene, answer), _ANSWERS.get(answer.partstat)
    if not (news and invitations.is_current(scene, held, answer.sequence, date)):
        return []
    if news is News.ACCEPTED:
        # A stand-in accepts a series that holds only their own dates.
        has_them = not date and ALL not in declined and invitations.only_stands_in(scene)
        if answer.proposed or has_them:
            return []
    later = [each.original for each in scene.dates if date and each.original > date]
    dates = [date, *later] if answer.onwards else [date]
    return [replace(blank, move=news, occurrence=each) for each in dates]


def declined_after(declined: set[str], moves: list[Click]) -> set[str]:
    """As a pass keeps them."""
    marks = {move.occurrence.isoformat() if move.occurrence else ALL: move.move for move in moves}
    return (declined - marks.keys()) | {at for at, news in marks.items() if news is News.DECLINED}


def counter_in(scene: Scene, answer: Rsvp, blank: Click) -> Click | None:
    if not answer.proposed:
        return None
    times = (answer.proposed.start,)
    return replace(blank, move=News.COUNTERED, occurrence=_date(scene, answer), times=times)


def _date(scene: Scene, answer: Rsvp) -> datetime | None:
    return answer.recurrence_id if scene.meeting.repeat else None
