"""The pages that hang at the stations, and the summary before them."""

import csv
from decimal import Decimal
from unicodedata import normalize

import pytest
from pypdf import PdfReader

from planner.model.evaluation import evaluate
from planner.model.project import Demand, Goal, Model, Resources, replace
from planner.reports.contents import Contents
from planner.reports.export import export_pdf
from planner.reports.summary import summary_sheet
from planner.reports.workbook import export_assignments
from tests.projects import balance, line, project, task

pytestmark = pytest.mark.usefixtures("qapp")
DEMAND = Demand(Decimal(480), Decimal(480))


def contents(own):
    return Contents(evaluate(own, own.balance), "A verdict")


def one_station(*tasks, cycle=100, demand=None, models=(), **more):
    plan = balance(*(f"I {own.id} 1 1" for own in tasks)).with_names({1: "OP30"})
    return project(line(cycle, *tasks, demand=demand, models=models), balance=plan, time_unit="s", **more)


@pytest.fixture
def printed(tmp_path):
    def pages(own, containing="Work sheet"):
        export_pdf(tmp_path / "out.pdf", contents(own))
        # Normalising takes ligatures apart.
        texts = (" ".join(normalize("NFKC", p.extract_text()).split()) for p in PdfReader(tmp_path / "out.pdf").pages)
        return [text for text in texts if containing in text]

    return pages


def test_a_sheet_says_what_the_operator_needs(printed):
    bolt = task("a", 26, name="Bolt arm", key_points="Torque to 4 Nm.\nMind the cable.")
    [page] = printed(one_station(bolt, task("b", 12.4375), cycle=50, demand=DEMAND, revision="C7"))
    wanted = ["OP30", "Bolt arm", "26 s", "12.4 s", "Torque to 4 Nm. Mind the cable.", "Cycle time 50 s"]
    assert [part for part in [*wanted, "Takt time 60 s", "You", "C7", "Approved by"] if part not in page] == []
    assert [part for part in ("DRAFT", "NOT VALID", "12.4375") if part in page] == []


def test_few_steps_get_larger_type_than_many(tmp_path):
    def size_with(count):
        sizes = []
        export_pdf(tmp_path / "out.pdf", contents(one_station(*(task(f"t{n}", 1) for n in range(count)))))
        page = PdfReader(tmp_path / "out.pdf").pages[-1]
        page.extract_text(visitor_text=lambda text, cm, tm, font, size: sizes.extend([size] * ("t0" in text)))
        return max(sizes)

    assert size_with(2) > 2 * size_with(18)


def test_many_steps_go_on_over_pages_with_the_head_and_the_stamp(printed):
    own = one_station(*(task(f"t{n}", 1) for n in range(40)))
    pages = printed(replace(own, balance=replace(own.balance, draft=True)))
    assert len(pages) > 1
    for number, page in enumerate(pages, start=1):
        assert all(part in page for part in ("OP30", "Step Task", f"{number} of {len(pages)}", "Approved by"))
        assert page.count("DRAFT") == 2
    assert all(f"Task t{n} " in " ".join(pages) for n in range(40))


def test_key_points_longer_than_a_page_are_printed_whole(printed):
    points = "\n".join(f"Point {n}." for n in range(150))
    text = " ".join(printed(one_station(task("a", 1, key_points=points))))
    assert all(point in text for point in points.splitlines())


def test_times_are_by_model_only_where_they_differ(printed):
    models = Model("A"), Model("B")
    [differing] = printed(one_station(task("a", {"A": 7, "B": 9}), models=models))
    [same] = printed(one_station(task("a", 7), models=models))
    assert ("Model A Model B" in differing, "7 s 9 s" in differing, "Model A" in same) == (True, True, False)


def test_an_operator_is_told_once_whom_to_wait_for(printed):
    tasks = task("a", 1), task("b", 1), task("c", 2), task("d", 1, "a b"), task("e", 1, "a")
    plan = balance("I a 1 1 L", "I b 1 1 L", "I c 2 1 R", "I d 2 1 R", "I e 2 1 R").with_names({1: "OP10"})
    left, right = printed(project(line(10, *tasks), layout="two-sided", balance=plan))
    assert (left.count("First wait for"), right.count("First wait for")) == (0, 1)
    assert "First wait for OP10 to finish task b" in right


def test_a_shortfall_and_the_cost_are_in_both_summaries(printed):
    own = one_station(task("a", 50), cycle="62.4375", demand=DEMAND, resources=Resources(Decimal(70)))
    [first] = printed(own, "A verdict")
    assert all(
        part in first for part in ("62.4 s", "60 s Takt time", "461 / 480 units", "misses its demand", "Cost each")
    )
    assert "62.4375" not in " ".join(printed(own, ""))
    rows = dict(summary_sheet(contents(own)).rows)
    assert (rows["Cycle time of line I (s)"], rows["Takt time of line I (s)"]) == (Decimal("62.4375"), 60)
    assert (rows["Output of line I (units a shift)"], rows["Cost: Operators"]) == (461, 70)
    assert "misses its demand" in rows["Warning"]


def test_the_goal_of_few_moves_is_reported(printed):
    assert printed(one_station(task("a", 5), goal=Goal("moves")), "fewest tasks moved")


def test_the_csv_is_exact_and_names_stations_only_if_they_have_names(tmp_path):
    def rows(own):
        export_assignments(tmp_path / "out.csv", contents(own))
        return list(csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))

    own = one_station(task("a", 62.4375))
    named = rows(own)
    assert (named[0][-1], named[1][-2:]) == ("Station name", ["62.4375", "OP30"])
    assert rows(replace(own, balance=balance("I a 1 1"))) == [row[:-1] for row in named]
