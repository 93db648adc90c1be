import random
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF, QSizeF

from planner.charts.canvas import TEXT, text_width
from planner.charts.chart import Marks
from planner.charts.graph import Graph
from planner.charts.graph_cards import NO_STATION, two_lines
from planner.charts.graph_layout import MEDIUM, ROOMY
from planner.model.project import TaskKey
from tests.projects import balance, hard_project, line, project, sample, task

pytestmark = pytest.mark.usefixtures("qapp")
PLOT = QSizeF(1048, 486)


def graph_of(own):
    return Graph(own, own.lines[0], own.balance)


def chain(size, **more):
    return project(line(9, *(task(str(n), 1, str(n - 1) if n else "", **more) for n in range(size))))


def scattered(seed, size=55):
    dice = random.Random(seed)
    before = [" ".join(str(i) for i in range(n) if dice.random() < 1.1 / n) for n in range(size)]
    return project(line(9, *(task(str(n), 1, own) for n, own in enumerate(before))))


SMALL = {
    "cabin": sample("tractor-cabin"),
    "chain": chain(60),
    "named chain": chain(40, name="Fit the seal"),
    "loose": project(line(9, *(task(str(n), 1) for n in range(60)))),
    "star": project(line(9, task("hub", 1), *(task(str(n), 1, "hub") for n in range(59)))),
    **{f"random {seed}": scattered(seed) for seed in range(6)},
}
BY_HAND = project(
    line(
        9,
        task("a", 1, at=(450, 0), name="Dragged to the right"),
        task("b", 1, "a", at=(0, 0)),
        task("c", 1, "a b", at=(150, 0)),
        task("d", 1, "b", at=(300, 0)),
        task("e", 1, "d", at=(300, 62)),
        task("f", 1, "b"),
    )
)


@pytest.mark.parametrize("name", SMALL)
def test_a_graph_of_up_to_sixty_tasks_opens_whole_and_legible(name):
    graph = graph_of(SMALL[name])
    window = graph.first_window(PLOT)
    assert all(window.contains(graph.box_at(place)) for place in graph.places.values())
    assert TEXT * PLOT.width() / window.width() >= 9.95


@pytest.mark.parametrize("own", [*SMALL.values(), BY_HAND, hard_project(160)])
def test_tasks_do_not_overlap_and_links_go_round_them_from_right_to_left_edge(own):
    graph = graph_of(own)
    boxes = {name: graph.box_at(place) for name, place in graph.places.items()}
    assert len(boxes) == own.task_count
    assert not any(one.intersects(other) for one, other in combinations(boxes.values(), 2))
    centres = np.array(list(graph.places.values()))
    for first, second in graph.wiring.links:
        points = graph.wiring.router.points((first, second))
        assert points[1, 0] > points[0, 0] == boxes[first].right()
        assert points[-2, 0] < points[-1, 0] < boxes[second].left()
        assert not (abs(points[:, None] - centres) < np.array(graph.card) / 2 - 0.5).all(axis=2).any()


def test_places_of_a_saved_file_are_kept_with_boxes_that_fit_them():
    graph = graph_of(BY_HAND)
    assert graph.card == MEDIUM
    assert all(graph.places[own.id] == own.at for own in BY_HAND.lines[0].tasks if own.at)


def test_a_link_is_found_on_its_route_and_not_on_the_straight_line():
    graph = graph_of(BY_HAND)
    points = graph.wiring.router.points(("a", "b"))
    assert graph.wiring.link_at(QPointF(*points[-16]), graph.extent, 4) == ("a", "b")
    assert graph.wiring.link_at(QPointF(375, 0), QRectF(graph.extent), 4) is None


def test_a_small_graph_shows_its_names_whole():
    name = "Close the housing and torque six screws"
    assert graph_of(chain(10, name=name)).card == ROOMY
    lines = two_lines(name, ROOMY.width - 14, TEXT - 2)
    assert " ".join(lines) == name
    assert max(text_width(own, TEXT - 2) for own in lines) <= ROOMY.width - 14


def test_stations_and_zoning_are_told_in_words_and_signs():
    own = line(9, *(task(name, 1) for name in "abcd"), together=(("a", "b"),), apart=(("a", "c"), ("b", "d")))
    graph = graph_of(project(own, balance=balance("I a 1 1", "I b 1 1", "I c 3 2").with_names({1: "OP30"})))
    assert [graph.station_name(name) for name in "acd"] == ["OP30", "S3", NO_STATION]
    assert graph.partners(Marks(frozenset({TaskKey("I", "a")}))) == {"b": "=", "c": "≠"}
