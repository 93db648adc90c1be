"""Named scenarios, beside the project as it is now."""

from planner.gui.fields import Complaint
from planner.gui.simulating.runner import job_of
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.views.study import StudyRunner
from planner.gui.widgets import STRETCH, Choice, Entry, Panel, button, column, label, row
from planner.gui.worker import Job
from planner.gui.workspace import Workspace
from planner.model.project import Project, replace
from planner.sheets.wording import unbroken
from planner.study.deliveries import Delivery, deliveries, delivery_notes
from planner.study.scenarios import (
    delivered_scenario_sheet,
    scenario_sheet,
    scenario_verdict,
    simulated_columns,
    with_scenario,
)
from planner.study.simulation.running import Progress, Trial

_EARLIER_KEPT = 10
"""How many simulations of scenarios no longer on show are kept, so that Undo brings their figures back."""


class ScenariosView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.trials.changed)
        self._document, self._trials = workspace.document, workspace.trials
        self._known: list[tuple[Project, Trial, Delivery]] = []
        """Each column's output stays for as long as that column does, whatever happens to the others."""
        self.runner = StudyRunner(workspace, "Compare simulated output", self._job, lambda _: self._compared)
        self.verdict, self.notes = label(wrap=True, bold=True), label(wrap=True, scale=0.92)
        self.name = Entry(placeholderText="Name for the project as it is now")
        self.keep_button = button("Keep as scenario", lambda: self._complaint.attempt(self._keep))
        self.chosen = Choice({}, lambda _: None)
        self.restore_button = button("Restore", self._restore, "Make this scenario the project. Undo takes it back.")
        self._delete_button = button("Delete", self._delete)
        self._complaint = Complaint()
        self.table = SheetView()
        export = button("Export…", lambda: export_sheet(self, self.table.sheet))
        head = row(self.name, self.keep_button, STRETCH, self.chosen, self.restore_button, self._delete_button, export)
        head.setStretch(0, 3)
        simulating = row(self.runner, self.verdict, stretch=1)
        parts = head, self._complaint, simulating, self.runner.complaint, self.table, self.notes
        self.setLayout(column(*parts, margin=4, stretch=4))
        workspace.document.opened.connect(self._known.clear)
        self.runner.worker.done.connect(self._show_simulated)
        self.name.returnPressed.connect(self.keep_button.click)

    @property
    def _compared(self) -> Project:
        project = self._document.project
        return replace(project, balance=None) if self._document.state.outdated else project

    def refresh(self) -> None:
        project = self._document.project
        self.chosen.offer({scenario.name: scenario.name for scenario in project.scenarios})
        for widget in (self.chosen, self.restore_button, self._delete_button):
            widget.setEnabled(bool(project.scenarios))
        compared, trial = self._compared, self._trials.trial
        found = [self._delivery_of(own) for own in simulated_columns(compared)]
        simulated = [own for own in found if own and (own.runs or own.refusal)]
        self.table.show_sheet(
            delivered_scenario_sheet(compared, found, trial) if simulated else scenario_sheet(compared)
        )
        self.verdict.setText(unbroken(scenario_verdict(compared, found)) if simulated else "")
        notes = ["Each is run paced or with buffers, as it was kept.", *delivery_notes(simulated, trial)]
        self.notes.setText(" ".join(notes))
        self.notes.setVisible(bool(simulated))

    def _delivery_of(self, column: Project) -> Delivery | None:
        wanted = column, self._trials.trial
        return next((found for own, trial, found in self._known if (own, trial) == wanted), None)

    def _job(self) -> Job:
        columns, chosen = simulated_columns(self._compared), self._trials.trial
        missing = [own for n, own in enumerate(columns) if own not in columns[:n] and not self._delivery_of(own)]

        def work(trial: Trial, report: Progress) -> list[tuple[Project, Trial, Delivery]]:
            found = deliveries([[own] for own in missing], trial, report)
            return [(own, chosen, delivery) for own, delivery in zip(missing, found, strict=True)]

        return job_of(work, chosen)

    def _show_simulated(self, found: list[tuple[Project, Trial, Delivery]] | None) -> None:
        shown = [self._delivery_of(own) for own in simulated_columns(self._compared)]
        earlier = [entry for entry in self._known if entry[2] not in shown][-_EARLIER_KEPT:]
        self._known[:] = earlier + [entry for entry in self._known if entry[2] in shown] + (found or [])
        self.catch_up()

    def _keep(self) -> None:
        project = self._document.project
        name = self.name.text().strip() or f"Scenario {len(project.scenarios) + 1}"
        self._document.edit(
            "Keep a scenario",
            replace(project, scenarios=with_scenario(self._document.for_saving(), name).scenarios),
            "cosmetic",
        )
        self.name.clear()

    def _restore(self) -> None:
        scenarios = self._document.project.scenarios
        chosen = next(scenario for scenario in scenarios if scenario.name == self.chosen.value)
        self._document.adopt("Restore a scenario", replace(chosen.project, scenarios=scenarios))

    def _delete(self) -> None:
        project = self._document.project
        others = tuple(scenario for scenario in project.scenarios if scenario.name != self.chosen.value)
        self._document.edit("Delete a scenario", replace(project, scenarios=others), "cosmetic")
