"""The project. These frozen records are also the schema of its file; change one with `replace`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace as replace

Layout = Literal["straight", "u", "two-sided"]
Objective = Literal["stations", "cycle_time", "cost", "moves"]
Leg = Literal["front", "back"]
Side = Literal["L", "R", "inside", "outside"]
TaskSide = Literal["L", "R", "E"]
Mix = Literal["every", "average"]
ValueClass = Literal["value-adding", "necessary", "waste"]
Time = Decimal | dict[str, Decimal]
"""One time for all models, or a time per model id, where a model left out takes 0."""
LIST_RULES = ("together", "apart", "simultaneous")
"""The fields of a line that hold lists of task ids."""


class TaskKey(NamedTuple):
    """Names a task in a project: task ids are unique only within a line."""

    line: str
    task: str


class _Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Alternative(_Record, frozen=True):
    """One way of doing a task."""

    time: Time
    equipment: str | None = None
    assistant: bool = False


class Pin(_Record, frozen=True):
    position: int | None = None
    leg: Leg | None = None
    side: Side | None = None


class Task(_Record, frozen=True):
    id: str
    time: Time | None = None
    alternatives: tuple[Alternative, ...] = ()
    name: str = ""
    predecessors: tuple[str, ...] = ()
    side: TaskSide = "E"
    groups: tuple[str, ...] = ()
    pin: Pin | None = None
    value: ValueClass | None = None
    at: tuple[float, float] | None = None
    """Where the user put the task in the precedence graph."""
    key_points: str = ""
    """Free text for the work sheet: what makes the task safe, right or easy."""
    extras: dict[str, str] = {}
    """By header, the cells of the plant's own columns, such as a part number. They play no part in a balance."""
    max_copies: int | None = None
    """How many copies its crew may have. It replaces the line's."""
    burdens: dict[str, Decimal] = {}
    """What it adds to its station, such as strain points, by the name of the limit."""
    worker_times: dict[str, Time] = {}
    """By worker id, their own time, in whichever way the task is done."""
    worker_paces: dict[str, Decimal] = {}
    """By worker id, their pace at this task in percent; 0 if they cannot do it."""
    variation: Decimal | None = None
    """The standard deviation of its time, in percent of the mean. It replaces the line's."""

    @property
    def ways(self) -> tuple[Alternative, ...]:
        """The alternatives; a task with a plain time has just one."""
        return self.alternatives or (Alternative(Decimal(0) if self.time is None else self.time),)

    def with_ways(self, ways: tuple[Alternative, ...]) -> "Task":
        """A single way that needs nothing is kept as a plain time."""
        plain = len(ways) == 1 and ways[0].equipment is None and not ways[0].assistant
        return replace(self, time=ways[0].time if plain else None, alternatives=() if plain else ways)

    def with_times(self, change: Callable[[Time], Time]) -> "Task":
        """With the same change to its time, its alternatives' and its workers'."""
        return replace(
            self,
            time=None if self.time is None else change(self.time),
            alternatives=tuple(replace(way, time=change(way.time)) for way in self.alternatives),
            worker_times={worker: change(time) for worker, time in self.worker_times.items()},
        )

    def way(self, equipment: str | None, assistant: bool) -> Alternative | None:
        return next((w for w in self.ways if w.equipment == equipment and w.assistant == assistant), None)


class Model(_Record, frozen=True):
    """A product variant built on a line."""

    id: str
    share: Decimal = Decimal(1)


class Demand(_Record, frozen=True):
    """What a shift must deliver. It gives the takt time; the line's `cycle_time` is what a balance is held to."""

    units: Decimal
    shift_minutes: Decimal
    break_minutes: Decimal = Decimal(0)
    availability_percent: Decimal = Decimal(100)


class Line(_Record, frozen=True):
    id: str
    tasks: tuple[Task, ...]
    cycle_time: Decimal | None = None
    models: tuple[Model, ...] = ()
    mix: Mix = "every"
    together: tuple[tuple[str, ...], ...] = ()
    apart: tuple[tuple[str, ...], ...] = ()
    demand: Demand | None = None
    max_copies: int | None = None
    operators_per_workplace: int = 1
    simultaneous: tuple[tuple[str, ...], ...] = ()
    variation: Decimal = Decimal(0)
    drift: Decimal = Decimal(0)
    """How long an operator may run on before a paced line stops, in percent of the cycle."""
    sequence: tuple[str, ...] = ()
    """The model ids in the order of launch, which repeats."""

    def variation_of(self, task: Task) -> Decimal:
        return self.variation if task.variation is None else task.variation

    def copies_allowed(self, task: Task) -> int:
        return task.max_copies or self.max_copies or 1

    @property
    def most_copies(self) -> int:
        return max(map(self.copies_allowed, self.tasks), default=1)

    def with_lists(self, change: Callable[[tuple[str, ...]], tuple[str, ...]]) -> "Line":
        """The line with each list of task ids changed. One that is emptied is dropped."""
        return replace(self, **{rule: tuple(filter(None, map(change, getattr(self, rule)))) for rule in LIST_RULES})

    def model_times(self, time: Time) -> tuple[Decimal, ...]:
        """The time for each model in order; a line without models counts as having one."""
        if isinstance(time, dict):
            return tuple(time.get(model.id, Decimal(0)) for model in self.models) or (Decimal(0),)
        return (time,) * max(1, len(self.models))

    def by_model(self, time: Time) -> dict[str, Decimal]:
        """The same by model id. A line without models has one, named ""."""
        return dict(zip([model.id for model in self.models] or [""], self.model_times(time), strict=True))

    def time_from(self, model_times: Sequence[Decimal]) -> Time:
        """The reverse of `model_times`."""
        if len(set(model_times)) == 1:
            return model_times[0]
        return {model.id: time for model, time in zip(self.models, model_times, strict=True)}


