"""Costs, equipment and assistants, and the selected task's alternatives."""

from decimal import Decimal

from PySide6.QtWidgets import QCheckBox, QWidget

from planner.files.tables.words import is_word
from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_count, read_number
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.widgets import STRETCH, Panel, column, form, label, tip
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError, listing
from planner.model.project import Alternative, Equipment, Line, Project, Resources, replace


def _limit(count: int | None) -> str:
    return "" if count is None else str(count)


def _equipment_in_use(project: Project) -> list[str]:
    return list(
        dict.fromkeys(
            way.equipment for _, task in project.tasks() for way in task.alternatives if way.equipment is not None
        )
    )


def with_resources(project: Project) -> Project:
    """The project with resources that list all the equipment its tasks name."""
    resources = project.resources or project.unused_resources or Resources(Decimal(100))
    listed = {item.id for item in resources.equipment}
    missing = (Equipment(name) for name in _equipment_in_use(project) if name not in listed)
    resources = replace(resources, equipment=(*resources.equipment, *missing))
    return replace(project, resources=resources, unused_resources=None)


class ResourcesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.selection.changed)
        self._document, self._selection = workspace.document, workspace.selection
        refusals = workspace.refusals
        self._goal_was_cost = False
        """When costs were switched off, so that switching them on again brings that goal back."""
        self.enabled = QCheckBox("Count costs and limit resources")
        self.station_cost = Field(refusals, lambda text: self._edit(station_cost=read_number(text)))
        self.assistant_cost = Field(refusals, lambda text: self._edit(assistant_cost=read_number(text or "0")))
        self.assistants = Field(refusals, lambda text: self._edit(assistants=read_count(text)), "any number")
        self._assistants_used = label()
        self.shared = QCheckBox("One unit serves a whole station")
        self.shared.setToolTip(
            tip(
                "Off: a crossover or multi-line operator needs a unit at each workplace, because parts "
                "cannot be carried across."
            )
        )
        self.equipment = RecordTable(refusals, "Equipment", self._set_equipment, self._new_equipment, read_only_from=3)
        self._body = QWidget()
        costs = form(
            ("Station cost", self.station_cost),
            ("Assistant cost", self.assistant_cost),
            ("Assistants", self.assistants),
            ("In use", self._assistants_used),
        )
        self._body.setLayout(column(costs, label("Equipment", bold=True), self.equipment, self.shared))
        self._task_title = label(bold=True, wrap=True, term="Alternatives")
        self.alternatives = RecordTable(refusals, "Alternatives", self._set_ways, self._new_way)
        self.setLayout(column(self.enabled, self._body, self._task_title, self.alternatives, STRETCH, margin=6))
        self.enabled.clicked.connect(self._switch)
        workspace.document.opened.connect(self._forget_goal)
        self.shared.clicked.connect(lambda shared: self._edit(share_equipment=shared))

    def refresh(self) -> None:
        resources, chosen = self._document.project.resources, self._selection.task
        evaluation = None if self._document.state.outdated else self._document.evaluation
        self.enabled.setChecked(resources is not None)
        self._body.setVisible(resources is not None)
        if resources:
            self.station_cost.show_value(number_text(resources.station_cost))
            self.assistant_cost.show_value(number_text(resources.assistant_cost))
            self.assistants.show_value(_limit(resources.assistants))
            self.shared.setChecked(resources.share_equipment)
            self._assistants_used.setText(
                _use(evaluation.figures.assistants if evaluation else None, resources.assistants)
            )
            records = [
                [
                    e.id,
                    number_text(e.cost),
                    _limit(e.available),
                    _use(evaluation.figures.equipment.get(e.id, 0) if evaluation else None, e.available),
                ]
                for e in resources.equipment
            ]
            self.equipment.show_records(("Name", "Cost", "Limit", "In use"), records)
        self._task_title.setText(
            f"Alternatives of task {chosen[1].id}" if chosen else "Select one task to edit its alternatives"
        )
        self.alternatives.setVisible(chosen is not None)
        if chosen:
            line = self._document.project.line(chosen[0].line)
            times = [f"Time {model.id}" for model in line.models] or ["Time"]
            self.alternatives.show_records(
                ("Equipment", "Assistant", *times), [_record(line, way) for way in chosen[1].ways]
            )

    def _forget_goal(self) -> None:
        self._goal_was_cost = False

    def _switch(self, on: bool) -> None:
        project = self._document.project
        minimise = project.goal.minimise
        if on:
            project = with_resources(project)
            minimise = "cost" if self._goal_was_cost and minimise == "stations" else minimise
        else:
            project = replace(project, resources=None, unused_resources=project.resources)
            self._goal_was_cost = minimise == "cost"
            minimise = "stations" if self._goal_was_cost else minimise
        goal = replace(project.goal, minimise=minimise)
        self._document.edit("Count costs" if on else "Leave costs out", replace(project, goal=goal))

    def _edit(self, project: Project | None = None, **fields: object) -> None:
        project = project or self._document.project
        if project.resources:
            self._document.edit(
                "Change the resources", replace(project, resources=replace(project.resources, **fields))
            )

    def _new_equipment(self) -> Record:
        resources = self._document.project.resources
        taken = {item.id for item in resources.equipment} if resources else set()
        return [next(name for n in range(1, len(taken) + 2) if (name := f"E{n}") not in taken), "0", "", ""]

    def _set_equipment(self, records: Records) -> None:
        project = self._document.project
        old = project.resources.equipment if project.resources else ()
        renamed = {old[index].id: record[0] for index, record in records if index is not None}
        if needed := [
            name for name in _equipment_in_use(project) if name not in renamed and any(item.id == name for item in old)
        ]:
            raise InputError(f"equipment {listing(needed)} is used by an alternative of some task")
        items = tuple(
            Equipment(name, read_number(cost or "0"), read_count(limit)) for _, (name, cost, limit, _) in records
        )
        self._edit(edits.rename_equipment(project, renamed), equipment=items)

    def _new_way(self) -> Record:
        chosen, project = self._selection.task, self._document.project
        assert chosen is not None
        key, task = chosen
        names = [
            None,
            *(item.id for item in (project.resources.equipment if project.resources else ())),
            *(f"E{n}" for n in range(1, len(task.ways) + 1)),
        ]
        equipment, assistant = next(
            (name, helped) for name in names for helped in (False, True) if task.way(name, helped) is None
        )
        return _record(project.line(key.line), Alternative(task.ways[0].time, equipment, assistant))

    def _set_ways(self, records: Records) -> None:
        chosen, project = self._selection.task, self._document.project
        if chosen is None or not records:
            raise InputError("a task needs at least one way to be done")
        ways = tuple(_way(project.line(chosen[0].line), record) for _, record in records)
        project = edits.change_tasks(project, {chosen[0]}, lambda _, task: task.with_ways(ways))
        self._document.edit("Change alternatives", with_resources(project) if project.resources else project)


def _use(used: int | None, available: int | None) -> str:
    if used is None:
        return ""
    return str(used) if available is None else f"{used} of {available}" + " !" * (used > available)


def _record(line: Line, way: Alternative) -> Record:
    return [way.equipment or "", "yes" if way.assistant else "no", *map(number_text, line.model_times(way.time))]


def _way(line: Line, record: Record) -> Alternative:
    equipment, assistant, *texts = record
    if assistant and not (is_word(assistant, "yes") or is_word(assistant, "no")):
        raise InputError(f'the assistant is "{assistant}"; type yes or no')
    return Alternative(
        line.time_from([read_number(text or "0") for text in texts]), equipment or None, is_word(assistant, "yes")
    )
