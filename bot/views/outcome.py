"""How a meeting came out: told in the channel, and to each invitee."""

from collections.abc import Sequence
from dataclasses import replace

from bot.actions import Form, Move
from bot.views import blocks, guests, suite, times
from bot.views.blocks import (
    Block,
    View,
    actions,
    context,
    joined,
    link_button,
    mentions,
    section,
    view,
)
from bot.views.miss import failure
from bot.views.notices import OFF_THE_INVITE, about, changed_dates, standing
from bot.views.redirection import redirection
from bot.views.scene import Scene
from core import ics
from core.attendance import dates_of, missed_dates
from core.meeting import Answer, Meeting, Occurrence, Outcome, OutcomeKind
from core.quorum import holds_quorum
from core.spans import Span


def announcement(scene: Scene, ref: int) -> View:
    meeting, outcome = scene.meeting, scene.meeting.outcomes[ref]
    zones = [scene.meeting_clock, *map(scene.clock_of, meeting.invitees)]
    when = times.around_the_world(outcome.span.start, zones, scene.now) if outcome.span else ""
    if not outcome.books or meeting.is_superseded(ref):
        return _in_words(scene, ref, when)

    attendees, spans = _booking(meeting, outcome)
    people = [person for person in attendees if person not in meeting.rooms]
    choices = [_join(scene), _drop_out(scene, people)]
    if scene.redirected:  # only the host can press them
        host = replace(scene, reader=meeting.host)
        choices = [_join(host), _drop_out(host, dates_of(scene.turn, meeting.host))]
    return view(
        f"{meeting.name} {_verb(outcome)} {when}",
        scene.title,
        section(_headline(scene, outcome, when, spans)),
        context(
            f"Your time: {scene.clock.for_each_reader(spans[0].start)}.", _caveats(scene, outcome)
        ),
        _small_print(scene, outcome),
        section(f"Attending: {mentions(people, 40) or 'nobody yet'}"),
        *scene.details(attendees, outcome.occurrence),
        context(suite.where_it_is(scene, attendees)),
        actions(*_links(scene, outcome), *([] if outcome.occurrence else choices)),
        redirection(scene),
    )


def result(scene: Scene, ref: int) -> View:
    meeting, outcome = scene.meeting, scene.meeting.outcomes[ref]
    if outcome.kind is OutcomeKind.FAILED and scene.reader == meeting.host:
        return failure(scene, outcome.round)
    when = f"{scene.clock.span(outcome.span)} ({scene.clock.name})" if outcome.span else ""
    if not outcome.books or meeting.is_superseded(ref):
        return _in_words(scene, ref, when)

    attendees, spans = _booking(meeting, outcome)
    if scene.reader not in (meeting.host, *meeting.invitees):
        return replace(about(meeting, OFF_THE_INVITE), stale=True)
    part = _part(scene, outcome, attendees)
    theirs = dates_of(scene.turn, scene.reader)
    delegate = scene.button("Delegate", Form.DELEGATE) if theirs else None
    choices = [_join(scene), _join_one(scene), _drop_out(scene, theirs), delegate]
    return view(
        f"{meeting.name} {_verb(outcome)} {when}",
        scene.title,
        section(f"{_headline(scene, outcome, when, spans)}\n{part}".strip()),
        _small_print(scene, outcome),
        *scene.details(attendees, outcome.occurrence),
        actions(*_links(scene, outcome), *([] if outcome.occurrence else choices)),
        context(
            f"From {blocks.mention(meeting.host)}.",
            suite.where_it_is(scene, attendees),
            guests.is_mailed(scene),
            _caveats(scene, outcome),
        ),
    )


def reseated(scene: Scene, ref: int) -> View:
    """Tells someone that a change in another meeting has taken their place, or given it back."""
    meeting, award = scene.meeting, scene.meeting.booking
    theirs = dates_of(scene.turn, scene.reader)
    owed = award.owed_to(scene.reader, scene.dates) if award else []
    if not (award and (theirs or owed)) or scene.reader in meeting.reseated[ref + 1 :]:
        return replace(about(meeting, standing(scene)), stale=True)
    lead = "It no longer clashes with another meeting of yours."
    if owed and theirs:
        lead = "Some dates clash with another meeting of yours."
    elif owed:
        lead = "I have taken you off this meeting."
    part = _part(scene, meeting.outcomes[meeting.booking_outcome], award.attendees)
    return view(
        f"{meeting.name}: {lead} {part}",
        scene.title,
        section(f"*{lead}* {part}"),
        context(standing(scene)),
        actions(_drop_out(scene, theirs)),
    )


