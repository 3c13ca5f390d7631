"""Connecting a calendar, and keeping a feed's or a CalDAV server's copy fresh."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any
from urllib.parse import urlsplit

from bot import directory, jobs, rooms
from bot.calendars.caldav import Account, CalDav
from bot.calendars.child import read_calendar
from bot.calendars.fetch import Fetched, Validators, fetch_feed
from bot.calendars.guard import check_url
from bot.context import Context
from bot.delivery.asker import Asker
from bot.jobs import Kind
from bot.views import personal
from core.errors import UserError
from core.people import Person
from core.spans import Span
from storage import calendars, codec, people, queue
from storage.calendars import Source
from storage.database import Transaction
from storage.queue import Job
from storage.tables import CalendarRow

MOST = 10
# Only intervals are kept, so a file is read once, far enough ahead for a year of weekly dates.
AHEAD = timedelta(days=400)
DAY = timedelta(days=1)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Connection:
    asker: Asker
    secret: str  # sealed already, since a job is stored too
    room: str = ""  # the name of the room whose calendar it is


def connect_later(ctx: Context, asker: Asker, account: Account, room: str = "") -> Job:
    """An account with no user name is a feed."""
    try:
        url = check_url(account.url, ctx.settings.calendar_hosts)
    except UserError as error:
        raise UserError(str(error), "url") from None
    if bool(account.username) != bool(account.password):
        raise UserError(
            "CalDAV needs both a user name and a password; a feed, neither.", "username"
        )
    secret = ctx.vault.seal(codec.dump(Account(url, account.username, account.password)))
    return jobs.job(Kind.CONNECT, asker.at, Connection(asker, secret, room))


def connect(ctx: Context, job: Job) -> None:
    connection = codec.load(Connection, job.payload)
    asker, room = connection.asker, connection.room
    with asker.told_of_errors(ctx):
        person = directory.person(ctx, asker.user)
        if room:
            rooms.require_admin(person)
        account = unseal(ctx, connection.secret)
        # A room's calendar is read in the admin's zone, but not as if it were theirs.
        owner = Person("", working_time=person.working_time) if room else person
        values = _fetch(ctx, owner, account) | {
            "secret": connection.secret,
            "admin": room and person.id,
        }
        source = Source.CALDAV if account.username else Source.FEED
        with ctx.db.write() as tx:
            whose = rooms.add(tx, room, zone_of(person)) if room else person.id
            name = urlsplit(account.url).hostname or ""
            row = keep(tx, whose, account.url, source=source, name=name, **values)
            queue.add(tx, [jobs.refresh(row.id, ctx.now() + ctx.settings.calendar_refresh)])
            asker.show(tx, personal.connected(row, person, ctx.settings.command, room))


def refresh(ctx: Context, job: Job) -> datetime | None:
    with ctx.db.read() as tx:
        row = calendars.load(tx, job.payload)
        owner = row and people.load(tx, [row.person]).get(row.person)
    if not row or not owner:
        return None
    if not owner.active:
        return ctx.now() + DAY
    try:
        values = _fetch(ctx, owner, unseal(ctx, row.secret), row)
    except UserError as error:
        log.warning("Calendar %s was not refreshed: %s", row.id, error)
        values = {"error": str(error)}
    with ctx.db.write() as tx:
        calendars.change(tx, row.id, **values)
        if values.get("reading", row.reading) != row.reading:
            queue.add(tx, jobs.rejudge(tx, owner.id, ctx.now()))
        if values["error"] and not row.error:
            notice = personal.refresh_failed(row, values["error"], owner)
            Asker(row.admin or owner.id, ctx.now()).tell(tx, notice)
    return ctx.now() + ctx.settings.calendar_refresh


def read(ctx: Context, owner: Person, content: bytes) -> dict[str, Any]:
    """The columns that hold a calendar's reading."""
    window = _window(ctx.now())
    reading = read_calendar(content, zone_of(owner), window, owner.email)
    return {"reading": codec.dump(reading), "read_at": ctx.now(), "until": window.end}


def keep(tx: Transaction, owner: str, identity: str, **values: Any) -> CalendarRow:
    """Add a calendar, or replace the owner's one with the same address or file name."""
    key = sha256(f"{owner} {identity}".encode()).hexdigest()[:12]
    old, now = calendars.load(tx, key), values["read_at"]
    if old is None and len(calendars.of(tx, owner)) >= MOST:
        raise UserError(f"{MOST} calendars is the most. Disconnect one with /schedule calendar.")
    row = CalendarRow(workspace=tx.workspace, id=key, person=owner, added_at=now, **values)
    if old:
        row.added_at, row.takes_events = old.added_at, old.takes_events or None
    tx.put(row)
    queue.add(tx, jobs.rejudge(tx, owner, now))
    return row


def unseal(ctx: Context, secret: str) -> Account:
    return codec.load(Account, ctx.vault.unseal(secret))


def zone_of(owner: Person) -> str:
    if owner.working_time is None:
        raise UserError(
            "I need your time zone to read a calendar. Set it, as in: /schedule hours "
            "Europe/Berlin, and try again."
        )
    return owner.working_time.zone


def _fetch(
    ctx: Context, owner: Person, account: Account, old: CalendarRow | None = None
) -> dict[str, Any]:
    """The columns that a fetch changes."""
    hosts, window = ctx.settings.calendar_hosts, _window(ctx.now())
    fetched: Fetched | None
    if account.username:
        holds_ours = old is not None and old.takes_events is not None
        fetched = Fetched(CalDav(account, hosts).fetch(window, with_uids=holds_ours), Validators())
    else:
        # An unchanged feed is still read once a day, so that what is known moves forward.
        is_recent = old and window.end - old.until < DAY
        known = Validators(old.etag, old.modified) if old and is_recent else None
        fetched = fetch_feed(account.url, hosts, known)
    if fetched is None:
        return {"read_at": ctx.now(), "error": None}
    validators = {"etag": fetched.validators.etag, "modified": fetched.validators.modified}
    return read(ctx, owner, fetched.content) | validators | {"error": None}


def _window(now: datetime) -> Span:
    """From a whole day, so that an unchanged calendar has an unchanged reading."""
    today = now.replace(hour=0, minute=0, second=0, microsecond=0)
    return Span(today - DAY, today + AHEAD)
