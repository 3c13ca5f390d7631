"""Emoji as Slack sends them: by name."""

import re

from bot.command.emoji import with_emoji


def named(typed: str) -> str:
    if typed.isascii():
        return typed
    import emoji  # large, and seldom needed

    def name(character: str, _entry: object) -> str:
        if all("\U0001f1e6" <= letter <= "\U0001f1ff" for letter in character):
            return f":flag-{''.join(chr(ord(each) - 0x1F1E6 + ord('a')) for each in character)}:"
        tone = re.search("[\U0001f3fb-\U0001f3ff]", character)
        entry = emoji.EMOJI_DATA.get(character.replace(tone[0], "") if tone else character, {})
        names = [each for each in [*entry.get("alias", ()), entry.get("en")] if each]
        # The library has some names that Slack lacks, or uses for another emoji.
        usable = (each for each in names if emoji.demojize(with_emoji(each)) == entry["en"])
        if not (found := next(usable, None)):
            return character
        return str(found) + (f":skin-tone-{ord(tone[0]) - 0x1F3FB + 2}:" if tone else "")

    return emoji.replace_emoji(typed, name)
