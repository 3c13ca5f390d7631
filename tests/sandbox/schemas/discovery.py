"""A call's faults by Google's discovery documents."""

import json
import re
from functools import cache

from tests.sandbox.schemas import values
from tests.sandbox.schemas.files import DISCOVERY

_TYPES = {
    "string": values.is_a(str),
    "boolean": values.is_a(bool),
    "integer": values.is_a(int),
    "number": values.is_number,
    "array": values.is_a(list),
    "object": values.is_a(dict),
    "any": lambda _: True,
}
_FORMATS = {"date": values.is_day, "date-time": values.is_instant}


def faults(call):
    for pattern, method, document in _methods():
        if method["httpMethod"] == call.method and pattern.fullmatch(call.path):
            return list(_Check(method, document).of(call))
    return ["there is no such method"]


@cache
def _methods():
    def within(resource):
        yield from resource.get("methods", {}).values()
        for each in resource.get("resources", {}).values():
            yield from within(each)

    found = []
    for document in (json.loads(path.read_bytes()) for path in DISCOVERY):
        for method in within(document):
            path = f"/{document['servicePath']}{method.get('flatPath', method['path'])}"
            found.append((re.compile(re.sub(r"\{.*?\}", "[^/]+", path)), method, document))
    return found


class _Check:
    def __init__(self, method, document):
        self._method, self._schemas = method, document["schemas"]
        self._parameters = {
            name: schema
            for name, schema in (document["parameters"] | method.get("parameters", {})).items()
            if schema["location"] == "query"
        }

    def of(self, call):
        yield from self._query(list(values.parameters(call)))
        yield from self._content(call.body, self._method.get("request"), "body")
        if values.succeeded(call):
            yield from self._content(call.reply, self._method.get("response"), "reply")

    def _query(self, given):
        names = [name for name, _ in given]
        for name, schema in self._parameters.items():
            if schema.get("required") and name not in names:
                yield f"?{name} is required"
            if names.count(name) > 1 and not schema.get("repeated"):
                yield f"?{name} cannot be repeated"
        for name, text in given:
            if name not in self._parameters:
                yield f"?{name} is unknown"
            elif name == "fields":
                yield from self._mask(text, self._method.get("response", {}))
            else:
                schema = self._parameters[name]
                is_literal = schema["type"] != "string" and re.fullmatch(r"true|false|-?\d+", text)
                yield from self._value(json.loads(text) if is_literal else text, schema, f"?{name}")

    def _mask(self, mask, schema):
        for part in values.split_outside_brackets(mask, ","):
            if not (found := re.fullmatch(r"([^/()]+)(?:/(.+)|\((.+)\))?", part)):
                yield f"?fields cannot be read at {part!r}"
                continue
            name, inner = found[1], found[2] or found[3]
            holder = self._resolved(schema)
            member = self._member(self._resolved(holder.get("items", holder)), name)
            if member is None and name != "*":
                yield f"?fields names {name}, which is unknown"
            elif member and inner:
                yield from self._mask(inner, member)

    def _content(self, content, schema, where):
        if schema is None:
            if content:
                yield f"{where} should be empty"
            return
        yield from self._value(content, schema, where)
        if where == "body" and isinstance(content, dict):
            for name, member in self._resolved(schema)["properties"].items():
                needed_by = member.get("annotations", {}).get("required", [])
                if self._method["id"] in needed_by and name not in content:
                    yield f"body.{name} is required"

    def _value(self, value, schema, where):
        allowed, schema = _allowed(schema), self._resolved(schema)
        if not _TYPES[schema["type"]](value):
            yield f"{where} should be {schema['type']}, not {value!r}"
        elif isinstance(value, list):
            item = {"description": schema.get("description", "")} | schema["items"]
            for each in value:
                yield from self._value(each, item, f"{where}[]")
        elif isinstance(value, dict) and schema["type"] == "object":
            yield from self._members(value, schema, where)
        elif allowed and value not in allowed:
            yield f"{where} should be one of {', '.join(allowed)}, not {value!r}"
        elif not _FORMATS.get(schema.get("format"), _TYPES["any"])(value):
            yield f"{where} should be a {schema['format']}, not {value!r}"
        elif schema["type"] == "integer" and not (
            int(schema.get("minimum", value)) <= value <= int(schema.get("maximum", value))
        ):
            yield f"{where} is out of range at {value}"

    def _members(self, value, schema, where):
        for name, each in value.items():
            if (member := self._member(schema, name)) is None:
                yield f"{where}.{name} is unknown"
            elif each is None and where.startswith("body"):
                continue  # null clears a field
            elif name == "dateTime" and value.get("timeZone") and values.is_wall_time(each):
                continue  # the zone stands in for the offset
            else:
                yield from self._value(each, member, f"{where}.{name}")

    def _member(self, schema, name):
        return schema.get("properties", {}).get(name, schema.get("additionalProperties"))

    def _resolved(self, schema):
        return self._schemas[schema["$ref"]] if "$ref" in schema else schema


def _allowed(schema):
    """Calendar's bodies declare no enums, but their descriptions list the values in one form."""
    description = schema.get("description", "")
    if "enum" in schema or "Some of the possible values" in description:
        return schema.get("enum")
    return re.findall(r'\n- ?"(\w+)"', description)
