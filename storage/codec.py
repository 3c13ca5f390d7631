"""Dataclasses to and from the JSON that is kept in text columns."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


def dump(value: T, kind: type[T] | None = None) -> str:
    data: bytes = _adapter(kind or type(value)).dump_json(value, exclude_defaults=True)
    return data.decode()


def load(kind: type[T], text: str) -> T:
    value: T = _adapter(kind).validate_json(text)
    return value


_adapter: Any = cache(TypeAdapter)
