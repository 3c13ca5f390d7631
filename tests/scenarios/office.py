"""A workspace with a few sample people, in which a test reads as a conversation."""

import json
import re
import time
from datetime import UTC, datetime, timedelta
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

from slack_sdk.signature import SignatureVerifier
from sqlmodel import select

from bot.demo.rig import Rig
from bot.views.blocks import plain_text
from core.bids import bid
from core.meeting import Answer, Group, Meeting
from core.outcomes import award
from core.rounds import announce
from core.turn import Turn
from storage import meetings
from storage.tables import MeetingRow
from tests.sandbox.second_opinion import check_with_slackblocks

MONDAY = datetime(2027, 1, 25, 9, tzinfo=UTC)  # 10:00 in Berlin
HOUR = timedelta(hours=1)
JARGON = re.compile(r"\b(bids?|bidding|announce[ds]?|ballots?|awards?|awarded)\b", re.IGNORECASE)


class Office(Rig):
    """Each action lets the bot do all that falls due at once."""

    def __init__(self, database_url, now=MONDAY, **settings):
        super().__init__(now, database_url, **{"CONVENER_SETTLE_SECONDS": "0"} | settings)
        self.pm, self.ana, self.ben, self.chi, self.outsider = (
            self.slack.add_user(name, "Europe/Berlin")
            for name in ("pm", "ana", "ben", "chi", "outsider")
        )
        self.admin = self.slack.add_user("admin", "Europe/Berlin", is_admin=True)
        self.team = [self.pm, self.ana, self.ben, self.chi]
        self.channel = self.slack.add_channel("design", [*self.team, self.outsider, self.admin])

    def crowd(self, size, zone="Europe/Berlin", name="crowd"):
        """A channel of that many people, and the people."""
        people = [self.slack.add_user(f"{name}{number}", zone) for number in range(size)]
        return self.slack.add_channel(name, people), people

    def types(self, text, user=None, channel=None):
        """Type the command, and return the private reply."""
        user, channel = user or self.pm, channel or self.channel
        self.slack.command(user, channel, text)
        self.work()
        return self.private(user, channel)

    def writes(self, text, user=None, thread=None):
        """Send the bot a DM, and return all that it then sends them."""
        user = user or self.pm
        said = self.slack.say(user, self.slack.dm(user), text, thread)
        self.work()
        return [message for message in self.slack.dms(user) if message.ts > said.ts]

    def mentions(self, text, user=None, thread=None):
        """Say it in the channel, and return the replies that its author sees."""
        user = user or self.pm
        self.slack.invite(self.channel, self.slack.bot)
        said = self.slack.say(user, self.channel, text, thread)
        self.work()
        return [m for m in self.slack.messages(self.channel, user) if m.ts > said.ts]

    def stored(self):
        """Every meeting, in no order."""
        with self.bot.ctx.db.read() as tx:
            return [
                meetings.load(tx, each) for each in tx.run(select(MeetingRow.id)).scalars().all()
            ]

    def click(self, user, on, label, nth=0):
        self.slack.click(user, on, label, nth)
        self.work()

    def press(self, user, on, label):
        """Send a click that Slack's own client would not, such as on someone else's DM."""
        buttons = (element for block in on.blocks for element in block.get("elements", ()))
        self.send_click(user, next(b for b in buttons if b.get("text") == plain_text(label)))

    def send_click(self, user, action, **more):
        payload = {"type": "block_actions", "user": {"id": user.id}, "actions": [action], **more}
        assert self.post(urlencode({"payload": json.dumps(payload)})) == 200
        self.work()

    def send_event(self, **event):
        body = {"type": "event_callback", "event_id": f"Ev{id(event)}", "event": event}
        assert self.post(json.dumps(body), kind="application/json") == 200
        self.work()

    def post(self, body, *, stamp=None, secret=None, kind="application/x-www-form-urlencoded"):
        """Send a signed request, and return its status."""
        stamp = stamp or str(int(time.time()))
        signer = SignatureVerifier(secret or self.slack.signing_secret)
        signature = signer.generate_signature(timestamp=stamp, body=body)
        headers = {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": signature}
        return self.request("/slack/events", body.encode(), headers | {"Content-Type": kind})[0]

    def request(self, path, body=None, headers=None):
        try:
            with urlopen(Request(self.url + path, body, headers or {})) as response:
                return response.status, response.read().decode()
        except HTTPError as error:
            return error.code, error.read().decode()

    def store_meetings(self, count, title, host, invitees, booked=False):
        """Straight into the database, since sending their invites would only take time."""
        with self.bot.ctx.db.write() as tx:
            for number in range(count):
                ids = [person.id for person in invitees]
                meeting = Meeting(f"{host.id}-{number}", host.id, title, "UTC", HOUR, [Group(ids)])
                turn = Turn(meeting, {}, self.now)
                announce(turn, [self.now + 24 * HOUR * (number + 2)])
                if booked:
                    for person in ids:
                        bid(turn, person, 0, Answer.ACCEPT)
                    award(turn, meeting.slots[0])
                meetings.save(tx, meeting)

    def answers(self, user, *labels, title=""):
        """One label for each slot of their latest ballot. None leaves a slot unanswered."""
        for nth, label in enumerate(labels):
            if label:
                self.click(user, self.ballot(user, title), label, nth)

    def all_accept(self, *users, title=""):
        for user in users:
            self.answers(user, "Accept", title=title)

    def submits(self, user, values=None):
        errors = self.slack.submit(user, values)
        self.work()
        return errors

    def drops(self, user, name, content):
        self.slack.drop_file(user, name, content)
        self.work()
        return self.slack.dms(user)[-1]

    def home(self, user):
        self.slack.open_home(user)
        self.work()
        return self.slack.home(user)

    def manage(self, label=None, user=None):
        """Open Manage from the card, and press a button in it."""
        user = user or self.pm
        self.click(user, self.card(), "Manage")
        if label:
            self.click(user, self.slack.modal(user), label)
        return self.slack.modal(user)

    def books(self, text="Sync with @ana at Feb 3 10:00", *users):
        """Schedule a meeting at a named time, which everyone accepts."""
        self.types(text)
        self.all_accept(*users or [self.ana])
        return self.notice()

    def wait(self, **length):
        self.skip(timedelta(**length))

    def private(self, user, channel=None):
        seen = self.slack.messages(channel or self.channel, user)
        return next((message for message in reversed(seen) if message.ephemeral), None)

    def posts(self, title="", reader=None):
        """What everyone in the channel sees, files aside."""
        seen = self.slack.messages(self.channel, reader or self.pm)
        return [m for m in seen if not (m.ephemeral or m.files) and m.text.startswith(title)]

    def card(self, title=""):
        self.wait(seconds=2)  # its edits are paced
        return [post for post in self.posts(title) if "from @" in post.text][-1]

    def notice(self, title=""):
        """The latest outcome in the channel, if there is one."""
        told = [post for post in self.posts(title) if "from @" not in post.text]
        return told[-1] if told else None

    def dms(self, user, containing=""):
        return [message for message in self.slack.dms(user) if containing in message.text]

    def last_dm(self, user):
        return [message for message in self.slack.dms(user) if not message.files][-1]

    def ballot(self, user, title=""):
        return [m for m in self.slack.dms(user) if "None work" in m.buttons and title in m.text][-1]

    def questions(self, user):
        return [message for message in self.slack.dms(user) if "I can make it" in message.buttons]

    def files(self, place=None):
        return [file for m in self.slack.messages(place or self.channel) for file in m.files]

    def ics(self, nth=-1):
        """A file from the channel, unfolded."""
        return self.files()[nth].content.decode().replace("\r\n ", "")

    def calls(self, method):
        return [call for call in self.slack.calls if call.method == method]

    def check_all_that_was_shown(self):
        assert not self.slack.violations
        shown = (call.arguments for call in self.slack.calls)
        for content in {repr(a): a for a in shown if "blocks" in a or "view" in a}.values():
            check_with_slackblocks(content.get("view") or content["blocks"])
            assert not JARGON.findall(words := " ".join(_texts(content))), words


def _texts(value):
    if isinstance(value, dict):
        for key, each in value.items():
            yield from [each] if key == "text" and isinstance(each, str) else _texts(each)
    elif isinstance(value, list):
        for each in value:
            yield from _texts(each)
