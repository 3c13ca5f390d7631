from dataclasses import replace
from datetime import UTC, datetime

import pytest

from core.working_time import Shift, WorkingTime
from core.zones import local


def wall(instant, zone="Europe/Berlin"):
    """Without the year if it is 2027, and without the time if it is midnight."""
    return f"{local(instant, zone):%Y %b %d %H:%M}".removeprefix("2027 ").removesuffix(" 00:00")


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("start", "end", "spellings"),
    [
        ("Jan 27 10:00", "Jan 28", ["today", "Wednesday"]),
        ("Jan 28", "Jan 29", ["tomorrow", "for tomorrow", "in 1 day"]),
        ("Jan 29", "Jan 30", ["on Friday", "this Fri.", "the 29th", "Friday the 29th"]),
        ("Feb 02", "Feb 03", ["next Tuesday", "Tues", "2/2", "Tue, Feb 2, 2027"]),
        ("Feb 05", "Feb 06", ["next Friday", "Friday next week", "next week on Friday"]),
        ("Feb 03", "Feb 04", ["Feb 3", "3rd of February", "3 of Feb", "feb3", "2027-02-03"]),
        ("Dec 25", "Dec 26", ["25/12", "12/25", "25.12.2027", "25/12/27", "Dec 25"]),
        ("2028 Feb 29", "2028 Mar 01", ["Feb 29"]),
        ("Jan 27 10:00", "Feb 01", ["this week", "this month", "January", "Jan 20-31"]),
        ("Feb 01", "Feb 08", ["next week", "week of Feb 3", "Mon-Sun"]),
        ("Feb 08", "Feb 15", ["the week of Feb 8", "in two weeks", "week after next"]),
        ("Feb 01", "Mar 01", ["next month", "in February", "Feb 2027"]),
        ("Jan 27 10:00", "Jan 31", ["next 3 days", "within three days"]),
        ("Jan 27 10:00", "Feb 02", ["next 3 working days"]),
        ("Jan 27 10:00", "Feb 11", ["in the next two weeks"]),
        ("Jan 27 10:00", "Feb 04", ["in the next week"]),
        ("Feb 01", "Feb 13", ["from Feb 1 to Feb 12", "between Feb 1 and Feb 12", "Feb 1-12"]),
        ("Feb 01", "Feb 13", ["1–12 February", "from Feb 1 until 12", "2027-02-01 - 2027-02-12"]),
        ("Feb 01", "Feb 13", ["after Jan 31 and before Feb 13"]),
        ("Dec 20", "2028 Jan 04", ["from Dec 20 to Jan 3"]),
        ("Jan 27 10:00", "Jan 29", ["before Friday", "by Thursday", "until tomorrow"]),
        ("Jan 30", "Feb 12 17:00", ["after Friday", "from Saturday"]),
        ("Jan 28 06:00", "Jan 28 12:00", ["tomorrow morning"]),
        ("Jan 28 12:00", "Jan 28 18:00", ["tomorrow afternoon", "in the afternoon on Thursday"]),
        ("Jan 27 12:00", "Jan 27 18:00", ["this afternoon"]),
        ("Jan 28 14:00", "Jan 28 17:00", ["tomorrow 2pm-5pm", "2-5pm tomorrow"]),
        ("Jan 28 14:00", "Jan 28 17:00", ["from tomorrow 2pm to 5pm", "Thu 14:00-17:00"]),
        ("Jan 28 11:00", "Jan 28 13:00", ["tomorrow between 11 and 1pm"]),
        ("Jan 28 22:00", "Jan 29 02:00", ["tomorrow 22:00-02:00", "from Thu 10pm to Fri 2am"]),
        ("Jan 28 15:00", "Jan 29", ["tomorrow after 3pm"]),
    ],
)
def test_a_window_runs_to_the_end_of_its_last_day(read, start, end, spellings):
    for spelling in spellings:
        request = read(f"@a {spelling}")
        assert [wall(edge) for edge in request.window] == [start, end], spelling
        assert {edge.tzinfo for edge in request.window} == {UTC}
        assert request.times == ()


