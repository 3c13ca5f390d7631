"""The sample workspace. Its people are made up, and their surname says so."""

from dataclasses import dataclass
from itertools import cycle

from bot.sandbox import Channel, Sandbox, User

# Zones as Slack reports them: Ana is in Berlin, and Emeka in Lagos.
LEADS = {
    "ana": "Europe/Amsterdam",
    "ben": "America/New_York",
    "chitra": "Asia/Kolkata",
    "diego": "America/Sao_Paulo",
    "emeka": "Africa/Algiers",
    "fumi": "Asia/Tokyo",
}
GUEST = "sample.guest@example.net"  # in no workspace
# Enough of them that inviting #everyone brings up the preview.
EXTRAS = (
    "gus hana ivan jo kofi lena mei nils omar pia quinn rosa "
    "sam tariq uma vera wen ximena yusuf zoe abel bea cyrus dara"
)
EXTRAS_ZONES = (
    "Europe/London",
    "America/Los_Angeles",
    "Europe/Warsaw",
    "America/Denver",
    "Africa/Nairobi",
    "Europe/Brussels",
    "Asia/Kuala_Lumpur",
    "America/Mexico_City",
    "Asia/Muscat",
    "Africa/Monrovia",
    "America/Chicago",
    "Australia/Canberra",
)


@dataclass(frozen=True)
class Cast:
    leads: list[User]
    everyone: list[User]
    channel: Channel  # where the story plays


def populate(slack: Sandbox) -> Cast:
    def add(name: str, zone: str) -> User:
        return slack.add_user(
            name, zone, real_name=f"{name.title()} Sample", is_admin=name == "ana"
        )

    leads = [add(name, zone) for name, zone in LEADS.items()]
    everyone = leads + [add(*each) for each in zip(EXTRAS.split(), cycle(EXTRAS_ZONES))]
    ana, ben, chitra, diego, emeka, _fumi = leads
    channel = slack.add_channel("design", leads)
    slack.add_channel("everyone", everyone)
    slack.add_channel("hiring", [ana, ben, diego], private=True, with_bot=True)
    slack.add_user_group("platform", [chitra, diego, emeka])
    return Cast(leads, everyone, channel)
