"""A second meeting, which the calendars book with no click."""

from datetime import timedelta
from zoneinfo import ZoneInfo

from bot.demo.cast import Cast
from bot.demo.rig import Rig
from bot.demo.story import PAUSE
from bot.demo.transcript import Transcript, placed
from bot.sandbox import User
from bot.sandbox.suites import Event, Suite

SWITCH = "calendar answer on"
COMMAND = "Launch check with @diego @emeka"


def play_sequel(rig: Rig, cast: Cast, transcript: Transcript) -> Event:
    """Return its event. Only its guests stop clicking, so a visitor still meets ballots."""
    slack, channel, suite = rig.slack, cast.channel, rig.suite
    assert suite
    host, _, _, *guests, _ = cast.leads
    for person in guests:
        slack.command(person, slack.dm(person), SWITCH)
    rig.skip(PAUSE)
    transcript.step(
        f"{' and '.join(map(str, guests))} let their calendars answer for them from now on:",
        f"/schedule {SWITCH}",
    )

    slack.command(host, channel, COMMAND)
    rig.skip(PAUSE)
    transcript.step(f"{placed(host)} types in {channel}:", f"/schedule {COMMAND}")
    *_, award, _upload = slack.messages(channel, host)
    transcript.step(f"Nobody clicks. Their calendars answer, and {channel} is told:", award.text)

    event = suite.events[-1]
    rows = [row for person in (host, *guests) for row in _day(suite, person, event)]
    transcript.table("That day in their calendars, each on their own clock:", rows)
    return event


def _day(suite: Suite, person: User, event: Event) -> list[list[str]]:
    zone = ZoneInfo(person.zone or "UTC")
    midnight = event.span.start.astimezone(zone).replace(hour=0, minute=0)
    rows: list[list[str]] = []
    for entry in suite.week(person.email or "", midnight, midnight + timedelta(days=1)):
        start, end = (moment.astimezone(zone) for moment in (entry.span.start, entry.span.end))
        link = (entry.event and entry.event.link) or ""
        rows.append(["" if rows else str(person), f"{start:%H:%M}-{end:%H:%M}", entry.title, link])
    return rows
