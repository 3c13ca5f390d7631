from datetime import timedelta
from urllib.parse import parse_qs, urlsplit

import pytest

from core.calendars.copies import bookings_of
from core.calendars.parser import parse_calendar
from core.calendars.reading import Reading
from core.ics import google_link, outlook_link
from core.meeting import Award, Meeting, Occurrence, Outcome, OutcomeKind
from tests.core.calendars.kit import AT_NINE, NINE, YEAR, calendar, event, part, read, span

[WHEN] = AT_NINE
OURS = Reading(own=(("m1", WHEN),))


def meeting(when=WHEN, was=None):
    award = Award(0, YEAR.start, [Occurrence(when, when.start)], ["U1"])
    booked = Meeting("m1", "U1", "R&D, Zoë", "UTC", timedelta(hours=1), [], award=award)
    booked.outcomes.append(Outcome(OutcomeKind.BOOKED, YEAR.start, 1, 0, when, was))
    return booked


def read_beside(booked, *events):
    content = calendar(*(part("VEVENT", *lines) for lines in events))
    return parse_calendar(content, "UTC", YEAR, bookings=bookings_of(booked))


def test_the_description_of_each_button_is_recognised():
    links = {"details": google_link(meeting(), [WHEN]), "body": outlook_link(meeting(), WHEN)}
    for name, link in links.items():
        [text] = parse_qs(urlsplit(link).query)[name]
        assert read(event("UID:theirs", *NINE, f"DESCRIPTION:{text}")) == OURS


@pytest.mark.parametrize(
    "line",
    [
        "DESCRIPTION:Plan\\n\\nConvener refer\r\n ence: m1@conve\r\n\tner.invalid\\n",
        "DESCRIPTION;LANGUAGE=en-US:Convener reference\\:\\nm1@convener.invalid<mailto:m1@x>",
        'DESCRIPTION:Convener reference: <a href="mailto:x">m1@<wbr>convener.invalid</a>',
        "X-ALT-DESC;FMTTYPE=text/html:<p>Convener<br>reference:&nbsp\\;m1&#64\\;convener.invalid",
        "DESCRIPTION:Convener reference: m0@convener.invalid\\nConvener reference: "
        "m1@convener.invalid",
    ],
)
def test_the_mark_survives_what_calendars_do_to_text(line):
    assert read(event("UID:theirs", *NINE, line)) == OURS


def test_a_mention_of_a_meeting_is_not_a_mark():
    assert read(event(*NINE, "DESCRIPTION:Before m1@convener.invalid")) == Reading(AT_NINE)


def test_a_copy_without_a_mark_is_known_by_its_title_and_time():
    copy = ("SUMMARY;LANGUAGE=de:R&D\\,  Zoe\u0308 ", *NINE)
    assert read_beside(meeting(), copy) == OURS
    assert read_beside(meeting(span("02-02 09:00 10:00"), was=WHEN), copy) == OURS
    assert read_beside(meeting(span("02-01 09:00 09:30")), copy) == Reading(AT_NINE)
    assert read_beside(meeting(), copy, ("SUMMARY:Dentist", *NINE)).busy == AT_NINE


def test_only_the_matching_date_of_a_series_with_that_title_is_a_copy():
    reading = read_beside(meeting(), ("SUMMARY:R&D\\, Zoë", *NINE, "RRULE:FREQ=DAILY;COUNT=2"))
    assert reading == Reading((span("02-02 09:00 10:00"),), own=OURS.own)
