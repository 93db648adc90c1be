"""Our own workbook carries the whole project, there and back, whatever a person or a spreadsheet does in between."""

import copy
import datetime
import random
import shutil
import subprocess
import zipfile
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import msgspec
import openpyxl
import pytest
from msgspec import inspect

import planner
from planner.cli import main
from planner.files.loading import read_project
from planner.files.project_file import parse_project, project_text
from planner.files.project_workbook.schema import TABLES
from planner.files.shipped import samples
from planner.files.spreadsheets import write_workbook
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_table
from planner.files.tables.sheets.workbooks import read_workbook
from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.limits import MAX_UNITS
from planner.model.project import Balance, Demand, Project, Scenario, replace
from planner.model.validation import validate
from planner.reports.contents import Contents
from planner.reports.workbook import export_workbook
from planner.sheets.datasheet import Datasheet
from tests.projects import balance, line, project, sample, task
from tests.random_projects import random_project

EVERY_KEY_PATH = Path(__file__).parents[1] / "files" / "every_key.json"
EVERY_KEY = planner.load(EVERY_KEY_PATH)
MANNED = planner.load(EVERY_KEY_PATH.with_name("manned_keys.json"))
VARIED = parse_project(
    """{"format": "line-planner/1", "layout": "straight", "lines": [{"id": "I", "cycle_time": 30,
      "variation": 12.5, "drift": 20, "sequence": ["007", "Van, long wheelbase", "007"],
      "models": [{"id": "Van, long wheelbase"}, {"id": "007"}],
      "tasks": [{"id": "1", "time": 5, "variation": 0}, {"id": "2", "time": 5}]}]}"""
)
RELEASED = Path(__file__).parent / "release-1.0"
ODD = [
    *("0", "007", "1.0", "1,2", "1;2", "1e3", "1-2", "TRUE", "none", "Total", "-", "=1+1", "'x", "#N/A", "Time: A"),
    *(" a", "a ", "A", "a", "a  b", "a\nb", "a\r\nb", "a\tb", "a\xa0b", "\u200bz", "nul\0", "bell\x07", "\uffff"),
    *(
        '"q"',
        '" a"',
        '""',
        '["a"]',
        "[",
        "\\",
        "_x0041_",
        "<r>a & b</r>",
        "(s)",
        "a): b",
        "Prüfen 检查 🔧",
        "x\n" * 300 + "x",
    ),
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.xlsx"


def export(own, path):
    export_workbook(path, Contents(evaluate(own, own.balance or Balance(())), "", project=own))
    return path


def read(path, notes=None):
    return read_project(path, TableOptions(), [] if notes is None else notes)


def edited(path, edit, own=EVERY_KEY):
    book = openpyxl.load_workbook(export(own, path))
    edit(book)
    book.save(path)
    return path


def cell(book, title, header, row=2):
    """On a sheet of settings, the cell beside the header."""
    sheet = book[title]
    if sheet["A1"].value == "Setting":
        return next(cells[1] for cells in sheet.iter_rows() if cells[0].value == header)
    return sheet.cell(row, [top.value for top in sheet[1]].index(header) + 1)


def put(title, header, value, row=2):
    return lambda book: setattr(cell(book, title, header, row), "value", value)


def odd_project(seed, scenarios=2):
    """A random project with every optional part, and awkward text wherever text can be."""
    dice = random.Random(seed)

    def sometimes(value):
        return value if dice.random() < 0.6 else None

    def number():
        return Decimal(dice.randint(1, 10 ** dice.randint(1, 13))) / 10_000

    def some_balance(own):
        placed = [(*key, dice.randint(0, 5), dice.randint(1, 3)) for key, _ in own.tasks()] + [("I", "gone", 1, 1)]
        dice.shuffle(placed)
        assignments = msgspec.convert(
            [dict(zip(("line", "task", "station", "position"), row, strict=True)) for row in placed],
            Balance.__annotations__["assignments"],
        )
        cycle_times = {each.id: number() for each in own.lines if dice.random() < 0.7}
        names = dict(enumerate(dice.sample(["OP10", "007", " a", "=1+1", "a\nb"], dice.randint(0, 3))))
        return Balance(assignments, cycle_times, draft=dice.random() < 0.5).with_names(names)

    def dressed(each):
        tasks = tuple(
            replace(
                own.with_ways(own.ways),
                name=dice.choice(["", *ODD]),
                key_points=dice.choice(["", *ODD]),
                value=sometimes("waste"),
                at=sometimes((dice.uniform(-1e4, 1e4), dice.random() / 1e9)),
                pin=own.pin if own.pin and any(msgspec.structs.astuple(own.pin)) else None,
            )
            for own in each.tasks
        )
        demand = sometimes(Demand(number(), number(), number(), number()))
        return replace(each, tasks=tasks, demand=demand, cycle_time=sometimes(number()))

    own = random_project(seed, 8)
    own = replace(
        own,
        lines=tuple(map(dressed, own.lines)),
        name=dice.choice(["", *ODD]),
        time_unit=dice.choice(["", "s", "min", *ODD]),
        balance=own.balance or sometimes(some_balance(own)),
        previous_balance=sometimes(some_balance(own)),
        previous_lines=sometimes(tuple(map(dressed, random_project(seed + 1, 8).lines))) or (),
        revision=dice.choice(["", *ODD]),
        unused_resources=sometimes(EVERY_KEY.resources),
    )
    ids = ["I", "II", "III", "A", "B", "cabin", "drill", "hoist", "gone", *map(str, range(1, 9))]
    names = dict(zip(ids, dice.sample(ODD, len(ids)), strict=True))

    def renamed(value, key=""):
        if isinstance(value, dict):
            return {names.get(k, k): renamed(v, k) for k, v in value.items()}
        if isinstance(value, tuple):
            return [renamed(item) for item in value]
        return names.get(value, value) if isinstance(value, str) else value

    own = msgspec.convert(renamed(msgspec.to_builtins(own, builtin_types=[Decimal])), Project)
    kept = (Scenario(name, odd_project(seed + 1000 * n, 0)) for n, name in enumerate(dice.sample(ODD, scenarios), 1))
    return validate(replace(own, scenarios=tuple(kept)))


def fields_under(kind, path=""):
    """The dotted path of every plain field."""
    if isinstance(kind, inspect.StructType):
        inner = (field for field in kind.fields if (kind.cls, field.name) != (Scenario, "project"))
        return {own for field in inner for own in fields_under(field.type, f"{path}.{field.name}")}
    if isinstance(kind, inspect.UnionType):
        return {own for option in kind.types if option != inspect.NoneType() for own in fields_under(option, path)}
    if isinstance(kind, inspect.VarTupleType | inspect.DictType):
        return fields_under(getattr(kind, "item_type", None) or kind.value_type, path)
    return {path[1:]}


def test_every_field_of_the_project_has_a_column():
    """If this fails, add the field to planner/files/project_workbook/schema.py."""
    carried = {"scenarios.name", "lines.tasks.time", "previous_lines.tasks.time"}
    for table in TABLES:
        for column in table.columns:
            steps = [table.owner and table.owner.path, table.path, column.of_way and "alternatives", column.path]
            carried |= {".".join(filter(None, [*steps, part])) for part in column.kind.parts or [""]}
    assert carried == fields_under(inspect.type_info(Project))


@pytest.mark.parametrize("seed", range(24))
def test_a_random_project_comes_back_whole(seed, path):
    own = odd_project(seed, seed % 3)
    assert read(export(own, path)) == own
    assert read(edited(path, lambda book: None, own)) == own


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("source", [EVERY_KEY_PATH, *(own.path for own in samples())], ids=lambda own: own.stem)
def test_a_report_comes_back_whole_and_without_remarks(source, path):
    main(["report", str(source), "-o", str(path), "--effort", "3"])
    own, notes = planner.load(source), []
    again = read(path, notes)
    assert (again, notes) == (replace(own, balance=own.balance or again.balance), [])
    assert own.balance or planner.check(again) == []


def test_copies_crews_walking_and_limits_come_back_whole(path):
    own = replace(MANNED, previous_lines=MANNED.lines, previous_balance=MANNED.balance.with_copies({2: 3}))
    own = replace(own, scenarios=(Scenario("Before", own), Scenario("Plain", replace(EVERY_KEY, scenarios=()))))
    assert read(export(own, path)) == own


@pytest.mark.parametrize("name", ODD[:-1:3])
def test_a_limit_may_have_any_name(name, path):
    own = project(line(10, task("1", 5, burdens={name: Decimal(2)})), station_limits={name: Decimal(3)})
    assert read(export(own, path)) == own


def test_a_project_shows_no_sheet_or_column_of_a_rule_that_it_does_not_use(path):
    def words(own):
        book = openpyxl.load_workbook(export(own, path))
        return {
            *book.sheetnames,
            *(value for t in TABLES if t.title in book for row in book[t.title].values for value in row),
        }

    rare = {"Simultaneous", "Most copies", "Copies", "Operators per workplace", "Walking time"}
    varied = {"Variation %", "Drift %", "Launch order"}
    assert rare <= words(MANNED)
    assert varied <= words(VARIED)
    assert not (rare | varied) & words(EVERY_KEY)


def test_variation_drift_and_the_longest_sequence_come_back_whole(path):
    longest = tuple(random.Random(0).choices(["Van, long wheelbase", "007"], k=MAX_UNITS))
    own = replace(VARIED.with_line(replace(VARIED.lines[0], sequence=longest)), previous_lines=VARIED.lines)
    own = replace(own, scenarios=(Scenario("Before", replace(VARIED, previous_lines=VARIED.lines)),))
    assert read(export(own, path)) == own


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (put("Lines", "Drift %", 1001), "sheet Lines, cell .2.*above the limit"),
        (put("Tasks", "Variation %", "some"), "sheet Tasks, cell .2.*not a number"),
        (put("Launch order", "Model", "Bus", 3), "sheet Launch order, cell B3.*Bus cannot be found on sheet Models"),
        (put("Launch order", "Model", None), "sheet Launch order, cell B2.*must be filled in"),
    ],
)
def test_a_bad_cell_about_running_the_line_is_named(edit, message, path):
    with pytest.raises(InputError, match=message):
        read(edited(path, edit, VARIED))


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (put("Station setup", "Copies", 0), "sheet Station setup, cell C2.*from 1 to 50"),
        (put("Lines", "Operators per workplace", 1.5), "sheet Lines, cell I2.*whole number"),
        (put("Tasks", "Burden: Strain", "high"), "sheet Tasks, cell .2.*not a number"),
        (put("Simultaneous", "Tasks", "2, 9"), "sheet Simultaneous, cell B2.*9 cannot be found"),
        (put("Simultaneous", "Tasks", "1, 2"), "tasks 1 and 2 cannot start together"),
    ],
)
def test_a_bad_cell_about_manning_is_named(edit, message, path):
    with pytest.raises(InputError, match=message):
        read(edited(path, edit, MANNED))


