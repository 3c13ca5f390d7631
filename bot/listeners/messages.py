"""A DM to the bot, or a mention of it in a channel. Each is read as the command would be."""

import re

from bot import jobs
from bot.calendars.dropped_files import Drop
from bot.command import plain
from bot.context import Context
from bot.delivery import threads
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.jobs import Kind
from bot.listeners import commands, small_talk
from bot.listeners.payloads import DirectMessage, Event
from bot.slack import Json
from bot.views import notices
from bot.views.help import Remark, help_view, pleasantry
from core.errors import UserError
from storage import inbox
from storage.database import Transaction

_FROM_A_PERSON = (None, "file_share", "thread_broadcast")
_PEOPLE = re.compile(r"<[@#!]|\bof anyone\b|(?i:\b(?:with\b|invite\b|w/))[^/]{0,80}?\w@[\w-]+\.\w")
# "@Convener is great, @ana" and "thanks, see you tomorrow @ana" name people and ask for nothing.
_CHAT = re.compile(r"(?i)(is|was|has|thanks|thank you|thx|sorry|see you)\b")
_ADDRESS = re.compile(r"://|\w\.\w+(:\d+)?/")
_LOGIN = re.compile(r"\w\.[a-z]{2,}(:\d+)?\s+\S+\s+\S")  # after a server's bare name
_EXPOSED = (
    "Everyone in this channel can read your message. If it holds a secret address or a password, "
    "delete it and have that changed. Next time, use /schedule calendar or a DM to me."
)


def on_message(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    message = DirectMessage.model_validate(notice.event)
    if not (message.user and _is_said(ctx, message) and message.channel_type == "im"):
        return
    thread = message.thread_ts
    asker = Asker(message.user, ctx.now(), thread=thread, channel=thread and message.channel)
    draft = _draft(ctx, asker, message)
    draft.direct = True
    # A remark under one of the bot's messages, or on a file, seldom asks for a new meeting.
    draft.tentative = bool(thread or message.files)
    with ctx.db.write() as tx:
        if not inbox.is_new(tx, notice.event_id, asker.at):
            return
        for file in message.files:
            drop = Drop(asker, file.id, file.name or "", file.url)
            asker.wait_for(tx, jobs.job(Kind.DROPPED_FILE, asker.at, drop))
        if not message.files or _PEOPLE.search(draft.text):
            _take(ctx, tx, asker, draft)


def on_mention(ctx: Context, body: Json) -> None:
    notice = Event.model_validate(body)
    message = DirectMessage.model_validate(notice.event)
    channel, thread = message.channel, message.thread_ts or message.ts
    if not (message.user and channel and thread and _is_said(ctx, message)):
        return
    asker = Asker(message.user, ctx.now(), thread=thread, channel=channel)
    draft = _draft(ctx, asker, message)
    draft.channel, draft.thread = channel, thread
    # "@ben, have you tried @Convener?" is about the bot, and not to it.
    is_addressed = small_talk.remark_in(_own_mention(ctx).split(message.text)[0])
    draft.tentative = not (is_addressed or re.search(r"\bwith (<[@#!]|\S+@\w)", draft.text, re.I))
    with ctx.db.write() as tx:
        if not inbox.is_new(tx, notice.event_id, asker.at):
            return
        if thread != message.ts:
            threads.note_open(tx, channel, thread, asker.at)
        _take(ctx, tx, asker, draft)
        is_login = commands.name_in(draft.text) in ("calendar", "rooms")
        if is_login and any(each.search(plain(draft.text)) for each in (_ADDRESS, _LOGIN)):
            asker.tell(tx, notices.say(notices.worded(_EXPOSED, ctx.settings.command)))


def _is_said(ctx: Context, message: DirectMessage) -> bool:
    """Slack sends a mention again when it is edited, and mending a typo must not invite twice."""
    is_bot = message.bot_id or message.user in (ctx.bot_user, "USLACKBOT")
    return not (is_bot or message.edited is not None) and message.subtype in _FROM_A_PERSON


def _own_mention(ctx: Context) -> re.Pattern[str]:
    return re.compile(rf"<@{re.escape(ctx.bot_user)}(?:\|[^<>]*)?>[,:]?")


def _draft(ctx: Context, asker: Asker, message: DirectMessage) -> Draft:
    """Its text is without the bot's name, a greeting before that, or a pasted command's name."""
    first, *rest = (part.strip() for part in _own_mention(ctx).split(message.text))
    is_greeting = any(rest) and small_talk.remark_in(first) and not small_talk.remark_in(rest[0])
    text = " ".join(filter(None, rest if is_greeting else [first, *rest]))
    names = "|".join(map(re.escape, (ctx.settings.command, "/schedule")))
    text = re.sub(rf"^([`*_]*)(?:{names})(?:\1(?:\s+|$)|(\s+))", _without_name, text, flags=re.I)
    is_foreign = (message.user_team or message.team or ctx.db.workspace) != ctx.db.workspace
    return Draft(asker.user, asker.at, None, text, foreign=is_foreign)


def _without_name(found: re.Match[str]) -> str:
    """Formatting that goes on past the name keeps its opening mark."""
    return found[1] if found[2] else ""


def _take(ctx: Context, tx: Transaction, asker: Asker, draft: Draft) -> None:
    command, name = ctx.settings.command, commands.name_in(draft.text)
    remark = small_talk.remark_in(draft.text)
    if words := re.sub(r"<[@#!][^<>]*>", "", draft.text).strip():  # as in "thanks @ana"
        draft.tentative |= small_talk.remark_in(words) is not None
    draft.tentative |= bool(_CHAT.match(draft.text))
    try:
        if name == "help" or remark is Remark.HELP:
            asker.tell(tx, help_view(command))
        elif remark:
            asker.tell(tx, pleasantry(remark, command), public=True)
        elif name == "rooms" and draft.foreign:
            raise UserError("To see or change rooms, write: /schedule rooms")
        elif not name and _is_stray_address(draft.text):
            raise UserError(
                "To connect a calendar, write: /schedule calendar ADDRESS. "
                "For a meeting, name the people with @."
            )
        else:
            commands.take(ctx, tx, asker, draft)
    except UserError as error:
        asker.tell(tx, notices.say(notices.worded(error, command)))


def _is_stray_address(text: str) -> bool:
    """With nobody named it is no meeting's place, and a refusal would store and quote it."""
    return not _PEOPLE.search(text) and any(each.search(plain(text)) for each in (_ADDRESS, _LOGIN))
