"""The answers to `/schedule help`, and to a greeting."""

from enum import StrEnum, auto

from bot.views.blocks import View, context, section, view

EXAMPLES = (
    "Lunch tomorrow with @ana",
    "1h review with @ana @ben next week, mornings only, not Friday",
    "Budget with @cfo Tue 10:00 or Wed 3:30pm",
    "Quick call with @ana asap on Zoom",
    "Design review with @pm, 2 of @dev1 @dev2 @dev3, optional @intern",
    "Standup with #team every weekday at 9:30 for 15m",
    "Sync with @platform every week 8 times rotating",
    "Ask me anything with @ceo, 10 of anyone next month",
)
SUBCOMMANDS = {
    "": "fill in a form instead",
    " when @pm #tokyo next week": "the best times and a chart; invites nobody",
    " list": "what needs your answer, and what is booked",
    " cancel my meeting with @ana": "finds it, with a button to cancel it",
    " move Friday's review": "the same, to find it a new time",
    " hours": "your time zone, working hours and days off",
    " calendar": "connect a calendar, and let me answer for you",
    " rooms": "rooms that a meeting can ask for",
    " erase": "delete what I know about you",
}


class Remark(StrEnum):
    """Something said to the bot that is no request."""

    HELP = auto()
    THANKS = auto()
    HELLO = auto()
    ANSWER = auto()
    OKAY = auto()


def help_view(command: str) -> View:
    lead = "I find a time that works across time zones, ask everyone by DM, and book it."
    return view(
        lead,
        section(f"{lead} For example:"),
        section("\n".join(f"`{command} {example}`" for example in EXAMPLES)),
        context(
            "Everyone named is needed, unless you say `2 of`, `half of`, `60% of`, `any of` or",
            "`optional`. `without me` leaves you out, and `private` keeps the card and the result",
            "in DMs. Unless you say otherwise, I offer five 30-minute times in your next ten",
            "working days. If I misread you, press Undo or Edit.",
            "To invite a guest from outside Slack, name their address and, if you know it, their",
            "time zone: `with @ana, jo@example.org (Tokyo)`.",
        ),
        section("\n".join(f"`{command}{rest}` {does}" for rest, does in SUBCOMMANDS.items())),
        context(f"In a DM to me, leave out `{command}`."),
    )


def pleasantry(remark: Remark, command: str) -> View:
    text = {
        Remark.THANKS: "You're welcome!",
        Remark.OKAY: "I'm here whenever you need a meeting.",
        Remark.ANSWER: "If that is for an invite, please use its buttons, so that it counts.",
    }.get(remark)
    return view(text, section(text)) if text else not_a_chat(command)


def not_a_chat(command: str) -> View:
    """The answer to a greeting."""
    lead = "Hello! Tell me who to meet and when"
    example = f"as in `Lunch with @ana tomorrow`. `{command} help` shows more."
    return view(f"{lead}.", section(f"{lead}, {example}"))
