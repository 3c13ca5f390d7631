"""The mail stand-ins, driven by the bot's own clients and by clients that misbehave."""

import imaplib
import smtplib
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from bot.post.composing import compose
from bot.post.incoming import Text, read_mail
from bot.post.mailbox import check_imap, new_mail
from bot.post.marks import new_token
from bot.post.sending import check_smtp, send
from bot.sandbox.mail import PostOffice
from bot.settings import MailSettings
from core.errors import UserError

NOW, JO = datetime(2027, 2, 1, 9, tzinfo=UTC), "jo@example.net"


@pytest.fixture
def post():
    with PostOffice(lambda: NOW) as post:
        yield post


@pytest.fixture
def mail(post):
    return MailSettings.read(post.environment)


def test_a_mail_goes_out_and_its_reply_is_read_once(post, mail):
    token, text = new_token(), "Grüße\n.\n.dots"
    marks = {"token": token, "suffix": "b1-0", "now": NOW}
    send(mail.smtp, compose(mail.address, "Zoë", JO, "Café", text, "<p>Hi</p>", **marks), JO)
    [letter] = post.letters(JO)
    assert (letter.sender, letter.subject) == ("Zoë", f"Café [{token}]")
    assert text in letter.text

    post.reply(letter, "1 yes")
    [(position, raw)] = new_mail(mail.imap, None, since=NOW.date())
    assert read_mail(raw).content == Text("1 yes")
    assert not list(new_mail(mail.imap, position, since=NOW.date()))
    assert not list(new_mail(mail.imap, None, since=NOW.date() + timedelta(days=1)))
    assert not post.violations


def test_a_wrong_password_is_refused(mail):
    for check, server in ((check_smtp, mail.smtp), (check_imap, mail.imap)):
        check(server)
        with pytest.raises(UserError):
            check(replace(server, password="wrong"))


def test_what_the_bot_must_not_do_is_a_violation(post, mail):
    smtp = smtplib.SMTP(mail.smtp.host, mail.smtp.port, "example.org")
    with pytest.raises(smtplib.SMTPSenderRefused):
        smtp.sendmail(mail.address, JO, "with no login")
    smtp.close()
    imap = imaplib.IMAP4(mail.imap.host, mail.imap.port)
    imap.login(mail.imap.user, mail.imap.password)
    with pytest.raises(imaplib.IMAP4.abort):
        imap.select("INBOX")  # which would let it change the mailbox
    imap.shutdown()
    assert len(post.violations) == 2
