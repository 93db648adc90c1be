import pytest
from PySide6.QtCore import QLocale, QSettings, QTimer

from planner.gui import recovery
from planner.gui.application import prepare
from planner.gui.main_window import MainWindow
from planner.gui.worker import Worker
from tests.gui.driver import Driver


@pytest.fixture(scope="session")
def application(qapp, compiled):
    prepare(qapp)
    return qapp


@pytest.fixture
def new_user(application, qtbot, tmp_path, monkeypatch):
    """Opens windows that share one empty home."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    monkeypatch.setattr(recovery, "recovery_folder", lambda: tmp_path / "recovery")
    QLocale.setDefault(QLocale.c())
    drivers = []

    def open_window():
        drivers.append(Driver(MainWindow(), qtbot, monkeypatch))
        return drivers[-1]

    yield open_window
    for driver in drivers:
        window = driver.window
        monkeypatch.setattr(window.filing, "may_discard", lambda: True)
        driver.stop_answering()
        window.close()
        for worker in window.findChildren(Worker):
            worker.cancel()
            worker.wait()
        assert not [
            timer
            for timer in window.findChildren(QTimer)
            if timer.isActive() and not timer.isSingleShot() and timer.parent() is not window.status
        ]
        window.deleteLater()


@pytest.fixture
def user(new_user):
    return new_user()
