"""Short DMs that ask one person for one thing. Each is a new message, so that it notifies."""

from bot.actions import Form, Move
from bot.views import hours, switches
from bot.views.blocks import View, actions, context, mention, note, section, view
from bot.views.notices import standing
from bot.views.scene import Scene
from core.attendance import dates_of
from core.closing import suggestion_awaited_until
from core.editing import unanswered_newcomers
from core.meeting import Answer, Question, Slot, Status, Suggestion
from core.people import HoldKind
from core.proposals import is_undecided
from core.spans import Span
from core.stress import stress_of


def question(scene: Scene, ref: int) -> View:
    meeting = scene.meeting
    asked = meeting.questions[ref]
    if asked.switch:
        return switches.question(scene, asked)
    slot, award = meeting.slots[asked.slot], meeting.booking
    span = slot.spans[0]
    if award and award.slot == slot.id and (dates := scene.vacant(asked)):
        span, until, is_live = dates[0], dates[-1].start, True
    else:
        # Whoever ruled the slot out can still change their mind.
        is_wanted = asked.reply is not None or not slot.released
        until = slot.cutoff
        is_live = meeting.status is Status.OPEN and scene.now < until and is_wanted
    when = scene.clock.span(span)
    if not is_live or not (asked.open or asked.lapsed or asked.reply is not None):
        said = {True: "You said that you can make", False: "You said that you cannot make"}
        lead = "I no longer need your answer for" if asked.reply is None else said[asked.reply]
        return view(
            f"{meeting.name}: {lead} {when}.", scene.title, section(f"{lead} {when}."), stale=True
        )

    unless = "" if asked.vacancy else ", unless the meeting is settled first"
    late = (
        f"· I am no longer waiting, but you can answer until {scene.clock.moment(until)}{unless}."
    )
    is_alone = len(meeting.groups[asked.group].members) == meeting.groups[asked.group].quorum
    need = "needs you" if is_alone else "needs one more from your group"
    return view(
        f"{meeting.name} {need} for {when}.",
        scene.title,
        section(f"This meeting {need} for *{when}*, {hours.fit(scene.working_time, span)}."),
        note(_why(scene, asked, slot)),
        actions(
            scene.choice("I can make it", Move.YES, ref, asked.reply is True),
            scene.choice("I can't", Move.NO, ref, asked.reply is False),
        ),
        context(scene.summary(), late * (asked.lapsed and asked.reply is None)),
        stale=not asked.open,
    )


def which_dates(scene: Scene) -> View:
    """After Drop out in a series."""
    award, (first, *rest) = scene.meeting.award, dates_of(scene.turn, scene.reader)
    assert award
    when = scene.clock.span(award.occurrences[first].span)
    text = f"Drop out of this date, {when}, or of all {len(rest) + 1} that remain?"
    return view(
        f"{scene.meeting.name}: {text}",
        scene.title,
        section(text),
        actions(
            scene.button("This date", Move.DROP_DATE, first),
            scene.button("Another date", Form.DROP_DATE),
            scene.button("All that remain", Move.DROP_SERIES, style="danger"),
        ),
    )


def reminder(scene: Scene, nudge: int) -> View:
    meeting = scene.meeting
    assert meeting.deadline
    is_owed = scene.reader in meeting.silent()
    # One that waited in the queue, while Slack or the bot was down, may have missed its moment.
    is_timely = (
        scene.now < meeting.deadline
        and not stress_of(scene.working_time, [Span(scene.now, scene.now)])[0]
    )
    by = f" by {scene.clock.moment(meeting.deadline)}" if scene.now < meeting.deadline else ""
    lead = f"{mention(meeting.host)} is waiting for your answer." if nudge else "A reminder:"
    return view(
        f"Reminder: please answer {meeting.name}{by}.",
        scene.title,
        section(f"{lead} {'Please' if nudge else 'please'} answer the times above{by}."),
        stale=not (is_owed and (nudge or is_timely)),
    )


def time_added(scene: Scene, ref: int) -> View:
    slot = scene.meeting.slots[ref]
    when = scene.clock.span(slot.spans[0])
    return view(
        f"{scene.meeting.name}: one more time to answer, {when}.",
        scene.title,
        section(f"*{when}* was added. Please answer it on the invite above."),
        stale=slot.released or slot.answer_of(scene.reader) is not None,
    )


