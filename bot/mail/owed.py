"""The next mail that someone is owed, from how their meeting stands and what they have had."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from bot.context import Context
from bot.delivery.quiet import held_until
from bot.jobs import Address, Topic
from bot.mail import invitations, letters
from bot.mail.invitations import Mailed
from bot.mail.letters import Letter
from bot.views.messages import draw
from bot.views.scene import Scene
from core.meeting import OutcomeKind, Status
from storage.guests import is_guest
from storage.tables import PassRow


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
    meeting = scene.meeting
    if step := invitations.next_step(scene, row, mailed.held):
        calendar = invitations.calendar_for(ctx, scene, row, step)
        letter = letters.invitation(scene, step, calendar, is_first=not mailed.held.invitation)
        told = mailed.told | ({"uninvited"} if scene.reader not in meeting.invitees else set())
        # A mail that only takes away an old time has not told them of the new one.
        is_news = step.method != "CANCEL" or not (meeting.booking and meeting.outcomes[-1].books)
        outcomes = len(meeting.outcomes) if is_news else mailed.outcomes
        then = replace(mailed, held=step.then, outcomes=outcomes, told=told)
        yield Owed(letter, then, renews=step.date is None)
    if not is_guest(scene.reader):  # anyone else hears the rest in Slack
        return
    for index, asked in enumerate(meeting.delegations):
        if asked.is_open and asked.delegate == scene.reader:
            letter = letters.delegation(scene, index, name_of(asked.person))
            yield from _once(mailed, f"delegation:{index}", letter)
    if scene.reader in meeting.invitees:
        yield from _outcome(scene, mailed)
        yield from _asking(scene, replace(mailed, told=mailed.told - {"uninvited"}))
    elif mailed.numbers or mailed.outcomes:
        yield from _once(
            replace(mailed, numbers={}, outcomes=0), "uninvited", letters.uninvited(scene)
        )


def _outcome(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    meeting = scene.meeting
    if meeting.status is Status.OPEN or len(meeting.outcomes) <= mailed.outcomes:
        return
    ref, last = len(meeting.outcomes) - 1, meeting.outcomes[-1]
    is_detail = last.is_about_one or last.kind in (OutcomeKind.EXTENDED, OutcomeKind.SHORTENED)
    if meeting.booking and not mailed.outcomes and not last.books:  # they are new to it
        last, is_detail = meeting.outcomes[meeting.booking_outcome], False
    was_asked = last.round in mailed.numbers and last.kind in (OutcomeKind.MOVED, OutcomeKind.KEPT)
    if (mailed.count or last.books) and (was_asked or not is_detail):
        then = replace(mailed, outcomes=ref + 1)
        quiet = held_until(scene, Address(Topic.RESULT, ref, scene.reader))
        yield Owed(letters.outcome(scene, last), then, quiet)


def _asking(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    meeting, reader = scene.meeting, scene.reader
    for index, suggested in enumerate(meeting.suggestions):
        if suggested.person == reader and suggested.added is not None:
            letter = letters.suggestion_answered(scene, suggested)
            yield from _once(mailed, f"suggestion:{index}", letter)
    if meeting.status is Status.OPEN:
        yield from _ballot(scene, mailed)
    for asked in meeting.questions:
        if asked.open and asked.person == reader:
            quiet = held_until(scene, Address(Topic.QUESTION, asked.id, reader))
            key = f"question:{asked.id}:{asked.lapses_at.timestamp():.0f}"
            yield from _once(mailed, key, letters.question(scene, asked), quiet)


def _ballot(scene: Scene, mailed: Mailed) -> Iterator[Owed]:
    """A slot keeps its number for the round, whatever is added or ruled out."""
    meeting, reader, round_ = scene.meeting, scene.reader, scene.meeting.round
    live = {slot.id: slot for slot in meeting.live_slots if slot.round == round_}
    before = mailed.numbers.get(round_, [])
    new = [slot for slot in live.values() if slot.id not in before]
    ids = [*before, *(slot.id for slot in new)]
    numbered = {number: live[id_] for number, id_ in enumerate(ids, 1) if id_ in live}
    then = replace(mailed, numbers=mailed.numbers | {round_: ids}, asked_at=scene.now)
    if any(reader not in slot.answered for slot in new):
        letter = letters.ballot(scene, numbered, "The times have changed." if before else "")
        yield Owed(letter, then, held_until(scene, Address(Topic.BALLOT, round_, reader)))
        return
    is_nudged = any(mailed.asked_at and at > mailed.asked_at for at in meeting.nudges)
    nudges = len(meeting.nudges) if is_nudged else 0
    address = Address(Topic.REMINDER, nudges, reader)
    if (
        before
        and numbered
        and (nudges or reader in meeting.reminded)
        and not draw(scene, address).stale
    ):
        letter = letters.ballot(scene, numbered, "A reminder:")
        yield from _once(then, f"reminder:{nudges}", letter, held_until(scene, address))


def _once(
    mailed: Mailed, key: str, letter: Letter, quiet: datetime | None = None
) -> Iterator[Owed]:
    if key not in mailed.told:
        yield Owed(letter, replace(mailed, told=mailed.told | {key}), quiet)
