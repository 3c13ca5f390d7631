"""Lines as people type them, on Monday 1 February 2027 at 09:10 in Berlin. Model-labelled."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from functools import partial

import pytest

from bot.command import Audience, Mention, Search, Unreadable, read_command, read_search, subcommand
from core.series import Repeat, Unit
from core.spans import Span
from core.windows import ranges_of
from core.working_time import Shift
from core.zones import local

NOW = datetime(2027, 2, 1, 8, 10, tzinfo=UTC)
WEEKDAYS = (0, 1, 2, 3, 4)


@pytest.fixture
def read(read):
    return partial(read, now=NOW)


@pytest.fixture
def refusal(read):
    def refusal(text):
        with pytest.raises(Unreadable) as caught:
            read(text)
        return caught.value

    return refusal


def wall(instant):
    """As "2 15:00", with the month if it is not February and without a time at midnight."""
    text = f"{local(instant, 'Europe/Berlin'):%b %-d %H:%M}"
    return text.removeprefix("Feb ").removesuffix(" 00:00")


def when(request):
    """Named times, or the first ranges of the window or of the next seven days."""
    if request.times:
        return "at " + ", ".join(map(wall, request.times))
    window = request.window or Span(NOW, NOW + timedelta(days=6))
    ranges = ranges_of(window, request.narrowing, request.zone)
    return ", ".join(f"{wall(start)}-{wall(end)}" for start, end in ranges[:3])


def rows(table):
    return [(phrase, meant) for meant, phrases in table.items() for phrase in phrases.split(" | ")]


WHEN = {
    "at 2 15:00": "tomorrow at 3 | tomorrow 3 | tomorrow @3pm | Tue 3p | 1500hrs tomorrow"
    " | tomorrow at three | 3 o'clock tomorrow | tomorrow afternoon at 3 | [tomorrow, 3pm]",
    "at 2 10:30": "tomorrow at half ten | half past ten tomorrow morning | tomorrow 10.30",
    "at 2 12:45": "tomorrow at a quarter to one | tomorrow 15 minutes to 1pm",
    "at 1 20:00": "tonight at 8 | 8 tonight | today at 8 | at 8 in the evening",
    "at 2 01:00": "tonight at 1",
    "at 2 08:00": "at 8 | 8am",
    "at 1 09:15": "now | right away",
    "at 1 09:30": "in 20 minutes | 20 mins from now | in 20m",
    "at 2 14:00, 2 15:00": "tomorrow at 2 or 3 | tomorrow 2 or 3pm | Tue 2pm/3pm",
    "at 9 10:00, 10 10:00": "next Tue or Wed at 10 | 10am Tue or Wed next week"
    " | Feb 9 through 10, 10am",
    "1 09:10-1 11:40": "within 2 hours | in the next two hours",
    "4-5": "in 3 days | 3 days from now | in 3 business days | the day before Friday",
    "12-13": "a week on Friday | Friday week | Friday of next week | the second Friday of February",
    "15-16": "the 15th | Monday 15th | Mon 15 | 15-Feb-2027 | 15feb | February fifteenth",
    "26-27": "last Friday of February | the last working day of this month",
    "Mar 26-Mar 27": "Good Friday | 26.3.",
    "10-11": "Ash Wednesday",
    "5-13": ", Friday to Feb 12",
    "1 12:00-1 18:00": "this pm",
    "1 09:10-8": "before Monday",
    "at 3 09:00, 8 09:00": "Mon or Wed at 9",
    "at 2 09:10": "this time tomorrow",
    "at 16 15:00": "Tue, 16 Feb 2027 15:00:00 +0100 | Tue Feb 16 15:00 2027",
    "3 14:30-3 17:00": "late Wednesday afternoon | Wednesday late afternoon",
    "15-22": "w/c 15 Feb | week 7 | the week starting Feb 15 | the third week of February",
    "8-10": "early next week | the beginning of next week",
    "11-15": "late next week | towards the end of next week | next week after Wednesday",
    "Mar 11-Mar 22": "mid-March | the middle of next month",
    "1 09:10-6": "by EOD Friday | by Friday COB | Friday at the latest | no later than Friday",
    "1 09:10-15": "before the end of next week | this week or next",
    "5 13:00-5 18:00": "Friday after lunch",
    "2 09:00-2 10:00": "first thing tomorrow",
    "2 14:30-2 16:00": "tomorrow around 3 | tomorrow 3ish | tomorrow 3pm or so",
    "5 13:00-6": "Friday 1pm or later | Friday not before 1",
    "2 10:00-2 15:00": "tomorrow after 10 and before 3 | tomorrow 10-3",
    "2 14:00-2 15:00": "sometime tomorrow 2-3pm | tomorrow 2-3pm for 20m",
    "2-3, 4-5": "Tue or Thu | Tue/Thu | Feb 2 or 4 | the 2nd or the 4th | Tue-Thu except Wed",
    "5-6, 8-9": "Friday or Monday next week | Friday this week or Monday next week",
    "3 12:00-3 18:00, 5 06:00-5 12:00": "Wed afternoon or Fri morning | Wed pm or Fri am",
    "8-12, 13-15": "next week not Friday | not Friday, next week | any day but Friday next week"
    " | next week, I'm out Friday | next week, Friday doesn't work",
    "8 06:00-8 12:00, 9 06:00-9 12:00, 11 06:00-11 12:00": "next week, mornings only, not Wed",
    "2-2 12:00, 2 13:00-3": "tomorrow avoid 12-1 | tomorrow before noon or after 1",
    "1 09:10-5, 6-7 09:10": "not Friday | where Cafe Einstein not Friday",
    "Mar 1 10:00-Mar 1 10:30, Mar 2 10:00-Mar 2 10:30, Mar 3 10:00-Mar 3 10:30": "in March at 10",
    "Mar 5-Mar 6, Mar 12-Mar 13, Mar 19-Mar 20": "a Friday in March | in March, Fridays only",
}


@pytest.mark.parametrize(("phrase", "meant"), rows(WHEN))
def test_when(read, phrase, meant):
    request = read(f"Sync with @a {phrase}")
    assert (request.title, when(request), request.repeat) == ("Sync", meant, None)


@pytest.mark.parametrize(
    ("phrase", "start", "minutes"),
    [
        ("tomorrow 2-3", "2 14:00", 60),
        ("Thursday 11-12", "4 11:00", 60),
        ("tomorrow from 11 to 1", "2 11:00", 120),
        ("7-9 tonight", "1 19:00", 120),
        ("starting at 10am tomorrow until 1pm", "2 10:00", 180),
        ("tomorrow from 2pm for an hour and a half", "2 14:00", 90),
        ("Feb 3 10am to Feb 3 10:45", "3 10:00", 45),
        ("- Wed 10am - 1h", "3 10:00", 60),
    ],
)
def test_a_short_range_or_a_start_with_an_end_is_the_meeting(read, phrase, start, minutes):
    request = read(f"Sync with @a {phrase}")
    assert (when(request), request.duration) == (f"at {start}", timedelta(minutes=minutes))


@pytest.mark.parametrize(
    ("line", "hours", "meant"),
    [
        ("Sync with @a Friday at 7:30", (9, 17), "07:30"),
        ("Sync with @a Friday at 6", (9, 17), "18:00"),
        ("Sync with @a Friday at 6", (5, 13), "06:00"),
        ("Sync with @a Friday at 9", (14, 22), "21:00"),
        ("Team dinner with @a Friday at 7:30", (9, 17), "19:30"),
        ("Party with @a Friday at 9", (9, 17), "21:00"),
        ("Breakfast with @a Friday at 6", (9, 17), "06:00"),
        ("Dinner planning with @a Friday at 9", (9, 17), "09:00"),
        ("Team dinner with @a Friday at 10:00", (9, 17), "10:00"),
    ],
)
def test_a_bare_hour_is_in_the_hosts_day_unless_the_words_say_otherwise(
    read, host, line, hours, meant
):
    own = replace(host, hours=((Shift(hours[0] * 60, hours[1] * 60),),) * 7)
    assert when(read(line, host=own)) == f"at 5 {meant}"


@pytest.mark.parametrize(
    ("phrase", "first", "repeat"),
    [
        ("every Monday at 9, 4 times", "8 09:00", Repeat(count=4)),
        ("Tuesday at 10 for 6 weeks", "2 10:00", Repeat(count=6)),
        ("every Monday at 11 for the next 5 weeks", "1 11:00", Repeat(count=5)),
        ("Tuesdays at 10 for 8 weeks from Feb 16", "16 10:00", Repeat(count=8)),
        ("every Tue and Thu at 2 x6", "2 14:00", Repeat(count=6, weekdays=(1, 3))),
        ("daily at 9 for 2 weeks", "2 09:00", Repeat(count=10, weekdays=WEEKDAYS)),
        ("every weekday except Mon at 9:30 x8", "2 09:30", Repeat(count=8, weekdays=WEEKDAYS[1:])),
        ("for the next six Wednesdays at 11", "3 11:00", Repeat(count=6)),
        ("Wednesdays 10 x3", "3 10:00", Repeat(count=3)),
        (
            "at 2 monthly on the 18th until June 30",
            "18 14:00",
            Repeat(Unit.MONTH, until=date(2027, 6, 30), day_of_month=18),
        ),
        ("every other Friday at 2 x3", "5 14:00", Repeat(interval=2, count=3)),
        ("every 15th at 2 x3", "15 14:00", Repeat(Unit.MONTH, count=3, day_of_month=15)),
        ("first Tuesday of the month at 2, 3 times", "2 14:00", Repeat(Unit.MONTH, count=3)),
        ("every last Friday at 2 x3", "26 14:00", Repeat(Unit.MONTH, count=3, last_of_month=True)),
    ],
)
def test_a_series_starts_on_its_first_date_that_is_ahead(read, phrase, first, repeat):
    request = read(f"Sync with @a {phrase}")
    assert (when(request), request.repeat) == (f"at {first}", repeat)


@pytest.mark.parametrize(
    ("phrase", "last", "open_ended"),
    [
        ("every Tuesday at 10", "2027-08-01", True),
        ("every Tuesday at 10 until further notice", "2027-08-01", True),
        ("every Tuesday in March at 10", "2027-03-31", False),
        ("every Tuesday until March 23 at 10", "2027-03-23", False),
        ("every Wed before April", "2027-03-31", False),
        ("Mon and Thu until March 30 at 10", "2027-03-30", False),
        ("monthly on the 15th until 30 June", "2027-06-30", False),
        ("Mon-Fri at 9:30 until Feb 26", "2027-02-26", False),
        ("every Tuesday at 10 for 3 months", "2027-05-01", False),
    ],
)
def test_a_series_ends_where_it_is_told_to_or_after_six_months(read, phrase, last, open_ended):
    repeat = read(f"Sync with @a {phrase}").repeat
    assert (str(repeat.until), repeat.open_ended) == (last, open_ended)


@pytest.mark.parametrize(
    ("line", "title", "meant"),
    [
        ("Friday demo with @a", "demo", "5-6"),
        ("Friday demo with @a next week", "Friday demo", "8-15"),
        ("Sync next week with @a on Tuesday", "Sync", "9-10"),
        ("tomorrow 3pm budget review w/ @a", "budget review", "at 2 15:00"),
        ("@a: can we chat tomorrow?", "chat", "2-3"),
        ("@a sprint 42 planning tomorrow", "sprint 42 planning", "2-3"),
        ("please set up a 30 min call with @a tomorrow, thanks! 🙏", "call", "2-3"),
        ("catchup w @a tmrw", "catchup", "2-3"),
        ("check in next week with @a", "check in", "8-15"),
        ("Weekly sync with @a tomorrow", "Weekly sync", "2-3"),
        ("Call with @a - Q3 planning - tomorrow", "Call Q3 planning", "2-3"),
        ("@a about pricing tomorrow", "pricing", "2-3"),
        ('"Lunch tomorrow" with @a Friday', "Lunch tomorrow", "5-6"),
    ],
)
def test_what_is_left_over_is_the_title(read, line, title, meant):
    request = read(line)
    assert (request.title, when(request), request.repeat) == (title, meant, None)


TITLES = """March planning | Q3 planning | Roadmap for Q2 | Black Friday prep | Retro on last week
| Morning standup | Chat about hiring | Book club | Interview 1/2 | 24/7 support | Year end review
| Thank you lunch | UI/UX review | Offsite in Berlin | Lunch at Luigi's | Quarterly planning
| Meeting room booking | About page | Hi-fi mockups | Later stage deals | 10 year anniversary
| Monthly close | Zoom licences | Week 7 report | Christmas party | Push notifications | SAT prep
| Review https://example.org/pull/1 | Reply templates | Optional typing | 24h support | What now?"""


