from datetime import datetime
from urllib.parse import parse_qs, urlsplit

import pytest

from core import ics, steering
from core.errors import UserError
from core.meeting import Group, GroupKind
from core.series import Repeat, Unit
from core.zones import instant_of
from tests.check_ics import check_ics
from tests.core.files import BERLIN, WEEK, file, read, spans, utc, with_addresses
from tests.core.kit import T1, T2, all_of, answer, book, hours, some
from tests.core.office import DAY, HOUR, Office

TITLE = "Q&A <draft> @here *now*"


def attendees(event):
    return [attendee.email for attendee in event.attendees]


def weekly(office, zone=BERLIN, **terms):
    return book(office, some(1, "ana ben"), zone=zone, repeat=Repeat(count=4), **terms)


def move(office, meeting, time, occurrence=None, ben="y"):
    office.act(meeting, steering.reschedule, "host", times=[time], occurrence=occurrence)
    answer(office, meeting, ana="y", ben=ben)


@pytest.mark.parametrize("addresses", [[], ["ana"], ["host", "ana", "ben"]])
def test_every_kind_of_file_satisfies_libical_and_the_itip_tables(office, addresses):
    for name in addresses:
        office.describe(name, email=f"{name}+x@example.org", name='Dr. "A"; B, C: ^é')
    texts = {"title": TITLE, "place": "Room 1, floor 2; C:\\New", "agenda": "会議\r\n\0🎉" * 60}
    files = []
    for zone, repeat in [
        (BERLIN, None),
        (BERLIN, Repeat(count=4)),
        ("UTC", Repeat(interval=2, count=4)),
        ("America/Argentina/Buenos_Aires", Repeat(Unit.MONTH, count=4)),
        ("Africa/Casablanca", Repeat(Unit.MONTH, count=12)),
    ]:
        start = office.now + DAY
        meeting = book(office, all_of("ana ben"), at=start, zone=zone, repeat=repeat, **texts)
        files.append(file(office, meeting))
        move(office, meeting, start + HOUR)
        files.append(file(office, meeting))
        if repeat:
            first, second, third, *_ = meeting.award.occurrences
            move(office, meeting, second.original + HOUR, second.original)
            office.act(meeting, steering.cancel_occurrence, "host", third.original)
            files += [file(office, meeting, -2), file(office, meeting)]
            files.append(file(office, meeting, itip=False))
            office.wait_until(first.span.end)
        office.act(meeting, steering.cancel, "host")
        files.append(file(office, meeting))
    check_ics(*files)


@pytest.mark.parametrize(
    ("zone", "named", "start"),
    [
        ("America/New_York", "2025-07-10 18:00", "20250710T220000Z"),
        ("America/Vancouver", "2027-01-12 09:00", "20270112T160000Z"),
    ],
)
def test_a_single_meeting_is_written_in_utc(zone, named, start):
    office, time = Office(utc("2025-07-01")), instant_of(datetime.fromisoformat(named), zone)
    content = file(office, book(office, all_of("ana"), at=time, zone=zone))
    assert f"\r\nDTSTART:{start}\r\n".encode() in content
    assert spans(content) == [hours(time)]


def test_a_weekly_series_keeps_its_local_hour_when_the_clocks_change():
    office, first = Office(utc("2023-03-01")), utc("2023-03-21 15:00")
    content = file(office, weekly(office, at=first))
    assert spans(content)[:2] == [hours(first), hours(utc("2023-03-28 14:00"))]
    assert b"DTSTART;TZID=Europe/Berlin:20230321T160000" in content


@pytest.mark.parametrize(
    "zone", [BERLIN, "Asia/Calcutta", "America/Los_Angeles", "Pacific/Auckland", "UTC"]
)
@pytest.mark.parametrize(
    ("start", "repeat"),
    [
        ("2027-02-07 23:30", Repeat(interval=2, until=utc("2027-12-01").date())),
        ("2027-02-23 15:00", Repeat(Unit.MONTH, count=12)),  # the fourth Tuesday, and the last
        ("2027-03-31 09:00", Repeat(Unit.MONTH, interval=2, count=6)),  # the fifth Wednesday
    ],
)
def test_a_series_reads_back_as_the_times_that_were_booked(office, zone, start, repeat):
    meeting = book(office, all_of("ana"), at=utc(start), zone=zone, repeat=repeat)
    assert spans(file(office, meeting)) == [o.span for o in meeting.award.occurrences]


def test_a_moved_date_has_its_own_attendees_and_a_cancelled_one_is_left_out(office):
    meeting = weekly(with_addresses(office))
    office.act(meeting, steering.cancel_occurrence, "host", T1 + 2 * WEEK)
    move(office, meeting, T2 + WEEK, T1 + WEEK, ben="n")
    content = file(office, meeting)
    assert spans(content) == [hours(T1), hours(T2 + WEEK), hours(T1 + 3 * WEEK)]
    master, moved = read(content)[1]
    assert (len(attendees(master)), attendees(moved)) == (2, ["ana@example.org"])


