from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

import msgspec

from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.numbers import plain, show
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
    def verdict(self) -> str:
        """How good the answer is, in a few words."""
        if self.evaluation is None:
            return f"No balance exists: {self.reason}" if self.reason else "No balance was found in the time allowed."
        reached = objective_text(self.evaluation.project.goal.minimise, self.evaluation.objective)
        if self.status == "optimal":
            return f"{reached}, proved optimal"
        if not self.lower_bound:
            return f"{reached}, not proved optimal"
        gap = 100 * (1 - self.lower_bound / self.evaluation.objective)
        return f"{reached}; at least {show(self.lower_bound)} (gap {gap:.1f} %)"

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
            fields["balance"] = {
                "cycle_times": {line: plain(cycle) for line, cycle in self.evaluation.cycle_times.items()},
                "assignments": msgspec.to_builtins(list(self.evaluation.balance.assignments)),
            }
            if stations := self.evaluation.balance.stations:
                fields["balance"]["stations"] = msgspec.to_builtins(list(stations))
            if self.evaluation.project.resources:
                fields["cost"] = self.evaluation.figures.cost
            if self.evaluation.project.home_balance:
                fields["moves"] = len(self.evaluation.moves)
        if self.reason:
            fields["reason"] = self.reason
        return {key: plain(value) if isinstance(value, Decimal) else value for key, value in fields.items()}


def objective_text(goal: Objective, value: Decimal) -> str:
    if goal in ("stations", "moves"):
        return counted(int(value), "station" if goal == "stations" else "move")
    return f"{'Cost' if goal == 'cost' else 'Cycle time'} {show(value)}"
