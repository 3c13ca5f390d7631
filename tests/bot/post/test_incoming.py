import time
from base64 import b64encode
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from bot.post.bounces import Bounce
from bot.post.incoming import Automatic, Text, Unreadable, read_mail
from bot.post.rsvps import Rsvp
from core.spans import Span
from tests.bot.post.ballots import OTHER_TOKEN, TOKEN, ballot, raw_mail

SAMPLES = Path(__file__).parents[4] / "shared" / "mail"
UID, JO = f"{TOKEN}@convener.invalid", "jo@example.org"
NOON = datetime(2027, 7, 6, 12, tzinfo=UTC)
HOUR = Span(NOON, NOON + timedelta(hours=1))


def sample(number):
    if not SAMPLES.is_dir():
        pytest.skip("../shared is missing")
    return read_mail(next(SAMPLES.glob(f"{number:02}-*.eml")).read_bytes()).content


def multipart(kind, *parts, **headers):
    body = b"".join(b"--b\nContent-Type: %s\n\n%s\n" % (k.encode(), part) for k, part in parts)
    return raw_mail(body + b"--b--\n", f"multipart/{kind}; boundary=b", **headers)


def rsvp(method, *lines, uid=UID):
    event = ["BEGIN:VEVENT", f"UID:{uid}", *lines, "END:VEVENT"]
    calendar = "\r\n".join(
        ["BEGIN:VCALENDAR", f"METHOD:{method}", *event, "END:VCALENDAR"]
    ).encode()
    parts = ("text/calendar; method=REPLY", calendar), ("application/ics", calendar)
    text = "text/plain", b"yes"
    return read_mail(multipart("mixed", text, *parts, Auto_Submitted="auto-generated"))


def test_sample_rsvps():
    [apple], [thunderbird] = sample(6).answers, sample(7).answers
    uid = "1E71F9C8-AEDA-48EB-98D0-76E898F6BB5C"
    assert apple == Rsvp("REPLY", uid, "xyzzy@example.com", "ACCEPTED", 7)
    original, uid = datetime(2027, 3, 9, 11, tzinfo=UTC), "m000@convener.invalid"
    assert thunderbird == Rsvp("REPLY", uid, "ana@example.org", "ACCEPTED", 2, original)


def test_sample_bounces_and_away_notices():
    bounces = [sample(number) for number in (8, 9, 10)]
    assert [(each.failed, each.recipient, each.status) for each in bounces] == [
        (True, "nonexistant@example.com", "5.0.0"),
        (True, "kijitora-nyaan@neko.kyoto.example.jp", "5.1.10"),
        (False, "sotoneko@nora.nyaan.jp", "4.4.1"),
    ]
    assert bounces[0].message_ids == ("<20080812191939.51369.1538816694.0@plugh.example.com>",)
    assert bounces[2].message_ids[0].startswith("<CAByYQsFyrGN=")
    assert sample(11) == sample(12) == Automatic()


def test_googles_counter_is_believed_over_its_label():
    note = r'X-RESPONSE-COMMENT="It&#39\;s early\, sorry: later?"'
    attendee = f"ATTENDEE;PARTSTAT=TENTATIVE;{note}:mailto:{JO}"
    mail = rsvp("COUNTER", "DTSTART:20270706T120000Z", "DTEND:20270706T130000Z", attendee)
    comment = "It's early, sorry: later?"
    assert mail.content.answers == (Rsvp("COUNTER", UID, JO, "TENTATIVE", 0, None, HOUR, comment),)
    assert mail.tokens == (TOKEN,)