def test_a_station_name_used_twice_is_refused_with_its_cell(path):
    own = replace(EVERY_KEY, balance=EVERY_KEY.balance.with_names({1: "OP10", 2: "OP20"}))
    with pytest.raises(InputError, match=r"Station setup, cell B3 \(Name\): it is already used in .* cell B2"):
        read(edited(path, put("Station setup", "Name", "OP10", 3), own))


def test_the_windows_export_keeps_both_balances(path):
    own = EVERY_KEY
    export_workbook(path, Contents(evaluate(own.as_before_rebalancing(), own.balance), ""))
    assert read(path) == own


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_can_save_it_again(tmp_path):
    projects = {tmp_path / f"{seed}.xlsx": odd_project(seed) for seed in range(3)}
    files = [export(own, path) for path, own in projects.items()]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "again", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    assert [read(tmp_path / "again" / path.name) for path in projects] == list(projects.values())


def test_names_stay_text_and_there_are_numbers_and_a_chart(path):
    names = ["=1+1", "<b>x</b>", "<r>a & b</r>", "Prüfen Ölçüm Проверка", "http://example.invalid", '"Big" bolt']
    tasks = (task(str(n), 10, name=name) for n, name in enumerate(names))
    book = openpyxl.load_workbook(export(project(line(100, *tasks), balance=balance("I 0 1 1")), path))
    cells = [row[2] for row in book["Tasks"].iter_rows(min_row=2)]
    assert [(each.value.strip(), each.data_type) for each in cells] == [(name, "s") for name in names]
    assert book["Tasks"]["D2"].value == 10
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(path).namelist()


