"""Answers written into the quoted ballot, after or under a slot's line."""

import re
from dataclasses import dataclass

from bot.post.answers import read_verdict

# As in "[1] Tue 2 Feb, 10:00–10:30", perhaps with a zone in brackets.
_SLOT = re.compile(
    r"\*?\[(\d\d?)\]\*? [^\[\]]{0,40}?\d:\d\d(?: ?[ap]m)? ?[-–—] ?\d\d?:\d\d(?: ?[ap]m)?\*?"
    r"(?: \([^()]{1,40}\)(?= |$))?+(?P<rest>.*)",
    re.IGNORECASE,
)


@dataclass
class Line:
    text: str  # without marks
    is_quoted: bool = False
    is_marked: bool = False  # with a >
    is_ours: bool = False  # between the first and the last line of a mail of ours


def with_slots_answered(lines: list[Line]) -> list[Line]:
    """The same lines, with "1 yes" wherever a yes plainly belongs to slot 1."""
    slots = {n: slot for n, line in enumerate(lines) if (slot := _SLOT.match(line.text[:300]))}
    if not slots:
        return lines
    above = next((line for line in reversed(lines[: min(slots)]) if line.text), None)
    if above and _verdict(above.text):  # they may be answering above each slot
        return lines
    found: dict[int, tuple[int, str]] = {}  # by slot's line: the answer's line, and its words
    for number, slot in slots.items():
        under = next((n for n in range(number + 1, len(lines)) if lines[n].text), None)
        if slot["rest"].strip():
            place, words = number, _verdict(slot["rest"])
        elif under is not None and not lines[under].is_marked:
            place, words = under, _verdict(lines[under].text)
        else:
            continue
        # Within a quote, a word that runs on into the next line may be the start of our sentence.
        following = lines[place + 1].text if place + 1 < len(lines) else ""
        if words and not (lines[place].is_quoted and following and place + 1 not in slots):
            found[number] = place, words
    last = max(slots)
    if len(slots) > 1 and list(found) == [last] and found[last][0] != last:
        return lines  # one word under the whole list is not about the last slot
    answered = list(lines)
    for number, (place, words) in found.items():
        answered[place] = Line(f"{slots[number][1]} {words}")
    return answered


def answers_a_slot(text: str) -> bool:
    """Whether our own text, once quoted, could pass for such an answer."""
    lines = [" ".join(line.split()) for line in text.split("\n") if line.strip()]
    return any(
        (slot := _SLOT.match(line)) and _verdict(slot["rest"] or under)
        for line, under in zip(lines, [*lines[1:], ""], strict=False)
    )


def _verdict(text: str) -> str:
    words = text.lstrip(" -–—:=>→,").strip()
    return words if len(words) < 80 and read_verdict(words) else ""