def test_exchange_with_windows_zones_and_a_wrapped_uid():
    wrapped = "040000008200E00074C5B7101A82E008" + "00" * 24
    wrapped += (b"vCal-Uid\1\0\0\0" + UID.encode() + b"\0").hex().upper()
    mail = rsvp(
        "COUNTER",
        "ATTENDEE;PARTSTAT=TENTATIVE;CN=Jo:MAILTO:Jo@Example.org",
        r"COMMENT;LANGUAGE=de-DE:Später\, bitte\n",
        "RECURRENCE-ID;TZID=W. Europe Standard Time:20270706T140000",
        "DTSTART;TZID=Pacific Standard Time:20270706T050000",
        "DTEND;TZID=Pacific Standard Time:20270706T060000",
        "SEQUENCE:3",
        uid=wrapped,
    )
    expected = Rsvp("COUNTER", UID, JO, "TENTATIVE", 3, NOON, HOUR, "Später, bitte")
    assert (mail.content.answers, mail.tokens) == ((expected,), (TOKEN,))


@pytest.mark.parametrize("quote", ['"', ""])
def test_ios_proposes_in_a_reply(quote):
    proposal = f"TO-ALL-PROPOSED-NEW-TIME={quote}DTSTART:20270706T120000Z;STATUS:;{quote}"
    attendee = f"ATTENDEE;{proposal};PARTSTAT=TENTATIVE:mailto:{JO}"
    mail = rsvp("REPLY", "DTSTART:20270705T090000Z", "DURATION:PT1H", attendee)
    assert mail.content.answers == (Rsvp("REPLY", UID, JO, "TENTATIVE", proposed=HOUR),)


def test_each_attendee_is_read_however_the_line_is_folded():
    first, second = f"ATTENDEE;PARTST\r\n\tAT=declined:mailto:{JO}", "ATTENDEE;EMAIL=b@a.test:/1/p/"
    found = [
        (each.attendee, each.partstat) for each in rsvp("REPLY", first, second).content.answers
    ]
    assert found == [(JO, "DECLINED"), ("b@a.test", "NEEDS-ACTION")]


@pytest.mark.parametrize("date", [":soon", ";TZID=Nowhere:20270706T140000", ":20270706T140000"])
def test_no_to_an_unreadable_date_is_not_a_no_to_the_series(date):
    mail = rsvp("REPLY", f"ATTENDEE;PARTSTAT=DECLINED:mailto:{JO}", f"RECURRENCE-ID{date}")
    assert (mail.content, mail.tokens) == (Unreadable(), (TOKEN,))


@pytest.mark.parametrize("kind", ["message/rfc822", "text/rfc822-headers"])
@pytest.mark.parametrize("report", ["delivery-status", "global-delivery-status"])
def test_bounce_names_our_mail(kind, report):
    status = (
        f"Reporting-MTA: dns; a.test\n\nOriginal-Recipient: rfc822;{JO}\n"
        "Final-Recipient: rfc822; home@a.test\nAction: failed\nStatus: 4.4.7\n"
    )
    parts = (f"message/{report}", status.encode()), (kind, ballot().as_bytes())
    mail = read_mail(multipart("report", *parts))
    assert mail.content == Bounce(True, JO, "4.4.7", (f"<{TOKEN}.ballot-1@example.org>",))
    assert (mail.tokens, mail.replies_to) == ((TOKEN,), "ballot-1")


@pytest.mark.parametrize(
    ("words", "failed"), [("failed permanently", True), ("has been delayed", False)]
)
def test_bounce_in_plain_words(words, failed):
    copy = ballot("The launch has been delayed").as_string()
    body = f"Delivery to the following recipient {words}:\n\n  {JO}\n\n{copy}"
    mail = read_mail(raw_mail(body, From="Mail Delivery <MAILER-DAEMON@a.test>"))
    assert (mail.content.failed, mail.content.recipient, mail.replies_to) == (
        failed,
        JO,
        "ballot-1",
    )


