"""What a guest is mailed and what their replies mean, with the rules but without servers."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from bot.actions import Click, Move
from bot.mail import replies, rsvps
from bot.mail.about import NEWS, About, Matter, read_about
from bot.mail.mailed import Mailed
from bot.mail.owed import owed
from bot.meetings import moves
from bot.post.answers import asks_to_start
from bot.post.rsvps import Rsvp
from bot.views.scene import Scene
from core import attendance, proposals, steering
from core.errors import UserError
from core.meeting import Answer
from core.series import Repeat
from core.turn import Outdated
from storage.guests import guest_id
from storage.tables import PassRow
from tests.core.kit import T1, T2, T3, all_of, answer, book, invite, optional
from tests.core.office import DAY, Office

JO, WEEK = guest_id("jo@example.net"), 7 * DAY
WEEKLY = {"repeat": Repeat(count=3)}
CONTEXT = SimpleNamespace(settings=SimpleNamespace(mail=SimpleNamespace(address="bot@example.org")))


class Guest:
    def __init__(self, office, meeting):
        self.office, self.meeting, self.mailed = office, meeting, Mailed()

    @property
    def scene(self):
        return Scene(self.meeting, self.office.turn(self.meeting).people, self.office.now, "", JO)

    def gets(self):
        row, letters = PassRow(workspace="", meeting="", person=JO, token="cv"), []
        while due := next(owed(CONTEXT, self.scene, row, self.mailed, str), None):
            self.mailed = replace(due.then, count=self.mailed.count + 1)
            letters.append(due.letter)
            assert len(letters) < 9
        return letters

    def replies(self, letter, words):
        return replies.move_in(self.scene, self.mailed, letter.about, words, self._blank)

    def rsvps(self, status, sequence=0, date=None):
        said = Rsvp("REPLY", "", "", status, sequence, date)
        return rsvps.moves_in(self.scene, self.mailed.held, said, set(), self._blank)

    @property
    def _blank(self):
        return Click(Move.REPLY, self.meeting.id, JO, self.office.now)


@pytest.fixture
def office():
    return Office()


def booked(office, *groups, **terms):
    jo = Guest(office, book(office, *groups or [all_of("ana"), optional(JO)], **terms))
    return jo, *jo.gets()


def move(office, meeting, to=T2, date=None, jo="y"):
    office.act(meeting, steering.reschedule, "host", times=[to], occurrence=date)
    answer(office, meeting, ana="y", **{JO: jo})


def test_all_means_the_times_in_the_mail_that_was_answered(office):
    jo = Guest(office, invite(office, all_of(f"ana {JO}"), at=[T2]))
    [first] = jo.gets()
    office.act(jo.meeting, steering.add_time, "host", T1)
    [second] = jo.gets()
    for words in ("all work", "yes", "Yes, I can come after all"):
        assert jo.replies(first, words).answers == ((0, Answer.ACCEPT),)
    assert len(jo.replies(second, "all work").answers) == 2 and not jo.replies(second, "yes")


def test_a_second_round_says_that_it_is_one_and_an_old_ballot_keeps_its_times(office):
    jo = Guest(office, invite(office, all_of(f"ana {JO}"), at=[T1]))
    [first] = jo.gets()
    office.act(jo.meeting, steering.try_other_times, "host", 1)
    [second] = jo.gets()
    assert second.paragraphs[0].startswith("No time worked")
    assert [jo.replies(each, "1 yes").answers[0][0] == 0 for each in (first, second)] == [1, 0]


def test_a_nudge_and_a_reminder_that_wait_together_make_one_mail(office):
    jo = Guest(office, invite(office, all_of(f"ana {JO}"), at=[T1]))
    jo.gets()
    office.wait(DAY / 100)
    office.act(jo.meeting, steering.nudge, "host")
    jo.meeting.reminded.append(JO)
    assert len(jo.gets()) == 1


def test_someone_who_is_removed_and_invited_again_hears_of_it_each_time(office):
    jo = Guest(office, invite(office, all_of("ana"), optional(f"ben {JO}"), at=[T1]))
    for _ in range(2):
        assert [letter.about.matter for letter in jo.gets()] == [Matter.BALLOT]
        office.act(jo.meeting, steering.change_invitees, "host", (), None, [JO])
        assert ["no longer invited" in letter.subject for letter in jo.gets()] == [True]
        office.act(jo.meeting, steering.change_invitees, "host", [JO], 1, ())


def test_nothing_is_owed_about_a_meeting_that_is_over(office):
    jo = Guest(office, book(office, all_of(f"ana {JO}")))
    office.wait(WEEK)
    assert not jo.gets()


@pytest.mark.parametrize("words", ["OK", "ok, thanks!", "Great 👍", "Thanks,\nJo", "No problem"])
def test_a_courtesy_is_an_answer_only_to_a_mail_that_asked_something(words):
    asked = [replies.is_courtesy(read_about(s), s, words) for s in ("b0-0", "b0-r1f", "i1-2", "n0")]
    assert asked == [False, True, True, True]


@pytest.mark.parametrize("words", ["yes", "no", "ok, but 2 is better", "Fine. I can't come"])
def test_anything_more_is_no_courtesy(words):
    assert not replies.is_courtesy(NEWS, "n0", words)


def test_start_may_be_polite():
    assert asks_to_start("Start please\n\nThanks,\nJo") and not asks_to_start("Start at 3?")


@pytest.mark.parametrize("suffix", ["", "-1", "x1", "q" + "9" * 5000, "b7-1"])
def test_a_damaged_message_id_answers_no_other_mail(office, suffix):
    jo = Guest(office, invite(office, all_of(f"ana {JO}"), at=[T1]))
    about = replies.about_which(jo.scene, jo.mailed, suffix)
    assert jo.replies(SimpleNamespace(about=about), "1 yes") is None


def test_a_word_in_reply_to_an_invitation_is_not_about_a_later_time(office):
    jo, old = booked(office)
    move(office, jo.meeting)
    [new] = jo.gets()
    assert new.subject.startswith("Moved") and new.about == About(Matter.BOOKING, 2)
    with pytest.raises(Outdated):
        moves.make(office.turn(jo.meeting), jo.replies(old, "no"))
    moves.make(office.turn(jo.meeting), jo.replies(new, "no"))


def test_a_yes_to_a_cancellation_is_no_join(office):
    jo, _ = booked(office)
    office.act(jo.meeting, attendance.drop_out, JO)
    [removed] = jo.gets()
    assert not jo.replies(removed, "Yes, thanks") and jo.rsvps("ACCEPTED")


@pytest.mark.parametrize(("answered", "is_mailed"), [("y", False), ("n", True)])
def test_an_rsvp_to_the_old_time_does_not_count_for_the_new(office, answered, is_mailed):
    jo, _ = booked(office)
    move(office, jo.meeting, jo=answered)
    assert not is_mailed or jo.gets()
    assert not (jo.rsvps("ACCEPTED") or jo.rsvps("DECLINED"))


def test_an_rsvp_to_a_date_whose_move_is_not_mailed_yet_does_not_count(office):
    jo, _ = booked(office, **WEEKLY)
    move(office, jo.meeting, T2 + WEEK, T1 + WEEK)
    assert jo.rsvps("DECLINED", date=T1) and not jo.rsvps("DECLINED", date=T1 + WEEK)


def test_a_stand_in_who_accepts_their_invitation_does_not_join_the_series(office):
    jo, _ = booked(office, absent=JO, **WEEKLY)
    office.act(jo.meeting, attendance.answer_for_date, JO, T1 + WEEK, True)
    [letter] = jo.gets()
    assert "You are attending only on" in letter.paragraphs[1]
    assert not (jo.rsvps("ACCEPTED") or jo.replies(letter, "yes")) and jo.rsvps("DECLINED")


def test_someone_who_refused_a_dates_new_time_is_not_told_that_they_attend_it(office):
    jo, _ = booked(office, **WEEKLY)
    office.act(jo.meeting, steering.reschedule, "host", times=[T2 + WEEK], occurrence=T1 + WEEK)
    jo.gets()
    answer(office, jo.meeting, ana="y", **{JO: "n"})
    _, told = jo.gets()
    assert told.subject.startswith("One date of") and ", except on" in "".join(told.paragraphs)


def test_someone_who_left_every_date_to_come_is_not_invited_to_a_past_one(office):
    jo, _ = booked(office, **WEEKLY)
    office.wait(WEEK)
    for index in (1, 2):
        office.act(jo.meeting, attendance.drop_out_of_date, JO, index)
    [letter] = jo.gets()
    assert letter.subject == "Removed: Review" and "remaining dates" in letter.paragraphs[0]


def test_a_counter_is_for_its_own_date_and_its_author_hears_how_it_ended(office):
    jo, _ = booked(office, **WEEKLY)
    office.act(jo.meeting, proposals.counter, JO, T2 + WEEK, T1 + WEEK)
    office.act(jo.meeting, proposals.answer_suggestion, "host", 0, True)
    with pytest.raises(UserError, match="other dates"):
        office.act(jo.meeting, proposals.counter, JO, T3, T1)
    jo.gets()
    office.act(jo.meeting, steering.keep_old_time, "host")
    assert ["not moved" in letter.subject for letter in jo.gets()] == [True]