@pytest.mark.parametrize("title", [each.strip() for each in TITLES.split("|")])
def test_a_title_that_only_looks_like_clauses_stays_whole(read, title):
    assert subcommand(f"{title} with <@U1>") is None
    assert read(f"{title} with @a") == read(f'"{title}" with @a')
    assert read(f"{title} with @a").title == title


def test_a_series_may_stand_before_its_title_and_start_on_a_day(read):
    request = read("Fridays at 11 bug bash with @a until end of March")
    assert (request.title, when(request), str(request.repeat.until)) == (
        "bug bash",
        "at 5 11:00",
        "2027-03-31",
    )
    assert when(read("Sync with @a every 4 weeks starting Feb 10")) == "10-11"
    assert when(read("Sync with @a weekly on Feb 10 until March 30")) == "10-11"
    assert when(read("Sync with @a weekly 8 times Feb 8 to Feb 12")) == "8-13"


def test_a_series_keeps_its_hours_for_when_it_is_moved(read):
    request = read("Sync with @a every Tuesday afternoon")
    later = ranges_of(
        Span(NOW + timedelta(days=7), NOW + timedelta(days=14)), request.narrowing, request.zone
    )
    assert (when(request), [*map(wall, later[0])]) == ("2 12:00-2 18:00", ["9 12:00", "9 18:00"])


