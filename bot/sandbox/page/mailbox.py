"""The mail of everyone outside the workspace: drawn as JSON, and answered."""

import re
from collections.abc import Iterator
from datetime import datetime

from bot.sandbox.mail import Letter, PostOffice
from bot.sandbox.model import Json
from bot.sandbox.suites import Event, Suite
from bot.sandbox.workspace import Workspace

# The last one, since the bot's link comes after anything that a host typed.
_LINK = re.compile(r"(?s).*^(http://127\.0\.0\.1:\d+/guest/\w+)$", re.MULTILINE)


class Mailbox:
    """A guest on a suite's event has that suite's invitation and not the bot's, so both show."""

    def __init__(self, workspace: Workspace, post: PostOffice, suite: Suite | None) -> None:
        self._workspace, self._post, self._suite = workspace, post, suite
        self._read = len(self._letters())

    @property
    def unread(self) -> int:
        return len(self._letters()) - self._read

    def draw(self) -> list[Json]:
        """Oldest first. They count as read from then on."""
        letters = self._letters()
        self._read = len(letters)
        drawn = [(letter.at, _letter(key, letter)) for key, letter in letters.items()]
        drawn += [
            (event.created, self._invitation(key, event, guest))
            for key, event, guest in self._invitations()
        ]
        return [mail | {"time": _in_utc(at)} for at, mail in sorted(drawn, key=lambda m: m[0])]

    def answer(self, gesture: Json) -> str:
        """Return what happened, in words."""
        key = str(gesture.get("key"))
        letter = self._letters().get(key)
        invited = next((each for each in self._invitations() if each[0] == key), None)
        match gesture:
            case {"text": str(text)} if letter and text.strip():
                self._post.reply(letter, text.strip())
            case {"accepts": bool(accepts)} if letter:
                self._post.rsvp(letter, accepts)
            case {"accepts": bool(accepts)} if invited and self._suite:
                self._suite.respond(invited[2], invited[1], "accepted" if accepts else "declined")
            case _:
                raise ValueError("Write a reply to a mail, or accept or decline an invitation.")
        return "Sent. The bot sees it within a few seconds."

    def _members(self) -> set[str]:
        with self._workspace.lock:
            return {(user.email or "").lower() for user in self._workspace.users.values()}

    def _letters(self) -> dict[str, Letter]:
        members, letters = self._members(), enumerate(self._post.letters())
        return {str(number): letter for number, letter in letters if letter.to not in members}

    def _invitations(self) -> Iterator[tuple[str, Event, str]]:
        members = self._members()
        for event in self._suite.events if self._suite else ():
            for guest, attendee in event.attendees.items():
                if guest not in members and not attendee.resource:
                    yield f"{event.id}/{guest}", event, guest

    def _invitation(self, key: str, event: Event, guest: str) -> Json:
        response = event.attendees[guest].response
        return {
            "key": key,
            "from": f"{event.organizer} via {self._suite and self._suite.name}",
            "to": guest,
            "subject": f"Invitation: {event.title}",
            "text": "\n".join(filter(None, [_in_utc(event.span.start), event.place, event.link])),
            "isInvitation": True,
            "answered": "" if response == "none" else response.title(),
        }


def _letter(key: str, letter: Letter) -> Json:
    link = _LINK.match(letter.text)
    return {
        "key": key,
        "from": letter.sender,
        "to": letter.to,
        "subject": letter.subject,
        "text": letter.text,
        "link": link and link[1],
        "isInvitation": bool(letter.invitation),
        "takesReply": True,
        "answered": letter.answered,
    }


def _in_utc(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b, %H:%M} UTC"
