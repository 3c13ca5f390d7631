"""Small checks that combine into a description of a JSON document."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from bot.sandbox.model import Json

# Given a value and its JSON pointer, yields one line for each thing wrong with it.
Check = Callable[[Any, str], Iterator[str]]
# Given an object whose keys are each valid, says what is wrong with them together.
Rule = Callable[[Json], str | None]


def problem(what: str, pointer: str) -> str:
    return f"{what} [json-pointer:{pointer}]"


def length(text: str) -> int:
    """Slack does not say what a character is; UTF-16 units are the stricter likely reading."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def satisfying(test: Callable[[Any], object], expectation: str) -> Check:
    def check(value: Any, pointer: str) -> Iterator[str]:
        if not test(value):
            yield problem(f"must be {expectation}", pointer)

    return check


boolean = satisfying(lambda value: isinstance(value, bool), "true or false")


def string(longest: int, shortest: int = 1) -> Check:
    return satisfying(
        lambda value: isinstance(value, str) and shortest <= length(value) <= longest,
        f"a string of {shortest} to {longest} characters",
    )


def matching(pattern: str, expectation: str) -> Check:
    return satisfying(
        lambda value: isinstance(value, str) and re.fullmatch(pattern, value), expectation
    )


def integer(least: int, most: int) -> Check:
    return satisfying(
        lambda value: type(value) is int and least <= value <= most,
        f"an integer from {least} to {most}",
    )


def one_of(*choices: str) -> Check:
    return satisfying(lambda value: value in choices, " or ".join(choices))


def array(item: Check, most: int, least: int = 1) -> Check:
    def check(value: Any, pointer: str) -> Iterator[str]:
        if not isinstance(value, list) or not least <= len(value) <= most:
            yield problem(f"must be a list of {least} to {most} items", pointer)
            return
        for index, each in enumerate(value):
            yield from item(each, f"{pointer}/{index}")

    return check


def record(required: Mapping[str, Check], optional: Mapping[str, Check], *rules: Rule) -> Check:
    known = {**required, **optional}

    def check_keys(value: Json, pointer: str) -> Iterator[str]:
        for key in required:
            if key not in value:
                yield problem(f"missing required field: {key}", pointer)
        for key, each in value.items():
            if key in known:
                yield from known[key](each, f"{pointer}/{key}")
            else:
                yield problem(f"invalid additional property: {key}", pointer)

    def check(value: Any, pointer: str) -> Iterator[str]:
        if not isinstance(value, dict):
            yield problem("must be an object", pointer)
        elif problems := list(check_keys(value, pointer)):
            yield from problems
        else:
            yield from (problem(what, pointer) for rule in rules if (what := rule(value)))

    return check


def by_type(variants: Mapping[str, Check]) -> Check:
    """An object whose `type` picks the check for its other keys."""

    def check(value: Any, pointer: str) -> Iterator[str]:
        kind = value.get("type") if isinstance(value, dict) else None
        if isinstance(kind, str) and kind in variants:
            yield from variants[kind]({k: v for k, v in value.items() if k != "type"}, pointer)
        else:
            yield problem(f"must be an object of type {' or '.join(variants)}", pointer)

    return check


def exactly_one(*keys: str) -> Rule:
    def rule(value: Json) -> str | None:
        present = sum(key in value for key in keys)
        return None if present == 1 else f"must have exactly one of {' and '.join(keys)}"

    return rule
