"""The answer to `/schedule when`. It stands alone, since the chart may never arrive."""

from collections import defaultdict

from bot.actions import Choice, Form
from bot.drafts import Invited
from bot.views import hours, reading, times
from bot.views.blocks import Block, View, actions, button, context, count, mentions, section, view
from bot.views.scene import Scene
from core.meeting import Slot
from core.stress import stress_of
from core.working_time import WorkingTime

MOST_COSTS = 4


def best_times(scene: Scene, slots: list[Slot], people: list[str], invited: Invited) -> View:
    meeting, clock = scene.meeting, scene.meeting_clock
    alike: dict[WorkingTime, list[str]] = defaultdict(list)
    for person in people:
        alike[scene.turn.working_time(person)].append(person)
    size = count(len(people), "person", "people")
    days = f", {reading.window(scene)}" if meeting.window else ""
    lead = f"Best times for {size}, {times.duration(meeting.duration)}{days}"
    return view(
        lead,
        section(f"*{lead}*"),
        *(_slot(scene, number, slot, alike) for number, slot in enumerate(slots, 1)),
        context(*reading.notes(clock.name, invited), hours.STRESS_SCALE),
        actions(
            button("Invite them", Choice.INVITE, meeting.id, style="primary"),
            button("Edit", Form.MEETING, meeting.id),
        ),
        context("Nobody has been invited. A chart follows in your DM with me."),
    )


def _slot(scene: Scene, number: int, slot: Slot, alike: dict[WorkingTime, list[str]]) -> Block:
    span = slot.spans[0]
    costs = {each: float(stress_of(each, slot.spans).mean()) for each in alike}
    total = sum(cost * len(alike[each]) for each, cost in costs.items())
    bearers = sorted((each for each in alike if costs[each]), key=lambda each: -costs[each])
    lines = []
    for each in bearers[:MOST_COSTS]:
        clock = scene.clock_of(alike[each][0])
        theirs = f"{clock.hour(span.start)} {clock.place}, {hours.fit(each, span, 'their')}"
        lines.append(f"• {mentions(alike[each], 5)}: {theirs}")
    if rest := sum(len(alike[each]) for each in bearers[MOST_COSTS:]):
        lines.append(f"• outside working hours for {rest} more")
    verdict = f"stress {total:,.1f}" if total else "in everyone's working hours"
    when = scene.meeting_clock.span(span)
    return section("\n".join([f"*{number}. {when}* · {verdict}", *lines]))
