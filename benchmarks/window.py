"""How quickly the window responds. Run it on a display; QT_QPA_PLATFORM=offscreen also works.

`python -m benchmarks.window animation` measures only the floor plan playing a simulation.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPointF, QSettings, QTimer
from PySide6.QtWidgets import QApplication

import planner
from benchmarks.generated import generated
from benchmarks.simulation import mixed_line
from planner.files.shipped import samples
from planner.gui.application import prepare
from planner.gui.main_window import MainWindow
from planner.model.continuity import with_balance


def _wait(condition: Callable[[], object]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=1)
    timer.timeout.connect(lambda: condition() and loop.quit())
    timer.start()
    loop.exec()


def _milliseconds(window: MainWindow, job: Callable[[], object]) -> float:
    """Until the window has been painted."""
    began = time.perf_counter()
    job()
    QApplication.processEvents()
    window.repaint()
    return 1000 * (time.perf_counter() - began)


def _print(what: str, times: list[float]) -> None:
    print(f"{what:58} median {median(times):6.0f} ms, worst {max(times):6.0f} ms", flush=True)


def _open_window(home: str) -> MainWindow:
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
    prepare(QApplication([]))
    window = MainWindow()
    window.filing.may_discard = lambda: True
    window.show()
    QApplication.processEvents()
    return window


def _stalls(condition: Callable[[], object]) -> list[float]:
    ticks: list[float] = []
    _wait(lambda: ticks.append(time.perf_counter()) or (len(ticks) > 2 and condition()))
    return [1000 * (later - sooner) for sooner, later in pairwise(ticks)]


def run_window() -> None:
    with tempfile.TemporaryDirectory() as home:
        _first_starts(home)
        window = _open_window(home)
        document, balancer = window.workspace.document, window.workspace.balancer
        balancer.configure(replace(balancer.settings, time_limit=5))
        planner.save(generated(1000, times=(35, 85)), path := Path(home, "large.json"))
        _print("1,000 tasks: open", [_milliseconds(window, lambda: window.filing.open(path))])
        _print("  event loop during the first solve, which loads libraries", _stalls(lambda: not balancer.pending))
        balancer.balance()
        _print("  event loop during a later solve", _stalls(lambda: not balancer.pending))
        for page in (window.results.floor, window.results.loads, window.results.gantt, window.editor.graph):
            window.go_to(page)
            view = page.view
            if page is window.editor.graph:
                view.show_steps(0)
            QApplication.processEvents()
            for zoom in ("as opened", "all in view"):
                steps = [QPointF(-20, -20)] * 20 + [QPointF(20, 20)] * 20
                _print(f"  pan the {view.chart.title.lower()}, {zoom}", [_frame(view, step) for step in steps])
                view.fit()
            page.view.set_chart(view.chart, afresh=True)
        table = window.editor.table
        for page in (window.editor.graph, table):
            window.go_to(page)
            table.refresh()
            rows = range(10, 20) if page is table else range(10)
            edits = [_milliseconds(window, partial(table.model.type_into, {(row, 2): "40.5"})) for row in rows]
            _print(f"  edit a time, with the {'table' if page is table else 'graph'} on show", edits)
        document.open(generated(100))
        _wait(lambda: not balancer.pending)
        _print(
            "100 tasks: a slider move, until a valid balance is painted",
            [_slide(window, value) for value in range(0, 90, 3)],
        )
        _animation(window)
        window.close()


def run_animation() -> None:
    with tempfile.TemporaryDirectory() as home:
        _animation(window := _open_window(home))
        window.close()


class _Frames(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.times: list[float] = []

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.times.append(time.perf_counter())
        return False


def _animation(window: MainWindow) -> None:
    """The frames that are really painted while the floor plan plays. It must hold 30 a second at 60 stations."""
    now, page, frames = mixed_line("straight", 20), window.simulate, _Frames()
    window.resize(1366, 740)
    window.workspace.document.open(with_balance(now.project, now.balance, None))
    window.workspace.balancer.cancel()
    window.go_to(page)
    page.tabs.setCurrentWidget(page.player)
    page.player.view.viewport().installEventFilter(frames)
    page.player.play_button.click()
    _wait(page.player.timer.isActive)
    for zoom in ("as opened", "all in view"):
        frames.times.clear()
        loop = QEventLoop()
        QTimer.singleShot(3000, loop.quit)
        loop.exec()
        gaps = [1000 * (later - sooner) for sooner, later in pairwise(frames.times)]
        _print(
            f"{len(now.stations)} stations playing, {zoom}: {1000 * len(gaps) / sum(gaps):.0f} frames a second", gaps
        )
        page.player.view.fit()


def _frame(view, step: QPointF) -> float:
    began = time.perf_counter()
    view.pan(step)
    view.viewport().repaint()
    return 1000 * (time.perf_counter() - began)


def _slide(window: MainWindow, value: int) -> float:
    document = window.workspace.document

    def move() -> None:
        window.sidebar.lines.slider.setValue(value)
        _wait(lambda: not document.state.outdated and document.evaluation.valid)

    return _milliseconds(window, move)


def _first_starts(home: str) -> None:
    """Each in a new process with an empty cache, so that nothing is compiled."""
    windows, balances = [], []
    for number, sample in enumerate(samples()):
        environment = os.environ | {"LINE_PLANNER_CACHE": f"{home}/cache{number}"}
        command = [sys.executable, "-m", "benchmarks.window", home, str(sample.path), str(time.time())]
        up, shown = map(
            float, subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()
        )
        windows.append(up)
        balances.append(shown)
    _print("nothing compiled: from launch to the window", windows)
    _print("  from a click on a sample to a valid balance", balances)
    for words in (["--help"], ["check", str(samples()[-1].path)]):
        times = []
        for _ in range(5):
            began = time.perf_counter()
            subprocess.run([sys.executable, "-m", "planner", *words], capture_output=True, check=True)
            times.append(1000 * (time.perf_counter() - began))
        _print(f"planner {words[0]}", times)


def _first_start(home: str, sample: str, launched: str) -> None:
    from planner.solver.compiling import cache

    window = _open_window(home)
    window.status.watch_compiling()
    print(1000 * (time.time() - float(launched)))

    def show() -> None:
        window.filing.open(Path(sample), as_sample=True)
        _wait(lambda: window.workspace.document.evaluation)

    print(_milliseconds(window, show))
    cache._state.child.kill()
    window.close()


if __name__ == "__main__":
    run_animation() if sys.argv[1:] == ["animation"] else _first_start(*sys.argv[1:])
