"""Whatever a release offered stays importable from where it was, and callable as it was."""

import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))
LINES = [line for release in RELEASES for line in release.read_text("utf-8").splitlines()]


def fault_in(module, entry):
    name, is_callable, parameters = entry.removesuffix(")").partition("(")
    try:
        found = reduce(getattr, name.split("."), import_module(module))
    except (ImportError, AttributeError):
        return "is gone"
    if not is_callable:
        return None
    before = parameters.split(",") if parameters else []
    now = [
        each
        for each in inspect.signature(found).parameters.values()
        if each.name != "self" and each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
    ]
    if [each.name for each in now[: len(before)]] != before:
        return "takes other parameters"
    return "needs more" if any(each.default is each.empty for each in now[len(before) :]) else None


def test_every_released_name_is_still_offered():
    faults = {
        f"{module}.{entry}": fault
        for module, *entries in map(str.split, LINES)
        for entry in entries
        if (fault := fault_in(module, entry))
    }
    assert faults == {}


def test_a_lost_name_or_a_changed_signature_is_noticed():
    assert fault_in("core.spans", "split(spans)") == "is gone"
    assert fault_in("core.spans", "any_overlap(those,these)") == "takes other parameters"
    assert fault_in("core.spans", "any_overlap(these)") == "needs more"
