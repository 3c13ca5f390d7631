import pytest

from bot import membership


def on_grid(*teams, **more):
    return {"enterprise_user": {"teams": list(teams), **more}}


@pytest.mark.parametrize(
    ("account", "is_own", "is_full_member", "is_admin"),
    [
        ({"team_id": "T1"}, True, True, True),
        ({"team_id": "T1", "is_restricted": True, "is_admin": False}, True, False, False),
        ({"team_id": "T1", "is_stranger": True}, False, False, False),
        ({"team_id": "T2"}, False, False, False),
        ({}, False, False, False),
        ({"team_id": None, "enterprise_user": None}, False, False, False),
        (on_grid("T1"), True, True, True),
        (on_grid("T2"), False, False, False),
        (on_grid("T2", is_admin=True), False, False, False),
        ({"team_id": "E1"} | on_grid("T1"), True, True, True),
        ({"team_id": "E1"} | on_grid(), False, False, False),
        ({"team_id": "T1"} | on_grid("T2"), False, False, False),
        ({"team_id": "T1"} | on_grid("T1", "T2"), True, True, True),
        ({"team_id": "T2"} | on_grid("T1", "T2"), True, True, False),
        (on_grid("T1", "T2"), True, True, False),
        (on_grid("T1", "T2", is_owner=True), True, True, True),
    ],
)
def test_what_an_admin_of_somewhere_is_in_this_workspace(account, is_own, is_full_member, is_admin):
    account = {"is_admin": True} | account
    assert membership.is_own("T1", account) is is_own
    assert membership.is_full_member("T1", account) is is_full_member
    assert membership.is_admin("T1", account) is is_admin
