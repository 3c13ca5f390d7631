"""Which lines go out at once, and what the others offer. It is Monday 1 February 2027."""

import re
from datetime import UTC, datetime
from pathlib import Path

import pytest

from bot.command import Unreadable, plain, read_command, subcommand

NOW = datetime(2027, 2, 1, 8, 10, tzinfo=UTC)


def lines_under(heading):
    text = (Path(__file__).parent / "natural_lines.txt").read_text("utf-8")
    return text.partition(f"[{heading}]\n")[2].partition("\n\n")[0].splitlines()


def resolved(line):
    return re.sub(r"(?<![\w.])([@#])([a-z]\w*)", r"<\1U\2|\2>", line)


@pytest.fixture
def read(host):
    return lambda line: read_command(resolved(line), NOW, host)


@pytest.fixture
def goes_out(read):
    def goes_out(line):
        try:
            return not (subcommand(resolved(line)) or read(line).doubts)
        except Unreadable:
            return False

    return goes_out


@pytest.fixture
def readings(read):
    def readings(line):
        try:
            found = [each for doubt in read(line).doubts for each in doubt.readings]
        except Unreadable as fault:
            found = fault.readings
        return {each.label: each for each in found}

    return readings


def test_plain_requests_need_no_click(goes_out):
    lines = lines_under("plain")
    assert len(lines) > 100
    assert [line for line in lines if not goes_out(line)] == []


def test_nothing_else_goes_out_unseen(goes_out):
    lines = lines_under("not plain")
    assert len(lines) > 100
    assert [line for line in lines if goes_out(line)] == []


@pytest.mark.parametrize(
    ("line", "label", "plainly"),
    [
        ("Budget review for @ceo with @cfo", "Invite @ceo too", "Budget review with @ceo @cfo"),
        ("Review for @ceo with @a or @b", "Invite @ceo too", "Review with @ceo and @a or @b"),
        ("@b's farewell with @a", "Invite @b too", "farewell with @b @a"),
        (
            "Interview jo@example.org with @sue",
            "Invite jo@example.org too",
            "Interview with jo@example.org @sue",
        ),
        ("Созвон с @a завтра в 15:00", "Tomorrow", "Созвон with @a tomorrow at 15:00"),
        ("Termin mit @a nächste Woche", "Next week", "Termin with @a next week"),
        ("@a 明日の15時に打ち合わせ", "Tomorrow at 15", "打ち合わせ with @a tomorrow at 15:00"),
        ("Reunión con @a mañana a las 3", "Tomorrow at 3", "Reunión with @a tomorrow at 15:00"),
        ("Termin mit @a und @b am 5. März", "March 5", "Termin with @a @b on March 5"),
        ("Встреча с @a в пятницу", "Friday", "Встреча with @a Friday"),
        ("@a समीक्षा कल", "Tomorrow", "समीक्षा with @a tomorrow"),
        ("ประชุม @a พรุ่งนี้", "Tomorrow", "ประชุม with @a tomorrow"),
        ("Sync with @a morgen", "Tomorrow", "Sync with @a tomorrow"),
        ("*R&amp;D morgen* with @a", "Tomorrow", "R&amp;D with @a tomorrow"),
        ("Lunch with @a at Cafe Central demain", "Tomorrow", "Lunch with @a at Cafe Central Tue"),
        ("Réunion avec @a demain à 14h", "Tomorrow at 14", "Réunion with @a tomorrow at 14:00"),
        ("明天 @a 开会", "Tomorrow", "开会 with @a tomorrow"),
        ("Sync with @a in 2 Wochen", "In 2 weeks", "Sync with @a in 2 weeks"),
        ("Point avec @a dans 3 jours", "In 3 days", "Point with @a in 3 days"),
        ("@a 2週間後に打ち合わせ", "In 2 weeks", "打ち合わせ with @a in 2 weeks"),
        (
            "Intro jo@example.org to @a Friday",
            "Invite jo@example.org too",
            "Intro with jo@example.org @a Friday",
        ),
        ("Sync with @a 1430", "At 14:30", "Sync with @a at 14:30"),
        ("Sync with @a tomorrow 90", "90 minutes", "Sync with @a tomorrow for 90m"),
        ("meet @a and @b separately Friday", "One meeting with each", "meet with @a Friday"),
        ("Sync 1500 with @a tomorrow", "At 15:00", "Sync with @a tomorrow at 15:00"),
        ("Sync 45 with @a", "45 minutes", "Sync with @a for 45m"),
        ("Sync with @a big hall", "It is the place", 'Sync with @a where "big hall"'),
    ],
)
def test_a_reading_says_what_was_meant_and_is_plain(read, readings, host, line, label, plainly):
    meant = read_command(readings(line)[label].text, NOW, host)
    assert (meant, meant.doubts) == (read(plainly), ())


