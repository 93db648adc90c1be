"""The warning that some lines have no variation while others do."""

from collections.abc import Callable
from functools import partial

from planner.gui.simulating.notice import Notice
from planner.gui.widgets import label
from planner.gui.workspace import Workspace
from planner.model.numbers import show
from planner.model.project import Project, replace
from planner.study.simulation.variation import forgotten_lines, forgotten_warning, usual_variation


class ForgottenVariation(Notice):
    """Stands beside simulated figures while some lines vary and others do not, which is seldom meant."""

    def __init__(self, workspace: Workspace, run_again: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._run_again = workspace.document, run_again
        self.message.setFont(label(bold=True).font())

    def check(self, *, wanted: bool = True) -> None:
        project = self._document.project
        if not (wanted and (forgotten := forgotten_lines(project))):
            self.say("", {})
            return
        usual, mended = usual_variation(project), project
        for line in forgotten:
            mended = mended.with_line(replace(line, variation=usual))
        alike = all(line.variation == usual for line in mended.lines if line.tasks)
        remedy = f"Use {show(usual)} % {'on all lines' if alike else 'there too'}"
        self.say(f"⚠ {forgotten_warning(project)}", {remedy: partial(self._use, mended)})

    def _use(self, mended: Project) -> None:
        self._document.edit("Change the variation", mended, "cosmetic")
        self._run_again()
