"""Asking someone to switch, which only they see, and telling the host whom that leaves."""

from bot.actions import Move
from bot.views import hours
from bot.views.blocks import (
    Block,
    View,
    actions,
    clip,
    context,
    mention,
    note,
    plain,
    section,
    view,
)
from bot.views.scene import Scene
from core.meeting import Answer, Question, Status
from core.people import HoldKind


def question(scene: Scene, asked: Question) -> View:
    meeting, slot = scene.meeting, scene.meeting.slots[asked.slot]
    when = scene.clock.span(slot.spans[0])
    # Whoever stayed can still change their mind.
    is_wanted = asked.open or asked.reply is not None or (asked.lapsed and not slot.released)
    is_live = meeting.status is Status.OPEN and scene.now < slot.cutoff and not asked.called_off
    if not (is_live and is_wanted and (other := other_titles(scene, asked))):
        said = _fate(scene, asked, when)
        return view(f"{meeting.name}: {said}", scene.title, section(said), stale=True)

    fit = hours.fit(scene.working_time, slot.spans[0])
    part = "that one date" if _is_of_a_series(scene, asked) else "it"
    terms = (
        f"If you switch, you leave {part} only once this meeting is booked, and only if it can "
        "still spare you. Neither host is told of the other meeting."
    )
    late = "· I am no longer waiting, but you can answer until the meeting is settled."
    return view(
        f"{meeting.name} needs you for {when}. Will you switch from {other}?",
        scene.title,
        section(f"This meeting needs you for *{when}*, {fit}."),
        plain(f"You attend {other} then, which has enough people without you."),
        note(terms),
        buttons(scene, asked),
        context(scene.summary(), late * (asked.lapsed and asked.reply is None)),
        stale=not asked.open,
    )


def buttons(scene: Scene, asked: Question) -> Block | None:
    return actions(
        scene.choice("Switch", Move.YES, asked.id, asked.reply is True),
        scene.choice("Stay", Move.NO, asked.id, asked.reply is False),
    )


def other_titles(scene: Scene, asked: Question) -> str:
    """Of what the reader would leave. They come from their own holds, so only they have them."""
    holds = scene.turn.person(scene.reader).holds
    theirs = (h for h in holds if h.kind is HoldKind.BOOKED and h.meeting in asked.switch)
    return " and ".join(f'"{clip(hold.title, 200)}"' for hold in theirs)


def spared(scene: Scene, ref: int) -> View:
    """To the host of the meeting that was left, as of any drop-out."""
    meeting, who = scene.meeting, scene.meeting.spared[ref]
    when, award = scene.clock.span(who.span), meeting.booking
    dates = [date for date in scene.dates if date.span == who.span]
    is_news = award and dates and not award.attended_by(who.person, dates)
    return view(
        f"{meeting.name}: someone has dropped out of {when}.",
        scene.title,
        section(f"{mention(who.person)} has dropped out of {when}. That left enough people."),
        stale=not is_news,
    )


def _is_of_a_series(scene: Scene, asked: Question) -> bool:
    holds = scene.turn.person(scene.reader).holds
    return any(len(hold.spans) > 1 for hold in holds if hold.meeting in asked.switch)


def _fate(scene: Scene, asked: Question, when: str) -> str:
    meeting, slot = scene.meeting, scene.meeting.slots[asked.slot]
    bid, start = slot.bids.get(asked.person), slot.start
    was_booked = any(
        each.books and each.span and each.span.start == start and each.round >= asked.round
        for each in meeting.outcomes
    )
    if was_booked and asked.reply and bid and bid.switch == asked.switch:
        stands = any(date.span.start == start for date in scene.dates) or scene.now >= start
        step = (
            "Remove that from your calendar if you added it."
            if stands
            else "This one is no longer at that time, so you can join the other again."
        )
        return f"You switched to {when}, and have left the other meeting. {step}"
    if asked.reply is False:
        return f"You chose to stay in your other meeting on {when}."
    is_free = slot.answer_of(asked.person) is Answer.ACCEPT and not slot.switch_of(asked.person)
    is_going_on = was_booked or (meeting.status is Status.OPEN and not slot.released)
    if asked.reply and is_going_on and is_free:
        return f"Your other meeting is no longer in the way, so your yes to {when} needs no switch."
    if asked.reply:
        return f"The switch for {when} did not go ahead, so you have not left any meeting."
    return f"I no longer need your answer for {when}."
