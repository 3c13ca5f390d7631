"""Looking up the people in a click, and their calendars, before it is judged."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from bot import directory, jobs
from bot.actions import ANSWERS, OFFERING, STEERING, Click, Move
from bot.context import Context
from bot.delivery.replies import reply
from bot.guests import inviting
from bot.slack import Refused, SlackError
from bot.suites import reading
from bot.views import notices
from core.errors import UserError
from core.partings import has_left
from storage import codec, inbox, meetings, people, queue
from storage.database import Transaction
from storage.guests import address_of, is_guest
from storage.queue import Job

PATIENCE = timedelta(seconds=90)  # outlasts a rate limit; the meeting may be waiting meanwhile
AN_ADDRESS = timedelta(seconds=2)  # more patience for each, since Slack looks up 50 a minute


def waiting(tx: Transaction, meeting: str) -> dict[int, Click]:
    return {n: codec.load(Click, text) for n, text in inbox.clicks(tx, meeting).items()}


def needs_look_up(tx: Transaction, host: str, clicks: Iterable[Click]) -> bool:
    return any(
        _addresses(click) or any(people.unchecked(tx, *who) for who in _wanted(click, host))
        for click in clicks
    )


def sift(
    tx: Transaction, host: str, clicks: dict[int, Click], *, reads: bool = False
) -> tuple[dict[int, Click], bool]:
    """The clicks that can be judged now, and whether one of the rest is likely to steer.

    Any other waits by itself, so that no crowd of strangers can hold a meeting up. With `reads`,
    calendars are read on demand, and a click that offers times waits for that.
    """
    ready = {
        number: click
        for number, click in clicks.items()
        if not (needs_look_up(tx, host, [click]) or (reads and _offers(click)))
    }
    steerers = {c.user for n, c in clicks.items() if n not in ready and c.move in STEERING}
    return ready, bool(_may_steer(tx, host, steerers))


def vet(ctx: Context, job: Job) -> None:
    assert job.meeting
    with ctx.db.read() as tx:
        host, clicks = meetings.host_of(tx, job.meeting) or "", waiting(tx, job.meeting)
        first = _may_steer(tx, host, {click.user for click in clicks.values()})
    for click in sorted(clicks.values(), key=lambda each: each.user not in first):
        wanted, addresses, ids = _wanted(click, host), _addresses(click), dict[str, str]()
        patience, refusal = PATIENCE + AN_ADDRESS * len(addresses), None
        try:
            for who in wanted:
                directory.refresh(ctx, *who)
            if addresses:
                ids = inviting.identify(ctx, addresses, click.at - directory.FRESH)
        except UserError as error:
            refusal = error
        except SlackError as error:
            if not isinstance(error, Refused) and ctx.now() < click.at + patience:
                raise
            refusal = UserError("Slack did not tell me whose address that is. Please try again.")
            if click.move in STEERING and click.user != host:
                with ctx.db.write() as tx:  # no admin, until Slack says so again
                    people.change(tx, click.user, is_admin=False)
        if _offers(click):
            _read_calendars(ctx, host, click)
        if addresses:
            _admit_guests(ctx, click, ids, refusal)
        elif wanted:
            with ctx.db.write() as tx:
                inbox.change_click(tx, codec.dump(click), codec.dump(replace(click, vetted=True)))
                queue.add(tx, [jobs.judge(job.meeting, ctx.now())])
    with ctx.db.write() as tx:
        queue.add(tx, [jobs.judge(job.meeting, ctx.now())])


def _addresses(click: Click) -> list[str]:
    """Those that may yet turn out to be colleagues'."""
    return [] if click.vetted else [address_of(each) for each in click.add if is_guest(each)]


def _admit_guests(
    ctx: Context, click: Click, ids: dict[str, str], refusal: UserError | None
) -> None:
    """Let the click through with the id that each address has, or else answer it."""
    add = dict.fromkeys(ids.get(address_of(each), each) for each in click.add)
    zones = tuple((guest, zone) for guest, zone in click.zones if guest in add)
    vetted, now = replace(click, add=tuple(add), zones=zones, vetted=True), ctx.now()
    with ctx.db.write() as tx:
        clicks, meeting = waiting(tx, click.meeting), meetings.load(tx, click.meeting)
        queue.add(tx, [jobs.judge(click.meeting, now)])
        if not (meeting and click in clicks.values()):
            return
        ahead = [person for each in clicks.values() if each.vetted for person in each.add]
        try:
            if refusal:
                raise refusal
            inviting.check_click(tx, ctx.settings, now, meeting, vetted, ahead)
        except UserError as error:
            inbox.remove_clicks(tx, [number for number in clicks if clicks[number] == click])
            view = notices.about(meeting, f"Nothing was changed. {error}")
            if has_left(meeting, click.user):
                view = notices.say(notices.UNINVITED)
            answer = reply(click.user, click.response_url, view, click.at, thread=click.thread)
            queue.add(tx, [answer])
        else:
            new = [each for each in add if is_guest(each) and each not in meeting.guest_zones]
            known = inviting.zones_for(tx, meeting.host, new, dict(zones))
            vetted = replace(vetted, zones=tuple(known.items()))
            inbox.change_click(tx, codec.dump(click), codec.dump(vetted))


def _offers(click: Click) -> bool:
    return click.move in OFFERING and not click.vetted


def _read_calendars(ctx: Context, host: str, click: Click) -> None:
    with ctx.db.read() as tx:
        meeting = _may_steer(tx, host, {click.user}) and meetings.load(tx, click.meeting)
    if meeting:
        named = [*click.times, *(click.window or ()), *(s.start for s in meeting.suggestions)]
        reading.before_more_offers(ctx, meeting, named, extends=click.move is Move.EXTEND_SERIES)


def _may_steer(tx: Transaction, host: str, users: set[str]) -> set[str]:
    """As far as is known."""
    return users & {host} | {each.id for each in people.load(tx, users).values() if each.is_admin}


def _wanted(click: Click, host: str) -> list[tuple[list[str], datetime]]:
    """Whom Slack must have described, and since when. An admin may have just stopped being one."""
    # Anyone may join, so a newcomer is looked up later, when there is a message to send them.
    if click.vetted or click.move in ANSWERS or click.move is Move.JOIN:
        return []
    as_admin = click.move in STEERING and click.user != host
    since = click.at if as_admin else directory.EVER
    if _addresses(click):  # only a full member invites guests
        since = max(since, click.at - directory.FRESH)
    return [([click.user], since), (list(click.add), click.at - directory.FRESH)]
