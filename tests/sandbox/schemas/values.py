"""What both vendors' checks need to know about a call and about plain values."""

import re
from datetime import date, datetime, time

_DAY, _TIME = r"\d{4}-\d\d-\d\d", r"\d\d:\d\d:\d\d(\.\d+)?"


def parameters(call):
    """Each name and value in the query, with a repeated name once for each value."""
    for name, values in call.query.items():
        for value in [values] if isinstance(values, str) else values:
            yield name, value


def succeeded(call):
    return 200 <= (call.status or 0) < 300


def is_a(kind):
    """By exact type, since Python takes True for a number."""
    return lambda value: type(value) is kind


def is_number(value):
    return type(value) in (int, float)


def _written(pattern, kind):
    def matches(value):
        try:
            return bool(re.fullmatch(pattern, value) and kind.fromisoformat(value))
        except (TypeError, ValueError):
            return False

    return matches


is_day = _written(_DAY, date)
is_time = _written(_TIME, time)
is_wall_time = _written(f"{_DAY}T{_TIME}", datetime)
is_instant = _written(rf"{_DAY}T{_TIME}(Z|[+-]\d\d:\d\d)", datetime)


def split_outside_brackets(text, separator):
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == separator and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts]
