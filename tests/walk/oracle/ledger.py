"""What the bot has decided, read from its stored JSON. Only this module knows that format.

The oracle holds every message, file, event, mail and page to the ledger, and so to each other.
"""

import json
import math
from dataclasses import dataclass
from datetime import datetime

from tests.walk.oracle.evidence import Entry, case_in


@dataclass
class Date:
    entry: Entry
    original: datetime
    attendees: set[str]  # rooms too
    meeting: "Meeting"


@dataclass
class Group:
    members: set[str]
    quorum: int


@dataclass
class Question:
    """Someone is being asked about a time, for a group, while these people have accepted it."""

    key: tuple
    group: int
    accepted: set[str]


class Meeting:
    def __init__(self, stored):
        self._state = state = json.loads(stored)
        self._award = award = state.get("award") or {}
        self.id, self.host, self.zone = state["id"], state["host"], state["zone"]
        self.title, self.place = state["title"], state.get("place", "")
        self.case = case_in(self.title)
        self.status = state.get("status", "open")
        self.is_private = state.get("private", False)
        self.is_series, self.rotates = "repeat" in state, "rotation" in state
        self.groups = [_group(each) for each in state["groups"]]
        rooms = (each for each in state["groups"] if each.get("kind") == "rooms")
        self.rooms = {room for each in rooms for room in each["members"]}
        self.invitees = {person for each in self.groups for person in each.members} - self.rooms
        self.asked_to_stand_in = {each["delegate"] for each in state.get("delegations", ())}
        self.switched_away = [each["person"] for each in state.get("spared", ())]

        self.booked_at = award.get("at")
        self.is_overridden = award.get("overridden", False)
        self.regulars = set(award.get("attendees", ()))
        self.dropped_out = set(award.get("dropped_out", ()))
        occurrences = award.get("occurrences", ())
        self.starts_on_rule = [_instant(each["original"]) for each in occurrences]
        standing = () if self.status == "cancelled" else occurrences
        self.dates = [self._date(each) for each in standing if not each.get("cancelled")]

    def __repr__(self):
        return f"{self.title} ({self.id})"

    def ahead(self, now):
        dates = (date for date in self.dates if date.entry.end > now)
        return sorted(dates, key=lambda date: date.entry)

    def questions(self):
        """Those that are open during a search. A vacancy is filled whatever other groups lack."""
        for asked in self._state.get("questions", ()):
            if asked.get("open", True) and not asked.get("vacancy"):
                bids = self._state["slots"][asked["slot"]].get("bids", {})
                accepted = {person for person, bid in bids.items() if _may_count(bid)}
                yield Question((self.id, asked["id"]), asked["group"], accepted)

    def _date(self, occurrence):
        own = occurrence.get("attendees")
        people = self.regulars - set(occurrence.get("absent", ())) if own is None else set(own)
        entry = Entry(*map(_instant, occurrence["span"]), self.title, self.place)
        return Date(entry, _instant(occurrence["original"]), people, self)


def pending_holders(rows):
    """The ids of the meetings that hold somebody's time, from the rows of the `invitee` table."""
    return {meeting for meeting, holds in rows if '"pending"' in holds}


def _group(stored):
    members = stored["members"]
    share = math.ceil(len(members) * stored.get("percent", 100) / 100)
    return Group(set(members), stored.get("count", share))


def _may_count(bid):
    return bid["answer"] == "accept" or bool(bid.get("switch"))


def _instant(text):
    return datetime.fromisoformat(text)
