from contextlib import suppress
from random import Random
from zipfile import ZIP_BZIP2

import pytest

from core import limits
from core.calendars.reading import Reading
from core.errors import UserError
from tests.core.calendars.kit import AT_NINE, NINE, calendar, event, parse, part, spans, zipped

TEXT = calendar(event("LOCATION:Büro", "DTSTART:20270201T09\r\n 0000Z", NINE[1])).decode()
ANA = "ana@example.org"


@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-16-le", "utf-32"]
)
def test_any_encoding_and_line_ends_are_read(encoding, ending):
    assert parse(TEXT.replace("\r\n", ending).encode(encoding)) == Reading(AT_NINE)


def test_letter_case_and_stray_lines_do_not_matter():
    text = TEXT.lower().replace("location", 'no colon here\r\nsummary;x="open quote')
    assert parse(text.encode()) == Reading(AT_NINE)


def test_calendars_in_one_file_are_taken_together():
    later = calendar(event("DTSTART:20270201T100000Z", "DURATION:PT1H"))
    assert parse(TEXT.encode("utf-8-sig") * 2 + later).busy == spans("02-01 09:00 11:00")


def test_an_event_that_lacks_its_end_line_does_not_swallow_the_next():
    content = calendar("BEGIN:VEVENT", "DTSTART:20270201T080000Z", "DURATION:PT1H", event(*NINE))
    assert parse(content).busy == spans("02-01 08:00 10:00")


def test_a_calendar_without_events_is_free():
    assert parse(calendar(part("VTODO", *NINE))) == Reading()


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b"<!doctype html><pre>\n" + calendar() + b"</pre>", "web page"),
        (b"%PDF-1.7", "not a calendar"),
        (calendar(event(*NINE))[:-17], "stops partway"),
        (calendar(event(*NINE))[:90] + b"\r\n" + calendar(), "stops partway"),
        (calendar() + event(*NINE).encode(), "damaged"),
        (calendar(*["BEGIN:X"] * 50), "damaged"),
        (calendar(event("DTSTART:soon")), "None of the calendar's events"),
        (calendar("METHOD:REQUEST", part("VFREEBUSY", *NINE)), "request for free/busy"),
        (zipped({"a.ics": calendar()})[:-30], "cannot be opened"),
        (zipped({"a.ics": calendar()}, ZIP_BZIP2), "cannot be opened"),
        (zipped({"notes.txt": b"hello"}), "no .ics file"),
        (zipped({"a.ics": calendar(), "b.ics": calendar()[:30]}), "stops partway"),
        (zipped({f"{n}.ics": calendar() for n in range(201)}), "more than 200 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_never_free(content, fault):
    with pytest.raises(UserError, match=fault):
        parse(content)


def test_the_size_limit_holds_zipped_or_not():
    half = calendar() + b"\n" * (limits.CALENDAR_BYTES // 2)
    for content in (half * 2, zipped({"a.ics": half, "b.ics": half})):
        with pytest.raises(UserError, match="20 MB"):
            parse(content)


def test_googles_export_is_read_without_holidays_and_other_people():
    def day(number, *lines):
        return calendar(*lines, event(f"DTSTART:2027020{number}T090000Z", "DURATION:PT1H"))

    export = zipped(
        {
            f"Ana Alves_{ANA}.ics": day(1, f"X-WR-CALNAME:{ANA}"),
            "Family_c_81f@group.calendar.google.com.ics": day(2),
            "Dana_dana@example.org.ics": day(3),
            "Holidays_en.german#holiday@group.v.calendar.google.com.ics": day(4),
            "Room 1_c_18@resource.calendar.google.com.ics": day(5),
            "__MACOSX/._Family.ics": b"\0\5\26\7",
        }
    )
    assert [span.start.day for span in parse(export, ANA.upper()).busy] == [1, 2]
    # With no telling whose it is, each person's calendar may be the owner's.
    assert [span.start.day for span in parse(export).busy] == [1, 2, 3]


def test_damage_anywhere_gives_a_reading_or_a_sentence():
    zone = part("STANDARD", "DTSTART:20201025T030000", "TZOFFSETFROM:+0200", "TZOFFSETTO:+0100")
    whole = calendar(
        part("VTIMEZONE", "TZID:Here", zone),
        event(
            "UID:a",
            "DTSTART;TZID=Here:20270201T090000",
            "DURATION:PT1H",
            "RRULE:FREQ=MONTHLY;BYDAY=1MO;UNTIL=20270401T000000Z",
            "RDATE;VALUE=PERIOD:20270203T090000Z/PT2H",
            "EXDATE:20270301",
        ),
        event("UID:a", "RECURRENCE-ID;RANGE=THISANDFUTURE:20270201T080000Z", *NINE),
        part("VFREEBUSY", "FREEBUSY:20270205T090000Z/PT1H"),
    )
    random, readings = Random(2), []
    for _ in range(400):
        content = bytearray(whole)
        for _ in range(3):
            content[random.randrange(len(whole))] = random.choice(b'0129-;:,="/TZ\n\xff')
        with suppress(UserError):
            readings.append(parse(bytes(content)))
    assert sum(bool(reading.skipped) for reading in readings) > 50
