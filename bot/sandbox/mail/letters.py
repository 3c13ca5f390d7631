"""A mail as its reader's mail program shows it, and the answers that the program writes."""

from dataclasses import dataclass
from datetime import datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import format_datetime, make_msgid
from typing import Self

from icalendar import Calendar, Event

from bot.sandbox.mail.store import Stored


@dataclass
class Letter:
    to: str
    at: datetime
    sender: str
    subject: str
    text: str
    message_id: str
    invitation: bytes | None  # the calendar, if it asks for an answer
    answered: str = ""  # what its reader last sent back

    @classmethod
    def of(cls, stored: Stored) -> Self:
        mail = message_from_bytes(stored.content, policy=policy.default)
        body = mail.get_body(("plain",))
        calendars = (part for part in mail.walk() if part.get_content_type() == "text/calendar")
        request = next((p for p in calendars if p.get_param("method") == "REQUEST"), None)
        return cls(
            stored.to,
            stored.at,
            mail["From"].addresses[0].display_name,
            str(mail["Subject"]),
            body.get_content().replace("\r\n", "\n").strip() if body else "",
            str(mail["Message-ID"]),
            request.get_content().encode() if request else None,
        )

    def reply(self, text: str, to: str, now: datetime) -> bytes:
        """Above the quoted mail, as most programs have it."""
        mail = self._answer(f"Re: {self.subject}", to, now)
        mail["In-Reply-To"] = mail["References"] = self.message_id
        quoted = "\n".join(f"> {line}" for line in self.text.splitlines())
        mail.set_content(f"{text}\n\nOn {self.at:%d %b %Y}, {self.sender} wrote:\n{quoted}")
        return mail.as_bytes()

    def rsvp(self, is_accepted: bool, to: str, now: datetime) -> bytes:
        """Like a real one, it has a new subject and does not say which mail it answers."""
        if not self.invitation:
            raise ValueError("That mail is not an invitation.")
        asked, event = Calendar.from_ical(self.invitation).events[0], Event()
        for name in ("UID", "SEQUENCE", "RECURRENCE-ID", "ORGANIZER"):
            if name in asked:
                event[name] = asked[name]
        answer = "Accepted" if is_accepted else "Declined"
        event.add("DTSTAMP", now)
        event.add("ATTENDEE", f"mailto:{self.to}", {"PARTSTAT": answer.upper()})
        calendar = Calendar(VERSION="2.0", PRODID="-//Convener//Sandbox//EN", METHOD="REPLY")
        calendar.add_component(event)
        calendar.add_missing_timezones()
        mail = self._answer(answer, to, now)
        mail.set_content(f"{self.to} has {answer.lower()} this invitation.")
        mail.add_alternative(calendar.to_ical(), "text", "calendar", params={"method": "REPLY"})
        return mail.as_bytes()

    def _answer(self, subject: str, to: str, now: datetime) -> EmailMessage:
        mail = EmailMessage(policy.SMTP)
        mail["From"], mail["To"], mail["Subject"] = self.to, to, subject
        mail["Date"] = format_datetime(now)
        mail["Message-ID"] = make_msgid(domain=self.to.rpartition("@")[2])
        return mail