def test_the_hour_that_the_clocks_repeat_is_never_written_ambiguously(office):
    second_half_past_two = utc("2027-10-31 01:30")
    meeting = weekly(office)
    move(office, meeting, second_half_past_two, T1)
    assert spans(file(office, meeting))[-1] == hours(second_half_past_two)
    with pytest.raises(UserError, match="clocks repeat"):
        weekly(office, at=second_half_past_two)


def test_a_meeting_keeps_its_uid_for_life_and_each_change_raises_the_sequence(office):
    meeting = book(with_addresses(office), all_of("ana ben"))
    files = [file(office, meeting)]
    move(office, meeting, T2)
    files.append(file(office, meeting))
    office.act(meeting, steering.cancel, "host")
    files.append(file(office, meeting))
    assert [(m, e.uid, e.sequence, e.start, e["STATUS"]) for m, (e,) in map(read, files)] == [
        ("REQUEST", meeting.uid, 0, T1, "CONFIRMED"),
        ("REQUEST", meeting.uid, 1, T2, "CONFIRMED"),
        ("CANCEL", meeting.uid, 2, T2, "CANCELLED"),
    ]


def test_a_file_that_is_written_late_does_not_bring_back_a_cancelled_meeting(office):
    meeting = book(office, all_of("ana"))
    office.act(meeting, steering.cancel, "host")
    assert file(office, meeting, 0) == file(office, meeting, 1)


def test_someone_who_joins_after_a_date_was_cancelled_gets_the_series_and_not_that_notice(office):
    meeting = weekly(with_addresses(office))
    office.act(meeting, steering.cancel_occurrence, "host", T1 + WEEK)
    content = file(office, meeting, meeting.booking_outcome)
    assert (read(content)[0], len(spans(content))) == ("REQUEST", 3)


def test_cancelling_one_date_names_its_original_time_and_those_who_were_to_come(office):
    meeting = weekly(with_addresses(office), absent="ben")
    move(office, meeting, T2 + WEEK, T1 + WEEK)
    office.act(meeting, steering.cancel_occurrence, "host", T1 + WEEK)
    method, (event,) = read(file(office, meeting))
    assert (method, event["RECURRENCE-ID"].dt) == ("CANCEL", T1 + WEEK)
    assert "RANGE" not in event["RECURRENCE-ID"].params
    assert attendees(event) == ["ana@example.org", "ben@example.org"]


def test_cancelling_a_series_spares_only_the_dates_that_have_taken_place(office):
    unstarted, started = weekly(with_addresses(office), at=T2), weekly(office)
    office.wait_until(T1 + HOUR)
    for meeting in (unstarted, started):
        office.act(meeting, steering.cancel, "host")
    assert "RECURRENCE-ID" not in read(file(office, unstarted))[1][0]
    method, (shortened,) = read(content := file(office, started))
    assert (method, shortened["RRULE"]["COUNT"], shortened.sequence) == ("REQUEST", [1], 1)
    assert spans(content) == [hours(T1)]


def test_without_addresses_the_event_is_published_with_no_attendees(office):
    method, (event,) = read(file(office, book(office, all_of("ana"))))
    assert (method, attendees(event)) == ("PUBLISH", [])
    assert event["ORGANIZER"].endswith(".invalid")


def test_a_bare_event_gives_a_server_nobody_to_invite(office):
    method, (event,) = read(file(office, book(with_addresses(office), all_of("ana")), itip=False))
    assert (method, {"ORGANIZER", "ATTENDEE"} & set(event)) == (None, set())


@pytest.mark.parametrize(
    ("title", "line"),
    [(TITLE, TITLE), ("a, b; c\nd", r"a\, b\; c\nd"), (r"C:\New", r"C:\\New"), ("", "Meeting")],
)
def test_the_title_is_whole(office, title, line):
    assert f"\r\nSUMMARY:{line}\r\n".encode() in file(
        office, book(office, all_of("ana"), title=title)
    )


def test_the_location_names_the_room_that_was_booked(office):
    office.describe("r1", is_room=True, name="Attic")
    meeting = book(office, all_of("ana"), Group(["r1"], 1, kind=GroupKind.ROOMS), place="Berlin")
    assert read(file(office, meeting))[1][0]["LOCATION"] == "Attic, Berlin"


@pytest.mark.parametrize(
    ("title", "name"),
    [(TITLE, "q-a-draft-here-now.ics"), ("../会議", "会議.ics"), ("?!", "meeting.ics")],
)
def test_a_files_name_is_safe_whatever_the_title(office, title, name):
    assert ics.file_name(office.draft([], title=title)) == name


def test_calendar_links_carry_the_title_and_times_and_fit_in_a_button(office):
    meeting = weekly(office, title=TITLE, agenda="会" * 2_000)
    links = ics.google_link(meeting, meeting.slots[0].spans), ics.outlook_link(meeting, hours(T1))
    google, outlook = (parse_qs(urlsplit(link).query) for link in links)
    assert google["text"] == outlook["subject"] == [TITLE]
    assert google["dates"] == ["20270203T100000Z/20270203T110000Z"]
    assert google["recur"] == ["RRULE:FREQ=WEEKLY;COUNT=4;INTERVAL=1;BYDAY=WE"]
    assert outlook["startdt"] + outlook["enddt"] == ["2027-02-03T10:00:00Z", "2027-02-03T11:00:00Z"]
    assert max(map(len, links)) <= 3_000
