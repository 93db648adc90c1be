"""The entry in the desktop's menu, and the start with no console."""

import configparser
import os
import plistlib
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtGui import QImage

from planner import InputError, cli, windowed
from planner.commands import qt, shortcut, window
from planner.commands.desktop import linux, macos
from planner.reports import export


@pytest.fixture
def menu(tmp_path, monkeypatch):
    """Makes the command use a system's module, with its menu in a temporary folder. Gives the entry's place."""

    def use(desktop):
        monkeypatch.setattr(desktop, "user_applications_path", lambda: tmp_path / "menu")
        monkeypatch.setattr(shortcut, "_desktop", lambda: desktop)
        monkeypatch.setattr(shortcut, "_require_installed", lambda: None)
        return desktop.place()

    return use


@pytest.mark.parametrize("desktop", [linux, macos])
def test_the_entry_is_added_renewed_and_removed(desktop, menu, run):
    entry = menu(desktop)
    for _ in range(2):
        assert run("shortcut") == (0, f"Line Planner is in the menu: {entry}\n", "")
    assert list(entry.parent.iterdir()) == [entry]
    assert run("shortcut", "--remove")[0] == 0
    assert list(entry.parent.iterdir()) == []
    assert run("shortcut", "--remove") == (0, "Line Planner is not in the menu.\n", "")


def test_a_desktop_file_quotes_its_command_and_has_the_icon(tmp_path):
    linux.add(tmp_path / "entry", ["/Büro 100%/$a\\b/python", "-P"])
    file = configparser.ConfigParser(interpolation=None)
    file.read(tmp_path / "entry", encoding="utf-8")
    assert file["Desktop Entry"]["Exec"] == r'"/Büro 100%%/\\$a\\\\b/python" "-P" %f'
    assert Path(file["Desktop Entry"]["Icon"]).is_file()


@pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell")
def test_a_mac_bundle_runs_its_command_and_has_the_icon(tmp_path):
    macos.add(tmp_path / "A.app", ["echo", "it's $5"])
    contents = tmp_path / "A.app/Contents"
    facts = plistlib.loads((contents / "Info.plist").read_bytes())
    assert subprocess.check_output([contents / "MacOS" / facts["CFBundleExecutable"]]) == b"it's $5\n"
    assert QImage(str(contents / "Resources" / facts["CFBundleIconFile"])).width() == 512


@pytest.mark.parametrize("flags", [[], ["--remove"]])
def test_another_mac_program_of_that_name_is_left_alone(flags, menu, run):
    theirs = menu(macos) / "Contents"
    theirs.mkdir(parents=True)
    status, _, err = run("shortcut", *flags)
    assert (status, "not made by this command" in err, theirs.is_dir()) == (2, True, True)


@pytest.mark.skipif(sys.platform != "win32", reason="uses the Windows shell")
def test_a_start_menu_shortcut_starts_python_without_a_console(menu, run, tmp_path, monkeypatch):
    from PySide6.QtCore import QFileInfo

    from planner.commands.desktop import windows

    monkeypatch.setattr(windows, "user_data_path", lambda *_: tmp_path / "data")
    entry, icon = menu(windows), tmp_path / "data/icon.ico"
    assert run("shortcut")[0] == 0
    assert Path(QFileInfo(str(entry)).symLinkTarget()).samefile(Path(sys.executable).with_name("pythonw.exe"))
    assert all(text.encode("utf-16-le") in entry.read_bytes() for text in ("-m planner.windowed", icon.name))
    assert QImage(str(icon)).width() == 256
    assert (run("shortcut", "--remove")[0], entry.exists(), icon.exists()) == (0, False, False)


def test_a_menu_that_cannot_be_written_is_one_message(menu, run):
    entry = menu(linux)
    entry.parent.touch()
    status, _, err = run("shortcut")
    assert (status, err.startswith(f"planner: {entry}: cannot be changed")) == (2, True)


def test_no_entry_is_made_that_could_not_start(run, tmp_path, monkeypatch):
    monkeypatch.setattr(shortcut, "_desktop", lambda: SimpleNamespace(place=lambda: tmp_path / "entry"))
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=1))
    status, _, err = run("shortcut")
    assert (status, "is not installed" in err) == (2, True)


@pytest.fixture
def start(monkeypatch):
    """Starts the program as pythonw does. Gives its status and its dialogs."""

    def started(*words):
        dialogs = []
        with monkeypatch.context() as patch:
            patch.setattr(windowed, "show_dialog", dialogs.append)
            for name, value in {"argv": ["planner-window", *words], "stdout": None, "stderr": None}.items():
                patch.setattr(sys, name, value)
            return windowed.main(), dialogs

    return started


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_with_no_console_any_word_is_a_file(start, monkeypatch):
    opened = []
    monkeypatch.setattr(window, "run", lambda arguments: opened.append(arguments.file) or 0)
    assert start() == start("solve") == (0, [])
    assert opened == [None, str(Path.cwd() / "solve")]
    assert start("solve", "a.json") == (2, ["planner-window takes one file, or none. For the commands, use planner."])


@pytest.mark.parametrize(
    ("module", "name", "error", "status", "words"),
    [
        (window, "run", InputError("Qt cannot start"), 2, "Line Planner cannot run: Qt cannot start"),
        (window, "run", ZeroDivisionError(), 3, "faults.log"),
        (cli, "main", ImportError("No module named 'msgspec'"), 3, "msgspec"),
    ],
)
def test_with_no_console_a_fault_is_shown_in_a_dialog(module, name, error, status, words, start, monkeypatch):
    monkeypatch.setattr(module, name, raising(error))
    outcome, (dialog,) = start()
    assert (outcome, words in dialog) == (status, True)


@pytest.mark.parametrize("system", ["win32", "darwin", "linux"])
def test_advice_suits_the_system(system, tmp_path, monkeypatch):
    for module in (qt, export):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(qt, "importlib", SimpleNamespace(import_module=raising(ImportError("no library"))))
    monkeypatch.setattr(export, "QFontDatabase", SimpleNamespace(families=list))
    with pytest.raises(InputError) as no_qt:
        qt.require_qt()
    with pytest.raises(InputError, match="no fonts") as no_fonts:
        export.export_chart(tmp_path / "chart.png", None)
    assert ("Debian" in str(no_qt.value)) == ("Debian" in str(no_fonts.value)) == (system == "linux")
    assert ("Visual C++" in str(no_qt.value)) == (system == "win32")
