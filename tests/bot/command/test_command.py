from datetime import UTC, datetime, timedelta

import pytest

from bot.command import (
    Audience,
    GroupRequest,
    Mention,
    Request,
    plain,
    read_question,
    subcommand,
)
from core.series import Repeat, Unit
from core.spans import Span

A, B, C = (Mention(Audience.USER, f"U{name}", name) for name in "abc")
ME = Mention(Audience.HOST)
NEXT_WEEK = Span(datetime(2027, 1, 31, 23, tzinfo=UTC), datetime(2027, 2, 7, 23, tzinfo=UTC))


def test_a_full_command_is_read_into_its_parts(read):
    assert read("Design review with @a, 1 of @b @c, optional me for 45m next week") == Request(
        zone="Europe/Berlin",
        title="Design review",
        groups=(GroupRequest((A,)), GroupRequest((B, C), count=1), GroupRequest((ME,), count=0)),
        duration=timedelta(minutes=45),
        window=NEXT_WEEK,
    )


def test_what_is_not_said_is_left_to_the_defaults(read):
    assert read("with @a") == Request("Europe/Berlin", groups=(GroupRequest((A,)),))


def test_a_pasted_command_reads_as_the_clean_one(read):
    pasted = "“Lunch\xa0with @b”\xa0with\xa0@a\u200b Feb\xa01–12 agenda ‘Budget’"
    assert read(pasted) == read("\"Lunch with @b\" with @a Feb 1-12 agenda 'Budget'")


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Coffee with milk with @a", "Coffee with milk"),
        ("Dealing with all of the bugs with @a", "Dealing with all of the bugs"),
        ("Code with me with @a", "Code with me"),
        ("Plan for next week with @a", "Plan for next week"),
        ('"Lunch with @b" with @a', "Lunch with @b"),
        ('"Lunch" tomorrow with @a', "Lunch"),
        ('"Lunch" @a', "Lunch"),
        ('"Apollo" kickoff with @a', '"Apollo" kickoff'),
        ("'Bob's plan' with @a", "Bob's plan"),
        ("Ana’s and the devs' 1:1 with @a", "Ana’s and the devs' 1:1"),
        ("Q&amp;A &lt;draft&gt; <!here> *now* with @a", "Q&A <draft> @here *now*"),
        ("Q&A <draft> @here *now* with @a", "Q&A <draft> @here *now*"),
        ("<#C1|launch> retro with @a", "#launch retro"),
        ("設計レビュー 🎉 :tada: مراجعة İß WITH @a", "設計レビュー 🎉 🎉 مراجعة İß"),
        ("Two\nlines with @a", "Two lines"),
        ("@a @b tomorrow", ""),
        ("2 of @a @b", ""),
        ('@a agenda "talk with @b"', ""),
        ('"" with @a', ""),
    ],
)
def test_the_title_is_kept_as_typed(read, text, title):
    assert read(text).title == title


@pytest.mark.parametrize(
    ("token", "mention"),
    [
        ("<@U1>", Mention(Audience.USER, "U1")),
        ("<@W1|ana>", Mention(Audience.USER, "W1", "ana")),
        ("<#C1>", Mention(Audience.CHANNEL, "C1")),
        ("<#C1|team>", Mention(Audience.CHANNEL, "C1", "team")),
        ("<#C1|>", Mention(Audience.CHANNEL, "C1")),
        ("<C1|>", Mention(Audience.CHANNEL, "C1")),
        ("<!subteam^S1>", Mention(Audience.USER_GROUP, "S1")),
        ("<!subteam^S1|@devs>", Mention(Audience.USER_GROUP, "S1", "devs")),
        ("<!here>", Mention(Audience.THIS_CHANNEL)),
        ("<!channel|channel>", Mention(Audience.THIS_CHANNEL)),
        ("@Everyone", Mention(Audience.THIS_CHANNEL)),
        ("me", ME),
    ],
)
def test_every_form_of_mention_is_understood(read, token, mention):
    assert read(f"Sync with {token}").groups == (GroupRequest((mention,)),)


