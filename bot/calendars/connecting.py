"""Connecting a calendar, and keeping its copy fresh."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any
from urllib.parse import urlsplit

from bot import directory, jobs, rooms
from bot.calendars import kinds
from bot.calendars.guard import check_url
from bot.calendars.interface import Account, Calendar, File, Found
from bot.calendars.rereading import AHEAD as AHEAD
from bot.calendars.rereading import DAY as DAY
from bot.calendars.rereading import back_off, read_into_columns
from bot.calendars.rereading import zone_of as zone_of
from bot.context import Context
from bot.delivery.asker import Asker
from bot.jobs import Kind
from bot.views import personal
from core.errors import UserError
from core.people import Person
from storage import calendars, codec, meetings, people, queue
from storage.calendars import Source
from storage.database import Transaction
from storage.queue import Job
from storage.tables import CalendarRow

MOST = 10

Columns = dict[str, Any]

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Connection:
    asker: Asker
    secret: str  # sealed already, since a job is stored too
    room: str = ""  # the name of the room whose calendar it is


def connect_later(ctx: Context, asker: Asker, account: Account, room: str = "") -> Job:
    try:
        url = check_url(account.url, ctx.settings.calendar_hosts)
    except UserError as error:
        raise UserError(str(error), "url") from None
    if bool(account.username) != bool(account.password):
        raise UserError(
            "Give both a user name and a password, or neither if the address needs no login.",
            "username",
        )
    secret = ctx.vault.seal(codec.dump(Account(url, account.username, account.password)))
    return jobs.job(Kind.CONNECT, asker.at, Connection(asker, secret, room))


def connect(ctx: Context, job: Job) -> None:
    connection = codec.load(Connection, job.payload)
    asker, room = connection.asker, connection.room
    with asker.told_of_errors(ctx):
        if room:  # they may have just stopped being an admin
            directory.refresh(ctx, [asker.user], since=asker.at)
        person = directory.person(ctx, asker.user)
        if room:
            rooms.require_admin(person)
        zone, found = zone_of(person), kinds.find(unseal(ctx, connection.secret), ctx.settings)
        owner = person
        if room:
            # A room's calendar is read in the admin's zone, but not as if it were theirs.
            owner = Person("", room, working_time=person.working_time)
            found = [each for each in found if rooms.is_named(owner, each.title)] or found
        readable, left_out = _read_all(ctx, owner, found)
        with ctx.db.write() as tx:
            whose = rooms.add(tx, room, zone) if room else person.id
            rows = []
            for url, values in readable.items():
                try:
                    rows.append(keep(tx, whose, url, admin=room and person.id, **values))
                except UserError as error:
                    left_out[values["name"]] = error
            if not rows:
                raise next(reversed(left_out.values()))
            due = ctx.now() + ctx.settings.calendar_refresh
            queue.add(tx, [jobs.refresh(row.id, due) for row in rows])
            view = personal.all_connected(rows, person, ctx.settings.command, room, left_out)
            asker.show(tx, view)
            if left_out and asker.from_home:  # App Home lists only those that are connected
                asker.tell(tx, view)


def refresh(ctx: Context, job: Job) -> datetime | None:
    with ctx.db.read() as tx:
        row = calendars.load(tx, job.payload)
        owner = row and people.load(tx, [row.person]).get(row.person)
    if not row or not owner:
        return None
    if not owner.active:
        return ctx.now() + DAY
    may_heal = False
    try:
        values, snapshot = read_into_columns(ctx, owner, open_calendar(ctx, row), row)
        values |= {"error": None, "failures": 0}
        if row.takes_events is False and snapshot.reading and snapshot.writable is not False:
            may_heal = True
            values |= {"takes_events": None} if snapshot.writable else {}
    except UserError as error:
        log.warning("Calendar %s was not refreshed: %s", row.id, error)
        values = {"error": str(error), "failures": row.failures + 1}
    now = ctx.now()
    with ctx.db.write() as tx:
        calendars.change(tx, row.id, **values)
        if values.get("reading", row.reading) != row.reading:
            queue.add(tx, jobs.rejudge(tx, owner.id, now))
        for meeting in meetings.ids_with(tx, owner.id, now) if may_heal else ():
            queue.add(tx, [jobs.job_for(Kind.WRITE_BACK, now, owner.id, meeting)])
        if values["error"] and not row.error:
            notice = personal.refresh_failed(row, values["error"], owner)
            Asker(row.admin or owner.id, now).tell(tx, notice)
    return now + back_off(ctx.settings.calendar_refresh, values["failures"])


def refreshes(tx: Transaction, owner: str, now: datetime) -> list[Job]:
    """After a change of zone, which moves all-day events. A file's text is not kept."""
    theirs = calendars.of(tx, owner)
    return [jobs.refresh(row.id, now) for row in theirs if row.source != Source.FILE]


def read(ctx: Context, owner: Person, content: bytes) -> Columns:
    """The columns that hold a file's reading."""
    values, _ = read_into_columns(ctx, owner, File(content))
    return {name: values[name] for name in ("reading", "read_at", "until")}


def keep(tx: Transaction, owner: str, identity: str, **values: Any) -> CalendarRow:
    """Add a calendar, or replace the owner's one with the same address or file name."""
    # A server ends a calendar's address with a slash, which a person may have left off.
    spellings = (identity, identity.rstrip("/"), f"{identity}/")
    keys = [sha256(f"{owner} {each}".encode()).hexdigest()[:12] for each in spellings]
    theirs, now = calendars.of(tx, owner), values["read_at"]
    old = next((row for key in keys for row in theirs if row.id == key), None)
    if old is None and len(theirs) >= MOST:
        raise UserError(f"{MOST} calendars is the most. Disconnect one with /schedule calendar.")
    row = CalendarRow(workspace=tx.workspace, id=keys[0], person=owner, added_at=now, **values)
    if theirs:  # they are listed, and offered events, in the order in which they were added
        row.added_at = max(now, theirs[-1].added_at + timedelta.resolution)
    if old:
        row.id, row.added_at, row.takes_events = old.id, old.added_at, old.takes_events or None
    tx.put(row)
    queue.add(tx, jobs.rejudge(tx, owner, now))
    return row


def unseal(ctx: Context, secret: str) -> Account:
    return codec.load(Account, ctx.vault.unseal(secret))


def open_calendar(ctx: Context, row: CalendarRow) -> Calendar:
    return kinds.KINDS[row.source](unseal(ctx, row.secret), ctx.settings)


def _read_all(
    ctx: Context, owner: Person, found: list[Found]
) -> tuple[dict[str, Columns], dict[str, UserError]]:
    """The columns of each calendar by its address, and by name why any other was not read."""
    readable: dict[str, Columns] = {}
    faults: dict[str, UserError] = {}
    for number, each in enumerate(found):
        account = each.account
        name = ", ".join(filter(None, [urlsplit(account.url).hostname, each.title]))
        try:
            if number >= 2 * MOST:
                raise UserError(f"{MOST} calendars is the most. Connect it by its own address.")
            calendar = kinds.KINDS[each.source](account, ctx.settings)
            values, _ = read_into_columns(ctx, owner, calendar)
        except UserError as error:
            faults[name] = error
        else:
            secret = ctx.vault.seal(codec.dump(account))
            readable[account.url] = values | {"source": each.source, "name": name, "secret": secret}
    if not readable:
        raise next(iter(faults.values()))
    return readable, faults
