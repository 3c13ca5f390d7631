"""What people do in Slack: type a request, press any button that they see, and fill in forms."""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from tests.walk.company import GUESTS, ROOMS, present
from tests.walk.oracle.evidence import case_in

IMPOSSIBLE = object()
BERLIN = ZoneInfo("Europe/Berlin")

# How likely each label is to be pressed, beside the others in view. Any other has a weight of 1.
_WEIGHTS = {
    "Accept": 2,
    "Add it": 30,
    "All that remain": 10,
    "Book it anyway": 20,
    "Cancel meeting": 0.3,
    "Cancel one date": 6,
    "Change invitees": 6,
    "Delegate": 3,
    "Drop out": 4,
    "Edit": 5,
    "I can make it": 30,
    "I can't": 10,
    "I'll go": 40,
    "Join": 8,
    "Manage": 8,
    "Reschedule": 5,
    "Send": 40,
    "Suggest a time": 3,
    "Switch": 100,
    "This date": 20,
    "Try other times": 10,
}
# These lead out of Slack, or to settings that other moves see to.
_LEFT_ALONE = {"Google Calendar", "Outlook", "See the times", "Another country", "Change"}
_CANNOT_MOVE_IT = {"Accept", "Refuse", "Doubtful", "Join", "Drop out", "Delegate", "I'll go"}


def some_time(walker):
    """From a small pool, so that meetings collide. It is in everyone's working hours."""
    day = walker.company.now.astimezone(BERLIN).date() + timedelta(walker.random.randint(1, 4))
    while day.weekday() > 4:
        day += timedelta(days=1)
    return datetime.combine(day, time(walker.random.choice([15, 16])), BERLIN)


def ask_for_a_meeting(walker):
    company, random = walker.company, walker.random
    now = company.now
    if sum(each.status == "open" or bool(each.ahead(now)) for each in walker.meetings) > 6:
        return IMPOSSIBLE
    host, case = random.choice(present(company.hosts)), next(walker.cases)
    when = f"{some_time(walker):%b %d %H:%M} Berlin time"
    first = some_time(walker)
    kind, timing = random.choice(
        [
            *[("single", f"at {when}")] * 4,
            ("search", "in the next 4 days"),
            *[("series", f"every {first:%A} at {first:%H:%M} Berlin time 4 times")] * 2,
            ("series", f"every weekday at {first:%H:%M} Berlin time 6 times"),
            ("rotating", "every week 3 times rotating"),
        ]
    )
    extras = {f"place: Hall{case}v0": 0.5, "private": 0.3, f"room {random.choice(ROOMS)}": 0.2}
    clauses = [clause for clause, chance in extras.items() if random.random() < chance]
    line = ", ".join([f'"Case{case}v0" with {_people(walker, host)} {timing}', *clauses])
    walker.did(f"{kind} requests", f"{host}: {line}", case, "move")
    company.slack.command(host, company.channel, line)
    walker.work()
    reply = company.private(host)
    if reply and "Send" in reply.buttons:
        company.slack.click(host, reply, "Send")
    if random.random() < 0.6:
        _everyone_accepts(walker, case)
    return None


def accept_a_search(walker):
    searching = [each.case for each in walker.meetings if each.status == "open"]
    return _everyone_accepts(walker, walker.random.choice(searching)) if searching else IMPOSSIBLE


def press_a_button(walker):
    """On any message that they can see, however old."""
    company, random = walker.company, walker.random
    user = random.choice(present([*company.colleagues, *company.hosts, company.admin]))
    seen = company.slack.dms(user)[-12:]
    if user in company.channel.members:
        seen += company.slack.messages(company.channel, user)[-25:]
    hosted = {each.case for each in walker.meetings if user.is_admin or each.host == user.id}
    choices = [
        (message, label)
        for message in seen
        for label in dict.fromkeys(message.buttons)
        if case_in(message.text)
        and label not in _LEFT_ALONE
        and ("Manage" not in message.buttons or case_in(message.text) in hosted)
    ]
    if not choices:
        return IMPOSSIBLE
    weights = [_WEIGHTS.get(label, 1) for _, label in choices]
    return _press(walker, user, *random.choices(choices, weights)[0])


def press_as_host(label):
    """A move in which a host presses that button of theirs, if they have one."""

    def move(walker):
        company = walker.company
        user = walker.random.choice(present(company.hosts))
        hosted = {each.case for each in walker.meetings if each.host == user.id}
        seen = [*company.slack.dms(user), *company.slack.messages(company.channel, user)]
        seen = [m for m in seen if label in m.buttons and case_in(m.text) in hosted]
        seen.sort(key=lambda message: message.ts)
        return _press(walker, user, walker.random.choice(seen[-3:]), label) if seen else IMPOSSIBLE

    return move


