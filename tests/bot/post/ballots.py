"""A ballot of ours, and mails that answer it."""

from datetime import UTC, datetime
from html import escape

from bot.post.composing import compose
from core.meeting import Answer

TOKEN, OTHER_TOKEN = "cv" + "abcdefgh234567" + "k" * 10, "cv" + "z" * 24
NOW = datetime(2027, 2, 1, 9, tzinfo=UTC)
SLOTS = ["[1] Tue 2 Feb, 10:00–10:30", "[2] Wed 3 Feb, 14:00–14:30", "[3] Thu 4 Feb, 09:00–09:30"]


def ballot(agenda="Plans for the spring.", slots=SLOTS, **options):
    text = "\n".join(
        [
            "Ana Lima invites you to Kick-off.",
            agenda,
            "",
            *slots,
            "",
            "No time suits? Reply with each number and a word for it, which is yes, no or maybe",
            f"https://meet.example.org/guest/{TOKEN}",
        ]
    )
    html = "".join(f"<p>{escape(line) or '&nbsp;'}</p>" for line in text.split("\n"))
    fields = {
        "sender_address": "convener@example.org",
        "sender_name": "Ana Lima via Convener",
        "to": "jo@example.org",
        "subject": "Kick-off",
        "text": text,
        "html": f"<html><body>{html}</body></html>",
        "token": TOKEN,
        "suffix": "ballot-1",
        "now": NOW,
    }
    return compose(**fields | options)


def raw_mail(body, kind="text/plain; charset=utf-8", **headers):
    fields = {"From": "Jo <jo@example.org>", "Content-Type": kind}
    fields |= {name.replace("_", "-"): value for name, value in headers.items()}
    head = "".join(f"{name}: {value}\n" for name, value in fields.items())
    return f"{head}\n".encode() + (body if isinstance(body, bytes) else body.encode())


def answers(letters):
    """From "yn-": slot 1 yes, slot 2 no, slot 3 unanswered."""
    verdicts = {"y": Answer.ACCEPT, "n": Answer.REFUSE, "m": Answer.DOUBTFUL}
    return {n: verdicts[letter] for n, letter in enumerate(letters, 1) if letter != "-"}
