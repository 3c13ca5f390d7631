"""Submitted forms. What is wrong goes back with the acknowledgement, and the form stays open."""

from dataclasses import replace

from bot import directory, drafts, jobs, rooms
from bot.actions import Click, Form
from bot.calendars import connecting
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft, Opened
from bot.forms import calendar, hours, meeting
from bot.forms.dates import MOVE_FORMS
from bot.forms.filled import Filled
from bot.forms.moves import MoveForm
from bot.guests import inviting
from bot.listeners.opening import Origin, stored_draft
from bot.listeners.payloads import Interaction
from bot.meetings import moves
from bot.people import subcommands
from bot.slack import Json
from bot.views import notices
from bot.views.blocks import escape
from bot.views.scene import Scene
from core.errors import UserError
from core.people import Person
from storage import codec, inbox, meetings, people


def on_submission(ctx: Context, body: Json) -> Json | None:
    sent = Interaction.model_validate(body)
    modal = sent.surface
    form, origin = Form(modal.callback_id), codec.load(Origin, modal.private_metadata)
    # The form may name another channel, but a correction is answered in place of its read-back.
    elsewhere = [] if origin.corrects else sent.response_urls
    url = elsewhere[0].response_url if elsewhere else origin.response_url
    thread = None if elsewhere else origin.thread
    asker = Asker(sent.user.id, ctx.now(), url, origin.from_home, thread)
    person = directory.last_known(ctx, asker.user)
    filled = Filled(modal.state.values, modal.initial_texts)
    with filled.faults_at(deadline="times"):
        if not person.name and not person.working_time:
            raise UserError("Slack has yet to tell me who you are. Please try again in a moment.")
        if form is Form.MEETING:
            _meeting(ctx, filled, asker, person, origin)
        elif form is Form.HOURS:
            _hours(ctx, filled, asker, person)
        elif form in (Form.CALENDAR, Form.ROOM):
            _calendar(ctx, filled, asker, person, for_room=form is Form.ROOM)
        elif form in MOVE_FORMS:
            _move(ctx, filled, asker, MOVE_FORMS[form], origin)
    if not filled.errors:
        return {"response_action": "clear"}
    command = ctx.settings.command
    errors = {name: notices.worded(error, command) for name, error in filled.errors.items()}
    return {"response_action": "errors", "errors": errors}


def _meeting(ctx: Context, filled: Filled, asker: Asker, host: Person, origin: Origin) -> None:
    draft = stored_draft(ctx, asker.user, origin)
    if origin.corrects and not draft.request:
        raise UserError("This was already saved. Press Edit again to change more.", "title")
    if (request := meeting.read(filled, draft, host, asker.at, origin.groups)) is None:
        return
    channel = draft.channel if origin.short else filled["channel"].selected_conversation
    if channel is None and any(group.anyone for group in request.groups):
        raise UserError("People join an open meeting from a channel. Pick one.", "channel")
    thread = draft.thread if channel == draft.channel else None
    new_id = drafts.successor(draft.id)
    with ctx.db.write() as tx:
        if meetings.host_of(tx, draft.id) or meetings.host_of(tx, new_id):
            raise UserError("This was already sent. Change it with Manage on its card.", "title")
        if origin.short and draft.thread and not draft.request:
            raise UserError(
                "I no longer have the message that this is about. Press More options, "
                "and check the people and the agenda.",
                "title",
            )
        inbox.remove_draft(tx, draft.id, host.id)
        edited = Draft(host.id, asker.at, channel, request=request, thread=thread, id=new_id)
        edited.direct, edited.foreign, edited.corrects = draft.direct, draft.foreign, draft.corrects
        if draft.corrects and draft.request:
            edited.opened = draft.opened or Opened(draft.request, draft.channel)
        asker.submit(tx, edited)


def _hours(ctx: Context, filled: Filled, asker: Asker, person: Person) -> None:
    with ctx.db.read() as tx:
        row = people.row_of(tx, person.id)
    if own := hours.read(filled, person.working_time, row.slack_zone if row else None, asker.at):
        with ctx.db.write() as tx:
            subcommands.save_hours(ctx, tx, asker, own, follows_slack=not filled.text("zone"))


def _calendar(ctx: Context, filled: Filled, asker: Asker, person: Person, for_room: bool) -> None:
    account, room = calendar.read(filled), " ".join(filled.text("name").split())
    if for_room:
        rooms.require_admin(person)
        with ctx.db.read() as tx:
            rooms.check_name(tx, room)
    if for_room and not account.url:
        work = subcommands.as_job(asker, "rooms", f"add {escape(room)}")
    else:
        work = connecting.connect_later(ctx, asker, account, room)
    with ctx.db.write() as tx:
        asker.wait_for(tx, work)


def _move(ctx: Context, filled: Filled, asker: Asker, form: MoveForm, origin: Origin) -> None:
    """The move is tried on a copy, so that a refusal can show in the form."""
    with ctx.db.read() as tx:
        if (copy := meetings.load(tx, origin.subject)) is None:
            raise UserError(notices.GONE)
        # Without their calendars and other meetings, which would take too long to read here.
        known = people.load(tx, {copy.host, asker.user, *copy.members})
    scene = Scene(copy, known, asker.at, ctx.settings.command, asker.user)
    click = Click(form.move, copy.id, asker.user, asker.at, 0, asker.response_url, from_view=True)
    click = form.read(filled, scene, replace(click, thread=asker.thread, shown=origin.shown))
    with ctx.db.read() as tx:
        # Strangers are looked up before the move is really made.
        named = {each: Person(each) for each in click.add} | people.load(tx, click.add)
        with filled.faults_at("guests"):
            inviting.check_at_once(tx, ctx.settings, copy, click)
    if not filled.errors:
        moves.try_out(replace(scene.turn, people=named | known), click)
        with ctx.db.write() as tx:
            jobs.submit(tx, click)
