"""Seeded random use of the whole window. Any exception in a slot or in painting fails the test."""

import random
from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QPushButton, QTabWidget, QToolButton
from shiboken6 import isValid

import planner
from planner.files.project_file import parse_project, project_text
from planner.files.shipped import samples
from planner.gui.editor.commands import KEEP_ORDER
from planner.gui.views.chart_view import ChartView
from planner.gui.widgets import Choice, bring_into_view
from planner.model.evaluation import evaluate
from planner.model.project import Equipment, Resources, TaskKey, replace
from tests.projects import line, project, task

TEXTS = [
    "",
    "1",
    "2",
    "7",
    "12,5",
    "0",
    "-3",
    "1, 2",
    "2, 3; 4, 5",
    "L",
    "x",
    "yes",
    "<b>",
    "=1+1",
    "2 front",
    "9999999999",
    "0.0001",
]
KEYS = [
    "Del",
    "Ctrl+Z",
    "Ctrl+Y",
    "Ctrl+C",
    "Ctrl+V",
    "Ctrl+X",
    "Ctrl+D",
    "Ctrl+A",
    "Down",
    "Right",
    "Shift+Down",
    "Alt+Up",
    "Alt+Down",
    "Alt+Left",
    "P",
    "S",
    "Esc",
    "Ins",
    "Ctrl+=",
    "Ctrl+0",
    "F5",
    "F6",
    "F7",
]


def act(user, dice):
    window = user.window

    def any_of(kind):
        found = [widget for widget in window.findChildren(kind) if widget.isVisible() and widget.isEnabled()]
        return dice.choice(found) if found else None

    def somewhere(view):
        keys = [key for key, _ in user.document.project.tasks()]
        box = view.chart.where(dice.choice(keys)) if view.chart and keys and dice.random() < 0.75 else None
        return (
            user.point(view, *box.center().toTuple())
            if box
            else QPoint(dice.randrange(view.width()), dice.randrange(view.height()))
        )

    move, view = (
        dice.choice(
            ["tab", "field", "field", "button", "choice", "drag", "drag", "add", "key", "key", "cell", "menu", "wait"]
        ),
        any_of(ChartView),
    )
    if move == "tab":
        tabs = dice.choice([any_of(QTabWidget), window.pages.tabs])
        tabs.setCurrentIndex(dice.randrange(tabs.count()))
    elif move == "field" and (entry := any_of(QLineEdit)):
        user.enter(entry, dice.choice(TEXTS))
    elif move == "button" and (button := any_of(dice.choice([QPushButton, QToolButton]))):
        button.click()
    elif move == "choice" and (choice := any_of(Choice)) and choice.count():
        choice.setFocus()
        for _ in range(dice.randint(1, 2)):
            user.press(dice.choice(["Up", "Down", "Down"]))
    elif move == "drag" and view:
        user.drag(view, somewhere(view), somewhere(view))
    elif move == "add" and view:
        user.double_click(view, *somewhere(view).toTuple())
    elif move == "key":
        (user.grid if user.grid.isVisible() and dice.random() < 0.5 else view or window).setFocus()
        user.press(dice.choice(KEYS))
    elif move == "cell":
        window.go_to(window.editor.table)
        QApplication.processEvents()
        user.click_cell(dice.randrange(min(4, user.grid.model().rowCount())), dice.randrange(6))
        user.type(dice.choice(TEXTS) + "\n")
    elif move == "menu" and view:
        menu = user.context_menu(view, somewhere(view))
        dice.choice(
            [item for own in (menu, *menu.findChildren(QMenu)) for item in own.actions() if item.isEnabled()]
        ).trigger()
        # An item that opens a dialog has already closed the menu.
        if isValid(menu):
            menu.close()
    elif move == "wait":
        user.settle()
    window.activateWindow()
    QApplication.processEvents()


