"""The project's name, its goal and limits, and how to search."""

from dataclasses import replace as replace_settings
from functools import partial

from PySide6.QtWidgets import QWidget

from planner.gui.document import Document
from planner.gui.fields import Complaint, Field
from planner.gui.numbers import number_text, read_count, read_number, read_up_to
from planner.gui.panels.manning import COPIES_HINT
from planner.gui.panels.resources import with_resources
from planner.gui.widgets import STRETCH, Choice, Panel, column, form, label, tip
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.allowances import with_copies_anywhere
from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.limits import MAX_COPIES
from planner.model.project import Objective, Project, replace
from planner.solver.methods import METHODS, Parameter

_UNITS = ("s", "min", "h", "ms", "cmin", "TMU", "")
GOALS: dict[Objective, str] = {
    "stations": "Fewest operators",
    "cycle_time": "Shortest cycle, most output",
    "cost": "Lowest cost",
}


def goals_of(project: Project) -> dict[Objective, str]:
    """The fewest moves is what Mend asks for, so it is listed only for a file that has it as its goal."""
    return GOALS | {"moves": "Fewest moves"} if project.goal.minimise == "moves" else GOALS


def set_goal(workspace: Workspace, minimise: Objective) -> None:
    """Also supplies what the new goal cannot do without, so that choosing it shows an answer."""
    document = workspace.document
    project, evaluation = document.project, document.evaluation
    goal, remark = replace(project.goal, minimise=minimise), ""
    if minimise == "cycle_time" and goal.max_stations is None and not project.workers:
        goal = replace(
            goal, max_stations=evaluation.figures.stations if evaluation else max(1, project.task_count // 4)
        )
        remark = (
            f"The shortest cycle for {goal.max_stations} operators; change their number under Line, or allow copies."
        )
    if minimise == "cost" and project.resources is None:
        project = with_resources(project)
        remark = "Enter the costs under Resources."
    document.edit("Change the goal", replace(project, goal=goal))
    workspace.say(remark)


def set_limit(document: Document, name: str, text: str) -> None:
    project = document.project
    if name == "max_moves" and text and project.previous_balance is None:
        raise InputError("moves are counted on a running line, and this project is a draft")
    limit, before, shown = read_count(text), getattr(project.goal, name), document.evaluation
    limited = replace(project, goal=replace(project.goal, **{name: limit}))
    # A tighter limit that the balance already meets cannot lead to a better one.
    tighter = limit is not None and (before is None or limit < before)
    met = tighter and shown is not None and evaluate(limited, shown.balance).valid
    document.edit("Change a limit", limited, "keeps_balance" if met else "outdates")


def show_operators(field: Field, project: Project) -> None:
    field.show_value(str(project.goal.max_stations or ""))
    field.entry.setPlaceholderText(f"the {len(project.present)} present" if project.workers else "no limit")


class GoalPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.balancer.changed)
        self._document, self._balancer = workspace.document, workspace.balancer
        refusals = workspace.refusals
        self.name = Field(
            refusals,
            lambda text: self._document.edit(
                "Rename the project", replace(self._document.project, name=text), "cosmetic"
            ),
        )
        self.unit = Choice({}, self._set_unit, "Time unit")
        self.revision = Field(
            refusals,
            lambda text: self._document.edit(
                "Change the revision", replace(self._document.project, revision=text), "cosmetic"
            ),
            "printed on work sheets",
        )
        self._complaint = Complaint()
        self.limits = {
            name: Field(refusals, partial(set_limit, self._document, name), "no limit")
            for name in ("max_stations", "max_positions", "max_moves")
        }
        self.copies = Field(refusals, self._set_copies, "none")
        self.copies.setToolTip(tip(f"{COPIES_HINT} Without copies, the cycle is never shorter than the longest task."))
        operators, *others = zip(("Operators", "Positions", "Moves"), self.limits.values(), strict=True)
        self._at_most = form(operators, ("Copies", self.copies), *others)
        self.time_limit = Field(refusals, self._set_time_limit, "automatic")
        self.seed = Field(refusals, lambda text: self._configure(seed=read_count(text) or 0))
        self.method = Choice(
            {name: method.title for name, method in METHODS.items()},
            lambda name: self._configure(method=name, parameters={}),
            "Method",
        )
        self.parameters: dict[tuple[str, str], Field | Choice] = {}
        self._forms = {name: self._parameter_form(name) for name in METHODS}
        self.setLayout(
            column(
                form(("Project", self.name), ("Time unit", self.unit), ("Revision", self.revision)),
                self._complaint,
                label("At most", bold=True),
                self._at_most,
                label("Search", bold=True),
                form(("Time limit", self.time_limit), ("Seed", self.seed)),
                self.method,
                *self._forms.values(),
                STRETCH,
                margin=6,
            )
        )

    def _parameter_form(self, method: str) -> QWidget:
        holder, rows = QWidget(), []
        for parameter in METHODS[method].parameters:
            commit = partial(self._set_parameter, parameter)
            widget = Choice(parameter.choices, commit) if parameter.choices else Field(None, commit)
            self.parameters[method, parameter.name] = widget
            rows += [label(parameter.label), widget]
        holder.setLayout(column(*rows))
        return holder

    def refresh(self) -> None:
        project, settings = self._document.project, self._balancer.settings
        self.name.show_value(project.name)
        self.unit.offer({unit: unit or "none" for unit in (*_UNITS, project.time_unit)})
        self.unit.show_value(project.time_unit)
        self.revision.show_value(project.revision)
        for name, field in self.limits.items():
            field.show_value("" if getattr(project.goal, name) is None else str(getattr(project.goal, name)))
        show_operators(self.limits["max_stations"], project)
        most = [str(line.max_copies or 1) for line in project.lines]
        self.copies.show_value(" / ".join(dict.fromkeys(most)) if any(own.max_copies for own in project.lines) else "")
        self.copies.entry.setPlaceholderText("set by task" if project.most_copies > 1 else "none")
        self._at_most.setRowVisible(self.copies, project.goal.minimise == "cycle_time")
        self.time_limit.show_value(f"{number_text(settings.time_limit)} s" if self._balancer.limit_is_given else "")
        self.seed.show_value(str(settings.seed))
        self.method.show_value(settings.method)
        for name, holder in self._forms.items():
            holder.setVisible(name == settings.method)
        for name, value in METHODS[settings.method].values(settings.parameters).items():
            self.parameters[settings.method, name].show_value(value if isinstance(value, str) else number_text(value))

    def _set_unit(self, unit: str) -> None:
        before = self._document.project

        def change() -> None:
            after = edits.set_time_unit(before, unit)
            self._document.edit(
                "Change the time unit", after, "cosmetic" if after.lines == before.lines else "outdates"
            )

        self._complaint.attempt(change)
        self.refresh()

    def _set_copies(self, text: str) -> None:
        allowed = with_copies_anywhere(self._document.project, read_up_to(text, MAX_COPIES))
        self._document.edit("Change the copies allowed", allowed)

    def _set_time_limit(self, text: str) -> None:
        given = text.lower() not in ("", "automatic")
        self._balancer.set_time_limit(float(read_number(text.removesuffix("s"), positive=True)) if given else None)

    def _configure(self, **fields: object) -> None:
        self._balancer.configure(replace_settings(self._balancer.settings, **fields))  # type: ignore[arg-type]

    def _set_parameter(self, parameter: Parameter, text: str) -> None:
        self._configure(
            parameters={**self._balancer.settings.parameters, parameter.name: parameter.read(text.replace(",", "."))}
        )
