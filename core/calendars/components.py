"""iCalendar text as a tree of components, with only the properties that bear on time.

icalendar's own parser gives up on a whole file over one bad line, takes most of a millisecond an
event, and shares custom zones between files. Titles and descriptions are picked up only to
recognise copies of our own meetings, and comments for mailed answers. None reaches a reading.
"""

import codecs
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from core.errors import UserError

_LINE = re.compile(
    r"""^(BEGIN|END|METHOD|X-WR-CALNAME|X-WR-TIMEZONE|UID|SEQUENCE|DTSTAMP
    |DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID|FREEBUSY
    |STATUS|TRANSP|X-MICROSOFT-(?:CDO|MSNCALENDAR)-BUSYSTATUS|ORGANIZER|ATTENDEE
    |X-APPLE-TRAVEL-(?:RETURN-)?DURATION|SUMMARY|DESCRIPTION|X-ALT-DESC|COMMENT
    |TZID|TZOFFSETFROM|TZOFFSETTO)[ \t]*([;:].*)""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_PARAMETERS_AND_VALUE = re.compile(r'((?:[^":]++|"[^"]*+")*+):(.*)')
_PARAMETER = re.compile(r';\s*+([\w-]++)=((?:\\.|[^";]|"[^"]*+")*+)')
_NEVER_NESTED = {"VEVENT", "VTODO", "VJOURNAL", "VFREEBUSY", "VTIMEZONE"}
_DEEPEST = 10


class Property(NamedTuple):
    value: str
    parameters: dict[str, str]

    def keyword(self, parameter: str) -> str:
        return self.parameters.get(parameter, "").upper()


@dataclass(slots=True)
class Component:
    name: str
    # They are taken apart only when asked for.
    lines: dict[str, list[str]] = field(default_factory=dict, repr=False)
    children: list["Component"] = field(default_factory=list)

    def all(self, name: str) -> list[Property]:
        return [_property(line) for line in self.lines.get(name, ())]

    def first(self, name: str) -> Property | None:
        """An empty property is the same as none."""
        for line in self.lines.get(name, ()):
            if (found := _property(line)).value:
                return found
        return None

    def text(self, name: str) -> str:
        return found.value if (found := self.first(name)) else ""

    def keyword(self, name: str) -> str:
        return self.text(name).upper()

    def named(self, name: str) -> list["Component"]:
        return [child for child in self.children if child.name == name]


def read_calendars(content: bytes) -> list[Component]:
    """Every VCALENDAR in a file. There is at least one, and each is whole."""
    text = unfold(content)
    if not text:
        raise UserError("The calendar is empty. Export it again.")
    if text.startswith("<"):
        raise UserError(
            "That is a web page, perhaps one for signing in, and not a calendar. "
            "Use the calendar's .ics export or its secret iCal address."
        )
    calendars: list[Component] = []
    stack: list[Component] = []
    for line in _LINE.finditer(text):
        name, rest = line[1].upper(), line[2]
        if name == "BEGIN":
            _begin(Component(rest[1:].strip().upper()), stack, calendars)
        elif name == "END":
            _end(rest[1:].strip().upper(), stack)
        elif stack:
            stack[-1].lines.setdefault(name, []).append(rest)
    if stack:
        raise _cut_short()
    if not calendars:
        raise UserError("That is not a calendar. Use an .ics file, or a .zip of them.")
    return calendars


def unfold(content: bytes) -> str:
    """The text, with one property to a line."""
    if encoding := _wide_encoding(content):
        content = content.decode(encoding, "replace").encode()
    content = re.sub(rb"[\r\n]+", b"\n", content.replace(codecs.BOM_UTF8, b""))
    # Before decoding, because some writers fold in the middle of a character.
    content = content.replace(b"\n ", b"").replace(b"\n\t", b"")
    try:
        text = content.decode()
    except UnicodeDecodeError:
        # Dates and keywords are ASCII in any code page. Other bytes only have to stay distinct.
        text = content.decode("latin-1")
    return text.strip("\0\x1a \t\n")


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the byte-order mark or by the zeros in the first letter."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if content.startswith(tuple(first.encode(encoding) for first in "\ufeffBb\r\n <")):
            return encoding
    return None


def _begin(component: Component, stack: list[Component], calendars: list[Component]) -> None:
    if component.name == "VCALENDAR":
        if stack:
            raise _cut_short()
        calendars.append(component)
    elif not stack:
        if calendars:
            raise _damaged()
        return
    else:
        if component.name in _NEVER_NESTED:
            del stack[1:]  # in case the one before it lacks its END
        if len(stack) > _DEEPEST:
            raise _damaged()
        stack[-1].children.append(component)
    stack.append(component)


def _end(name: str, stack: list[Component]) -> None:
    for depth, component in enumerate(stack):
        if name.startswith(component.name):  # joining files can leave stray characters after it
            del stack[depth:]
            return


def _damaged() -> UserError:
    return UserError("The calendar is damaged. Export it again.")


def _cut_short() -> UserError:
    return UserError("The calendar stops partway, so some events may be missing. Export it again.")


def _property(line: str) -> Property:
    if line.startswith(":"):
        return Property(line[1:].strip(), {})
    if not (parts := _PARAMETERS_AND_VALUE.match(line)):
        return Property(line, {})  # no value reads like this, so whoever needs it will object
    parameters = {
        name.upper(): value.replace('"', "").strip() for name, value in _PARAMETER.findall(parts[1])
    }
    return Property(parts[2].strip(), parameters)
