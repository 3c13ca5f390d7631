"""The short random walk, and proof that its oracle notices a lie from any source."""

import ast
from copy import deepcopy
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.walk.company import INSTALLS, Company
from tests.walk.oracle import calendars, messages, privacy
from tests.walk.oracle.evidence import Post
from tests.walk.oracle.history import History
from tests.walk.walker import walk

HOUR = timedelta(hours=1)


@pytest.mark.parametrize(("install", "seed"), [(name, n) for n, name in enumerate(INSTALLS)])
def test_everything_stays_true_on_a_random_walk(sqlite_url, install, seed):
    counts = walk(sqlite_url, install, seed, steps=24)
    assert counts["awarded meetings"]


def test_the_oracle_shares_no_code_with_the_bot():
    files = list(Path(__file__).with_name("oracle").glob("*.py"))
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    ours = {name for name in modules if name.split(".")[0] in ("bot", "core", "storage", "tests")}
    assert ours and all(name.startswith("tests.walk.oracle") for name in ours)


@pytest.fixture(scope="module")
def truth():
    """Case1 has an event. Case2 has none, so Jo is mailed it and Ola gets the file."""
    with (
        TemporaryDirectory() as folder,
        Company(f"sqlite:///{folder}/truth.db", INSTALLS["google"]) as company,
    ):
        company.writes("calendar company off", company.ana)
        company.writes("calendar mail off", company.ola)
        company.types('"Case1v0" with @chi at Mar 12 15:00, place: Hall1v0')
        company.types('"Case2v0" with @ola jo@example.net at Mar 12 16:00, private', company.ana)
        company.all_accept(company.chi, company.ola)
        company.post_office.reply(company.post_office.letters("jo@example.net")[-1], "1 yes")
        company.settle()
        return company.evidence()


def faults_in(seen, truth):
    history = History(never_answer=set())
    in_ledger = [*history.step(truth.meetings, truth.now), *history.step(seen.meetings, seen.now)]
    told = [*messages.faults(seen), *calendars.faults(seen), *privacy.faults(seen, history)]
    return "\n".join(in_ledger + told)


def named(seen, name):
    return next(reader for reader in seen.readers if reader.name.startswith(name))


def rewrite(things, field, old, new):
    for thing in (thing for thing in things if getattr(thing, field)):
        setattr(thing, field, getattr(thing, field).replace(old, new))


def rewrite_files(posts, old, new):
    for post in posts:
        post.files = [file.replace(old, new) for file in post.files]


def move_the_event(seen):
    entry = seen.events[0].entry
    seen.events[0].entry = replace(entry, end=entry.end + HOUR)


def book_chi_twice(seen):
    first, second = (meeting.dates[0] for meeting in seen.meetings)
    second.entry = replace(second.entry, start=first.entry.start)
    second.attendees |= first.attendees


LIES = {
    "the time is wrong": lambda seen: rewrite(seen.channel, "text", "15:00", "14:00"),
    "miscounts": lambda seen: rewrite(seen.channel, "text", "2 attending", "3 attending"),
    "old title or place": lambda seen: rewrite(
        named(seen, "chi").dms, "text", "Hall1v0", "Hall1v9"
    ),
    "whether chi attends": lambda seen: rewrite(
        named(seen, "chi").dms, "text", "You are attending.", "You are not down as attending."
    ),
    "App Home differs": lambda seen: rewrite([named(seen, "chi")], "home", "15:00", "14:00"),
    "the channel's newest file puts": lambda seen: rewrite_files(
        seen.channel, b"Hall1v0", b"Hall1v9"
    ),
    "ola's newest file lacks": lambda seen: rewrite_files(
        named(seen, "ola").dms, b"T150000", b"T140000"
    ),
    "the event holds": move_the_event,
    "on the event is missing": lambda seen: seen.events[0].answers.clear(),
    "is not invited to": lambda seen: seen.events[0].answers.update({"ben@example.org": "none"}),
    "not kept up to date": lambda seen: seen.out_of_reach.add("pm@example.org"),
    "mailed invitation calls": lambda seen: rewrite(
        named(seen, "jo").mails, "calendar", b"Case2v0", b"Case2v9"
    ),
    "has no invitation": lambda seen: named(seen, "jo").mails.pop(),
    "their next date is": lambda seen: rewrite(named(seen, "jo").pages, "text", "Fri 12", "Thu 11"),
    "never theirs to know": lambda seen: named(seen, "ben").dms.append(Post(0, "Case2v0", [])),
    "which is private": lambda seen: seen.channel.append(Post(0, "Case2v0", [])),
    "attend both": book_chi_twice,
    "though nobody moved it": book_chi_twice,
}


def test_the_oracle_finds_no_fault_in_the_truth_and_finds_each_lie(truth):
    assert [meeting.status for meeting in truth.meetings] == ["awarded", "awarded"]
    assert faults_in(truth, truth) == ""
    missed = []
    for expected, lie in LIES.items():
        lie(seen := deepcopy(truth))
        if expected not in faults_in(seen, truth):
            missed.append(expected)
    assert missed == []
