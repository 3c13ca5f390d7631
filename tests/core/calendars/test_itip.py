from datetime import timedelta

import pytest

from core import limits
from core.calendars.itip import (
    Reply,
    Request,
    answers_from,
    read_reply,
    read_request,
    write_reply,
    write_request,
)
from core.calendars.reading import Reading
from core.errors import UserError
from core.meeting import Answer, Group, Meeting, Slot, Status
from core.people import Person
from tests.check_ics import check_ics
from tests.core.calendars.kit import NINE, YEAR, calendar, event, part, span, spans, zipped

NOW = YEAR.start
ANA = "ana@example.org"
PEOPLE = {"U1": Person("U1", 'Zoë "Z" Ng; PM', "zoe@example.org"), "U2": Person("U2", "Ana", ANA)}
READING = Reading(
    busy=spans("02-01 08:00 09:30", "02-10 09:30 11:00"),
    tentative=spans("02-02 09:45 10:00"),
    own=(("m1", span("02-04 09:00 10:00")), ("m2", span("02-05 09:00 10:00"))),
)


@pytest.fixture
def meeting():
    """Five slots, each a series of two."""
    slots = [
        Slot(n, 1, list(spans(*(f"02-{day:02} 09:00 10:00" for day in (n + 1, n + 8)))), NOW)
        for n in range(5)
    ]
    for slot in slots:
        slot.cutoff = slot.start
    groups = [Group(["U1"]), Group(["U2", "U3"])]
    return Meeting("m1", "U1", "Review", "UTC", timedelta(hours=1), groups, round=1, slots=slots)


def reply_to(meeting, reading=READING):
    return write_reply(read_request(write_request(meeting, PEOPLE, NOW)), reading, ANA, NOW)


def test_a_request_spans_every_occurrence_of_the_live_slots(meeting):
    meeting.slots[0].released = True
    assert read_request(write_request(meeting, PEOPLE, NOW)) == Request(
        meeting.uid, "mailto:zoe@example.org", span("02-02 09:00 02-12 10:00")
    )


def test_a_decided_meeting_has_nothing_to_ask(meeting):
    meeting.status = Status.FAILED
    with pytest.raises(UserError, match="No times are on offer"):
        write_request(meeting, PEOPLE, NOW)


def test_requests_and_replies_are_valid(meeting):
    requests = (write_request(meeting, people, NOW) for people in (PEOPLE, {}))
    check_ics(*requests, reply_to(meeting), reply_to(meeting, Reading()))


def test_a_reply_becomes_answers(meeting):
    reply = read_reply(reply_to(meeting))
    assert (reply.meeting, reply.email) == ("m1", ANA)
    assert answers_from(reply, meeting, NOW) == {
        0: Answer.REFUSE,
        1: Answer.DOUBTFUL,
        2: Answer.REFUSE,  # on its second date
        3: Answer.ACCEPT,  # the meeting's own event
        4: Answer.REFUSE,  # another meeting's
    }


def test_slots_that_are_past_or_beyond_the_reply_stay_unanswered(meeting):
    reply = Reply("m1", ANA, span("02-01 00:00 02-11 09:30"), (), ())
    assert list(answers_from(reply, meeting, meeting.slots[0].cutoff)) == [1, 2]


def reply_with(*lines):
    return calendar("METHOD:REPLY", part("VFREEBUSY", "UID:x@example.org", *lines))


def test_another_programs_reply_is_read_in_any_encoding():
    text = reply_with(*NINE, "ATTENDEE:MAILTO:Ana@example.org", "FREEBUSY:20270201T080000Z/PT90M")
    assert read_reply(text.decode().encode("utf-16")) == Reply(
        "", ANA, span("02-01 09:00 10:00"), spans("02-01 09:00 09:30"), ()
    )


def test_other_files_are_not_replies(meeting):
    others = [
        b"",
        bytes(range(256)) * 1000,
        zipped({"a.ics": calendar()}),
        calendar("METHOD:REPLY", event(*NINE)),
        calendar("METHOD:PUBLISH", part("VFREEBUSY", *NINE)),
        write_request(meeting, PEOPLE, NOW),
    ]
    assert [read_reply(content) for content in others] == [None] * len(others)


def test_a_broken_reply_is_never_a_yes():
    ana = f"ATTENDEE:mailto:{ANA}"
    for content, fault in [
        (reply_with(*NINE), "one attendee"),
        (reply_with(ana, NINE[0]), "an end"),
        (reply_with(ana, *NINE, "FREEBUSY:20270201T090000/PT1H"), "in UTC"),
        (reply_with(ana, *NINE)[:-20], "stops partway"),
        (reply_with(ana, *NINE) * 2, "exactly one"),
        (reply_with(ana, *NINE) + b"\n" * limits.REQUEST_BYTES, "larger than 1 MB"),
    ]:
        with pytest.raises(UserError, match=fault):
            read_reply(content)


def test_a_request_must_be_whole():
    with pytest.raises(UserError, match="not a free/busy request"):
        read_request(calendar(event(*NINE)))
    with pytest.raises(UserError, match="lacks"):
        read_request(calendar("METHOD:REQUEST", part("VFREEBUSY", "UID:a", *NINE)))
