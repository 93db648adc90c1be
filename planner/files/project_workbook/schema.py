"""Which sheet and column holds each field of a project. A new field is a `Column` here, and a new list a `Table`.

Titles and headers are a file format: workbooks that users keep must still open, so add to them and rename none.
"""

from dataclasses import KW_ONLY, dataclass, replace

from planner.files.project_workbook.cells import (
    ID,
    LIST,
    NUMBER,
    OPTIONAL_TEXT,
    PERCENT,
    PIN,
    POINT,
    POSITION,
    POSITIVE,
    TEXT,
    TIME,
    YES_OR_BLANK,
    YES_OR_NO,
    Kind,
    one_of,
    whole,
)
from planner.model.limits import MAX_BUFFER, MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE
from planner.model.project import Layout, Leg, Mix, Objective, Side, TaskSide, ValueClass


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    path: str
    """The field, with dots to reach into inner records. Empty where a row is not a record but a bare list or id."""
    kind: Kind
    _: KW_ONLY
    required: bool = False
    """In an inner record, only once another of its cells is filled."""
    refers_to: str = ""
    """The title of the table whose ids the cell names."""
    for_each: str | None = None
    """A field that is a mapping gets a column "Header: key" for each key. This is the title of the table whose ids
    the keys are, or empty for free names."""
    plain: bool = True
    """False for a field that is always a mapping, and so has no column without a key."""
    in_time_unit: bool = False
    of_way: bool = False
    """A field of a task's alternative. The task has a row for each."""
    always: bool = True
    """False for a column that is left out while every row has the `default`."""
    default: object = None


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    path: str
    """From the owner's record, or else from the project."""
    columns: tuple[Column, ...]
    _: KW_ONLY
    owner: "Table | None" = None
    """The table whose id starts each row. It has no owner itself."""
    single: bool = False
    """One record, not a list. It is written downwards, a setting to a row."""
    ordered: bool = False
    """The order has a meaning, so a column numbers the rows and sorting them does no harm."""
    always: bool = True
    """Written even when empty, to be filled in."""
    essential: bool = False
    admits_all_if_empty: bool = False
    shown: tuple[str, ...] = ()
    """Headers of columns that are written for the reader, and not read back."""

    @property
    def id_column(self) -> Column | None:
        return next((column for column in self.columns if column.path == "id"), None)

    @property
    def has_ways(self) -> bool:
        return any(column.of_way for column in self.columns)

    @property
    def scenario_title(self) -> str:
        return f"{SCENARIO} {self.title.lower()}"


SCENARIO, ORDER, FORMAT_HEADER, SETTING = "Scenario", "Order", "Format", "Setting"
_MOST_COPIES = Column("Most copies", "max_copies", whole(1, MAX_COPIES), always=False)

