"""The Bolt app. A listener commits what it was sent, and only then is the request acknowledged."""

import logging
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from secrets import token_hex

from pydantic import ValidationError
from slack_bolt import Ack, App, BoltContext, BoltResponse
from slack_bolt.authorization import AuthorizeResult

from bot.actions import ADD_GROUP, LINK, MORE_OPTIONS, READING, RUN, Choice, Export, Form, Move
from bot.context import Context
from bot.listeners import buttons, commands, events, messages, opening, submissions
from bot.slack import Json, SlackError
from core.text import well_formed
from storage.database import DATABASE_ERRORS

Listener = Callable[[Context, Json], Json | None]  # returns the acknowledgement's body

log = logging.getLogger(__name__)


def bolt_app(ctx: Context) -> App:
    ctx = replace(ctx, slack=ctx.slack.hurried())
    identity = AuthorizeResult(
        enterprise_id=None,
        team_id=ctx.db.workspace,
        bot_user_id=ctx.bot_user,
        bot_token=ctx.settings.bot_token,
    )
    quiet = logging.getLogger("slack_bolt")
    quiet.setLevel(logging.ERROR)  # its warnings quote whole requests
    app = App(
        name="convener",
        logger=quiet,
        client=ctx.slack.client,
        authorize=lambda: identity,
        # Otherwise Bolt acknowledges an event before its listener has committed anything.
        process_before_response=True,
        request_verification_enabled=False,  # bot.web does it, before the body is parsed
    )
    app.error(_on_error)

    def bind(listener: Listener) -> Callable[..., None]:
        def run(ack: Ack, body: Json, context: BoltContext) -> None:
            context["understood"] = True
            ctx.traffic.note_request()
            with ctx.metrics.acknowledgement.time():
                ack(listener(ctx, well_formed(body)) or "")

        return run

    app.command(ctx.settings.command)(bind(commands.on_command))
    app.action(_one_of(Move))(bind(buttons.on_move))
    app.action(_one_of(Choice))(bind(buttons.on_choice))
    app.action(_one_of(Export))(bind(buttons.on_export))
    app.action(re.compile(f"^{RUN}_"))(bind(buttons.on_run))
    app.action(re.compile(rf"^{READING}_\d$"))(bind(buttons.on_reading))
    app.action(re.compile(f"^{LINK}_"))(bind(lambda _ctx, _body: None))
    app.action(_one_of(Form))(bind(opening.on_form_button))
    app.action(ADD_GROUP)(bind(opening.on_add_group))
    app.action(MORE_OPTIONS)(bind(opening.on_more_options))
    app.shortcut(_one_of(["schedule", "schedule_from_message"]))(bind(opening.on_shortcut))
    app.view(_one_of(Form))(bind(submissions.on_submission))
    app.event("app_home_opened")(bind(events.on_home_opened))
    app.event("message")(bind(messages.on_message))
    app.event("app_mention")(bind(messages.on_mention))
    app.event("user_change")(bind(events.on_user_change))
    app.event("channel_id_changed")(bind(events.on_channel_id_changed))
    app.event(re.compile(""))(bind(lambda _ctx, _body: None))
    return app


def _one_of(ids: Iterable[str]) -> re.Pattern[str]:
    return re.compile(f"^({'|'.join(ids)})$")


def _on_error(error: Exception, context: BoltContext) -> BoltResponse:
    """Anything but a 200 is no acknowledgement: Slack resends an event, or tells the person."""
    if isinstance(error, ValidationError) or not context.get("understood"):
        log.warning("Refused a malformed request (%s)", type(error).__name__)
        return BoltResponse(status=400, body="Bad Request")
    if isinstance(error, (SlackError, *DATABASE_ERRORS)):
        log.warning("A request was not acknowledged: %s", error)
        return BoltResponse(status=503, body="Service Unavailable")
    reference = token_hex(4)
    log.error("A request failed, reference %s", reference, exc_info=error)
    return BoltResponse(status=500, body=f"Something went wrong. Reference: {reference}")