@pytest.mark.parametrize(
    ("person", "start"),
    [
        (WorkingTime.usual_in("Asia/Jerusalem"), "Jan 31"),
        (WorkingTime.usual_in("Asia/Tehran"), "Jan 30"),
        (WorkingTime.usual_in("Asia/Brunei"), "Feb 01"),
        (WorkingTime("Europe/Berlin", "DE", weekend=frozenset({6, 0})), "Feb 02"),
        (WorkingTime("Europe/Berlin", "DE", weekend=frozenset()), "Feb 01"),
    ],
)
def test_a_week_starts_after_the_hosts_weekend(read, person, start):
    assert wall(read("@a next week", host=person).window.start, person.zone) == start


@pytest.mark.parametrize(
    ("times", "spellings"),
    [
        (["Jan 27 15:30"], ["15:30", "at 3:30pm", "3.30 PM", "15h30", "at 15.30", "3:30 p.m."]),
        (["Jan 28 12:00"], ["tomorrow at noon", "12pm tomorrow", "Thu, 12:00"]),
        (["Jan 28 00:30"], ["tomorrow 12:30am", "tomorrow 0:30"]),
        (["Jan 28 15:00"], ["tomorrow at 3pm", "at 15h for 1h tomorrow", "tomorrow @ 3pm"]),
        (["Feb 03 10:00"], ["at 10:00 on Feb 3", "Wed 3 Feb 10am", "next week Wed 10:00"]),
        (["Feb 03 10:00"], ["2027-02-03T10:00", "at 2027-02-03 10:00", "2027-02-03T09:00:00Z"]),
        (["Feb 03 10:00"], ["2027-02-03T04:00-05:00", "2027-02-03 14:30 +05:30"]),
        (["Feb 03 10:00"], ["in February on Feb 3 at 10:00", "Feb 3 10:00 or 10am"]),
        (["Feb 03 10:00"], ["weekly starting Feb 3 at 10:00 8 times"]),
        (["Feb 02 10:00", "Feb 02 14:00"], ["Tue 10:00 or 14:00", "14:00, 10:00 on Feb 2"]),
        (["Feb 02 10:00", "Feb 03 15:30"], ["at 2027-02-02 10:00 or Feb 3 3:30pm"]),
        (["Feb 01 10:00", "Feb 01 11:00", "Feb 02 09:00"], ["10am or 11am Mon or 9am Tue"]),
        (
            ["Feb 01 10:00", "Feb 01 14:00", "Feb 02 10:00", "Feb 02 14:00"],
            ["Mon or Tue at 10:00 or 14:00"],
        ),
    ],
)
def test_named_times_are_read_in_the_hosts_zone(read, times, spellings):
    for spelling in spellings:
        request = read(f"@a {spelling}")
        assert [wall(each) for each in request.times] == times, spelling
        assert request.window is None


@pytest.mark.parametrize(
    ("named", "zone", "hour"),
    [
        ("asia/TOKYO", "Asia/Tokyo", "01:00"),
        ("in Tokyo", "Asia/Tokyo", "01:00"),
        ("Tokyo", "Asia/Tokyo", "01:00"),
        ("for 1h New York time", "America/New_York", "15:00"),
        ("America/New York", "America/New_York", "15:00"),
        ("in São Paulo", "America/Sao_Paulo", "13:00"),
        ("America/Port-au-Prince", "America/Port-au-Prince", "15:00"),
        ("(ET)", "America/New_York", "15:00"),
        ("Pacific time", "America/Los_Angeles", "18:00"),
        ("CET", "Europe/Berlin", "09:00"),
        ("UTC", "UTC", "10:00"),
        ("UTC+2", "Etc/GMT-2", "08:00"),
        ("GMT−05:00", "Etc/GMT+5", "15:00"),
        ("UTC+5:30", "Asia/Kolkata", "04:30"),
        ("Europe/Kyiv", "Europe/Kyiv", "08:00"),
        ("Europe/Kiev", "Europe/Kiev", "08:00"),
        ("Asia/Calcutta", "Asia/Calcutta", "04:30"),
    ],
)
def test_a_named_zone_replaces_the_hosts(read, named, zone, hour):
    request = read(f"@a Feb 3 10:00 {named}")
    assert (request.zone, request.times) == (zone, (utc(f"2027-02-03T{hour}"),))


