"""Files for the host: who answered what, and the invite as an iTIP request."""

import csv
import io
from dataclasses import dataclass

from bot import directory
from bot.actions import Export
from bot.context import Context
from bot.delivery.asker import Asker
from bot.delivery.replies import upload
from bot.views import notices
from bot.views.manage import stances
from bot.views.scene import Scene, named_groups, quorum_of
from core import ics
from core.calendars import itip
from core.errors import UserError
from core.meeting import Status
from core.turn import Turn
from core.zones import local
from storage import codec, meetings, people, queue
from storage.queue import Job


@dataclass(frozen=True)
class Order:
    asker: Asker
    export: Export
    meeting: str


def export(ctx: Context, job: Job) -> None:
    order = codec.load(Order, job.payload)
    user = order.asker.user
    asker = directory.last_known(ctx, user, since=order.asker.at)  # an admin may no longer be one
    with order.asker.told_of_errors(ctx):
        with ctx.db.read() as tx:
            if (meeting := meetings.load(tx, order.meeting)) is None:
                raise UserError(notices.GONE)
            turn = Turn(
                meeting,
                people.load(tx, {meeting.host, *meeting.members}) | {user: asker},
                ctx.now(),
            )
        turn.require_host(user)
        if order.export is Export.ANSWERS:
            name, content = ics.file_name(meeting, "csv"), answers_csv(turn)
        else:
            turn.require_status(Status.OPEN)
            name = ics.file_name(meeting, "request.ics")
            content = itip.write_request(meeting, turn.people, turn.now)
        with ctx.db.write() as tx:
            queue.add(tx, [upload(user, name, content, turn.now)])


def answers_csv(turn: Turn) -> bytes:
    """A row for each person in each group, and a column for each slot of every round."""
    meeting, file = turn.meeting, io.StringIO()
    slots = sorted(meeting.offered, key=lambda slot: slot.start)
    zone = Scene(meeting, turn.people, turn.now, "").meeting_clock.name
    starts = [f"{local(s.start, meeting.zone):%Y-%m-%d %H:%M} {zone}" for s in slots]
    columns = [stances(meeting, slot, slot.start) for slot in slots]
    rows = [["name", "group", "quorum", *starts]]
    for index, name in named_groups(meeting).items():
        group = meeting.groups[index]
        for person in group.members:
            answers = [column[person] for column in columns]
            rows.append([turn.person(person).name or person, name, quorum_of(group), *answers])
    csv.writer(file, quoting=csv.QUOTE_ALL).writerows(map(_as_text, row) for row in rows)
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads UTF-8


def _as_text(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, quoted or not."""
    cell = " ".join(cell.split())
    return f"'{cell}" if cell.startswith(tuple("=+-@＝＋－＠")) else cell
