"""A call's faults by Graph's CSDL: its path, its query options, its body and its reply."""

import re
from typing import NamedTuple

from tests.sandbox.schemas import values
from tests.sandbox.schemas.csdl import item_of, model, short

_ROOT = "/v1.0/"
# The CSDL leaves out that these need a window.
_WINDOWED, _WINDOW = {"calendarView", "instances"}, ("startDateTime", "endDateTime")
_OPERATORS = {"eq", "ne", "gt", "ge", "lt", "le", "in", "has", "and", "or", "not"}
_WORDS = _OPERATORS | {"true", "false", "null", "asc", "desc"}
_FUNCTIONS = {"startswith", "startsWith", "endswith", "endsWith", "contains", "tolower"}


class Target(NamedTuple):
    takes: str | dict | None  # a type, or an action's parameters
    gives: str | None


def faults(call):
    segments = call.path.removeprefix(_ROOT).split("/")
    try:
        if not call.path.startswith(_ROOT):
            raise LookupError(f"the path should start with {_ROOT}")
        target = _target(call.method, segments)
    except LookupError as error:
        return [str(error)]
    found = [*_query(call, target.gives, segments), *_body(call.body, target.takes)]
    return [*found, *_reply(call.reply, target.gives)] if values.succeeded(call) else found


def _target(method, segments):
    first, *rest = segments
    if not (kind := model().roots.get(first)):
        raise LookupError(f"there is no {first}")
    for number, segment in enumerate(rest, 1):
        item, name = item_of(kind), short(segment).removeprefix("graph.").removesuffix("()")
        if operation := model().operation(name, kind):
            if method != operation[0] or number < len(rest):
                raise LookupError(f"{name} takes {operation[0]}, and ends the path")
            return Target(operation[1] if method == "POST" else None, operation[2])
        if short(segment).startswith("graph.") and "@" not in segment:
            if (item or kind) not in model().lineage(short(segment)):
                raise LookupError(f"{segment} is no kind of {item or kind}")
            kind = f"Collection({short(segment)})" if item else short(segment)
        elif item and segment:
            kind = item
        elif segment in model().members(kind):
            kind = model().members(kind)[segment][0]
        else:
            raise LookupError(f"{kind} has no {segment!r}")
    if item := item_of(kind):
        targets = {"GET": Target(None, kind), "POST": Target(item, item)}
    else:
        targets = {"GET": Target(None, kind), "PATCH": Target(kind, kind)}
        targets["DELETE"] = Target(None, None)
    if method not in targets:
        raise LookupError(f"{kind} does not take {method}")
    return targets[method]


def _query(call, gives, segments):
    given = list(values.parameters(call))
    names = [name for name, _ in given]
    yield from (f"?{name} cannot be repeated" for name in names if names.count(name) > 1)
    window = _WINDOW if _WINDOWED & set(segments[-2:]) and item_of(gives or "") else ()
    if not {"$skiptoken", "$deltatoken"} & set(names):
        yield from (f"?{name} is required" for name in window if name not in names)
    for name, text in given:
        if name in window:
            if not (values.is_instant(text) or values.is_wall_time(text)):
                yield f"?{name} should be a time, not {text!r}"
        else:
            yield from _option(name, text, gives or "")


def _option(name, text, kind):
    item = item_of(kind) or kind
    if name not in ("$select", "$expand") and not item_of(kind):
        yield f"?{name} is unknown for anything but a collection"
    elif name == "$select":
        for path in text.split(","):
            yield from _property(name, path.strip(), item)
    elif name == "$expand":
        yield from _expansion(text, item)
    elif name in ("$filter", "$orderby"):
        yield from _expression(name, text, item)
    elif name in ("$top", "$skip", "$count"):
        if not re.fullmatch("true|false" if name == "$count" else r"\d+", text):
            yield f"?{name} cannot be {text!r}"
    elif name not in ("$skiptoken", "$deltatoken"):
        yield f"?{name} is unknown"


def _expansion(text, kind):
    for part in values.split_outside_brackets(text, ","):
        path, _, options = part.partition("(")
        inner = yield from _property("$expand", path, kind)
        if inner and options:
            for option in values.split_outside_brackets(options.removesuffix(")"), ";"):
                name, _, value = option.partition("=")
                yield from _option(name, value, inner)


def _expression(name, text, kind):
    """Only its names are checked, not its grammar."""
    variables, collection = {}, None
    bare = re.sub(r"'(?:[^']|'')*'|(?<![\w/])\d[\w:.+-]*", " ", text)
    if "'" in bare:
        yield f"?{name} has an open quote"
    for path, mark in re.findall(r"([A-Za-z_][\w/]*)\s*([(:]?)", bare):
        if mark == ":":
            variables[path] = item_of(collection or "")
        elif path not in _WORDS and not (mark and path in _FUNCTIONS):
            path = re.sub("/(any|all)$", "", path)
            head, _, tail = path.partition("/")
            if head not in variables:
                collection = yield from _property(name, path, kind)
            elif tail and variables[head]:
                collection = yield from _property(name, tail, variables[head])


def _property(option, path, kind):
    """Yield its fault, or return its type."""
    for name in path.split("/"):
        members = model().members(item_of(kind) or kind)
        if name not in members:
            yield f"?{option} names {name}, which is unknown"
            return None
        kind = members[name][0]
    return kind


def _body(body, takes):
    if isinstance(takes, dict):
        # The CSDL capitalises some parameters that the documentation does not.
        lowered = {name[0].lower() + name[1:]: member for name, member in takes.items()}
        yield from model().object_faults({} if body is None else body, takes | lowered, "body")
    elif takes:
        yield from model().faults(body, takes, "body")
    elif body:
        yield "body should be empty"


def _reply(reply, gives):
    if gives is None:
        if reply:
            yield "reply should be empty"
    elif item_of(gives):
        yield from model().object_faults(reply, {"value": (gives, False)}, "reply")
        if isinstance(reply, dict) and "value" not in reply:
            yield "reply.value is required"
    else:
        yield from model().faults(reply, gives, "reply")
