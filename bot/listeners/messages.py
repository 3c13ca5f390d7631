"""A DM to the bot, or a mention of it in a channel. Each is stored, to be read as a command is."""

from bot.calendars.dropped_files import Drop
from bot.context import Context
from bot.delivery import threads
from bot.delivery.asker import Asker
from bot.listeners.lines import Line, Said, Words
from bot.listeners.payloads import DirectMessage, Event, Message
from bot.membership import SYSTEM_USERS
from bot.slack import Json
from storage import inbox, queue

_FROM_A_PERSON = (None, "file_share", "thread_broadcast")


def on_message(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    message = DirectMessage.model_validate(notice.event)
    if message.subtype != "message_changed":
        if message.is_direct:
            _store(ctx, notice, message)
    elif (edit := _edit_in(notice)) and (edit.is_direct or ctx.own_mention.search(edit.text)):
        _store(ctx, notice, edit)


def on_mention(ctx: Context, body: Json) -> None:
    """A mention can be a second copy of a DM, or the edit of a message."""
    notice = Event.model_validate(body)
    message = DirectMessage.model_validate(notice.event)
    if message.channel and message.ts:
        _store(ctx, notice, message)


def _edit_in(notice: Event) -> DirectMessage | None:
    """Slack also reports a change when it only adds a link's preview or counts a reply."""
    change = DirectMessage.model_validate(notice.event)
    message = DirectMessage.model_validate(notice.event.get("message") or {})
    message.channel, message.channel_type = change.channel, change.channel_type
    if before := notice.event.get("previous_message"):
        if Message.model_validate(before).text == message.text:
            return None
        message.edited = message.edited or {"ts": change.ts}
    return message if message.edited is not None and message.ts else None


def _store(ctx: Context, notice: Event, message: DirectMessage) -> None:
    user, channel = message.user, message.channel
    if not user or user in (ctx.bot_user, *SYSTEM_USERS) or message.subtype not in _FROM_A_PERSON:
        return
    parent = None if message.thread_ts == message.ts else message.thread_ts
    thread = parent if message.is_direct else parent or message.ts
    asker = Asker(user, ctx.now(), thread=thread, channel=thread and channel)
    # An event's own word on its author's workspace can be missing, or be the organisation's.
    line = Line(
        asker,
        Words.of(ctx, message.text),
        None if message.is_direct else channel,
        foreign=True,
        said=_said(ctx, asker, message),
    )
    job = line.as_job()
    with ctx.db.write() as tx:
        if inbox.is_new(tx, notice.event_id, asker.at):
            queue.add(tx, [job])
            if line.channel and parent:
                threads.note_open(tx, line.channel, parent, asker.at)


def _said(ctx: Context, asker: Asker, message: DirectMessage) -> Said:
    edited_ts = None
    if message.edited is not None:
        edited_ts = _seconds(message.edited.get("ts")) or asker.at.timestamp()
    files = message.files if message.is_direct and not edited_ts else []
    forwarded = next(iter(message.attachments), None)
    return Said(
        _seconds(message.ts),
        edited_ts,
        direct=message.is_direct,
        by_app=bool(message.bot_id),
        files=tuple(Drop(asker, file.id, file.name or "", file.url) for file in files),
        forwarded=Words.of(ctx, forwarded.text) if forwarded else None,
        forwarded_from=forwarded.author if forwarded else None,
    )


def _seconds(ts: object) -> float | None:
    whole, _, fraction = str(ts).partition(".")
    return float(str(ts)) if (whole + fraction).isdecimal() and len(whole) <= 10 else None
