"""Holds the calls that a suite's stand-in saw, and its replies, to the vendor's own schemas."""

from tests.sandbox.schemas import discovery, graph
from tests.sandbox.schemas.files import are_present, skip_if_absent


def check(suite, but=()):
    """For a fixture's end. Where the schemas are absent it does nothing, and the test stands."""
    if are_present():
        is_google = any(kind.__name__ == "GoogleSuite" for kind in type(suite).__mro__)
        (check_google if is_google else check_graph)([c for c in suite.calls if c not in but])


def check_google(calls):
    _check(discovery.faults, calls)


def check_graph(calls):
    _check(graph.faults, calls)


def _check(faults, calls):
    skip_if_absent()
    found = [
        f"{call.method} {call.path}: {fault}"
        for call in list(calls)
        if not call.is_token
        for fault in faults(call)
    ]
    if found:
        raise AssertionError("\n".join(["Against the vendor's schema:", *dict.fromkeys(found)]))