def test_a_name_without_its_sign_is_no_title(refusal):
    assert 'who "Ben" is' in str(refusal("Sync with Ben @a"))


def test_weekly_in_a_title_makes_a_series_and_stays(read):
    request = read("Weekly 1:1 with @a Tuesday at 10")
    assert (request.title, request.repeat.open_ended) == ("Weekly 1:1", True)


@pytest.mark.parametrize(
    ("phrase", "place", "agenda"),
    [
        ("on Zoom tomorrow", "Zoom", ""),
        ("tomorrow at Cafe Einstein", "Cafe Einstein", ""),
        ("in the meeting room tomorrow https://x.org/a", "the meeting room, https://x.org/a", ""),
        ("tomorrow at 10 Downing Street", "10 Downing Street", ""),
        ("where Hall on the 2nd floor tomorrow", "Hall on the 2nd floor", ""),
        ("about Friday demo tomorrow", "", "Friday demo"),
        ("about 3 candidates tomorrow", "", "3 candidates"),
        ("tomorrow to discuss plans for March", "", "plans for March"),
        ("re: the handover to @c tomorrow", "", "the handover to @c"),
    ],
)
def test_a_place_and_a_topic_need_no_quotes(read, phrase, place, agenda):
    request = read(f"Sync with @a {phrase}")
    assert request == replace(read("Sync with @a tomorrow"), place=place, agenda=agenda)


