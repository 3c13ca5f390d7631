from datetime import UTC, date, datetime, timedelta

import pytest

from bot.command import (
    GroupRequest,
    read_country,
    read_days_off,
    read_deadline,
    read_duration,
    read_quorum,
    read_region,
    read_repeat,
    read_shifts,
    read_times,
)
from core.errors import UserError
from core.series import Repeat


def february(day, hour):
    return datetime(2027, 2, day, hour, tzinfo=UTC)


@pytest.fixture
def readers(now, host):
    return {
        "duration": read_duration,
        "times": lambda text: read_times(text, now, host.zone),
        "quorum": read_quorum,
        "repeat": lambda text: read_repeat(text, now, host.zone),
        "deadline": lambda text: read_deadline(text, now, host),
        "hours": read_shifts,
        "days_off": lambda text: read_days_off(text, now, host.zone),
        "country": read_country,
        "region": lambda text: read_region(text, "DE"),
    }


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("duration", " for 1h30 ", timedelta(minutes=90)),
        ("duration", "15h", timedelta(hours=15)),
        (
            "times",
            "Feb 3 10:00\nFeb 2 9am; 11am,",
            (february(2, 8), february(2, 10), february(3, 9)),
        ),
        ("times", "Feb 3 10:00 or 11:00 UTC", (february(3, 10), february(3, 11))),
        ("quorum", "All", GroupRequest(percent=100)),
        ("quorum", "any", GroupRequest(count=1)),
        ("quorum", "half", GroupRequest(percent=50)),
        ("quorum", "optional", GroupRequest(count=0)),
        ("quorum", "2", GroupRequest(count=2)),
        ("quorum", "two of", GroupRequest(count=2)),
        ("quorum", "60%", GroupRequest(percent=60)),
        ("repeat", "weekly, 8 times, rotating", Repeat(count=8, rotating=True)),
        ("repeat", "every other week until Mar 30", Repeat(interval=2, until=date(2027, 3, 30))),
        ("deadline", "Feb 3", february(3, 16)),
        ("deadline", "reply by Feb 3 15:00 UTC", february(3, 15)),
        ("deadline", "2h", timedelta(hours=2)),
        ("deadline", "within 1 day", timedelta(days=1)),
        ("hours", "9-5", ((540, 1020),)),
        ("hours", "09:00-17:00", ((540, 1020),)),
        ("hours", "9am – 5:30pm", ((540, 1050),)),
        ("hours", "1-5pm", ((780, 1020),)),
        ("hours", "9-12, 13-18", ((540, 720), (780, 1080))),
        ("hours", "13-18 and 9-12", ((540, 720), (780, 1080))),
        ("hours", "9-12, 1-5", ((540, 720), (780, 1020))),
        ("hours", "22-6", ((1320, 1800),)),
        ("hours", "10pm to 6am", ((1320, 1800),)),
        ("hours", "16-24", ((960, 1440),)),
        ("hours", "0-24", ((0, 1440),)),
        ("hours", "Off", ()),
        ("hours", "", ()),
        ("days_off", "Dec 24\n2027-02-03", {date(2027, 12, 24), date(2027, 2, 3)}),
        ("days_off", "Dec 31 2027 to Jan 1", {date(2027, 12, 31), date(2028, 1, 1)}),
        ("days_off", "Feb 1-2, tomorrow", {date(2027, 2, 1), date(2027, 2, 2), date(2027, 1, 28)}),
        ("days_off", "", set()),
        ("country", "de", "DE"),
        ("country", "DEU", "DE"),
        ("country", " germany ", "DE"),
        ("country", "UK", "GB"),
        ("country", "U.S.A.", "US"),
        ("country", "Holland", "NL"),
        ("country", "The Netherlands", "NL"),
        ("country", "South Korea", "KR"),
        ("country", "Czech Republic", "CZ"),
        ("country", "Turkey", "TR"),
        ("country", "Türkiye", "TR"),
        ("country", "Cote d'Ivoire", "CI"),
        ("country", "NA", "NA"),
        ("region", "by", "BY"),
        ("region", "DE-BY", "BY"),
        ("region", "baden-wurttemberg", "BW"),
    ],
)
def test_a_field_is_read_on_its_own(readers, field, text, value):
    assert readers[field](text) == value


@pytest.mark.parametrize(
    ("field", "text", "named"),
    [
        ("duration", "45", '"45"'),
        ("duration", "", "empty"),
        ("duration", "25h", "24 hours"),
        ("duration", "1h tomorrow", '"tomorrow"'),
        ("times", "Feb 3", '"Feb 3"'),
        ("times", "Feb 3 10:00\nFeb 4", '"Feb 4"'),
        ("times", "Feb 3 10:00 IST", '"IST"'),
        ("times", "yesterday 10:00", "in the past"),
        ("quorum", "0", '"0"'),
        ("quorum", "120%", '"120%"'),
        ("quorum", "most", '"most"'),
        ("repeat", "every 3 days", "cannot repeat"),
        ("repeat", "weekly until 3/4", '"3/4"'),
        ("deadline", "yesterday", "in the past"),
        ("deadline", "soon", '"soon"'),
        ("hours", "9", '"9"'),
        ("hours", "9-25", '"9-25"'),
        ("hours", "17-17", "end when they start"),
        ("hours", "9-13, 12-18", "overlap"),
        ("days_off", "Jan 20", "in the past"),
        ("days_off", "Feb 12-1", "ends before it starts"),
        ("days_off", "today to 2999-01-01", "two years"),
        ("country", "Germny", "Germany"),
        ("country", "N/A", '"N/A"'),
        ("country", "EU", '"EU"'),
        ("region", "CA", "BB, BE"),
    ],
)
def test_a_fault_names_its_field(readers, field, text, named):
    with pytest.raises(UserError) as caught:
        readers[field](text)
    assert named in str(caught.value)
    assert caught.value.field == field
