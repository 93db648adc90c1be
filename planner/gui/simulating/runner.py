"""Runs a study of the balance on show, keeps its answer, and knows when that has gone out of date."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal

from planner.gui.proposer import MEND
from planner.gui.refusals import Remedies
from planner.gui.views.study import StudyRunner
from planner.gui.widgets import sentence
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.study.simulation.flow import Flow
from planner.study.simulation.running import Progress, Stopped, Trial

Work = Callable[[Trial, Progress], object]
"""It runs on a thread. The trial carries the stop flag."""
STALE = "These figures are of an earlier state of the project, or of other settings."


def job_of(work: Work, trial: Trial) -> Job:
    """Its answer is None if it was stopped before it had one."""

    def job(stop: threading.Event, report: Report) -> object:
        try:
            return work(replace(trial, stop=stop), lambda *progress: report(progress))
        except Stopped:
            return None

    return job


class SimulationRunner(StudyRunner):
    """Unlike other studies it keeps its answer after an edit, marked as stale, for the user to compare with."""

    changed = Signal()

    def __init__(
        self, workspace: Workspace, title: str, plan: Callable[[Evaluation], Work], asked: Callable[[], object]
    ) -> None:
        """`asked` gives all that the answer depends on."""
        super().__init__(workspace, title, self._job, lambda _: None)
        self._plan, self._asked = plan, asked
        self.found: Any = None
        self._running_for: object = None
        self._found_for: object = None
        self.worker.done.connect(self._take)
        self.worker.busy_changed.connect(self.changed)
        workspace.document.opened.connect(self._forget)
        for source in (workspace.document, workspace.balancer, workspace.trials):
            source.changed.connect(self.changed)

    @property
    def is_stale(self) -> bool:
        outdated = self._workspace.document.state.outdated
        return self.found is not None and (outdated or self._found_for != self._asked())

    def advice(self) -> tuple[str, Remedies]:
        """Why it cannot run, or that its answer is stale, with the remedies. Also enables the start button."""
        text, remedies = self._obstacle()
        stale = self.is_stale and not self.worker.busy
        self.start_button.setEnabled(self.worker.busy or not text)
        if text:
            return f"{text} {STALE * stale}".strip(), remedies
        return (STALE, {"Run it again": self.start}) if stale else ("", {})

    def _obstacle(self) -> tuple[str, Remedies]:
        document, balancer = self._workspace.document, self._workspace.balancer
        if not document.project.task_count:
            return "Add tasks under Tasks first. It is their balance that is run here.", {}
        if document.evaluation is None or document.state.outdated:
            if balancer.pending:
                return "The line is being balanced, and can then be run.", {}
            return "There is no current balance to run.", {"Balance": self._workspace.proposer.balance}
        try:
            if not document.evaluation.valid:
                Flow(document.evaluation)
        except InputError as error:
            return sentence(str(error)), {MEND: self._workspace.proposer.mend}
        return "", {}

    def _job(self) -> Job:
        now, (obstacle, _) = self._workspace.document.evaluation, self._obstacle()
        if obstacle or now is None:
            raise InputError(obstacle)
        work, self._running_for = self._plan(now), self._asked()
        return job_of(work, self._workspace.trials.trial.on(self._workspace.document.project))

    def _take(self, found: object) -> None:
        if found is None:
            self._workspace.say("Stopped before there was anything to report.")
        else:
            self.found, self._found_for = found, self._running_for
        self.changed.emit()

    def _forget(self) -> None:
        self.found = None
        self.worker.cancel()
