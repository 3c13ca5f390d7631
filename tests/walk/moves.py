"""Every move of the walk, with its weight. A new feature adds its own here.

A move takes the walker, tells it what it `did`, and returns IMPOSSIBLE if it cannot be made now.
A new button on a message needs no move, since `press_a_button` presses whatever it finds.
"""

from datetime import timedelta

from tests.scenarios.guest_page.visitor import fetch
from tests.walk import slack_moves
from tests.walk.company import present
from tests.walk.oracle.evidence import SECRET, case_in
from tests.walk.slack_moves import IMPOSSIBLE, press_as_host, some_time

HALF_AN_HOUR = timedelta(minutes=30)


def reply_as_a_guest(walker):
    company, random = walker.company, walker.random
    if not (letter := _recent_letter(walker, company.guests)):
        return IMPOSSIBLE
    words = random.choice(["1 yes", "1 yes", "yes", "no", "1 no", "1 maybe", "What is this about?"])
    walker.did("replies", f"{letter.to}: {words!r} to {letter.subject!r}", case_in(letter.subject))
    return company.post_office.reply(letter, words)


def answer_an_invitation(walker):
    company = walker.company
    addresses = [*company.guests, *(user.email for user in present(company.colleagues))]
    if not (letter := _recent_letter(walker, addresses, lambda each: each.invitation)):
        return IMPOSSIBLE
    is_yes = walker.random.random() < 0.5
    walker.did("RSVPs", f"{letter.to}: {is_yes} to {letter.subject!r}", case_in(letter.subject))
    return company.post_office.rsvp(letter, is_yes)


def use_a_guests_page(walker):
    company, random = walker.company, walker.random
    letter = _recent_letter(walker, company.guests, company.link_of)
    page = letter and fetch(company.link_of(letter))
    labels = [label for label in page.buttons if label != "Save zone"] if page else []
    if not labels:
        return IMPOSSIBLE
    label, when = random.choice(labels), some_time(walker)
    form = page.buttons[label]
    typed = {name: random.choice(["accept", *values]) for name, values in form.radios.items()}
    if label == "Suggest a time":
        typed = {"date": str(when.date()), "time": f"{when:%H:%M}"}
    walker.did("pages", f"{letter.to}: {label} {typed} on {letter.subject!r}", case_in(page.text))
    fetch(form.action, form.fields | typed)
    return None


def answer_in_the_calendar(walker):
    company, random = walker.company, walker.random
    if not (found := _some_event(walker)):
        return IMPOSSIBLE
    event, date = found
    may = {*company.guests, *(user.email for user in present(company.colleagues))}
    if not (invited := sorted(may & set(event.date(date).attendees) - {event.organizer})):
        return IMPOSSIBLE
    address, answer = random.choice(invited), random.choice(["accepted", "declined"])
    walker.did("calendar answers", f"{address} {answer} {event.title} {date}", case_in(event.title))
    return company.suite.respond(address, event, answer, date)


def drag_an_event(walker):
    """To another time, into the past, or to a greater length, and sometimes back again."""
    random = walker.random
    if not (found := _some_event(walker)):
        return IMPOSSIBLE
    event, date = found
    start, end = event.date(date).span
    later = some_time(walker) if date or not event.rule else start + timedelta(hours=1)
    past = start - timedelta(days=7)
    choices = [(later, later + (end - start))] * 3 + [(start, end + HALF_AN_HOUR)]
    new = random.choice(choices if event.rule else [*choices, (past, past + (end - start))])
    _drag(walker, event, date, new)
    if new[0] == past or random.random() < 0.3:
        _let_the_bot_look(walker)
        if not event.date(date).cancelled and (date is None or date in event.originals()):
            _drag(walker, event, date, (start, end))
    return None


def swap_two_events(walker):
    singles = [event for event in _events_ahead(walker) if not event.rule]
    if len(singles) < 2:
        return IMPOSSIBLE
    one, other = walker.random.sample(singles, 2)
    first, second = one.span, other.span
    _drag(walker, one, None, second)
    return _drag(walker, other, None, first)


def delete_an_event(walker):
    if not (found := _some_event(walker)):
        return IMPOSSIBLE
    event, date = found
    walker.did("deletions", f"{event.title} {date}", case_in(event.title))
    return walker.company.suite.delete(event, date)


def fill_a_calendar(walker):
    if not (suite := walker.company.suite):
        return IMPOSSIBLE
    user, start = walker.random.choice(walker.company.colleagues), some_time(walker)
    walker.did("busy times", f"{user} {start}")
    suite.add_busy(user.email, start, start + HALF_AN_HOUR, title=SECRET)
    return None


