from datetime import timedelta

import pytest

from bot.command import Audience, GroupRequest, Mention, Request, check
from core.errors import UserError
from core.spans import Span


def times(count):
    return " or ".join(f"Feb 3 {hour}:00" for hour in range(10, 10 + count))


@pytest.mark.parametrize(
    ("at_limit", "past_it", "field", "limit"),
    [
        ("x" * 200 + " with @a", "x" * 201 + " with @a", "title", "200"),
        ("@a where " + "x" * 500, "@a where " + "x" * 501, "place", "500"),
        ("@a agenda " + "x" * 2000, "@a agenda " + "x" * 2001, "agenda", "2,000"),
        ("1 of @a " * 20, "1 of @a " * 21, "groups", "20"),
        ("2000 of anyone", "2001 of anyone", "groups", "2,000"),
        ("@a 10 slots", "@a 11 slots", "times", "10"),
        (f"@a {times(10)}", f"@a {times(11)}", "times", "10"),
        ("@a for 24h", "@a for 24h01", "duration", "24 hours"),
        ("@a Feb 1 to Jul 30", "@a Feb 1 to Jul 31", "window", "180 days"),
        ("@a Jul 1 to Dec 27", "@a Jul 1 to Dec 28", "window", "180 days"),
        ("@a next 180 days", "@a next 181 days", "window", "180 days"),
        ("@a Jun 30 9:00 or Dec 27 9:00", "@a Jun 30 9:00 or Dec 27 9:01", "times", "180 days"),
        ("@a 2029-01-27 10:00", "@a 2029-01-27 10:01", "times", "two years"),
        ("@a 2029-01-27", "@a 2029-01-28", "window", "two years"),
        ("@a reply within 180d", "@a reply within 181d", "deadline", "180 days"),
        ("@a weekly 260 times", "@a weekly 261 times", "repeat", "260"),
        ("@a daily until 2028-01-25", "@a daily until 2028-01-26", "repeat", "260"),
    ],
    ids=lambda value: value[:30],
)
def test_a_limit_is_allowed_and_one_more_is_refused_by_name(
    read, refusal, at_limit, past_it, field, limit
):
    read(at_limit)
    fault = refusal(past_it)
    assert fault.field == field
    assert limit in str(fault)


def test_a_request_from_a_form_is_held_to_the_same_rules(now):
    groups = (GroupRequest((Mention(Audience.USER, "U1"),)),)
    backwards = Span(now + timedelta(days=3), now + timedelta(days=1))
    with pytest.raises(UserError, match="ends before it starts") as caught:
        check(Request("UTC", groups=groups, window=backwards), now)
    assert caught.value.field == "window"