@pytest.mark.parametrize(
    "headers",
    [
        {"Auto_Submitted": "auto-replied"},
        {"Return_Path": "<>"},
        {"Precedence": "bulk"},
        {"List_Id": "<all.a.test>"},
        {"From": "no-reply@a.test"},
        {"Subject": "Automatische Antwort: Kick-off"},
        {"kind": "multipart/report; report-type=disposition-notification"},
    ],
)
def test_robots(headers):
    assert read_mail(raw_mail("1 yes", **headers)).content == Automatic()


def test_people_are_not_taken_for_robots():
    headers = {"Auto_Submitted": "no", "Subject": "Re: Out of office", "From": "postmaster@a.test"}
    assert read_mail(raw_mail("1 yes", **headers)).content == Text("1 yes")


def test_unsubscribe_button_counts_though_a_program_sends_its_mail():
    mail = read_mail(raw_mail("…", Subject=f"unsubscribe {TOKEN}", Auto_Submitted="auto-replied"))
    assert (mail.content, mail.tokens) == (Text("unsubscribe"), (TOKEN,))


def test_sealed_mail_is_unreadable():
    winmail = multipart("mixed", ("text/plain", b""), ("application/ms-tnef", b"x"))
    for raw in winmail, raw_mail("x", "application/pkcs7-mime"), raw_mail("x", "image/png"):
        assert read_mail(raw).content == Unreadable()


@pytest.mark.parametrize(
    ("place", "suffix"),
    [
        ({"In_Reply_To": f"<{TOKEN}.ask-2@a.test>"}, "ask-2"),
        ({"References": f"<{TOKEN}.one@a.test>\n <{TOKEN}.two@a.test> <x@a.test>"}, "two"),
        ({"To": f"convener+{TOKEN.upper()}@example.org"}, None),
        ({"Subject": f"=?utf-8?q?=C3=A9_[{TOKEN[:9]}?=\n =?utf-8?q?{TOKEN[9:]}]?="}, None),
    ],
)
def test_headers_are_trusted_before_the_text(place, suffix):
    mail = read_mail(raw_mail(f"Reference: {OTHER_TOKEN}", **place))
    assert (mail.tokens, mail.replies_to) == ((TOKEN, OTHER_TOKEN), suffix)


def test_token_in_a_wrapped_link():
    link = f'<a href="https://scan.test/?url=https%3A%2F%2Fa.test%2Fguest%2F{TOKEN}&x">here</a>'
    assert read_mail(raw_mail(link, "text/html")).tokens == (TOKEN,)


def test_name_is_not_taken_for_the_sender():
    assert read_mail(raw_mail("", From='"<ana@a.test>, A" <Jo@example.org>')).sender == JO


def test_identity_is_what_the_sender_wrote():
    def identity(text, **headers):
        return read_mail(raw_mail(text, **{"Message_ID": "<1@a.test>"} | headers)).identity

    again = {"Received": "by b.test", "Content_Transfer_Encoding": "base64"}
    assert identity("1 yes\n2 no") == identity(b64encode(b"1 yes\r\n2 no\r\n"), **again)
    others = [identity("1 no"), identity("1 yes", Date="today"), identity("1 yes", Message_ID="")]
    assert len({identity("1 yes"), *others}) == 4


def test_absurd_mail_is_skipped_quickly(caplog):
    level = b"Content-Type: multipart/mixed; boundary=%d\n\n--%d\n"
    mails = [
        b"".join(level % (n, n) for n in range(5_000)),
        b"Content-Type: message/rfc822\n\n" * 5_000,
        raw_mail(b"--b\n\nx\n" * 20_000, "multipart/mixed; boundary=b"),
        raw_mail("", Subject="=?a?q?b?= " * 100_000),
        raw_mail("", 'text/plain; a="' + ";" * 30_000),
        b"A: b\n" * 20_000,
        raw_mail(b"\n" * 2**22),
        raw_mail(b"x" * 6 * 2**20),
    ]
    start = time.process_time()
    assert [read_mail(raw) for raw in mails] == [None] * len(mails)
    assert time.process_time() - start < 2
    assert not caplog.records
