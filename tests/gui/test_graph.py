from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

from planner.gui.editor.graph_scope import WHOLE
from planner.model.project import TaskKey
from tests.gui.driver import LEFT, PLAIN
from tests.projects import line, project, task

FORK = project(line(9, task("a", 1), task("b", 2, "a"), task("c", 3, "a"), task("d", 1, "b")))
LONG = project(line(50, *(task(str(n), 1, str(n - 1) if n else "") for n in range(200))))


def start(user, own):
    user.start_from(own)
    user.window.go_to(user.window.editor.graph)
    user.settle()
    user.graph.setFocus()
    return user.graph


def selected(user):
    return [key.task for key in user.selection.tasks]


def tasks(user):
    return {own.id: own for own in user.document.project.lines[0].tasks}


def test_a_large_project_opens_on_a_neighbourhood_that_a_click_walks_on_from(user):
    graph = start(user, LONG)
    assert set(graph.chart.places) == set("0123")
    assert "4 of 200 tasks" in graph.chart.hint
    assert graph.chart.hidden_after == {"3": 1}
    at = user.pixel(graph, "3")
    QTest.mousePress(graph.viewport(), LEFT, PLAIN, at)
    assert (set(graph.chart.places), user.pixel(graph, "3")) == (set("0123"), at)
    user.let_go(graph, at)
    assert set(graph.chart.places) == set("0123456")
    user.double_click(graph, 5, 5)
    assert len(tasks(user)) == 200, "the second click of a pair finds its task gone, and must not add one"


def test_show_chooses_how_much_is_drawn(user):
    graph = start(user, FORK)
    choice = user.window.editor.graph.show_choice
    user.selection.select([TaskKey("I", "d")])
    for text, shown in (("Neighbours, 1 step", "bd"), ("All before and after", "abd"), ("Whole graph", "abcd")):
        while choice.currentText() != text:
            QTest.keyClick(choice, Qt.Key.Key_Down if choice.findText(text) > choice.currentIndex() else Qt.Key.Key_Up)
        assert set(graph.chart.places) == set(shown)


def test_editing_a_neighbourhood_writes_no_places(user):
    graph = start(user, LONG)
    user.drag(graph, user.pixel(graph, "0"), user.pixel(graph, "2"))
    user.drag(graph, user.pixel(graph, "1"), user.pixel(graph, "1") + QPoint(0, 60))
    graph.copy()
    graph.paste()
    graph.add_task()
    assert (len(tasks(user)), tasks(user)["2"].predecessors) == (202, ("1", "0"))
    assert not any(own.at for own in tasks(user).values())
    assert selected(user)[0] in graph.chart.places
    graph.delete()
    assert len(tasks(user)) == 201
    assert graph.chart.places


def test_arrows_walk_and_l_links_in_the_order_selected(user):
    graph = start(user, FORK)
    user.click(graph, user.pixel(graph, "d"))
    user.press("Left")
    assert selected(user) == ["b"]
    user.press("Shift+Down" if graph.chart.places["c"][1] > graph.chart.places["b"][1] else "Shift+Up")
    assert selected(user) == ["b", "c"]
    user.press("L")
    assert tasks(user)["c"].predecessors == ("a", "b")


def test_a_balance_that_arrives_moves_nothing(user):
    graph = start(user, FORK)
    user.window.editor.graph.by_station.click()
    graph.zoom(1.3)
    before = graph.shown, graph.chart.wiring
    user.document.edit("Cycle time", user.document.project.with_cycle_times({"I": FORK.lines[0].cycle_time - 5}))
    user.balancer.balance()
    user.settle()
    assert (graph.shown, graph.chart.wiring) == before
    assert graph.chart.by_station
    assert graph.chart.station_name("d") == f"S{user.station_of('d')}"


def test_the_window_adds_to_the_menu(user):
    graph = start(user, FORK)
    graph.extra_actions = [QAction("Split task", graph)]
    menu = user.context_menu(graph, user.pixel(graph, "a"))
    assert graph.extra_actions[0] in menu.actions()
    menu.close()


def test_undo_takes_back_a_move_in_a_large_graph(user):
    graph = start(user, LONG)
    graph.show_steps(WHOLE)
    user.selection.select([TaskKey("I", "20")], reveal=True)
    before = dict(graph.chart.places)
    user.drag(graph, user.pixel(graph, "20"), user.pixel(graph, "20") + QPoint(25, 0))
    assert graph.chart.places["20"] != before["20"]
    user.document.undo()
    assert graph.chart.places == before
