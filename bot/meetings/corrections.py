"""Edit on the read-back: from a corrected request to the meeting that it corrects."""

from dataclasses import replace

from bot import drafts, jobs
from bot.actions import Click, Move
from bot.command import Request
from bot.context import Context
from bot.delivery.replies import answer
from bot.drafts import Draft, Errand, Invited, Opened
from bot.meetings import judging, merging, moves
from bot.meetings.deciding import Footing, Write, storing
from bot.meetings.restating import restated
from bot.views import notices, reading
from bot.views.scene import Scene
from core import correcting, protocol, undoing
from core.bids import let_agents_bid
from core.correcting import Change
from core.editing import keep_company, wording_of
from core.errors import UserError
from core.meeting import Meeting, Status
from core.turn import Turn
from storage import inbox, meetings, queue
from storage.database import Transaction


def keep_as_read(tx: Transaction, draft: Draft, request: Request, planned: Meeting) -> None:
    """A meeting knows its people and times, but not the channels and days that they came from."""
    kept = Draft(draft.host, draft.at, draft.channel, request=request, thread=draft.thread)
    kept.id, kept.corrects, kept.direct = _as_read(planned.id), planned.id, draft.direct
    kept.groups, kept.removed = planned.groups, draft.removed
    drafts.save(tx, kept)


def new_draft(ctx: Context, tx: Transaction, meeting_id: str, user: str) -> Draft:
    """What the form is filled from: the meeting as it now stands."""
    meeting, read = _load(ctx, tx, meeting_id, user)
    return restated(read, meeting, ctx.now())


def catch_up(ctx: Context, draft: Draft) -> None:
    """Take into a correction whatever has happened to its meeting since the form was opened."""
    assert draft.corrects and draft.request
    with ctx.db.read() as tx:
        _, read = _load(ctx, tx, draft.corrects, draft.host)
        current = new_draft(ctx, tx, draft.corrects, draft.host)
    assert read.request and current.request
    opened = draft.opened or Opened(read.request, read.channel)
    draft.request = merging.merged(opened.request, draft.request, current.request, draft.host)
    if draft.channel == opened.channel:
        draft.channel, draft.thread = current.channel, current.thread
    draft.opened, draft.removed = Opened(current.request, current.channel), current.removed


def change_in(ctx: Context, tx: Transaction, draft: Draft, planned: Meeting) -> Change:
    meeting, read = _load(ctx, tx, planned.id, draft.host)
    before, change = draft.opened.request if draft.opened else read.request, Change.NONE
    assert before and draft.request
    # Who is in a channel may have changed too, which is no reason to change who is invited.
    is_edited = not merging.invite_the_same(before, draft.request, draft.host)
    if is_edited and not correcting.has_same_people(meeting, planned):
        change = Change.PEOPLE
    for name, kind in _TERMS.items():
        if getattr(before, name) != getattr(draft.request, name):
            change |= kind
    return change


def stays_put(ctx: Context, tx: Transaction, wanted: Meeting) -> bool:
    """Whether its card stays where it is."""
    meeting, _ = _load(ctx, tx, wanted.id, wanted.host)
    return correcting.is_same_place(meeting, wanted)


def inherit(tx: Transaction, draft: Draft, request: Request, meeting: Meeting) -> None:
    """Give a corrected request's meeting what it needs to know of the one that it corrects."""
    if (id_ := draft.corrects or draft.replaced) and (earlier := meetings.load(tx, id_)):
        meeting.replaced = [*earlier.replaced, earlier.id]
        meeting.days_off = correcting.days_off(earlier, request.repeat)


def work_out(
    ctx: Context, errand: Errand, draft: Draft, invited: Invited, wanted: Meeting, tx: Transaction
) -> Write[bool]:
    """What it returns says whether that is all. If not, the draft is now one for a new meeting."""
    version, change = meetings.version_of(tx, wanted.id), change_in(ctx, tx, draft, wanted)
    meeting, request = meetings.load(tx, wanted.id), draft.request
    assert meeting and request
    everyone = judging.everyone_in(meeting, judging.everyone_in(wanted))
    footing = Footing.of(tx, meeting.id, version, everyone, ctx.now())
    turn, view = judging.turn_for(ctx, tx, meeting, everyone), None
    was = wording_of(meeting)
    meeting.guest_zones |= wanted.guest_zones
    if Change.PEOPLE in change:
        keep_company(meeting, wanted.groups)
    if correcting.can_correct(meeting, wanted, change):
        correcting.correct(turn, wanted, change)
        if meeting.status is Status.OPEN:
            let_agents_bid(turn)
        scene = Scene(meeting, turn.people, turn.now, ctx.settings.command, draft.host)
        view = reading.correction(scene, invited)
    else:
        undoing.undo(turn, draft.host)
    edit = Click(Move.EDIT, meeting.id, draft.host, turn.now, wording=wording_of(meeting))
    later = moves.passed_on(meeting, edit, was) if edit.wording != was else []
    due = protocol.advance(turn)
    store = storing(ctx, tx, turn)

    def write(tx: Transaction) -> bool:
        if not inbox.load_draft(tx, draft.id, draft.host):
            return True  # another click got there first
        footing.check(tx)
        store(tx)
        for click in later:
            jobs.submit(tx, click)
        queue.add(tx, [jobs.judge(meeting.id, due)] if due else [])
        if view is None:
            drafts.save(tx, replace(draft, corrects=None, replaces=True, replaced=meeting.id))
            return False
        answer(tx, errand, view, replace=True)
        inbox.remove_draft(tx, draft.id, draft.host)
        keep_as_read(tx, draft, request, wanted)
        return True

    return write


def _load(ctx: Context, tx: Transaction, meeting_id: str, user: str) -> tuple[Meeting, Draft]:
    if (meeting := ctx.snapshots.load(tx, meeting_id)) is None:
        raise UserError(notices.GONE)
    if user != meeting.host:
        raise UserError("Only the host can do that. Please ask the host.")
    if meeting.status is Status.CANCELLED:
        fate = "withdrawn" if meeting.withdrawn else "cancelled"
        raise UserError(f"That meeting was {fate}, so nothing was changed. Start a new one.")
    undoing.require_fresh(Turn(meeting, {}, ctx.now()))
    if (read := drafts.load(tx, _as_read(meeting_id), user)) is None:
        raise UserError("I no longer have that request. Change it with Manage on its card.")
    return meeting, read


def _as_read(meeting: str) -> str:
    return f"{meeting}-as-read"


_TERMS = {"duration": Change.LENGTH, "repeat": Change.SHAPE} | dict.fromkeys(
    ("zone", "window", "times", "narrowing", "soonest", "slots", "reply_by", "reply_within"),
    Change.WHEN,
)