def change_a_setting(walker):
    company, random = walker.company, walker.random
    user, state = random.choice(present(company.colleagues)), random.choice(["on", "off"])
    names = ["company", "answer"] if company.suite else []
    if not (names := names + (["mail"] if company.post_office else [])):
        return IMPOSSIBLE
    name = random.choice(names)
    if name == "company":
        _let_the_bot_look(walker)
    walker.did("settings", f"{user}: calendar {name} {state}")
    company.writes(f"calendar {name} {state}", user)
    have_it_off = {"company": company.calendar_off, "mail": company.mail_off}.get(name, set())
    if state == "off":
        have_it_off.add(user)
    else:
        have_it_off.discard(user)
    return None


def erase_someone(walker):
    company = walker.company
    user = walker.random.choice(present(company.colleagues))
    _let_the_bot_look(walker)
    asked = [m for m in company.writes("erase", user) if m.buttons]
    if not asked:
        return IMPOSSIBLE
    walker.did("erasures", user)
    company.click(user, asked[-1], asked[-1].buttons[0])
    company.note_erasure(user)
    walker.history.note_erasure(user.id)
    return None


def deactivate_someone(walker):
    company = walker.company
    if len(users := present(company.colleagues)) < len(company.colleagues):
        return IMPOSSIBLE
    user = walker.random.choice(users)
    walker.did("deactivations", user)
    return company.slack.deactivate(user)


def break_slack(walker):
    faults, random = walker.company.slack.faults, walker.random
    method = random.choice(["chat.postMessage", "chat.update", "files.completeUploadExternal"])
    fault = random.choice([faults.server_error, faults.rate_limit])
    walker.did("Slack faults", f"{fault.__name__} in {method}")
    return fault(method, times=random.randint(1, 3))


def break_the_suite(walker):
    """A call fails, or is carried out and only its answer is lost."""
    if not (suite := walker.company.suite):
        return IMPOSSIBLE
    random = walker.random
    method, is_done = random.choice(["GET", "POST", "PATCH", "DELETE"]), random.random() < 0.5
    walker.did("suite faults", f"{method}, {'after' if is_done else 'before'} it takes effect")
    return suite.faults.fail(f"{method} /", times=random.randint(1, 3), after=is_done)


def restart(walker):
    walker.did("restarts")
    walker.company.restart()


def let_time_pass(walker):
    length = timedelta(minutes=walker.random.choice([1, 16, 16, 40]))
    walker.did("waits", length)
    walker.company.skip(length)


def stay_down(walker):
    length = timedelta(hours=walker.random.choice([3, 20, 24, 48, 96]))
    walker.work()
    walker.did("downtimes", length)
    walker.company.jump(length)


def _let_the_bot_look(walker):
    """Wait until each event has been read again."""
    walker.company.wait(minutes=16)
    walker.work()


def _recent_letter(walker, addresses, suits=lambda letter: True):
    post_office = walker.company.post_office
    letters = [m for m in post_office.letters() if m.to in addresses] if post_office else []
    letters = [letter for letter in letters if suits(letter)][-6:]
    return walker.random.choice(letters) if letters else None


def _events_ahead(walker):
    """Those that the bot may still read. It could not know of a change to any other."""
    company = walker.company
    hosts = {user.id for user in present(company.hosts) if user not in company.calendar_off}
    cases = {meeting.case for meeting in walker.meetings if meeting.host in hosts}
    events = company.suite.events if company.suite else []
    events = [event for event in events if case_in(event.title) in cases]
    return [e for e in events if any(date.span.start > company.now for date in e.dates())]


def _some_event(walker):
    """An event, with one of its dates to come or with None for all of it."""
    if not (events := _events_ahead(walker)):
        return None
    event = walker.random.choice(events)
    dates = [date.original for date in event.dates() if date.span.start > walker.company.now]
    is_one_date = event.rule and walker.random.random() < 0.7
    return event, walker.random.choice(dates) if is_one_date else None


def _drag(walker, event, date, span):
    detail = f"{event.title} {date or ''} to {span[0]:%d %b %H:%M%z} for {span[1] - span[0]}"
    walker.did("drags", detail, case_in(event.title), "drag")
    walker.company.suite.move(event, *span, date)


MOVES = [
    (12, slack_moves.ask_for_a_meeting),
    (3, slack_moves.ask_for_someone_who_is_taken),
    (8, slack_moves.accept_a_search),
    (36, slack_moves.press_a_button),
    (8, press_as_host("Manage")),
    (4, press_as_host("Reschedule")),
    (2, press_as_host("Edit")),
    (1, press_as_host("Undo")),
    (3, reply_as_a_guest),
    (4, answer_an_invitation),
    (4, use_a_guests_page),
    (6, answer_in_the_calendar),
    (7, drag_an_event),
    (3, swap_two_events),
    (1, delete_an_event),
    (1, fill_a_calendar),
    (2, change_a_setting),
    (0.6, erase_someone),
    (0.4, deactivate_someone),
    (2, break_slack),
    (2, break_the_suite),
    (1, restart),
    (4, let_time_pass),
    (5, stay_down),
]
