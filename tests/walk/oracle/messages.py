"""Slack's messages, App Home and the guests' pages tell what the ledger does."""

import re

from tests.walk.oracle.evidence import MOMENT, case_in, marks_in, moment

_CARD = re.compile(rf"(?m)^Booked for ({MOMENT}).*? · (\d+) attending$")
_RESULT = re.compile(rf"(?m)^(Booked for|Moved to|One date has moved to) ({MOMENT})")
_ATTENDS = re.compile(
    r"You are attending(?:(, except| only) on ([^.]*))?\.|You are not down as attend"
)


def faults(seen):
    yield from _cards_are_there(seen)
    for post in seen.channel:
        yield from _post_faults(seen, post.text, None)
    for reader in (reader for reader in seen.readers if reader.is_active):
        for post in reader.dms:
            yield from _post_faults(seen, post.text, reader)
        if reader.home:
            yield from _home_faults(seen, reader)
        for page in reader.pages:
            yield from _page_faults(seen, reader, page)


def _cards_are_there(seen):
    for case in seen.cases:
        public = [each for each in seen.of_case(case) if not each.is_private]
        if any(map(seen.waits_for_morning, public)):
            continue
        cards = [post.text for post in seen.channel if case_in(post.text) == case]
        booked = sum(each.status == "awarded" and bool(each.ahead(seen.now)) for each in public)
        searching = sum(each.status == "open" for each in public)
        if (shown := sum(bool(_CARD.search(text)) for text in cards)) != booked:
            yield f"{shown} cards say that Case{case} is booked, where {booked} should"
        if (shown := sum(" have answered" in text for text in cards)) != searching:
            yield f"{shown} cards say that Case{case} seeks a time, where {searching} should"


def _post_faults(seen, text, reader):
    meetings = seen.of_case(case_in(text))
    if reader:
        meetings = [each for each in meetings if reader.id in (each.host, *each.invitees)]
    if card := _CARD.search(text):
        meant = [each for each in meetings if _is_next(seen, each, card[1], reader)]
        problems = [list(_card_problems(seen, each, text, int(card[2]))) for each in meant]
    elif result := _RESULT.search(text):
        meant = [each for each in meetings if _starts_named(each, result, reader)]
        problems = [list(_result_problems(seen, each, text, result, reader)) for each in meant]
    else:
        return
    # A rotating series has many meetings under one title, and a message is true of one of them.
    if meetings and all(problems):
        where = f"{reader.name}'s DM" if reader else "the channel"
        yield f"in {where}, {problems[0][0] if problems else 'the time is wrong'}: {text!r}"


def _is_next(seen, meeting, named, reader):
    dates = meeting.ahead(seen.now)
    return bool(dates) and named in _moments(dates[0].entry.start, meeting, reader)


def _starts_named(meeting, result, reader):
    """The result of a series goes on naming its first date, and lists what became of that."""
    starts = [date.entry.start for date in meeting.dates]
    if meeting.is_series and meeting.dates and not _is_about_one(result):
        starts += meeting.starts_on_rule
    return [start for start in starts if result[2] in _moments(start, meeting, reader)]


def _is_about_one(result):
    return result[1].startswith("One date")


def _card_problems(seen, meeting, text, attending):
    if attending != len(meeting.ahead(seen.now)[0].attendees - meeting.rooms):
        yield "the card miscounts those attending"
    if meeting.title not in text:
        yield "the card has an old title"


def _result_problems(seen, meeting, text, result, reader):
    dates, is_about_one = meeting.ahead(seen.now), _is_about_one(result)
    if is_about_one:
        named = _starts_named(meeting, result, reader)
        dates = [date for date in dates if date.entry.start in named]
    if not dates:
        return
    if marks_in(text) != marks_in(f"{meeting.title} {meeting.place}"):
        yield "a result has an old title or place"
    yield from _attendance_problems(seen, meeting, text, dates, is_about_one)
    if reader:
        yield from _own_part_problems(reader, text, dates)
    yield from _event_problems(seen, text, dates)


