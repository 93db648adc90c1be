"""The manual's commands, code and links work as written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from planner.cli import main
from planner.files.project_file import parse_project

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def commands(page):
    return [line for block in blocks(page, "sh") for line in block.splitlines() if line.startswith("planner ")]


@pytest.fixture
def checkout(tmp_path, monkeypatch, qapp, compiled):
    for folder in ("samples", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands(page, checkout):
    for command in commands(page):
        assert main(shlex.split(command)[1:]) == 0, command


def test_library_example(checkout, capsys):
    (code,) = blocks(ROOT / "docs" / "library.md", "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == ["2 operators, proved optimal", "[8.0, 9.0]", "[3, 2, 1]", "3000.0"]


def test_file_example():
    assert parse_project(blocks(ROOT / "docs" / "file-format.md", "json")[0]).task_count == 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, heading in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not heading or heading in anchors(target), f"{name}#{heading}"
