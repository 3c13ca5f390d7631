"""Graph's reads of one mailbox's events."""

from datetime import UTC, datetime, timedelta

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.microsoft.odata import page
from bot.sandbox.suites.microsoft.payloads import SHOWN_AS, busy_json, event_json, id_in
from bot.sandbox.suites.model import ALWAYS, Event, Person
from bot.sandbox.suites.shapes import moment, required
from core.spans import Span

_LONGEST_WINDOW = timedelta(days=1825)


def calendar_view(company: Company, call: Call, mailbox: Person) -> Reply:
    return _listed(company, call, mailbox, _window(call), expand=True)


def list_events(company: Company, call: Call, mailbox: Person) -> Reply:
    return _listed(company, call, mailbox, ALWAYS, expand=False)


def get_event(company: Company, call: Call, mailbox: Person, event_id: str) -> Reply:
    event, original = find_event(company, mailbox, event_id)
    company.finish_link(event)
    return 200, event_json(call, event, original, mailbox)


def instances(company: Company, call: Call, mailbox: Person, event_id: str) -> Reply:
    window = _window(call)
    event, original = find_event(company, mailbox, event_id)
    if original or not event.rule:
        raise Refusal(400, "ErrorInvalidRequest", "Only a series has instances.")
    company.finish_link(event)
    dates = [date for date in event.dates() if date.span.overlaps(window)]
    return _page(company, call, [event_json(call, event, d.original, mailbox) for d in dates])


def find_event(company: Company, mailbox: Person, event_id: str) -> tuple[Event, datetime | None]:
    known = company.events.get(event_id)
    for event in [known] if known else company.events.values():
        if event.cancelled or not event.involves(mailbox.email):
            continue
        for original in (None, *(event.originals() if event.rule else ())):
            if id_in(mailbox, event, original) == event_id and not event.date(original).cancelled:
                return event, original
    raise Refusal(404, "ErrorItemNotFound", "The specified object was not found in the store.")


def _listed(company: Company, call: Call, mailbox: Person, window: Span, *, expand: bool) -> Reply:
    if company.faults.is_unreadable(mailbox.email):
        raise Refusal(503, "ErrorMailboxStoreUnavailable", "The mailbox is unavailable.")
    items: dict[str, Json] = {}
    for entry in company.entries(mailbox.email, window):
        if entry.kind not in SHOWN_AS:
            continue
        if entry.busy:
            item = busy_json(call, entry.busy, mailbox)
        elif entry.event:
            item = event_json(call, entry.event, entry.original if expand else None, mailbox)
        items[item["id"]] = item
    return _page(company, call, list(items.values()))


def _page(company: Company, call: Call, items: list[Json]) -> Reply:
    order = call.query.get("$orderby")
    if order not in (None, "start/dateTime"):
        raise Mistake("That order is invalid, or is not modelled.")
    # No order is promised unless one is asked for.
    return 200, page(company, call, items if order else items[::-1], 10, 1000)


def _window(call: Call) -> Span:
    start, end = (required(call.query, name) for name in ("startDateTime", "endDateTime"))
    window = Span(moment(start, UTC), moment(end, UTC))
    if not timedelta(0) <= window.duration <= _LONGEST_WINDOW:
        raise Mistake("The time range runs backwards, or is longer than five years.")
    return window
