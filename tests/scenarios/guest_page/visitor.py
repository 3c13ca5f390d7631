"""A guest with a link and a browser that runs no scripts and sends no headers of its own."""

from dataclasses import dataclass, field
from datetime import timedelta
from html.parser import HTMLParser
from http.client import HTTPConnection
from urllib.parse import urlencode, urljoin, urlsplit

from bot import directory, jobs
from bot.actions import Click
from bot.meetings.judging import conclude, turn_for
from bot.post.marks import new_token
from core.meeting import Group, Meeting
from core.rounds import announce
from core.shown import Shown
from storage import guests, meetings, passes, people

PUBLIC_URL = "https://meet.example.org/convener"
HOUR = timedelta(hours=1)


@dataclass
class Form:
    action: str
    fields: dict = field(default_factory=dict)  # as they would be sent
    radios: dict = field(default_factory=dict)


class Page(HTMLParser):
    def __init__(self, url, status, headers, body):
        super().__init__()
        self.url, self.status, self.headers, self.html = url, status, headers, body.decode()
        self.forms, self.links, self._texts, self._tag = [], [], [], ""
        self._ids, self._buttons = {}, {}
        self.feed(self.html)
        self.text = " ".join("".join(self._texts).split())
        self.buttons = {label: self._ids[id_] for label, id_ in self._buttons.items()}

    def handle_starttag(self, tag, attrs):
        self._tag, attrs = tag, dict(attrs)
        if tag == "form":
            self.forms.append(Form(urljoin(self.url, attrs["action"])))
            self._ids[attrs.get("id", len(self.forms))] = self.forms[-1]
        elif tag == "button":
            self._form = attrs.get("form", len(self.forms))
        elif tag == "input":
            if attrs["type"] == "radio":
                self.forms[-1].radios.setdefault(attrs["name"], []).append(attrs["value"])
            if attrs["type"] != "radio" or "checked" in attrs:
                self.forms[-1].fields[attrs["name"]] = attrs["value"]
        elif link := attrs.get("href") or attrs.get("src"):
            self.links.append(urljoin(self.url, link))

    def handle_endtag(self, _tag):
        self._tag = ""

    def handle_data(self, data):
        if self._tag == "button":
            self._buttons[data] = self._form
        if self._tag != "option":
            self._texts.append(data)

    @property
    def answers(self):
        return [self.forms[0].fields.get(name) for name in self.forms[0].radios]


def fetch(url, body=None, method=None):
    """A redirect is followed."""
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc)
    body = urlencode(body) if isinstance(body, dict) else body
    path = parts._replace(scheme="", netloc="").geturl()
    connection.request(method or ("GET" if body is None else "POST"), path, body)
    response = connection.getresponse()
    page = Page(url, response.status, response.headers, response.read())
    connection.close()
    return fetch(urljoin(url, page.headers["Location"])) if page.status == 303 else page


class Visitor:
    """Nothing is judged until the office is told to work."""

    def __init__(self, office, person, meeting="m"):
        with office.bot.ctx.db.write() as tx:
            passes.issue(tx, meeting, person, new_token())
            self.token = passes.load(tx, meeting, person).token
        self.id, self.url = person, f"{office.url}/guest/{self.token}"

    def opens(self, more=""):
        return fetch(self.url + more)

    def presses(self, label, page=None, **typed):
        form = (page or self.opens()).buttons[label]
        return fetch(form.action, form.fields | typed)

    def answers(self, *values, page=None):
        form = (page or self.opens()).forms[0]
        chosen = {name: value for name, value in zip(form.radios, values, strict=False) if value}
        return fetch(form.action, form.fields | chosen)


def guest(office, address, zone=None):
    with office.bot.ctx.db.write() as tx:
        person = guests.save(tx, address, office.now)
        if zone:
            people.change(tx, person, **guests.columns_for_zone(zone))
    return person


def invite(office, *groups, id="m", title="Kick-off", days=(9, 8), by=None, **more):
    """Its host accepts every time: 10:00 in Berlin, so many days on."""
    host = by or office.pm
    directory.refresh(office.bot.ctx, [host.id], office.now)
    groups = [each if isinstance(each, Group) else Group([each]) for each in groups]
    groups.insert(0, Group([host.id]))
    meeting = Meeting(id, host.id, title, "Europe/Berlin", HOUR, groups, **more)
    ctx = office.bot.ctx
    with ctx.db.decide() as tx:
        turn = turn_for(ctx, tx, meeting)
        announce(turn, [office.now + timedelta(days=each) for each in days])
        conclude(ctx, tx, turn)
    office.work()


def moves(office, person, move, meeting="m", **more):
    with office.bot.ctx.db.write() as tx:
        shown = Shown.of(meetings.load(tx, meeting))
        jobs.submit(tx, Click(move, meeting, person, office.now, vetted=True, shown=shown, **more))
    office.work()