def what_the_user_holds(user):
    """The open editor with its cursor and selection, and the table's own."""
    focus, grid = QApplication.focusWidget(), user.grid
    editor = (focus.text(), focus.cursorPosition(), focus.selectedText()) if isinstance(focus, QLineEdit) else None
    cells = [(index.row(), index.column()) for index in (grid.currentIndex(), *grid.selectedIndexes())]
    rows = [task.id for task in grid.model().rows]
    return focus, editor, cells, rows, grid.verticalScrollBar().value(), user.selection.tasks


@pytest.mark.parametrize("seed", range(6))
def test_what_is_saved_is_what_was_typed_whatever_arrives_between_two_keys(user, seed, tmp_path):
    dice, window = random.Random(seed), user.window
    user.search_for(effort=1)
    tasks = [task(f"t{n}", dice.choice([40, 48.5, 7]), name="Old") for n in range(30)]
    user.start_from(project(line(100, *tasks), resources=Resources(Decimal(1), equipment=(Equipment("E1"),))))
    window.go_to(window.editor.table)
    columns = [column.field for column in user.grid.model().columns]
    if by := [None, "time", "station"][seed % 3]:
        user.grid.sortByColumn(columns.index(by), Qt.SortOrder.AscendingOrder)
    typed = {own.id: {"name": own.name, "time": own.time} for own in tasks}
    cycle, cost = 100, 0

    def type_slowly(text):
        for letter in text:
            user.type(letter)
            before = what_the_user_holds(user)
            user.let_time_pass(dice)
            assert what_the_user_holds(user) == before

    for _ in range(8):
        field, number = dice.choice(["time", "time", "name", "beside", "cycle", "cost"]), dice.randint(11, 89)
        if field in ("time", "name"):
            top = dice.randrange(26)
            user.grid.scrollTo(user.grid.model().index(top, 0))
            user.click_cell(top, columns.index(field))
            for own in user.grid.model().rows[top : top + 3]:
                typed[own.id][field] = dice.randint(11, 89) if field == "time" else dice.choice(["Fit", "Weld"])
                type_slowly(f"{typed[own.id][field]}\n")
        elif field == "beside":
            user.selection.select([TaskKey("I", name := dice.choice(list(typed)))])
            window.sidebar.details.start_editing()
            typed[name]["time"] = number
            type_slowly(f"{number}\n")
        elif field == "cycle":
            bring_into_view(window.sidebar.lines.cycle.entry)
            window.sidebar.lines.cycle.entry.selectAll()
            type_slowly(f"{(cycle := 100 + number)}\n")
        else:
            bring_into_view(window.sidebar.resources.equipment.table)
            user.click_cell(0, 1, grid=window.sidebar.resources.equipment.table)
            type_slowly(f"{(cost := number)}\n")
    user.will_choose_file(tmp_path / "typed.json")
    user.press("Ctrl+S")
    saved = planner.load(tmp_path / "typed.json")
    assert {own.id: {"name": own.name, "time": own.time} for own in saved.lines[0].tasks} == typed
    assert (saved.lines[0].cycle_time, saved.resources.equipment[0].cost) == (cycle, cost)


@pytest.mark.parametrize("seed", range(10))
def test_any_run_of_actions_keeps_the_project_sound_and_can_be_undone(
    user, seed, tmp_path, fault_log_file, monkeypatch
):
    dice = random.Random(seed)
    user.search_for(effort=1)
    user.will_choose_file(tmp_path / "export")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    user.open(samples()[seed % len(samples())].path.stem)
    first = user.document.project
    user.usual_answer = KEEP_ORDER
    for _ in range(120):
        act(user, dice)
        state, saved = user.document.state, user.document.for_saving()
        assert parse_project(project_text(saved)) == saved
        if user.document.is_proved:
            assert not state.outdated
            assert evaluate(user.document.question, state.project.balance).valid
    while user.document.history.undo_label:
        user.document.undo()
    assert replace(user.document.project, balance=None) == replace(first, balance=None)
    assert first.previous_balance is None or user.document.project == first
    assert not fault_log_file.exists(), fault_log_file.read_text()
