"""The jobs that read a stored line and queue what it asks for.

Reading can take a while, so it is over before the transaction that stores its outcome begins.
"""

import logging
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from secrets import token_hex

from bot import directory, drafts, jobs
from bot.actions import Form
from bot.command import plain, subcommand
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.jobs import Kind
from bot.listeners import edits
from bot.listeners.lines import ChosenReading, Line, Said
from bot.listeners.opening import request_about
from bot.listeners.small_talk import remark_in
from bot.people import subcommands
from bot.slack import Refused, SlackError
from bot.views import blocks, notices
from bot.views.help import Remark, help_view, pleasantry
from core.errors import UserError
from storage import codec, inbox
from storage.database import DATABASE_ERRORS, Transaction
from storage.queue import Job, Revoked

Step = Callable[[Transaction], None]  # stores what a line has been found to ask for

_PEOPLE = re.compile(r"<[@#!]|\bof anyone\b|(?i:\b(?:with\b|invite\b|w/))[^/]{0,80}?\w@[\w-]+\.\w")
_ADDRESS = re.compile(r"://|\w\.\w+(:\d+)?/")
_LOGIN = re.compile(r"\w\.[a-z]{2,}(:\d+)?\s+\S+\s+\S")  # after a server's bare name
# Slack's MCP server signs what it posts for a person with this.
_SIGNATURE = re.compile(r"[*_]{0,2}\bSent using[*_]{0,2}\s<@\w+(\|[^<>]*)?>[*_.\s]*$")
_EXPOSED = (
    "Everyone in this channel can read your message. If it holds a secret address or a password, "
    "delete it and have that changed. Next time, use /schedule calendar or a DM to me."
)
_NOT_A_CALENDAR = (
    "To connect a calendar, write: /schedule calendar ADDRESS. "
    "For a meeting, name the people with @."
)

log = logging.getLogger(__name__)


def read_line(ctx: Context, job: Job) -> None:
    line = codec.load(Line, job.payload)
    asker, said = line.asker, line.said
    if said and said.by_app and directory.person(ctx, asker.user).is_bot:
        return
    draft = Draft(asker.user, asker.at, line.channel, foreign=line.foreign)
    steps = _read_or_refuse(ctx, line, draft)
    with ctx.db.decide() if said else ctx.db.write() as tx:
        if not inbox.is_new(tx, job.key, ctx.now()):
            return
        for drop in said.files if said else ():
            if inbox.is_new(tx, f"file:{drop.file}:{said and said.ts}", asker.at):
                asker.wait_for(tx, jobs.job(Kind.DROPPED_FILE, asker.at, drop))
        if steps and (said is None or edits.admit(ctx, tx, asker, said, draft)):
            for step in steps:
                step(tx)


def take_reading(ctx: Context, job: Job) -> None:
    """A reading counts as typed when its line was, so that "tomorrow" is still that day."""
    chosen = codec.load(ChosenReading, job.payload)
    asker = chosen.asker
    with ctx.db.read() as tx:
        old = drafts.load(tx, chosen.draft, asker.user)
    is_question = old is not None and name_in(old.text) == "when"
    looking = _step_to_look(ctx, chosen, old) if old and not is_question else None
    with ctx.db.write() as tx:
        if not inbox.is_new(tx, job.key, ctx.now()):
            return
        if looking:
            looking(tx)
            return
        old = drafts.load(tx, chosen.draft, asker.user)
        is_offered = old and chosen.number < len(old.readings)
        if not (old and is_offered and inbox.is_new(tx, f"reading:{old.id}", asker.at)):
            asker.tell(tx, notices.say("That is no longer open, so nothing more was sent."))
            return
        meant = old.readings[chosen.number]
        text = f"when {meant.text}" if is_question else meant.text
        inbox.remove_draft(tx, old.id, old.host)
        draft = replace(old.retyped(text), id=drafts.successor(old.id))
        asker.submit(tx, draft, Kind.WHEN if is_question else Kind.REQUEST, replace=True)
        for text in meant.more:
            asker.submit(tx, old.retyped(text))


def _step_to_look(ctx: Context, chosen: ChosenReading, old: Draft) -> Step | None:
    """A reading that is a subcommand only shows something, so the preview stays open."""
    for meant in old.readings[chosen.number : chosen.number + 1]:
        name, words = subcommand(meant.text) or ("", "")
        if name == "when":
            return step_for(ctx, chosen.asker, old.retyped(meant.text))
        if name in ("list", "cancel", "reschedule"):
            job = subcommands.as_job(chosen.asker, name, words, old.at)
            return partial(chosen.asker.wait_for, job=job)
    return None


def name_in(text: str) -> str:
    """The name of a line's subcommand. A line that asks for a meeting has none."""
    return (subcommand(text) or ("", ""))[0]


def step_for(ctx: Context, asker: Asker, draft: Draft) -> Step:
    """What queues the subcommand, the question or the meeting that a draft's text asks for."""
    name, words = subcommand(draft.text) or ("", "")
    if name not in ("calendar", "rooms"):
        subcommands.refuse_stray_calendar(draft.text)
    if name == "help":
        return partial(asker.tell, view=help_view(ctx.settings.command))
    if name == "when":
        # Formatting can span `when` and its question, which is read on its own.
        return lambda tx: asker.submit(tx, replace(draft, text=f"when {words}"), Kind.WHEN)
    if name == "rooms" and draft.foreign:
        directory.require_own(ctx, asker.user, to="see its rooms")
    if name in ("cancel", "reschedule"):
        return partial(asker.wait_for, job=subcommands.job_to_find(asker, name, words, draft))
    if name:
        job = subcommands.job_for_typed(ctx, asker, name, words, draft.at)
        return partial(asker.wait_for, job=job)
    return partial(asker.submit, draft=draft)


