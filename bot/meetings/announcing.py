"""From a draft to an announced meeting, a preview, or a private reply that says what is wrong."""

import logging
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import partial
from secrets import token_hex

from bot import directory, drafts, jobs, names, rooms
from bot.actions import Choice
from bot.command import Unreadable, read_command
from bot.command.request import Request
from bot.context import Context
from bot.delivery.replies import answer as answer
from bot.drafts import Draft, Errand, Invited
from bot.meetings import audience, corrections, judging, repeats, starting
from bot.meetings.deciding import Footing, Write, decide, storing
from bot.slack import Refused, SlackError
from bot.suites import reading as suite_reading
from bot.suites import rooms as suite_rooms
from bot.suites.kinds import suites
from bot.views import notices, reading
from bot.views.scene import Scene
from core import limits, nights, protocol, rota
from core.bids import let_agents_bid
from core.correcting import Change
from core.errors import UserError
from core.meeting import Meeting
from core.turn import Turn
from storage import codec, inbox, meetings, queue
from storage.database import DATABASE_ERRORS, Transaction
from storage.queue import Job

PREVIEW_ABOVE = 25
MOST_READINGS = 5

log = logging.getLogger(__name__)


def handle_request(ctx: Context, job: Job) -> None:
    run_errand(ctx, job, _announce)


def run_errand(ctx: Context, job: Job, work: Callable[[Context, Errand, Draft], None]) -> None:
    """Do some work on a draft. If it is refused, the draft is kept for the form."""
    errand = codec.load(Errand, job.payload)
    with ctx.db.write() as tx:
        draft = drafts.load(tx, errand.draft, errand.user)
        if draft is None or errand.choice is Choice.DISCARD:
            _close(tx, errand, draft)
            return
    try:
        # An earlier release took the word of a message, and may have left its draft unmarked.
        if draft.foreign or draft.direct or draft.thread:
            directory.require_own(ctx, draft.host)
        work(ctx, errand, draft)
    except (UserError, Refused) as fault:
        error = notices.explained(fault)
        if isinstance(error, Unreadable):
            draft.request, draft.readings = error.partial, error.readings
        draft.members, draft.bookmarks = {}, {}  # they may change before the host tries again
        view = reading.refusal(error, draft, ctx.settings.command, names.namer(ctx, draft.text))
        with ctx.db.write() as tx:
            drafts.save(tx, draft)
            answer(tx, errand, view)
    except SlackError:
        with ctx.db.write() as tx:
            if inbox.load_draft(tx, draft.id, draft.host):
                drafts.save(tx, draft)  # with how far it came, for when the job runs again
        raise
    except (OSError, queue.Revoked, *DATABASE_ERRORS):
        raise
    except Exception:
        reference = token_hex(4)
        log.exception("A request was set aside, reference %s", reference)
        with ctx.db.write() as tx:
            refusal = UserError(notices.fault(reference).text)
            answer(tx, errand, reading.refusal(refusal, draft, ctx.settings.command))


def start(
    ctx: Context,
    tx: Transaction,
    draft: Draft,
    request: Request,
    invited: Invited,
    *,
    take_turns: bool = False,
) -> Turn:
    """The meeting that a request asks for, with its first round. Nothing is stored yet."""
    turn = judging.turn_for(ctx, tx, _outline(tx, draft, request, invited))
    starting.first_round(turn, request, take_turns=take_turns)
    return turn


def read_calendars(ctx: Context, draft: Draft, request: Request, invited: Invited) -> bool:
    """From the suites, if there are any. Returns whether all of them answered."""
    if not suites(ctx):
        return False
    with ctx.db.read() as tx:
        outline = _outline(tx, draft, request, invited)
    outline.window, outline.repeat = request.window, request.repeat
    return suite_reading.before_offers(ctx, outline, request.times)


