"""Named copies of a project, and what differs between them."""

from collections.abc import Sequence
from dataclasses import replace as with_changes

from planner.model.errors import counted, listing
from planner.model.evaluation import evaluate
from planner.model.layout import LAYOUT_NAMES
from planner.model.numbers import percent
from planner.model.project import LIST_RULES, Project, Scenario, replace
from planner.sheets.datasheet import Datasheet, Value, cell_text
from planner.sheets.wording import of_line, with_unit
from planner.study.deliveries import Delivery, deliveries, delivery_notes, delivery_verdict
from planner.study.simulation.running import Progress, Trial
from planner.study.simulation.sheets import chance_value, units_a_shift
from planner.study.simulation.variation import forgotten_warning


def with_scenario(project: Project, name: str) -> Project:
    """The project with its present state kept under a name, in place of any scenario of that name."""
    scenario = Scenario(name, replace(project, scenarios=()))
    others = tuple(old for old in project.scenarios if old.name != name)
    return replace(project, scenarios=(*others, scenario))


def scenario_sheet(project: Project) -> Datasheet:
    """The project as it is now beside each scenario: the results, and only those inputs that differ."""
    return _sheet(project, [_outcome(column) for column in _columns(project)])


def simulated_scenario_sheet(
    project: Project, trial: Trial, on_progress: Progress = lambda done, total: None
) -> Datasheet:
    """Runs every column for `delivered_scenario_sheet`. Raises `running.Stopped` if the trial is stopped."""
    found = deliveries([[own] for own in simulated_columns(project)], trial, on_progress)
    return delivered_scenario_sheet(project, found, trial)


def simulated_columns(project: Project) -> list[Project]:
    """The project and its scenarios without their names and pasts, so that those which run alike are equal."""
    return [
        replace(own, name="", revision="", scenarios=(), previous_balance=None, previous_lines=())
        for own in _columns(project)
    ]


def delivered_scenario_sheet(project: Project, found: Sequence[Delivery | None], trial: Trial) -> Datasheet:
    """`scenario_sheet` with each column's simulated output, or None where it has yet to be run. The verdict and the
    assumptions are the footnote.
    """
    outcomes = [_outcome(own) | _simulated(own, run) for own, run in zip(_columns(project), found, strict=True)]
    notes = [scenario_verdict(project, found), *delivery_notes(filter(None, found), trial)]
    return with_changes(_sheet(project, outcomes), footnote=" ".join(notes).strip())


def scenario_verdict(project: Project, found: Sequence[Delivery | None]) -> str:
    """Which column delivers most, and what could make that misleading."""
    columns = list(zip(_titles(project), simulated_columns(project), found, strict=True))
    if len(columns) > 2 and any(own == columns[0][1] for _, own, _ in columns[1:]):
        del columns[0]  # It would only tie with itself under another name.
    sentences = [delivery_verdict((name, run) for name, _, run in columns if run)]
    if waiting := [f"“{name}”" for name, own, run in columns if own.balance and not run]:
        sentences.append(f"Not simulated yet: {listing(waiting)}.")
    sentences += [f"“{name}”: {warning}" for name, own, run in columns if run and (warning := forgotten_warning(own))]
    return " ".join(sentences).strip()


def _simulated(project: Project, delivery: Delivery | None) -> dict[str, Value]:
    if delivery is None:
        return {"Simulation: run": "not yet"} if project.balance else {}
    if not delivery.runs:
        return {"Not simulated": delivery.refusal} if delivery.refusal else {}
    (run,) = delivery.runs
    rows: dict[str, Value] = {"Simulation: run": _moving(project) + ", not yet settled" * (not run.is_settled)}
    for own in run.outputs:
        figures: dict[str, Value] = {
            "units a shift": units_a_shift(own.per_shift),
            "95 % interval": " to ".join(cell_text(units_a_shift(end)) for end in own.per_shift_interval),
            with_unit("mean cycle", project): round(own.cycle_time.mean, 4),
        }
        if own.chance is not None:
            figures["chance of meeting demand (%)"] = chance_value(run, own)
        rows |= {f"{of_line('Simulation', project, own.line)}: {name}": value for name, value in figures.items()}
    return rows