def unordered(value, key=""):
    """With every list sorted whose order means nothing."""
    value = msgspec.structs.asdict(value) if isinstance(value, msgspec.Struct) else value
    if isinstance(value, dict):
        return sorted((k, unordered(v, k)) for k, v in value.items())
    if isinstance(value, tuple):
        items = [unordered(item) for item in value]
        return items if key in ("lines", "assignments", "at") else sorted(items, key=repr)
    return value.normalize() if isinstance(value, Decimal) else value


@pytest.mark.parametrize("seed", range(5))
def test_sorting_keeps_the_order_of_lines_and_of_work(seed, path):
    def shuffle(book):
        for sheet in book:
            rows = list(sheet.iter_rows(min_row=2, values_only=True))
            random.Random(seed).shuffle(rows)
            for cells, values in zip(sheet.iter_rows(min_row=2), rows, strict=True):
                for each, value in zip(cells, values, strict=True):
                    each.value, each.data_type = value, "s" if isinstance(value, str) else "n"

    own = odd_project(seed)
    assert unordered(read(edited(path, shuffle, own))) == unordered(own)


def test_edits_arrive(path):
    def edit(book):
        cell(book, "Equipment", "Cost").value = 30.25
        cell(book, "Resources", "Station cost").value = "120"
        cell(book, "Project", "Minimise").value = "Cycle time"
        cell(book, "Assignments", "Order", 2).value = 2.5
        book["Tasks"].append([None, 4, "New", 1.5, None, None, "1; 3"])
        book["Tasks"].append(["I", 4, None, 1, None, None, None, None, None, "hoist"])
        book["Tasks"].delete_rows(4)
        book["Tasks"]["T1"], book["Tasks"]["T2"] = "Remark", "ask the foreman"
        book["Tasks"].insert_rows(1)
        book["Tasks"]["A1"] = "Our tasks"
        book["Apart"].delete_rows(2)
        book.create_sheet("Mine").append(["note"])

    notes = []
    again = read(edited(path, edit), notes)
    *_, third, new = again.lines[0].tasks
    assert (again.resources.equipment[0].cost, again.resources.station_cost) == (Decimal("30.25"), 120)
    assert (again.goal.minimise, again.lines[0].apart, len(third.ways)) == ("cycle_time", (), 1)
    assert [each.task for each in again.balance.assignments] == ["2", "1", "3"]
    assert (new.id, new.name, new.predecessors) == ("4", "New", ("1", "3"))
    assert [(way.time, way.equipment) for way in new.ways] == [(Decimal("1.5"), None), (1, "hoist")]
    assert notes == [
        "Sheet Mine was not read.",
        'Not used on sheet Tasks: "Remark".',
        "The stored balance does not place task 4.",
    ]
    assert any(("I", "4") in violation.tasks for violation in planner.check(again))


