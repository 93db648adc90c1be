"""The same tasks in each layout: the operators that they need, and what they deliver."""

from dataclasses import replace as replace_settings
from functools import partial

from planner.gui.panels.manning import WalkingField
from planner.gui.simulating.forgotten import ForgottenVariation
from planner.gui.simulating.runner import job_of
from planner.gui.views.compare_view import Comparison
from planner.gui.views.study import Preview, StudyRunner, simulated_essence
from planner.gui.widgets import label, row
from planner.gui.worker import Job
from planner.gui.workspace import Workspace
from planner.model.errors import listing
from planner.model.project import TaskKey, replace
from planner.sheets.datasheet import Datasheet
from planner.sheets.wording import time_text, unbroken
from planner.solver.result import Result
from planner.study.compare import Option, compare_layouts
from planner.study.datasheets import comparison_sheet
from planner.study.deliveries import Delivery
from planner.study.layout_output import (
    layout_notes,
    layout_verdict,
    placing,
    simulate_layouts,
    simulated_comparison_sheet,
)
from planner.study.simulation.sheets import units_a_shift

_ONLY_FOR_REFERENCE = (
    "It cannot be adopted, since the lines of one project are balanced together: make a project of each line instead."
)
_STALE = "The simulated output is older than the settings or the balance. Press Compare simulated output again."


