"""All that asks for no new meeting, whether typed or pressed as a button."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime

from bot import directory, drafts, jobs, rooms
from bot.calendars import connecting
from bot.calendars.interface import Account
from bot.command import Audience, as_new_meeting, names_zone, plain, read_hours, read_search
from bot.context import Context
from bot.delivery.asker import Asker
from bot.drafts import Draft
from bot.jobs import Kind
from bot.people import finding, home
from bot.suites import readers
from bot.suites import rooms as suite_rooms
from bot.suites.kinds import suites
from bot.views import agenda, matches, notices, personal
from core.errors import UserError
from core.people import Person
from core.working_time import WorkingTime
from storage import calendars, codec, forgetting, inbox, meetings, passes, people, queue
from storage.database import Transaction
from storage.queue import Job

_ADDRESS = re.compile(
    r"(?P<before>.*?)(?P<url>(?<!\S)(?:\S+://\S+|\S+\.\w+(?::\d+)?/\S*))(?P<login>.*)", re.S
)
# A server's bare name is an address only if a login follows it. A room's name can have a dot in it
# too, as in "Node.js war room", so there the server's name needs two.
_SERVER = r"(?P<url>(?:[\w-]+\.){%d,}[a-z]{2,}(?::\d+)?)(?P<login>\s+\S+\s+\S.*)"
_BARE_ADDRESS = {
    "calendar": re.compile(
        r"(?!disconnect |remove |use )(?P<before>(?:\w+\s+)*)" + _SERVER % 1, re.S | re.I
    ),
    "rooms": re.compile(r"(?P<before>add\s.*?\s)" + _SERVER % 2, re.S | re.I),
}
_CALENDAR = re.compile(r"webcals?://|(?<!\S)(?>\S*?://)\S*(\.ics\b|dav)", re.IGNORECASE)
_QUOTES = "\"'“”‘’ "
_SWITCH = re.compile(r"(?:answer for me |answer |agent |auto )?(on|off)")
_MAIL = re.compile(r"(?:e-?mails?|mails?|invitations?|invites?) (on|off)")
_SUITE = r"(?:company|suite|google(?: calendar| workspace)?|microsoft(?: 365)?|outlook)"
_COMPANY = re.compile(rf"{_SUITE} (?:on|off)|(?:connect|disconnect|remove) {_SUITE}")


@dataclass(frozen=True)
class Subcommand:
    asker: Asker
    name: str
    words: str  # in Slack's markup
    typed_at: datetime | None = None  # a message can arrive some time after it was typed
    draft: Draft | None = None  # the whole line, if it may ask for a new meeting after all

    @property
    def at(self) -> datetime:
        """The moment from which "tomorrow" counts."""
        return self.typed_at or self.asker.at


def refuse_stray_calendar(text: str) -> None:
    """A command that cannot be read is stored and quoted back, which a secret must never be."""
    if _CALENDAR.search(text) and not re.search(r"<[@#!]|\bof anyone\b", text):
        raise UserError("To connect a calendar, write: /schedule calendar ADDRESS")


def as_job(asker: Asker, name: str, words: str, typed_at: datetime | None = None) -> Job:
    return jobs.job(Kind.SUBCOMMAND, asker.at, Subcommand(asker, name, words, typed_at))


def job_to_find(asker: Asker, name: str, words: str, draft: Draft) -> Job:
    """The job for `cancel` or `reschedule`. It keeps the line, as those verbs also start titles."""
    return jobs.job(Kind.SUBCOMMAND, asker.at, Subcommand(asker, name, words, draft.at, draft))


def job_for_typed(
    ctx: Context, asker: Asker, name: str, words: str, typed_at: datetime | None = None
) -> Job:
    """A calendar's address is a password, so it is sealed before anything is stored."""
    found = _address_in(plain(words), name)
    if not found:
        return as_job(asker, name, words, typed_at)
    verb, room = _verb_and_name(found["before"])
    if name == "rooms" and not (verb == "add" and room):
        raise UserError("Name the room too, as in: /schedule rooms add Blue Room ADDRESS.")
    username, password = [*found["login"].strip().split(maxsplit=1), "", ""][:2]
    url = found["url"].strip(_QUOTES + "<>`")
    account = Account(url if "://" in url else f"https://{url}", username, password)
    return connecting.connect_later(ctx, asker, account, room if name == "rooms" else "")