def test_removing_every_assignment_drops_the_balance(path):
    assert read(edited(path, lambda book: book["Assignments"].delete_rows(2, 9))).balance is None


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (put("Equipment", "Cost", "cheap"), r'sheet Equipment, cell B2 \(Cost\): "cheap" is not a number'),
        (put("Equipment", "Cost", "1,250"), "sheet Equipment, cell B2.*thousands or decimals"),
        (put("Equipment", "Cost", -1), "sheet Equipment, cell B2.*negative"),
        (put("Equipment", "Cost", "#REF!"), "sheet Equipment, cell B2.*#REF!"),
        (put("Equipment", "Cost", "=1+2"), "sheet Equipment, cell B2.*formula"),
        (put("Equipment", "Available", 1.5), "sheet Equipment, cell C2.*whole number"),
        (put("Equipment", "Equipment", "crane"), "sheet Tasks, cell J5.*hoist cannot be found on sheet Equipment"),
        (put("Resources", "Station cost", None), "sheet Resources, cell B2.*must be filled in"),
        (lambda book: book.remove(book["Resources"]), "sheet Resources: Station cost must be filled in"),
        (put("Project", "Layout", "round"), "sheet Project, cell B3.*not one of straight"),
        (put("Project", "Format", "line-planner/2"), "newer Line Planner"),
        (put("Lines", "Shift minutes", None), "sheet Lines, cell E2.*must be filled in"),
        (put("Lines", "Line", "Z"), "sheet Tasks, cell A2.*I is not on sheet Lines"),
        (put("Tasks", "Predecessors", "9"), "sheet Tasks, cell G2.*9 cannot be found"),
        (put("Tasks", "Predecessors", "2"), "sheet Tasks, cell G[23].*loop"),
        (put("Tasks", "Predecessors", datetime.date(2026, 2, 1)), "sheet Tasks, cell G2.*date"),
        (put("Tasks", "Predecessors", "1", 5), "sheet Tasks, cell G5.*differs from sheet Tasks, cell G4"),
        (put("Tasks", "Task", "1", 3), "sheet Tasks, cell B3.*already used in sheet Tasks, cell B2"),
        (put("Tasks", "Task", None), "sheet Tasks, cell B2.*must be filled in"),
        (put("Tasks", "Time (s)", None, 3), "sheet Tasks, cell D3.*must be filled in"),
        (put("Tasks", "Time (s)", 3), "sheet Tasks, cell E2.*cell D2 is filled too"),
        (put("Tasks", "Time (s)", 1 / 3, 3), "sheet Tasks, cell D3.*four decimal places"),
        (put("Tasks", "Pin", "0 L"), "sheet Tasks, cell M2.*from 1"),
        (put("Tasks", "Name", "Side", 1), "sheet Tasks, cell H1.*twice"),
        (lambda book: book["Models"].delete_rows(3), "sheet Tasks, cell F2.*B is not on sheet Models"),
        (put("Together", "Tasks", "1, 1"), "sheet Together, cell B2.*twice"),
        (put("Assignments", "Position", 0), "sheet Assignments, cell D2"),
        (put("Scenario tasks", "Scenario", "Other"), "sheet Scenario tasks, cell A2"),
        (lambda book: book.remove(book["Project"]), "sheet Project is missing"),
    ],
)
def test_a_bad_edit_is_refused_with_its_cell(edit, message, path):
    with pytest.raises(InputError, match=message):
        read(edited(path, edit))


