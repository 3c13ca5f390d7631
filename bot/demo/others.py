"""How sample people answer when the visitor lets them: by the hour on their own ballot."""

import re

from bot.demo import ballots
from bot.demo.ballots import ACCEPT, DOUBTFUL, MARK, REFUSE, Row
from bot.sandbox import Message, Sandbox, User

AGREEMENTS = ("I can make it", "I'll go")


def answer_everything(slack: Sandbox, person: User) -> bool:
    """Answers that were already given stand. Return whether there was anything to answer."""
    clicks = [(dm, *click) for dm in slack.dms(person) for click in _clicks(dm)]
    for message, label, position in clicks:
        slack.click(person, message, label, position)
    return bool(clicks)


def _clicks(message: Message) -> list[tuple[str, int]]:
    if rows := ballots.rows(message):
        return [(_answer_to(row), n) for n, row in enumerate(rows) if row.answer is None]
    if any(label.startswith(MARK) for label in message.buttons):
        return []
    return [(label, 0) for label in AGREEMENTS if label in message.buttons]


def _answer_to(row: Row) -> str:
    if row.note.startswith(("You attend", "Busy")):
        return REFUSE
    hour = int(re.findall(r"(\d\d):\d\d", row.text)[0])
    if 8 <= hour < 19 or "in your working hours" in row.text:
        return ACCEPT
    return DOUBTFUL if 6 <= hour < 23 else REFUSE
