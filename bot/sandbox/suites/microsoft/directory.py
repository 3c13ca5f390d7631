"""Graph's lists of people and rooms."""

import re

from bot.sandbox.model import Json
from bot.sandbox.suites.calls import Call, Mistake, Reply
from bot.sandbox.suites.company import Company
from bot.sandbox.suites.microsoft.odata import check_select, page, selected, skipped
from bot.sandbox.suites.microsoft.payloads import spelt
from bot.sandbox.suites.model import Person
from bot.sandbox.suites.shapes import number

_MOST_ROOMS = 100


def find_mailbox(company: Company, name: str) -> Person | None:
    """By id or sign-in name. The mail address works only where it is the sign-in name too."""
    for person in company.people.values():
        if name.lower() in (person.id, person.upn or person.email):
            return person
    return None


def users(company: Company, call: Call) -> Reply:
    check_select(call, ["id", "displayName", "mail", "userPrincipalName"])
    people = list(company.people.values())
    if "$filter" in call.query:
        found = re.fullmatch(r"mail eq '((?:[^']|'')*)'", call.query["$filter"])
        if not found:
            raise Mistake("The filter is invalid, or is not modelled.")
        email = found[1].replace("''", "'").lower()
        people = [person for person in people if person.email == email]
    return 200, page(company, call, [selected(call, _user(person)) for person in people], 100, 999)


def rooms(company: Company, call: Call) -> Reply:
    """There is never a link to the next page."""
    check_select(call, ["id", "displayName", "emailAddress", "capacity"])
    size = min(number(call, "$top", _MOST_ROOMS, 1, 1000), _MOST_ROOMS)
    items = [
        {
            "id": room.id,
            "displayName": room.name,
            "emailAddress": spelt(room.email),
            "capacity": room.capacity,
        }
        for room in company.rooms()[skipped(call) :][:size]
    ]
    return 200, {"value": [selected(call, item) for item in items]}


def _user(person: Person) -> Json:
    return {
        "id": person.id,
        "displayName": person.name,
        "mail": spelt(person.email),
        "userPrincipalName": person.upn or person.email,
    }
