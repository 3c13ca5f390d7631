"""The region whose holidays someone gets until they name one.

A country's national list can be far too short: Switzerland's has four days.
"""

from babel.core import get_global

from core.zones import city

# By country, the `holidays` package's code for each region, and the zones' cities that lie in it.
# The US is left out, since most employers there do not close on state holidays.
CITIES: dict[str, dict[str, tuple[str, ...]]] = {
    "AD": {"07": ("Andorra",)},
    "AR": {
        "A": ("Salta",),
        "D": ("San Luis",),
        "F": ("La Rioja",),
        "J": ("San Juan",),
        "K": ("Catamarca",),
        "M": ("Mendoza",),
        "T": ("Tucuman",),
        "V": ("Ushuaia",),
        "Y": ("Jujuy",),
        "Z": ("Rio Gallegos",),
    },
    "AU": {
        "ACT": ("Canberra", "ACT"),
        "NSW": ("Sydney", "Broken Hill", "Lord Howe"),
        "NT": ("Darwin",),
        "QLD": ("Brisbane", "Lindeman"),
        "SA": ("Adelaide",),
        "TAS": ("Hobart", "Macquarie", "Currie"),
        "VIC": ("Melbourne",),
        "WA": ("Perth", "Eucla"),
    },
    # Slack reports Sarajevo as Warsaw and Zurich as Amsterdam.
    "BA": {"BIH": ("Sarajevo", "Warsaw")},
    "CH": {"ZH": ("Zurich", "Amsterdam")},
    "BO": {"L": ("La Paz",)},
    "BQ": {"BON": ("Kralendijk",)},
    "BR": {
        "AC": ("Rio Branco",),
        "AL": ("Maceio",),
        "AM": ("Manaus", "Eirunepe"),
        "BA": ("Bahia",),
        "CE": ("Fortaleza",),
        "MS": ("Campo Grande",),
        "PA": ("Belem", "Santarem"),
        "PE": ("Recife", "Noronha"),
        "RO": ("Porto Velho",),
        "RR": ("Boa Vista",),
        "SP": ("Sao Paulo",),
        "TO": ("Araguaina",),
    },
    "BT": {"15": ("Thimphu",)},
    "CA": {
        "AB": ("Edmonton",),
        "BC": ("Vancouver", "Creston", "Dawson Creek", "Fort Nelson"),
        "MB": ("Winnipeg",),
        "NB": ("Moncton",),
        "NL": ("St Johns", "Goose Bay"),
        "NS": ("Halifax", "Glace Bay"),
        "NT": ("Inuvik", "Yellowknife"),
        "NU": ("Iqaluit", "Cambridge Bay", "Rankin Inlet", "Resolute", "Coral Harbour"),
        "ON": ("Toronto", "Atikokan", "Rainy River"),
        "QC": ("Montreal", "Blanc-Sablon"),
        "SK": ("Regina", "Swift Current"),
        "YT": ("Whitehorse", "Dawson"),
    },
    "CV": {"PR": ("Cape Verde",)},
    "DE": {"BE": ("Berlin",), "BW": ("Busingen",)},
    "ES": {"CE": ("Ceuta",), "CN": ("Canary",), "MD": ("Madrid",)},
    "FM": {"KSA": ("Kosrae",), "PNI": ("Pohnpei", "Ponape"), "TRK": ("Chuuk", "Truk")},
    "GB": {"ENG": ("London",), "NIR": ("Belfast",)},
    "IN": {"WB": ("Kolkata",)},
    "IT": {"RM": ("Rome",)},
    "MY": {"13": ("Kuching",), "14": ("Kuala Lumpur",)},
    "NI": {"MN": ("Managua",)},
    "NZ": {"AUK": ("Auckland",), "CIT": ("Chatham",)},
    "PT": {"11": ("Lisbon",), "20": ("Azores",), "30": ("Madeira",)},
    "SH": {"HL": ("St Helena",)},
    "SV": {"SS": ("El Salvador",)},
    "TV": {"FUN": ("Funafuti",)},
}


def region_of(zone: str, country: str) -> str | None:
    """The region of a zone's own city, if that city is in the country."""
    regions = {name: code for code, names in CITIES.get(country, {}).items() for name in names}
    # Its own name comes first, since Canberra is an alias of Sydney but has other holidays.
    alias = get_global("zone_aliases").get(zone, zone)
    return regions.get(city(zone)) or regions.get(city(alias))
