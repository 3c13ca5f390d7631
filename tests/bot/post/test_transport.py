import socket
from dataclasses import replace
from datetime import date, timedelta

import pytest
from imapclient import IMAPClient

from bot.post import mailbox, sending
from bot.post.failures import Later, Undeliverable
from bot.post.incoming import Text, read_mail
from bot.post.mailbox import check_imap, new_mail
from bot.post.sending import check_smtp, send
from bot.post.servers import Server
from core.errors import UserError
from tests.bot.post.ballots import NOW, TOKEN, ballot, raw_mail
from tests.mail_servers import ACCESS_TOKEN, HOST, mail_servers

JO, SINCE = "jo@example.org", date(2027, 1, 25)


@pytest.fixture
def post():
    with mail_servers(clock=lambda: NOW) as servers:
        yield servers


@pytest.fixture
def far_away(monkeypatch):
    """Holds the servers on loopback to the rules for any other host."""
    monkeypatch.setattr(Server, "is_loopback", False)


def fetch(post, position=None, **options):
    return list(new_mail(post.imap, position, since=SINCE, **options))


def both(post):
    return (check_smtp, post.smtp), (check_imap, post.imap)


def test_ballot_goes_out_and_its_answer_comes_back(post):
    send(post.smtp, ballot(), JO)
    post.reply(post.to(JO)[0], "1 yes")
    [(_, raw)] = fetch(post)
    mail = read_mail(raw)
    assert (mail.sender, mail.tokens, mail.replies_to) == (JO, (TOKEN,), "ballot-1")
    assert mail.content == Text("1 yes")
    assert post.flags() == [set()]


@pytest.mark.parametrize(
    ("at", "code", "text", "meaning"),
    [
        ("RCPT", 550, "5.1.1 No such user", "never"),
        ("RCPT", 552, "5.2.2 The recipient is over quota", "never"),
        ("DATA", 552, "5.3.4 Message size exceeds fixed limit", "never"),
        ("DATA", 554, "5.7.1 Rejected as spam", "never"),
        ("RCPT", 450, "4.2.0 Greylisted", "later"),
        ("RCPT", 554, "5.7.1 Relay access denied", "later"),
        ("MAIL", 553, "5.7.1 Not your address", "later"),
        ("DATA", 554, "5.2.252 SendAsDenied; not allowed to send as", "later"),
        ("DATA", 550, "5.1.8 Access denied, bad outbound sender", "later"),
        ("DATA", 550, "5.4.5 Daily user sending limit exceeded.", "limit"),
        ("DATA", 554, "5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceeded", "limit"),
        ("DATA", 432, "4.3.2 Concurrent connections limit exceeded", "limit"),
        ("RCPT", 550, "5.7.233 Your tenant exceeded its daily limit", "limit"),
    ],
)
def test_refusal_is_final_only_if_it_is_about_that_mail(post, at, code, text, meaning):
    post.refuse(code, text, at=at)
    with pytest.raises(Undeliverable if meaning == "never" else Later) as failure:
        send(post.smtp, ballot(), JO)
    assert text in failure.value.reason
    assert getattr(failure.value, "is_limit", False) == (meaning == "limit")
    send(post.smtp, ballot(), JO)
    assert len(post.sent) == 1


def test_international_addresses(post):
    send(
        post.smtp, ballot(to="jörg@straße.test", sender_address="bö@mail.test"), "jörg@straße.test"
    )
    assert "To: jörg@xn--strae-oqa.test\r\n".encode() in post.to("jörg@xn--strae-oqa.test")[0].raw
    with mail_servers(enable_SMTPUTF8=False) as old:
        send(old.smtp, ballot(to="jo@straße.test"), "jo@straße.test")
        assert old.sent[0].raw.isascii()
        with pytest.raises(Undeliverable, match="another address"):
            send(old.smtp, ballot(to="jörg@mail.test"), "jörg@mail.test")


@pytest.mark.parametrize("address", ["jo", "jo@a.test\r\nRCPT TO:<b@a.test>", "a@a.test,b@a.test"])
def test_what_is_no_address_gets_no_mail(post, address):
    with pytest.raises(Undeliverable):
        send(post.smtp, ballot(), address)


