import json
from datetime import date, datetime
from pathlib import Path

import pytest

from core.calendars.parser import parse_calendar
from core.spans import Span
from core.zones import whole_days

FOLDER = Path(__file__).parents[4] / "shared" / "calendars"
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes()) if FOLDER.exists() else {"": {}}


@pytest.mark.skipif(not FOLDER.exists(), reason="../shared is missing")
@pytest.mark.parametrize("name", EXPECTED)
def test_a_real_export_is_read_as_other_readers_read_it(name):
    case = EXPECTED[name]
    window = whole_days(*(date.fromisoformat(case[end]) for end in ("from", "to")), case["zone"])
    reading = parse_calendar((FOLDER / name).read_bytes(), case["zone"], window)
    assert [reading.busy, reading.tentative] == [
        tuple(Span(*map(datetime.fromisoformat, pair)) for pair in case[kind])
        for kind in ("busy", "tentative")
    ]
    assert reading.unknown_zones == 0
