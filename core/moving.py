"""Moving all that remains of a series: what was called off stays off, and the past stays put."""

from collections import defaultdict
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from itertools import dropwhile, takewhile

from core.booking import Attendance, Award, Occurrence
from core.meeting import Meeting
from core.series import Repeat, Unit, place_after_move, rule_days, rule_days_before, week_in
from core.spans import Span, any_overlap
from core.turn import Happened, Turn
from core.zones import local

_CLOSE = timedelta(days=7)


def to_change(turn: Turn, award: Award) -> list[Occurrence]:
    """The dates that a move or a cancellation is about. One that is under way is left alone."""
    upcoming = award.upcoming(turn.now)
    return [each for each in upcoming if each.span.start > turn.now] or upcoming


def attended_so_far(turn: Turn, award: Award) -> list[Attendance]:
    """With a date that is under way, unless that is the one that moves."""
    staying = award.upcoming(turn.now)[: -len(to_change(turn, award))]
    return award.attended(max([turn.now, *(each.span.end for each in staying)]))


def what_remains(turn: Turn, award: Award, repeat: Repeat) -> Repeat:
    """The terms on which to look for the series' new time."""
    remaining = {o.original for o in to_change(turn, award)}
    gone = (o for o in award.occurrences if o.original not in remaining)
    first, last = (_day(turn.meeting, t) for t in (award.occurrences[0].original, max(remaining)))
    # The last date may move a few days past the end that was set, but the series does not grow.
    slack = timedelta(days=0 if repeat.has_fixed_days else 27 if repeat.unit is Unit.MONTH else 6)
    is_by_weekday = repeat.unit is Unit.MONTH and not repeat.has_fixed_days
    until = repeat.until and max(repeat.until, last + slack)
    return replace(
        repeat,
        count=len(remaining),
        until=last if _carries_on(turn, award) else until,
        last_of_month=is_by_weekday and week_in(repeat, first) == -1,
        moved_from=_day(turn.meeting, min(remaining)),
        skipped=tuple(_day(turn.meeting, o.original) for o in gone if o.original > turn.now),
    )


def dates_meanwhile(turn: Turn, earlier: Award, spans: list[Span]) -> list[Occurrence]:
    """The old dates before a running series' new hour begins. They stay as they were booked, and
    are written as dates of the new rule that have been moved."""
    meeting, first = turn.meeting, local(spans[0].start, turn.meeting.zone)
    if not (meeting.repeat and _carries_on(turn, earlier)):
        return []
    ahead = (o for o in earlier.upcoming(turn.now) if o.span.start > turn.now)
    old = {_day(meeting, o.original): o for o in ahead if not any_overlap([o.span], spans)}
    since = min(old, default=first.date())
    days = takewhile(lambda day: day >= since, rule_days_before(meeting.repeat, first.date()))
    dates = []
    for day in sorted(days):
        new, kept = occurrence_on(meeting, day, first), old.get(day)
        dates.append(
            replace(kept, original=new.original, attendees=list(earlier.attendees_of(kept)))
            if kept
            else replace(new, cancelled=True)
        )
    return list(dropwhile(lambda each: each.cancelled, dates))


def leave_out(turn: Turn, cancelled: Occurrence) -> None:
    """Take a date that has just been cancelled out of the search that is under way."""
    meeting, repeat = turn.meeting, turn.meeting.repeat
    if not (repeat and repeat.moved_from):
        return
    old = _day(meeting, cancelled.original)
    meeting.repeat = replace(
        repeat, count=repeat.count and max(1, repeat.count - 1), skipped=(*repeat.skipped, old)
    )
    for slot in (slot for slot in meeting.slots if turn.now < slot.cutoff):
        dates = dict(enumerate(occurrences_of(meeting, slot.spans)))
        twin = dates.get(place_after_move(repeat, _day(meeting, slot.start), old))
        slot.spans = [span for span in slot.spans if not twin or span != twin.span] or slot.spans
    turn.record(Happened.ROUND_CHANGED, meeting.round)


def occurrences_of(meeting: Meeting, spans: list[Span]) -> list[Occurrence]:
    """A slot's dates. One that it skips is there as cancelled, so that together they fit a rule."""
    booked = {_day(meeting, span.start): Occurrence(span, span.start) for span in spans}
    if not meeting.repeat:
        return list(booked.values())
    first = local(spans[0].start, meeting.zone)
    last = max(booked)
    days = {*booked, *takewhile(lambda day: day <= last, rule_days(meeting.repeat, first.date()))}
    return [
        booked.get(day) or replace(occurrence_on(meeting, day, first), cancelled=True)
        for day in sorted(days)
    ]


def occurrence_on(meeting: Meeting, day: date, first: datetime) -> Occurrence:
    """At the same local time as the first."""
    start = datetime.combine(day, first.timetz()).astimezone(UTC)
    return Occurrence(Span(start, start + meeting.duration), start)


def dates_on_rule(meeting: Meeting, ended: datetime | None = None) -> list[Occurrence]:
    """The booking as a calendar has to hold it: every date of one rule, up to the last that stands.

    A UID has one rule, so what took place before a move is written as earlier dates of the new
    rule, each moved to when it really was. Some servers follow an RDATE or a rule, but not both.
    """
    award = meeting.award
    assert award
    dates = [
        replace(each, cancelled=True) if ended and each.span.start > ended else each
        for each in award.occurrences
    ]
    dates = [*reversed(_before_the_move(meeting, award)), *dates]
    while len(dates) > 1 and dates[-1].cancelled:
        dates.pop()
    return dates


def _before_the_move(meeting: Meeting, award: Award) -> list[Occurrence]:
    """Latest first."""
    present = {each.span for each in award.occurrences if not each.cancelled}
    people_at: dict[Span, list[str]] = defaultdict(list)
    for each in award.past:
        for span in set(each.spans) - present:
            people_at[span] += each.people
    if not (meeting.repeat and people_at):
        return []
    first, past = local(award.occurrences[0].original, meeting.zone), sorted(people_at)
    days, dates = rule_days_before(meeting.repeat, first.date()), []
    is_daily = len(meeting.repeat.weekdays) > 1
    while past:
        # Left in the series' zone, where it keeps its hour even if the clocks skip it.
        start = datetime.combine(next(days), first.timetz())
        # Outlook does not let a date pass its neighbour, so each takes a date that is close to it.
        is_close = start - past[-1].start < _CLOSE
        if start.date() <= _day(meeting, past[-1].start) if is_daily else is_close:
            span = past.pop()
            dates.append(Occurrence(span, start, attendees=list(dict.fromkeys(people_at[span]))))
        else:
            dates.append(Occurrence(Span(start, start + meeting.duration), start, cancelled=True))
    return dates


def _carries_on(turn: Turn, award: Award) -> bool:
    """A series on given days that has begun is not put off by a move: it only changes its hour."""
    repeat = turn.meeting.repeat
    return bool(repeat and repeat.has_fixed_days and (award.past or award.over(turn.now)))


def _day(meeting: Meeting, instant: datetime) -> date:
    return local(instant, meeting.zone).date()