@pytest.mark.parametrize(
    ("people", "groups"),
    [
        ("@a or @b", [("ab", 1)]),
        ("@a and either @b or @c", [("a", None), ("bc", 1)]),
        ("@a and @b or @c", [("a", None), ("bc", 1)]),
        ("@a or @b, and @c or @d", [("ab", 1), ("cd", 1)]),
        ("@a @b (optional)", [("a", None), ("b", 0)]),
        ("@a, @b and @c optional", [("a", None), ("bc", 0)]),
        ("@a cc @b @c", [("a", None), ("bc", 0)]),
        ("@a tomorrow and @b", [("ab", None)]),
    ],
)
def test_or_and_optional_may_follow_people(read, people, groups):
    found = read(f"Sync with {people}").groups
    assert [("".join(m.label for m in each.mentions), each.count) for each in found] == groups


@pytest.mark.parametrize("line", ["private 1:1 with @a", "1:1 private with @a", "1:1 @a (private)"])
def test_a_meeting_that_is_called_private_is(read, line):
    assert read(line).private


@pytest.mark.parametrize(
    ("phrase", "named", "readings"),
    [
        ("on 3/4", '"3/4"', ["Mar 4", "Apr 3"]),
        ("Tuesday Feb 10", "is a Wednesday", ["Wed 10 Feb 2027", "Tue 9 Feb 2027"]),
        ("Friday 12", "a date or a time", ["Fri Feb 12", "Friday at 12"]),
        ("3pm IST", '"IST"', ["Asia/Kolkata", "Asia/Jerusalem", "Europe/Dublin"]),
        ("30-45 min", "more than one length", ["for 30m", "for 45m"]),
        ("tomorow", '"tomorow"', ["Tomorrow", "It is the topic"]),
        ("Friday but not Friday", "contradict", ['Without "Friday"', 'Without "not Friday"']),
        ("first Monday of the month", "or a series", ["Feb 1", "first Monday of every month"]),
        ("wombat", '"wombat"', ["It is the topic", "It is the place", "Leave it out"]),
        ("when she's back", 'when "when she\'s back" is', []),
        ("the sixth Monday of March", "is not a date", []),
        ("next week, Ben is off Friday", '"Ben is off', []),
        ("for a day", "its length or when", ["for 8h", "any time"]),
        ("next sprint", 'when "next sprint" is', []),
        ("in the spring", 'when "in the spring" is', []),
        ("where Zoom after the offsite", 'when "after the offsite" is', []),
        ("3pm their time", "which time zone", []),
        ("and bob", 'who "bob" is', []),
        (", Ben Smith", 'who "Ben Smith" is', []),
        ("to tomorrow's retro", "does not sound like a new meeting", []),
        ("twice a week", "needs its days", []),
        ("every Tue at 10 and Thu at 2", "one time of day", []),
        ("on the 1st and 15th of every month", "cannot repeat", []),
        ("every Tuesday except Feb 16", "Cancel one date", []),
    ],
)
def test_what_is_unclear_is_named_with_its_likely_readings(refusal, host, phrase, named, readings):
    fault = refusal(f"Sync with @a {phrase}")
    assert named in str(fault)
    assert [each.label for each in fault.readings] == readings
    meant = {read_command(each.text, NOW, host) for each in fault.readings}
    assert len(meant) == len(readings)


