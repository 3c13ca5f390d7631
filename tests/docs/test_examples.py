"""The manual's examples work, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from bot.cli import main
from tests.scenarios.office import Office

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def examples(page, language):
    blocks = re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text("utf-8"), re.S)
    return [line for block in blocks for line in block.splitlines()]


@pytest.mark.parametrize("page", [page for page in sorted(PAGES) if examples(page, "slack")])
@pytest.mark.slow
def test_each_slack_example_is_understood(page, sqlite_url):
    with Office(sqlite_url) as office:
        names = ["cto", "cfo", "ceo", "dev1", "dev2", "dev3", "intern"]
        people = [office.slack.add_user(name, "Europe/London") for name in names]
        office.slack.add_user_group("platform", people[:2])
        office.slack.add_channel("team", people)
        office.crowd(2, "Asia/Tokyo", "tokyo")
        office.types("rooms add Blue", office.admin)
        for example in examples(page, "slack"):
            reply = office.types(example.removeprefix("/schedule "), office.admin)
            assert re.search(
                "Inviting|Best times|^Your hours|^Your calendars|^Rooms", reply.text
            ), example


@pytest.mark.parametrize(
    "line", [line for page in sorted(PAGES) for line in examples(page, "shell")]
)
@pytest.mark.slow
def test_each_shell_example_runs(line, tmp_path, monkeypatch, capfd):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    program, *arguments = shlex.split(line)
    assert (program, main(arguments)) == ("convener", 0)
    assert capfd.readouterr().out


@pytest.mark.parametrize("page", sorted(PAGES))
def test_each_link_leads_to_a_file_and_a_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8"))
    for path, anchor in links:
        target = PAGES[page].parent / (path or page)
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings]


def test_every_setting_is_in_the_manual():
    source = (ROOT / "bot" / "settings.py").read_text("utf-8")
    manual = PAGES["operating.md"].read_text("utf-8")
    pattern = r"\b(?:CONVENER|SLACK)_[A-Z_]+"
    assert set(re.findall(pattern, source)) == set(re.findall(pattern, manual))
