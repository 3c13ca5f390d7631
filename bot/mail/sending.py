"""The job that sends one person what they are owed about one meeting."""

import threading
from dataclasses import replace
from datetime import datetime, timedelta

from bot import jobs
from bot.context import Context
from bot.guests import words
from bot.guests.passes import count_against_host
from bot.mail import letters, telling
from bot.mail.about import Matter
from bot.mail.letter import Letter
from bot.mail.mailed import Mailed, mailed_to, scene_for
from bot.mail.owed import Owed, owed
from bot.mail.signing_in import token_source
from bot.post.failures import Later, Unanswered, Undeliverable
from bot.views import guests
from bot.views.scene import Scene
from storage import codec, inbox, passes, people, queue
from storage.guests import is_guest
from storage.queue import Job
from storage.tables import PassRow

AFTER_A_LIMIT = timedelta(seconds=15)  # all mail waits this long, and then one tries again
OVER_THE_DAY = timedelta(minutes=30)  # between looks at whether the host may send again
TELL_AFTER = timedelta(minutes=15)

_connections = threading.BoundedSemaphore(2)  # Microsoft allows a mailbox three


def send_owed(ctx: Context, job: Job) -> datetime | None:
    """One mail a run, so that a long list of changes holds up nobody else's."""
    assert job.meeting
    with ctx.db.read() as tx:
        row = passes.load(tx, job.meeting, job.payload)
        if row and row.declined and inbox.clicks_by(tx, job.meeting, row.person):
            return ctx.now() + timedelta(seconds=1)  # their RSVP is yet to be judged
        scene = row and scene_for(ctx, tx, row)
        if not (row and scene) or scene.is_gone(row.person):
            return None
        mailed = mailed_to(row)
        is_stopped = bool(passes.stopped(tx, [scene.turn.person(row.person).email]))
        due = list(
            owed(ctx, scene, row, mailed, lambda p: people.load_one(tx, p).name or "Someone")
        )
    if is_stopped or row.fault or not ctx.settings.mail:
        _cannot_mail(ctx, scene, row, due, is_stopped)
        return None
    if mailed.in_doubt:  # what follows builds on it, so it goes again as it was
        return _hand_over(ctx, scene, row, mailed, mailed, {})
    first = next((each for each in due if not each.not_before), None)
    if first is None:
        return min((each.not_before for each in due if each.not_before), default=None)
    return _send(ctx, scene, row, mailed, first)


def post(
    ctx: Context,
    scene: Scene,
    row: PassRow,
    letter: Letter,
    number: str,
    replying_to: str | None = None,
) -> bool:
    """False if it was refused for good. `replying_to` makes it a receipt. Raises Later."""
    from bot.post.composing import compose
    from bot.post.sending import send

    mail, to, link = (
        ctx.settings.mail,
        scene.turn.person(row.person).email,
        ctx.settings.guest_link(row.token),
    )
    assert mail
    parts = link if is_guest(row.person) else "", letters.ending(scene)
    try:
        message = compose(
            mail.address,
            words.sender_name(scene),
            to,
            letter.subject,
            letter.text(*parts),
            letter.html(*parts),
            token=row.token,
            suffix=f"{letter.about}-{number}",
            now=scene.now,
            calendar=letter.calendar,
            is_receipt=replying_to is not None,
            unsubscribe_url=f"{link}/stop" if link else None,
            in_reply_to=replying_to,
        )
        with _connections:
            send(mail.smtp, message, to, token_source(ctx.settings))
    except Undeliverable as error:
        with ctx.db.write() as tx:
            telling.give_up(ctx, tx, scene, row, error.reason)
        return False
    except Later as error:
        if error.is_limit:
            with ctx.db.write() as tx:
                queue.pause(tx, jobs.SMTP, ctx.now() + AFTER_A_LIMIT)
        raise
    return True


def _send(ctx: Context, scene: Scene, row: PassRow, mailed: Mailed, due: Owed) -> datetime | None:
    """It is noted as sent before it goes, since its reader may have it whatever becomes of us."""
    meeting, now = scene.meeting, scene.now
    sent = replace(due.then, count=mailed.count + 1, in_doubt=due.letter)
    with ctx.db.write() as tx:
        if not count_against_host(tx, meeting, row.person, mailed.count, now):
            telling.tell_host(tx, scene, guests.over_the_limit(scene), once_for="limit")
            return now + OVER_THE_DAY
        renewed = {"declined": ""} if due.renews else {}
        passes.change(tx, meeting.id, row.person, mailed=codec.dump(sent), **renewed)
    return _hand_over(ctx, scene, row, sent, mailed, {"declined": row.declined} if renewed else {})


def _hand_over(
    ctx: Context, scene: Scene, row: PassRow, sent: Mailed, before: Mailed, undo: dict[str, str]
) -> datetime | None:
    """After a plain refusal the pass is as `before`, so the next try is written afresh."""
    assert sent.in_doubt
    meeting, now = scene.meeting, scene.now
    try:
        is_taken = post(ctx, scene, row, sent.in_doubt, str(sent.count - 1))
    except Later as error:
        kept, undo = (sent, {}) if isinstance(error, Unanswered) else (before, undo)
        waiting = replace(kept, failing_since=kept.failing_since or now)
        with ctx.db.write() as tx:
            passes.change(tx, meeting.id, row.person, mailed=codec.dump(waiting), **undo)
            if kept.failing_since and now >= kept.failing_since + TELL_AFTER:
                telling.tell_host(tx, scene, guests.delayed(scene, error.reason), once_for="delay")
        raise
    kept, undo = (replace(sent, failing_since=None), {}) if is_taken else (before, undo)
    with ctx.db.write() as tx:
        settled = codec.dump(replace(kept, in_doubt=None))
        passes.change(tx, meeting.id, row.person, mailed=settled, **undo)
    return now if is_taken else None


def _cannot_mail(
    ctx: Context, scene: Scene, row: PassRow, due: list[Owed], is_stopped: bool
) -> None:
    """A guest may still have their page, but only the host can tell them to look at it."""
    link = ctx.settings.guest_link(row.token)
    asked = {each.letter.about.matter: each.letter.about for each in due}
    with ctx.db.write() as tx:
        if due and is_stopped and ctx.settings.mail:
            telling.stopped(ctx, tx, scene, row)
        if link and (question := asked.get(Matter.QUESTION)):
            telling.tell_host(tx, scene, guests.has_a_question(scene, link), once_for=str(question))
        if link and Matter.BALLOT in asked and (round_ := scene.meeting.round) > 1:
            telling.tell_host(tx, scene, guests.have_new_times(scene), once_for=f"round:{round_}")
