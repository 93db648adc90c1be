"""Takes the manual's pictures again, from the real window with no display: python tools/pictures.py [NAME ...]"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from planner.gui import recovery
from planner.gui.application import prepare
from planner.gui.main_window import MainWindow
from planner.gui.widgets import bring_into_view
from planner.gui.worker import Worker
from planner.library.projects import load
from planner.library.solving import solve
from planner.model.project import replace
from planner.model.workers import with_absent
from planner.solver.compiling import cache

ROOT = Path(__file__).resolve().parent.parent


def settle(window: MainWindow) -> None:
    """Until nothing has been busy for a while."""
    calm_since = time.monotonic()
    while time.monotonic() - calm_since < 0.6:
        QApplication.processEvents()
        time.sleep(0.01)
        if window.workspace.balancer.pending or any(worker.busy for worker in window.findChildren(Worker)):
            calm_since = time.monotonic()


def show(window: MainWindow, sample: str, page: QWidget | None = None, absent: tuple[str, ...] = ()) -> None:
    window.workspace.document.open(with_absent(load(ROOT / "samples" / f"{sample}.json"), absent))
    settle(window)
    window.go_to(page or window.results.gantt)
    bring_into_view(page or window.results.gantt)


def study(window: MainWindow, sample: str, view: QWidget, absent: tuple[str, ...] = ()) -> None:
    show(window, sample, view, absent)
    view.runner.start_button.click()


def lantern(window: MainWindow) -> None:
    window.workspace.document.open(load(ROOT / "docs" / "lantern.csv").with_cycle_times({"I": Decimal(70)}))


def changes(window: MainWindow) -> None:
    rebalanced = solve(load(ROOT / "samples" / "tractor-cabin-today.json"), 10, max_moves=3).project
    window.workspace.document.open(replace(rebalanced, goal=replace(rebalanced.goal, max_moves=None)))
    settle(window)
    window.go_to(window.results.changes)


def what_if(window: MainWindow) -> None:
    show(window, "parallel-straight-9", window.results.what_if)
    window.results.what_if.second.setChecked(True)
    window.results.what_if.runner.start_button.click()


def import_preview(window: MainWindow) -> None:
    def take() -> None:
        dialog = QApplication.activeModalWidget()
        dialog.grab().save(str(ROOT / "docs" / "pictures" / "import.png"))
        dialog.reject()

    QTimer.singleShot(2500, take)
    window.filing.open(ROOT / "docs" / "lantern.csv")


PICTURES: dict[str, Callable[[MainWindow], object]] = {
    "window": lambda window: show(window, "parallel-u-12"),
    "lantern": lantern,
    "changes": changes,
    "what-if": what_if,
    "compare": lambda window: study(window, "parallel-u-12", window.results.layouts),
    "sewing": lambda window: show(window, "shirt-sewing"),
    "bus": lambda window: show(window, "city-bus", window.results.floor),
    "skills": lambda window: show(window, "pressure-washer", window.people.skills),
    "cover": lambda window: study(window, "pressure-washer", window.people.cover, ("W2",)),
    "simulate": lambda window: study(window, "pressure-washer", window.simulate),
    "sequence": lambda window: study(window, "bicycles", window.simulate.sequence),
    "import": import_preview,
}


def main(names: list[str]) -> None:
    cache.wait_until_ready()
    application = QApplication([])
    with tempfile.TemporaryDirectory() as home:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        recovery.recovery_folder = lambda: Path(home)
        prepare(application)
        for name in names or PICTURES:
            window = MainWindow()
            window.filing.may_discard = lambda: True
            window.resize(1366, 740)
            window.show()
            PICTURES[name](window)
            settle(window)
            if name != "import":
                window.grab().save(str(ROOT / "docs" / "pictures" / f"{name}.png"))
            window.close()


if __name__ == "__main__":
    main(sys.argv[1:])
