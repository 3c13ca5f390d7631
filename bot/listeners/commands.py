"""The slash command, and a line that is read as one."""

import hashlib
from dataclasses import replace

from bot.command import subcommand
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.jobs import Kind
from bot.listeners.opening import start_form
from bot.listeners.payloads import Command
from bot.listeners.small_talk import remark_in
from bot.people import subcommands
from bot.slack import Json
from bot.views.help import Remark, help_view, pleasantry
from storage import inbox
from storage.database import Transaction


def on_command(ctx: Context, body: Json) -> Json | None:
    command = Command.model_validate(body)
    asker, text = Asker(command.user_id, ctx.now(), command.response_url), command.text.strip()
    if name_in(text) == "help":
        return help_view(ctx.settings.command).as_message()
    draft = Draft(asker.user, asker.at, command.channel, text)
    if not text:
        start_form(ctx, asker, draft, command.trigger_id)
        return None
    if (remark := remark_in(text)) and remark in (Remark.HELLO, Remark.THANKS):
        return pleasantry(remark, ctx.settings.command).as_message()

    receipt = hashlib.sha256(command.model_dump_json().encode()).hexdigest()
    with asker.told_of_errors(ctx), ctx.db.write() as tx:
        if inbox.is_new(tx, receipt, asker.at):
            take(ctx, tx, asker, draft)
    return None


def name_in(text: str) -> str:
    """Of the subcommand. A line that asks for a meeting has none."""
    return (subcommand(text) or ("", ""))[0]


def take(ctx: Context, tx: Transaction, asker: Asker, draft: Draft) -> None:
    """Queue what the draft's text asks for. Nothing is written if that is refused."""
    name, words = subcommand(draft.text) or ("", "")
    if name not in ("calendar", "rooms"):
        subcommands.refuse_stray_calendar(draft.text)
    if name == "when":
        # Formatting can span `when` and its question, which is read on its own.
        asker.submit(tx, replace(draft, text=f"when {words}"), Kind.WHEN)
    elif name:
        asker.wait_for(tx, subcommands.job_for_typed(ctx, asker, name, words))
    else:
        asker.submit(tx, draft)
