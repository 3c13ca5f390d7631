"""The page is open to the world: its headers, its limits, and what it makes of bad input."""

from concurrent.futures import ThreadPoolExecutor

from bot.guest_page import posting, routes, visits
from bot.post.marks import new_token
from storage import inbox, passes, people
from tests.databases import sqlite_only
from tests.scenarios.guest_page.visitor import PUBLIC_URL, Visitor, fetch, guest, invite

pytestmark = sqlite_only


def test_text_stays_text_and_every_response_has_the_strict_headers(open_office):
    office = open_office(CONVENER_PUBLIC_URL=PUBLIC_URL, socket=True)
    person, markup = guest(office, "jo@example.org"), '"><script>alert(1)</script>'
    invite(office, person, title=markup, agenda=markup, place="javascript:alert(1)")
    jo = Visitor(office, person)
    page = jo.presses("Suggest a time", date=markup)
    assert "<script>" not in page.html
    assert all(link.startswith(f"{office.url}/guest/") for link in page.links)

    prefixed = fetch(jo.url.replace("/guest/", "/convener/guest/") + "/")
    assert all(link.startswith(f"{office.url}/convener/guest/") for link in prefixed.links)
    stop = jo.opens("/stop")
    linked = [fetch(link) for link in {*prefixed.links, *stop.links}]
    assert {each.status for each in linked} == {200}
    for each in (page, stop, jo.opens("x"), fetch(jo.url, method="PUT"), *linked):
        policy = each.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert each.headers["Referrer-Policy"] == "no-referrer"
        assert each.headers["Cache-Control"] == "no-store"
        assert "noindex" in each.headers["X-Robots-Tag"]
        assert "Set-Cookie" not in each.headers
    office.slack.drop_sockets()  # or stopping sits out a read


def test_bad_forms_get_a_message_and_change_nothing(office, jo):
    suggest = "do=suggest&shown=2:0&time=02:30&date="
    for body, status, said in [
        ("", 400, "at least one time"),
        (b"\xff\x00=%ff", 400, "at least one time"),
        ("slot-0=accept&" * 9_000, 400, "at least one time"),
        ("slot-0=perhaps", 400, "could not be read"),
        ("slot--1=accept", 400, "could not be read"),
        ("slot-7=accept", 409, "no longer on offer"),
        ("do=cancel&shown=2:0", 400, "could not be read"),
        ("do=join", 400, "could not be read"),
        ("do=yes&shown=2:0&ref=²", 400, "could not be read"),
        ("do=yes&shown=2:0&ref=9", 409, "someone else"),
        ("do=take_place&shown=2:0", 409, "someone else"),
        ("do=drop_date&shown=2:0&ref=9", 409, "no longer applies"),
        ("do=zone&zone=../../etc", 400, "not a time zone"),
        (f"{suggest}soon", 400, "a date and a time"),
        (f"{suggest}9999-12-31", 400, "check its year"),
        (f"{suggest}2027-01-01", 409, "in the past"),
        (f"{suggest}2027-03-28", 409, "the clocks change"),
    ]:
        page = fetch(jo.url, body)
        assert (page.status, said in page.text) == (status, True), body
    with office.bot.ctx.db.read() as tx:
        assert not inbox.clicks(tx, "m")


def test_floods_reach_neither_the_host_nor_other_guests(office, jo):
    page = jo.opens()

    def suggest(minute):
        return jo.presses("Suggest a time", page, date="2027-02-04", time=f"10:{minute:02}").status

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(suggest, range(routes.POSTS_A_MINUTE + 1))) == {200, 409, 429}
    office.work()
    assert len(office.dms(office.pm, "suggests")) == posting.SUGGESTIONS_A_DAY

    paths = ["%00", "", "a/b/c", *(new_token() for _ in range(routes.WRONG_LINKS_A_MINUTE))]
    statuses = [fetch(f"{office.url}/guest/{path}").status for path in paths]
    assert statuses == [404] * routes.WRONG_LINKS_A_MINUTE + [429] * 3
    assert jo.opens().status == 200


def test_coming_back_is_limited_and_leaving_is_not(office, jo):
    jo.answers("accept", "refuse")
    office.work()
    for _ in range(posting.RETURNS_A_DAY):
        jo.presses("Join", jo.presses("Drop out"))
    assert "which is the limit" in jo.presses("Join", jo.presses("Drop out")).text


def test_mail_is_stopped_by_a_post_and_a_member_can_do_nothing_else(office, jo):
    def stopped():
        with office.bot.ctx.db.read() as tx:
            return passes.stopped(tx, ["jo@example.org", "pm@example.org"])

    page = jo.presses("Stop all mail", jo.opens("/stop"))
    assert stopped() == {"jo@example.org"}
    assert "Mail is on again" in jo.presses("Turn mail on again", page).text

    with office.bot.ctx.db.write() as tx:
        people.change(tx, office.pm.id, email="pm@example.org")
    pm = Visitor(office, office.pm.id)
    for _ in range(2):
        assert fetch(f"{pm.url}/stop", "List-Unsubscribe=One-Click").status == 200
        assert stopped() == {"pm@example.org"}
    for page in (pm.opens(), pm.opens("/meeting.ics"), fetch(pm.url, {"slot-0": "refuse"})):
        assert (page.status, "Kick-off" in page.html) == (404, False)


def test_a_fault_is_logged_without_the_link(jo, monkeypatch, caplog):
    monkeypatch.setattr(visits, "load", None)
    assert jo.opens().status == 500
    assert "could not be served" in caplog.text
    assert jo.token not in caplog.text
    caplog.clear()


def test_without_a_public_address_there_is_no_page(open_office):
    assert open_office().request("/guest/page.css")[0] == 404
