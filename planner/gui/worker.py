"""Runs long work on a thread, and hands its replies to the GUI thread."""

import queue
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QMenu

from planner.files.fault_log import log_fault
from planner.model.errors import InputError

Report = Callable[[Any], None]
Job = Callable[[threading.Event, Report], Any]
"""Takes the stop flag and a way to report progress. It must touch no Qt object of the window."""


@dataclass
class _Request:
    stop: threading.Event = field(default_factory=threading.Event)
    replies: "queue.SimpleQueue[tuple[str, Any]]" = field(default_factory=queue.SimpleQueue)


def _work(job: Job, request: _Request) -> None:
    try:
        request.replies.put(("done", job(request.stop, lambda progress: request.replies.put(("progress", progress)))))
    except InputError as error:
        request.replies.put(("failed", str(error)))
    except Exception as error:
        request.replies.put(("failed", log_fault(error)))


class Worker(QObject):
    """One job at a time. Each has its own queue, so replies to a cancelled job are never read."""

    progressed = Signal(object)
    done = Signal(object)
    failed = Signal(str)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._request: _Request | None = None
        self._threads: list[threading.Thread] = []
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._drain)

    @property
    def busy(self) -> bool:
        return self._request is not None

    def start(self, job: Job) -> None:
        self.stop()
        self._request = _Request()
        thread = threading.Thread(target=_work, args=(job, self._request), name="worker")
        self._threads = [*(old for old in self._threads if old.is_alive()), thread]
        thread.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Ask the job to finish now with what it has."""
        if self._request:
            self._request.stop.set()

    def cancel(self) -> None:
        """Stop the job and ignore whatever it still says."""
        if self._request:
            self._request.stop.set()
            self._request = None
            self._timer.stop()
            self.busy_changed.emit(False)

    def wait(self) -> None:
        for thread in self._threads:
            thread.join()

    def _drain(self) -> None:
        # An open menu offers commands on what the window showed when it opened, so replies wait for it.
        if isinstance(QApplication.activePopupWidget(), QMenu):
            return
        request, last = self._request, None
        while request and not request.replies.empty() and (last is None or last[0] == "progress"):
            last = request.replies.get()
        if last is None:
            return
        kind, reply = last
        if kind != "progress":
            self.cancel()
        {"progress": self.progressed, "done": self.done, "failed": self.failed}[kind].emit(reply)
