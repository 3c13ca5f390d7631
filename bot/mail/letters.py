"""The words of each mail. None holds an example of an answer, which would come back quoted."""

from dataclasses import replace

from bot.guests import words
from bot.mail.about import NEWS, About, Matter
from bot.mail.letter import Letter
from bot.mail.mailed import Ballot
from bot.views import notices, questions, switches, times
from bot.views.ballot import may_still_suggest
from bot.views.scene import Scene
from core.attendance import dates_of
from core.invitations import Invitation, Step
from core.meeting import Outcome, OutcomeKind, Question, Slot, Suggestion
from core.spans import Span
from storage.guests import is_guest

_HOW = "Reply with each number and whether you can come: yes, no or maybe."
_YES_OR_NO = "Reply with one word, yes or no."
_WAITLISTED = " You also accepted that time for another meeting, and the first to book it gets it."


def ballot(scene: Scene, ballots: list[Ballot], lead: str) -> Letter:
    """For the last of those."""
    meeting, clock, host = scene.meeting, scene.clock, words.host_name(scene)
    wish = "would like to move" if meeting.award else "invites you to"
    for date in (each for each in scene.dates if each.original == meeting.moving):
        wish = f"would like to move the date of {clock.day(date.span.start)} of"
    slots = {number: meeting.slots[id_] for number, id_ in ballots[-1].slots.items()}
    lines = (f"[{n}] {clock.span(s.spans[0])}{_claim(scene, s)}" for n, s in slots.items())
    how = _HOW
    if meeting.deadline and scene.now < meeting.deadline:
        how += f" Please answer by {clock.moment(meeting.deadline)}."
    return Letter(
        About(Matter.BALLOT, len(ballots) - 1),
        f"{meeting.name}: which times work for you?",
        [
            f'{lead} {host} {wish} "{meeting.name}" ({words.length_and_rhythm(scene)}).'.strip(),
            "\n".join(lines),
            how,
            _details(scene),
            _zone(scene),
        ],
        "Or answer on a page",
    )


def question(scene: Scene, asked: Question) -> Letter:
    if asked.switch:
        return switch(scene, asked)
    meeting, span = scene.meeting, scene.span_of(asked)
    when, rhythm = scene.clock.span(span), "" if asked.date else words.length_and_rhythm(scene)
    asks = f"{_named(scene)} needs you on {when}{rhythm and f' ({rhythm})'}. Can you make it?"
    if not asked.vacancy and (bid := meeting.slots[asked.slot].bids.get(scene.reader)):
        asks += _WAITLISTED * bid.waitlisted
    return Letter(
        About(Matter.QUESTION, asked.id),
        f"{meeting.name}: can you make {when}?",
        [asks, _YES_OR_NO, _zone(scene)],
        "Or answer on a page",
    )


def switch(scene: Scene, asked: Question) -> Letter:
    """It goes to their own mailbox, so unlike their page it can name the other meeting."""
    when = scene.clock.span(scene.span_of(asked))
    other = switches.other_titles(scene, asked) or "another meeting"
    asks = f"{_named(scene)} needs you on {when}. {words.switch_terms(other)} Will you switch?"
    subject = f"{scene.meeting.name}: will you switch for {when}?"
    return Letter(
        About(Matter.QUESTION, asked.id),
        subject,
        [asks, _YES_OR_NO, _zone(scene)],
        "Or answer on a page",
    )


def delegation(scene: Scene, index: int, asker: str) -> Letter:
    meeting = scene.meeting
    asks = f"{asker} asks you to take their place in {_named(scene)}."
    return Letter(
        About(Matter.PLACE, index),
        f"{meeting.name}: will you take the place of {asker}?",
        [f"{asks} {notices.standing(scene)}", _YES_OR_NO, _details(scene), _zone(scene)],
        "Or answer on a page",
    )


def suggestion_answered(scene: Scene, suggested: Suggestion) -> Letter:
    name, fate = scene.meeting.name, questions.suggestion_fate(scene, suggested)
    said = f'For "{name}", {words.host_name(scene)} {fate}.'
    return Letter(NEWS, f"{name}: your suggestion", [said, _zone(scene)])


def uninvited(scene: Scene) -> Letter:
    name = scene.meeting.name
    said = f"You are no longer invited to {_named(scene)}."
    return Letter(NEWS, f"{name}: you are no longer invited", [said, "There is nothing to answer."])


def old_event(scene: Scene) -> Letter:
    said = f"This is about {_named(scene)}."
    return Letter(NEWS, f"{scene.meeting.name}: please remove its old event", [said])


