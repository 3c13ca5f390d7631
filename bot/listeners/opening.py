"""Opening a form. Its trigger lasts three seconds, so here a listener does call Slack."""

import logging
from dataclasses import dataclass, replace

from bot import directory, drafts, jobs, names
from bot.actions import Form
from bot.command import Audience, GroupRequest, Mention, Request
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.forms import calendar, fields, hours, meeting
from bot.forms.dates import MOVE_FORMS
from bot.jobs import Kind
from bot.listeners.payloads import Interaction, MeetingButton, postable
from bot.meetings import corrections, moves
from bot.people import home
from bot.slack import Json, SlackError
from bot.views import notices
from bot.views.blocks import Block
from bot.views.manage import manage
from bot.views.scene import Scene
from core import limits
from core.errors import UserError
from core.shown import Shown
from core.turn import Outdated
from storage import codec, people, queue

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Origin:
    """What a form is about and where it was opened. Slack hands it back with the submission."""

    subject: str = ""  # a meeting or a draft
    response_url: str | None = None
    from_home: bool = False
    groups: int = 0
    thread: str | None = None  # in the response URL's channel
    shown: Shown | None = None  # of the meeting, when the form was opened
    short: bool = False  # More options has not been pressed
    # Where the card goes. The short form has no field for it, and may outlive its draft.
    card_channel: str | None = None
    card_thread: str | None = None
    corrects: str | None = None  # the meeting, if it was opened with Edit on a read-back


def on_form_button(ctx: Context, body: Json) -> None:
    press = Interaction.model_validate(body)
    form, asker = Form(press.action.action_id), press.asker(ctx.now())
    origin = Origin("", asker.response_url, asker.from_home, thread=asker.thread)
    view: Block | None
    with asker.told_of_errors(ctx):
        if form is Form.MEETING:
            view = meeting_form(ctx, _draft_for(ctx, asker, press.action.value), origin)
        elif form is Form.CORRECT:
            subject = MeetingButton.read(press.action.value).meeting
            view = meeting_form(ctx, _correction_of(ctx, asker, subject), origin)
        elif form is Form.MANAGE or form in MOVE_FORMS:
            subject = MeetingButton.read(press.action.value).meeting
            view = _about_meeting(ctx, press, form, replace(origin, subject=subject))
        else:
            view = _personal(ctx, asker, form, origin)
        if view:
            show(ctx, "views.push" if press.modal else "views.open", press.trigger_id, view)


def on_shortcut(ctx: Context, body: Json) -> None:
    """From a message, the meeting is about it, with its author, and posted in its thread."""
    press = Interaction.model_validate(body)
    asker, message = press.asker(ctx.now()), press.message
    channel = postable(press.channel.id, press.channel.name) if press.channel else None
    draft = Draft(asker.user, asker.at, channel, foreign=True)
    if message.ts:
        draft.request = request_about(ctx, asker, message.text, message.user)
        draft.thread = message.thread_ts or message.ts
    start_form(ctx, asker, draft, press.trigger_id)


def request_about(ctx: Context, asker: Asker, text: str, author: str | None) -> Request:
    """A meeting with a message's author, and with the message as its agenda."""
    invited = [author] if author and author not in (asker.user, ctx.bot_user) else []
    group = GroupRequest(tuple(Mention(Audience.USER, each) for each in invited))
    agenda = names.in_message(ctx, text[: 2 * limits.AGENDA])[: limits.AGENDA]
    return Request("", groups=(group,), agenda=agenda)


def on_more_options(ctx: Context, body: Json) -> None:
    _expand(ctx, body, more_groups=0)


def on_add_group(ctx: Context, body: Json) -> None:
    _expand(ctx, body, more_groups=1)


def start_form(ctx: Context, asker: Asker, draft: Draft, trigger: str) -> None:
    with ctx.db.write() as tx:
        drafts.save(tx, draft)
        queue.add(tx, [jobs.job_for(Kind.LOOK_UP, asker.at, asker.user)])  # for their zone
    with asker.told_of_errors(ctx):
        origin = Origin("", asker.response_url, thread=asker.thread, short=True)
        show(ctx, "views.open", trigger, meeting_form(ctx, draft, origin))


def meeting_form(ctx: Context, draft: Draft, origin: Origin) -> Block:
    with ctx.db.read() as tx:
        host = people.load_one(tx, draft.host)
        rooms = people.rooms(tx)
    if draft.request:
        draft = replace(draft, request=names.in_request(ctx, draft.request, draft.text))
    if not origin.groups:  # it is drawn for the first time
        origin = replace(
            origin,
            subject=draft.id,
            groups=max(1, len(meeting.closed_groups(draft))),
            short=origin.short or meeting.fits_short(draft, host),
            card_channel=draft.channel,
            card_thread=draft.thread,
            corrects=draft.corrects,
        )
    if rooms and draft.foreign and not (origin.short or _is_known_as_own(ctx, draft.host)):
        rooms = []
    takes_guests = ctx.settings.takes_guests
    blocks = meeting.draw(
        draft, host, rooms, origin.groups, origin.short, takes_guests=takes_guests
    )
    title, submit = (
        ("Edit the meeting", "Save") if origin.corrects else ("Schedule a meeting", "Send")
    )
    return fields.modal(title, blocks, submit, Form.MEETING, codec.dump(origin))


