import pytest

from core.calendars.reading import Reading
from tests.core.calendars.kit import AT_NINE, NINE, event, part, read, span, spans

BUSY, TENTATIVE, FREE = Reading(AT_NINE), Reading((), AT_NINE), Reading()
OUTLOOK = "X-MICROSOFT-CDO-BUSYSTATUS:"
ANA = "ana@example.org"


def attendee(answer, email=ANA):
    return f'ATTENDEE;CN="Alves; Ana: PM";PARTSTAT={answer}:MAILTO:{email}'


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([], BUSY),
        (["STATUS:CANCELLED"], FREE),
        (["TRANSP:TRANSPARENT"], FREE),
        (["STATUS:TENTATIVE"], TENTATIVE),
        (["STATUS:CONFIRMED", OUTLOOK + "TENTATIVE"], TENTATIVE),
        (["TRANSP:TRANSPARENT", OUTLOOK + "OOF"], BUSY),
        (["TRANSP:OPAQUE", OUTLOOK + "FREE"], FREE),
        ([OUTLOOK + "WORKINGELSEWHERE"], FREE),
        (["X-MICROSOFT-CDO-INTENDEDSTATUS:FREE"], BUSY),
        ([attendee("DECLINED", "Ana@Example.org")], FREE),
        ([f"ATTENDEE;EMAIL={ANA};PARTSTAT=DECLINED:/123/principal/"], FREE),
        ([attendee("DECLINED", "dana@example.org"), attendee("ACCEPTED")], BUSY),
        ([attendee("TENTATIVE")], TENTATIVE),
        ([attendee("NEEDS-ACTION")], TENTATIVE),
        ([attendee("NEEDS-ACTION"), OUTLOOK + "BUSY"], BUSY),
        ([attendee("NEEDS-ACTION"), f"ORGANIZER:mailto:{ANA}"], BUSY),
        ([part("VALARM", attendee("DECLINED"), "DURATION:PT5M")], BUSY),
    ],
)
def test_how_an_event_takes_its_owners_time(lines, expected):
    assert read(event(*NINE, *lines), email=ANA) == expected


def test_a_decline_counts_only_when_the_owner_is_known():
    declined = event(*NINE, attendee("DECLINED"))
    assert read(declined) == BUSY
    assert read(f"X-WR-CALNAME:{ANA}", declined) == FREE


def test_a_cancellation_takes_no_time():
    assert read("METHOD:CANCEL", event(*NINE)) == FREE


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["DTSTART;VALUE=DATE:20271031"], ["10-30 22:00 10-31 23:00"]),  # 25 hours
        (["DTSTART:20270202", "DTEND:20270202"], ["02-01 23:00 02-02 23:00"]),
        (["DTSTART:20270201T100000", "DTEND:20270201T110000"], ["02-01 09:00 10:00"]),
        (["DTSTART:20270201T100000Z", "DTEND:20270201T090000Z"], ["02-01 09:00 10:00"]),
        (["DTSTART:20270327T120000", "DURATION:P1D"], ["03-27 11:00 03-28 10:00"]),
        (["DTSTART:20271031T010000", "DURATION:PT3H"], ["10-30 23:00 10-31 02:00"]),
        (["DTSTART:20261201", "DTEND:99991231"], ["01-01 00:00 12-31 00:00"]),
        (["DTSTART:20270201T090000Z"], []),
        (["DTSTART:20260201T090000Z", "DURATION:PT1H"], []),
    ],
)
def test_when_an_event_is(lines, expected):
    assert read(event(*lines)) == Reading(spans(*expected))


def test_broken_events_are_counted_and_the_rest_is_read():
    broken = [
        event(),
        event("DTSTART:20270230T090000Z"),
        event("DTSTART:20270202T090000Z", "DURATION:P1M"),
        event("DTSTART:20270203T090000Z", "DURATION:PT1H", "RRULE:FREQ=FORTNIGHTLY"),
        event("DTSTART:20270204T090000Z", "DURATION:PT1H", "RRULE:FREQ=WEEKLY;BYDAY=XX"),
        event("DTSTART:20270205", "RRULE:RSCALE=HEBREW;FREQ=YEARLY"),
        event("DTSTART:20270206", "RRULE:FREQ=DAILY;UNTL=20270207"),
    ]
    assert read(*broken, event(*NINE)) == Reading(AT_NINE, skipped=7)


def test_our_own_events_are_kept_apart():
    ours = event("UID:m1@convener.invalid", *NINE, "RRULE:FREQ=WEEKLY;COUNT=2")
    cancelled = event("UID:m2@convener.invalid", *NINE, "STATUS:CANCELLED")
    own = (("m1", span("02-01 09:00 10:00")), ("m1", span("02-08 09:00 10:00")))
    assert read(ours, cancelled) == Reading(own=own)


def test_free_busy_periods_are_read_by_their_kind():
    periods = part(
        "VFREEBUSY",
        "FREEBUSY:20270201T090000Z/PT1H,20270202T090000Z/20270202T100000Z",
        "FREEBUSY;FBTYPE=BUSY-TENTATIVE:20270201T093000Z/PT1H",
        "FREEBUSY;FBTYPE=FREE:20270203T090000Z/PT1H",
        "FREEBUSY;FBTYPE=X-AWAY:20270204T090000Z/PT1H,never",
    )
    busy = spans("02-01 09:00 10:00", "02-02 09:00 10:00", "02-04 09:00 10:00")
    assert read(periods) == Reading(busy, spans("02-01 10:00 10:30"), skipped=1)