def _moving(project: Project) -> str:
    return "paced" if project.buffer is None else counted(project.buffer, "buffer place")


def _columns(project: Project) -> list[Project]:
    return [project, *(scenario.project for scenario in project.scenarios)]


def _titles(project: Project) -> list[str]:
    return ["Now", *(scenario.name for scenario in project.scenarios)]


def _sheet(project: Project, outcomes: list[dict[str, Value]]) -> Datasheet:
    inputs = [_inputs(column, project) for column in _columns(project)]
    rows: list[tuple[Value, ...]] = [
        (key, *(own.get(key) for own in outcomes)) for key in dict.fromkeys(k for own in outcomes for k in own)
    ]
    for key in dict.fromkeys(key for own in inputs for key in own):
        values = [own.get(key) for own in inputs]
        if len(set(map(cell_text, values))) > 1:
            rows.append((f"Differs: {key}", *values))
    return Datasheet("Scenarios", ("", *_titles(project)), rows)


def _outcome(project: Project) -> dict[str, Value]:
    if project.balance is None:
        return {"Balance": "none"}
    evaluation = evaluate(project, project.balance)
    figures = evaluation.figures
    outcome: dict[str, Value] = {
        "Balance": "valid" if evaluation.valid else "INVALID",
        "Operators": figures.stations,
        "Positions": figures.positions,
        with_unit("Runs at", project): " / ".join(map(cell_text, evaluation.cycle_times.values())),
        "Efficiency (%)": percent(figures.efficiency, 1),
    }
    return outcome if figures.cost is None else outcome | {"Cost": figures.cost}


def _inputs(project: Project, now: Project) -> dict[str, Value]:
    goal, resources = project.goal, project.resources
    inputs: dict[str, Value] = {
        "layout": LAYOUT_NAMES[project.layout],
        "lines": ", ".join(line.id for line in project.lines),
        "goal": goal.minimise.replace("_", " "),
        "most operators": goal.max_stations,
        "most positions": goal.max_positions,
        "most moves": goal.max_moves,
        "workers": listing((worker.id for worker in project.workers), 30),
        "absent": listing((worker.id for worker in project.workers if worker.absent), 30),
        "walking time": project.walking_time,
        "buffers": _moving(project),
        **{f"limit on {name}": limit for name, limit in project.station_limits.items()},
    }
    for line in project.lines:
        inputs[f"cycle time of {line.id}"] = line.cycle_time
        inputs[f"models of {line.id}"] = ", ".join(f"{model.id} ({cell_text(model.share)})" for model in line.models)
        inputs[f"mix of {line.id}"] = line.mix
        inputs[f"variation on {line.id} (%)"] = line.variation
        inputs[f"drift on {line.id} (%)"] = line.drift
        inputs[f"sequence of {line.id}"] = ", ".join(line.sequence)
        inputs[f"most copies on {line.id}"] = line.max_copies or 1
        inputs[f"operators per workplace on {line.id}"] = line.operators_per_workplace
        for rule in LIST_RULES:
            inputs[f"{rule} on {line.id}"] = "; ".join(", ".join(tasks) for tasks in getattr(line, rule))
    if resources:
        inputs |= {
            "station cost": resources.station_cost,
            "assistant cost": resources.assistant_cost,
            "assistants": resources.assistants,
        }
        inputs["equipment shared"] = "yes" if resources.share_equipment else "no"
        for item in resources.equipment:
            inputs[f"equipment {item.id}"] = (
                f"{'any number' if item.available is None else item.available} at {cell_text(item.cost)}"
            )
    own, present = ({key: replace(task, at=None) for key, task in each.tasks()} for each in (project, now))
    changed = [key.task for key in own | present if own.get(key) != present.get(key)]
    return inputs | {"tasks": listing(changed)}
