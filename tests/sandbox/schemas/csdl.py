"""Graph's types, from its CSDL, and a JSON value's faults by them."""

import gzip
import re
from collections import defaultdict
from functools import cache
from xml.etree import ElementTree

from tests.sandbox.schemas import values
from tests.sandbox.schemas.files import CSDL

_EDM = "{http://docs.oasis-open.org/odata/ns/edm}"
_PRIMITIVES = {
    "Edm.Boolean": values.is_a(bool),
    "Edm.Date": values.is_day,
    "Edm.DateTimeOffset": values.is_instant,
    "Edm.TimeOfDay": values.is_time,
    **dict.fromkeys(["Edm.Byte", "Edm.Int16", "Edm.Int32", "Edm.Int64"], values.is_a(int)),
    **dict.fromkeys(["Edm.Decimal", "Edm.Double", "Edm.Single"], values.is_number),
}
_ANNOTATIONS = {
    f"@odata.{name}" for name in ("context", "count", "deltaLink", "etag", "id", "nextLink", "type")
}


def item_of(kind):
    """What a collection holds, or None if this is no collection."""
    return kind[len("Collection(") : -1] if kind.startswith("Collection(") else None


def short(kind):
    """The main namespace goes by two names."""
    return kind.replace("microsoft.graph.", "graph.")


@cache
def model():
    return Model(ElementTree.fromstring(gzip.decompress(CSDL.read_bytes())))


class Model:
    def __init__(self, root):
        self.types, self.roots, self._operations = {}, {}, defaultdict(list)
        for schema in root.iter(f"{_EDM}Schema"):
            for each in schema:
                tag, name = each.tag.removeprefix(_EDM), each.get("Name")
                if tag in ("EntityType", "ComplexType", "EnumType"):
                    self.types[short(f"{schema.get('Namespace')}.{name}")] = each
                elif tag in ("Action", "Function") and each.get("IsBound"):
                    self._operations[name].append(each)
        for each in root.iter(f"{_EDM}EntitySet"):
            self.roots[each.get("Name")] = f"Collection({short(each.get('EntityType'))})"
        for each in root.iter(f"{_EDM}Singleton"):
            self.roots[each.get("Name")] = short(each.get("Type"))
        self.members = cache(self._members)

    def lineage(self, kind):
        while kind in self.types:
            yield kind
            kind = short(self.types[kind].get("BaseType", ""))

    def _members(self, kind):
        """By name, each property's type and whether it may be null."""
        return {
            each.get("Name"): (short(each.get("Type")), each.get("Nullable") != "false")
            for ancestor in self.lineage(kind)
            for each in self.types[ancestor]
            if each.tag.endswith("Property")
        }

    def operation(self, name, kind):
        """Its HTTP method, its parameters as `members` would give them, and what it returns."""
        for each in self._operations.get(name, []):
            bound, *rest = each.findall(f"{_EDM}Parameter")
            if short(bound.get("Type")) in (kind, *self.lineage(kind)):
                returned = each.find(f"{_EDM}ReturnType")
                return (
                    "POST" if each.tag.endswith("Action") else "GET",
                    {p.get("Name"): (short(p.get("Type")), True) for p in rest},
                    None if returned is None else short(returned.get("Type")),
                )
        return None

    def faults(self, value, kind, where):
        if item := item_of(kind):
            if not isinstance(value, list):
                yield f"{where} should be a list, not {value!r}"
                return
            for each in value:
                yield from self.faults(each, item, f"{where}[]")
        elif kind.startswith("Edm."):
            if not _PRIMITIVES.get(kind, values.is_a(str))(value):
                yield f"{where} should be {kind}, not {value!r}"
        elif self.types[kind].tag.endswith("EnumType"):
            allowed = [each.get("Name") for each in self.types[kind].iter(f"{_EDM}Member")]
            are_flags = self.types[kind].get("IsFlags") and isinstance(value, str)
            if any(each not in allowed for each in (value.split(",") if are_flags else [value])):
                yield f"{where} should be one of {', '.join(allowed)}, not {value!r}"
        else:
            yield from self._structure(value, kind, where)

    def _structure(self, value, kind, where):
        if isinstance(value, dict) and "@odata.type" in value:
            declared = short(str(value["@odata.type"]).removeprefix("#"))
            if kind not in self.lineage(declared):
                yield f"{where} should be a {kind}, not a {declared}"
                return
            kind = declared
        yield from self.object_faults(value, self.members(kind), where)
        if kind == "graph.dateTimeTimeZone" and isinstance(value, dict):
            # Declared as any string, but its zone is given apart.
            time = value.get("dateTime")
            if isinstance(time, str) and not values.is_wall_time(re.sub("Z$", "", time)):
                yield f"{where}.dateTime should be a time with no offset, not {time!r}"

    def object_faults(self, value, members, where):
        """An open type is held to its declared names too, or no misspelling would show."""
        if not isinstance(value, dict):
            yield f"{where} should be an object, not {value!r}"
            return
        for name, each in value.items():
            if name in members:
                kind, is_nullable = members[name]
                if each is not None or not is_nullable or item_of(kind):
                    yield from self.faults(each, kind, f"{where}.{name}")
            elif name not in _ANNOTATIONS:
                yield f"{where}.{name} is unknown"