@pytest.mark.parametrize(
    ("zone", "today", "typed", "expected"),
    [
        ("America/New_York", "2025-07-01T12:00", "2025-07-10 18:00", "2025-07-10T22:00"),
        ("Europe/Berlin", "2025-10-01T12:00", "2025-10-28 15:00", "2025-10-28T14:00"),
        ("America/Vancouver", "2027-01-01T12:00", "2027-01-12 09:00", "2027-01-12T16:00"),
        ("America/Los_Angeles", "2027-02-02T00:30", "Monday 17:00", "2027-02-02T01:00"),
        ("Europe/Berlin", "2027-07-01T12:00", "July 2 10:00 EST", "2027-07-02T14:00"),
        ("Europe/Berlin", "2027-02-01T20:00", "tomorrow 10:00 in Tokyo", "2027-02-03T01:00"),
    ],
)
def test_times_follow_the_local_date_and_clocks(read, zone, today, typed, expected):
    request = read(f"@a {typed}", now=utc(today), host=WorkingTime.usual_in(zone))
    assert request.times == (utc(expected),)


def test_a_deadline_without_a_time_is_the_end_of_the_hosts_own_day(read, host):
    early = replace(host, hours=((Shift(480, 720), Shift(780, 900)),) * 7)
    assert wall(read("@a reply by Friday in Tokyo", host=early).reply_by) == "Jan 29 15:00"


def test_a_host_without_a_zone_must_name_one(read, refusal):
    assert "/schedule hours Europe/Berlin" in str(refusal("@a tomorrow", host=None))
    assert read("@a tomorrow in Tokyo", host=None).zone == "Asia/Tokyo"
    assert read("@a at 2027-02-03T09:00Z", host=None).times == (utc("2027-02-03T09:00"),)


@pytest.mark.parametrize(
    ("clause", "named"),
    [
        ("on 3/4", '"3/4" could be March 4 or April 3'),
        ("3.4.2027", "could be"),
        ("13/14", '"13/14" is not a date'),
        ("Feb 30", '"Feb 30" is not a date'),
        ("Tue Feb 3", "is a Wednesday"),
        ("tomorrow 25:00", '"25:00"'),
        ("tomorrow 13pm", '"13pm"'),
        ("2027-02-03T10:61Z", "10:61"),
        ("12.10", '"12.10"'),
        ("at 9:00", "in the past"),
        ("Jan 20 10:00", "in the past"),
        ("yesterday", "in the past"),
        ("last week", "in the past"),
        ("9999-12-31 23:00", "9999"),
        ("in 999999 days", "two years"),
        ("2027-03-28 02:30", "does not exist"),
        ("2027-10-31 02:30", "happens twice"),
        ("from Feb 12 to Feb 1", "ends before it starts"),
        ("2027-02-03 10:00-05:00", "ends before it starts"),
        ("next 0 days", '"next 0 days"'),
        ("tomorrow 14:00-15:00 for 2h", "no room left for 2 hours"),
        ("tomorrow next week", '"tomorrow" and "next week"'),
        ("next week Feb 20 10:00", "contradict"),
        ("tomorrow morning at 3pm", "contradict"),
        ("Tue 10:00 or Wed", "Wed"),
        ("Tue 10:00 3 slots", '"3 slots"'),
        ("Tue 10:00 IST", "Asia/Kolkata"),
        ("Tue 10:00 CST", "America/Chicago"),
        ("America/Pacific", '"America/Pacific"'),
        ("Narnia time", '"Narnia time"'),
        ("UTC+15", '"UTC+15"'),
        ("UTC+5.5", '"UTC+5.5"'),
        ("Tue 10:00 ET or 14:00 PT", "one zone"),
    ],
)
def test_an_unclear_or_impossible_time_is_refused_by_name(refusal, clause, named):
    assert named in str(refusal(f"@a {clause}"))
