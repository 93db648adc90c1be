"""The simulated output of the layouts that were compared."""

from collections.abc import Sequence
from dataclasses import replace as with_changes

from planner.model.errors import InputError, counted
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Line, Project, replace
from planner.sheets.datasheet import Datasheet, Value, cell_text
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.datasheets import comparison_sheet
from planner.study.deliveries import Delivery, deliveries, delivery_notes, delivery_verdict
from planner.study.simulation.candidates import Search, for_choosing
from planner.study.simulation.running import Progress, Trial
from planner.study.simulation.sheets import NO_VARIATION, UNSETTLED, units_a_shift
from planner.study.simulation.variation import percent_by_line, variation_notes

_MOST_SECONDS = 1.0
"""For each of the few solves that look for a steadier balance."""


def simulate_layouts(
    options: Sequence[Option],
    project: Project,
    settings: Settings,
    trial: Trial,
    on_progress: Progress = lambda done, total: None,
) -> tuple[list[Option], list[Delivery]]:
    """The options with the balances that were run, and what each delivers. They run with the project's variation,
    drift, sequences and buffers, which may be newer than they are.

    Balances that are equally good on paper differ in output, often by more than layouts do. So each is first made as
    steady as a short search can, or the comparison would be of the solver's luck.
    """
    settings = with_changes(settings, time_limit=min(settings.time_limit, _MOST_SECONDS))
    steadied, found = [], []
    for done, option in enumerate(options, start=1):
        results = tuple(_steadied(result, project, settings, trial) for result in option.results)
        parts = [_run_like(project, result.evaluation) for result in results if result.evaluation]
        steadied.append(Option(option.label, results))
        found += deliveries([parts if len(parts) == len(results) else []], trial)
        on_progress(done, len(options))
    return steadied, found


def _steadied(result: Result, project: Project, settings: Settings, trial: Trial) -> Result:
    """With the same operators and objective, so that what was proved still holds, and on no more floor."""
    solved = result.evaluation
    if solved is None or not (own := _run_like(project, solved)).varies:
        return result
    own = replace(own, goal=replace(own.goal, max_positions=solved.figures.positions))
    # As a draft, its successors are numbered afresh.
    start = evaluate(own, replace(solved.balance, draft=True))
    try:
        best = Search(start, for_choosing(trial.on(own)), settings).best_with(0, project.balance) or start
    except InputError:
        return result  # The run that follows says why.
    steadier = evaluate(solved.project, replace(best.balance, draft=solved.balance.draft))
    keeps = steadier.valid and steadier.objective == solved.objective
    return with_changes(result, evaluation=steadier) if keeps else result


def _run_like(project: Project, solved: Evaluation) -> Project:
    def updated(line: Line) -> Line:
        now = project.line(line.id)
        variations = {task.id: task.variation for task in now.tasks}
        tasks = tuple(replace(task, variation=variations[task.id]) for task in line.tasks)
        return replace(line, tasks=tasks, variation=now.variation, drift=now.drift, sequence=now.sequence)

    lines = tuple(map(updated, solved.project.lines))
    return replace(solved.project, lines=lines, buffer=project.buffer, balance=solved.balance)


def layout_verdict(options: Sequence[Option], found: Sequence[Delivery]) -> str:
    return delivery_verdict(zip((option.label for option in options), found, strict=True))


def layout_notes(options: Sequence[Option], found: Sequence[Delivery], project: Project, trial: Trial) -> list[str]:
    if project.buffer is not None:
        how = f"Unpaced, with {counted(project.buffer, 'buffer place')} between positions."
    elif any(line.drift for line in project.lines):
        how = f"Paced, with a drift of {percent_by_line(project, 'drift')}."
    else:
        how = "Paced, with no drift."
    refusals = [f"{own.label}: {run.refusal}." for own, run in zip(options, found, strict=True) if run.refusal]
    unsettled = [UNSETTLED] * any(not run.is_settled for own in found for run in own.runs)
    return [
        *refusals,
        *(variation_notes(project) or [NO_VARIATION]),
        how,
        *["Each runs the steadiest balance that a short search found with its operators."] * project.varies,
        *unsettled,
        *delivery_notes(found, trial),
    ]


def simulated_comparison_sheet(
    options: Sequence[Option], found: Sequence[Delivery], project: Project, trial: Trial
) -> Datasheet:
    """`comparison_sheet` with the output beside each name, and the verdict and the assumptions as the footnote."""

    def figures(own: Delivery) -> tuple[Value, Value]:
        if not own.runs:
            return None, None
        return units_a_shift(own.units), " to ".join(cell_text(units_a_shift(end)) for end in own.interval)

    sheet, units = comparison_sheet(options), "Units a shift" + ", all lines" * (len(project.lines) > 1)
    rows = [(row[0], *figures(own), *row[1:]) for row, own in zip(sheet.rows, found, strict=True)]
    footnote = " ".join([layout_verdict(options, found), *layout_notes(options, found, project, trial)]).strip()
    return Datasheet(
        sheet.title, (sheet.headers[0], units, "95 % interval", *sheet.headers[1:]), rows, footnote=footnote
    )