def stored_draft(ctx: Context, user: str, origin: Origin) -> Draft:
    """A form may stay open for longer than its draft is kept."""
    with ctx.db.read() as tx:
        draft = drafts.load(tx, origin.subject, user)
    channel, thread = origin.card_channel, origin.card_thread
    return draft or Draft(user, ctx.now(), channel, thread=thread, id=origin.subject, foreign=True)


def show(ctx: Context, method: str, trigger: str, view: Block) -> None:
    try:
        ctx.slack.call(method, trigger_id=trigger, view=view)
    except SlackError as error:
        log.warning("A form did not open: %s", error)
        raise UserError("Slack did not open the form. Please try again.") from None


def _is_known_as_own(ctx: Context, user: str) -> bool:
    """Slack is asked only if it has to be, since the form is waiting."""
    with ctx.db.read() as tx:
        row = people.row_of(tx, user)
    try:
        return bool(row and row.is_member) or directory.is_own(ctx, user)
    except SlackError:
        return False


def _expand(ctx: Context, body: Json, more_groups: int) -> None:
    press = Interaction.model_validate(body)
    modal = press.surface
    origin = codec.load(Origin, modal.private_metadata)
    draft = stored_draft(ctx, press.user.id, origin)
    groups = min(origin.groups + more_groups, limits.GROUPS)
    view = meeting_form(ctx, draft, replace(origin, groups=groups, short=False))
    ctx.slack.call("views.update", view_id=modal.id, view=view)


def _draft_for(ctx: Context, asker: Asker, draft_id: str) -> Draft:
    with ctx.db.write() as tx:
        if draft_id == drafts.NEW:
            drafts.save(tx, fresh := Draft(asker.user, asker.at, None, foreign=True))
            return fresh
        if draft := drafts.load(tx, draft_id, asker.user):
            return draft
    raise UserError("That was already sent, edited or discarded. Start again with /schedule.")


def _correction_of(ctx: Context, asker: Asker, meeting_id: str) -> Draft:
    with ctx.db.read() as tx:
        draft = corrections.new_draft(ctx, tx, meeting_id, asker.user)
    with ctx.db.write() as tx:
        drafts.save(tx, draft)
    return draft


def _about_meeting(ctx: Context, press: Interaction, form: Form, origin: Origin) -> Block | None:
    asker = press.asker(ctx.now())
    with ctx.db.read() as tx:
        found = ctx.snapshots.load(tx, origin.subject)
    if found is None:
        raise UserError(notices.GONE)
    move_form = MOVE_FORMS.get(form)
    for_host = move_form is None or move_form.for_host
    # Only the host and invitees are sure to be known, and an admin may have just been made one.
    is_outsider = for_host and asker.user != found.host
    reader = directory.last_known(
        ctx, asker.user, since=asker.at if is_outsider else directory.EVER
    )
    scene = Scene(found, {reader.id: reader}, asker.at, ctx.settings.command, reader.id)
    scene = replace(scene, takes_guests=ctx.settings.takes_guests)
    (scene.turn.require_host if for_host else scene.turn.require_invitee)(reader.id)
    if move_form is None:
        return fields.modal("Manage the meeting", manage(scene))
    click = press.click(move_form.move, asker.at)
    with ctx.db.read() as tx:
        shown = moves.shown_by(found, click, moves.address_of(tx, click))
    try:
        moves.check_shown(found, click.move, shown)
        scene.turn.require_status(*move_form.statuses)
        blocks = [scene.title, *move_form.draw(scene)]
        if form is Form.RESCHEDULE and click.ref:  # it is the button of one date, counted from 1
            start = moves.date_numbered(scene.turn, click.ref - 1)
            fields.preselect(blocks, "occurrence", str(int(start.timestamp())))
    except Outdated:
        with ctx.db.write() as tx:
            asker.tell(tx, notices.outdated(scene))
        return None
    metadata = codec.dump(replace(origin, shown=Shown.of(found)))
    return fields.modal(move_form.title, blocks, move_form.submit, form, metadata)


def _personal(ctx: Context, asker: Asker, form: Form, origin: Origin) -> Block:
    metadata = codec.dump(origin)
    if form is Form.HOURS:
        with ctx.db.read() as tx:
            details = home.load_details(ctx, tx, asker.user)
        return fields.modal("Your hours", hours.draw(details), "Save", form, metadata)
    title, submit = (
        ("Add a room", "Add") if form is Form.ROOM else ("Connect a calendar", "Connect")
    )
    return fields.modal(title, calendar.draw(for_room=form is Form.ROOM), submit, form, metadata)
