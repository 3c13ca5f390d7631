"""Google's page tokens."""

from zlib import crc32

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.shapes import number


def page(company: Company, call: Call, items: list[Json], usual: int, most: int) -> Json:
    size = min(number(call, "maxResults", usual, 1, most), company.page_size or most)
    # A token is good only for the request that it came from.
    request = sorted(pair for pair in call.query.items() if pair[0] != "pageToken")
    prefix = f"{crc32(repr((call.subject, call.path, request)).encode()):x}-"
    token = call.query.get("pageToken")
    if token is None and company.page_size and items:
        # Any page may be empty, and the first is the likeliest to mislead.
        return {"items": [], "nextPageToken": f"{prefix}0"}
    offset = "0" if token is None else token.removeprefix(prefix)
    if offset == token or not offset.isdecimal():
        raise Mistake("Invalid page token value.")
    start, end = int(offset), int(offset) + size
    more = {"nextPageToken": f"{prefix}{end}"} if end < len(items) else {}
    return {"items": items[start:end], **more}
