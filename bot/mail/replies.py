"""What a guest means by the words of a reply."""

from dataclasses import replace

from bot.actions import Click, Move
from bot.mail.invitations import Mailed
from bot.post.answers import read_answers, read_yes_or_no
from bot.views.scene import Scene
from core.meeting import Status


def about_which(scene: Scene, mailed: Mailed, suffix: str | None) -> str:
    """Which of our mails it answers, as a letter's `about`. If it does not say, the latest that
    asked them something."""
    meeting = scene.meeting
    if suffix and not suffix.startswith("n"):
        return suffix.partition("-")[0]
    asked = [
        f"d{n}"
        for n, d in enumerate(meeting.delegations)
        if d.is_open and d.delegate == scene.reader
    ]
    told = {key.split(":")[1] for key in mailed.told if key.startswith("question:")}
    asked += (f"q{q.id}" for q in meeting.questions if q.open and str(q.id) in told)
    if asked or (meeting.status is not Status.OPEN and mailed.outcomes):
        return asked[-1] if asked else "i"
    return f"b{max(mailed.numbers, default=0)}"


def move_in(scene: Scene, mailed: Mailed, about: str, written: str, blank: Click) -> Click | None:
    """None if it is unclear. Numbers are taken for a ballot's whichever mail they answer."""
    kind, ref = about[0], int(about[1:]) if about[1:].isdecimal() else 0
    verdict, meeting = read_yes_or_no(written), scene.meeting

    if kind == "q" and meeting.questions[ref:] and meeting.questions[ref].switch:
        verdict = {"switch": True, "stay": False}.get(written.strip(" .!\n").lower(), verdict)

    def choose(yes: Move, no: Move) -> Click:
        return replace(blank, move=yes if verdict else no, ref=ref)

    if verdict is not None and kind == "q":
        return choose(Move.YES, Move.NO)
    if verdict is not None and kind == "d":
        return choose(Move.TAKE_PLACE, Move.DECLINE_PLACE)
    if verdict is not None and kind == "i":
        # In a series a bare no may be about one date, and during a move about either time.
        is_plain = meeting.status is not Status.OPEN and (verdict or len(scene.dates) < 2)
        return choose(Move.JOIN, Move.DROP_SERIES) if is_plain else None
    slots = mailed.numbers.get(ref if kind == "b" else max(mailed.numbers, default=0), [])
    if not any(map(str.isdigit, written)) and kind != "b":
        return None
    if answers := read_answers(written, range(1, len(slots) + 1)):
        pairs = tuple((slots[number - 1], answer) for number, answer in sorted(answers.items()))
        return replace(blank, move=Move.REPLY, answers=pairs)
    return None
