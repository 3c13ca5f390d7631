"""A mail that the server took, although the bot never learnt that it had."""

import smtplib
from contextlib import contextmanager

import pytest
from sqlalchemy.exc import TimeoutError as DatabaseAway

from core.meeting import Answer
from storage.guests import guest_id
from tests.scenarios.guests.kit import JO, invitations, last, meeting, replies, text


@pytest.fixture(params=[DatabaseAway, ConnectionResetError], ids=["job", "connection"])
def dying(request, monkeypatch):
    """Within it, one of the two ends just after each mail is taken."""
    data = smtplib.SMTP.data

    def take_and_die(*arguments):
        data(*arguments)
        raise request.param

    @contextmanager
    def within():
        with monkeypatch.context() as patch:
            patch.setattr(smtplib.SMTP, "data", take_and_die)
            yield

    return within


def test_a_reply_to_it_counts_and_it_comes_again_as_the_same_mail(office, dying):
    with dying():
        office.types(f"Sync with @ana {JO} at Feb 3 10:00 or Feb 4 10:00")
    ballot = last(office)
    replies(office, "1 yes, 2 no")
    answers = [slot.answer_of(guest_id(JO)) for slot in meeting(office).slots]
    assert answers == [Answer.ACCEPT, Answer.REFUSE]
    office.wait(seconds=5)
    assert (last(office)["Message-ID"], text(last(office))) == (ballot["Message-ID"], text(ballot))
    assert len(office.mail.to(JO)) == 3, "the ballot twice, and a receipt"


def test_an_invitation_is_taken_back_if_the_meeting_is_cancelled_meanwhile(office, dying):
    office.types(f"Sync with @ana {JO} at Feb 3 10:00")
    replies(office, "yes")
    with dying():
        office.all_accept(office.ana)
    office.manage("Cancel meeting")
    office.wait(seconds=5)
    assert [method for method, _ in invitations(office)] == ["REQUEST", "REQUEST", "CANCEL"]
    first, again, cancel = (mail["Message-ID"] for mail in office.mail.to(JO)[-3:])
    assert first == again != cancel