@pytest.mark.parametrize(
    ("line", "label", "command"),
    [
        ("no 1:1 with @a next week", "Find it to cancel", "cancel 1:1 with @a next week"),
        ("skip next week's 1:1 with @a", "Find it to cancel", "cancel next week's 1:1 with @a"),
        ("bump budget review with @a", "Find it to move", "reschedule budget review with @a"),
        ("drop @a from the budget review", "Show my meetings", "list"),
        ("meeting with @a cancelled", "Find it to cancel", "cancel meeting with @a"),
        ("is @a free tomorrow?", "Show free times", "when @a tomorrow"),
        ("list @a", "Show my meetings", "list"),
        ("am I free with @a tomorrow?", "Show free times", "when with @a tomorrow"),
    ],
)
def test_what_is_no_request_offers_the_command_for_it(readings, line, label, command):
    text = readings(line)[label].text
    assert (plain(text), subcommand(text)[0]) == (command, command.split()[0])


def test_each_of_offers_a_meeting_with_each(read, readings, host):
    [apart] = readings("weekly 1:1s with each of @a @b").values()
    meant = [read_command(text, NOW, host) for text in (apart.text, *apart.more)]
    assert meant == [read("weekly 1:1 with @a"), read("weekly 1:1 with @b")]
    assert all(each.repeat for each in meant)


def test_meetings_with_each_are_not_offered_at_one_and_the_same_time(read):
    [doubt] = read("1:1s with @a @b tomorrow at 3").doubts
    assert not doubt.readings and "a line for each" in doubt.why


def test_a_reading_that_settles_one_doubt_leaves_the_others(readings, host):
    text = readings("Review for @ceo morgen with @a")["Tomorrow"].text
    [doubt] = read_command(text, NOW, host).doubts
    assert "@ceo" in doubt.why


def test_an_address_before_a_clause_is_invited(read):
    meant = read("Sync with jo@example.org @a for 45m")
    assert read("Sync with jo@example.org for 45m with @a") == meant


@pytest.mark.parametrize(
    ("line", "plainly"),
    [
        ("Find 30 min for @ceo and @cto", "with @ceo @cto for 30m"),
        ("Find 45 min for half of #team", "with half of #team for 45m"),
        ("Find 45 min for a sync with @a", "sync with @a for 45m"),
        ("book 1h to plan the offsite with @a", "plan the offsite with @a for 1h"),
        ("find an hour tomorrow for @a", "with @a tomorrow for 1h"),
        ("can you book an hour with @a", "with @a for 1h"),
        ("I need an hour with @a", "with @a for 1h"),
        ("I'd like an hour with @a", "with @a for 1h"),
        ("invite @a to lunch tomorrow", "lunch with @a tomorrow"),
        ("invite @a @b tomorrow", "with @a @b tomorrow"),
    ],
)
def test_the_words_of_asking_are_no_title(read, line, plainly):
    assert (read(line), read(line).doubts) == (read(plainly), ())
