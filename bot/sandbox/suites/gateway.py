"""From HTTP to a suite's API and back, with the faults and the record of calls in between."""

import asyncio
import json
from collections import Counter
from typing import Protocol
from urllib.parse import parse_qsl

from aiohttp import web

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Refusal, Reply
from bot.sandbox.suites.company import Company


class Api(Protocol):
    def identify(self, call: Call) -> None:
        """Fill in `is_token` and `subject`, refusing nothing."""

    def answer(self, call: Call, concurrent: int) -> Reply:
        """`concurrent` counts the open calls with the same subject, this one among them."""

    def failure(self, status: int | None) -> Refusal:
        """The suite's usual error with that status, or with None its way of throttling."""

    def error_json(self, call: Call, refusal: Refusal) -> Json: ...

    def expire_tokens(self) -> None: ...


class Gateway:
    def __init__(self, company: Company, api: Api) -> None:
        self._company = company
        self._api = api
        self._open: Counter[str | None] = Counter()

    async def handle(self, request: web.Request) -> web.Response:
        headers = {
            name.lower(): ", ".join(request.headers.getall(name)) for name in request.headers
        }
        call = Call(request.method, request.path, dict(request.query), headers=headers)
        with self._company.lock:
            self._api.identify(call)
        text = (await request.read()).decode(errors="replace")
        malformed = _read_body(call, text, request.content_type)
        self._open[call.subject] += 1
        try:
            # A service carries on with a call whose client has stopped waiting.
            return await asyncio.shield(self._serve(call, malformed, self._open[call.subject]))
        finally:
            self._open[call.subject] -= 1

    async def _serve(self, call: Call, malformed: Mistake | None, concurrent: int) -> web.Response:
        if seconds := self._company.faults.latency():
            await asyncio.sleep(seconds)
        if hold := self._company.faults.hold_for(str(call)):
            hold.reached.set()
            await asyncio.wrap_future(hold.released)
        headers = {}
        with self._company.lock:
            try:
                call.status, call.reply = self._answer(call, malformed, concurrent)
            except Refusal as refusal:
                call.status, call.reply = refusal.status, self._api.error_json(call, refusal)
                if isinstance(refusal, Mistake):
                    call.violation = refusal.message
                if refusal.retry_after:
                    headers["Retry-After"] = str(refusal.retry_after)
            self._company.let_rooms_answer()
            self._company.calls.append(call)
        if call.reply is None:
            return web.Response(status=call.status)
        return web.json_response(call.reply, status=call.status, headers=headers)

    def _answer(self, call: Call, malformed: Mistake | None, concurrent: int) -> Reply:
        if malformed:
            raise malformed
        failure = self._company.faults.failure_for(str(call))
        if not failure:
            return self._api.answer(call, concurrent)
        if failure.after:
            self._api.answer(call, concurrent)
        raise self._api.failure(failure.status)


def _read_body(call: Call, text: str, content_type: str) -> Mistake | None:
    if not text:
        return None
    expected = "application/x-www-form-urlencoded" if call.is_token else "application/json"
    if content_type != expected:
        return Mistake(f"The body must be sent as {expected}.")
    if call.method in ("GET", "DELETE"):
        return Mistake(f"A {call.method} has no body.")
    try:
        call.body = dict(parse_qsl(text)) if call.is_token else json.loads(text)
    except ValueError:
        return Mistake("The body is not JSON.")
    return None