@pytest.mark.parametrize("source", ["new", "released"])
def test_any_edit_gives_a_project_or_a_refusal(source, path):
    own = replace(EVERY_KEY, unused_resources=EVERY_KEY.resources)
    data = (export(own, path) if source == "new" else RELEASED / "every_key.xlsx").read_bytes()
    whole, dice, opened = read_workbook(data), random.Random(0), 0
    values = [*ODD, "", "", 0.0, -1.0, 2.0, 1e300, True, datetime.date(2026, 1, 2), "nan", "nan; 1", '["\\ud800"]']
    for _ in range(400):
        sheets = copy.deepcopy([sheet for sheet in whole if dice.random() < 0.98])
        for sheet in dice.sample(sheets, 2):
            row = dice.choice(sheet.rows)
            row[dice.randrange(len(row))] = dice.choice(dice.choice([values, [""], dice.choice(sheet.rows)]))
            sheet.rows[:] = dice.choice([sheet.rows] * 9 + [[], sheet.rows[1:], sheet.rows[:1], [*sheet.rows, row]])
        with suppress(InputError):
            again = read_table(sheets, TableOptions(), "", [])
            assert parse_project(project_text(again)) == again
            opened += 1
    assert opened > 30


def test_the_longest_text_that_excel_holds_is_carried(path):
    own = project(line(9, task("a", 1, name="x" * 32_767)))
    assert read(export(own, path)) == own


@pytest.mark.parametrize("name", ["x" * 32_768, "🔧" * 16_384], ids=["letters", "emoji"])
def test_a_longer_one_is_refused_with_its_cell(name, path):
    with pytest.raises(InputError, match=r"sheet Tasks, cell C2 \(Name.*32,768 characters"):
        export(project(line(9, task("a", 1, name=name))), path)
    assert not path.exists()


@pytest.mark.parametrize(("rows", "columns", "what"), [(1_048_576, 1, "rows"), (1, 16_385, "columns")])
def test_a_sheet_too_large_for_excel_is_refused(rows, columns, what, path):
    with pytest.raises(InputError, match=f"sheet Wide would have .* {what}"):
        write_workbook(path, [Datasheet("Wide", ("x",) * columns, [(1,) * columns] * rows)])


@pytest.mark.parametrize("name", ["resources-8", "mixed-two-sided-9"])
def test_a_workbook_of_the_first_release_opens_with_its_costs_and_goal(name):
    again = read(RELEASED / f"{name}.xlsx")
    assert (replace(again, balance=None), planner.check(again)) == (sample(name), [])


def test_the_first_release_held_all_but_what_the_remark_lists():
    notes, own = [], EVERY_KEY
    again = read(RELEASED / "every_key.xlsx", notes)
    assert (again.name, again.time_unit, again.balance, again.goal.max_stations) == (own.name, "s", own.balance, 3)
    assert again.resources == replace(own.resources, share_equipment=True)
    assert (again.lines[0].models, again.lines[0].tasks[1]) == (own.lines[0].models, own.lines[0].tasks[1])
    assert "left out zoning" in notes[0]


def test_workers_come_back_whole(path):
    document = """{"format": "line-planner/1", "layout": "two-sided",
      "workers": [{"id": "W1", "pace": 87.5, "held_at": {"line": "I", "position": 1, "side": "L"}},
                  {"id": "W2, nights", "pace": 0, "absent": true}],
      "lines": [{"id": "I", "cycle_time": 30, "models": [{"id": "A"}, {"id": "B"}], "tasks": [
        {"id": "1", "time": 5, "worker_times": {"W1": {"A": 4.125, "B": 6}, "W2, nights": 7}},
        {"id": "2", "time": 5, "worker_paces": {"W1": 110, "W2, nights": 0}}]}],
      "balance": {"stations": [{"station": 1, "workers": ["W1"]}], "assignments": [
        {"line": "I", "task": "1", "station": 1, "position": 1, "side": "L"},
        {"line": "I", "task": "2", "station": 1, "position": 1, "side": "L"}]}}"""
    own = parse_project(document)
    assert read(export(own, path)) == own
