"""A save that meets a file held by another program. Windows' refusal is imitated."""

import errno
from pathlib import Path

import pytest

from planner.files import disk
from planner.model.errors import InputError

EXCEL_OWNER = b"\x07Quality".ljust(55) + b"\x07\x00" + "Qualité".encode("utf-16-le").ljust(108)


@pytest.fixture
def hold(monkeypatch):
    """Gives the list of pauses taken."""

    def for_tries(count, code=32):
        real, pauses = Path.replace, []

        def replace(draft, target):
            if len(pauses) < count:
                error = PermissionError(errno.EACCES if code else errno.EPERM, "Access is denied")
                error.winerror = code
                raise error
            return real(draft, target)

        monkeypatch.setattr(Path, "replace", replace)
        monkeypatch.setattr(disk.time, "sleep", pauses.append)
        return pauses

    return for_tries


def write(path):
    with disk.replacing(path) as draft:
        draft.write_text("new")


@pytest.mark.parametrize("code", [5, 32, 33])
def test_a_short_hold_is_waited_out(code, hold, tmp_path):
    hold(3, code)
    write(tmp_path / "p.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize(
    ("name", "traces", "holder"),
    [
        ("a.xlsx", {"~$a.xlsx": EXCEL_OWNER}, r"open in Excel \(opened by Qualité\)"),
        ("a.xlsx", {"~$a.xlsx": b""}, "open in Excel;"),
        ("a.csv", {".~lock.a.csv#": b",planning,pc7,01.02.2026 10:00,x;"}, r"LibreOffice \(opened by planning\)"),
        ("a.csv", {}, "open in Excel;"),
        ("a.pdf", {}, "PDF viewer"),
        ("a.json", {}, "virus scanner"),
    ],
)
def test_a_long_hold_names_the_likely_holder_and_loses_nothing(name, traces, holder, hold, tmp_path):
    files = {name: b"old", **traces}
    for own, data in files.items():
        (tmp_path / own).write_bytes(data)
    pauses = hold(1000)
    with pytest.raises(InputError, match=f"{name}: cannot be written: .*{holder}"):
        write(tmp_path / name)
    assert ({path.name: path.read_bytes() for path in tmp_path.iterdir()}, 0 < sum(pauses) < 2) == (files, True)


def test_another_error_is_not_tried_again(hold, tmp_path):
    pauses = hold(1000, code=None)
    with pytest.raises(InputError, match="Access is denied"):
        write(tmp_path / "p.json")
    assert pauses == []
