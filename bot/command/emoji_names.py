"""Slack's names for emoji: the `emoji` library's, and the ways in which Slack departs from it."""

import re
import unicodedata
from functools import cache

from emoji import EMOJI_DATA, STATUS

_AS_EMOJI = "\ufe0f"
_FLAG_A = 0x1F1E6
_TONES = dict(zip("23456", map(chr, range(0x1F3FB, 0x1F400)), strict=True))
# Slack's name, then the library's name for the same emoji.
_SLACKS_OWN = """
    bald_person=person_bald  barely_sunny=sun_behind_large_cloud  beetle=beetle
    bride_with_veil=person_with_veil  curly_haired_person=person_curly_hair  egg=egg
    eject=eject_button  email=envelope  female_doctor=woman_health_worker  flag_england=england
    flag_scotland=scotland  flag_wales=wales  guardsman=guard  keycap_star=keycap_*
    knife_fork_plate=fork_and_knife_with_plate  ladybug=lady_beetle
    lightning=cloud_with_lightning  lightning_cloud=cloud_with_lightning
    male_doctor=man_health_worker  man_heart_man=couple_with_heart_man_man
    man_kiss_man=kiss_man_man  man_with_beard=man_beard  man_with_turban=person_wearing_turban
    man_with_bunny_ears_partying=men_with_bunny_ears  man_wrestling=men_wrestling
    medal=military_medal  men_with_bunny_ears_partying=men_with_bunny_ears
    mostly_sunny=sun_behind_small_cloud  ok_woman=person_gesturing_ok
    partly_sunny_rain=sun_behind_rain_cloud  rain_cloud=cloud_with_rain
    red_haired_person=person_red_hair  satellite=satellite
    smiling_face_with_3_hearts=smiling_face_with_hearts  snow_cloud=cloud_with_snow
    snowman=snowman  spock_hand=vulcan_salute  sun_behind_cloud=sun_behind_large_cloud
    sun_small_cloud=sun_behind_small_cloud  the_horns=sign_of_the_horns  tornado_cloud=tornado
    umbrella=umbrella  white_haired_person=person_white_hair
    woman_heart_man=couple_with_heart_woman_man  woman_heart_woman=couple_with_heart_woman_woman
    woman_kiss_man=kiss_woman_man  woman_kiss_woman=kiss_woman_woman  woman_with_beard=woman_beard
    woman_with_bunny_ears_partying=women_with_bunny_ears  woman_wrestling=women_wrestling
    womans_flat_shoe=flat_shoe  women_with_bunny_ears_partying=women_with_bunny_ears
"""


def character(name: str, tones: str = "") -> str:
    """Empty for a name that is not Slack's. `tones` is `4`, or `2-5` for two people."""
    key, known = _key(name), _by_name()
    job = re.sub(r"^male_", "man_", re.sub(r"^female_", "woman_", key))
    emoji = known.get(key) or known.get(job) or known.get(f"family_{key}") or ""
    if not (emoji and tones):
        return emoji
    first = emoji[0] + _TONES[tones[0]] + emoji[1:].removeprefix(_AS_EMOJI)
    return next(each for each in (first + _TONES[tones[-1]], first, emoji) if each in EMOJI_DATA)


@cache
def _by_name() -> dict[str, str]:
    official: dict[str, str] = {}
    others: dict[str, str] = {}
    aliases: dict[str, str] = {}
    for emoji, entry in EMOJI_DATA.items():
        if entry["status"] != STATUS["fully_qualified"] or set(emoji) & set(_TONES.values()):
            continue
        short = [_key(alias) for alias in entry.get("alias", ())]
        if _FLAG_A <= ord(emoji[0]) < _FLAG_A + 26:
            # Not by country: in Slack, `:jordan:` is a colleague's face.
            code = "".join(chr(ord(letter) - _FLAG_A + ord("a")) for letter in emoji)
            short = [f"flag_{code}", *(alias for alias in short if len(alias) == 2)]
        else:
            official[_key(entry["en"])] = emoji
            if len(bare := emoji.removesuffix(_AS_EMOJI)) == 1:
                others[_key(unicodedata.name(bare, ""))] = emoji
        aliases |= dict.fromkeys(short, emoji)
    pairs = (pair.split("=") for pair in _SLACKS_OWN.split())
    own = {name: official[theirs] for name, theirs in pairs if theirs in official}
    return others | official | aliases | own


def _key(name: str) -> str:
    return re.sub(r"[ -]", "_", name.strip(":").lower())
