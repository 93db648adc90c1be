"""What the launcher decides. Nothing is installed here."""

import sys
import tomllib
from types import SimpleNamespace

import pytest

from tools import launch
from tools.launch import Computer

WINDOWS = Computer("win32", "amd64", (), (3, 13))
MAC = Computer("darwin", "arm64", (14, 0), (3, 14))
LINUX = Computer("linux", "x86_64", (2, 34), (3, 11))


@pytest.mark.parametrize("computer", [WINDOWS, MAC, LINUX, LINUX._replace(processor="aarch64", release=(2, 39))])
def test_a_computer_with_wheels_is_accepted(computer):
    assert launch.unmet_need(computer) == ""


def test_the_computer_that_runs_the_tests_is_accepted():
    assert launch.unmet_need(launch.this_computer()) == ""


@pytest.mark.parametrize(
    ("computer", "words"),
    [
        (WINDOWS._replace(python=(3, 15)), "Python 3.11 to 3.14; this is 3.15"),
        (LINUX._replace(python=(3, 9)), "Python 3.11 to 3.14; this is 3.9"),
        (WINDOWS._replace(processor="arm64"), "x64 Windows"),
        (WINDOWS._replace(processor="win32", bits=32), "64-bit Python"),
        (WINDOWS._replace(standard_build=False), "free-threaded"),
        (MAC._replace(processor="x86_64", python=(3, 9)), "Apple silicon"),
        (MAC._replace(release=(13, 7)), "macOS 14 or later; this is 13.7"),
        (LINUX._replace(release=(2, 31)), "glibc 2.34 or later; this has 2.31"),
        (LINUX._replace(release=()), "this has none"),
        (LINUX._replace(processor="aarch64"), "glibc 2.39"),
        (LINUX._replace(processor="armv7l"), "this is armv7l"),
        (LINUX._replace(system="freebsd14"), "Windows, macOS or Linux"),
    ],
)
def test_a_computer_without_wheels_is_told_before_anything_is_installed(computer, words, monkeypatch):
    monkeypatch.setattr(launch, "this_computer", lambda: computer)
    for step in ("install_qt_libraries", "make_environment", "install_packages"):
        monkeypatch.setattr(launch, step, lambda *_: pytest.fail("it went on to install"))
    with pytest.raises(SystemExit, match=words):
        launch.main([])


def test_pip_is_told_of_the_same_pythons():
    project = tomllib.loads((launch.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">=3.{launch.OLDEST_PYTHON[1]},<3.{launch.NEWEST_PYTHON[1] + 1}"


@pytest.fixture
def made(tmp_path, monkeypatch):
    """An environment with pip in it, and the options of each call that would make it again."""
    calls = []
    (tmp_path / "pip").touch()
    monkeypatch.setattr(launch, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launch, "PYTHON", tmp_path / "python")
    monkeypatch.setitem(sys.modules, "venv", SimpleNamespace(create=lambda _, **options: calls.append(options)))
    return calls


@pytest.mark.parametrize(
    ("maker", "has_pip", "kept"), [("ours", True, True), ("other", True, False), ("ours", False, False)]
)
def test_only_a_whole_environment_of_this_python_is_kept(maker, has_pip, kept, made, tmp_path, monkeypatch):
    monkeypatch.setattr(launch, "_identity", {sys.executable: "ours", launch.PYTHON: maker}.get)
    if not has_pip:
        (tmp_path / "pip").unlink()
    launch.make_environment()
    assert [options["clear"] for options in made] == ([] if kept else [True])


def test_an_environment_whose_python_is_gone_is_made_again(made, capsys):
    launch.make_environment()
    assert len(made) == 1
    assert "made again" in capsys.readouterr().err


@pytest.mark.parametrize(("system", "links"), [("win32", False), ("darwin", True), ("linux", True)])
def test_python_is_linked_except_on_windows(system, links, made, tmp_path, monkeypatch):
    (tmp_path / "pip").unlink()
    monkeypatch.setattr(launch, "sys", SimpleNamespace(platform=system, stderr=sys.stderr))
    launch.make_environment()
    assert made[0]["symlinks"] is links


@pytest.mark.parametrize("system", ["win32", "darwin", "linux"])
def test_a_debian_package_is_advised_only_on_linux(system, made, tmp_path, monkeypatch):
    (tmp_path / "pip").unlink()
    monkeypatch.setitem(sys.modules, "venv", None)
    monkeypatch.setattr(launch, "sys", SimpleNamespace(platform=system, stderr=sys.stderr, exit=sys.exit))
    with pytest.raises(SystemExit) as refusal:
        launch.make_environment()
    assert ("apt-get" in str(refusal.value)) is (system == "linux")
