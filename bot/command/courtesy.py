"""Words that ask nicely and say nothing about the meeting."""

from bot.command.phrases import Said, Table, synonyms

synonyms("please", "please|pls|plz|plse|kindly")
synonyms("can you", "(can|could|would|will) (you|u)|i'd like (you to|to)|i (need|want) (you to|to)")
synonyms("let us", "let's|lets|let us|(can|could|shall|should) (we|i)|we (need to|should)|need to")
synonyms("request", "<-please>|<-can you> [<-please>]|<-let us>|help me")
synonyms("arrange", "schedule|set up|setup|book|arrange|organise|organize|find|put in|grab|get")


def _beside_name(said: Said) -> bool | None:
    """`@ben too`, but not `Monday too soon`."""
    at = said.end if said.has("also") else max(0, said.start - 1)
    return True if any(each.mention for each in said.cursor.tokens[at : at + 1]) else None


COURTESY = Table[bool](
    "courtesy",
    {
        "<-please>|thanks [a lot|so much|all|in advance]|thank you [so much]|many thanks": True,
        "thx|thnx|tks|ty|tia|cheers|ta|ok|okay": True,
        "if [at all] (possible|poss)|(where|when) possible": True,
        "if (you|we) (can|could)|if you don't mind": True,
        "if (that|it|this) (works|suits) [for you|for everyone|you]": True,
        "if (that's|thats|it's|that is) (ok|okay|alright|fine|possible)": True,
        "ideally|preferably|hopefully|maybe|perhaps|possibly|probably|say|just|either|but": True,
        "also|too|as well": _beside_name,
        "make it": lambda said: None if said.follows_word and not said.follows("and") else True,
        "(how|what) about|[that] (would be|is) (great|good|ideal|best|fine|perfect|nice|ok)": True,
        "until further notice|indefinitely|ongoing|from now on|going forward|forever": True,
        "(pick|find|choose|at) (a|some|any) [good|convenient|suitable] (time|slot)": True,
        "a (time|slot)|any slot|time (tbd|tbc|doesn't matter)|i think|for me|for us": True,
        "works [best|well] [for me]|preferred|no rush|at your convenience": True,
        "(whenever|whatever [time]|when it|at a time that) (works|suits|fits) [best|you]": True,
        "(when|whenever) (everyone's|everyone is|we're|we are|you're) [all|both] free": True,
        "[in] (my|our|local) (time|time zone|timezone|tz)|[in] my local time": True,
        ": <any word> :|: <any word> - <any word> :": lambda said, *_: (
            None if " " in said.typed else True  # one of the workspace's own emoji
        ),
    },
)


def _before_clause(said: Said) -> bool | None:
    """`Book club` is a title, and `book 30 min` is not."""
    following = said.cursor.token(said.end - said.cursor.at)
    if (following.key, said.cursor.peek(said.end + 1 - said.cursor.at)) == ("an", "hour"):
        return True
    is_clause = (
        following.key[:1].isdigit() or following.key in ("with", "half") or following.mention
    )
    return True if is_clause and following.key not in ("1:1", "1", "1on1") else None


def _unless_of_hour(said: Said) -> bool | None:
    """In `book an hour`, the article is part of the length."""
    return None if said.precedes("hour") else True


# At the very start.
OPENING = Table[bool](
    "polite opening",
    {
        "(hi|hey|hello|ok|okay) [there|convener] (,|!)": True,
        "(hey|hi) <-request>": True,
        "<-please>|<-can you>|<-let us>": True,
        "<-request> (<-arrange>|have|do) [me|us] [a|an|some]": _unless_of_hour,
        "<-arrange> [me|us] (a|an|some)|(i|we) (need|want|would like) (a|an)|i'd like (a|an)": (
            _unless_of_hour
        ),
        "[<-request>] <-arrange> [me|us] [a|some] (time|slot) [for [a|an]|to]": True,
        "<-arrange>|a|an|[i|we] need|(i|we) (want|would like)|i'd like": _before_clause,
    },
)
# Around the people in a question: `when can I meet @ana`, `when are @a and @b free`.
ASKING = Table[bool](
    "asking",
    {
        "(can|could|should|shall) [i|we]|is|are|both|all|free|available|meet [up]|talk [to]": True,
        "is (a good|the best) time [for|to]|works for|suits": True,
    },
)
