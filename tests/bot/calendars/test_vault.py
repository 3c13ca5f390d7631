from concurrent.futures import ThreadPoolExecutor

import pytest

from bot.vault import open_vault
from core.errors import UserError

SECRET = "https://cal.example/s3cret/Zoë"
POSTGRES = "postgresql://convener@db.example/convener"


def test_only_the_same_key_unseals():
    token = open_vault("one", POSTGRES).seal(SECRET)
    assert "s3cret" not in token
    assert open_vault("one", POSTGRES).unseal(token) == SECRET
    with pytest.raises(UserError, match="key has changed"):
        open_vault("two", POSTGRES).unseal(token)


def test_processes_that_start_together_share_one_private_key_file(tmp_path):
    url = f"sqlite:///{tmp_path}/convener.db"
    with ThreadPoolExecutor(4) as pool:
        tokens = list(pool.map(lambda _: open_vault("", url).seal(SECRET), range(4)))
    [file] = tmp_path.iterdir()
    assert (file.name, file.stat().st_mode & 0o777) == ("convener.db.key", 0o600)
    # Its text serves as the setting, for a move to PostgreSQL.
    vault = open_vault(file.read_text().strip(), POSTGRES)
    assert set(map(vault.unseal, tokens)) == {SECRET}


def test_without_a_usable_key_the_setting_is_named(tmp_path):
    (tmp_path / "a.db.key").touch()
    for url in (POSTGRES, f"sqlite:///{tmp_path}/a.db", f"sqlite:///{tmp_path}/missing/a.db"):
        with pytest.raises(UserError, match="CONVENER_SECRET_KEY"):
            open_vault("", url)
