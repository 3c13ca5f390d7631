"""Files, events and mailed invitations tell what the ledger does, and reach each attendee once."""

from tests.walk.oracle.calendar_program import CalendarProgram, uid_of
from tests.walk.oracle.evidence import case_in


def faults(seen):
    if ignored := CalendarProgram(_files(seen.channel)).ignored:
        yield f"the channel got a file of {ignored[0]} whose SEQUENCE had fallen"
    in_channel = _newest_files(seen.channel, seen.now)
    for case in seen.cases:
        dates = seen.dates_ahead(case)
        if any(not meeting.is_private for meeting in seen.of_case(case)):
            held, needed = _of(case, in_channel), _announced(seen, dates)
            yield from _differences("the channel's newest file", held, needed, dates)
        yield from _event_faults(seen, case, dates)
    for reader in (reader for reader in seen.readers if reader.is_active):
        yield from _own_faults(seen, reader)


def _event_faults(seen, case, dates):
    events = [each for each in _events(seen, case) if seen.is_kept_up(each)]
    # Each date of a rotating series has its own event, and one of them may have been given up.
    starts = {each.entry.start for each in events}
    kept = [d for d in dates if (d.entry.start in starts if d.meeting.rotates else events)]
    yield from _differences("the event", [each.entry for each in events], kept, dates)
    for event in events:
        for date in (date for date in dates if _is_at(event.entry, date)):
            yield from _guest_list_faults(seen, event, date)


def _guest_list_faults(seen, event, date):
    addresses = {reader.id: reader.address for reader in seen.readers if reader.is_active}
    addresses |= {room: address for room, (_, address) in seen.rooms.items()}
    for person, address in addresses.items():
        answer = event.answers.get(address)
        if address == event.host or not address:
            continue
        if person in date.attendees and answer in (None, "declined"):
            yield f"{address} attends {date.entry}, but on the event is {answer or 'missing'}"
        elif answer and person not in date.meeting.invitees | date.meeting.rooms:
            yield f"{address} is not invited to {date.entry}, but is on its event as {answer}"
        elif person not in date.attendees and answer == "none" and address not in event.optional:
            yield f"{address} does not attend {date.entry}, but its event requires them"


def _own_faults(seen, reader):
    mailed = CalendarProgram(mail.calendar for mail in reader.mails if mail.calendar)
    if mailed.ignored:
        yield f"{reader.name} was mailed {mailed.ignored[0]} with a SEQUENCE that had fallen"
    invitations = mailed.entries(seen.now)
    posts = sorted([*reader.dms, *(seen.channel if reader.in_channel else ())], key=_sent)
    filed = _newest_files(posts, seen.now)
    for case in seen.cases:
        yield from _case_faults(seen, reader, case, _of(case, invitations), _of(case, filed))


def _case_faults(seen, reader, case, by_mail, by_file):
    """Each date that someone attends reaches them by the event, or else by mail, or by a file."""
    dates = seen.dates_ahead(case)
    rotates = any(date.meeting.rotates for date in dates)
    theirs = [date for date in _announced(seen, dates) if reader.id in date.attendees]

    events = [each for each in _events(seen, case) if reader.address in (each.host, *each.answers)]
    kept_up = [each.entry for each in events if seen.is_kept_up(each)]
    owed = _lacking(theirs, _still_right([each.entry for each in events], dates))

    has_declined = any(mail.is_declined and case_in(mail.text) == case for mail in reader.mails)
    if has_declined or not reader.wants_mail:
        by_mail = _still_right(by_mail, theirs)  # since they get no more updates to it
    elif by_mail:
        allowed = [date for date in dates if reader.id in date.meeting.invitees]
        # Each date of a rotating series is a meeting of its own, and may come another way.
        needed = [] if rotates else owed
        yield from _differences(f"{reader.name}'s mailed invitation", by_mail, needed, allowed)
    if twice := {each.start for each in kept_up} & {each.start for each in by_mail}:
        yield f"{reader.name} has Case{case} on {min(twice)} twice: by the event and by mail"
    owed = _lacking(owed, by_mail)

    if reader.is_guest:
        yield from _guest_faults(seen, reader, case, owed)
    elif owed:
        held = [e for e in by_file if any(_is_at(e, date) for date in owed)] if rotates else by_file
        yield from _differences(f"{reader.name}'s newest file", held, owed, dates)


def _announced(seen, dates):
    return [date for date in dates if not seen.waits_for_morning(date.meeting)]


def _still_right(entries, dates):
    return [entry for entry in entries if not any(_differences("", [entry], [], dates))]


def _lacking(dates, entries):
    return [date for date in dates if not any(_is_at(entry, date) for entry in entries)]


def _guest_faults(seen, reader, case, owed):
    if owed:
        yield f"{reader.name} attends {owed[0].entry}, and has no invitation to it"
    dates = seen.dates_ahead(case)
    files = [page.file for page in reader.pages if page.case == case and page.file]
    files = [file for file in files if file.startswith(b"BEGIN:VCALENDAR")]
    held = CalendarProgram(files).entries(seen.now)
    needed = [date for date in owed if files and not date.meeting.rotates]
    yield from _differences(f"the file on {reader.name}'s page", held, needed, dates)


def _differences(what, entries, needed, allowed):
    """Every date in `needed` must be among the entries, and no entry may go beyond `allowed`."""
    for date in _lacking(needed, entries)[:1]:
        yield f"{what} lacks {date.entry}"
    if len({(entry.start, entry.end) for entry in entries}) < len(entries):
        yield f"{what} holds a date of {entries[0].title} twice"
    for entry in entries:
        date = next((date for date in allowed if _is_at(entry, date)), None)
        if date is None:
            yield f"{what} holds {entry}, which is no longer so"
        elif entry.title != date.entry.title:
            yield f"{what} calls {date.entry} {entry.title}"
        elif _hall(entry.place) != _hall(date.entry.place):
            yield f"{what} puts {date.entry} in {entry.place!r}, not {date.entry.place!r}"
        else:
            continue
        break


def _newest_files(posts, now):
    """The dates that someone gets who opens only the newest file of each meeting."""
    newest = {uid_of(file): file for file in _files(posts)}
    return CalendarProgram(newest.values()).entries(now)


def _files(posts):
    return [file for post in posts for file in post.files]


def _sent(post):
    return post.sent


def _events(seen, case):
    ahead = (each for each in seen.events if each.entry.end > seen.now)
    return [each for each in ahead if case_in(each.entry.title) == case]


def _of(case, entries):
    return [entry for entry in entries if case_in(entry.title) == case]


def _is_at(entry, date):
    return (entry.start, entry.end) == (date.entry.start, date.entry.end)


def _hall(place):
    """A room's name may stand before the place."""
    return [part for part in place.split(", ") if part.startswith("Hall")]
