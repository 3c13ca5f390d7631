"""A rotating series: its plan, and what people have borne so far."""

from datetime import datetime, timedelta

from bot.views import times
from bot.views.blocks import Block, count, joined, mentions, note, section
from bot.views.scene import Scene
from core import rota, rotation
from core.rotating import Hardship

MOST_DATES, MOST_PEOPLE = 12, 10


def plan(scene: Scene) -> Block | None:
    """For the host: every date, and whom it is hardest on."""
    series = scene.meeting.rotation
    if not (series and series.plan):
        return None

    def line(start: datetime) -> str:
        people = rota.hardest_on(scene.turn, start)
        hour = scene.clock_of(people[0]).hour(start) if people else ""
        hardest = f"hardest on {mentions(people, 3)}, at {hour}" if people else ""
        return joined([f"• {scene.meeting_clock.moment(start)}", hardest])

    return section(
        "\n".join(["*The plan:*", *map(line, series.plan[:MOST_DATES]), _more(series.plan)]).strip()
    )


def for_card(scene: Scene) -> list[Block | None]:
    """With names and no mentions, which would notify."""
    series = scene.meeting.rotation
    if not series:
        return []
    later = [] if series.stopped else series.plan[1:]
    dates = joined([*map(scene.clock.moment, later[:MOST_DATES]), _more(later)])
    borne = sorted(rotation.hardships(scene.turn).items(), key=lambda pair: -pair[1].hours)
    each = (
        f"{scene.turn.person(p).name or 'Someone'}, {_in_words(had)}"
        for p, had in borne[:MOST_PEOPLE]
    )
    return [
        note(f"Planned next, in {scene.clock.name}: {dates}" if later else ""),
        note(f"Outside working hours so far: {'; '.join(each)}." if borne else ""),
    ]


def _in_words(had: Hardship) -> str:
    hours = times.duration(timedelta(hours=had.hours))
    nights = f", {had.nights} of them at night" if had.nights else ""
    return f"{hours} over {count(had.dates, 'date')}{nights}"


def _more(dates: list[datetime]) -> str:
    return f"and {len(dates) - MOST_DATES} more" if len(dates) > MOST_DATES else ""
