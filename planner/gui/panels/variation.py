"""The fields for what makes a line run otherwise than on paper. None of it changes a balance, or what is proved."""

from functools import partial

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_percent
from planner.gui.terms import TERMS
from planner.gui.widgets import Section, button, column, form, label, tip
from planner.gui.workspace import Workspace
from planner.model.errors import listing
from planner.model.project import Line, replace

VARIATION, DRIFT = "Variation (%)", "Drift (%)"


def edit_line(workspace: Workspace, what: str, **fields: object) -> None:
    document = workspace.document
    document.edit(what, document.project.with_line(replace(workspace.selection.line, **fields)), "cosmetic")


def percent_field(workspace: Workspace, name: str, title: str) -> Field:
    """For the line's `variation` or `drift`."""

    def commit(text: str) -> None:
        edit_line(workspace, f"Change the {name}", **{name: read_percent(text or "0")})

    field = Field(workspace.refusals, commit, "none")
    field.setAccessibleName(title)
    field.setToolTip(tip(TERMS[title]))
    return field


def show_variation(field: Field, line: Line) -> None:
    field.show_value(number_text(line.variation or None))
    field.entry.setPlaceholderText("by task" if any(task.variation for task in line.tasks) else "none")


def set_buffer(workspace: Workspace, places: int | None) -> None:
    """None makes the line paced."""
    document = workspace.document
    document.edit("Change the buffers", replace(document.project, buffer=places), "cosmetic")


class VariationSection(Section):
    def __init__(self, workspace: Workspace) -> None:
        variation, drift = percent_field(workspace, "variation", VARIATION), percent_field(workspace, "drift", DRIFT)
        sequence = label(wrap=True, term="Launch sequence")
        forget = button("Forget the sequence", partial(edit_line, workspace, "Forget the sequence", sequence=()))
        super().__init__("Variation and drift", column(form((VARIATION, variation), (DRIFT, drift)), sequence, forget))
        self.variation, self.drift, self.sequence, self.forget_button = variation, drift, sequence, forget
        self._document = workspace.document
        self._opened_for: object = None

    def show_line(self, line: Line) -> None:
        show_variation(self.variation, line)
        self.drift.show_value(number_text(line.drift or None))
        self.sequence.setText(f"Launch sequence: {listing(line.sequence, 12)}.")
        for part in (self.sequence, self.forget_button):
            part.setVisible(bool(line.sequence))
        used = bool(line.variation or line.drift or line.sequence)
        if self._opened_for != (shape := (self._document.history, used)):
            self._opened_for = shape
            if used:
                self.open()