def _outline(tx: Transaction, draft: Draft, request: Request, invited: Invited) -> Meeting:
    groups = invited.groups + rooms.group_for(tx, request, seats=_seats(invited))
    meeting = starting.meeting_for(request, draft.corrects or draft.id, draft.host, groups)
    meeting.audience, meeting.guest_zones = invited.audience, dict(invited.zones)
    corrections.inherit(tx, draft, request, meeting)
    if draft.channel and not request.private:
        meeting.channel, meeting.thread = draft.channel, draft.thread
    elif draft.direct:
        meeting.private = True
    return meeting


def _seats(invited: Invited) -> int:
    return len({person for group in invited.groups for person in group.members})


def _announce(ctx: Context, errand: Errand, draft: Draft) -> None:
    is_typed = draft.request is None
    if draft.corrects:
        corrections.catch_up(ctx, draft)
    if draft.request is None:
        host = directory.person(ctx, draft.host)
        _keep_reading(draft, read_command(draft.text, draft.at, host.working_time))
    assert draft.request
    suite_rooms.list_for(ctx, draft.request)
    if is_typed and draft.request.room_as_place and not rooms.exist(ctx.db):
        draft.request = starting.without_rooms(draft.request)
    choice, repeat = errand.choice, draft.request.repeat
    if choice is Choice.ONE_TIME and repeat:
        draft.request = replace(draft.request, repeat=replace(repeat, rotating=False))
    # Joining a channel shows in it, so a private meeting does without.
    if draft.channel and not (draft.request.private or _enter(ctx, draft.channel)):
        draft.channel = None
    if choice is Choice.SEND_HALF:
        crowds = audience.resolve(ctx, draft, draft.request).crowds
        draft.request = audience.with_half_of(draft.request, crowds)
    draft.request = names.in_request(ctx, draft.request, draft.text)
    # Before any time is looked for, since the first copy may have booked the only one.
    with ctx.db.write() as tx:
        if _is_repeat(ctx, tx, errand, draft):
            return
    invited = audience.resolve(ctx, draft, draft.request)

    is_read = read_calendars(ctx, draft, draft.request, invited)
    planned, change = _plan(ctx, errand, draft, invited)
    if not draft.replaces and _needs_preview(planned, invited, errand, draft, change):
        named = names.namer(ctx, draft.text) if draft.doubts else str
        preview = reading.preview(_scene(ctx, planned), invited, draft, named)
        with ctx.db.write() as tx:
            if _may_send(tx, draft):
                drafts.save(tx, draft)
                answer(tx, errand, preview)
        return
    if draft.corrects:
        if decide(ctx, partial(corrections.work_out, ctx, errand, draft, invited, planned.meeting)):
            return
        draft.corrects, draft.replaces, draft.replaced = None, True, draft.corrects
        planned, _ = _plan(ctx, errand, draft, invited)
    elif is_read:
        planned.checked = {slot.id for slot in planned.meeting.slots}
    decide(ctx, partial(_work_out, ctx, errand, draft, invited, planned))


def _keep_reading(draft: Draft, request: Request) -> None:
    """Doubts are about the line, so they must not follow the request into a form."""
    draft.request = replace(request, doubts=())
    draft.doubts = tuple(doubt.why for doubt in request.doubts)
    offered = (reading for doubt in request.doubts for reading in doubt.readings)
    draft.readings = tuple(offered)[:MOST_READINGS]


def _plan(ctx: Context, errand: Errand, draft: Draft, invited: Invited) -> tuple[Turn, Change]:
    """With what is new to the host, which in a new meeting is everything."""
    assert draft.request
    take_turns, change = errand.choice is Choice.TAKE_TURNS, ~Change.NONE
    with ctx.db.read() as tx:
        if draft.corrects:
            outline = _outline(tx, draft, draft.request, invited)
            change = corrections.change_in(ctx, tx, draft, outline)
            # A new title needs no times, and by now its window may have none left.
            if not change and corrections.stays_put(ctx, tx, outline):
                return Turn(outline, {}, ctx.now()), change
        return start(ctx, tx, draft, draft.request, invited, take_turns=take_turns), change