def suggestion(scene: Scene, ref: int) -> View:
    meeting, suggested = scene.meeting, scene.meeting.suggestions[ref]
    when = scene.clock.moment(suggested.start)
    lead = f"{mention(suggested.person)} suggests *{when}*."
    text = f"{meeting.name}: someone suggests {when}."
    if not is_undecided(meeting, suggested):
        fate = {True: "It is on the invite now.", False: "Declined.", None: standing(scene)}
        return view(text, scene.title, section(f"{lead} {fate[suggested.added]}"), stale=True)
    add = scene.button("Add it", Move.ADD_SUGGESTION, ref, style="primary")
    decline = scene.button("Decline", Move.DECLINE_SUGGESTION, ref)
    booked = f"The date of {scene.clock.day(suggested.date)}" if suggested.date else "It"
    effect = f"{booked} is booked already. If you add this time, I ask everyone about moving there."
    if meeting.status is Status.OPEN and not meeting.live_slots:
        effect = _last_chance(scene)
    elif meeting.status is Status.OPEN:
        effect = ""
    return view(
        text,
        scene.title,
        section(lead),
        context(effect),
        actions(add, decline),
    )


def _last_chance(scene: Scene) -> str:
    until = suggestion_awaited_until(scene.turn)
    wait = f" I wait for your answer until {scene.clock.moment(until)}." if until else ""
    return f"None of the times on the invite works.{wait}"


def suggestion_answered(scene: Scene, ref: int) -> View:
    suggested = scene.meeting.suggestions[ref]
    fate = suggestion_fate(scene, suggested)
    return view(
        f"{scene.meeting.name}: the host {fate}.", scene.title, section(f"The host {fate}.")
    )


def suggestion_fate(scene: Scene, suggested: Suggestion) -> str:
    """What the host did with it, for a sentence that begins with them."""
    when = scene.clock.moment(suggested.start)
    if suggested.lapsed:
        return f"did not take up {when}"
    return f"added {when}, and I accepted it for you" if suggested.added else f"declined {when}"


def delegation(scene: Scene, ref: int) -> View:
    meeting, asked = scene.meeting, scene.meeting.delegations[ref]
    text = f"{meeting.name}: will you take someone's place?"
    if not asked.is_open:
        place = f"the place of {mention(asked.person)}"
        ended = "has lapsed" if asked.lapsed else "is withdrawn"
        fate = {
            True: f"You took {place}.",
            False: f"You declined {place}.",
            None: f"The request to take {place} {ended}.",
        }
        return view(text, scene.title, section(fate[asked.agreed]), stale=True)
    return view(
        text,
        scene.title,
        section(f"{mention(asked.person)} asks you to take their place. {standing(scene)}"),
        actions(
            scene.button("I'll go", Move.TAKE_PLACE, ref, style="primary"),
            scene.button("Decline", Move.DECLINE_PLACE, ref),
        ),
        context(scene.summary()),
    )


def delegation_asked(scene: Scene, ref: int) -> View:
    """For the person who asked, so that they can take it back."""
    asked = scene.meeting.delegations[ref]
    text, whom = f"{scene.meeting.name}: I have asked them.", mention(asked.delegate)
    if not asked.is_open:
        fate = "The request is withdrawn." if asked.withdrawn else "It is settled below."
        said = section(f"You asked {whom} to take your place. {fate}")
        return view(text, scene.title, said, stale=True)
    until = f" I wait until {scene.clock.moment(asked.lapses_at)}." if asked.lapses_at else ""
    return view(
        text,
        scene.title,
        section(f"I have asked them. The place stays yours until {whom} agrees.{until}"),
        actions(scene.button("Withdraw", Move.KEEP_PLACE, ref)),
    )


def delegation_answered(scene: Scene, ref: int) -> View:
    asked = scene.meeting.delegations[ref]
    whose = (
        "your place" if scene.reader == asked.person else f"the place of {mention(asked.person)}"
    )
    brief, fate = {
        True: ("agreed", f"takes {whose}."),
        False: ("declined", f"cannot take {whose}, so it is still yours."),
        None: ("did not answer", "did not answer in time or has left. It is still your place."),
    }[asked.agreed]
    text = f"{scene.meeting.name}: the delegate {brief}."
    return view(text, scene.title, section(f"{mention(asked.delegate)} {fate}"))


def _why(scene: Scene, asked: Question, slot: Slot) -> str:
    bid = slot.bids.get(scene.reader)
    if asked.reply is not None:
        return ""
    if asked.vacancy and scene.reader in unanswered_newcomers(scene.meeting):
        return "You were invited after it was booked."
    if asked.vacancy:
        return "Someone has dropped out" + (" of this one date." if asked.date else ".")
    if bid and bid.overtaken:
        return "You accepted this time, but your calendar has since become busy then."
    if bid and bid.waitlisted:
        hold = scene.turn.person(scene.reader).hold_on(slot.spans, HoldKind.PENDING)
        rival = f'"{hold.title}"' if hold else "another meeting"
        return (
            f"You also accepted this time for {rival}. If you say yes, the first to book gets it."
        )
    return "You were doubtful." if bid and bid.answer is Answer.DOUBTFUL else ""