def _part(scene: Scene, outcome: Outcome, attendees: list[str]) -> str:
    award, reader = scene.meeting.award, scene.reader
    assert award
    is_attending = reader in attendees
    dates = [] if outcome.occurrence else scene.dates
    theirs = {date.original for date in award.attended_by(reader, dates)}
    differing = (date for date in dates if (date.original in theirs) != is_attending)
    but = times.some_days([scene.clock.day(date.span.start) for date in differing], 10)
    if is_attending:
        return f"You are attending, except on {but}." if but else "You are attending."
    if but:
        return f"You are attending only on {but}."
    if award.owed_to(reader, [o for o in scene.dates if outcome.occurrence in (None, o.original)]):
        return (
            "You are not down as attending, since you attend another meeting then. "
            "If that changes, you get your place back."
        )
    if reader in scene.meeting.added and reader not in award.dropped_out and scene.can_join():
        return "You are invited. You are not down as attending until you press Join."
    return "You are not down as attending." if reader in scene.meeting.invitees else ""


def _booking(meeting: Meeting, outcome: Outcome) -> tuple[list[str], list[Span]]:
    award = meeting.award
    assert award
    told: list[Occurrence] = [o for o in award.occurrences if o.original == outcome.occurrence]
    if told:
        return award.attendees_of(told[0]), [told[0].span]
    # A date that was called off before the series moved has never been part of this booking.
    return award.attendees, meeting.slots[award.slot].spans


def _is_resized(outcome: Outcome) -> bool:
    return outcome.span is not None and outcome.span.is_resized(outcome.was)


def _verb(outcome: Outcome) -> str:
    if outcome.span and _is_resized(outcome):
        return f"now lasts {times.duration(outcome.span.duration)}, on"
    return "has moved to" if outcome.was else "is on"


def _headline(scene: Scene, outcome: Outcome, when: str, spans: list[Span]) -> str:
    length = times.duration(spans[0].duration if outcome.occurrence else scene.meeting.duration)
    series = "" if outcome.occurrence else scene.series(_still_on(scene, spans))
    if _is_resized(outcome):
        lead = "One date now lasts" if outcome.occurrence else "Now lasts"
        return f"*{lead} {length}*, on {blocks.joined([when, series])}"
    lead = "*One date has moved* to" if outcome.occurrence else "*Moved* to"
    return f"{lead if outcome.was else '*Booked* for'} {blocks.joined([when, length, series])}"


def _still_on(scene: Scene, spans: list[Span]) -> list[Span]:
    """The dates that the card counts, each where the series' rule puts it."""
    dates = scene.meeting.award.occurrences if scene.meeting.award else []
    length = scene.meeting.duration
    return [Span(o.original, o.original + length) for o in dates if not o.cancelled] or spans


def _is_kept_up(scene: Scene) -> bool:
    return suite.tidies_up(scene) or scene.reader in scene.mailed


def _caveats(scene: Scene, outcome: Outcome) -> str:
    award = scene.meeting.award
    if outcome.was and _is_resized(outcome):
        tidy = "" if _is_kept_up(scene) else "; change that if your calendar keeps it"
        return f"It was to last {times.duration(outcome.was.duration)}{tidy}."
    if outcome.was:
        # Few calendar apps update an event from a downloaded file.
        tidy = "" if _is_kept_up(scene) else "; remove that if your calendar keeps it"
        return f"It was on {scene.when(outcome.was.start)}{tidy}."
    if not (award and award.overridden):
        return ""
    # A later move in a calendar overrides a quorum too, but that is not how it was booked.
    had_enough = holds_quorum(scene.meeting, scene.meeting.slots[award.slot].who(Answer.ACCEPT))
    return "" if had_enough else "The host booked it without everyone who was needed."


def _in_words(scene: Scene, ref: int, when: str) -> View:
    meeting, outcome = scene.meeting, scene.meeting.outcomes[ref]
    tidy = "Remove it from your calendar if you added it."
    if _is_kept_up(scene):
        tidy = f"I am taking it out of {'your calendar' if scene.reader else 'calendars'}."
    match outcome.kind:
        case OutcomeKind.FAILED:
            lead, rest = "No time was found.", "The host may try other times."
            if scene.is_gone(meeting.host):
                rest = "Its host has left."
        case OutcomeKind.KEPT:
            lead, rest = "Not moved.", f"It stays on {when}."
            offered = (slot.spans[0] for slot in meeting.slots if slot.round == outcome.round)
            if (kept := outcome.span) and any(span.is_resized(kept) for span in offered):
                lead = f"It still lasts {times.duration(kept.duration)}."
        case OutcomeKind.EXTENDED:
            lead, rest = (
                "Extended.",
                f"The series now runs until {when}. {_new_dates(scene, outcome)}",
            )
        case OutcomeKind.SHORTENED:
            lead, rest = "Ends early.", f"The last date is now {when}."
        case OutcomeKind.CANCELLED if outcome.onwards:
            lead, rest = "Cancelled", f"from {when} onwards. {tidy}"
        case OutcomeKind.CANCELLED if outcome.occurrence:
            lead, rest = "One date is cancelled:", f"{when}. The others stand. {tidy}"
        case OutcomeKind.CANCELLED if outcome.span:
            dates = "All its dates are off, from" if meeting.repeat else "It was to be on"
            lead, rest = "Cancelled.", f"{dates} {when}. {tidy}"
        case OutcomeKind.CANCELLED:
            lead, rest = "Cancelled.", "There is nothing more to answer."
        case _:
            since = _what_became_of(meeting, ref)
            lead, rest = f"This has since been {since}.", f"It was to be on {when}."
    is_old = outcome.books or (outcome.sequence is None and ref + 1 < len(meeting.outcomes))
    text = f"{meeting.name}: {lead} {rest}"
    # Someone who was added during the search has no earlier result to join from.
    may_join = outcome.kind is OutcomeKind.KEPT and scene.reader and not is_old
    join = _join(scene) if may_join else None
    return view(
        text, scene.title, section(f"*{lead}* {rest}"), join and actions(join), stale=is_old
    )


