import json
import threading
from contextlib import nullcontext

import pytest
from pypdf import PdfReader

import planner
from planner.commands import report, solve_progress
from planner.commands.terminal import print_table
from planner.sheets.datasheet import Datasheet
from planner.solver import auto
from planner.solver.compiling import cache
from planner.solver.control.run import Settings
from tests.projects import hard_project, sample_path
from tests.solver.test_nearest import SLIGHT_OVERRUN, THREE, THREE_OPERATORS, after


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "is_ready", lambda: True)
    planner.save(THREE, tmp_path / "three.json")
    return tmp_path / "three.json"


def test_the_nearest_balance_is_shown_as_not_valid_and_not_saved(run, file, monkeypatch):
    monkeypatch.setattr(auto, "solve", lambda solving: solving.offer(SLIGHT_OVERRUN))
    status, out, _ = run("solve", file, "-o", file.with_name("out.json"))
    assert status == 1
    assert "NOT VALID" in out
    assert "overruns the cycle time 100 by 10" in out
    assert not file.with_name("out.json").exists()
    status, out, _ = run("solve", file, "--json")
    result = json.loads(out)
    assert (status, result["status"], result["balance"]) == (1, "unknown", None)
    assert [own["rule"] for own in result["nearest"]["violations"]] == ["cycle_time"]
    assert len(result["nearest"]["balance"]["assignments"]) == 3


def test_a_solve_gets_a_limit_by_size_but_a_study_does_not(run, file, monkeypatch):
    limits = []
    monkeypatch.setattr(auto, "solve", lambda solving: limits.append(solving.settings.time_limit))
    planner.save(hard_project(400), file)
    run("solve", file)
    run("solve", file, "--time-limit", 0.5)
    run("compare", file)
    assert limits[:2] == [10, 0.5]
    assert set(limits[2:]) == {1}


@pytest.mark.parametrize(("terminal", "expected"), [("1", "3 operators"), ("0", "First start: compiling the fast")])
def test_a_slow_solve_shows_a_bar_in_a_terminal_and_one_line_elsewhere(monkeypatch, terminal, expected):
    written, shown = [], threading.Event()

    class Stream:
        def write(self, text):
            written.append(text)
            if expected in text:
                shown.set()

        def flush(self):
            pass

        def isatty(self):
            return terminal == "1"

    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr", Stream())
    monkeypatch.setattr(solve_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(Settings, "is_first_start", True)
    with solve_progress.solve_progress(Settings()) as on_progress:
        on_progress(after(THREE, THREE_OPERATORS).result())
        assert shown.wait(30)
    assert terminal == "1" or "".join(written).count("\n") == 1


def test_a_long_table_is_printed_whole_and_aligned(capsys):
    print_table(Datasheet("", ("Name", "Load"), [(f"[b]\x1b{n}", n) for n in range(1000)]))
    lines = capsys.readouterr().out.splitlines()
    assert (len(lines), lines[0], lines[1], lines[-1]) == (1001, "Name      Load", "[b] 0        0", "[b] 999    999")


def test_a_pdf_counts_its_pages_against_a_close_estimate(run, tmp_path, monkeypatch, qapp):
    pages = []
    monkeypatch.setattr(report, "progress_bar", lambda *_: nullcontext(lambda *counts: pages.append(counts)))
    run("report", sample_path("tractor-cabin-today"), "-o", tmp_path / "cabin.pdf", "--time-limit", 0.01)
    written = len(PdfReader(tmp_path / "cabin.pdf").pages)
    assert [number for number, _ in pages] == list(range(1, written))
    assert 0.7 * written <= pages[0][1] <= 1.3 * written
