"""Google's routes, with the scope, the parameters and the quotas of each."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.google import reading, schemas, writing
from bot.sandbox.suites.google.fields import masked, read_mask
from bot.sandbox.suites.google.sign_in import sign_in
from bot.sandbox.suites.model import Person
from bot.sandbox.suites.quotas import Quota
from bot.sandbox.suites.shapes import allow_parameters
from bot.sandbox.suites.tokens import Tokens


class _Route(NamedTuple):
    pattern: str
    handler: Callable[..., Reply]
    scopes: set[str]
    reply: Json
    parameters: str = ""


_WRITE = {"calendar", "calendar.events", "calendar.events.owned"}
_READ = _WRITE | {"calendar.readonly", "calendar.events.readonly", "calendar.events.owned.readonly"}
_GLANCE = _READ | {"calendar.events.freebusy"}
_BUSY = {"calendar", "calendar.readonly", "calendar.freebusy", "calendar.events.freebusy"}
_HOURS = {"calendar", "calendar.readonly", "calendar.calendars", "calendar.calendars.readonly"}
_DIRECTORY = {"admin.directory.resource.calendar", "admin.directory.resource.calendar.readonly"}

_CALENDAR = "/calendar/v3/calendars/(?P<calendar>[^/]+)"
_EVENT = f"{_CALENDAR}/events/(?P<event_id>[^/]+)"
_ROOMS = "/admin/directory/v1/customer/my_customer/resources/calendars"
_PAGES = "maxResults pageToken"
_LIST = f"{_PAGES} timeMin timeMax singleEvents orderBy"
_DATES = f"{_PAGES} timeMin timeMax showDeleted originalStart"
_CHANGE = "sendUpdates conferenceDataVersion"
_ROUTES = [
    _Route("POST /calendar/v3/freeBusy", reading.free_busy, _BUSY, schemas.FREE_BUSY),
    _Route(f"GET {_CALENDAR}", reading.calendar, _HOURS, schemas.CALENDAR),
    _Route(f"GET {_CALENDAR}/events", reading.list_events, _GLANCE, schemas.EVENTS, _LIST),
    _Route(f"GET {_EVENT}", reading.get_event, _GLANCE, schemas.EVENT),
    _Route(f"GET {_EVENT}/instances", reading.instances, _GLANCE, schemas.EVENTS, _DATES),
    _Route(f"POST {_CALENDAR}/events", writing.insert, _WRITE, schemas.EVENT, _CHANGE),
    _Route(f"PATCH {_EVENT}", writing.patch, _WRITE, schemas.EVENT, _CHANGE),
    _Route(f"DELETE {_EVENT}", writing.delete, _WRITE, schemas.EVENT, "sendUpdates"),
    _Route(f"GET {_ROOMS}", reading.rooms, _DIRECTORY, schemas.ROOMS, _PAGES),
]

# Which fields the free/busy scope shows of an event is not documented, so it shows few.
_GLANCED = "kind,etag,id,status,start,end,transparency"
_REASONS = {
    400: "badRequest",
    401: "authError",
    403: "forbidden",
    404: "notFound",
    409: "duplicate",
    410: "deleted",
    412: "conditionNotMet",
    429: "rateLimitExceeded",
}


class GoogleApi:
    def __init__(self, company: Company, admin: str) -> None:
        self._company = company
        self._admin = admin
        self._tokens = Tokens(company.clock, "authError")
        self._per_user = Quota(600, timedelta(minutes=1))
        self._per_project = Quota(10_000, timedelta(minutes=1))

    def identify(self, call: Call) -> None:
        call.is_token = call.path == "/token"
        call.subject = self._tokens.subject(call)

    def answer(self, call: Call, concurrent: int) -> Reply:
        if call.is_token:
            return sign_in(self._company, self._tokens, call)
        route, names = _route(call)
        scopes = self._tokens.check(call).permissions
        if not scopes & route.scopes:
            raise Mistake("The token has insufficient scopes.", "insufficientPermissions", 403)
        person = self._admit(call)
        allow_parameters(call, [*route.parameters.split(), "fields", "prettyPrint", "quotaUser"])
        mask = read_mask(call.query.get("fields", "*"), route.reply)
        if names.pop("calendar", "primary").lower() not in ("primary", person.email):
            raise self.failure(404)
        if route.handler is reading.rooms and person.email != self._admin:
            raise Refusal(403, "forbidden", "Not Authorized to access this resource/api")
        status, reply = route.handler(self._company, call, person, **names)
        if route.scopes is _GLANCE and not scopes & _READ:
            listed = f"kind,timeZone,nextPageToken,items({_GLANCED})"
            shown = listed if route.reply is schemas.EVENTS else _GLANCED
            reply = masked(reply, read_mask(shown, route.reply))
        return status, masked(reply, mask)

    def failure(self, status: int | None) -> Refusal:
        if status is None:
            return Refusal(403, "rateLimitExceeded", "Rate Limit Exceeded")
        reason = _REASONS.get(status, "backendError")
        return Refusal(status, reason, re.sub("(?=[A-Z])", " ", reason).title())

    def error_json(self, call: Call, refusal: Refusal) -> Json:
        if call.is_token:
            code = "internal_failure" if refusal.status >= 500 else refusal.code
            return {"error": code or "invalid_request", "error_description": refusal.message}
        domain = "usageLimits" if refusal.code.endswith("LimitExceeded") else "global"
        error = {"domain": domain, "reason": refusal.code or "invalid", "message": refusal.message}
        return {"error": {"errors": [error], "code": refusal.status, "message": refusal.message}}

    def expire_tokens(self) -> None:
        self._tokens.expire()

    def _admit(self, call: Call) -> Person:
        person, now = self._company.people.get(call.subject or ""), self._company.clock()
        if not person:
            raise self.failure(401)
        if self._per_user.admit(person.email, now):
            raise Refusal(403, "userRateLimitExceeded", "User Rate Limit Exceeded")
        if self._per_project.admit("", now):
            raise self.failure(None)
        return person


def _route(call: Call) -> tuple[_Route, dict[str, str]]:
    for route in _ROUTES:
        if found := re.fullmatch(route.pattern, str(call)):
            return route, found.groupdict()
    raise Mistake(f"{call} is unknown, or is not modelled.", "notFound", 404)
