"""Addresses are only classified here. Nothing is looked up or connected to."""

import socket
from urllib.parse import urlsplit

import pytest

from bot.calendars.guard import check_url, is_public, resolve
from core.errors import UserError

PRIVATE = """
    127.0.0.1 127.8.8.8 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8
    198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1%eth0 fc00::1 fec0::1 ff0e::1
    ::ffff:127.0.0.1 ::ffff:10.0.0.1 ::127.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1::
    2001::1 2001:db8::1
"""
PUBLIC = "8.8.8.8 172.32.0.1 2606:4700::1111 ::ffff:8.8.8.8 64:ff9b::8.8.8.8"


def test_only_global_addresses_are_public():
    assert list(filter(is_public, (PRIVATE + PUBLIC).split())) == PUBLIC.split()


def test_one_private_address_among_a_hosts_is_enough_to_refuse_it(monkeypatch):
    found = [(0, 0, 0, "", (address, 0)) for address in ("8.8.8.8", "10.0.0.1")]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: found)
    url = urlsplit("https://cal.example/a.ics")
    for others in ([], ["example"], ["cal.example:8443"], ["x.cal.example"]):
        with pytest.raises(UserError, match="CONVENER_CALENDAR_ALLOW_HOSTS"):
            resolve(url, others)
    for entry in ("Cal.Example", "cal.example:443"):
        assert resolve(url, [entry]) == ["8.8.8.8", "10.0.0.1"]


@pytest.mark.parametrize(
    ("typed", "normal"),
    [
        (" WEBCAL://Cal.Example/a%40b/x.ics?k=V#top\n", "https://cal.example/a%40b/x.ics?k=V"),
        ("https://bücher.example/für mich", "https://xn--bcher-kva.example/f%C3%BCr%20mich"),
        ("https://ana:pw@[2001:db8::1]:8443", "https://ana:pw@[2001:db8::1]:8443/"),
        ("http://inside.example/a", "http://inside.example/a"),
    ],
)
def test_a_url_is_normalised(typed, normal):
    assert check_url(typed, ["inside.example"]) == normal == check_url(normal, ["inside.example"])


@pytest.mark.parametrize(
    "url",
    [
        "cal.example/s3cret",
        "file:///s3cret",
        "ftp://cal.example/s3cret",
        "https:///s3cret",
        "https://cal.example:port/s3cret",
        "https://[cal/s3cret",
        "https://cal.example/s3cret\r\nHost: other",
        "http://cal.example/s3cret",
        "http://inside.example@cal.example/s3cret",
    ],
)
def test_other_urls_are_refused_without_being_repeated(url):
    with pytest.raises(UserError) as refusal:
        check_url(url, ["inside.example"])
    assert "s3cret" not in str(refusal.value)
