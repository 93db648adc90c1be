"""The fields for what makes a line run otherwise than on paper. None of it changes a balance, or what is proved."""

from functools import partial

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_percent
from planner.gui.terms import TERMS
from planner.gui.widgets import Section, button, column, form, label, tip
from planner.gui.workspace import Workspace
from planner.model.errors import listing
from planner.model.project import Line, replace
from planner.sheets.wording import unbroken
from planner.study.simulation.variation import percent_by_line

VARIATION, DRIFT = "Variation (%)", "Drift (%)"


def edit_line(workspace: Workspace, what: str, **fields: object) -> None:
    document = workspace.document
    document.edit(what, document.project.with_line(replace(workspace.selection.line, **fields)), "cosmetic")


def edit_all_lines(workspace: Workspace, what: str, **fields: object) -> None:
    project = workspace.document.project
    lines = tuple(replace(line, **fields) for line in project.lines)
    workspace.document.edit(what, replace(project, lines=lines), "cosmetic")


class PercentField(Field):
    """For the `variation` or the `drift`, of the line being edited or of all lines."""

    def __init__(self, workspace: Workspace, name: str, title: str, *, all_lines: bool = False) -> None:
        edit = partial(edit_all_lines if all_lines else edit_line, workspace, f"Change the {name}")
        super().__init__(workspace.refusals, lambda text: edit(**{name: read_percent(text or "0")}))
        self._workspace, self._name, self._title, self._all_lines = workspace, name, title, all_lines
        self.setAccessibleName(title)

    def refresh(self) -> None:
        project = self._workspace.document.project
        lines = project.lines if self._all_lines else (self._workspace.selection.line,)
        first, *others = {getattr(line, self._name) for line in lines}
        by_task = self._name == "variation" and any(task.variation for line in lines for task in line.tasks)
        self.show_value("" if others else number_text(first or None))
        self.entry.setPlaceholderText("differs" if others else "by task" if by_task else "none")
        now = f"\nNow {percent_by_line(project, self._name)}. A figure typed here is for all lines."
        self.setToolTip(tip(TERMS[self._title] + now * bool(others)))


def set_buffer(workspace: Workspace, places: int | None) -> None:
    """None makes the line paced."""
    document = workspace.document
    document.edit("Change the buffers", replace(document.project, buffer=places), "cosmetic")


class VariationSection(Section):
    def __init__(self, workspace: Workspace) -> None:
        variation, drift = PercentField(workspace, "variation", VARIATION), PercentField(workspace, "drift", DRIFT)
        sequence = label(wrap=True, term="Launch sequence")
        forget = button("Forget the sequence", partial(edit_line, workspace, "Forget the sequence", sequence=()))
        differences, share = label(wrap=True), button("Use these on all lines", self._share)
        fields = form((VARIATION, variation), (DRIFT, drift))
        super().__init__("Variation and drift", column(fields, differences, share, sequence, forget))
        self.differences, self.share_button = differences, share
        self.variation, self.drift, self.sequence, self.forget_button = variation, drift, sequence, forget
        self._workspace, self._document = workspace, workspace.document
        self._opened_for: object = None

    def show_line(self, line: Line) -> None:
        project = self._document.project
        self.variation.refresh()
        self.drift.refresh()
        differing = [name for name in ("variation", "drift") if len({getattr(own, name) for own in project.lines}) > 1]
        self.differences.setText(
            unbroken(" ".join(f"The {name} is {percent_by_line(project, name)}." for name in differing))
        )
        self.differences.setVisible(bool(differing))
        self.share_button.setVisible(bool(differing and (line.variation or line.drift)))
        self.sequence.setText(f"Launch sequence: {listing(line.sequence, 12)}.")
        for part in (self.sequence, self.forget_button):
            part.setVisible(bool(line.sequence))
        used = bool(line.variation or line.drift or line.sequence or differing)
        if self._opened_for != (shape := (self._document.history, used)):
            self._opened_for = shape
            if used:
                self.open()

    def _share(self) -> None:
        line = self._workspace.selection.line
        edit_all_lines(self._workspace, "Change the variation and drift", variation=line.variation, drift=line.drift)