@pytest.mark.parametrize(
    ("line", "name", "words", "ranges"),
    [
        ("cancel my meeting with <@Ua|a> tomorrow", "cancel", (), ["2-3"]),
        (
            "please call off tomorrow's design review with <@Ua|a>",
            "cancel",
            ("design", "review"),
            ["2-3"],
        ),
        ("can you move our 1:1 with <@Ua|a> to Friday at 3", "reschedule", ("1:1",), []),
        ("push the retro with <@Ua|a> on Friday by an hour", "reschedule", ("retro",), ["5-6"]),
        ("Reschedule Budget <@Ua|a> on 3/4", "reschedule", ("budget",), []),
    ],
)
def test_cancel_and_move_describe_a_meeting_that_exists(host, line, name, words, ranges):
    found, rest = subcommand(line)
    search = read_search(rest, NOW, host)
    assert (found, replace(search, ranges=())) == (
        name,
        Search(words, (Mention(Audience.USER, "Ua", "a"),)),
    )
    assert [f"{wall(start)}-{wall(end)}" for start, end in search.ranges] == ranges


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("Sync with @a to plan a surprise for @b", "invites them"),
        ("Sync with @a instead of @b tomorrow", "invites them"),
        ("Sync with @a next week, I'm travelling Monday", "means for the meeting"),
        ("Sync with @a, report is due Friday", "means for the meeting"),
        ("@a is sick today", "means for the meeting"),
        ("Sync with @a next week, Monday too soon", '"'),
        ("Sync tomorow at 3 with @a", "If you meant Tomorrow"),
        ("quick 15 with @a tomorrow", "may be a length"),
        ("Sync for 45 with @a", "may be a length"),
        ("all day workshop with @a Friday", "its length or when"),
        ("Sync after the all-hands with @a", "cannot tell when"),
        ("Tomorrow's standup with @a at 10", "which day"),
        ("biweekly 1:1 with @a on Tuesday at 10", "two meanings"),
        ("add @b to the sync tomorrow", "invited nobody"),
    ],
)
def test_words_that_would_make_the_wrong_meeting_are_no_title(refusal, line, named):
    assert named in str(refusal(line))


@pytest.mark.parametrize(
    ("line", "plainly"),
    [
        ("Sync nxt week with @a", "Sync with @a next week"),
        ("Sync now with @a", "Sync with @a now"),
        ("Sync EOD with @a", "Sync with @a EOD"),
        ("Sync with @a tomorrow 3pm+", "Sync with @a tomorrow after 3pm"),
        ("Sync with @a tomorrow 3pm + @b", "Sync with @a @b tomorrow 3pm"),
        ("Sync with @a tomorrow, @b too", "Sync with @a @b tomorrow"),
        ("Sync with @a tomorrow, make it an hour", "Sync with @a tomorrow for 1h"),
        ("half-day workshop with @a", "workshop with @a for 4h"),
        ("All day workshop with @a for 6h", '"All day workshop" with @a for 6h'),
        ("Prep for the 3pm call with @a", '"Prep for the 3pm call" with @a'),
        ("Postmortem of 2h outage with @a", '"Postmortem of 2h outage" with @a'),
        ("Sync with @a about moving it to 10am", 'Sync with @a about "moving it to 10am"'),
        ("Daily sync with @a next week at 10", '"Daily sync" with @a every day next week at 10'),
    ],
)
def test_a_loose_line_reads_as_the_plain_one(read, line, plainly):
    assert read(line) == read(plainly)


@pytest.mark.parametrize("phrase", ["this week", "by end of week"])
def test_on_sunday_this_week_is_the_one_about_to_start(read, phrase):
    request = read(f"Sync with @a {phrase}", now=NOW + timedelta(days=6))
    assert wall(request.window.end) == "15"


def test_skipping_or_lengthening_a_meeting_makes_no_new_one():
    assert subcommand("skip standup with <@Ua> tomorrow")[0] == "cancel"
    assert subcommand("make my 1:1 with <@Ua> 45 min")[0] == "reschedule"
