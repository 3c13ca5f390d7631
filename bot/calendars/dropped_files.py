"""A file dropped in the bot's DM: a calendar, or an iTIP reply to an invite."""

from dataclasses import dataclass

from bot import directory, jobs
from bot.actions import Click, Move
from bot.calendars import connecting, fetch
from bot.context import Context
from bot.delivery.asker import Asker
from bot.slack import BAD_TOKEN, Moved, Refused
from bot.views import personal
from core import limits
from core.calendars import itip
from core.errors import UserError
from core.people import Person
from storage import codec, inbox, meetings, people
from storage.calendars import Source
from storage.queue import Job


@dataclass(frozen=True)
class Drop:
    asker: Asker
    file: str
    name: str = ""
    url: str = ""  # Slack Connect gives only the id


def take(ctx: Context, job: Job) -> None:
    drop = codec.load(Drop, job.payload)
    with drop.asker.told_of_errors(ctx):
        person = directory.person(ctx, drop.asker.user)
        name, content = _download(ctx, drop)
        if len(content) <= limits.CALENDAR_BYTES and (reply := itip.read_reply(content)):
            _answer(ctx, person, reply, job.key)
            return
        values = connecting.read(ctx, person, content)
        with ctx.db.write() as tx:
            row = connecting.keep(tx, person.id, name, source=Source.FILE, name=name, **values)
            drop.asker.show(tx, personal.connected(row, person, ctx.settings.command))


def _download(ctx: Context, drop: Drop) -> tuple[str, bytes]:
    name, url = drop.name, drop.url
    try:
        if not url:
            file = ctx.slack.call("files.info", file=drop.file)["file"]
            name = file.get("name") or ""
            url = file.get("url_private_download") or file.get("url_private") or ""
        return name[:100] or "calendar", _content(ctx, url)
    except Refused as error:
        if error.code in BAD_TOKEN:
            raise
        raise UserError(
            f"Slack would not give me that file ({error.code}), so nothing was changed. "
            "Please upload it here again."
        ) from None


def _content(ctx: Context, url: str) -> bytes:
    """A host other than Slack's gets no token, and is guarded as a calendar's address is."""
    try:
        return ctx.slack.download(url, limits.CALENDAR_BYTES)
    except Moved as moved:
        elsewhere = moved.url
    try:
        response = fetch.request("GET", elsewhere, ctx.settings.calendar_hosts, headers={})
    except UserError as error:
        raise UserError(
            f"Slack sent me to another server for that file, and I could not get it there. {error}"
        ) from None
    if response.status != 200:
        raise Refused("download", f"http_{response.status}")
    return response.content


def _answer(ctx: Context, person: Person, reply: itip.Reply, receipt: str) -> None:
    with ctx.db.write() as tx:
        if not inbox.is_new(tx, receipt, ctx.now()):
            return
        meeting = meetings.load(tx, reply.meeting)
        if meeting is None or person.id not in meeting.invitees:
            raise UserError(
                "That file replies to a meeting that you are not invited to, so nothing was "
                "changed. Ask the host for the request file, and reply to that."
            )
        addresses = {each.email.casefold() for each in people.load(tx, meeting.invitees).values()}
        if reply.email.casefold() in addresses - {person.email.casefold(), ""}:
            raise UserError(
                "That is another invitee's reply. Ask them to send it to me themselves."
            )
        answers = tuple(itip.answers_from(reply, meeting, ctx.now()).items())
        if meeting.live_slots and not answers:
            raise UserError(
                "That reply covers none of the times now on offer, so nothing was changed. "
                "Please answer the invite with its buttons."
            )
        jobs.submit(tx, Click(Move.REPLY, meeting.id, person.id, ctx.now(), answers=answers))