class Equipment(_Record, frozen=True):
    id: str
    cost: Decimal = Decimal(0)
    available: int | None = None


class Resources(_Record, frozen=True):
    station_cost: Decimal
    assistant_cost: Decimal = Decimal(0)
    assistants: int | None = None
    share_equipment: bool = True
    equipment: tuple[Equipment, ...] = ()


class Post(_Record, frozen=True):
    """A workplace at a position. A leg or side that is left out, or that the layout lacks, may be any."""

    line: str
    position: int
    leg: Leg | None = None
    side: Side | None = None


class Worker(_Record, frozen=True):
    id: str
    pace: Decimal = Decimal(100)
    """In percent of the pace that the tasks' times are for. With 0 they do only the tasks that say otherwise."""
    absent: bool = False
    held_at: Post | None = None
    """Where they must work, unless absent."""


class Goal(_Record, frozen=True):
    minimise: Objective = "stations"
    max_stations: int | None = None
    max_positions: int | None = None
    max_moves: int | None = None

    def without_moves(self) -> "Goal":
        """For a project that has no balance to count moves from."""
        return replace(self, minimise="stations" if self.minimise == "moves" else self.minimise, max_moves=None)


class Assignment(_Record, frozen=True):
    line: str
    task: str
    station: int
    position: int
    leg: Leg | None = None
    side: Side | None = None
    equipment: str | None = None
    assistant: bool = False

    @property
    def key(self) -> TaskKey:
        return TaskKey(self.line, self.task)

    @property
    def place(self) -> tuple[int, Leg | None, Side | None]:
        """What must change for a task to count as moved."""
        return self.position, self.leg, self.side


class StationSetup(_Record, frozen=True):
    """What there is to say about a station beyond its tasks."""

    station: int
    name: str = ""
    """The plant's own, such as OP30."""
    copies: int = 1
    """Operators side by side, who take the workpieces in turn."""
    workers: tuple[str, ...] = ()
    """One for each copy, in a project that lists its workers."""


class Balance(_Record, frozen=True):
    assignments: tuple[Assignment, ...]
    """In the order of work."""
    cycle_times: dict[str, Decimal] = {}
    stations: tuple[StationSetup, ...] = ()
    draft: bool = False
    """True for a plan, and false for what the line runs."""

    @property
    def names(self) -> dict[int, str]:
        return {setup.station: setup.name for setup in self.stations if setup.name}

    @property
    def highest_station(self) -> int:
        numbered: tuple[Assignment | StationSetup, ...] = (*self.assignments, *self.stations)
        return max((own.station for own in numbered), default=0)

    @property
    def setups(self) -> dict[int, StationSetup]:
        """By number, for every station that has a task."""
        listed = {setup.station: setup for setup in self.stations}
        return {n: listed.get(n) or StationSetup(n) for n in dict.fromkeys(a.station for a in self.assignments)}

    @property
    def operators(self) -> int:
        return sum(setup.copies for setup in self.setups.values())

    def run_at(self, cycle_times: dict[str, Decimal]) -> "Balance":
        """The same work and staffing at other cycle times, as a new balance: it is no draft, and has no names."""
        in_use = self.setups if self.stations else {}
        setups = tuple(setup for setup in self.stations if setup.station in in_use)
        return Balance(self.assignments, cycle_times, setups).with_names(dict.fromkeys(self.names, ""))

    def with_names(self, names: Mapping[int, str]) -> "Balance":
        """An empty name takes a station's name away."""
        return self._with_setups("name", names)

    def with_copies(self, copies: Mapping[int, int]) -> "Balance":
        return self._with_setups("copies", copies)

    def with_workers(self, workers: Mapping[int, tuple[str, ...]]) -> "Balance":
        return self._with_setups("workers", workers)

    def _with_setups(self, field: str, values: Mapping[int, object]) -> "Balance":
        setups = {setup.station: setup for setup in self.stations}
        setups |= {n: replace(setups.get(n, StationSetup(n)), **{field: value}) for n, value in values.items()}
        return replace(self, stations=tuple(setups[n] for n in sorted(setups) if setups[n] != StationSetup(n)))


