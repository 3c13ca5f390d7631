"""What meetings cost in calls to Google Workspace and Microsoft 365, as the stand-ins count them.

First, one meeting of six in a process that has no token yet, with a link that comes late. Then the
cost of each step is measured for each size of meeting, and summed over the day of `suites_model`.
The same day is played through the app for a small company, and the run fails if the sum is far out.

Jobs run one at a time on the sandbox's clock, and a call takes no time. A call counts against the
person acted as in Google, and the mailbox addressed in Graph. msal ages its token by real time, so
on this clock it meets a 401 every hour that it otherwise would not. Those calls are left out.
"""

import math
from collections import Counter, defaultdict
from contextlib import contextmanager
from functools import partial
from tempfile import TemporaryDirectory

from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from bot.suites.google.api import TOKEN_LIFE
from tests.bench import suites_model as model
from tests.bench.suites_model import CYCLE, DAY, FRIDAY, HOUR, MINUTE, THURSDAY, most_within
from tests.scenarios.office import Office

TARGET = 20
LARGE, SMALL, IDLE = 2_000, 10, 50
TOLERANCE = 0.02
POLLS = "  of which polls"
# The project's calls a day before billing and a minute, then one person's and in what time.
QUOTAS = {
    GoogleSuite: (1_000_000, 10_000, 600, MINUTE),
    MicrosoftSuite: (None, None, 10_000, 10 * MINUTE),
}


class Company(Office):
    def __init__(self, database_url, kind, size, **settings):
        suite = kind(lambda: self.now)
        settings |= {"suite": suite, "CONVENER_SETTLE_SECONDS": "10"}
        super().__init__(database_url, THURSDAY - CYCLE, **settings)
        self.channel, self.people = self.crowd(size, "UTC")
        self.log = []
        self.numbers = {user.email: number for number, user in enumerate(self.people)}
        suite.link_pending = True
        for user in self.people:
            suite.add_person(user.email)

    def work(self):
        super().work()
        self.log += [(self.now, call) for call in self.suite.calls[len(self.log) :]]

    def calls_in(self, log):
        """The API calls as (moment, person, step), and the number of token calls."""
        api = [(at, call) for at, call in log if not call.is_token and call.status != 401]
        tokens = sum(call.is_token for _, call in log)
        return [(at, self.numbers[call.subject], step_of(call)) for at, call in api], tokens

    def cost(self, act):
        """The API calls by person, and the number of token calls."""
        before = len(self.log)
        act()
        api, tokens = self.calls_in(self.log[before:])
        return Counter(person for _, person, _ in api), tokens

    def begin(self, title, people, when):
        host, *guests = (self.people[number] for number in people)
        names = " ".join(f"@{guest.name}" for guest in guests)
        reply = self.types(f'"{title}" with {names} 30m {when}', host)
        if reply and "Send" in reply.buttons:
            self.click(host, reply, "Send")

    def accept(self, title, people):
        self.all_accept(*(self.people[number] for number in people), title=title)


def step_of(call):
    """Only a poll can be told from outside. The look for a new event's link passes for one."""
    return "poll" if call.method == "GET" and "/events/" in call.path else None


@contextmanager
def company(kind, size, **settings):
    with (
        TemporaryDirectory() as folder,
        Company(f"sqlite:///{folder}/bench.db", kind, size, **settings) as office,
    ):
        yield office
    assert not (office.suite.violations or office.slack.violations)


def named(start, is_series):
    return f"weekly {model.DATES} times " * is_series + f"at {start:%b %d %H:%M}"


def one_meeting(kind, *, clicks):
    six = range(6)
    with company(kind, 6 + IDLE, CONVENER_ANSWER_BY_DEFAULT=str(not clicks).lower()) as office:
        idle, idle_tokens = office.cost(partial(office.skip, DAY + 10 * HOUR))
        office.begin("Sync", six, "next week")
        for guest in six[1:] if clicks else []:
            office.skip(MINUTE)
            office.accept("Sync", [guest])
        office.wait(minutes=5 if clicks else 1)
        [event] = office.suite.events
        assert len(event.attendees.keys() | {event.organizer}) == 6
        assert event.link in office.notice().text
        api, tokens = office.calls_in(office.log)
        office.skip(DAY)
        bystanders = [user.email for user in office.people[6:]]
        texts = [repr(call).lower() for _, call in office.log]
        about_them = sum(any(email in call for email in bystanders) for call in texts)
    total = len(api) + tokens
    print(
        f"Six people, {'a click a minute' if clicks else 'no click'}: {len(api)} API + {tokens} "
        f"token = {total} calls ({'within' if total <= TARGET else 'OVER'} the target of {TARGET})"
    )
    return idle.total() + idle_tokens, about_them


def left_open(kind, cycles=12):
    with company(kind, 6) as office:
        office.skip(10 * HOUR)
        office.begin("Sync", range(6), "next week")
        api, tokens = office.cost(partial(office.skip, cycles * CYCLE))
        assert not office.suite.events
    print(f"Each further 15 minutes open: {api.total() / cycles:g} API + {tokens / cycles:g} token")


