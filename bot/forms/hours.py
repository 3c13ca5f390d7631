"""The form for a person's zone, country, working hours and days off."""

from calendar import day_name
from dataclasses import replace
from datetime import datetime

from bot.command import read_country, read_days_off, read_region, read_shifts, read_zone
from bot.command.countries import weekend_of
from bot.forms import fields
from bot.forms.filled import Filled
from bot.views.blocks import Block, context
from bot.views.hours import country_name, days_off_in_words, shifts_in_words
from bot.views.personal import Details
from core.working_time import NATIONAL, HoursFrom, WorkingTime
from core.zones import local


def draw(details: Details) -> list[Block | None]:
    own = details.person.working_time_or("UTC")
    is_guess = own.country_is_guess and not own.region
    return [
        fields.text(
            "zone",
            "Time zone",
            "" if details.follows_slack else own.zone,
            example=own.zone_label or own.zone,
            hint="Leave it empty to follow your Slack profile.",
        ),
        fields.text(
            "country",
            "Country",
            "" if is_guess else country_name(own.country) or "none",
            example=country_name(own.country or next(iter(own.possible_countries), None)),
            hint='For holidays. If empty, I go by your zone. Write "none" for no holidays.',
        ),
        fields.text(
            "region",
            "State or region",
            own.region or "",
            hint=f'If empty, I go by your zone. Write "{NATIONAL}" for national holidays only.',
        ),
        context("Write hours like `9-17`, `9-12, 13-18` or `22-6`, and `off` for your weekend."),
        *(fields.text(f"day_{n}", day_name[n], words) for n, words in enumerate(_week(own))),
        fields.text(
            "days_off",
            "Days off",
            days_off_in_words(own.days_off, local(details.now, own.zone).date()),
            example="Dec 22 to Jan 2, Feb 14",
            multiline=True,
        ),
    ]


def read(
    filled: Filled, before: WorkingTime | None, slack_zone: str | None, now: datetime
) -> WorkingTime | None:
    zone = filled.read("zone", read_zone) or slack_zone
    if zone is None:
        filled.errors.setdefault("zone", "Slack gives me no time zone for you. Please name one.")
        return None
    usual = _place(filled, zone)
    days_off = filled.read("days_off", lambda text: read_days_off(text, now, zone, usual))

    week = [filled.read(f"day_{n}", read_shifts) or () for n in range(7)]
    if not any(week):
        filled.errors.setdefault(
            "day_0", "That leaves no working day. Give hours for at least one."
        )
        return None
    weekend = frozenset(n for n in range(7) if not week[n])
    # A weekend day still has hours, for the countries where it can be a make-up working day.
    commonest = max(filter(None, week), key=week.count)
    hours = tuple(shifts or commonest for shifts in week)
    # A weekend left as it was shown goes on following the country, also to a new one.
    was_usual = before is not None and before.weekend is None and weekend == weekend_of(before)
    follows_country = was_usual or weekend == weekend_of(usual)
    own = replace(usual, hours=hours, weekend=None if follows_country else weekend)
    # Someone who came only to add a day off goes on following their calendar's hours.
    is_untouched = before is not None and _week(before) == _week(own)
    own = replace(
        own, hours_from=before.hours_from if before and is_untouched else HoursFrom.PERSON
    )
    return None if filled.errors else replace(own, days_off=days_off or frozenset())


def _place(filled: Filled, zone: str) -> WorkingTime:
    """The usual working time where they say they are. An empty field chooses nothing."""
    is_named = bool(filled.text("zone"))
    usual = WorkingTime.usual_in(zone) if is_named else WorkingTime.usual_in_slack_zone(zone)
    if filled.text("country").casefold() == "none":
        usual = usual.in_country(None)
    elif country := filled.read("country", read_country):
        usual = usual.in_country(country)
    region = filled.read("region", lambda text: read_region(text, usual.country))
    return replace(usual, region=region)


def _week(own: WorkingTime) -> list[str]:
    weekend = weekend_of(own)
    return [(n not in weekend and shifts_in_words(own.hours[n])) or "off" for n in range(7)]
