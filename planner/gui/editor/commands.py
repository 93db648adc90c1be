"""What the graph and the table both do to tasks: delete, copy and paste."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QWidget

from planner.charts.graph_layout import Point
from planner.files.project_file import parse_project, project_text
from planner.gui.prompts import ask
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import counted
from planner.model.project import Line, Project, Worker, replace
from planner.sheets.datasheet import cell_text
from planner.sheets.task_sheet import task_sheet

_MIME = "application/x-line-planner-tasks"
KEEP_ORDER, JUST_DELETE = "Delete and link them", "Just delete"


def delete_tasks(workspace: Workspace, parent: QWidget, ids: Collection[str]) -> None:
    line, answer = workspace.selection.line, None
    if edits.order_runs_through(line, ids):
        what = f"task {next(iter(ids))}" if len(ids) == 1 else "this selection"
        answer = ask(
            parent,
            f"Deleting {what} breaks a chain of precedence. Should the tasks before it be linked to those after it?",
            KEEP_ORDER,
            JUST_DELETE,
        )
        if answer is None:
            return
    project = edits.delete_tasks(workspace.document.project, line.id, ids, keep_order=answer == KEEP_ORDER)
    workspace.document.edit(f"Delete {counted(len(ids), 'task')}", project)


def copy_tasks(line: Line, ids: Collection[str], places: Mapping[str, Point]) -> None:
    """Puts them on the clipboard twice: with every field for this program, and as a table for any other."""
    tasks = (task for task in line.tasks if task.id in ids)
    own = tuple(
        replace(task, at=places[task.id], predecessors=tuple(p for p in task.predecessors if p in ids))
        for task in tasks
    )
    names = dict.fromkeys(name for task in own for name in (*task.worker_times, *task.worker_paces))
    part = Project("straight", (Line(line.id, own, models=line.models),), workers=tuple(map(Worker, names)))
    sheet, data = task_sheet(part), QMimeData()
    data.setData(_MIME, project_text(part).encode())
    data.setText("\n".join("\t".join(cell_text(value) for value in row[1:]) for row in (sheet.headers, *sheet.rows)))
    QApplication.clipboard().setMimeData(data)


def copied_line() -> Line | None:
    data = QApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(_MIME):
        return None
    return parse_project(bytes(data.data(_MIME).data()).decode(errors="replace")).lines[0]
