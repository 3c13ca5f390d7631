"""Emoji by name, and the marks that pasted formatting leaves."""

import subprocess
import sys

import pytest

from bot.command import subcommand
from bot.command.emoji import has_lookalike, with_emoji


@pytest.mark.parametrize(
    ("sent", "shown"),
    [
        (":tada: :+1: :-1: :100: :slightly_smiling_face:", "🎉 👍 👎 💯 🙂"),
        ("Q3:tada::tada:party", "Q3🎉🎉party"),
        ("Launch::tada::tada:", "Launch:🎉🎉"),
        ("10:30:tada: note:fix:x:", "10:30🎉 note:fix❌"),
        (":wave::skin-tone-4: :v::skin-tone-2:", "👋🏽 ✌🏻"),
        (":female-technologist::skin-tone-6:", "👩🏿‍💻"),
        (":people_holding_hands::skin-tone-2-6:", "🧑🏻‍🤝‍🧑🏿"),
        (":flag-ng: :de: :rainbow-flag:", "🇳🇬 🇩🇪 🏳️‍🌈"),
        (":the_horns: :turkey: :umbrella: :large_orange_square:", "🤘 🦃 ☂️ 🟧"),
        (":partyparrot::tada::our-logo:", ":partyparrot:🎉:our-logo:"),
    ],
)
def test_slacks_names_become_emoji(sent, shown):
    assert with_emoji(sent) == shown


@pytest.mark.parametrize("text", [":jordan: :comma: :flag-zz:", ":ours::skin-tone-3:", "10:30:00"])
def test_a_workspaces_own_emoji_and_times_stay(text):
    assert with_emoji(text) == text
    assert not has_lookalike(text)


@pytest.mark.parametrize(
    "text", ["a:b:c", "1:100:5", "std::thread::spawn", "see https://example.org/:x:/r/plan"]
)
def test_what_only_looks_like_an_emoji_stays(text):
    assert with_emoji(text) == text
    assert has_lookalike(text)


def test_the_emoji_library_waits_for_a_name():
    code = (
        "import sys, bot.app; from bot.command.emoji import with_emoji\n"
        "for text in ('at 10:30:00', ':tada:'): with_emoji(text); print('emoji' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stdout.split() == ["False", "True"]


@pytest.mark.parametrize(
    "pasted",
    [
        "Sync with @a @b for `45m` Feb 8-12 America/New_York",
        "Sync with *@a* _@b_ *for 45m* *Feb 8*-*12* _America/New_York_",
        "Sync *with* *_@a @b_* for ~45m~ **Feb 8-12**, America/New_York",
        "Sync *with @a @b* for ` 45m ` Feb 8-12 America/New_York",
        "`Sync with @a @b for 45m Feb 8-12 America/New_York`",
        "```\nSync with @a @b for 45m Feb 8-12 America/New_York\n```",
        '*"Sync"* with @a @b for 45m Feb 8-12 America/New_York',
        "_Sync with @a @b for *45m* Feb 8-12 America/New_York_",
    ],
)
def test_a_formatted_command_is_read_as_the_clean_one(read, pasted):
    assert read(pasted) == read("Sync with @a @b for 45m Feb 8-12 America/New_York")


def test_formatting_within_someones_own_words_stays(read):
    request = read("`*Big* plan_b 2*3 with @a where <https://x.org/_a_> agenda fix *this*`")
    assert request.title == "*Big* plan_b 2*3"
    assert request.place == "https://x.org/_a_"
    assert request.agenda == "fix *this*"


@pytest.mark.parametrize(
    ("pasted", "clean"),
    [
        ("*list*", ("list", "")),
        ("_help_", ("help", "")),
        ("`hours 9-17 America/New_York`", ("hours", "9-17 America/New_York")),
        ("erase *confirm*", ("erase", "confirm")),
        ("rooms add *Blue* :ocean:", ("rooms", "add Blue 🌊")),
        ("*List* review with <@U1>", None),
        ("calendar `<https://x.org/a.ics>`", ("calendar", "<https://x.org/a.ics>")),
        ("_calendar https://x.org/a_.ics_", ("calendar", "https://x.org/a_.ics")),
        ("*calendar* x.org/:x:/ _ana_ *:tada:*", ("calendar", "x.org/:x:/ _ana_ *:tada:*")),
        ("*calendar x.org/dav ana a*!b**", ("calendar", "x.org/dav ana a*!b*")),
        ("`calendar x.org/dav ana _pass_`", ("calendar", "x.org/dav ana _pass_")),
    ],
)
def test_subcommands_lose_their_formatting_but_no_character_of_a_login(pasted, clean):
    assert subcommand(pasted) == clean