def _attendance_problems(seen, meeting, text, dates, is_about_one):
    people = dates[0].attendees if is_about_one or not meeting.is_series else meeting.regulars
    if listed := re.search(r"(?m)^Attending: (.*)", text):
        for each in (each for each in seen.readers if not each.is_guest):
            if bool(re.search(rf"@{each.name}\b", listed[1], re.I)) != (each.id in people):
                yield f"a result is wrong about whether {each.name} attends"
    named = set(re.findall(r"(?m)^Room: (\w+)$", text))
    if named - {seen.rooms[room][0] for room in people & meeting.rooms}:
        yield "a result names a room that is not booked"


def _own_part_problems(reader, text, dates):
    if not (said := _ATTENDS.search(text)):
        return
    is_usual = said[0].startswith("You are attending") and said[1] != " only"
    for date in dates:
        days = [each.partition(",")[0] for each in _moments(date.entry.start, date.meeting, reader)]
        is_listed = any(day in (said[2] or "") for day in days)
        # A series can have two dates on one day, which a list of days does not tell apart.
        shares_its_day = sum(d.entry.start.date() == date.entry.start.date() for d in dates) > 1
        if (is_usual != is_listed) != (reader.id in date.attendees) and not shares_its_day:
            yield f"it is wrong about whether {reader.name} attends {date.entry}"


def _event_problems(seen, text, dates):
    starts = {date.entry.start for date in dates}
    events = [each for each in seen.events if case_in(each.entry.title) == case_in(text)]
    events = [each for each in events if each.entry.start in starts]
    kept_up = [each for each in events if seen.is_kept_up(each)]
    if "I keep it up to date" in text and not kept_up:
        yield "a result claims an event that is not kept up to date"
    call = re.search(r"(?m)^Call: (\S+)$", text)
    if call and any(each.link not in text for each in kept_up if each.link):
        yield "a date's event has a link to the call that the result lacks"


def _home_faults(seen, reader):
    booked = reader.home.partition("\nBooked\n")[2]
    shown = sorted(re.findall(rf"(?m)^(Case\w+)\n({MOMENT})", booked))
    owed = []
    for meeting in seen.meetings:
        dates = meeting.ahead(seen.now)
        theirs = [d for d in dates if reader.id in d.attendees or reader.id == meeting.host]
        owed += [(meeting.title, moment(date.entry.start, reader.zone)) for date in theirs[:1]]
    if shown != sorted(owed) and "which come later" not in booked:
        yield f"{reader.name}'s App Home differs in {sorted(set(shown) ^ set(owed))}"


def _page_faults(seen, reader, page):
    meetings = [each for each in seen.of_case(page.case) if reader.id in each.invitees]
    problems = [list(_page_problems(seen, reader, page, each)) for each in meetings]
    if problems and all(problems) and case_in(page.text):
        yield f"on {reader.name}'s page, {min(problems, key=len)[0]}: {page.text[:300]!r}"


def _page_problems(seen, reader, page, meeting):
    text, dates = page.text, meeting.ahead(seen.now)
    if page.file and not page.file.startswith(b"BEGIN:VCALENDAR"):
        yield "the button for the file leads to no file"
    if marks_in(text) - marks_in(f"{meeting.title} {meeting.place}"):
        yield "the title or the place is old"
    if bool(dates) != bool(_ATTENDS.search(text)):
        yield f"the meeting is {meeting.status}, with {len(dates)} dates ahead"
    elif dates:
        yield from _own_part_problems(reader, text, dates)
        first = next((date for date in dates if reader.id in date.attendees), dates[0])
        times = _moments(first.entry.start, meeting, reader)
        if not any(time.replace(",", "") in text for time in times):
            yield f"their next date is {first.entry}"


def _moments(start, meeting, reader):
    """The channel reads the meeting's zone, and so does someone whose own is not known."""
    return {moment(start, zone) for zone in (reader and reader.zone, meeting.zone) if zone}