def _read_or_refuse(ctx: Context, line: Line, draft: Draft) -> list[Step]:
    """The draft is filled in on the way. A refusal here quotes nothing, as it may be a secret."""
    asker, warnings = line.asker, list[Step]()
    try:
        draft.text = line.words.text(ctx)
        if line.said is None:
            return [_read_command(ctx, asker, draft)]
        _tidy(ctx, asker, line.said, draft)
        if line.said.files and not _PEOPLE.search(draft.text):
            return []
        if line.said.by_app and not (draft.text or line.said.forwarded):
            return []  # a tool can post blocks with no words, which is no greeting
        if not draft.direct and _is_login(draft.text):
            warnings.append(_saying(ctx, asker, _EXPOSED))
        return [_read_message(ctx, asker, line.said, draft), *warnings]
    except (UserError, Refused) as fault:
        return [_saying(ctx, asker, notices.explained(fault)), *warnings]
    except (SlackError, OSError, Revoked, *DATABASE_ERRORS):
        raise
    except Exception:
        reference = token_hex(4)
        log.exception("A line was set aside, reference %s", reference)
        return [partial(asker.tell, view=notices.fault(reference))]


def _read_command(ctx: Context, asker: Asker, draft: Draft) -> Step:
    remark = remark_in(draft.text)
    if remark and remark in (Remark.HELLO, Remark.THANKS):
        return partial(asker.tell, view=pleasantry(remark, ctx.settings.command))
    return step_for(ctx, asker, draft)


def _read_message(ctx: Context, asker: Asker, said: Said, draft: Draft) -> Step:
    command, name, remark = ctx.settings.command, name_in(draft.text), remark_in(draft.text)
    if said.forwarded and not draft.text:
        return _offer_form(ctx, asker, draft, said.forwarded.text(ctx), said.forwarded_from)
    if name == "help" or remark is Remark.HELP:
        return partial(asker.tell, view=help_view(command))
    if remark:
        return partial(asker.tell, view=pleasantry(remark, command), public=True)
    # With nobody named it is no meeting's place, and a refusal would store and quote it.
    if not name and not _PEOPLE.search(draft.text) and _has_address(draft.text):
        raise UserError(_NOT_A_CALENDAR)
    return step_for(ctx, asker, draft)


def _tidy(ctx: Context, asker: Asker, said: Said, draft: Draft) -> None:
    """Leave in the draft only what a command would have, and note where and when it was said."""
    first, *rest = (part.strip() for part in ctx.own_mention.split(_SIGNATURE.sub("", draft.text)))
    is_greeting = any(rest) and remark_in(first) and not remark_in(rest[0])
    text = " ".join(filter(None, rest if is_greeting else [first, *rest]))
    pasted = "|".join(map(re.escape, (ctx.settings.command, "/schedule")))
    text = re.sub(rf"^([`*_]*)(?:{pasted})(?:\1(?:\s+|$)|(\s+))", _without_name, text, flags=re.I)
    draft.text, draft.at, draft.direct = text, said.typed_at(asker.at), said.direct
    draft.thread = None if said.direct else asker.thread
    draft.tentative = _may_ask_nothing(asker, said, first, text)


def _may_ask_nothing(asker: Asker, said: Said, before_mention: str, text: str) -> bool:
    words = re.sub(r"<[@#!][^<>]*>", "", text).strip()  # as in "thanks @ana"
    if words and remark_in(words):
        return True
    if said.direct:
        # A remark under one of the bot's messages, or on a file, seldom asks for a new meeting.
        return bool(asker.thread or said.files)
    # "@ben, have you tried @Convener?" is about the bot, and not to it.
    return not (remark_in(before_mention) or re.search(r"\bwith (<[@#!]|[^\s@]+@\w)", text, re.I))


def _offer_form(ctx: Context, asker: Asker, draft: Draft, text: str, author: str | None) -> Step:
    """A forwarded message is someone else's words, so it is a subject and never an order."""
    if _is_login(text):
        raise UserError(_NOT_A_CALENDAR)
    subcommands.refuse_stray_calendar(text)
    draft.request = request_about(ctx, asker, text, author)
    lead = "I do nothing on a forwarded message alone, but I can set up a meeting about it."

    def offer(tx: Transaction) -> None:
        drafts.save(tx, draft)
        button = blocks.button("Meet about this", Form.MEETING, draft.id)
        asker.tell(tx, blocks.view(lead, blocks.plain(lead), blocks.actions(button)))

    return offer


def _saying(ctx: Context, asker: Asker, text: UserError | str) -> Step:
    return partial(asker.tell, view=notices.say(notices.worded(text, ctx.settings.command)))


def _without_name(found: re.Match[str]) -> str:
    """Formatting that goes on past the name keeps its opening mark."""
    return found[1] if found[2] else ""


def _is_login(text: str) -> bool:
    return name_in(text) in ("calendar", "rooms") and _has_address(text)


def _has_address(text: str) -> bool:
    return any(each.search(plain(text)) for each in (_ADDRESS, _LOGIN))
