"""Graph's routes, with the permission, the parameters and the limits of each."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.microsoft import directory, reading, writing
from bot.sandbox.suites.microsoft.odata import check_select, preference
from bot.sandbox.suites.microsoft.payloads import FIELDS
from bot.sandbox.suites.microsoft.schedules import get_schedule
from bot.sandbox.suites.microsoft.sign_in import CONFIGURATION, TOKEN, sign_in
from bot.sandbox.suites.microsoft.times import shown_zone, zone_named
from bot.sandbox.suites.model import Person
from bot.sandbox.suites.quotas import Quota
from bot.sandbox.suites.shapes import allow_parameters
from bot.sandbox.suites.tokens import Tokens


class _Route(NamedTuple):
    pattern: str
    handler: Callable[..., Reply]
    parameters: str = ""
    permission: str = "Calendars.ReadWrite"


_MAILBOX = "/v1.0/users/(?P<mailbox>[^/]+)"
_EVENT = f"{_MAILBOX}/events/(?P<event_id>[^/]+)"
_PAGES = "$select $top $skip"
_WINDOW = f"{_PAGES} $orderby startDateTime endDateTime"
_ROUTES = [
    _Route("GET /v1.0/users", directory.users, f"{_PAGES} $filter", "User.ReadBasic.All"),
    _Route("GET /v1.0/places/microsoft.graph.room", directory.rooms, _PAGES, "Place.Read.All"),
    _Route(f"POST {_MAILBOX}/calendar/getSchedule", get_schedule),
    _Route(f"GET {_MAILBOX}(?:/calendar)?/calendarView", reading.calendar_view, _WINDOW),
    _Route(f"GET {_MAILBOX}/events", reading.list_events, f"{_PAGES} $orderby"),
    _Route(f"GET {_EVENT}", reading.get_event, "$select"),
    _Route(f"GET {_EVENT}/instances", reading.instances, _WINDOW),
    _Route(f"POST {_MAILBOX}/events", writing.create, "$select"),
    _Route(f"PATCH {_EVENT}", writing.patch, "$select"),
    _Route(f"DELETE {_EVENT}", writing.delete),
]

_MOST_CONCURRENT = 4
_ERRORS = {
    400: ("ErrorInvalidRequest", "The request is invalid."),
    401: ("InvalidAuthenticationToken", "The access token is not valid."),
    403: ("ErrorAccessDenied", "Access is denied. Check credentials and try again."),
    404: ("ErrorItemNotFound", "The specified object was not found in the store."),
    409: ("ErrorIrresolvableConflict", "The item is being changed."),
    412: ("ErrorIrresolvableConflict", "The change key does not match."),
    429: ("ApplicationThrottled", "Application is over its request limit."),
}


class GraphApi:
    def __init__(self, company: Company, url: str) -> None:
        self._company = company
        self._url = url
        self._tokens = Tokens(company.clock, "InvalidAuthenticationToken")
        self._per_mailbox = Quota(10_000, timedelta(minutes=10))

    def identify(self, call: Call) -> None:
        call.is_token = call.path.endswith((CONFIGURATION, TOKEN))
        if found := re.match(_MAILBOX, call.path):
            mailbox = directory.find_mailbox(self._company, found["mailbox"])
            call.subject = mailbox.email if mailbox else found["mailbox"]

    def answer(self, call: Call, concurrent: int) -> Reply:
        if call.is_token:
            return sign_in(self._company, self._tokens, call, self._url)
        route, names = _route(call)
        if route.permission not in self._tokens.check(call).permissions:
            if "mailbox" in names:
                raise self.failure(403)
            raise Refusal(403, "Authorization_RequestDenied", "Insufficient privileges.")
        allow_parameters(call, route.parameters.split())
        if "mailbox" not in names:
            return route.handler(self._company, call)
        mailbox = self._admit(names.pop("mailbox"), concurrent)
        if route.handler is not get_schedule and preference(call, "IdType") != "ImmutableId":
            raise Mistake('Without Prefer: IdType="ImmutableId", an id can change.')
        zone_named(shown_zone(call))
        check_select(call, FIELDS)
        return route.handler(self._company, call, mailbox, **names)

    def failure(self, status: int | None) -> Refusal:
        status = status or 429
        code, message = _ERRORS.get(status, ("ServiceUnavailable", "The service is unavailable."))
        return Refusal(status, code, message, retry_after=1 if status == 429 else 0)

    def error_json(self, call: Call, refusal: Refusal) -> Json:
        if call.is_token:
            code = "temporarily_unavailable" if refusal.status >= 429 else refusal.code
            return {"error": code or "invalid_request", "error_description": refusal.message}
        return {"error": {"code": refusal.code or "BadRequest", "message": refusal.message}}

    def expire_tokens(self) -> None:
        self._tokens.expire()

    def _admit(self, name: str, concurrent: int) -> Person:
        mailbox = directory.find_mailbox(self._company, name)
        if not mailbox:
            raise Refusal(404, "ErrorInvalidUser", f"The requested user '{name}' is invalid.")
        if concurrent > _MOST_CONCURRENT:
            message = "Application is over its MailboxConcurrency limit."
            raise Mistake(message, "ApplicationThrottled", 429, retry_after=1)
        if wait := self._per_mailbox.admit(mailbox.email, self._company.clock()):
            raise Refusal(429, *_ERRORS[429], retry_after=wait)
        return mailbox


def _route(call: Call) -> tuple[_Route, dict[str, str]]:
    for route in _ROUTES:
        if found := re.fullmatch(route.pattern, str(call)):
            return route, found.groupdict()
    raise Mistake(f"{call} is unknown, or is not modelled.")
