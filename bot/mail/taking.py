"""Taking in one mail that carries a pass's secret. All of it is committed together."""

import re
from dataclasses import dataclass, replace

from bot import jobs
from bot.actions import Click, Move, News
from bot.context import Context
from bot.jobs import Priority
from bot.mail import replies, telling
from bot.mail.invitations import ALL, mailed_to
from bot.mail.receipts import receipt
from bot.post.answers import asks_to_stop
from bot.post.bounces import Bounce
from bot.post.incoming import Incoming, Text, Unreadable
from bot.post.rsvps import Rsvp, Rsvps
from bot.views import guests
from bot.views.blocks import View
from bot.views.scene import Scene
from storage import passes, queue
from storage.database import Transaction
from storage.guests import is_guest
from storage.tables import PassRow

MOST_NOTES_A_DAY = 10  # that one person's mail can put in front of a host
_ANSWERS = {"ACCEPTED": News.ACCEPTED, "DECLINED": News.DECLINED}
_START = re.compile(r"\W*(start|subscribe|resume)\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Taking:
    ctx: Context
    tx: Transaction
    scene: Scene
    row: PassRow
    mail: Incoming

    def run(self) -> None:
        """An automatic reply is never an answer, and is never answered."""
        match self.mail.content:
            case Bounce(failed=True) as bounce:
                why = f"It bounced ({bounce.status or 'for no given reason'}). Check the address."
                telling.give_up(self.ctx, self.tx, self.scene, self.row, why)
            case Rsvps(answers) if answers:
                declined = set(self.row.declined.split())
                for answer in answers:
                    self._rsvp(answer, declined)
                self._change(declined=" ".join(sorted(declined)))
            case Text(written):
                self._text(written)
            case Rsvps() | Unreadable():
                self._pass_on(guests.unreadable(self.scene))
                self._reply("I could not read your mail. Please send your answer as plain text.")

    @property
    def _address(self) -> str:
        return self.scene.turn.person(self.row.person).email

    @property
    def _about(self) -> str:
        return replies.about_which(self.scene, mailed_to(self.row), self.mail.replies_to)

    @property
    def _blank(self) -> Click:
        owed = f"{self._about} {self.mail.message_id or ''}"
        click = Click(Move.REPLY, self.row.meeting, self.row.person, self.scene.now, vetted=True)
        return replace(click, outside=True, receipt=owed)

    def _text(self, written: str) -> None:
        row, scene = self.row, self.scene
        if asks_to_stop(written):
            passes.set_stopped(self.tx, self._address, True)
            telling.stopped(self.ctx, self.tx, scene, row)
            return
        is_resumed = bool(_START.fullmatch(written))
        if is_resumed:
            passes.set_stopped(self.tx, self._address, False)
        if row.fault or is_resumed:  # mail evidently reaches them
            self._change(fault="")
            queue.add(self.tx, [jobs.mail(row.meeting, row.person, scene.now, Priority.RESULT)])
        if is_resumed:
            self._reply("You will get mail from Convener again.")
        elif not written.strip():
            self._reply(
                "I found nothing that you wrote. Please put your answer above the quoted mail."
            )
        elif is_guest(row.person) and (
            click := replies.move_in(scene, mailed_to(row), self._about, written, self._blank)
        ):
            jobs.submit(self.tx, click)
        else:
            self._pass_on(guests.wrote(scene, written, is_unclear=True))
            self._reply(
                "I found no answer in your mail that I could be sure of, so I changed nothing "
                "and passed it on to the host. I understand yes, no and maybe, each after the "
                "number of a time if there are several."
            )

    def _rsvp(self, answer: Rsvp, declined: set[str]) -> None:
        scene = self.scene
        if self.row.token not in answer.uid.lower():  # it is about some other event
            return
        if answer.attendee.lower() != self._address.lower():
            self._pass_on(guests.answered_as(scene, answer.attendee, answer.partstat))
            return
        date = answer.recurrence_id if scene.meeting.repeat else None
        click = replace(self._blank, occurrence=date)
        news, which = _ANSWERS.get(answer.partstat), date.isoformat() if date else ALL
        is_current = mailed_to(self.row).held.counts(answer.sequence, date)
        if news and is_current and not (answer.proposed and news is News.ACCEPTED):
            dates = [d.original for d in scene.dates if date and d.original > date] * answer.onwards
            for each in (date, *dates):
                jobs.submit(self.tx, replace(click, move=news, occurrence=each))
            marks = {which, *(each.isoformat() for each in dates)}
            (declined.update if news is News.DECLINED else declined.difference_update)(marks)
        if answer.proposed and self._may_pass_on():
            counter = replace(click, move=News.COUNTERED, times=(answer.proposed.start,))
            jobs.submit(self.tx, counter)
        if answer.comment.strip():
            self._pass_on(guests.wrote(scene, answer.comment, is_unclear=False))

    def _pass_on(self, view: View) -> None:
        if self.row.person != self.scene.meeting.host and self._may_pass_on():
            telling.tell_host(self.tx, self.scene, view)

    def _may_pass_on(self) -> bool:
        account, now = f"notes:{self.row.person}", self.scene.now
        return passes.count_mail(self.tx, account, self.mail.identity, now, MOST_NOTES_A_DAY)

    def _reply(self, text: str) -> None:
        queue.add(self.tx, receipt(self._blank, text))

    def _change(self, **values: object) -> None:
        passes.change(self.tx, self.row.meeting, self.row.person, **values)