def _needs_preview(
    planned: Turn, invited: Invited, errand: Errand, draft: Draft, change: Change
) -> bool:
    """Whether the host has yet to see something that may change their mind."""
    meeting, choice = planned.meeting, errand.choice
    if choice in (Choice.SEND, Choice.TAKE_TURNS) or not change:
        return False
    if rota.always_hardest_on(planned) or ((draft.tentative or draft.doubts) and not choice):
        return True
    if choice is Choice.SEND_HALF:
        return False
    is_large = len(set(meeting.invitees) - {meeting.host}) > PREVIEW_ABOVE or bool(invited.crowds)
    if is_large and Change.PEOPLE in change and choice is not Choice.ONE_TIME:
        return True
    return bool(nights.woken_by_every_offer(planned))


def _work_out(
    ctx: Context, errand: Errand, draft: Draft, invited: Invited, planned: Turn, tx: Transaction
) -> Write[None]:
    """The offers stand, but agents may book one at once, so people's holds are read afresh."""
    meeting = deepcopy(planned.meeting)
    footing = Footing.of(tx, meeting.id, None, judging.everyone_in(meeting), ctx.now())
    turn = replace(
        judging.turn_for(ctx, tx, meeting), events=list(planned.events), checked=planned.checked
    )
    let_agents_bid(turn)  # so that the read-back knows whether the host has anything to answer
    confirmation = reading.confirmation(_scene(ctx, turn), invited, replaces=draft.replaces)
    due = protocol.advance(turn)
    store = storing(ctx, tx, turn)

    def write(tx: Transaction) -> None:
        if not _is_repeat(ctx, tx, errand, draft) and _may_send(tx, draft):
            assert draft.request
            footing.check(tx)
            card = meeting.id if errand.channel and meeting.thread else None
            answer(tx, errand, confirmation, replace=draft.replaces, card=card)
            inbox.remove_draft(tx, draft.id, draft.host)
            corrections.keep_as_read(tx, draft, draft.request, planned.meeting)
            repeats.note(tx, draft)
            store(tx)
            queue.add(tx, [jobs.judge(draft.id, due)] if due else [])

    return write


def _is_repeat(ctx: Context, tx: Transaction, errand: Errand, draft: Draft) -> bool:
    """If it is, that is the end of the draft, and its author is told."""
    if original := repeats.original_of(ctx, tx, draft):
        inbox.remove_draft(tx, draft.id, draft.host)
        answer(tx, errand, notices.repeated(original))
    return original is not None


def _may_send(tx: Transaction, draft: Draft) -> bool:
    if meetings.host_of(tx, draft.id) or not inbox.load_draft(tx, draft.id, draft.host):
        return False  # another click got there first
    if not draft.corrects and meetings.count_open(tx, draft.host) >= limits.OPEN_MEETINGS:
        raise UserError(
            f"You already host {limits.OPEN_MEETINGS} meetings that have no time yet, which "
            "is the most allowed. Decide or cancel some first."
        )
    return True


def _scene(ctx: Context, turn: Turn) -> Scene:
    return Scene(turn.meeting, turn.people, turn.now, ctx.settings.command, turn.meeting.host)


def _close(tx: Transaction, errand: Errand, draft: Draft | None) -> None:
    if meetings.host_of(tx, errand.draft):
        if errand.choice is Choice.DISCARD:
            answer(tx, errand, notices.say("It is already sent. Press Cancel meeting on its card."))
    elif draft:
        inbox.remove_draft(tx, draft.id, draft.host)
        rest = "The meeting stays as it was." if draft.corrects else "Nobody was invited."
        answer(tx, errand, notices.say(f"Discarded. {rest}"))
    elif errand.choice:
        answer(tx, errand, notices.say("That draft has since been edited or discarded."))


def _enter(ctx: Context, channel: str) -> bool:
    """Whether the bot is in a channel, having joined it if it is public."""
    try:
        info = ctx.slack.call("conversations.info", channel=channel)["channel"]
        if not any(map(info.get, ("is_member", "is_private", "is_im", "is_mpim"))):
            ctx.slack.call("conversations.join", channel=channel)
    except Refused:
        return False
    return not info.get("is_archived")