def _what_became_of(meeting: Meeting, ref: int) -> str:
    """The words for what has happened to a booking that was superseded."""
    if not meeting.booking:
        return "cancelled"
    date = meeting.outcomes[ref].occurrence
    later = [
        each
        for each in meeting.outcomes[ref + 1 :]
        if each.sequence is not None and each.occurrence in (None, date)
    ]
    if date and any(each.kind is OutcomeKind.CANCELLED for each in later):
        return "cancelled"
    has_moved = any(each.books and not _is_resized(each) for each in later)
    return "moved" if has_moved else "given a new length"


def _new_dates(scene: Scene, outcome: Outcome) -> str:
    award = scene.meeting.booking
    if not (award and scene.dates):
        return ""
    part = _part(scene, outcome, award.attendees) if scene.reader else ""
    changed = changed_dates(scene)
    how = "If you added it to your calendar yourself, open the new .ics file."
    how = "" if _is_kept_up(scene) else how
    return " ".join(filter(None, [part, changed and f"{changed}.", how]))


def _small_print(scene: Scene, outcome: Outcome) -> Block | None:
    """For a series: the dates that have changed, and what its buttons cannot add."""
    if outcome.occurrence or not scene.meeting.repeat:
        return None
    where = {0: "your calendar", 1: "Outlook"}.get(len(_links(scene, outcome)))
    how = f"To add its dates to {where}, open the .ics file." if where else ""
    how = "" if _is_delivered(scene, outcome) else how
    if not (dates := scene.dates):
        return None
    has_begun = outcome.span is not None and dates[0].span.start > outcome.span.start
    left = (
        f"{blocks.count(len(dates), 'date')} from {scene.when(dates[0].span.start)} on" * has_begun
    )
    return context(joined([left, changed_dates(scene), how]))


def _is_delivered(scene: Scene, outcome: Outcome) -> bool:
    """Whether the reader gets the event without adding it, or in a channel whether all do."""
    attendees = _booking(scene.meeting, outcome)[0]
    people = {scene.reader} if scene.reader else set(attendees) - set(scene.meeting.rooms)
    return suite.is_there(scene, attendees) or bool(people and people <= scene.mailed)


def _links(scene: Scene, outcome: Outcome) -> list[Block]:
    """Outlook's link holds one date, and Google's a rule with no exceptions."""
    meeting, award = scene.meeting, scene.meeting.award
    assert award
    if _is_delivered(scene, outcome):
        return []
    dates = [o for o in award.upcoming(scene.now) if outcome.occurrence in (None, o.original)]
    spans = [date.span for date in dates]
    if len(dates) == 1:
        google, outlook = ics.google_link(meeting, spans), ics.outlook_link(meeting, spans[0])
        return [link_button("Google Calendar", google), link_button("Outlook", outlook)]
    between = (
        o for o in award.occurrences if spans and spans[0].start <= o.original < spans[-1].end
    )
    is_unbroken = [o.original for o in between] == [span.start for span in spans]
    if spans and is_unbroken and ics.fits_a_link(meeting, spans):
        return [link_button("Google Calendar", ics.google_link(meeting, spans))]
    return []


def _join(scene: Scene) -> Block | None:
    return scene.button("Join", Move.JOIN) if scene.can_join() else None


def _join_one(scene: Scene) -> Block | None:
    """Join brings back every date that someone has left, so with several they get a choice."""
    award, reader = scene.meeting.booking, scene.reader
    if not (award and (reader in award.attendees or reader in award.dropped_out)):
        return None
    is_choice = len(missed_dates(scene.turn, reader)) > 1
    return scene.button("Join one date", Form.JOIN_DATE) if is_choice else None


def _drop_out(scene: Scene, anyone: Sequence[object]) -> Block | None:
    return drop_out_button(scene) if anyone and scene.dates else None


def drop_out_button(scene: Scene) -> Block:
    """In a series it needs no dialog, since it only asks which dates are meant."""
    dates = dates_of(scene.turn, scene.reader) if scene.reader else scene.dates
    consequence = "If you were needed, I will ask someone else or tell the host."
    what = "Drop out of this date?" if scene.meeting.rotation else "Drop out?"
    dialog = blocks.confirmation(what, consequence, "Drop out") if len(dates) < 2 else None
    return scene.button("Drop out", Move.DROP_OUT, confirm=dialog)