@pytest.mark.parametrize(
    ("tls", "variable"), [("starttls", "SSL_CERT_FILE"), ("implicit", "REQUESTS_CA_BUNDLE")]
)
def test_certificate_must_be_trusted_and_name_the_host(far_away, monkeypatch, tls, variable):
    with mail_servers(tls=tls) as post:
        for check, server in both(post):
            with pytest.raises(UserError, match="not trusted"):
                check(server)
        monkeypatch.setenv(variable, post.environment["SSL_CERT_FILE"])
        for check, server in both(post):
            assert "verified TLS" in check(server)
            with pytest.raises(UserError, match="not trusted"):
                check(replace(server, host="localhost"))
        send(post.smtp, ballot(), JO)
        assert len(post.sent) == 1


def test_only_loopback_may_go_without_tls(post, far_away):
    for check, server in both(post):
        with pytest.raises(UserError, match="offers no encryption"):
            check(server)


def test_loopback_uses_a_trusted_certificate_and_does_without_any_other(monkeypatch):
    with mail_servers(tls="starttls", require_starttls=False, auth_require_tls=False) as post:
        assert all("without TLS" in check(server) for check, server in both(post))
        with mail_servers(tls="starttls") as strict, pytest.raises(Later, match="not trusted"):
            send(strict.smtp, ballot(), JO)
        monkeypatch.setenv("SSL_CERT_FILE", post.environment["SSL_CERT_FILE"])
        assert all("verified TLS" in check(server) for check, server in both(post))


def test_wrong_password_is_for_the_operator(post):
    for check, server in both(post):
        with pytest.raises(UserError, match=f"refused the login.*{server.setting}") as failure:
            check(replace(server, password="sécret"))
        assert "sécret" not in str(failure.value)
    with pytest.raises(Later, match="does not let Convener send"):
        send(replace(post.smtp, user="", password=""), ballot(), JO)


def test_server_that_knows_only_login():
    with mail_servers(auth_exclude_mechanism=["PLAIN"]) as post:
        assert "as convener@example.org" in check_smtp(post.smtp)


def test_user_without_a_password_logs_in_by_token():
    def no_token():
        raise UserError("The secret has expired.")

    with mail_servers(oauth=True) as post:
        for check, server in both(post):
            assert check(server, lambda: ACCESS_TOKEN)
            faults = {None: "no password", no_token: "expired", lambda: "old": "Entra app may"}
            for token, reason in faults.items():
                with pytest.raises(UserError, match=reason):
                    check(server, token)


def test_silent_or_absent_server_means_later(monkeypatch):
    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 0.05)
    monkeypatch.setattr(mailbox, "TIMEOUT_SECONDS", 0.05)
    with socket.socket() as listener:
        listener.bind((HOST, 0))
        port = listener.getsockname()[1]
        for reason in "connection to .* failed", "did not answer in time":
            with pytest.raises(Later, match=reason):
                send(Server("smtp", HOST, port), ballot(), JO)
            with pytest.raises(Later, match=reason):
                next(new_mail(Server("imap", HOST, port), None, since=SINCE))
            listener.listen()


def test_each_mail_comes_once_and_in_order(post):
    assert fetch(post) == []
    mails = [post.deliver(raw_mail(f"mail {number}")) for number in range(3)]
    first = fetch(post, most=2)
    second = fetch(post, first[-1][0])
    assert [raw for _, raw in first + second] == mails
    assert fetch(post, second[-1][0]) == []


def test_renumbered_inbox_is_read_again_from_a_recent_day(post):
    post.deliver(raw_mail("old"), at=NOW - timedelta(days=30))
    seen = post.deliver(raw_mail("seen"))
    [(position, _)] = fetch(post)
    post.renumber()
    new = post.deliver(raw_mail("new"))
    again = fetch(post, position)
    assert [raw for _, raw in again] == [seen, new]
    assert again[0][0].uidvalidity != position.uidvalidity


def test_large_mail_is_passed_over_without_downloading(post, monkeypatch):
    post.deliver(raw_mail(b"x" * 5 * 2**20, "image/png"))
    small = post.deliver(raw_mail("small"))
    asked, real = [], IMAPClient.fetch
    monkeypatch.setattr(IMAPClient, "fetch", lambda *given: asked.append(given[1:]) or real(*given))
    assert [raw for _, raw in fetch(post)] == [None, small]
    assert [uids for uids, items in asked if "BODY.PEEK[]" in items] == [[102]]
