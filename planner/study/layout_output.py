"""The simulated output of the layouts that were compared."""

from collections.abc import Sequence
from dataclasses import replace as with_changes

from planner.model.errors import InputError, counted
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Balance, Line, Project, replace
from planner.sheets.datasheet import Datasheet, Value, cell_text
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.study.carrying import carried, joined, numbered_afresh
from planner.study.compare import Option
from planner.study.datasheets import comparison_sheet
from planner.study.deliveries import Delivery, deliveries, delivery_notes, delivery_verdict, demand_verdict
from planner.study.simulation.candidates import Search, for_choosing
from planner.study.simulation.running import Progress, Trial
from planner.study.simulation.sheets import NO_VARIATION, UNSETTLED, hidden_buffers, units_a_shift
from planner.study.simulation.variation import percent_by_line, variation_notes

_NEAR = 1
"""In percent. Balances found for one layout differ by about as much, so a smaller lead says little of the layouts."""


def simulate_layouts(
    options: Sequence[Option],
    project: Project,
    settings: Settings,
    trial: Trial,
    on_progress: Progress = lambda done, total: None,
) -> tuple[list[Option], list[Delivery]]:
    """The options with the balances that were run, and what each delivers. They run with the project's variation,
    drift, sequences and buffers, which may be newer than they are.

    Balances that are equally good on paper differ in output, often by more than layouts do. So that the comparison is
    not of the solver's luck, each is first made steadier, and then each layout tries the others' groups of tasks and
    those of the project's own balance.
    """
    steadied, total = [], 2 * len(options)
    for done, option in enumerate(options, start=1):
        steadied.append(Option(option.label, tuple(_steadied(own, project, settings, trial) for own in option.results)))
        on_progress(done, total)
    known = [project.balance] if project.balance else []
    known += [joined([own.balance for own in option.results if own.balance]) for option in steadied]
    chosen, found = [], []
    for done, option in enumerate(steadied, start=len(options) + 1):
        results, parts = zip(*(_best_of(own, known, project, trial) for own in option.results), strict=True)
        runs = tuple(run for part in parts for run in part.runs)
        chosen.append(Option(option.label, results))
        found.append(Delivery(runs if len(runs) == len(parts) else (), max(part.refusal for part in parts)))
        on_progress(done, total)
    return chosen, found


def _steadied(result: Result, project: Project, settings: Settings, trial: Trial) -> Result:
    """With the same operators and objective, so that what was proved still holds."""
    solved = result.evaluation
    if solved is None or not (own := _run_like(project, solved)).varies:
        return result
    start = evaluate(own, replace(solved.balance, draft=True))
    try:
        best = Search(start, for_choosing(trial.on(own)), settings).best_with(0) or start
    except InputError:
        return result  # The run that follows says why.
    steadier = evaluate(solved.project, replace(best.balance, draft=solved.balance.draft))
    keeps = steadier.valid and steadier.objective == solved.objective
    return with_changes(result, evaluation=steadier) if keeps else result


def _best_of(result: Result, known: Sequence[Balance], project: Project, trial: Trial) -> tuple[Result, Delivery]:
    """Its own balance, or a known one that is as good on paper and delivers more.

    These few are judged on the very numbers that are shown, so that no row reads below a balance that it could have.
    """
    if (solved := result.evaluation) is None:
        return result, Delivery()
    rivals = {placing(solved.balance): solved}
    for balance in (own for other in known for own in carried(other, solved.project)):
        rival = evaluate(solved.project, replace(balance.run_at(dict(solved.cycle_times)), draft=solved.balance.draft))
        if rival.valid and rival.objective == solved.objective:
            rivals.setdefault(placing(balance), rival)
    found = deliveries([[_run_like(project, own)] for own in rivals.values()], trial)
    best, delivery = max(
        zip(rivals.values(), found, strict=True), key=lambda pair: (round(pair[1].units, 6), -pair[0].figures.positions)
    )
    # A worker may be held to a station by its number.
    tidy = evaluate(best.project, numbered_afresh(best))
    return with_changes(result, evaluation=tidy if tidy.valid else best), delivery


def placing(balance: Balance | None) -> frozenset[object]:
    """Who does what, where and in which order, whatever the stations are numbered and called."""
    if balance is None:
        return frozenset()
    stations: dict[int, list[object]] = {number: [own.copies, own.workers] for number, own in balance.setups.items()}
    for a in balance.assignments:
        stations[a.station].append(replace(a, station=0))
    return frozenset(map(tuple, stations.values()))


def _run_like(project: Project, solved: Evaluation) -> Project:
    def updated(line: Line) -> Line:
        now = project.line(line.id)
        variations = {task.id: task.variation for task in now.tasks}
        tasks = tuple(replace(task, variation=variations[task.id]) for task in line.tasks)
        return replace(line, tasks=tasks, variation=now.variation, drift=now.drift, sequence=now.sequence)

    lines = tuple(map(updated, solved.project.lines))
    return replace(solved.project, lines=lines, buffer=project.buffer, balance=solved.balance)


def layout_verdict(options: Sequence[Option], found: Sequence[Delivery]) -> str:
    named = [(option.label, own) for option, own in zip(options, found, strict=True)]
    ranking = delivery_verdict(named, _NEAR)
    return f"{ranking and f'Of the balances found, {ranking}'} {demand_verdict(named)}".strip()


def layout_notes(options: Sequence[Option], found: Sequence[Delivery], project: Project, trial: Trial) -> list[str]:
    if project.buffer is not None:
        how = f"Unpaced, with {counted(project.buffer, 'buffer place')} between positions."
    elif any(line.drift for line in project.lines):
        how = f"Paced, with a drift of {percent_by_line(project, 'drift')}."
    else:
        how = "Paced, with no drift."
    refusals = [f"{own.label}: {run.refusal}." for own, run in zip(options, found, strict=True) if run.refusal]
    unsettled = [UNSETTLED] * any(not run.is_settled for own in found for run in own.runs)
    if any(hidden_buffers(run) for own in found for run in own.runs):
        how += " Positions with no work and unattended workplaces act as buffers too."
    return [
        *refusals,
        *(variation_notes(project) or [NO_VARIATION]),
        how,
        *["Each runs the steadiest balance found for it, or carried over from another row or the project."]
        * project.varies,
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
