import subprocess
import sys

import pytest

from bot.post.servers import Server, read_server
from core.errors import UserError


@pytest.mark.parametrize(
    ("url", "fields"),
    [
        ("smtp://mail.test", ("smtp", "mail.test", 587)),
        ("SMTPS://a:b@Mail.test/", ("smtps", "mail.test", 465, "a", "b")),
        ("imap://a%40b.test:p%C3%B6%25@[::1]:1143", ("imap", "::1", 1143, "a@b.test", "pö%")),
        (
            "imaps://a@b.test:p@s/s#:?@mail.test",
            ("imaps", "mail.test", 993, "a@b.test", "p@s/s#:?"),
        ),
        ("imap://a@b.test@mail.test", ("imap", "mail.test", 143, "a@b.test")),
    ],
)
def test_url_is_read(url, fields):
    assert read_server(url, url[:4].lower()) == Server(*fields)


@pytest.mark.parametrize(
    "url",
    [
        "imap://a:secret@mail.test",
        "a:secret@mail.test",
        "smtp://a:secret",
        "smtp://a:secret@",
        "smtp://a:secret@mail.test:99999",
        "smtp://a:secret@mail.test/path",
        "smtp://:secret@mail.test",
        "smtp://a:secret%ff@mail.test",
        "smtp://a:secret%0d%0a@mail.test",
    ],
)
def test_refusal_names_the_setting_and_not_the_password(url):
    with pytest.raises(UserError, match=r"CONVENER_SMTP_URL .* Write it like") as refusal:
        read_server(url, "smtp")
    assert "secret" not in str(refusal.value)


def test_password_is_never_printed():
    server = read_server("smtp://a:secret@mail.test", "smtp")
    assert "secret" not in f"{server} {server!r}"


def test_loopback_is_told_by_name():
    hosts = ["localhost", "127.0.0.1", "::1", "localhost.mail.test", "127.0.0.1.mail.test"]
    assert [Server("smtp", host, 25).is_loopback for host in hosts] == [True] * 3 + [False] * 2


def test_settings_load_no_mail_library():
    code = "import sys, bot.post.servers; print({'ssl', 'email', 'imapclient'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