def run(ctx: Context, job: Job) -> None:
    asked = codec.load(Subcommand, job.payload)
    with asked.asker.told_of_errors(ctx):
        # Looked up afresh: being an admin, or in a new zone, may be why they are asking.
        directory.refresh(ctx, [asked.asker.user], since=asked.asker.at)
        if asked.name in ("list", "cancel", "reschedule"):
            _list(ctx, asked, job.key)
            return
        if asked.name == "hours":
            _hours(ctx, asked, job.key)
            return
        if asked.name == "rooms" and _simple(asked.words) in ("", "list"):
            suite_rooms.refresh(ctx)
        with ctx.db.decide() as tx:
            if inbox.is_new(tx, job.key, ctx.now()):  # a second `disconnect 1` would take another
                person = people.load(tx, [asked.asker.user])[asked.asker.user]
                _HANDLERS[asked.name](ctx, tx, asked, person)


def save_hours(
    ctx: Context, tx: Transaction, asker: Asker, own: WorkingTime | None, *, follows_slack: bool
) -> None:
    people.set_working_time(tx, asker.user, own, follows_slack=follows_slack)
    queue.add(tx, jobs.rejudge(tx, asker.user, ctx.now()))
    queue.add(tx, connecting.refreshes(tx, asker.user, ctx.now()))
    asker.show(tx, personal.hours(home.load_details(ctx, tx, asker.user), saved=True))


def _list(ctx: Context, asked: Subcommand, receipt: str) -> None:
    """Drawn outside the lock, since it loads every meeting of theirs."""
    asker, offer = asked.asker, None
    with ctx.db.read() as tx:
        theirs = home.load_agenda(ctx, tx, asker.user)
    if asked.name == "list":
        listing = agenda.listing(theirs)
    else:
        hours = theirs.details.person.working_time
        search = read_search(asked.words, asked.at, hours)
        addresses = [each.id for each in search.mentions if each.kind is Audience.ADDRESS]
        with ctx.db.read() as tx:
            owners = people.with_addresses(tx, addresses, directory.EVER)
        found, is_exact = finding.find(theirs.scenes(), search, owners)
        if asked.draft and not is_exact:
            reading = as_new_meeting(asked.draft.text, asked.at, hours)
            offer = replace(asked.draft, readings=(reading,)) if reading else None
        listing = matches.listing(found, is_exact, to_cancel=asked.name == "cancel", offer=offer)
    with ctx.db.write() as tx:
        if inbox.is_new(tx, receipt, ctx.now()):
            if offer:
                drafts.save(tx, offer)
            asker.tell(tx, listing)


def _hours(ctx: Context, asked: Subcommand, receipt: str) -> None:
    """The line is read outside the lock, and again if their hours have changed meanwhile."""
    asker = asked.asker
    while True:
        with ctx.db.read() as tx:
            details = home.load_details(ctx, tx, asker.user)
        before, own, follows = details.person.working_time, None, True
        if asked.words and _simple(asked.words) not in ("reset", "default"):
            own = read_hours(asked.words, asked.at, before)
            follows = details.follows_slack and not names_zone(asked.words, asked.at, own.zone)
        with ctx.db.decide() as tx:
            if people.load_one(tx, asker.user).working_time != before:
                continue
            if not inbox.is_new(tx, receipt, ctx.now()):
                return
            if asked.words:
                save_hours(ctx, tx, asker, own, follows_slack=follows)
            else:
                asker.tell(tx, personal.hours(details))
        return