PROJECT = Table(
    "Project",
    "",
    (
        Column("Name", "name", TEXT),
        Column("Layout", "layout", one_of(Layout), required=True),
        Column("Time unit", "time_unit", TEXT),
        Column("Revision", "revision", TEXT),
        Column("Minimise", "goal.minimise", one_of(Objective)),
        Column("Most operators", "goal.max_stations", whole(1)),
        Column("Most positions", "goal.max_positions", whole(1)),
        Column("Most moves", "goal.max_moves", whole(0)),
        Column("Walking time", "walking_time", NUMBER, always=False, default=0),
        Column("Buffer places", "buffer", whole(0, MAX_BUFFER), always=False),
        Column("Station limit", "station_limits", NUMBER, for_each="", plain=False),
        Column("Balanced at", "balance.cycle_times", POSITIVE, for_each="Lines", plain=False),
        Column("Balance is a draft", "balance.draft", YES_OR_BLANK),
        Column("Previous balance is a draft", "previous_balance.draft", YES_OR_BLANK),
        Column("Previously balanced at", "previous_balance.cycle_times", POSITIVE, for_each="Lines", plain=False),
        Column("Imported column", "table_roles", OPTIONAL_TEXT, for_each="", plain=False),
        Column("Import choice", "table_options", OPTIONAL_TEXT, for_each="", plain=False),
    ),
    single=True,
    essential=True,
)
LINES = Table(
    "Lines",
    "lines",
    (
        Column("Line", "id", ID, required=True),
        Column("Cycle time", "cycle_time", POSITIVE),
        Column("Mix", "mix", one_of(Mix)),
        Column("Units per shift", "demand.units", POSITIVE, required=True),
        Column("Shift minutes", "demand.shift_minutes", POSITIVE, required=True),
        Column("Break minutes", "demand.break_minutes", NUMBER),
        Column("Availability %", "demand.availability_percent", POSITIVE),
        _MOST_COPIES,
        Column(
            "Operators per workplace",
            "operators_per_workplace",
            whole(1, MAX_OPERATORS_PER_WORKPLACE),
            always=False,
            default=1,
        ),
        Column("Variation %", "variation", PERCENT, always=False, default=0),
        Column("Drift %", "drift", PERCENT, always=False, default=0),
    ),
    ordered=True,
    essential=True,
)
TASKS = Table(
    "Tasks",
    "tasks",
    (
        Column("Task", "id", ID, required=True),
        Column("Name", "name", TEXT),
        Column("Time", "time", NUMBER, required=True, for_each="Models", in_time_unit=True, of_way=True),
        Column("Predecessors", "predecessors", LIST, refers_to="Tasks"),
        Column("Side", "side", one_of(TaskSide)),
        Column("Groups", "groups", LIST),
        Column("Equipment", "equipment", OPTIONAL_TEXT, refers_to="Equipment", of_way=True),
        Column("Assistant", "assistant", YES_OR_BLANK, of_way=True),
        Column("Value class", "value", one_of(ValueClass)),
        Column("Pin", "pin", PIN),
        Column("Graph place", "at", POINT),
        Column("Key points", "key_points", TEXT),
        _MOST_COPIES,
        Column("Variation %", "variation", PERCENT, always=False),
        Column("Burden", "burdens", NUMBER, for_each="", plain=False),
        Column("Worker pace", "worker_paces", NUMBER, for_each="Workers", plain=False),
        Column("Worker time", "worker_times", TIME, for_each="Workers", plain=False),
        Column("Extra", "extras", OPTIONAL_TEXT, for_each="", plain=False),
    ),
    owner=LINES,
    essential=True,
)
MODELS = Table(
    "Models", "models", (Column("Model", "id", ID, required=True), Column("Share", "share", NUMBER)), owner=LINES
)
_TASK_LIST = (Column("Tasks", "", LIST, refers_to="Tasks"),)
RESOURCES = Table(
    "Resources",
    "resources",
    (
        Column("Station cost", "station_cost", NUMBER, required=True),
        Column("Assistant cost", "assistant_cost", NUMBER),
        Column("Assistants available", "assistants", whole(0)),
        Column("Share equipment", "share_equipment", YES_OR_NO),
    ),
    single=True,
)
EQUIPMENT = Table(
    "Equipment",
    "resources.equipment",
    (
        Column("Equipment", "id", ID, required=True),
        Column("Cost", "cost", NUMBER),
        Column("Available", "available", whole(0)),
    ),
    admits_all_if_empty=True,
)
ASSIGNMENTS = Table(
    "Assignments",
    "balance.assignments",
    (
        Column("Line", "line", OPTIONAL_TEXT, required=True),
        Column("Task", "task", OPTIONAL_TEXT, required=True),
        Column("Station", "station", whole(0), required=True),
        Column("Position", "position", POSITION, required=True),
        Column("Leg", "leg", one_of(Leg)),
        Column("Side", "side", one_of(Side)),
        Column("Equipment", "equipment", OPTIONAL_TEXT),
        Column("Assistant", "assistant", YES_OR_BLANK),
    ),
    ordered=True,
    shown=("Name", "Start", "End"),
)
STATION_SETUP = Table(
    "Station setup",
    "balance.stations",
    (
        Column("Station", "station", whole(0), required=True),
        Column("Name", "name", TEXT),
        Column("Copies", "copies", whole(1, MAX_COPIES), always=False, default=1),
        Column("Workers", "workers", LIST, always=False, default=()),
    ),
)
WORKERS = Table(
    "Workers",
    "workers",
    (
        Column("Worker", "id", ID, required=True),
        Column("Pace %", "pace", NUMBER),
        Column("Absent", "absent", YES_OR_BLANK),
        Column("Held on line", "held_at.line", ID, required=True, refers_to="Lines"),
        Column("Held at position", "held_at.position", POSITION, required=True),
        Column("Held on leg", "held_at.leg", one_of(Leg), always=False),
        Column("Held on side", "held_at.side", one_of(Side), always=False),
    ),
    always=False,
)
SIMULTANEOUS = Table("Simultaneous", "simultaneous", _TASK_LIST, owner=LINES, always=False)
SEQUENCE = Table(
    "Launch order",
    "sequence",
    (Column("Model", "", ID, required=True, refers_to="Models"),),
    owner=LINES,
    ordered=True,
    always=False,
)
_OF_LINES = (
    TASKS,
    MODELS,
    Table("Together", "together", _TASK_LIST, owner=LINES),
    Table("Apart", "apart", _TASK_LIST, owner=LINES),
    SIMULTANEOUS,
    SEQUENCE,
)
_PREVIOUS_LINES = replace(LINES, title="Previous lines", path="previous_lines", always=False, essential=False)


def _of_previous_lines(table: Table) -> Table:
    """Its cells name the tasks and models of those days, and equipment and workers that may have gone since."""
    titles = {own.title: f"Previous {own.title.lower()}" for own in _OF_LINES}
    columns = tuple(
        replace(own, refers_to=titles.get(own.refers_to, ""), for_each=own.for_each and titles.get(own.for_each, ""))
        for own in table.columns
    )
    return Table(titles[table.title], table.path, columns, owner=_PREVIOUS_LINES, ordered=table.ordered, always=False)


TABLES = (
    PROJECT,
    LINES,
    *_OF_LINES,
    RESOURCES,
    EQUIPMENT,
    WORKERS,
    ASSIGNMENTS,
    STATION_SETUP,
    replace(ASSIGNMENTS, title="Previous assignments", path="previous_balance.assignments", always=False, shown=()),
    replace(STATION_SETUP, title="Previous station setup", path="previous_balance.stations", always=False),
    _PREVIOUS_LINES,
    *map(_of_previous_lines, _OF_LINES),
    replace(RESOURCES, title="Unused resources", path="unused_resources", always=False),
    replace(EQUIPMENT, title="Unused equipment", path="unused_resources.equipment", always=False),
)
"""In the order of the sheets. An owner comes before the tables that it owns."""

RESULT_TITLES = (
    "Summary",
    "Stations",
    "Resources used",
    "Moves",
    "Remarks",
    "Sweep",
    "Comparison",
    "Scenarios",
    "Who stands where",
    "Simulation",
)
HELP_TITLE = "How to edit"
OUR_TITLES = frozenset(
    title.casefold()
    for title in (*RESULT_TITLES, HELP_TITLE, *(t.title for t in TABLES), *(t.scenario_title for t in TABLES))
)
