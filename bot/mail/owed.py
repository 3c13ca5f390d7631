"""The next mail that someone is owed, from how their meeting stands and what they have had."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count

from bot.context import Context
from bot.delivery.quiet import held_until
from bot.jobs import Address, Topic
from bot.mail import invitations, letters
from bot.mail.letter import Letter
from bot.mail.mailed import Ballot, Mailed
from bot.views.messages import draw
from bot.views.scene import Scene
from bot.views.suite import REMOVE_OLD
from core.meeting import OutcomeKind, Question, Status, Suggestion
from storage.guests import is_guest
from storage.tables import PassRow

_REMINDER = "reminder:0"  # the bot's own. A host's nudges count from 1.


@dataclass(frozen=True)
class Owed:
    letter: Letter
    then: Mailed
    not_before: datetime | None = None  # so that nobody is woken
    renews: bool = False  # the whole invitation, and with it the person's RSVPs


def owed(
    ctx: Context, scene: Scene, row: PassRow, mailed: Mailed, name_of: Callable[[str], str]
) -> Iterator[Owed]:
    """Most pressing first. Sending one changes what else is owed."""
    if _is_past(scene):
        return
    due = list(_news(ctx, scene, row, mailed, name_of))
    key = f"old_event:{scene.event.comebacks}" if scene.event else ""
    if not (is_guest(scene.reader) and scene.has_old_event) or key in mailed.told:
        yield from due
        return
    # The next mail says it, so that it comes with the news that has outdated the event.
    for each in due or [Owed(letters.old_event(scene), mailed)]:
        first, *rest = each.letter.paragraphs
        letter = replace(each.letter, paragraphs=[first, REMOVE_OLD, *rest])
        yield replace(each, letter=letter, then=each.then.telling(key))


def _news(
    ctx: Context, scene: Scene, row: PassRow, mailed: Mailed, name_of: Callable[[str], str]
) -> Iterator[Owed]:
    is_invited = scene.reader in scene.meeting.invitees
    informed = replace(mailed, is_invited=True) if is_invited else mailed.uninvited()
    yield from _invitation(ctx, scene, row, informed)
    if not is_guest(scene.reader):  # anyone else hears the rest in Slack
        return
    yield from _places(scene, mailed, name_of)
    if is_invited:
        for each in (_outcome, _suggestions, _ballot, _questions):
            yield from each(scene, informed)
    elif mailed.is_invited:
        yield Owed(letters.uninvited(scene), informed)


def _is_past(scene: Scene) -> bool:
    """Mail may have been stopped or held up for so long that there is nothing left to say."""
    meeting = scene.meeting
    spans = [each.span for each in meeting.award.occurrences] if meeting.award else []
    if meeting.status is not Status.AWARDED:
        spans += (slot.spans[-1] for slot in meeting.slots)
    return meeting.status is not Status.OPEN and all(span.end <= scene.now for span in spans)


def _invitation(ctx: Context, scene: Scene, row: PassRow, mailed: Mailed) -> Iterator[Owed]:
    meeting = scene.meeting
    if not (step := invitations.next_step(scene, row, mailed.held)):
        return
    calendar = invitations.calendar_for(ctx, scene, row, step)
    letter = letters.invitation(scene, step, calendar, mailed.held.invitation)
    # A mail that only takes away an old time has not told them of the new one.
    is_news = step.method != "CANCEL" or not (meeting.booking and meeting.outcomes[-1].books)
    outcomes = len(meeting.outcomes) if is_news else mailed.outcomes
    then = replace(mailed, held=step.then, outcomes=outcomes if mailed.is_invited else 0)
    yield Owed(letter, then, renews=step.date is None)


def _places(scene: Scene, mailed: Mailed, name_of: Callable[[str], str]) -> Iterator[Owed]:
    for index, asked in enumerate(scene.meeting.delegations):
        if asked.is_open and asked.delegate == scene.reader:
            letter = letters.delegation(scene, index, name_of(asked.person))
            yield from _once(mailed, f"delegation:{index}", letter)


def _outcome(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    meeting = scene.meeting
    if meeting.status is Status.OPEN or len(meeting.outcomes) <= mailed.outcomes:
        return
    ref, last = len(meeting.outcomes) - 1, meeting.outcomes[-1]
    is_detail = last.is_about_one or last.kind in (OutcomeKind.EXTENDED, OutcomeKind.SHORTENED)
    searched = (slot for slot in meeting.slots if slot.round == last.round)
    took_part = mailed.numbers_in(last.round) or any(scene.reader in s.answered for s in searched)
    if meeting.booking and not mailed.outcomes:  # they are new to it
        last = meeting.outcomes[meeting.booking_outcome]
    elif is_detail and not (took_part and last.kind in (OutcomeKind.MOVED, OutcomeKind.KEPT)):
        return
    if mailed.count or last.books:
        quiet = held_until(scene, Address(Topic.RESULT, ref, scene.reader))
        knew = any(each.books for each in meeting.outcomes[: mailed.outcomes])
        yield Owed(
            letters.outcome(scene, last, is_new=not knew), replace(mailed, outcomes=ref + 1), quiet
        )


def _suggestions(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    for index, suggested in enumerate(scene.meeting.suggestions):
        if suggested.person == scene.reader and _is_answered(scene, suggested):
            letter = letters.suggestion_answered(scene, suggested)
            quiet = held_until(scene, Address(Topic.SUGGESTION_ANSWERED, index, scene.reader))
            yield from _once(mailed, f"suggestion:{index}", letter, quiet)


def _is_answered(scene: Scene, suggested: Suggestion) -> bool:
    """One that lapsed needs a mail only if no news of a failure has followed it."""
    meeting = scene.meeting
    if suggested.lapsed and suggested.at and meeting.status is Status.FAILED:
        return meeting.outcomes[-1].at <= suggested.at
    return suggested.added is not None


def _ballot(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    meeting, reader, round_ = scene.meeting, scene.reader, scene.meeting.round
    live = [slot for slot in meeting.live_slots if slot.round == round_]
    before = mailed.numbers_in(round_)
    unused = count(len(before) + 1)
    numbered = dict(sorted((before.get(slot.id) or next(unused), slot.id) for slot in live))
    ballots = [*mailed.ballots, Ballot(round_, numbered)]
    then = replace(mailed, ballots=ballots, asked_at=scene.now)
    # Any ballot serves as the reminder that is due, so that two never come together.
    then = then.telling(_REMINDER) if reader in meeting.reminded else then

    if any(slot.id not in before and reader not in slot.answered for slot in live):
        letter = letters.ballot(scene, ballots, _lead(scene, mailed))
        yield Owed(letter, then, held_until(scene, Address(Topic.BALLOT, round_, reader)))
    elif before and live:
        is_nudged = any(mailed.asked_at and at > mailed.asked_at for at in meeting.nudges)
        nudge = len(meeting.nudges) if is_nudged else 0
        address, key = Address(Topic.REMINDER, nudge, reader), f"reminder:{nudge}"
        is_due = (nudge or reader in meeting.reminded) and key not in mailed.told
        if is_due and not draw(scene, address).stale:
            letter = letters.ballot(scene, ballots, "A reminder:")
            yield Owed(letter, then.telling(key), held_until(scene, address))


def _lead(scene: Scene, mailed: Mailed) -> str:
    """A second ballot would look just like the first."""
    meeting = scene.meeting
    if mailed.numbers_in(meeting.round):
        return "The times have changed."
    is_again = mailed.numbers_in(meeting.round - 1) and not meeting.award
    return "No time worked, so here are new ones." if is_again else ""


def _questions(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    for asked in scene.meeting.questions:
        if asked.open and asked.person == scene.reader:
            quiet = held_until(scene, Address(Topic.QUESTION, asked.id, scene.reader))
            yield from _once(mailed, question_key(asked), letters.question(scene, asked), quiet)


def question_key(asked: Question) -> str:
    """One that lapsed can be put again, under the same id."""
    return f"question:{asked.id}:{asked.lapses_at.timestamp():.0f}"


def _once(
    mailed: Mailed, key: str, letter: Letter, quiet: datetime | None = None
) -> Iterator[Owed]:
    if key not in mailed.told:
        yield Owed(letter, mailed.telling(key), quiet)