class Scenario(_Record, frozen=True):
    """A named copy of the project, with its balance and no scenarios of its own."""

    name: str
    project: "Project"


class Project(_Record, frozen=True):
    layout: Layout
    lines: tuple[Line, ...]
    name: str = ""
    time_unit: str = ""
    goal: Goal = Goal()
    resources: Resources | None = None
    unused_resources: Resources | None = None
    """Costs and limits that the user has switched off, kept for when they are switched on again."""
    balance: Balance | None = None
    previous_balance: Balance | None = None
    """What the line ran before `balance` replaced it, so that the moves can still be listed."""
    previous_lines: tuple[Line, ...] = ()
    """The lines as they were under `previous_balance`, if their tasks have changed since."""
    scenarios: tuple[Scenario, ...] = ()
    revision: str = ""
    """Printed on the work sheets."""
    table_roles: dict[str, str] = {}
    table_options: dict[str, str] = {}
    """How the task table was last read: each header's role, and the other choices. An update starts from these."""
    walking_time: Decimal = Decimal(0)
    """For one walk between the two workplaces of a station."""
    station_limits: dict[str, Decimal] = {}
    """By name, the most that the burdens of a station's tasks may add up to."""
    workers: tuple[Worker, ...] = ()
    buffer: int | None = None
    """The places between neighbouring positions; None for a paced line. Only a simulation heeds it."""

    @property
    def varies(self) -> bool:
        """Whether any task's time does."""
        return any(line.variation_of(task) for line in self.lines for task in line.tasks)

    @property
    def may_run_otherwise(self) -> bool:
        """Whether a simulation may give an output other than the one that the cycle time promises."""
        uneven = (own.drift or own.sequence or (len(own.models) > 1 and own.mix != "every") for own in self.lines)
        return self.buffer is not None or any(uneven) or self.varies

    @property
    def home_balance(self) -> Balance | None:
        """What moves are counted from. A draft counts only for a goal that asks about moves."""
        asked = self.goal.minimise == "moves" or self.goal.max_moves is not None
        return self.balance if self.balance and (asked or not self.balance.draft) else None

    def line(self, line_id: str) -> Line:
        return next(line for line in self.lines if line.id == line_id)

    def tasks(self) -> Iterator[tuple[TaskKey, Task]]:
        return ((TaskKey(line.id, task.id), task) for line in self.lines for task in line.tasks)

    @property
    def task_count(self) -> int:
        return sum(len(line.tasks) for line in self.lines)

    @property
    def present(self) -> tuple[Worker, ...]:
        return tuple(worker for worker in self.workers if not worker.absent)

    @property
    def most_copies(self) -> int:
        return max(line.most_copies for line in self.lines)

    def describe(self, key: TaskKey) -> str:
        """A task as messages name it."""
        return f"task {key.task}" if len(self.lines) == 1 else f"task {key.task} of line {key.line}"

    def describe_post(self, post: Post) -> str:
        """Such as "position 3, side L"."""
        where = f"position {post.position}" + (f" of line {post.line}" if len(self.lines) > 1 else "")
        return ", ".join(filter(None, [where, post.leg and f"{post.leg} leg", post.side and f"side {post.side}"]))

    def title(self, key: TaskKey) -> str:
        """A task at the start of a sentence. `str.capitalize` would lower the case of its id."""
        return "T" + self.describe(key)[1:]

    def with_line(self, line: Line) -> "Project":
        """The project with the line of that id replaced."""
        return replace(self, lines=tuple(line if old.id == line.id else old for old in self.lines))

    def with_cycle_times(self, cycle_times: Mapping[str, Decimal]) -> "Project":
        lines = (replace(line, cycle_time=cycle_times.get(line.id, line.cycle_time)) for line in self.lines)
        return replace(self, lines=tuple(lines))

    def with_layout(self, layout: Layout) -> "Project":
        """The project in another layout, where the stored balance, moves from it and workers' posts mean nothing."""
        if layout == self.layout:
            return self
        other = replace(self, layout=layout, balance=None, previous_balance=None, previous_lines=())
        workers = tuple(replace(worker, held_at=None) for worker in self.workers)
        return replace(other, goal=self.goal.without_moves(), workers=workers)

    def as_before_rebalancing(self) -> "Project":
        """The project with its previous balance as the stored one, which is what moves are counted from."""
        return replace(self, balance=self.previous_balance, previous_balance=None, previous_lines=())


def line_id(index: int) -> str:
    """The customary id of the line at a zero-based index: I, II, III, IV…"""
    tens, ones = divmod(index + 1, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]
