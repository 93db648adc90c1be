from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Any, Literal

import msgspec

from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, brief_below, plain, show
from planner.model.project import Balance, Objective

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of a solve, or its state so far. `to_dict` is its public face."""

    evaluation: Evaluation | None = None
    """Of the best balance, which is always valid."""
    lower_bound: Decimal | None = None
    reason: str | None = None
    """Why no balance exists. Set only when that is proved."""
    seconds: float = 0.0
    history: tuple[tuple[float, Decimal], ...] = ()
    """When each better objective was found."""
    progress: Mapping[str, int] = field(default_factory=dict)
    """How far each search got, for a longer search to go on from."""
    nearest: Evaluation | None = None
    """The invalid balance that breaks the rules least. Set only while the status is "unknown"."""

    @property
    def balance(self) -> Balance | None:
        return self.evaluation.balance if self.evaluation else None

    @property
    def objective(self) -> Decimal | None:
        return self.evaluation.objective if self.evaluation else None

    @property
    def status(self) -> Status:
        if self.evaluation is None:
            return "infeasible" if self.reason else "unknown"
        return "optimal" if self.objective == self.lower_bound else "feasible"

    @property
    def is_open(self) -> bool:
        """Whether a longer search could tell more."""
        return self.status in ("feasible", "unknown")

    @property
    def verdict(self) -> str:
        """How good the answer is, in a few words."""
        if self.evaluation is None:
            return f"No balance exists: {self.reason}" if self.reason else "No balance was found in the time allowed."
        goal, unit = self.evaluation.project.goal.minimise, self.evaluation.project.time_unit
        value, best = self.evaluation.objective, "the fewest" if goal == "moves" else "optimal"
        if self.status == "optimal":
            return f"{objective_text(goal, value, unit)}, proved {best}"
        if not self.lower_bound:
            return f"{objective_text(goal, value, unit)}, not proved {best}"
        bound = brief_below(self.lower_bound)
        exact = goal != "cycle_time" or Decimal(brief(value)) <= bound or brief(value) == brief(self.lower_bound)
        beaten = f"{show(self.lower_bound if exact else bound)} {unit * (goal == 'cycle_time')}".strip()
        return f"{objective_text(goal, value, unit, exact=exact)}; no balance can beat {beaten}"

    def to_dict(self) -> dict[str, Any]:
        figures = self.evaluation.figures if self.evaluation else None
        fields: dict[str, Any] = {
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "stations": figures and figures.stations,
            "positions": figures and figures.positions,
            "efficiency": figures and round(figures.efficiency, 4),
            "seconds": round(self.seconds, 3),
            "balance": None,
        }
        if self.evaluation:
            fields["balance"] = _balance_fields(self.evaluation)
            if self.evaluation.project.resources:
                fields["cost"] = self.evaluation.figures.cost
            if self.evaluation.project.home_balance:
                fields["moves"] = len(self.evaluation.moves)
        if self.nearest:
            violations = [asdict(violation) for violation in self.nearest.violations]
            fields["nearest"] = {"balance": _balance_fields(self.nearest), "violations": violations}
        if self.reason:
            fields["reason"] = self.reason
        return {key: plain(value) if isinstance(value, Decimal) else value for key, value in fields.items()}


def _balance_fields(evaluation: Evaluation) -> dict[str, Any]:
    fields = {
        "cycle_times": {line: plain(cycle) for line, cycle in evaluation.cycle_times.items()},
        "assignments": msgspec.to_builtins(list(evaluation.balance.assignments)),
    }
    if stations := evaluation.balance.stations:
        fields["stations"] = msgspec.json.decode(msgspec.json.encode(stations))
    return fields


def objective_text(goal: Objective, value: Decimal, unit: str = "", *, exact: bool = False) -> str:
    """Such as "9 operators" or "93 s". `unit` is the project's unit of time."""
    if goal in ("stations", "moves"):
        return counted(int(value), "operator" if goal == "stations" else "move")
    if goal == "cost":
        return f"Cost {show(value)}"
    time = show(value) if exact else brief(value)
    return f"{time} {unit}" if unit else f"Cycle time {time}"
