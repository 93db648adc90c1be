"""Named scenarios, beside the project as it is now."""

from functools import partial

from planner.gui.fields import Complaint
from planner.gui.simulating.runner import job_of
from planner.gui.views.sheet_view import SheetView
from planner.gui.views.study import StudyRunner, export_sheet
from planner.gui.widgets import STRETCH, Choice, Entry, Panel, button, column, label, row
from planner.gui.worker import Job
from planner.gui.workspace import Workspace
from planner.model.project import Project, replace
from planner.sheets.datasheet import Datasheet
from planner.study.scenarios import scenario_sheet, simulated_scenario_sheet, with_scenario


class ScenariosView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.trials.changed)
        self._document, self._trials = workspace.document, workspace.trials
        self._simulated: Datasheet | None = None
        self._simulated_for: object = None
        self.runner = StudyRunner(workspace, "Compare simulated output", self._job, lambda _: self._compared)
        self.notes = label(wrap=True)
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
        below = row(self.runner, self.notes, stretch=1)
        self.setLayout(column(head, self._complaint, self.table, self.runner.complaint, below, margin=4, stretch=2))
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
        simulated = self._simulated if self._simulated_for == (self._compared, self._trials.trial) else None
        self.table.show_sheet(simulated or scenario_sheet(self._compared))
        self.notes.setText(simulated.footnote if simulated else "Each is run paced or with buffers, as it was kept.")

    def _job(self) -> Job:
        self._simulated, self._simulated_for = None, (self._compared, self._trials.trial)
        return job_of(partial(simulated_scenario_sheet, self._compared), self._trials.trial)

    def _show_simulated(self, sheet: Datasheet | None) -> None:
        self._simulated = sheet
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