class LayoutComparison(Comparison):
    def __init__(self, workspace: Workspace) -> None:
        preview = Preview(workspace.document, self._adopt, "Click a row to see its balance.")
        purpose = "The same tasks in each layout, free of limits on floor and moves."
        super().__init__(workspace, "Compare layouts", purpose, compare_layouts, preview)
        self.preview = preview
        self.options: tuple[Option, ...] = ()
        self._line_names: list[str] = []
        self._delivered: list[Delivery] = []
        self._delivered_for: object = None
        self._running_for: object = None
        self._running_beside: object = None
        self._rivals: list[object] = []
        """The balances that the output has taken into account. Any other on show might beat its own row."""
        self._simulates_next = False
        """Output was asked for before there were balances to run, so those are being found first."""
        self.simulator = StudyRunner(
            workspace, "Compare simulated output", self._simulation_job, ready=self._has_options
        )
        self.forgotten = ForgottenVariation(workspace, self.simulator.start)
        self.verdict, self.notes = label(wrap=True, bold=True), label(wrap=True, scale=0.92)
        # It is here too, since a single straight line has nobody who walks, and so no such field under Line.
        self.walking, self.walking_note = WalkingField(workspace), label(wrap=True)
        self.walking.field.entry.setMaximumWidth(70)
        self._head.insertWidget(1, self.simulator)
        self._layout.insertLayout(1, row(label("Walking time"), self.walking, self.walking_note, stretch=2))
        for index, part in enumerate((self.simulator.complaint, self.forgotten, self.verdict, self.notes), start=2):
            self._layout.insertWidget(index, part)
        self._splitter.setSizes([150, 320])
        workspace.document.changed.connect(self._refresh)
        workspace.trials.changed.connect(self._refresh)
        self.runner.worker.done.connect(self._take_options)
        self.runner.worker.failed.connect(lambda _: self._take_options([]))
        self.runner.outdated.connect(lambda: self._take_options([]))
        self.simulator.worker.done.connect(self._take_output)
        self.table.currentCellChanged.connect(lambda index, *_: self._choose(index))
        self._refresh()

    @property
    def simulated_sheet(self) -> Datasheet | None:
        """The table, while it has output that is current."""
        return self.table.sheet if self._current_output() else None

    @property
    def has_stale_output(self) -> bool:
        return bool(self._delivered) and not self._current_output()

    def _asked(self) -> object:
        return simulated_essence(replace(self._workspace.document.project, balance=None), self._workspace.trials.trial)

    def _current_output(self) -> list[Delivery]:
        if not self._delivered or self._delivered_for != self._asked():
            return []
        project = self._workspace.document.project
        return self._delivered if not project.may_run_otherwise or placing(project.balance) in self._rivals else []

    def _has_options(self) -> bool:
        """Whether the layouts have been balanced. If not, this starts that, and the simulation follows."""
        if self.options and not self.runner.worker.busy:
            return True
        self.runner.start()
        self._simulates_next = self.runner.worker.busy
        return False

    def _simulation_job(self) -> Job:
        self._running_for, self._running_beside = self._asked(), placing(self._workspace.document.project.balance)
        settings = replace_settings(self._workspace.balancer.settings, method="auto", parameters={})
        work = partial(simulate_layouts, self.options, self._workspace.document.project, settings)
        return job_of(work, self._workspace.trials.trial)

    def _take_options(self, options: list[Option]) -> None:
        wanted, self._simulates_next = self._simulates_next, False
        self.simulator.worker.cancel()
        self.options, self._delivered = tuple(options), []
        self._line_names = [f"Line {line.id}" for line in self._workspace.document.project.lines if line.tasks]
        self._refresh()
        self._choose(self.table.currentRow())
        if wanted and options:
            self.simulator.start()

    def _take_output(self, found: tuple[list[Option], list[Delivery]] | None) -> None:
        if found is not None:
            self.options, self._delivered, self._delivered_for = tuple(found[0]), found[1], self._running_for
            rows = (placing(result.balance) for option in self.options for result in option.results)
            self._rivals = [self._running_beside, *rows]
            self._refresh()
            self._choose(self.table.currentRow())

    def _refresh(self) -> None:
        project, trial = self._workspace.document.project, self._workspace.trials.trial
        self.walking.refresh()
        self.walking_note.setText(
            f" Crossover and multi-line operators are charged {time_text(project.walking_time, project)} for each walk."
            if project.walking_time
            else " No walking is charged, which favours crossover and multi-line operators."
        )
        options, found, shown = self.options, self._current_output(), self.table.sheet
        if found:
            self.table.show_sheet(simulated_comparison_sheet(options, found, project, trial))
        else:
            self.table.show_sheet(comparison_sheet(options) if options else None)
        verdict = layout_verdict(options, found) if found else _STALE * bool(self._delivered)
        notes = " ".join(layout_notes(options, found, project, trial)) if found else ""
        for part, text in ((self.verdict, verdict), (self.notes, notes)):
            part.setText(unbroken(text))
            part.setVisible(bool(text))
        self.forgotten.check(wanted=bool(self._delivered))
        if self.table.sheet is not shown:
            self._choose(self.table.currentRow())

    def _choose(self, index: int) -> None:
        if not 0 <= index < len(self.options):
            self.preview.show_result(None)
            return
        option, found = self.options[index], self._current_output()
        outputs = found[index].outputs if found else []
        made = listing(f"{units_a_shift(own.per_shift):,} on line {own.line.id}" for own in outputs)
        by_line = f" Units a shift: {made}." * (len(outputs) > 1)
        if len(option.results) == 1:
            verdict = option.results[0].verdict.removesuffix(".")
            self.preview.show_result(option.results[0], f"{option.label}: {verdict}.{by_line}")
            return
        parts = dict(zip(self._line_names, option.results, strict=True))
        verdicts = " ".join(f"{name}: {own.verdict.removesuffix('.')}." for name, own in parts.items())
        self.preview.show_parts(parts, f"{option.label}. {verdicts}{by_line}", _ONLY_FOR_REFERENCE)

    def _adopt(self, result: Result) -> None:
        assert result.evaluation is not None
        now, solved = self._workspace.document.project, result.evaluation.project
        # Names and places in the graph may have changed since the comparison began.
        pins = {key: task.pin for key, task in solved.tasks()}
        lines = tuple(
            replace(line, tasks=tuple(replace(t, pin=pins[TaskKey(line.id, t.id)]) for t in line.tasks))
            for line in now.lines
        )
        self._workspace.document.adopt(
            "Adopt a layout",
            replace(now.with_layout(solved.layout), lines=lines, goal=solved.goal, balance=result.balance),
            result,
        )
