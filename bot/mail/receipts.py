"""One mail in answer to a guest's own: what was understood, or why nothing was."""

from dataclasses import dataclass, replace
from secrets import token_hex

from bot import jobs
from bot.actions import Click, Move
from bot.context import Context
from bot.jobs import Kind, Priority
from bot.mail import letters
from bot.mail.about import NEWS, RECEIPT, About, Matter, read_about
from bot.mail.letter import Letter
from bot.mail.mailed import scene_for
from bot.mail.sending import post
from bot.views import notices
from bot.views.scene import Scene
from core.clashes import is_kept_from
from core.meeting import Answer
from storage import codec, passes
from storage.queue import Job

MOST_A_DAY = 20  # to one address, in case a robot there answers each

EMPTY = "I found nothing that you wrote. Please put your answer above the quoted mail."
UNREADABLE = "I could not read your mail. Please send your answer as plain text."
RESUMED = "You will get mail from Convener again."
_UNDERSTANDS = {
    Matter.BALLOT: "I understand yes, no and maybe, each after the number of a time.",
    Matter.QUESTION: "I understand one word, yes or no.",
    Matter.PLACE: "I understand one word, yes or no.",
    Matter.BOOKING: "To change whether you attend, accept or decline the invitation.",
}
_WORDS = {Answer.ACCEPT: "Yes", Answer.REFUSE: "No", Answer.DOUBTFUL: "Maybe"}
_DONE: dict[str, str] = {
    Move.YES: "I have noted that you can make it.",
    Move.NO: "I have noted that you cannot make it.",
    Move.JOIN: "You have joined.",
    Move.DROP_SERIES: "You have dropped out.",
    Move.TAKE_PLACE: "You have taken the place.",
    Move.DECLINE_PLACE: "You have declined the place.",
}


@dataclass(frozen=True)
class Receipt:
    user: str
    text: str
    replying_to: str  # a Message-ID, if their mail had one
    about: str  # as of the mail that they answered, so that they can reply to this one instead
    number: str


def receipt(click: Click, text: str) -> list[Job]:
    """None is owed for a move on the page, which shows it."""
    if click.receipt is None:
        return []
    about, _, message_id = click.receipt.partition(" ")
    payload = Receipt(click.user, text, message_id, about, RECEIPT + token_hex(4))
    job = jobs.job(Kind.RECEIPT, click.at, payload, click.meeting)
    return [replace(job, priority=Priority.URGENT, method=jobs.SMTP)]


def understood(scene: Scene, click: Click) -> str:
    if click.move is not Move.REPLY:
        return _DONE.get(click.move, "")
    lines = []
    for slot_id, answer in click.answers:
        slot = scene.meeting.slots[slot_id]
        line = f"{_WORDS[answer]}: {scene.clock.span(slot.spans[0])}"
        if scene.now >= slot.cutoff:
            line += " (no longer on offer)"
        elif answer is Answer.ACCEPT and is_kept_from(scene.turn.person(click.user), slot.spans):
            line += " (does not count, since you attend another meeting then)"
        lines.append(line)
    rest = "To change an answer, reply again. I will write when a time is booked."
    return "\n\n".join(["I understood:", "\n".join(lines), rest])


def unclear(about: About, *, is_passed_on: bool) -> str:
    said = "I found no answer in your mail that I could be sure of, so I changed nothing"
    passed_on = " and passed it on to the host" if is_passed_on else ""
    return f"{said}{passed_on}. {_UNDERSTANDS.get(about.matter, '')}".strip()


def too_late(scene: Scene) -> str:
    said = "Your answer came after a time was chosen, so nothing was changed."
    return f"{said} {notices.standing(scene)}\n\n{letters.part(scene)}"


def send_receipt(ctx: Context, job: Job) -> None:
    assert job.meeting
    owed = codec.load(Receipt, job.payload)
    with ctx.db.write() as tx:
        row = passes.load(tx, job.meeting, owed.user)
        is_welcome = ctx.settings.mail and passes.mailed_among(tx, job.meeting, owed.user)
        if not (row and is_welcome):
            return
        if not passes.count_mail(tx, f"receipts:{owed.user}", job.key, ctx.now(), MOST_A_DAY):
            return
    with ctx.db.read() as tx:
        scene = scene_for(ctx, tx, row)
    if scene:
        about, subject = read_about(owed.about) or NEWS, f"Re: {scene.meeting.name}"
        letter = Letter(about, subject, owed.text.split("\n\n"))
        post(ctx, scene, row, letter, owed.number, owed.replying_to)
