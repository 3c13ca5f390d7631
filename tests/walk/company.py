"""The company in which a walk takes place, and the evidence that it leaves for the oracle."""

import re
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy

from sqlalchemy import text

from bot.sandbox.mail import PostOffice
from bot.sandbox.suites import GoogleSuite, MicrosoftSuite
from tests.scenarios.guest_page.visitor import PUBLIC_URL, fetch
from tests.scenarios.office import Office
from tests.walk.oracle import ledger
from tests.walk.oracle.evidence import (
    Entry,
    EventDate,
    Evidence,
    Mail,
    Page,
    Post,
    Reader,
    case_in,
)

# A Wednesday. New York's clocks change on 14 March, and Europe's on the 28th.
START = datetime(2027, 3, 10, 13, tzinfo=UTC)
GUESTS = {"jo@example.net": "Europe/London", "sam@example.net": None}
ROOMS = ("Blue", "Green")
LINK = re.compile(rf"{re.escape(PUBLIC_URL)}(/guest/[\w-]+)")


@dataclass(frozen=True)
class Install:
    suite: type | None
    has_mail: bool


INSTALLS = {
    "default": Install(None, has_mail=False),
    "mail": Install(None, has_mail=True),
    "google": Install(GoogleSuite, has_mail=True),
    "microsoft": Install(MicrosoftSuite, has_mail=True),
}


class Company(Office):
    """Ned is in New York and Ola is outside the channel. Mute never answers anything.

    Nor does Dark, who has "answer for me" on and a calendar that cannot be read.
    """

    def __init__(self, database_url, install):
        settings = {"CONVENER_MAIL_POLL_SECONDS": "600", "CONVENER_PUBLIC_URL": PUBLIC_URL}
        super().__init__(database_url, START, **settings if install.has_mail else {})
        self.suite = install.suite and install.suite(lambda: self.now)
        self.post_office = PostOffice(lambda: self.now) if install.has_mail else None
        self.guests = list(GUESTS) if install.has_mail else []

        self.ned = self.slack.add_user("ned", "America/New_York")
        self.ola = self.slack.add_user("ola", "Europe/London")
        self.mute = self.slack.add_user("mute", "Europe/Berlin")
        self.dark = self.slack.add_user("dark", "Europe/Berlin")
        for user in (self.ned, self.mute, self.slack.bot):
            self.slack.invite(self.channel, user)
        self.hosts = [self.pm, self.ana, self.ned]
        self.colleagues = [*self.team, self.ned, self.ola]
        self.everyone = [*self.colleagues, self.mute, self.dark, self.outsider, self.admin]
        self.calendar_off, self.mail_off = set(), set()
        self._erased = {}

    def __enter__(self):
        with ExitStack() as stack:
            stack.push(super().__enter__())
            if self.suite:
                for user in self.everyone:
                    self.suite.add_person(user.email, user.zone)
                for room in ROOMS:
                    self.suite.add_room(f"{room}@rooms.example.org", room, 10)
                for user in (self.dark, self.ben):
                    self.writes("calendar answer on", user)
            else:
                for room in ROOMS:
                    self.types(f"rooms add {room}", self.admin)
            self.mend_services()
            stack.pop_all()
        return self

    def mend_services(self):
        self.slack.faults.clear()
        if self.suite:
            self.suite.faults.clear()
            self.suite.faults.unreadable(self.dark.email)

    def settle(self):
        """Long enough for every retry, and for a look at each event and at the inbox."""
        self.mend_services()
        self.wait(minutes=33)

    def jump(self, length):
        """The bot is down meanwhile, so what fell due is all done at the end."""
        self.now += length
        self.work()

    def note_erasure(self, user):
        """The bot forgets their settings, and cannot correct what it has sent them so far."""
        self.calendar_off.discard(user)
        self.mail_off.discard(user)
        self._erased[user] = len(self.slack.dms(user)), len(self._mails(user.email))

    def meetings(self):
        found = [ledger.Meeting(state) for (state,) in self._rows("state FROM meeting")]
        return sorted(found, key=lambda each: (each.case, each.starts_on_rule[:1] or [START]))

    def pending_holders(self):
        return ledger.pending_holders(self._rows("meeting, holds FROM invitee"))

    def link_of(self, letter):
        found = LINK.search(letter.text)
        return found and self.url + found[1]

    def evidence(self):
        rows = self._rows("id, name, email FROM person")
        ids = {address: person for person, _, address in rows}
        readers = [self._member(user) for user in self.everyone]
        readers += [self._guest(address, ids.get(address, address)) for address in self.guests]
        rooms = {person: (name, address) for person, name, address in rows if name in ROOMS}
        out_of_reach = {user.email for user in self.everyone if user.deleted}
        out_of_reach |= {user.email for user in self.calendar_off}
        channel = self._posts(self.slack.messages(self.channel))
        events = list(self._event_dates())
        queued = self._rows("meeting FROM job WHERE kind IN ('message', 'mail') AND attempts = 0")
        queued = {meeting for (meeting,) in queued}
        meetings = self.meetings()
        return Evidence(self.now, meetings, readers, rooms, channel, events, out_of_reach, queued)

    def _rows(self, query):
        with self.bot.ctx.db.read() as tx:
            return tx.run(text(f"SELECT {query}")).all()

    def _member(self, user):
        reader = Reader(user.id, user.name, user.email, user.zone, is_active=not user.deleted)
        reader.in_channel = user in self.channel.members
        dms, mails = self._erased.get(user, (0, 0))
        reader.dms = self._posts(self.slack.dms(user)[dms:])
        reader.mails = self._mails(user.email)[mails:]
        reader.wants_mail = user not in self.mail_off
        if user in present(self.colleagues):
            reader.home = self.home(user).text
        return reader

    def _guest(self, address, person):
        reader = Reader(person, address, address, GUESTS[address], is_guest=True)
        reader.mails = self._mails(address)
        letters = self.post_office.letters(address)
        links = {self.link_of(letter): case_in(letter.subject) for letter in letters}
        for link, case in links.items():
            if link and case and (page := fetch(link)).status == 200:
                files = [fetch(each).html for each in page.links if each.endswith(".ics")]
                reader.pages.append(Page(case, page.text, files[0].encode() if files else None))
        return reader

    def _posts(self, messages):
        return [
            Post(float(m.ts), m.text, [f.content for f in m.files if b"VEVENT" in f.content])
            for m in messages
            if m.author is self.slack.bot and not m.ephemeral
        ]

    def _mails(self, address):
        if not self.post_office:
            return []
        # A letter has what its reader answered, and only the stored mail has a cancellation's file.
        sent = zip(self.post_office.letters(), self.post_office._store.sent, strict=True)
        return [_mail(stored.content, letter) for letter, stored in sent if letter.to == address]

    def _event_dates(self):
        for event in self.suite.events if self.suite else ():
            for date in event.dates():
                entry = Entry(*date.span, date.title, date.place)
                answers = {address: each.response for address, each in date.attendees.items()}
                optional = {address for address, each in date.attendees.items() if each.optional}
                yield EventDate(entry, event.organizer, event.link, answers, optional)


def present(users):
    return [user for user in users if not user.deleted]


def _mail(content, letter):
    parts = message_from_bytes(content, policy=policy.default).walk()
    files = (p.get_content().encode() for p in parts if p.get_content_type() == "text/calendar")
    words = f"{letter.subject}\n{letter.text}"
    return Mail(words, next(files, None), is_declined=letter.answered == "Declined")