def outcome(scene: Scene, told: Outcome, is_new: bool = False) -> Letter:
    """News for a guest who is mailed no invitation. If it `is_new` to them, it has not moved."""
    meeting, about, verb = scene.meeting, NEWS, "is"
    if told.books and told.span:
        span = told.span if told.is_about_one or not scene.dates else scene.dates[0].span
        news, about = f"booked for {scene.clock.span(span)}", about_booking(scene)
        before, event = "", "An invitation comes from the host's calendar."
        if told.was and not is_new:
            verb, news = "has", f"moved to {scene.clock.span(span)}"
            before = f"It was on {scene.clock.span(told.was)}."
            event = "The host's calendar keeps your invitation up to date."
            if told.span.is_resized(told.was):
                verb, news = "is", f"now {times.duration(span.duration)} long"
                before = f"It is on {scene.clock.span(span)}."
            if scene.event and not scene.event.is_kept:
                event = "The invitation from the host's calendar may still show the old time."
        event = event if scene.has_event(scene.reader) else ""
        rhythm = "" if told.is_about_one or not scene.series() else f"It is {scene.series()}."
        # One date may be about to get a call of its own, which the host's invitation will have.
        details = "" if told.is_about_one and event else _details(scene)
        rest = [before, rhythm, part(scene), event, details, _zone(scene)]
    elif told.kind is OutcomeKind.KEPT and told.span:
        news, rest = f"not moved, and stays on {scene.clock.span(told.span)}", [_zone(scene)]
    elif told.kind in (OutcomeKind.FAILED, OutcomeKind.KEPT):
        news, rest = "not booked, since no time was found", ["The host may try other times."]
    else:
        news = "withdrawn" if meeting.withdrawn else "cancelled"
        rest = ["There is nothing to answer."]
    one = "One date of " if told.is_about_one else ""
    said = f"{one}{_named(scene)} {verb} {news}."
    letter = Letter(about, f"{one}{meeting.name} {verb} {news}", [said, *rest])
    if may_still_suggest(scene):
        return replace(letter, link_label="Suggest another time on a page")
    return letter


def invitation(scene: Scene, step: Step, calendar: bytes, had: Invitation | None) -> Letter:
    meeting, clock, name, about = scene.meeting, scene.clock, _named(scene), NEWS
    if scene.reader not in meeting.invitees:  # so nothing is said of what has become of it
        said = [f"You are no longer invited to {name}."]
        return Letter(about, f"Removed: {meeting.name}", said, calendar=calendar)
    if scene.has_event(scene.reader) and scene.dates:
        said = [
            f"{name} stands, and the event from the host's calendar is up to date now.",
            "This takes away the invitation that I mailed, so that you do not have it twice.",
        ]
        return Letter(about, f"Replaced: my invitation to {meeting.name}", said, calendar=calendar)
    span = _next_span(scene, step)
    when = clock.span(span or step.span)
    if step.method == "CANCEL":
        is_on = any(step.date in (None, date.original) for date in scene.dates)
        what = f"{name} on {when}" if step.date or not step.invitation.rule else name
        kind = "Removed" if is_on else "Cancelled"
        said = [f"You are not down as attending {what}." if is_on else f"{what} is cancelled."]
    elif step.date and had and step.span.is_resized(had.span_of(step.date)):
        length = times.duration(step.span.duration)
        kind, said = "Updated", [f"One date of {name} now lasts {length}: {when}."]
    elif step.date:
        kind, said = "Moved", [f"One date of {name} moves from {clock.day(step.date)} to {when}."]
    elif not scene.dates:
        kind, said = "Ends early", [f"The remaining dates of {name} are cancelled."]
    elif not span:
        kind, said = "Removed", [f"You are not down as attending the remaining dates of {name}."]
    else:
        has_moved = had and had.span.start != step.span.start
        kind = "Moved" if has_moved else "Updated" if had else "Invitation"
        about = about_booking(scene)
        lead = f"{name} {'has moved to' if has_moved else 'is on'} {when}"
        said = [f"{lead} ({words.length_and_rhythm(scene)}).", part(scene), _details(scene)]
    subject = f"{kind}: {meeting.name}" + (f", {when}" if span else "")
    return Letter(about, subject, [*said, _zone(scene)], calendar=calendar)


def part(scene: Scene) -> str:
    """Whether they attend, and how to change that."""
    if dates_of(scene.turn, scene.reader):
        return f"{words.attendance(scene)} If that changes, decline the invitation."
    award = scene.meeting.booking
    if award and award.owed_to(scene.reader, scene.dates):
        back = "You attend another meeting then. If that changes, you get your place back."
        return f"{words.attendance(scene)} {back}"
    return f"{words.attendance(scene)} If you can come after all, reply with the word yes."


def about_booking(scene: Scene) -> About:
    return About(Matter.BOOKING, len(scene.meeting.outcomes))


def ending(scene: Scene) -> str:
    stop = "To get no more mail from Convener, reply with the word stop."
    return stop if is_guest(scene.reader) else f"{stop} In Slack: {scene.command} calendar mail off"


def _named(scene: Scene) -> str:
    host = scene.turn.person(scene.meeting.host).name  # which an erased one has not
    return f'"{scene.meeting.name}"' + (host and f" with {host}")


def _next_span(scene: Scene, step: Step) -> Span | None:
    """Of a whole series, the next date that is still in it for them."""
    series = step.invitation
    if step.date or not series.rule:
        return step.span
    dates = (each for each in scene.dates if series.last and each.original <= series.last)
    return next((d.span for d in dates if series.exceptions.get(d.original, d.span)), None)


def _claim(scene: Scene, slot: Slot) -> str:
    bid = slot.bids.get(scene.reader)
    return " (you attend another meeting then)" if bid and bid.taken else ""


def _details(scene: Scene) -> str:
    return "\n".join(f"{label}: {text}" for label, text in words.details(scene))


def _zone(scene: Scene) -> str:
    if scene.turn.person(scene.reader).working_time:
        return f"Times are in {scene.clock.name}."
    return f"Times are in {scene.clock.name}. I assumed the host's time zone, not knowing yours."
