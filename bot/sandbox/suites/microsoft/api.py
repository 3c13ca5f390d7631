"""The suite's routes."""

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Refusal, Reply
from bot.sandbox.suites.company import Company


class GraphApi:
    def __init__(self, company: Company, url: str) -> None:
        self._company = company

    def identify(self, call: Call) -> None:
        pass

    def answer(self, call: Call, concurrent: int) -> Reply:
        raise self.failure(501)

    def failure(self, status: int | None) -> Refusal:
        return Refusal(status or 429, "notImplemented", "Nothing is served yet.")

    def error_json(self, call: Call, refusal: Refusal) -> Json:
        return {"error": {"message": refusal.message}}

    def expire_tokens(self) -> None:
        pass
