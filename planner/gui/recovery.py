"""Keeps a copy of unsaved work, and offers it after a crash."""

import datetime
import json
import secrets
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path

import msgspec
from platformdirs import user_state_path
from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from planner.files.disk import replacing
from planner.files.loading import load
from planner.files.project_file import save
from planner.gui.prompts import ask
from planner.gui.worker import Report, Worker
from planner.gui.workspace import Workspace
from planner.model.errors import InputError, counted
from planner.model.project import Project

RECOVER, DISCARD = "Recover", "Discard"
_DELAY_MS = 2000


def recovery_folder() -> Path:
    return user_state_path("line-planner", False) / "recovery"


def _lock_on(path: Path) -> QLockFile:
    """Held while a window lives, so that another copy of the program leaves its work alone."""
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


class _Origin(msgspec.Struct):
    """The file that a copy is of, kept beside the copy so that Save goes back to it."""

    path: str = ""
    fingerprint: str = ""


def _origin_of(copy: Path) -> _Origin:
    try:
        return msgspec.convert(json.loads(copy.with_suffix(".origin").read_bytes()), _Origin)
    except (OSError, ValueError):
        return _Origin()


def _write(project: Project, origin: _Origin, path: Path, _stop: threading.Event, _report: Report) -> None:
    with replacing(path.with_suffix(".origin")) as draft:
        draft.write_text(json.dumps(msgspec.to_builtins(origin)), encoding="ascii")
    save(project, path)


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        with suppress(OSError):
            path.unlink(missing_ok=True)


def _question(project: Project, origin: _Origin, copy: Path) -> str:
    name = f"“{project.name}”" if project.name else Path(origin.path).name or "an untitled project"
    kept = datetime.datetime.fromtimestamp(copy.stat().st_mtime)
    return (
        f"Line Planner closed with unsaved changes to {name} ({counted(project.task_count, 'task')}).\n\n"
        f"Last change: {kept:%Y-%m-%d %H:%M}\nFile: {origin.path or 'never saved'}"
    )


class Recovery(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = workspace.document, window
        self._path = recovery_folder() / f"{secrets.token_hex(6)}.json"
        self._lock = _lock_on(self._path)
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
        self._lock.tryLock(0)
        self.worker = Worker(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.keep_copy)
        self._document.changed.connect(self._follow_document)
        self.worker.failed.connect(lambda fault: workspace.say(f"No recovery copy could be kept: {fault}"))

    def _follow_document(self) -> None:
        if not self._document.modified:
            self._remove_copy()
        elif not self._timer.isActive():
            self._timer.start()

    def keep_copy(self) -> None:
        if self.worker.busy:
            self._timer.start()
        else:
            origin = _Origin(str(self._document.path or ""), self._document.fingerprint)
            self.worker.start(partial(_write, self._document.for_saving(), origin, self._path))

    def _remove_copy(self) -> None:
        self._timer.stop()
        self.worker.wait()
        _remove(self._path)

    def close(self) -> None:
        self._remove_copy()
        self._lock.unlock()

    def offer(self) -> bool:
        """Returns whether a project was recovered. A copy that is neither recovered nor discarded is offered again."""
        for path in sorted(recovery_folder().glob("[0-9a-f]*.json")):
            lock = _lock_on(path)
            if not lock.tryLock(0):
                continue
            try:
                project, origin = load(path), _origin_of(path)
                answer = ask(self._window, _question(project, origin, path), RECOVER, DISCARD)
                if answer == RECOVER:
                    file = Path(origin.path) if origin.path else None
                    self._document.open(project, file, origin.fingerprint, unsaved=True)
                    # The copy becomes this window's at once, in case of a second crash.
                    for ending in (".origin", ".json"):
                        with suppress(OSError):
                            path.with_suffix(ending).replace(self._path.with_suffix(ending))
                    return True
                if answer == DISCARD:
                    _remove(path)
            except (InputError, OSError):
                continue
            finally:
                lock.unlock()
        return False
