"""People who answer whatever they are asked, in Slack or by mail, and a record of what they did."""

import random
import re
import time
from dataclasses import dataclass, replace

from bot.actions import Move
from bot.sandbox import NotAcknowledged
from bot.sandbox.block_kit.layout import buttons
from core.meeting import Answer
from storage.guests import guest_id

ANSWERS = [Answer.ACCEPT] * 7 + [Answer.DOUBTFUL] * 2 + [Answer.REFUSE]
WORDS = {Answer.ACCEPT: "yes", Answer.DOUBTFUL: "maybe", Answer.REFUSE: "no"}
WILLING = ("Spare", "Needy")  # everyone says yes to these, so that some switches are sure to come


@dataclass(frozen=True)
class Said:
    """An answer. It names its slot in one of three ways, or none if it is a Join."""

    person: str
    title: str
    answer: Answer
    slot: int | None = None
    question: int | None = None
    hour: str | None = None
    mail: str | None = None  # the Message-ID of the reply that held it
    is_acknowledged: bool = True  # if not, the kill may have come before the commit or after it


class Crowd:
    def __init__(self, slack, mail, people, seed):
        self.slack, self.mail, self.people, self.seed = slack, mail, people, seed
        self.channel = slack.add_channel("all", people)
        self.commands, self.said = [], []
        self.would_switch = set()  # acknowledged or not, since either may have been stored
        self.steps = self.not_acknowledged = 0
        self.stepped_at = time.monotonic()
        self._seen, self._done, self._mails_read = set(), set(), 0

    def schedule(self, host, name, text):
        """An unacknowledged command may still have been stored, so each try has a title."""
        for attempt in range(1_000):
            title = f"{name}x{attempt}"
            if self.attempt(self.slack.command, host, self.channel, f"{title} {text}"):
                self.commands.append(title)
                return title
        raise AssertionError("No replica takes a command.")

    def attempt(self, action, *arguments):
        try:
            action(*arguments)
        except NotAcknowledged:
            self.not_acknowledged += 1
            time.sleep(0.05)
            return False
        self._note_step()
        return True

    def answer(self):
        """Answer all that is waiting, and return whether anything was."""
        before = self.steps + self.not_acknowledged
        for person in self.people:
            with self.slack.workspace.lock:
                posts = self.slack.workspace.posts_seen_by(person, self.slack.dm(person))
            for post in posts:
                version = post.ts, post.edits
                if version not in self._seen and (post.only_for or self._click(person, post)):
                    self._seen.add(version)
        for mail in self.mail.sent[self._mails_read :]:
            self._mails_read += 1
            if mail["Message-ID"] not in self._done:  # mail programs show a repeat only once
                self._done.add(mail["Message-ID"])
                self._reply(mail)
        return self.steps + self.not_acknowledged > before

    def _note_step(self):
        self.steps, self.stepped_at = self.steps + 1, time.monotonic()

    def _click(self, person, post):
        """False if something has to be pressed again."""
        rows = {}
        for button in buttons(post.blocks):
            rows.setdefault(button.block["block_id"], {})[button.element["action_id"]] = button
        for row in rows.values():
            if any(button.label.startswith("✓") for button in row.values()):
                continue
            if not (first := row.get(Move.ACCEPT) or row.get(Move.YES) or row.get(Move.JOIN)):
                continue
            title, ref = post.blocks[0]["text"]["text"], int(first.element["value"].split(":")[1])
            answer = self._whim(person.name, title, first.label, ref)
            if Move.YES in row:  # it can be asked again in the same message, so it is never done
                is_yes = answer is Answer.ACCEPT
                move, key = Move.YES if is_yes else Move.NO, None
                said = Said(person.id, title, answer if is_yes else Answer.REFUSE, question=ref)
            elif Move.ACCEPT in row:
                move, key = Move(answer), (post.ts, ref)
                said = Said(person.id, title, answer, slot=ref)
            else:
                move, key, said = Move.JOIN, post.ts, Said(person.id, title, answer)
            if key in self._done or (move is Move.JOIN and answer is not Answer.ACCEPT):
                continue
            if row[move].label == "Switch":
                self.would_switch.add(person.id)
            is_acknowledged = self.attempt(self.slack.use, person, post, row[move])
            self.said.append(replace(said, is_acknowledged=is_acknowledged))
            if not is_acknowledged:
                return False
            self._done.update([key] if key else [])
        return True

    def _reply(self, mail):
        [address], text = mail.recipients, mail.get_body(["plain"]).get_content()
        title, _, asks = str(mail["Subject"]).partition(": ")
        if asks.startswith("which times"):
            hours = dict(re.findall(r"^\[(\d)\] .*?(\d\d:\d\d)", text, re.MULTILINE))
            answers = {hour: self._whim(address, title, hour) for hour in hours.values()}
            words = ", ".join(f"{n} {WORDS[answers[hour]]}" for n, hour in hours.items())
        elif asks.startswith(("can you make", "will you switch")):
            hour = re.search(r"\d\d:\d\d", asks)[0]
            is_yes = self._whim(address, title, hour, "again") is Answer.ACCEPT
            answers = {hour: Answer.ACCEPT if is_yes else Answer.REFUSE}
            words = WORDS[answers[hour]]
            self.would_switch.update([guest_id(address)] * (is_yes and "switch" in asks))
        else:
            return
        id_ = f"<{self._mails_read}@guest.test>"
        self.mail.reply(mail, words, headers={"Message-ID": id_})
        self._note_step()
        for hour, answer in answers.items():
            self.said.append(Said(guest_id(address), title, answer, hour=hour, mail=id_))

    def _whim(self, who, title, *about):
        if title.startswith(WILLING):
            return Answer.ACCEPT
        return random.Random(f"{self.seed} {who} {title.split('x')[0]} {about}").choice(ANSWERS)