@pytest.mark.parametrize(
    ("people", "groups"),
    [
        ("@a, @b, and @c", [GroupRequest((A, B, C))]),
        ("@a@b &amp; @c.", [GroupRequest((A, B, C))]),
        ("me and @a", [GroupRequest((ME, A))]),
        ("all of @a @b", [GroupRequest((A, B), percent=100)]),
        ("half of @a @b", [GroupRequest((A, B), percent=50)]),
        ("60% of @a @b", [GroupRequest((A, B), percent=60)]),
        ("any of @a @b", [GroupRequest((A, B), count=1)]),
        ("at least two of @a @b", [GroupRequest((A, B), count=2)]),
        ("@a in March 2 of @b @c", [GroupRequest((A,)), GroupRequest((B, C), count=2)]),
        ("@a optional: @b", [GroupRequest((A,)), GroupRequest((B,), count=0)]),
        ("10 of anyone, @a", [GroupRequest(count=10, anyone=True), GroupRequest((A,))]),
    ],
)
def test_a_quorum_starts_a_group(read, people, groups):
    assert list(read(f"Sync with {people}").groups) == groups


@pytest.mark.parametrize(
    ("minutes", "spellings"),
    [
        (45, ["45m", "45 min", "45 Minutes", "45-minute", "forty-five minutes", "0.75h"]),
        (60, ["1h", "1 hr", "an hour", "one hour", "1 hour long"]),
        (90, ["1h30", "1h30m", "1h 30m", "1.5 hours", "90 minutes", "an hour and a half"]),
        (30, ["half an hour", ".5h"]),
        (15, ["a quarter of an hour"]),
    ],
)
def test_a_length_needs_no_for(read, minutes, spellings):
    for spelling in spellings:
        for clause in (spelling, f"for {spelling}", f"tomorrow {spelling}"):
            assert read(f"@a {clause}").duration == timedelta(minutes=minutes), clause


@pytest.mark.parametrize(
    ("clause", "field", "value"),
    [
        ("3 slots", "slots", 3),
        ("in March 3 slots", "slots", 3),
        ("without me", "without_host", True),
        ("where <https://x.org/a?b=1&amp;c=2>", "place", "https://x.org/a?b=1&c=2"),
        ("where <http://x.org|x.org> tomorrow", "place", "http://x.org"),
        ("where https://x.org/Call, tomorrow", "place", "https://x.org/Call"),
        ("where Room #4, second floor for 1h", "place", "Room #4, second floor"),
        ("where Conference room B", "place", "Conference room B"),
        ("where the office in Tokyo", "place", "the office in Tokyo"),
        ('where "Friday\'s at 5"', "place", "Friday's at 5"),
        ('agenda "1. Budget\n2. Next week" tomorrow', "agenda", "1. Budget\n2. Next week"),
        ("room Kyoto next week", "room", "Kyoto"),
        ("where HQ, room Blue Whale", "room", "Blue Whale"),
        ('room "May"', "room", "May"),
        ("where HQ any room", "any_room", True),
        ("reply within 5s", "reply_within", timedelta(seconds=5)),
        ("reply within 2h", "reply_within", timedelta(hours=2)),
        ("reply within 1 day 45m", "reply_within", timedelta(days=1)),
        ("reply by Friday next week", "reply_by", datetime(2027, 1, 29, 16, tzinfo=UTC)),
        ("reply by Fri 15:00", "reply_by", datetime(2027, 1, 29, 14, tzinfo=UTC)),
        ("reply by EOD", "reply_by", datetime(2027, 1, 27, 16, tzinfo=UTC)),
        ("every week 8 times rotating", "repeat", Repeat(count=8, rotating=True)),
        ("8 times for 1h weekly", "repeat", Repeat(count=8)),
        ("every other week for 8 weeks", "repeat", Repeat(interval=2, count=4)),
        ("every 2 weeks six times", "repeat", Repeat(interval=2, count=6)),
        ("every Tuesday at 10:00 8 times", "repeat", Repeat(count=8)),
        (
            "from Feb 1 until June 30 every month",
            "repeat",
            Repeat(Unit.MONTH, until=datetime(2027, 6, 30, tzinfo=UTC).date()),
        ),
    ],
)
def test_each_clause_fills_its_field(read, clause, field, value):
    assert getattr(read(f"Sync with @a {clause}"), field) == value


