"""Taking in one mail that carries a pass's secret. All of it is committed together."""

from dataclasses import dataclass, replace
from functools import cached_property

from bot import directory, jobs
from bot.actions import ABOUT_A_PLACE, Click, Move
from bot.context import Context
from bot.guests import words
from bot.guests.inviting import is_same_mailbox
from bot.guests.passes import resume
from bot.jobs import Priority
from bot.mail import letters, receipts, replies, rsvps, telling
from bot.mail.about import About
from bot.mail.mailed import Mailed, mailed_to
from bot.post.answers import asks_to_start, asks_to_stop
from bot.post.bounces import Bounce
from bot.post.incoming import Incoming, Text, Unreadable
from bot.post.rsvps import Rsvp, Rsvps
from bot.views import guests
from bot.views.blocks import View
from bot.views.scene import Scene
from core.attendance import dates_of
from core.meeting import Answer
from storage import passes, people, queue
from storage.database import Transaction
from storage.tables import PassRow

MOST_NOTES_A_DAY = 10  # that one person's mail can put in front of a host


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
                self._rsvps(answers)
            case Text() if self._is_from_another_invitee():
                self._pass_on(guests.replied_as(self.scene, self.mail.sender))
            case Text(written):
                self._text(written)
            case Rsvps() | Unreadable():
                self._pass_on(guests.unreadable(self.scene))
                self._reply(receipts.UNREADABLE)

    @property
    def _address(self) -> str:
        return self.scene.turn.person(self.row.person).email

    @cached_property
    def _mailed(self) -> Mailed:
        return mailed_to(self.row)

    @cached_property
    def _about(self) -> About:
        return replies.about_which(self.scene, self._mailed, self.mail.replies_to or "")

    def _blank(self, about: About | None = None) -> Click:
        owed = f"{about or self._about} {self.mail.message_id or ''}"
        click = Click(Move.REPLY, self.row.meeting, self.row.person, self.scene.now, vetted=True)
        return replace(click, outside=True, receipt=owed)

    def _is_from_another_invitee(self) -> bool:
        """A guest may copy them in, and a reply to all then carries the guest's secret."""
        sender, meeting = self.mail.sender, self.scene.meeting
        if is_same_mailbox(sender, self._address):
            return False
        owner = people.with_addresses(self.tx, [sender], directory.EVER).get(sender)
        return owner == meeting.host or owner in meeting.invitees

    def _text(self, written: str) -> None:
        row, scene = self.row, self.scene
        if asks_to_stop(written):
            passes.set_stopped(self.tx, self._address, True)
            telling.stopped(self.ctx, self.tx, scene, row)
            return
        if row.fault:  # mail evidently reaches them
            passes.change(self.tx, row.meeting, row.person, fault="")
            queue.add(self.tx, [jobs.mail(row.meeting, row.person, scene.now, Priority.RESULT)])
        if asks_to_start(written):
            resume(self.tx, row.person, self._address, scene.now)
            self._reply(receipts.RESUMED)
        elif not written.strip():
            self._reply(receipts.EMPTY)
        elif not replies.is_courtesy(self._about, self.mail.replies_to or "", written):
            self._answer(written)

    def _answer(self, written: str) -> None:
        scene = self.scene
        click = replies.move_in(scene, self._mailed, self._about, written, self._blank())
        is_private = replies.is_about_a_switch(scene, self._about)
        if click is None:
            note = guests.wrote(scene, written, guests.UNCLEAR)
            is_passed_on = not is_private and self._pass_on(note)
            self._reply(receipts.unclear(self._about, is_passed_on=is_passed_on))
        elif scene.reader not in scene.meeting.invitees and click.move not in ABOUT_A_PLACE:
            self._reply(words.UNINVITED)  # the rules would let anyone join an open group
        elif late := replies.late_answers(scene, click):
            self._too_late(written, late, is_private=is_private)
        else:
            jobs.submit(self.tx, click)

    def _too_late(self, written: str, answers: dict[int, Answer], *, is_private: bool) -> None:
        """The host has to hear if it says otherwise than the booking does."""
        scene, award = self.scene, self.scene.meeting.award
        said = answers.get(award.slot) if award else None
        if said and (said is Answer.ACCEPT) != bool(dates_of(scene.turn, scene.reader)):
            gist = "Yes" if said is Answer.ACCEPT else "No"
            self._pass_on(guests.wrote(scene, gist if is_private else written, guests.TOO_LATE))
        self._reply(receipts.too_late(scene), letters.about_booking(scene))

    def _rsvps(self, answers: tuple[Rsvp, ...]) -> None:
        scene, row, blank = self.scene, self.row, self._blank()
        declined = set(row.declined.split())
        for answer in (each for each in answers if row.token in each.uid.lower()):
            if answer.attendee.lower() != self._address.lower():
                self._pass_on(guests.answered_as(scene, answer.attendee, answer.partstat))
                continue
            moves = rsvps.moves_in(scene, self._mailed.held, answer, declined, blank)
            declined = rsvps.declined_after(declined, moves)
            if (counter := rsvps.counter_in(scene, answer, blank)) and self._may_pass_on():
                moves.append(counter)
            for move in moves:
                jobs.submit(self.tx, move)
            if answer.comment.strip():
                self._pass_on(guests.wrote(scene, answer.comment))
        passes.change(self.tx, row.meeting, row.person, declined=" ".join(sorted(declined)))

    def _pass_on(self, view: View) -> bool:
        """Whether the host gets it."""
        host = self.scene.meeting.host
        if self.row.person == host or self.scene.is_gone(host) or not self._may_pass_on():
            return False
        telling.tell_host(self.tx, self.scene, view)
        return True

    def _may_pass_on(self) -> bool:
        account, now = f"notes:{self.row.person}", self.scene.now
        return passes.count_mail(self.tx, account, self.mail.identity, now, MOST_NOTES_A_DAY)

    def _reply(self, text: str, about: About | None = None) -> None:
        queue.add(self.tx, receipts.receipt(self._blank(about), text))
