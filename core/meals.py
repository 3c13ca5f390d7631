"""The meal that a title names, and the hours that it is eaten in."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from core.windows import Narrowing
from core.working_time import DAY, Shift
from core.zones import local


class Meal(NamedTuple):
    name: str
    hours: Shift  # where times are looked for
    reach: Shift  # a time that someone names for it may lie anywhere in this

    def may_start(self, instant: datetime, zone: str) -> bool:
        wall = local(instant, zone)
        return self.reach.start <= wall.hour * 60 + wall.minute < self.reach.end

    def hours_for(self, duration: timedelta) -> Shift:
        """A meeting that is longer than the meal starts with it."""
        start, end = self.hours
        return Shift(start, max(end, start + duration // timedelta(minutes=1)))

    def narrowed(self, narrowing: Narrowing | None, duration: timedelta) -> Narrowing:
        """What is left of some days and hours when only the meal's will do."""
        narrowing = narrowing or Narrowing()
        start, end = self.hours_for(duration)
        hours = (
            tuple(
                Shift(max(start, each.start), min(end, each.end))
                for each in shifts
                if each.start < end and start < each.end
            )
            for shifts in narrowing.hours or [(Shift(0, 2 * DAY),)] * 7
        )
        return replace(narrowing, hours=tuple(hours))


BREAKFAST = Meal("breakfast", Shift(7 * 60 + 30, 10 * 60), Shift(5 * 60, 11 * 60))
BRUNCH = Meal("brunch", Shift(10 * 60, 13 * 60), Shift(9 * 60, 15 * 60))
LUNCH = Meal("lunch", Shift(12 * 60, 14 * 60), Shift(11 * 60, 15 * 60))
DINNER = Meal("dinner", Shift(18 * 60, 21 * 60), Shift(17 * 60, DAY))
_DRINKS = Meal("drinks", Shift(17 * 60, 21 * 60), Shift(16 * 60, DAY))

_MEALS = {
    word: meal
    for meal, words in {
        BREAKFAST: "breakfast breakfasts brekkie",
        BRUNCH: "brunch brunches",
        LUNCH: "lunch lunches luncheon lunchtime",
        DINNER: "dinner dinners supper suppers",
        _DRINKS: "drinks beers",
    }.items()
    for word in words.split()
}
# A title's first phrase says what the meeting is, and the rest only adds to that.
_END_OF_PHRASE = re.compile(r" (?:with|w/|at|in|on|to|about|re|for|of the|@|[-–—]) |[:,;(|+]")
# In `Lunch and learn` and `Breakfast briefing`, people still meet over the meal.
_GATHERINGS = """meeting meetup meet date chat catch catchup up check break talk session sync 1on1
    interview briefing seminar walk party club call hour time out together outing celebration
    social"""
# In `Plan the team dinner` and `Sync after lunch`, the meeting is not the meal.
_ABOUT = """plan planning prep prepare organise organize organising organizing order ordering
    discuss choose pick decide review"""
_APART = ("after", "before", "post", "pre", "no", "not", "without")
_JOINING = ("and", "n", "&")


def meal_in(title: str) -> Meal | None:
    """`Team lunch` and `Lunch at Luigi's` are meals, and `Lunch menu review` is none."""
    phrase = _END_OF_PHRASE.split(title.casefold().replace("1:1", "1on1"))[0]
    phrase = re.sub(r"\b(pre|post)[- ]\w+ (?=drinks|beers)", "", phrase)  # `Pre-dinner drinks`
    words = re.findall(r"[^\W\d]\w*|1on1|&", phrase)
    at = next((n for n, word in enumerate(words) if word in _MEALS), None)
    if at is None or {words[0], words[-1]} & set(_ABOUT.split()) or set(words[:at]) & set(_APART):
        return None
    rest = words[at + 1 :]
    is_meal = set(rest) <= set(_GATHERINGS.split()) or rest[0] in _JOINING
    return _MEALS[words[at]] if is_meal else None
