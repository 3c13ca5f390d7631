"""What must be true after a run, judged from the database and from what the stand-ins were sent."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations

from core.meeting import Answer, Status
from core.spans import Span
from storage.guests import is_guest
from tests.scenarios.guests.kit import calendar_of

TURNED_DOWN = ("nothing was changed", "already attend")


@dataclass
class Evidence:
    meetings: dict  # by title
    commands: list  # the titles of those that were acknowledged
    said: list
    would_switch: set
    addresses: dict  # by person
    without_suite: set  # hosts whose meetings go out as mailed invitations
    dms: dict  # by person
    posts: list  # in the channel
    events: list
    mails: list
    complaints: list  # tracebacks, and calls that a stand-in refused as wrong

    @property
    def booked(self):
        return [meeting for meeting in self.meetings.values() if meeting.award]

    @property
    def receipts(self):
        """By the reply that they answer, and then by their own Message-ID."""
        found = defaultdict(dict)
        for mail in (mail for mail in self.mails if mail["In-Reply-To"]):
            text = " ".join(mail.get_body(["plain"]).get_content().split())
            found[str(mail["In-Reply-To"])][str(mail["Message-ID"])] = text
        return found


def faults(seen):
    checks = [_commands, _replies, _answers, _awards, _switches, _events, _invitations, _messages]
    return [*(fault for check in checks for fault in check(seen)), *seen.complaints]


def missing(figures):
    """A run without these has not tested them."""
    needed = ("switches", "guests' answers", "events", "mailed invitations")
    return [f"there were no {what}" for what in needed if not figures[what]]


def figures(seen):
    mails = Counter(str(mail["Message-ID"]) for mail in seen.mails if not mail["In-Reply-To"])
    receipts = Counter(str(mail["Message-ID"]) for mail in seen.mails if mail["In-Reply-To"])
    notices = _notices(seen)
    return {
        "meetings": len(seen.meetings),
        "booked": len(seen.booked),
        "stalled": sum(meeting.status is Status.OPEN for meeting in seen.meetings.values()),
        "clicks": sum(said.is_acknowledged and not said.mail for said in seen.said),
        "guests' answers": len({said.mail for said in seen.said if said.mail}),
        "switches": sum(len(meeting.spared) for meeting in seen.booked),
        "events": len(seen.events),
        "mailed invitations": sum(map(len, _mailed(seen).values())),
        "mails": len(mails),
        "mails twice": mails.total() - len(mails),
        "receipts": len(receipts),
        "receipts twice": receipts.total() - len(receipts),
        "notices twice": notices.total() - len(notices),
    }


def _commands(seen):
    return (f"the command {each} was lost" for each in seen.commands if each not in seen.meetings)


def _replies(seen):
    """Each taking of a reply makes a receipt with a Message-ID of its own."""
    receipts = seen.receipts
    for mail, title in {said.mail: said.title for said in seen.said if said.mail}.items():
        texts = list(receipts[mail].values())
        if len(texts) != 1:
            yield f"the reply {mail} to {title} was taken {len(texts)} times"
        elif not _has(texts[0], ("I understood", "I have noted", "no longer applies", "attend")):
            yield f"the reply {mail} to {title} was not understood: {texts[0][:120]}"


def _answers(seen):
    """An acknowledged answer that is later than the stored one must have been turned down."""
    receipts, given, unkept = seen.receipts, defaultdict(list), Counter()
    for said in seen.said:
        if not (meeting := seen.meetings.get(said.title)):
            yield f"an answer to {said.title} was lost with its meeting"
        elif not any(_has(text, TURNED_DOWN) for text in receipts[said.mail].values()):
            given[said.person, said.title, _slot_of(meeting, said)].append(said)
    for (person, title, slot), answers in given.items():
        meeting = seen.meetings[title]
        if slot is None:
            joined = meeting.award.attendees + meeting.award.dropped_out
            unkept[person, title] += person not in joined and any(
                a.is_acknowledged for a in answers
            )
            continue
        bid = meeting.slots[slot].bids.get(person)
        while answers and (last := answers.pop()).answer is not (bid and bid.answer):
            unkept[person, title] += last.is_acknowledged
    for (person, title), count in unkept.items():
        told = (dm.text for dm in seen.dms.get(person, ()) if dm.text.startswith(f"{title}\n"))
        if count > sum(_has(text, TURNED_DOWN) for text in told):
            yield f"an answer of {person} to {title} was lost"


def _slot_of(meeting, said):
    if said.hour:
        return next(slot.id for slot in meeting.slots if f"{slot.start:%H:%M}" == said.hour)
    return said.slot if said.question is None else meeting.questions[said.question].slot


def _awards(seen):
    """Nobody here drops out but by a switch, so the quorums must still hold at the end."""
    for meeting in seen.meetings.values():
        is_with_host = meeting.status is Status.OPEN and meeting.stalled
        if len(meeting.outcomes) != (not is_with_host):
            yield f"{meeting.title} was decided {len(meeting.outcomes)} times"
    for meeting in seen.booked:
        present = set(meeting.award.attendees)
        if any(len(present.intersection(g.members)) < g.quorum for g in meeting.groups):
            yield f"{meeting.title} lacks a quorum"
    for one, other in combinations(seen.booked, 2):
        both = set(one.award.attendees) & set(other.award.attendees)
        if both and _span(one).overlaps(_span(other)):
            yield f"{both} double-booked in {one.title} and {other.title}"


def _switches(seen):
    for meeting in seen.booked:
        for left in meeting.spared:
            rivals = (m for m in seen.booked if m is not meeting and _span(m).overlaps(left.span))
            if not any(m.slots[m.award.slot].switch_of(left.person) for m in rivals):
                yield f"{left.person} left {meeting.title} for nothing"
            if left.person not in seen.would_switch:
                yield f"{left.person} left {meeting.title} without agreeing"


def _events(seen):
    wanted = {m.title: m for m in seen.booked if m.host not in seen.without_suite}
    counts = Counter(event.title for event in seen.events)
    for title in counts.keys() | wanted.keys():
        if counts[title] != (title in wanted):
            yield f"{title} has {counts[title]} events"
    for event in (event for event in seen.events if event.title in wanted):
        meeting = wanted[event.title]
        if event.span != _span(meeting) or event.organizer != seen.addresses[meeting.host]:
            yield f"the event of {meeting.title} has the wrong time or host"
        award, others = meeting.award, set(meeting.invitees) - {meeting.host}
        away = meeting.slots[award.slot].who(Answer.REFUSE).union(award.dropped_out)
        right = {
            seen.addresses[person]: person not in award.attendees
            for person in others
            if person in award.attendees or person not in away
        }
        found = {a: each.optional for a, each in event.attendees.items() if a != event.organizer}
        if found != right:
            yield f"the event of {meeting.title} has the wrong people: {found}, not {right}"


def _invitations(seen):
    """A guest who has not said no may be invited without attending."""
    mailed = _mailed(seen)
    for meeting in seen.meetings.values():
        is_mailed = meeting.award and meeting.host in seen.without_suite
        for person in meeting.members:
            held = mailed.get((seen.addresses[person], meeting.id), {})
            spans = [span for span in held.values() if span]
            right = [[]]
            if is_mailed and person in meeting.award.attendees:
                right = [[_span(meeting)]]
            elif is_mailed and is_guest(person) and person not in meeting.award.dropped_out:
                right.append([_span(meeting)])
            if spans not in right:
                yield f"{person} holds the wrong invitations to {meeting.title}: {spans}"


def _mailed(seen):
    """By address and meeting, the time that a calendar ends up with for each UID, if any."""
    held, read = defaultdict(dict), set()
    for mail in seen.mails:
        if mail["Message-ID"] not in read and (calendar := calendar_of(mail)):
            [event] = calendar.walk("VEVENT")
            span = Span(event.start, event.end) if calendar["method"] == "REQUEST" else None
            held[mail.recipients[0], event["uid"].partition("+")[0]][str(event["uid"])] = span
        read.add(mail["Message-ID"])  # a mail program drops a second mail with the same one
    return held


def _messages(seen):
    notices = _notices(seen)
    sequences = defaultdict(list)
    for file in (file for post in seen.posts for file in post.files):
        sequences[file.name] += re.findall(rb"SEQUENCE:(\d+)", file.content)
    for meeting in seen.booked:
        if not notices[meeting.title]:
            yield f"{meeting.title} has no notice"
        # A Join or a switch calls for a new file, but no file may be sent twice.
        files = sequences[f"{meeting.title.lower()}.ics"]
        if not files or len(set(files)) < len(files):
            yield f"{meeting.title} has {len(files)} files"
    for person, dms in seen.dms.items():
        markers = Counter(m.blocks[0]["block_id"][:-8] for m in dms if m.blocks and not m.ephemeral)
        yield from (f"{person} got {dm} twice" for dm, count in markers.items() if count > 1)
    subjects = defaultdict(set)
    for mail in seen.mails:
        subjects[str(mail["Message-ID"])].add(str(mail["Subject"]))
    yield from (f"{each} share a Message-ID" for each in subjects.values() if len(each) > 1)


def _notices(seen):
    return Counter(post.text.split("\n")[0] for post in seen.posts if "Attending" in post.text)


def _span(meeting):
    return meeting.award.occurrences[0].span


def _has(text, phrases):
    return any(phrase in text for phrase in phrases)
