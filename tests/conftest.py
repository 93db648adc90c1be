import os
import sys
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtGui import QFont

from planner.files import fault_log
from planner.solver.compiling import cache

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There the offscreen platform knows no fonts, and of those it is shown it would take the first by name.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))
    QFont.insertSubstitution("Sans Serif", "Segoe UI")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def compiled():
    assert cache.wait_until_ready(), cache.notice()


@pytest.fixture(autouse=True)
def fault_log_file(tmp_path, monkeypatch):
    monkeypatch.setattr(fault_log, "user_log_path", lambda *_, **__: tmp_path)
    return tmp_path / "faults.log"


@pytest.fixture(autouse=True)
def no_thread_left_running():
    yield
    for thread in threading.enumerate():
        if thread.name.startswith(("search", "worker", "sweep", "cp-sat")):
            thread.join(30)
            assert not thread.is_alive()