def _calendar(ctx: Context, tx: Transaction, asked: Subcommand, person: Person) -> None:
    words, (verb, which) = _simple(asked.words), _verb_and_name(plain(asked.words))
    if switch := _SWITCH.fullmatch(words):
        if switch[1] == "on" and person.working_time is None:
            raise UserError("Set your time zone first, as in: /schedule hours Europe/Berlin.")
        people.change(tx, person.id, has_agent=switch[1] == "on", agent_off=switch[1] == "off")
    elif switch := _MAIL.fullmatch(words):
        if not (ctx.settings.mail and person.email):
            raise UserError("I send you no mail, so there is nothing to turn on or off.")
        passes.set_stopped(tx, person.email, switch[1] == "off")
    elif switch := _COMPANY.fullmatch(words):
        _switch_suite(ctx, tx, person, is_on=switch[0].endswith(" on") or verb == "connect")
    elif verb in ("disconnect", "remove"):
        has_own = bool(calendars.of(tx, person.id))
        if suites(ctx) and (which.casefold() == "all" or (not has_own and which in ("", "1"))):
            _switch_suite(ctx, tx, person, is_on=False)
        if has_own or not (suites(ctx) and which.casefold() in ("all", "", "1")):
            for calendar in _chosen_calendars(tx, person, which):
                calendars.remove(tx, person.id, calendar)
    elif verb == "use":
        calendars.put_first(tx, person.id, _chosen_calendars(tx, person, which)[0])
    elif words not in ("", "list"):
        # Not quoted back, since it may be a secret address with a typing mistake.
        raise UserError(
            "I could not read that. After /schedule calendar, give an https:// address, "
            '"answer on", "answer off" or "disconnect 1"; or give nothing, for buttons.'
        )
    if words not in ("", "list"):
        queue.add(tx, jobs.rejudge(tx, person.id, ctx.now()))
    asked.asker.show(tx, personal.calendars(home.load_details(ctx, tx, person.id)))


def _switch_suite(ctx: Context, tx: Transaction, person: Person, *, is_on: bool) -> None:
    if not suites(ctx):
        raise UserError(
            "Your company has not connected its calendars. See yours with /schedule calendar."
        )
    people.change(tx, person.id, suite_off=not is_on)
    if is_on:
        theirs = meetings.open_to(tx, person.id, ctx.now())
        queue.add(tx, [jobs.job_for(Kind.READ, ctx.now(), "", meeting) for meeting in theirs])
    else:
        readers.drop(tx, [person.id], ctx.now())


def _chosen_calendars(tx: Transaction, person: Person, which: str) -> list[str]:
    theirs = calendars.of(tx, person.id)
    if (theirs and which.casefold() == "all") or (not which and len(theirs) == 1):
        return [row.id for row in theirs]
    chosen = [row.id for n, row in enumerate(theirs, 1) if which in (str(n), row.id, row.name)]
    if len(chosen) != 1:
        raise UserError("I cannot tell which calendar that is. See yours with /schedule calendar.")
    return chosen


def _rooms(ctx: Context, tx: Transaction, asked: Subcommand, person: Person) -> None:
    verb, name = _verb_and_name(plain(asked.words))
    if verb == "add":
        rooms.require_admin(person)
        rooms.add(tx, name, person.working_time_or("UTC").zone)
    elif verb in ("remove", "delete"):
        rooms.require_admin(person)
        by_id = [room for room in people.rooms(tx) if room.id == name]
        room = by_id[0] if by_id else rooms.named(tx, name)
        if room.email:
            raise UserError("That room comes from the company's calendars. Remove it there.")
        rooms.remove(tx, room, ctx.now())
    elif verb not in ("", "list"):
        raise UserError(
            'I could not read that. After /schedule rooms, write "add NAME", "remove NAME" '
            "or nothing."
        )
    listed = [(room, [] if room.email else calendars.of(tx, room.id)) for room in people.rooms(tx)]
    asked.asker.tell(tx, personal.rooms(listed, person, ctx.settings.command))


def _erase(ctx: Context, tx: Transaction, asked: Subcommand, person: Person) -> None:
    if _simple(asked.words) != "confirm":
        asked.asker.tell(tx, personal.erasure())
        return
    stand_in = forgetting.erase(tx, person.id, ctx.now())
    queue.add(tx, jobs.rejudge(tx, stand_in, ctx.now()))
    asked.asker.tell(tx, notices.say("Your data is erased. Messages already in Slack stay there."))


def _address_in(typed: str, subcommand: str) -> re.Match[str] | None:
    """The first, since a password can look like an address too."""
    patterns = (_ADDRESS, _BARE_ADDRESS[subcommand]) if subcommand in _BARE_ADDRESS else ()
    found = filter(None, (pattern.fullmatch(typed) for pattern in patterns))
    return min(found, key=lambda match: match.start("url"), default=None)


def _simple(words: str) -> str:
    return " ".join(plain(words).casefold().split())


def _verb_and_name(typed: str) -> tuple[str, str]:
    verb, *name = typed.split() or [""]
    return verb.casefold(), " ".join(name).strip(_QUOTES)


_HANDLERS: dict[str, Callable[[Context, Transaction, Subcommand, Person], None]] = {
    "calendar": _calendar,
    "rooms": _rooms,
    "erase": _erase,
}
