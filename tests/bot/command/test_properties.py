from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot import command
from bot.command.clauses import Draft
from bot.command.tokens import Cursor
from bot.command.viewpoint import Viewpoint
from core.errors import UserError

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)

FRAGMENTS = """
with <@U1> <#C1|x> @here @bob me without anyone of half all any optional % , ; . - " ' ( ) : and or
for at on in from to between before by after until next this last the week weeks month months days
working today tomorrow tonight morning Tue Friday Feb March 3rd 0 1 3 12 31 180 999999 1e999 ٣ ²
99999999999999999999 2027 9999 0000 2999-12-31 0001-01-01 9999-12-31T23:59-23:59 2027-03-28
2027-02-03T24:00Z 2027-02-03T10:00+99 2999-12-31T23:59-23:59 3/4 25/12 0/0 02:30 24:00 3pm noon
midnight 15h30 1.5 45m 999999w hours 9-5 22-6 UTC UTC+99 IST Tokyo time Asia/Tokyo a/b reply within
slots where agenda room every other weekly times rotating starting off none weekend
not except but only mornings asap now ago half past quarter w/c about re to discuss either cc lunch
weekdays Tuesdays daily monthly first last 15th 31st Q2 Easter early end EOD around ish x8 week's w/
country region DE * _ ` ~ *45m* _with :tada: :wave::skin-tone-2:
"""
soup = st.lists(st.sampled_from(FRAGMENTS.split()), max_size=8).map(" ".join)

CLAUSES = [
    ["for 45m", "1h30", "half an hour"],
    ["next week", "Feb 8-12", "in March", "Tue 10:00 or 14:00", "Feb 3 2pm-5pm", "3 slots"],
    ["Tokyo time", "America/New_York", "UTC+2"],
    ["reply within 2 days", "reply by tomorrow 15:00"],
    ['where "4"', "where <https://x.org/1>"],
    ['agenda "1, 2"'],
    ["any room", 'room "7"'],
    ["every 2 weeks 8 times", "monthly until Dec 1, 2027 rotating"],
    ["without me"],
    ["optional <@U2>", "10 of anyone"],
]


def read_every_way(text, now, host):
    command.subcommand(f"when {text}")
    for read in (
        lambda: command.read_command(text, now, None),
        lambda: command.read_command(f"with <@U1> {text}", now, host),
        lambda: command.read_question(f"<@U1> weekly {text}", now, host),
        lambda: command.read_hours(text, now, host),
        lambda: command.read_duration(text),
        lambda: command.read_times(text, now, host.zone),
        lambda: command.read_quorum(text),
        lambda: command.read_repeat(text, now, host.zone),
        lambda: command.read_deadline(text, now, host),
        lambda: command.read_shifts(text),
        lambda: command.read_days_off(text, now, host.zone),
        lambda: command.read_country(text),
        lambda: command.read_region(text, "US"),
    ):
        with suppress(UserError):
            read()


@seeded
@given(text=st.text() | soup)
@pytest.mark.slow
def test_any_text_is_read_or_refused_and_never_crashes(now, host, text):
    read_every_way(text, now, host)


@pytest.mark.parametrize(
    "unit",
    [
        "9",
        "<",
        '"',
        ",",
        "me ",
        "with ",
        "mon, ",
        "where x, in room y ",
        "10:00 or ",
        "a/",
        "*a ",
        "*_",
        ":a",
        ":tada:",
        "the day after ",
        "not ",
    ],
)
def test_twice_as_long_a_command_is_twice_as_much_to_read(now, host, unit):
    def work(length):
        cursor = Cursor("<@U1> " + unit * (length // len(unit)))
        Draft(Viewpoint(now, host.zone, host)).read(cursor, with_title=True)
        return len(cursor.matches)

    assert work(1000) <= 2.2 * work(500)


@seeded
@given(data=st.data())
@pytest.mark.slow
def test_clause_order_and_letter_case_do_not_matter(read, data):
    clauses = [data.draw(st.sampled_from(spellings)) for spellings in CLAUSES]
    case = data.draw(st.sampled_from([str.lower, str.upper, str.title]))
    shuffled = [each if "<" in each else case(each) for each in data.draw(st.permutations(clauses))]
    assert read(f"Sync {case('with')} @a {' '.join(shuffled)}") == read(
        f"Sync with @a {' '.join(clauses)}"
    )


@seeded
@given(data=st.data())
@pytest.mark.slow
def test_a_stray_word_is_never_dropped(refusal, data):
    clauses = [data.draw(st.sampled_from(spellings)) for spellings in CLAUSES]
    clauses.insert(data.draw(st.integers(0, len(clauses))), "wombat")
    assert "wombat" in str(refusal(f"Sync with @a {' '.join(clauses)}"))