@pytest.mark.parametrize(
    ("text", "named", "field"),
    [
        ("Sync tomorrow", "Nobody is invited", "groups"),
        ("Sync with bob", "bob", None),
        ("Sync with @a @bob.smith", '"@bob.smith"', "groups"),
        ("Sync with 2 of #nowhere @a", '"#nowhere"', "groups"),
        ("Sync with @a ask <mailto:x@host.org|x@host.org>", '"ask x@host.org"', None),
        ("Sync with @a or bob", '"bob"', None),
        ("Sync with optional, @b", '"optional"', "groups"),
        ("Sync with 1 of @a @b tomorrow @c", '"@c"', "groups"),
        ("Sync with 0 of @a", '"0"', "groups"),
        ("Sync with -2 of @a", "-2", None),
        ("Sync with 101% of @a", '"101%"', "groups"),
        ("Sync with half of anyone", '"half of anyone"', "groups"),
        ("Sync with me @a without me", '"without me"', "groups"),
        ("@a tomorow", '"tomorow"', None),
        ("@a for 45", '"for 45"', "duration"),
        ("@a for 0m", "not 0", "duration"),
        ("@a for -5m", "-5m", "duration"),
        ("@a for 90s", "90 seconds", "duration"),
        ("@a 15h", '"15h"', "duration"),
        ("@a for 45m for 1h", '"for 45m" and "for 1h"', "duration"),
        ("@a 0 slots", "not 0", "times"),
        ("@a where", "place is missing", "place"),
        ("@a where A where B", '"where B"', "place"),
        ('@a agenda "Budget', "never closed", "agenda"),
        ("@a room Kyoto any room", '"any room"', "room"),
        ("@a reply by someday", '"reply by someday"', "deadline"),
        ("@a reply by 9:00", "in the past", "deadline"),
        ("@a reply within 0s", "not 0", "deadline"),
        ("@a tomorrow reply by Friday", "too late", "deadline"),
        ("@a every 3 days 5 times", '"every 3 days"', "repeat"),
        ("@a biweekly 5 times", '"biweekly"', "repeat"),
        ("@a every 0 weeks 5 times", "not 0", "repeat"),
        ("@a weekly 0 times", "not 0", "repeat"),
        ("@a for 3 months", '"for 3 months"', "repeat"),
        ("@a weekly 8 times until June", '"until June"', "repeat"),
        ("@a in March weekly until Feb 20", "before it starts", "repeat"),
        ("@a 8 times", '"8 times"', "repeat"),
        ("@a rotating", '"rotating"', "repeat"),
    ],
)
def test_a_fault_is_refused_by_name(refusal, text, named, field):
    fault = refusal(text)
    assert named in str(fault)
    assert "<" not in str(fault)
    assert fault.field == field


def test_a_refusal_keeps_what_came_before_and_after_the_fault(refusal):
    assert refusal("Sync with 2 of @a @bob @b for 1h on 3/4 blah next week").partial == Request(
        zone="Europe/Berlin",
        title="Sync",
        groups=(GroupRequest((A, B), count=2),),
        duration=timedelta(hours=1),
        window=NEXT_WEEK,
    )


@pytest.mark.parametrize("text", ["<@Ua|a> next week", "next week with <@Ua|a>"])
def test_a_question_has_no_title_and_needs_no_with(now, host, text):
    expected = Request("Europe/Berlin", groups=(GroupRequest((A,)),), window=NEXT_WEEK)
    assert read_question(text, now, host) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" HELP ", ("help", "")),
        ("?", ("help", "")),
        ("--help", ("help", "")),
        ("—help", ("help", "")),
        ("list", ("list", "")),
        ("please list", ("list", "")),
        ("Hours\xa08-16 Sun-Thu", ("hours", "8-16 Sun-Thu")),
        ("calendars add <https://x.org/a.ics>", ("calendar", "add <https://x.org/a.ics>")),
        ("rooms", ("rooms", "")),
        ("when <@U1> next week", ("when", "<@U1> next week")),
        ("when with <@U1>", ("when", "with <@U1>")),
        ("When next week with <@U1>", ("when", "next week with <@U1>")),
        ("Help desk sync with <@U1>", None),
        ("Calendar review with <@U1>", None),
        ("When to launch with <@U1>", None),
        ("List cleanup with 2 of <#C1>", None),
        ("Hours with @unresolved", None),
        ("Helpers", None),
        ("", None),
    ],
)
def test_a_subcommand_is_told_from_a_title_that_starts_like_one(text, expected):
    assert subcommand(text) == expected


def test_plain_gives_back_what_was_typed():
    sent = (
        "Q&amp;A &amp;lt; <@U1|ana> <@U2> <#C1|team> <!subteam^S1|@devs> <!here> "
        "<https://x.org/?a&amp;b> <http://x.org|x.org> <mailto:a@x.org|a@x.org>"
    )
    assert plain(sent) == "Q&A &lt; @ana @U2 #team @devs @here https://x.org/?a&b x.org a@x.org"
