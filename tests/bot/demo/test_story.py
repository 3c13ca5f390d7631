from datetime import datetime
from io import BytesIO, StringIO, TextIOWrapper

import pytest
from icalendar import Calendar

from bot.demo.stage import stage
from bot.demo.story import play
from bot.demo.transcript import Transcript

STARTS = {
    "before Christmas": "2026-12-24T23:59:59Z",
    "a weekend when New York's clocks change": "2027-03-14T06:59:30Z",
    "Good Friday, before Berlin's clocks change": "2027-03-26T12:00:00Z",
    "a leap day in Carnival": "2028-02-29T03:00:00Z",
}


@pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)
def test_the_story_holds_on_awkward_dates(start):
    out = StringIO()
    with stage(datetime.fromisoformat(start)) as (rig, cast):
        file = play(rig, cast, Transcript(out))
        assert not rig.slack.violations
        asked = [
            p for p in cast.leads if any("You said that" in dm.text for dm in rig.slack.dms(p))
        ]
    assert [person.name for person in asked] == ["chitra"]
    assert "You were doubtful." in out.getvalue()
    assert "Attending: @ana @ben @chitra @diego\n" in out.getvalue()
    assert Calendar.from_ical(file.content).events[0].start > rig.now


def test_the_transcript_suits_output_that_is_not_unicode():
    out = TextIOWrapper(BytesIO(), "ascii", newline="")
    Transcript(out).step("Seen:", "○ 09:00 · São Paulo")
    assert out.buffer.getvalue() == b"\n1. Seen:\n   | o 09:00 - S?o Paulo\n"
