"""The suites' rooms, which are listed when someone asks for one."""

import logging
from collections import Counter
from datetime import timedelta

from bot import jobs, rooms
from bot.command.request import Request
from bot.context import Context
from bot.jobs import Kind
from bot.suites.interface import Denied, Room, SuiteError
from bot.suites.kinds import suites
from core.errors import UserError
from storage import people, queue
from storage.database import Transaction
from storage.events import fingerprint
from storage.queue import Job
from storage.tables import PersonRow

FRESH = timedelta(days=1)

log = logging.getLogger(__name__)


def list_for(ctx: Context, request: Request) -> None:
    """A request waits for the list only if it cannot be met without."""
    if not (suites(ctx) and (request.room or request.any_room)):
        return
    with ctx.db.read() as tx:
        listed = [row for row in people.room_rows(tx) if row.suite and row.active]
        is_met = rooms.find(tx, request.room) if request.room else listed
    if not is_met:
        fault = refresh(ctx)
        # A company that has not granted the list may still have rooms that an admin added.
        if fault and not (isinstance(fault, Denied) or request.room_as_place):
            raise UserError(f"I could not list the rooms. {fault} Please try again.", "room")
    elif any(row.checked_at and row.checked_at < ctx.now() - FRESH for row in listed):
        with ctx.db.write() as tx:
            queue.add(tx, [jobs.job_for(Kind.LIST_ROOMS, ctx.now(), "")])


def list_rooms(ctx: Context, _job: Job) -> None:
    refresh(ctx)


def refresh(ctx: Context) -> SuiteError | None:
    """A suite that fails keeps the rooms that it had, and its fault is returned."""
    fault = None
    for source, suite in suites(ctx).items():
        try:
            listed = suite.rooms()
        except SuiteError as error:
            log.warning("The rooms were not listed: %s", error.nameless)
            fault = error
        else:
            with ctx.db.write() as tx:
                replace_rooms(ctx, tx, source, listed)
    return fault


def replace_rooms(ctx: Context, tx: Transaction, source: str, listed: list[Room]) -> None:
    rows, now = people.room_rows(tx), ctx.now()
    known = {row.email: row for row in rows if row.suite == source}
    # A room that an admin added by name is the suite's room of that name, and keeps its bookings.
    added = {rooms.key_of(row.name): row for row in rows if row.active and not row.suite}
    namesakes = Counter(rooms.key_of(room.name) for room in listed)
    for room in listed:
        email, name = room.email.lower(), " ".join(room.name.split())
        if namesakes[rooms.key_of(room.name)] > 1:
            name = f"{name[:40]} {email.partition('@')[0][-12:]}"
        name = name[: rooms.NAME_LENGTH] or email[: rooms.NAME_LENGTH]
        old = known.pop(email, None) or added.pop(rooms.key_of(name), None)
        id_ = old.id if old else f"room-{fingerprint(email)}"
        row = PersonRow(workspace=tx.workspace, id=id_, name=name, email=email, is_room=True)
        row.suite, row.capacity, row.checked_at = source, room.capacity, now
        row.slack_zone = old.slack_zone if old else "UTC"
        tx.put(row)
    for gone in (row for row in known.values() if row.active):
        rooms.remove(tx, people.load_one(tx, gone.id), now)
