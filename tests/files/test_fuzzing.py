"""Whatever a reader is given, the only outcomes are a well-formed project or our input error."""

import ctypes
import datetime
import json
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import InputError
from planner.files.loading import read_project
from planner.files.project_file import parse_project, project_text
from planner.files.tables.grid import Sheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_table
from planner.model.evaluation import evaluate
from tests.files.test_benchmark_files import ALB, IN2

UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")
"""Wine is slow to open files, so there each one is damaged only a few times."""
HERE = Path(__file__).parent
SEEDS = {"a.alb": ALB.encode(), "a.in2": IN2.encode(), "a.json": (HERE / "every_key.json").read_bytes()}
SEEDS |= {
    path.name: path.read_bytes()
    for path in sorted((HERE / "tables").iterdir())
    if path.suffix in (".csv", ".txt") or "title" in path.name
}
PIECES = st.sampled_from(
    [*(bytes([c]) for c in b'",;\t\n\r -.:[]{}<>019eE\0\xff'), "²٣−".encode(), b"9" * 5000, b"null", b""]
) | st.binary(max_size=4)


def accepted_or_refused(read):
    try:
        project = read()
    except InputError as error:
        assert str(error)
    else:
        assert parse_project(project_text(project)) == project
        assert project.balance is None or evaluate(project, project.balance).figures.stations >= 0


@pytest.mark.parametrize("name", SEEDS)
@settings(max_examples=4 if UNDER_WINE else 60)
@given(cuts=st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), PIECES), min_size=1, max_size=4))
def test_damaged_files(name, tmp_path, cuts):
    data = SEEDS[name]
    for where, length, piece in cuts:
        at = int(where * len(data))
        data = data[:at] + piece + data[at + length :]
    (tmp_path / name).write_bytes(data)
    accepted_or_refused(lambda: read_project(tmp_path / name, TableOptions(), []))


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "1", "I", "A", "u", "NaN", "sNaN"]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "time", "A", "x`"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@settings(max_examples=500)
@given(choices=st.lists(st.integers(0, 99), min_size=1, max_size=6), value=VALUES)
def test_any_value_anywhere_in_a_project(choices, value):
    document = inner = json.loads(SEEDS["a.json"])
    for choice in choices:
        holder, keys = inner, list(inner) if isinstance(inner, dict) else range(len(inner))
        key = keys[choice % len(keys)]
        inner = holder[key]
        if not isinstance(inner, dict | list):
            break
    holder[key] = value
    accepted_or_refused(lambda: parse_project(json.dumps(document)))


HEADERS = st.sampled_from(
    [
        "Task",
        "No",
        "Name",
        "Time",
        "Time (min)",
        "Model A",
        "After",
        "Successors",
        "Side",
        "Station",
        "Line",
        "Tool",
        "Pin",
        "From",
        "To",
        "",
    ]
)
CELLS = (
    st.sampled_from(
        [
            "",
            "",
            1.0,
            2.0,
            3.0,
            1.2,
            "1",
            "1,2",
            "1-3",
            "1..3",
            "L",
            "2-L",
            "1:30",
            "1,250",
            "3 s",
            "Total",
            "²",
            '["1"',
            True,
        ]
    )
    | st.floats()
    | st.text(max_size=4)
    | st.sampled_from(
        [datetime.date(2024, 1, 2), datetime.time(0, 1), datetime.timedelta(days=-2), datetime.datetime(1900, 1, 1, 1)]
    )
)
SHEETS = st.integers(1, 5).flatmap(
    lambda width: st.tuples(
        st.lists(HEADERS, min_size=width, max_size=width),
        st.lists(st.lists(CELLS, min_size=width, max_size=width), max_size=4),
    )
)


@settings(max_examples=500)
@given(
    sheets=st.lists(SHEETS, min_size=1, max_size=2),
    order=st.sampled_from([None, "free", "sequence"]),
    header_row=st.sampled_from([None, None, 0, 2]),
)
def test_any_cells(sheets, order, header_row):
    grids = [Sheet(f"S{n}", [header, *rows]) for n, (header, rows) in enumerate(sheets)]
    accepted_or_refused(lambda: read_table(grids, TableOptions(order=order, header_row=header_row), "", []))
