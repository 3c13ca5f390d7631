"""The zones that Slack reports for people in several countries.

Slack's `tz` comes from a menu of about a hundred entries, so Berlin arrives as Europe/Amsterdam
and Lagos as Africa/Algiers. Slack does not publish the menu, and every grouping here is inferred:
the zones from a public count of users' `tz` values and from a public menu that has nearly the
same names, and the countries from that menu's captions, such as "Bangkok, Hanoi, Jakarta". Where
a caption names an area or a single city, the countries are larger ones with the same clocks and
no entry of their own.

An entry with one main country is left out, although London also serves Dublin and Lisbon, and
New York also serves Toronto.
"""

from typing import NamedTuple


class SharedZone(NamedTuple):
    label: str
    countries: tuple[str, ...]


SHARED_ZONES = {
    zone: SharedZone(label, tuple(countries.split()))
    for zone, label, countries in (
        ("Africa/Algiers", "West Africa Time", "NG DZ CM TN"),
        ("Africa/Harare", "Central Africa Time", "ZA ZW ZM BW"),
        ("Africa/Monrovia", "Greenwich Mean Time", "GH IS LR SN CI"),
        ("Africa/Nairobi", "East Africa Time", "KE ET TZ UG"),
        ("America/Belize", "Central America Time", "BZ CR SV GT HN NI"),
        ("America/Bogota", "South America Pacific Time", "CO PE EC"),
        ("America/Cayenne", "South America Eastern Time", "BR GF SR"),
        ("America/Jamaica", "Eastern Standard Time", "JM KY"),
        ("America/Manaus", "South America Western Time", "BR BO GY PR DO"),
        ("Asia/Bangkok", "Indochina Time", "TH VN ID"),
        ("Asia/Chongqing", "China Standard Time", "CN HK"),
        ("Asia/Kuala_Lumpur", "Malaysia and Singapore Time", "MY SG"),
        ("Asia/Kuwait", "Arabian Standard Time", "SA KW QA BH"),
        ("Asia/Muscat", "Gulf Standard Time", "AE OM"),
        ("Asia/Tashkent", "West Asia Time", "UZ TM TJ"),
        ("EET", "Eastern European Time", "BG CY GR MD RO"),
        ("Europe/Amsterdam", "Central European Time", "DE NL IT CH SE AT NO"),
        ("Europe/Athens", "Eastern European Time", "GR RO"),
        ("Europe/Belgrade", "Central European Time", "CZ HU RS SK SI"),
        ("Europe/Brussels", "Central European Time", "FR ES BE DK"),
        ("Europe/Helsinki", "Eastern European Time", "FI UA BG EE LV LT"),
        ("Europe/Warsaw", "Central European Time", "PL HR BA MK"),
        ("Pacific/Fiji", "Fiji and Marshall Islands Time", "FJ MH"),
        ("Pacific/Guadalcanal", "Central Pacific Time", "SB NC VU"),
        ("Pacific/Guam", "West Pacific Time", "GU PG"),
        ("Pacific/Midway", "Samoa Standard Time", "AS UM"),
    )
}


def label_of(zone: str) -> str:
    """A name that is right whether the zone came from Slack or someone named it."""
    return SHARED_ZONES[zone].label if zone in SHARED_ZONES else zone
