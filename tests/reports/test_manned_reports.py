"""Tables and pages about copies, crews, simultaneous tasks, walking and station limits."""

from unicodedata import normalize

import pytest
from pypdf import PdfReader

from planner.files.targets import require_target
from planner.model.evaluation import evaluate
from planner.reports.contents import Contents
from planner.reports.export import export_pdf
from planner.reports.summary import summary_sheet
from planner.reports.workbook import export_assignments, export_workbook
from planner.sheets.balance_sheets import assignment_sheet, station_sheet
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.datasheets import comparison_sheet
from tests.projects import balance, line, project, task
from tests.reports.manned import crossover, crowded, lifting, sewing


def row_of(sheet, index):
    return dict(zip(sheet.headers, sheet.rows[index], strict=True))


def test_the_table_of_stations_has_load_per_operator_and_burdens_against_limits():
    wanted = {
        "Copies": 3,
        "Load per operator (s)": 54,
        "Ends at (s)": 162,
        "Must end by (s)": 180,
        "Cycle (s)": 60,
        "Load (%)": 90,
        "strain (limit 10)": 9,
        "shelf (no limit)": 0,
    }
    assert wanted.items() <= row_of(station_sheet(sewing()), 1).items()
    assert {"Walking (s)": 10, "Ends at (s)": 80}.items() <= row_of(station_sheet(crossover()), 0).items()
    assert {"Kind": "shared", "Tasks": "a, up (starts with S3)"}.items() <= row_of(station_sheet(lifting()), 0).items()


def test_assignments_have_copies_walks_and_partners():
    assert {"Copies": 3, "End": 162}.items() <= row_of(assignment_sheet(sewing()), 2).items()
    assert {"Start": 35, "Walk before": 5, "Walk back": 5}.items() <= row_of(assignment_sheet(crossover()), 2).items()
    assert row_of(assignment_sheet(lifting()), 2)["Starts with"] == "hold"


def test_a_plain_project_gets_no_new_columns():
    plain = evaluate(project(line(10, task("a", 4))), balance("I a 1 1"))
    assert station_sheet(plain).headers == (
        "Station",
        "Position",
        "Kind",
        "Load",
        "Ends at",
        "Cycle",
        "Load (%)",
        "Tasks",
    )
    assert assignment_sheet(plain).headers == ("Line", "Task", "Station", "Position", "Start", "End")
    assert not any("copies" in name or "Walking" in name for name, _ in summary_sheet(Contents(plain, "")).rows)


def test_the_summary_counts_every_copy():
    wanted = {
        "Operators": 5,
        "Operators in stations with copies": 3,
        "Most strain at a station": 9,
        "Limit of strain": 10,
    }
    assert wanted.items() <= dict(summary_sheet(Contents(sewing(), "")).rows).items()
    assert dict(summary_sheet(Contents(crossover(), "")).rows)["Walking (s)"] == 10


def test_a_comparison_shows_which_layout_walks():
    walked = crossover()
    apart = evaluate(walked.project.with_layout("straight"), balance("I a 1 1", "I b 1 1", "I c 2 2"))
    sheet = comparison_sheet([Option(own.project.layout, (Result(own, None),)) for own in (apart, walked)])
    assert sheet.only("Walking (%)").rows == [(0,), (5,)]


@pytest.mark.parametrize("example", [sewing, crossover, lifting, crowded])
@pytest.mark.parametrize(("name", "export"), [("out.csv", export_assignments), ("out.xlsx", export_workbook)])
def test_an_export_is_known_as_ours_and_may_be_replaced(tmp_path, example, name, export):
    export(tmp_path / name, Contents(example(), ""))
    require_target(tmp_path / name, "export")
    assert (tmp_path / name).stat().st_size


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(
    ("example", "wanted"),
    [
        (sewing, ["5 Operators", "9 / 10", "Load chart: strain", "strain (limit 10)", "up to 5 copies"]),
        (sewing, ["3 operators take workpieces in turn", "Cycle time 3 × 60 = 180 s", "strain 9 of at most 10"]),
        (
            crossover,
            ["over all operators: 10 s", "First walk to back leg (5 s)", "Afterwards walk back to front leg (5 s)"],
        ),
        (lifting, ["Start together with S3 (task hold)", "up and hold of line I start together", "Up to 3 operators"]),
    ],
)
def test_the_report_says_how_the_stations_are_manned(tmp_path, example, wanted):
    export_pdf(tmp_path / "out.pdf", Contents(example(), "A verdict"))
    text = " ".join(
        normalize("NFKC", " ".join(p.extract_text() for p in PdfReader(tmp_path / "out.pdf").pages)).split()
    )
    assert [part for part in wanted if part not in text] == []
    assert ("walking time is not counted" in text) == (example is not crossover)
