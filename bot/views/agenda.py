"""One person's meetings: App Home, and the shorter `/schedule list`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from bot.actions import Form, Move
from bot.drafts import NEW
from bot.views import blocks, personal, switches
from bot.views.ballot import all_at_once
from bot.views.blocks import Block, View, actions, context, divider, section, view
from bot.views.card import progress
from bot.views.outcome import drop_out_button
from bot.views.personal import Details
from bot.views.scene import Scene
from bot.views.series import pattern
from core.meeting import Meeting, Occurrence, Question, Status
from core.people import Person
from core.zones import local
from storage.tables import MessageRow

Entry = list[Block | None]
# To answer, hosted, booked. With ten calendars, that fills a Home tab's 100 blocks and a
# message's 50.
MOST_AT_HOME = (12, 25, 25)
MOST_IN_LIST = (6, 8, 8)


@dataclass(frozen=True)
class Agenda:
    details: Details
    meetings: list[Meeting]
    ballots: Mapping[str, MessageRow]
    people: Mapping[str, Person] = field(default_factory=dict)  # the reader and the hosts

    def scenes(self) -> list[Scene]:
        details, person = self.details, self.details.person
        return [
            Scene(
                meeting, {person.id: person, **self.people}, details.now, details.command, person.id
            )
            for meeting in self.meetings
        ]


def home(agenda: Agenda, is_first_visit: bool) -> list[Block]:
    command = agenda.details.command
    welcome = section(
        "*I find meeting times for people spread over the world.*\n"
        f"Type `{command} Design review with @someone next week`, or press the button below.\n"
        "I ask everyone by DM, chase the doubtful, and book the time that works best."
    )
    start = blocks.button("Schedule a meeting", Form.MEETING, NEW, style="primary")
    return view(
        "", welcome if is_first_visit else None, actions(start), *_body(agenda, MOST_AT_HOME)
    ).blocks


def listing(agenda: Agenda) -> View:
    return view("Your meetings", *_body(agenda, MOST_IN_LIST))


def _body(agenda: Agenda, most: tuple[int, int, int]) -> Entry:
    scenes = agenda.scenes()
    owed = [s for s in scenes if _question(s) or s.reader in s.meeting.silent()]
    hosted = [s for s in scenes if s.meeting.host == s.reader and s.meeting.status is Status.OPEN]
    booked = [scene for scene in scenes if _next_date(scene)]
    lists = [
        *_list("Needs your answer", owed, _urgency, lambda s: _to_answer(s, agenda), most[0]),
        *_list("You are finding a time for", hosted, _urgency, _hosted, most[1]),
        *_list("Booked", booked, lambda scene: _next_date(scene)[0].span.start, _booked, most[2]),
    ]
    return [
        *(lists or [section("Nothing needs your answer, and nothing is booked.")]),
        divider(),
        personal.hours_section(agenda.details),
        *personal.calendar_sections(agenda.details),
    ]


def _list(
    heading: str,
    scenes: list[Scene],
    order: Callable[[Scene], datetime],
    draw: Callable[[Scene], Entry],
    most: int,
) -> Iterator[Block | None]:
    if scenes:
        yield blocks.title(heading)
    for scene in sorted(scenes, key=order)[:most]:
        yield from draw(scene)
    if len(scenes) > most:
        yield context(f"And {len(scenes) - most} more, which come later.")


def _to_answer(scene: Scene, agenda: Agenda) -> Entry:
    meeting = scene.meeting
    if question := _question(scene):
        span = scene.span_of(question)
        if question.switch:
            other = switches.other_titles(scene, question) or "your other meeting"
            asks = f"Will you switch from {other} on {scene.clock.span(span)}?"
            return [_entry(scene, asks), switches.buttons(scene, question)]
        yes = scene.button("I can make it", Move.YES, question.id)
        no = scene.button("I can't", Move.NO, question.id)
        return [_entry(scene, f"Can you make {scene.clock.span(span)}?"), actions(yes, no)]
    ballot, link = agenda.ballots[meeting.id], None
    if ballot.ts:
        url = f"https://slack.com/archives/{ballot.channel}/p{ballot.ts.replace('.', '')}"
        link = blocks.link_button("See the times", url)
    is_ahead = meeting.deadline and scene.now < meeting.deadline
    by = f"answer by {scene.clock.moment(_urgency(scene))}" if is_ahead else "overdue"
    return [
        _entry(scene, blocks.joined([f"From {_host(scene)}", scene.series(), by])),
        actions(link, *all_at_once(scene)),
    ]


def _hosted(scene: Scene) -> Entry:
    return [_entry(scene, progress(scene), scene.button("Manage", Form.MANAGE))]


def _booked(scene: Scene) -> Entry:
    series = scene.series()
    if repeat := scene.meeting.repeat:
        first = local(scene.dates[0].original, scene.meeting.zone).date()
        what = pattern(repeat, first) if repeat.has_fixed_days else "a series"
        series = f"{what}, {blocks.count(len(_dates(scene)), 'date')} to come"
    when = blocks.joined([scene.clock.span(_next_date(scene)[0].span), series])
    if scene.reader == scene.meeting.host:
        return [_entry(scene, when, scene.button("Manage", Form.MANAGE))]
    return [_entry(scene, f"{when} · from {_host(scene)}", drop_out_button(scene))]


def _entry(scene: Scene, note: str, button: Block | None = None) -> Block:
    return blocks.plain(f"{blocks.clip(scene.meeting.name, 100)}\n{note}", accessory=button)


def _host(scene: Scene) -> str:
    return scene.turn.person(scene.meeting.host).name or "someone"


def _question(scene: Scene) -> Question | None:
    return next((q for q in scene.meeting.questions if q.open and q.person == scene.reader), None)


def _urgency(scene: Scene) -> datetime:
    """Questions first, then by deadline."""
    meeting = scene.meeting
    return (meeting.announced_at if _question(scene) else meeting.deadline) or scene.now


def _next_date(scene: Scene) -> list[Occurrence]:
    return _dates(scene)[:1]


def _dates(scene: Scene) -> list[Occurrence]:
    """The occurrences to come that the reader attends or hosts."""
    meeting, award = scene.meeting, scene.meeting.booking
    if not award or scene.reader == meeting.host:
        return scene.dates
    return award.attended_by(scene.reader, scene.dates)
