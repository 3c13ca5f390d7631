"""Rooms and other resources: calendar users that always answer for themselves."""

from datetime import datetime
from difflib import get_close_matches
from secrets import token_hex

from bot import jobs
from bot.command import Request
from bot.command.emoji import with_emoji
from bot.command.tokens import quote
from core.errors import UserError
from core.meeting import Group, GroupKind
from core.people import Person
from storage import calendars, people, queue
from storage.database import Database, Transaction

MOST = 40  # their list is one message
NAME_LENGTH = 60


def group_for(tx: Transaction, request: Request, seats: int = 0) -> list[Group]:
    """The group that stands for the room asked for, if one was."""
    if not (request.room or request.any_room):
        return []
    rooms = [named(tx, request.room).id] if request.room else _best_for(tx, seats)
    if not rooms:
        raise _no_such_room("There are no rooms yet.")
    return [Group(rooms, 1, kind=GroupKind.ROOMS)]


def exist(db: Database) -> bool:
    with db.read() as tx:
        return bool(people.rooms(tx))


def named(tx: Transaction, name: str) -> Person:
    if room := find(tx, name):
        return room
    every = [room.name for room in people.rooms(tx)]
    if len(every) > MOST:
        near = get_close_matches(name, every, 5, cutoff=0)
        problem = f"There is no room {quote(name)}. The nearest names are: {', '.join(near)}."
        raise UserError(problem, "room")
    names = ", ".join(every)
    raise _no_such_room(f"There is no room {quote(name)}" + (f", only: {names}." if names else "."))


def check_name(tx: Transaction, name: str) -> None:
    if not 0 < len(name) <= NAME_LENGTH:
        raise UserError(
            f"A room needs a name of at most {NAME_LENGTH} characters, "
            "as in: /schedule rooms add Blue Room.",
            "name",
        )
    if not find(tx, name) and sum(r.active and not r.suite for r in people.room_rows(tx)) >= MOST:
        raise UserError(f"There are already {MOST} rooms. Remove one first.", "name")


def add(tx: Transaction, name: str, zone: str) -> str:
    """Return the id of the room of that name, adding it if it is new."""
    check_name(tx, name)
    if room := find(tx, name):
        return room.id
    people.add_room(tx, new := f"room-{token_hex(6)}", name, zone)
    return new


def remove(tx: Transaction, room: Person, now: datetime) -> None:
    """It leaves its meetings as a deactivated account does, so their hosts are told."""
    people.change(tx, room.id, active=False)
    calendars.remove(tx, room.id)
    queue.add(tx, jobs.rejudge(tx, room.id, now))


def require_admin(person: Person) -> None:
    if not person.is_admin:
        raise UserError("Only a workspace admin can change rooms. Please ask one.", "name")


def is_named(room: Person, name: str) -> bool:
    return key_of(room.name) == key_of(name)


def find(tx: Transaction, name: str) -> Person | None:
    return next((room for room in people.rooms(tx) if is_named(room, name)), None)


def _best_for(tx: Transaction, seats: int) -> list[str]:
    """A suite may have hundreds. Those that seat everyone are taken, the smallest first."""
    rows = [row for row in people.room_rows(tx) if row.active]
    fitting = [row for row in rows if (row.capacity or seats) >= seats]
    largest = sorted(rows, key=lambda row: -(row.capacity or 0))
    return [row.id for row in sorted(fitting, key=lambda row: row.capacity or 0) or largest][:MOST]


def key_of(name: str) -> tuple[str, ...]:
    """`room Blue` finds the Blue Room."""
    words = with_emoji(name).casefold().split()  # a stored name may hold :ocean:
    return tuple([word for word in words if word != "room"] or words)


def _no_such_room(problem: str) -> UserError:
    return UserError(f"{problem} A workspace admin adds rooms with /schedule rooms add.", "room")
