"""Ways to spoil a sound run's evidence, each of which the audit has to notice."""

from copy import deepcopy
from dataclasses import replace
from datetime import timedelta

from core.meeting import Answer
from core.spans import Span
from tests.processes.crowd import Said
from tests.scenarios.guests.kit import calendar_of


def spoilt(sound):
    """Pairs of evidence, and words of the fault that it must cause."""
    for spoil in _WAYS:
        meetings, events = deepcopy((sound.meetings, sound.events))
        seen = replace(sound, meetings=meetings, events=events, mails=list(sound.mails))
        yield seen, spoil(seen)


def with_a_click_in_doubt(sound, stored):
    """Someone who had accepted then pressed Refuse, which was never acknowledged."""
    seen = replace(sound, meetings=deepcopy(sound.meetings), dms={})
    meeting, person = _needy(seen)
    meeting.slots[0].bids[person].answer = stored
    click = Said(person, meeting.title, Answer.REFUSE, slot=0, is_acknowledged=False)
    lost = f"an answer of {person} to {meeting.title} was lost"
    return replace(seen, said=[*seen.said, click]), lost


def _needy(seen):
    meeting = next(meeting for meeting in seen.booked if "Needy" in meeting.title)
    [person] = set(meeting.members) - {meeting.host}
    return meeting, person


def _left(seen):
    """A meeting that someone switched away from."""
    return next(meeting for meeting in seen.booked if meeting.spared)


def _receipt(seen):
    return next(mail for mail in seen.mails if mail["In-Reply-To"])


def _lose_a_command(seen):
    del seen.meetings[seen.commands[0]]
    return "the command"


def _lose_a_click(seen):
    meeting, person = _needy(seen)
    meeting.slots[0].bids[person].answer = None
    seen.dms = {}  # or a refusal of some other click might excuse it
    return f"an answer of {person} to {meeting.title} was lost"


def _lose_a_guests_answer(seen):
    said = next(said for said in seen.said if said.mail and said.title == _left(seen).title)
    _left(seen).slots[0].bids[said.person].answer = Answer.REFUSE
    return f"an answer of {said.person}"


def _skip_a_reply(seen):
    reply = _receipt(seen)["In-Reply-To"]
    seen.mails = [mail for mail in seen.mails if mail["In-Reply-To"] != reply]
    return "taken 0 times"


def _take_a_reply_twice(seen):
    seen.mails.append(second := deepcopy(_receipt(seen)))
    second.replace_header("Message-ID", "<second@example.org>")
    return "taken 2 times"


def _misread_a_reply(seen):
    seen.mails.append(second := deepcopy(_receipt(seen)))
    second.get_body(["plain"]).set_content("I found no answer in your mail.")
    return "not understood"


def _stay_after_a_switch(seen):
    _left(seen).award.attendees.append(_left(seen).spared[0].person)
    return "double-booked"


def _spare_too_many(seen):
    award, pair = _left(seen).award, _left(seen).groups[-1].members
    award.attendees = [person for person in award.attendees if person not in pair]
    return "lacks a quorum"


def _switch_unasked(seen):
    seen.would_switch = set()
    return "without agreeing"


def _switch_to_nothing(seen):
    seen.meetings = {title: m for title, m in seen.meetings.items() if "Needy" not in title}
    return "for nothing"


def _decide_twice(seen):
    _left(seen).outcomes *= 2
    return "decided 2 times"


def _lose_an_event(seen):
    seen.events.pop()
    return "has 0 events"


def _make_an_event_twice(seen):
    seen.events.append(seen.events[0])
    return "has 2 events"


def _move_an_event(seen):
    event = seen.events[0]
    event.span = Span(event.span.start + timedelta(minutes=30), event.span.end)
    return "wrong time"


def _empty_an_event(seen):
    seen.events[0].attendees = {}
    return "wrong people"


def _lose_the_invitations(seen):
    seen.mails = [mail for mail in seen.mails if not calendar_of(mail)]
    return "wrong invitations"


def _reuse_a_message_id(seen):
    seen.mails.append(other := deepcopy(seen.mails[0]))
    other.replace_header("Subject", "Something else")
    return "share a Message-ID"


def _lose_the_notices(seen):
    seen.posts = [post for post in seen.posts if post.files]
    return "no notice"


def _share_files_twice(seen):
    seen.posts = seen.posts * 2
    return "has 2 files"


def _send_dms_twice(seen):
    seen.dms = {person: dms * 2 for person, dms in seen.dms.items()}
    return "twice"


_WAYS = [
    *(_lose_a_command, _lose_a_click, _lose_a_guests_answer),
    *(_skip_a_reply, _take_a_reply_twice, _misread_a_reply),
    *(_stay_after_a_switch, _spare_too_many, _switch_unasked, _switch_to_nothing, _decide_twice),
    *(_lose_an_event, _make_an_event_twice, _move_an_event, _empty_an_event),
    *(_lose_the_invitations, _reuse_a_message_id),
    *(_lose_the_notices, _share_files_twice, _send_dms_twice),
]