def ask_for_someone_who_is_taken(walker):
    """This is how a switch comes about: their other meeting may be able to spare them."""
    company, random = walker.company, walker.random
    users = {user.id: user for user in present(company.colleagues)}
    spare = [
        (date, users[person])
        for meeting in walker.meetings
        for date in meeting.ahead(company.now + timedelta(hours=3))[:1]
        for group in meeting.groups
        if len(group.members & date.attendees) > group.quorum
        for person in sorted(group.members & date.attendees & set(users))
    ]
    if not spare:
        return IMPOSSIBLE
    date, user = random.choice(spare)
    hosts = [host for host in present(company.hosts) if host.id not in date.attendees]
    if not hosts:
        return IMPOSSIBLE
    host, case = random.choice(hosts), next(walker.cases)
    when = f"{date.entry.start.astimezone(BERLIN):%b %d %H:%M} Berlin time"
    line = f'"Case{case}v0" with @{user.name} at {when}'
    walker.did("rival requests", f"{host}: {line}", case, "move")
    company.slack.command(host, company.channel, line)
    walker.work()
    for question in [m for m in company.slack.dms(user) if "Switch" in m.buttons][-1:]:
        _press(walker, user, question, "Switch")
    return None


def _people(walker, host):
    company, random = walker.company, walker.random
    others = [f"@{user.name}" for user in present(company.colleagues) if user is not host]
    a, b, c = random.sample(others, 3)
    people = random.choice(
        [a, f"{a} {b}", f"{a} or {b}", f"{a}, 1 of {b} {c}", f"{a}, optional {b}"]
    )
    if company.guests and random.random() < 0.5:
        people += f", {random.choice(['', 'optional '])}{_guest(walker)}"
    if random.random() < 0.3:
        people += f", optional @{random.choice([company.mute, company.dark]).name}"
    return people


def _guest(walker):
    address = walker.random.choice(walker.company.guests)
    return f"{address} ({GUESTS[address]})" if GUESTS[address] else address


def _everyone_accepts(walker, case):
    company = walker.company
    walker.work()
    walker.did("everyone accepts", f"Case{case}", case)
    for user in present(company.colleagues):
        for ballot in company.slack.dms(user):
            if "Accept all" in ballot.buttons and case_in(ballot.text) == case:
                company.slack.click(user, ballot, "Accept all")
    for address in company.guests:
        letters = [m for m in company.post_office.letters(address) if case_in(m.subject) == case]
        if letters and not letters[-1].invitation:
            company.post_office.reply(letters[-1], "1 yes")
            company.wait(minutes=10)


def _press(walker, user, place, label, case=None):
    """A form that opens is seen through to its end."""
    slack, case = walker.company.slack, case or case_in(place.text)
    deed = "other" if label.removeprefix("✓ ") in _CANNOT_MOVE_IT else "move"
    walker.did(label.removeprefix("✓ "), f"{user}, Case{case}", case, deed)
    slack.click(user, place, label, walker.random.randrange(place.buttons.count(label)))
    if not (modal := slack.modal(user)):
        return
    if "submit" in modal.source.body:
        _submit(walker, user, modal, case)
    elif labels := [each for each in modal.buttons if each not in _LEFT_ALONE]:
        weights = [_WEIGHTS.get(each, 1) for each in labels]
        if label == "Manage":
            _press(walker, user, modal, walker.random.choices(labels, weights)[0], case)
    while slack.modal(user):
        slack.close_modal(user)


def _submit(walker, user, modal, case):
    inputs = {b["block_id"]: b for b in modal.blocks if b["type"] == "input"}
    values = _values(walker, user, inputs, case)
    errors = walker.company.slack.submit(user, values)
    walker.diary[-1] += f"  {values}{f'  refused: {errors}' if errors else ''}"


def _values(walker, user, inputs, case):
    """Fields go by their block ids, so a form that the walk has not met is sent as it opens."""
    company, random = walker.company, walker.random
    when = some_time(walker).astimezone(ZoneInfo(user.zone))
    wording = f"{case}v{next(walker.wordings)}"
    someone = random.choice(present([*company.colleagues, company.mute]))
    invited = {p for each in walker.meetings if each.case == case for p in each.invitees}
    invitee = random.choice([u for u in company.everyone if u.id in invited] or [someone])
    values = {}
    if "title" in inputs:
        changes = {"title": f"Case{wording}", "place": f"Hall{wording}"}
        values |= {name: text for name, text in changes.items() if random.random() < 0.5}
    if "add" in inputs:
        changes = {"add": [someone], "remove": [invitee]}
        values |= {name: who for name, who in changes.items() if random.random() < 0.5}
        if company.guests and random.random() < 0.2:
            values["guests"] = _guest(walker)
    if "delegate" in inputs:
        values["delegate"] = someone
    if "day" in inputs:
        values |= {"day": when.date(), "times": when.time()}
    elif "hour" in inputs and random.random() < 0.7:
        values |= {"window": when.date(), "window_end": None, "hour": when.time()}
    for name in ("occurrence", "groups", "remove_guests"):
        if name in inputs and (name != "remove_guests" or random.random() < 0.4):
            values[name] = random.choice(_options(inputs[name]["element"]))
    return {name: value for name, value in values.items() if name in inputs}


def _options(element):
    groups = element.get("option_groups") or [element]
    return [option["text"]["text"] for group in groups for option in group["options"]]