def unit_costs(kind, size, is_series):
    """The API calls of each step, by seat. The host has seat 0."""
    with company(kind, size) as office:

        def book():
            office.accept("Sync", range(1, size))
            office.skip(MINUTE)

        when = named(THURSDAY + 5 * DAY + 10 * HOUR, is_series)
        steps = {
            "command": partial(office.begin, "Sync", range(size), when),
            "cycle": partial(office.skip, CYCLE),
            "booking": book,
            "poll": partial(office.skip, CYCLE),
        }
        costs = {step: office.cost(act)[0] for step, act in steps.items()}
        [event] = office.suite.events
        assert len(event.dates()) == (model.DATES if is_series else 1)
    return costs


def play(kind, meetings):
    """Thursday's API calls and token calls, and the calls on starting again after an hour down."""
    with company(kind, SMALL) as office:
        plans = []
        for number, meeting in enumerate(meetings):
            title, when = f"Topic {number:03}", named(meeting.start, meeting.is_series)
            booked = model.just_before_thursday(meeting.booked)
            begun = min(model.just_before_thursday(meeting.begun), booked)
            plans.append((begun, partial(office.begin, title, meeting.people, when)))
            plans.append((booked, partial(office.accept, title, meeting.people[1:])))
        for moment, act in sorted(plans, key=lambda plan: plan[0]):
            if moment < FRIDAY:
                office.skip(moment - office.now)
                act()
        office.skip(FRIDAY - office.now)
        assert len(office.suite.events) == sum(meeting.booked < FRIDAY for meeting in meetings)
        api, tokens = office.calls_in([each for each in office.log if THURSDAY <= each[0] < FRIDAY])
        office.now += HOUR
        office.restart()
        return api, tokens, office.cost(office.work)[0]


def tokens_for(kind, calls):
    """Google's are each person's own. Microsoft's one token lasts an hour."""
    life, ends, count = TOKEN_LIFE if kind is GoogleSuite else HOUR, {}, 0
    for moment, person, *_ in calls:
        owner = person if kind is GoogleSuite else None
        if moment >= ends.get(owner, moment):
            ends[owner], count = moment + life, count + 1
    return count


def figures(kind, calls, tokens, outage):
    """Each figure's name, with its value and its quota."""
    daily, project, each, period = QUOTAS[kind]
    by_person = defaultdict(list)
    for moment, person, *_ in calls:
        by_person[person].append(moment)
    worst = max(most_within(period, moments) for moments in by_person.values())
    return {
        "API calls a day": (len(calls), daily),
        POLLS: (sum(step == "poll" for *_, step in calls), None),
        "Token calls a day": (tokens, None),
        "Worst minute": (most_within(MINUTE, [moment for moment, *_ in calls]), project),
        "Worst person's day": (max(map(len, by_person.values())), None),
        f"Worst person in {period // MINUTE} min": (worst, each),
        "Due at once after an outage": (outage.total(), project),
        "  for the worst person": (max(outage.values()), each),
    }


def a_day(kind, units):
    def summed(meetings):
        calls = model.summed(meetings, units)
        outage = model.after_an_outage(meetings, units)
        return calls, figures(kind, calls, tokens_for(kind, calls), outage)

    few, many = model.company(SMALL), model.company(LARGE)
    played, (_, small), (calls, large) = figures(kind, *play(kind, few)), summed(few), summed(many)
    print(f"{'':30}{f'{SMALL} played':>11}{f'{SMALL} summed':>11}{f'{LARGE:,} summed':>14}  quota")
    for name, (value, quota) in large.items():
        share = f"  {value / quota:.1%} of {quota:,}" if quota else ""
        print(f"{name:30}{played[name][0]:11,}{small[name][0]:11,}{value:14,}{share}")
    steps = Counter(step for *_, step in calls)
    print("By step:", ", ".join(f"{step} {count:,}" for step, count in steps.most_common()))
    series = sum(meeting.is_series for meeting in many)
    print(f"From {series:,} series and {len(many) - series:,} single meetings", flush=True)
    assert math.isclose(played[POLLS][0], small[POLLS][0], rel_tol=TOLERANCE)
    # Open meetings share their readings, so the rest can only be held to an upper bound.
    for name in ("API calls a day", "Worst person's day", "Due at once after an outage"):
        assert played[name][0] <= small[name][0] * (1 + TOLERANCE), name


def main():
    for kind in QUOTAS:
        print(f"\n{kind.name}")
        idle = [one_meeting(kind, clicks=clicks) for clicks in (False, True)]
        before, about_them = map(sum, zip(*idle, strict=True))
        left_open(kind)
        print(f"Calls in a day with no meeting: {before}. About {IDLE} idle people: {about_them}")
        units = {
            (size, is_series): unit_costs(kind, size, is_series)
            for size in model.SIZES
            for is_series in (False, True)
        }
        for is_series, name in enumerate(["a single meeting", f"a series of {model.DATES}"]):
            costs = ", ".join(f"{step} {n.total()}" for step, n in units[6, is_series].items())
            print(f"API calls for six in {name}: {costs}", flush=True)
        a_day(kind, units)


if __name__ == "__main__":
    main()
