from email import message_from_bytes, policy
from email.header import decode_header, make_header

import pytest

from bot.post.failures import Undeliverable
from bot.post.html_text import html_to_text
from bot.post.incoming import Automatic, read_mail
from bot.post.marks import FIRST_LINE, new_token, reference_line, tokens_in
from tests.bot.post.ballots import NOW, TOKEN, ballot


def received(**options):
    raw = ballot(**options).as_bytes()
    assert raw.isascii()
    assert max(map(len, raw.splitlines())) < 999
    return message_from_bytes(raw, policy=policy.default)


def test_tokens_are_found_again():
    token = new_token()
    assert tokens_in(f"[{token.upper()}] x{token} {token}x") == [token] != [new_token()]


def test_headers():
    mail = received()
    assert mail["Subject"] == f"Kick-off [{TOKEN}]"
    assert mail["Message-ID"] == f"<{TOKEN}.ballot-1@example.org>"
    assert mail["Date"].datetime == NOW
    assert mail["Auto-Submitted"] == "auto-generated"
    assert mail["X-Auto-Response-Suppress"] == "OOF, AutoReply"
    assert (
        mail["List-Unsubscribe"] == f"<mailto:convener@example.org?subject=unsubscribe%20{TOKEN}>"
    )
    assert "List-Unsubscribe-Post" not in mail
    assert read_mail(mail.as_bytes()).content == Automatic()


def test_long_link_and_message_id_stay_readable():
    url, theirs = f"https://meet.example.org/{'a' * 80}/guest/{TOKEN}/stop", f"<{'b' * 120}@a.test>"
    raw = ballot(unsubscribe_url=url, in_reply_to=theirs, is_receipt=True).as_bytes().decode()
    assert f"List-Unsubscribe: <{url}>,\n <mailto:" in raw
    assert "List-Unsubscribe-Post: List-Unsubscribe=One-Click\n" in raw
    assert f"In-Reply-To: {theirs}\nReferences: {theirs}\n" in raw
    assert "Auto-Submitted: auto-replied\n" in raw
    assert "In-Reply-To" not in received(in_reply_to="<a@a.test>\nBcc: b@a.test")


@pytest.mark.parametrize(
    "words",
    [
        "Hi\r\nBcc: eve@example.org",
        "=?utf-8?q?a=0ABcc:_eve@example.org?=",
        'Lima, Ana "the \\ boss" <eve@example.org>',
        "Müller, Jörg 会議\u2028" * 4,
    ],
)
def test_users_text_stays_text(words):
    mail, shown = received(subject=words, sender_name=words), " ".join(words.split())
    assert mail.keys() == received().keys()
    assert mail["Subject"] == f"{shown} [{TOKEN}]"
    [sender] = mail["From"].addresses
    assert sender.addr_spec == "convener@example.org"
    # The new parser puts a space between a name's encoded words, against RFC 2047.
    old = str(make_header(decode_header(dict(mail.raw_items())["From"])))
    assert sender.display_name == shown or old.startswith(shown)


def test_address_cannot_add_a_header():
    with pytest.raises(Undeliverable):
        ballot(to="jo@example.org\nBcc: eve@example.org")


@pytest.mark.parametrize("words", ["Hello", f"{FIRST_LINE}\n\nHello\n\n{reference_line(TOKEN)}"])
def test_both_texts_are_framed_once(words):
    mail = received(text=words, html=words.replace("\n", "<br>"))
    plain, html = (part.get_content() for part in mail.iter_parts())
    for text in plain, html_to_text(html):
        assert list(filter(None, text.split("\n"))) == [FIRST_LINE, "Hello", reference_line(TOKEN)]


@pytest.mark.parametrize("method", ["REQUEST", "CANCEL"])
def test_invitation_layout(method):
    calendar = f"BEGIN:VCALENDAR\r\nMETHOD:{method}\r\nX-A:é\r\nEND:VCALENDAR\r\n".encode()
    parts = list(received(calendar=calendar).walk())
    assert [part.get_content_type() for part in parts] == [
        "multipart/mixed",
        "multipart/alternative",
        "text/plain",
        "text/html",
        "text/calendar",
        "application/ics",
    ]
    assert dict(parts[4]["Content-Type"].params) == {"method": method, "charset": "UTF-8"}
    assert [part.get_content_disposition() for part in parts[4:]] == [None, "attachment"]
    assert [part.get_payload(decode=True) for part in parts[4:]] == [calendar] * 2
    assert parts[0]["Message-ID"] and parts[0]["MIME-Version"]
