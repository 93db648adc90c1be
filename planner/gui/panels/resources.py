"""Costs, equipment and assistants, and what the balance uses of them."""

from decimal import Decimal

from PySide6.QtWidgets import QCheckBox, QWidget

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_count, read_number
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import STRETCH, Panel, column, form, label, tip
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError, listing
from planner.model.project import Equipment, Project, Resources, replace
from planner.sheets.balance_sheets import resource_sheet


def _limit(count: int | None) -> str:
    return "" if count is None else str(count)


def _equipment_in_use(project: Project) -> list[str]:
    return list(
        dict.fromkeys(
            way.equipment for _, task in project.tasks() for way in task.alternatives if way.equipment is not None
        )
    )


def equipment_names(project: Project) -> list[str]:
    resources = with_resources(project).resources
    return [item.id for item in resources.equipment] if resources else []


def with_resources(project: Project) -> Project:
    """The project with resources that list all the equipment its tasks name."""
    resources = project.resources or project.unused_resources or Resources(Decimal(100))
    listed = {item.id for item in resources.equipment}
    missing = (Equipment(name) for name in _equipment_in_use(project) if name not in listed)
    resources = replace(resources, equipment=(*resources.equipment, *missing))
    return replace(project, resources=resources, unused_resources=None)


class ResourcesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._document = workspace.document
        refusals = workspace.refusals
        self._goal_was_cost = False
        """Whether the goal was cost when costs were switched off. Switching them on brings that goal back."""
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
            ("Operator cost", self.station_cost),
            ("Assistant cost", self.assistant_cost),
            ("Assistants", self.assistants),
            ("In use", self._assistants_used),
        )
        self.breakdown = SheetView()
        self._body.setLayout(
            column(
                costs,
                label("Equipment", bold=True),
                self.equipment,
                self.shared,
                label("Cost of this balance", bold=True),
                self.breakdown,
            )
        )
        self.setLayout(column(self.enabled, self._body, STRETCH, margin=6))
        self.enabled.clicked.connect(self._switch)
        workspace.document.opened.connect(self._forget_goal)
        self.shared.clicked.connect(lambda shared: self._edit(share_equipment=shared))

    def refresh(self) -> None:
        resources = self._document.project.resources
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
        self.breakdown.show_sheet(
            resource_sheet(evaluation).only("Resource", "Used", "Cost") if resources and evaluation else None
        )
        self.breakdown.setFixedHeight(
            self.breakdown.verticalHeader().length() + self.breakdown.horizontalHeader().sizeHint().height() + 4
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
        names = [record[0] for _, record in records]
        if len({name.casefold() for name in names}) < len({item.id.casefold() for item in old}) + len(names) - len(old):
            raise InputError("that equipment is in the list already")
        items = tuple(
            Equipment(name, read_number(cost or "0"), read_count(limit)) for _, (name, cost, limit, _) in records
        )
        self._edit(edits.rename_equipment(project, renamed), equipment=items)


def _use(used: int | None, available: int | None) -> str:
    if used is None:
        return ""
    return str(used) if available is None else f"{used} of {available}" + " !" * (used > available)
