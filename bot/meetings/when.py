"""`/schedule when`: the times that a meeting would be offered, with nobody invited."""

from collections import Counter

from bot import directory, drafts
from bot.command import read_question
from bot.context import Context
from bot.delivery.replies import upload
from bot.drafts import Draft, Errand
from bot.meetings import announcing, audience
from bot.suites import rooms
from bot.views import best_times
from bot.views.scene import Scene
from core.offers import rank_for
from core.ranking import Candidates
from core.spans import Span
from storage import queue
from storage.queue import Job


def handle_when(ctx: Context, job: Job) -> None:
    announcing.run_errand(ctx, job, _answer)


def _answer(ctx: Context, errand: Errand, draft: Draft) -> None:
    from bot.planner.chart import draw_chart  # with Pillow, which nothing else in the bot needs

    host = directory.person(ctx, draft.host)
    words = draft.text.split(maxsplit=1)[1:]
    draft.request = request = read_question("".join(words), draft.at, host.working_time)
    invited = audience.resolve(ctx, draft, request, invites=False)
    rooms.list_for(ctx, request)
    announcing.read_calendars(ctx, draft, request, invited)
    with ctx.db.read() as tx:
        turn = announcing.start(ctx, tx, draft, request, invited)
    meeting = turn.meeting
    ranking = rank_for(turn, Candidates.of([slot.spans for slot in meeting.slots]))
    slots = meeting.slots if meeting.soonest else [meeting.slots[n] for n in ranking.order()]

    scene = Scene(meeting, turn.people, turn.now, ctx.settings.command, draft.host)
    everyone = list(dict.fromkeys(meeting.invitees + meeting.audience))
    chosen = [slot.spans[0] for slot in slots]
    window = meeting.window or Span(min(chosen).start, max(chosen).end)
    profiles = Counter(map(turn.working_time, everyone))
    label = scene.meeting_clock.label
    chart = draw_chart(profiles, window, meeting.duration, chosen, meeting.zone, zone_label=label)
    with ctx.db.write() as tx:
        drafts.save(tx, draft)
        announcing.answer(tx, errand, best_times.best_times(scene, slots, everyone, invited))
        queue.add(tx, [upload(draft.host, "best-times.png", chart, ctx.now())])
