"""What someone means by the words of a reply."""

from dataclasses import replace

from bot.actions import Click, Move
from bot.mail.about import NEWS, RECEIPT, About, Matter, read_about
from bot.mail.invitations import only_stands_in
from bot.mail.mailed import Mailed
from bot.mail.owed import question_key
from bot.post.answers import merely_acknowledges, read_answers, read_yes_or_no
from bot.views.scene import Scene
from core.meeting import Answer, Status
from core.shown import Shown

_SWITCHING = {"switch": True, "stay": False}
_YES_AND_NO = {
    Matter.QUESTION: (Move.YES, Move.NO),
    Matter.PLACE: (Move.TAKE_PLACE, Move.DECLINE_PLACE),
    Matter.BOOKING: (Move.JOIN, Move.DROP_SERIES),
}


def about_which(scene: Scene, mailed: Mailed, suffix: str) -> About:
    """Which of our mails it answers. If it does not say, the latest that asked them something."""
    if about := read_about(suffix):
        return about
    meeting, reader = scene.meeting, scene.reader
    asked = [
        About(Matter.PLACE, index)
        for index, each in enumerate(meeting.delegations)
        if each.is_open and each.delegate == reader
    ]
    questions = (each for each in meeting.questions if each.open and each.person == reader)
    asked += (About(Matter.QUESTION, q.id) for q in questions if question_key(q) in mailed.told)
    if asked:
        return asked[-1]
    if meeting.status is not Status.OPEN and mailed.outcomes:
        return About(Matter.BOOKING, mailed.outcomes)
    return About(Matter.BALLOT, len(mailed.ballots) - 1) if mailed.ballots else NEWS


def is_courtesy(about: About, suffix: str, written: str) -> bool:
    """To a mail that asked nothing, "OK, thanks" is no yes and calls for no answer."""
    asked_nothing = about.matter in (Matter.BOOKING, Matter.NEWS) or f"-{RECEIPT}" in suffix
    # Alone on a line, Switch or Stay would pass for a signature.
    return asked_nothing and merely_acknowledges(written) and _switch_or_stay(written) is None


def is_about_a_switch(scene: Scene, about: About) -> bool:
    """That mail names their other meeting, so a reply to it may too."""
    asked = scene.meeting.questions[about.ref :][:1] if about.matter is Matter.QUESTION else []
    return any(question.switch for question in asked)


def move_in(scene: Scene, mailed: Mailed, about: About, written: str, blank: Click) -> Click | None:
    """None if it is unclear. Numbers are taken for a ballot's whichever mail they answer."""
    verdict = read_yes_or_no(written)
    if verdict is None and is_about_a_switch(scene, about):
        verdict = _switch_or_stay(written)
    if verdict is not None and about.matter in _YES_AND_NO:
        yes, no = _YES_AND_NO[about.matter]
        click = replace(blank, move=yes if verdict else no)
        if about.matter is not Matter.BOOKING:
            return replace(click, ref=about.ref)
        shown = Shown(len(scene.meeting.slots), about.ref)
        return replace(click, shown=shown) if _is_plain(scene, verdict) else None

    if about.matter is Matter.BALLOT:  # "all of them" means those that this very mail listed
        ballots = mailed.ballots[about.ref :][:1]
    else:
        ballots = mailed.ballots[-1:] if any(map(str.isdigit, written)) else []
    for ballot in ballots:
        if answers := read_answers(written, ballot.slots):
            pairs = tuple((ballot.slots[n], answer) for n, answer in sorted(answers.items()))
            return replace(blank, move=Move.REPLY, answers=pairs)
    return None


def late_answers(scene: Scene, click: Click) -> dict[int, Answer]:
    """By slot, if it answers a search that has ended in a booking."""
    meeting = scene.meeting
    if meeting.status is not Status.AWARDED or not scene.dates:
        return {}
    if click.move in (Move.YES, Move.NO):
        asked = (q for q in meeting.questions if q.id == click.ref and not q.vacancy)
        return {q.slot: Answer.ACCEPT if click.move is Move.YES else Answer.REFUSE for q in asked}
    return dict(click.answers)


def _switch_or_stay(written: str) -> bool | None:
    """The word may have their name or thanks below it."""
    first, _, rest = written.strip().partition("\n")
    is_alone = not rest.strip() or merely_acknowledges(f"OK\n{rest}")
    return _SWITCHING.get(first.strip(" .!\r").lower()) if is_alone else None


def _is_plain(scene: Scene, is_yes: bool) -> bool:
    """In a series a bare word may be about one date, and during a move about either time."""
    if scene.meeting.status is Status.OPEN:
        return False
    return not only_stands_in(scene) if is_yes else len(scene.dates) < 2
