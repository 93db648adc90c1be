"""New, Open, Import and Save, with the prompts that keep work from being lost."""

import hashlib
import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from planner.files.disk import read_bytes
from planner.files.loading import GRAPH_ENDINGS, TABLE_ENDINGS, is_table, read_project
from planner.files.project_file import save
from planner.files.tables.options import TableOptions
from planner.files.targets import require_target
from planner.gui.importing.importer import Importer
from planner.gui.keyboard import finish_typing
from planner.gui.prompts import ask
from planner.gui.widgets import sentence
from planner.gui.worker import Report, Worker
from planner.gui.workspace import Workspace
from planner.model.edits import blank_project
from planner.model.errors import InputError
from planner.model.project import Project

SAVE, DISCARD, OVERWRITE, SAVE_COPY = "Save", "Don't save", "Overwrite it", "Save as another file"
CORRECT, SAVE_WITHOUT, LEAVE_OUT = "Correct it now", "Save without it", "Leave it out"
_PROJECTS = "Line Planner projects (*.json)"
_MOST_RECENT = 8
_LARGEST_AT_ONCE = 500_000
"""Bytes. A larger file is read on a thread."""


def _fingerprint(path: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except InputError:
        return ""


def _load(
    path: Path, keep_path: bool, _stop: threading.Event | None = None, _report: Report | None = None
) -> tuple[Project, Path | None, str]:
    fingerprint = _fingerprint(path)
    return read_project(path, TableOptions(), []), path if keep_path else None, fingerprint


def last_folder() -> Path:
    """Documents, if none has been used yet or it is gone."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    names = str(QSettings().value("folder", "")), documents
    return next((Path(name) for name in names if name and Path(name).is_dir()), Path.home())


def checked_target(parent: QWidget, name: str, ending: str, kinds: str) -> Path | None:
    """The path for a name from a save dialog, unless writing there would lose something."""
    if not name:
        return None
    has_ending = f"*{Path(name).suffix.lower() or '?'}" in kinds
    path = Path(name if has_ending else name + ending)
    try:
        require_target(path, "project" if ending == ".json" else "export")
    except InputError as error:
        ask(parent, sentence(str(error)))
        return None
    QSettings().setValue("folder", str(path.absolute().parent))
    # The dialog has not asked about a name whose ending it did not know.
    return path if has_ending or not path.exists() or ask(parent, f"{path.name} already exists.", OVERWRITE) else None


class Filing(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self._importer = Importer(workspace, window, self.may_discard)
        self.worker = Worker(self)
        self.worker.done.connect(self._show)
        self.worker.failed.connect(self._tell)
        self._document.edited.connect(self.worker.cancel)

    @property
    def recent(self) -> list[Path]:
        names = QSettings().value("recent", [])
        return [
            Path(name) for name in ([names] if isinstance(names, str) else names if isinstance(names, list) else [])
        ]

    @property
    def folder(self) -> Path:
        return self._document.path.parent if self._document.path else last_folder()

    @property
    def stem(self) -> str:
        """A name for files made from the project."""
        document = self._document
        return (
            document.path.stem
            if document.path
            else "".join(c for c in document.project.name[:60] if c.isalnum() or c in " -_").strip() or "line"
        )

    def may_discard(self) -> bool:
        finish_typing()
        if not self._document.modified:
            return self.may_leave_refused(LEAVE_OUT)
        answer = ask(self._window, "Save the changes to this project?", SAVE, DISCARD)
        return answer == DISCARD or (answer == SAVE and self.save())

    def new(self) -> None:
        if self.may_discard():
            self._document.open(blank_project())

    def choose_file(self, *, tables: bool = False) -> None:
        patterns = " ".join(
            f"*{ending}" for ending in (*([] if tables else [".json"]), *TABLE_ENDINGS, *GRAPH_ENDINGS, ".IN2")
        )
        kinds = f"{'Task tables' if tables else 'Projects and task tables'} ({patterns});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Import" if tables else "Open", str(self.folder), kinds)
        if name:
            QSettings().setValue("folder", str(Path(name).parent))
            self.open(Path(name))

    def open(self, path: Path, *, as_sample: bool = False) -> None:
        """A sample or a research graph is opened without its path, so that Save never overwrites it."""
        if is_table(path):
            self._importer.run(partial(read_bytes, path), path.stem)
        elif self.may_discard():
            load = partial(_load, path.absolute(), not as_sample and path.suffix.lower() not in GRAPH_ENDINGS)
            if path.is_file() and path.stat().st_size > _LARGEST_AT_ONCE:
                self._workspace.say(f"Opening {path.name}…")
                self.worker.start(load)
                return
            try:
                self._show(load())
            except InputError as error:
                self._tell(str(error))

    def update_from_table(self) -> None:
        finish_typing()
        kinds = f"Task tables ({' '.join(f'*{ending}' for ending in TABLE_ENDINGS)});;All files (*)"
        if name := QFileDialog.getOpenFileName(self._window, "Update from a table", str(self.folder), kinds)[0]:
            self._importer.run(partial(read_bytes, Path(name)), Path(name).stem, as_update=True)

    def paste(self, *, as_update: bool = False) -> None:
        if not as_update and self._workspace.divert_skill_matrix():
            return
        if text := QApplication.clipboard().text():
            self._importer.run(partial(text.encode, errors="replace"), "", as_update=as_update)
        else:
            self._workspace.say("Copy a table in Excel first, with its header row.")

    def save(self) -> bool:
        finish_typing()
        path = self._document.path
        if path is None:
            return self.save_as()
        if _fingerprint(path) not in ("", self._document.fingerprint):
            answer = ask(
                self._window, f"{path.name} has been changed by someone else since you opened it.", SAVE_COPY, OVERWRITE
            )
            if answer != OVERWRITE:
                return answer == SAVE_COPY and self.save_as()
        return self.may_leave_refused(SAVE_WITHOUT) and self._write(path)

    def save_as(self) -> bool:
        finish_typing()
        path = self.choose_target("Save as", ".json", _PROJECTS) if self.may_leave_refused(SAVE_WITHOUT) else None
        return path is not None and self._write(path)

    def choose_target(self, title: str, ending: str, kinds: str, what: str = "") -> Path | None:
        """`what` joins the name that is offered, so that one export does not replace another."""
        offered = self.folder / (" - ".join(filter(None, [self.stem, what])) + ending)
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(offered), kinds)
        return checked_target(self._window, name, ending, kinds)

    def may_leave_refused(self, going_on: str) -> bool:
        """Asks whether to go on without entries that were refused. `going_on` is the text of that button."""
        refused = list(self._workspace.refusals)
        if not refused:
            return True
        lines = [refusal.message for refusal in refused[:5]] + [f"And {len(refused) - 5:,} more."] * (len(refused) > 5)
        question = "\n".join(["Some of what you typed was refused, and is not in the project:", "", *lines])
        answer = ask(self._window, question, CORRECT, going_on)
        if answer == CORRECT:
            refused[0].go_there()
        return answer == going_on

    def _write(self, path: Path) -> bool:
        try:
            save(self._document.for_saving(), path)
        except InputError as error:
            ask(self._window, f"{error}.\n\nThe project is still open, and the old file is unchanged.")
            return False
        self._document.mark_saved(path, _fingerprint(path))
        self._remember(path)
        self._workspace.say(f"Saved {path.name}.")
        return True

    def _show(self, loaded: tuple[Project, Path | None, str]) -> None:
        project, path, fingerprint = loaded
        self._workspace.say("")
        self._document.open(project, path, fingerprint)
        if path:
            self._remember(path)

    def _tell(self, message: str) -> None:
        ask(self._window, message)

    def _remember(self, path: Path) -> None:
        QSettings().setValue("recent", [str(own) for own in dict.fromkeys([path, *self.recent])][:_MOST_RECENT])
        QSettings().setValue("folder", str(path.parent))
