"""Reading Microsoft's calendars, twenty at a time, with getSchedule."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from bot.calendars.interface import Query, Snapshot, Version
from bot.settings import MicrosoftSettings
from bot.suites.interface import (
    Absent,
    Answers,
    Away,
    Denied,
    Events,
    Json,
    Missing,
    Room,
    Suite,
    SuiteError,
    in_groups,
    pieces,
    widest,
)
from bot.suites.microsoft import times
from bot.suites.microsoft.api import CALENDARS, ROOMS, USERS, Api, ungranted
from bot.suites.microsoft.events import GraphEvents
from bot.suites.rest import MOST_PAGES
from core.calendars.hours import Week, week_of
from core.calendars.reading import Reading, clip, settle
from core.spans import Span
from storage.calendars import Source

MOST_ADDRESSES = 20
ROOMS_A_PAGE = 100  # Graph stops there without saying that there are more
_FREE = ("free", "workingelsewhere")
_NOT_FOUND = ("ErrorMailRecipientNotFound", "5009")


class Microsoft(Suite):
    source, most_attendees = Source.MICROSOFT, 500

    def __init__(
        self, settings: MicrosoftSettings, now: Callable[[], datetime], ca_bundle: str = ""
    ) -> None:
        self._api = Api(settings, now, ca_bundle)

    def batches(self, queries: Sequence[Query]) -> Iterator[Sequence[Query]]:
        return in_groups(queries, MOST_ADDRESSES)

    def read_batch(self, batch: Sequence[Query]) -> Answers:
        schedules: dict[str, list[Json]] = {query.email: [] for query in batch}
        mailboxes = list(schedules)
        with self._api.rest.understanding():
            for piece in pieces(widest(batch)):
                addresses = [query.email for query in batch if query.window.overlaps(piece)]
                found = self._schedules(mailboxes, addresses, piece) if mailboxes else {}
                for address in addresses:
                    schedules[address].append(found.get(address.lower(), {}))
            return {query.email: _snapshot(query, schedules[query.email]) for query in batch}

    def rooms(self) -> list[Room]:
        found: dict[str, Room] = {}
        skip = 0
        with self._api.rest.understanding():
            for _ in range(MOST_PAGES):
                page = self._api.get(
                    ROOMS, "places/microsoft.graph.room", top=ROOMS_A_PAGE, skip=skip
                )
                for each in (each for each in page["value"] if each.get("emailAddress")):
                    address = each["emailAddress"]
                    found[address] = Room(address, each["displayName"], each.get("capacity"))
                skip += len(page["value"])
                if len(page["value"]) < ROOMS_A_PAGE and not page.get("@odata.nextLink"):
                    return list(found.values())
        raise self._api.rest.endless()

    def events_of(self, host: str) -> Events:
        return GraphEvents(self._api, host)

    def checks(self, person: Callable[[], str], now: datetime) -> dict[str, Callable[[], str]]:
        def free_busy() -> str:
            self.read(Query(Span(now, now + timedelta(days=1)), "UTC", person()), Version())
            return f"read for {person()}"

        def events() -> str:
            if CALENDARS not in self._api.roles():
                # Exchange can grant it too. Only a write shows that, so this one is to no event.
                try:
                    self._api.in_mailbox(person(), "PATCH", "events/AAAAconvenerdoctorAA", {})
                except (Denied, Absent, Away):
                    raise
                except SuiteError:
                    pass
            return f"{CALENDARS} is granted"

        def optional(permission: str, attempt: Callable[[], str], without: str) -> str:
            self._api.roles()  # a failure to sign in is no missing permission
            with suppress(Denied):
                return attempt()
            return f"{without} {ungranted(permission)}"

        def rooms() -> str:
            return f"{len(self.rooms())} listed"

        def addresses() -> str:
            self._api.user_with(person())
            return f"{USERS} is granted"

        unlike = "A host whose sign-in name is not their address gets no event."
        return {
            "free/busy": free_busy,
            "events": events,
            "rooms": lambda: optional(ROOMS, rooms, "None can be listed."),
            "addresses": lambda: optional(USERS, addresses, unlike),
        }

    def _schedules(
        self, mailboxes: list[str], addresses: list[str], window: Span
    ) -> dict[str, Json]:
        """Asked through the first of the mailboxes that will do. Those that do not are removed."""
        body: Json = {"schedules": addresses, "availabilityViewInterval": 60}
        body["startTime"], body["endTime"] = map(times.in_utc, window)
        refusals = 0
        while True:
            try:
                answer = self._api.in_mailbox(mailboxes[0], "POST", "calendar/getSchedule", body)
                return {each["scheduleId"].lower(): each for each in answer["value"]}
            except (Absent, Denied, Missing) as error:
                mailboxes.pop(0)
                refusals += not isinstance(error, Absent)  # of one mailbox, or more likely of all
                if not mailboxes and isinstance(error, Absent):  # its words name just the last
                    return {each: {"error": {"responseCode": _NOT_FOUND[0]}} for each in addresses}
                if not mailboxes or refusals > 2:
                    raise


def _snapshot(query: Query, schedules: list[Json]) -> Snapshot | SuiteError:
    busy: list[Span] = []
    tentative: list[Span] = []
    ours = [booking.span for booking in query.bookings()]
    for schedule in schedules:
        if error := _error_in(schedule, query.email):
            return error
        # Items have no ids, so one with exactly our span is taken for ours. Of two, the less firm.
        unmet = Counter(ours)
        items = (
            (str(i["status"]).lower(), times.span_of(i))
            for i in schedule.get("scheduleItems") or ()
        )
        for status, span in sorted(items, key=lambda item: item[0] != "tentative"):
            if status in _FREE:
                continue
            if unmet[span]:
                unmet[span] -= 1
            else:
                (tentative if status == "tentative" else busy).append(span)
    reading = Reading(*settle(clip(busy, query.window), clip(tentative, query.window)))
    return Snapshot(reading, Version(), week=_week(schedules[0].get("workingHours")))


def _error_in(schedule: Json, address: str) -> SuiteError | None:
    if error := schedule.get("error"):
        if (code := str(error.get("responseCode"))) in _NOT_FOUND:
            return Absent(f"Microsoft 365 has no mailbox for {address}.")
        return SuiteError(f"Microsoft could not read that calendar ({code}).")
    is_all_free = set(schedule.get("availabilityView") or "") == {"0"}
    if schedule.get("scheduleItems") is None and not is_all_free:
        return SuiteError("Microsoft did not say when that calendar is busy.")
    return None


def _week(hours: Json | None) -> Week | None:
    """Hours are a nicety, so failing to read them fails nothing else."""
    with suppress(LookupError, TypeError, ValueError, AttributeError):
        if hours:
            zone = times.zone_named((hours.get("timeZone") or {}).get("name") or "")
            clocks = (hours[edge].split(":") for edge in ("startTime", "endTime"))
            start, end = (60 * int(hour) + int(minute) for hour, minute, *_ in clocks)
            days = (times.DAYS.index(day.lower()) for day in hours["daysOfWeek"])
            return week_of(zone, ((day, start, end) for day in days))
    return None
