"""What Graph's calls have in common: `Prefer`, `$select`, `$top` and `$skip`."""

from collections.abc import Collection
from urllib.parse import quote, urlencode

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.shapes import number


def preference(call: Call, name: str) -> str | None:
    for part in call.headers.get("prefer", "").split(","):
        key, _, value = part.strip().partition("=")
        if key.lower() == name.lower():
            return value.strip('"')
    return None


def selected(call: Call, item: Json, on_request: Collection[str] = ()) -> Json:
    """The fields `on_request` come only when `$select` names them."""
    if "$select" not in call.query:
        return {name: value for name, value in item.items() if name not in on_request}
    names = {"@odata.etag", "id", *call.query["$select"].split(",")}
    return {name: value for name, value in item.items() if name in names}


def check_select(call: Call, known: Collection[str]) -> None:
    for name in call.query.get("$select", "id").split(","):
        if name not in known:
            raise Mistake(f"The property {name!r} is unknown, or is not modelled.")


def skipped(call: Call) -> int:
    return number(call, "$skip", 0, 0, 1_000_000)


def page(company: Company, call: Call, items: list[Json], usual: int, most: int) -> Json:
    start = skipped(call)
    end = start + min(number(call, "$top", usual, 1, most), company.page_size or most)
    shown: Json = {"value": items[start:end]}
    if end < len(items):
        query = urlencode(call.query | {"$skip": end}, quote_via=quote)
        shown["@odata.nextLink"] = f"http://{call.headers['host']}{quote(call.path)}?{query}"
    return shown
