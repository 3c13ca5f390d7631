from datetime import datetime, timedelta
from io import BytesIO, StringIO, TextIOWrapper

import pytest
from icalendar import Calendar

from bot.demo.live import Live
from bot.demo.opening import REACH, opening
from bot.demo.sequel import play_sequel
from bot.demo.stage import stage
from bot.demo.story import play
from bot.demo.transcript import Transcript
from tests.sandbox import conformance

STARTS = {
    "before Christmas": "2026-12-24T23:59:59Z",
    "a weekend when New York's clocks change": "2027-03-14T06:59:30Z",
    "Good Friday, before Berlin's clocks change": "2027-03-26T12:00:00Z",
    "a leap day in Carnival": "2028-02-29T03:00:00Z",
}


@pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)
@pytest.mark.slow
def test_the_story_holds_on_awkward_dates(start):
    out = StringIO()
    with stage(datetime.fromisoformat(start)) as (rig, cast):
        file = play(rig, cast, Transcript(out))
        event = play_sequel(rig, cast, Transcript(out))
        assert not rig.post_office.violations
        assert not rig.slack.violations
        assert not rig.suite.violations
        conformance.check(rig.suite)
        asked = [
            p for p in cast.leads if any("You said that" in dm.text for dm in rig.slack.dms(p))
        ]
    assert [person.name for person in asked] == ["chitra"]
    assert "You were doubtful." in out.getvalue()
    assert "Attending: @ana @ben @chitra @diego\n" in out.getvalue()
    assert Calendar.from_ical(file.content).events[0].start > rig.now
    assert "Attending: @ana @diego @emeka\n" in out.getvalue()
    assert out.getvalue().count(event.link) == 4  # in the channel, and in three calendars
    assert [each.title for each in rig.suite.events] == ["Design review", "Launch check"]
    assert all(each.span.end < rig.now + REACH for each in rig.suite.events)


def test_on_no_day_can_the_story_reach_the_break_at_the_years_end():
    first = datetime.fromisoformat("2026-01-01T23:30Z")
    for now in (first + timedelta(days) for days in range(7 * 366)):
        start = opening(now)
        assert start >= now
        assert start == now or now.month in (12, 1)
        days = {f"{start + timedelta(days):%m-%d}" for days in range(REACH.days + 1)}
        assert not days & {"12-23", "12-24", "12-31", "01-01", "01-02"}


@pytest.mark.slow
def test_skipping_a_week_does_not_poll_through_it():
    with stage(datetime.fromisoformat("2027-02-01T09:00Z")) as (rig, cast):
        rig.slack.command(cast.leads[0], cast.channel, "Plans with @ben next month")
        play_sequel(rig, cast, Transcript(StringIO()))
        before = len(rig.suite.calls)
        Live(rig, cast).skip(timedelta(weeks=1))
        assert len(rig.suite.calls) - before < 50


def test_the_transcript_suits_output_that_is_not_unicode():
    out = TextIOWrapper(BytesIO(), "ascii", newline="")
    Transcript(out).step("Seen:", "○ 09:00 · São Paulo")
    assert out.buffer.getvalue() == b"\n1. Seen:\n   | o 09:00 - S?o Paulo\n"
