"""Sweeps over the cycle time of one line or two."""

import threading
from dataclasses import replace as replace_settings
from decimal import Decimal

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSplitter, QWidget

from planner.charts.chart import Marks, Spot
from planner.charts.sweeps import EFFICIENCY, OPERATORS, figures_of, point_text, sweep_chart
from planner.gui.numbers import number_text, read_number
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.study import Preview, StudyRunner, essence
from planner.gui.widgets import (
    STRETCH,
    Choice,
    Entry,
    Panel,
    button,
    column,
    label,
    row,
    sentence,
    tip,
    with_properties,
)
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.project import Line, Project, replace
from planner.solver.result import Result
from planner.study.datasheets import sweep_notes, sweep_sheet
from planner.study.knowledge import question_of
from planner.study.sweep import Range, Sweep, range_around


class _RangeFields(QWidget):
    def __init__(self, on_line: "Panel") -> None:
        super().__init__()
        self.line = Choice({}, lambda _: on_line.catch_up())
        self.entries = [with_properties(Entry(), maximumWidth=64) for _ in range(3)]
        self._suggested_for: tuple[str, Decimal | None, int] | None = None
        first, last, step = self.entries
        self.setLayout(row(self.line, label("from"), first, label("to"), last, label("step"), step))

    def suggest(self, line: Line, steps: int) -> None:
        about = line.id, line.cycle_time, line.most_copies
        if self._suggested_for != about and not any(entry.isModified() for entry in self.entries):
            self._suggested_for = about
            axis = range_around(line, 0, 1.5, steps)
            for entry, number in zip(self.entries, (axis.first, axis.last, axis.step), strict=True):
                entry.setText(number_text(number))

    def forget(self) -> None:
        self._suggested_for = None
        for entry in self.entries:
            entry.setModified(False)

    def range(self) -> Range:
        return Range(self.line.value, *(read_number(entry.text(), positive=True) for entry in self.entries))


class WhatIf(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._workspace = workspace
        self.sweep: Sweep | None = None
        self._chosen: int | None = None
        self.ranges = [_RangeFields(self), _RangeFields(self)]
        self.second = QCheckBox("Two lines")
        self.second.setToolTip(tip("Sweep a second line too, for a map of every pair of cycle times."))
        self._seconds = QDoubleSpinBox(suffix=" s a point", minimum=0.05, maximum=600, value=1, decimals=2)
        self.runner = StudyRunner(workspace, "Sweep", self._job, self._subject)
        self.figure = Choice({OPERATORS: OPERATORS}, lambda _: self._draw())
        self.view = ChartView("Choose a range of cycle times and press Sweep.")
        self.preview = Preview(workspace.document, self._adopt, "Click a point to see its balance.")
        self._reading, self.notes = label(), label(wrap=True)
        self._export = button("Export…", lambda: export_sheet(self, sweep_sheet(self.sweep) if self.sweep else None))
        self._redraw = QTimer(self, singleShot=True, interval=120)
        splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        for widget in (self.view, self.preview):
            splitter.addWidget(widget)
        splitter.setSizes([500, 500])
        self._reading.setMinimumWidth(1)
        settings = row(self.ranges[0], self.second, self.ranges[1], STRETCH)
        layout = column(
            settings,
            row(self.runner, self._seconds, STRETCH, label("Show"), self.figure, self._export),
            self.runner.complaint,
            splitter,
            self.notes,
            self._reading,
            margin=4,
        )
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.notes.hide()
        self.second.toggled.connect(self._start_over)
        self._redraw.timeout.connect(self._draw)
        self.runner.worker.progressed.connect(lambda _: self._redraw.isActive() or self._redraw.start())
        self.runner.worker.done.connect(lambda _: self._draw())
        self.runner.outdated.connect(self._clear)
        self.view.clicked.connect(self._choose)
        self.view.viewport().installEventFilter(self)
        workspace.document.opened.connect(self._start_over)

    def _start_over(self) -> None:
        for fields in self.ranges:
            fields.forget()
        self.catch_up()

    def refresh(self) -> None:
        lines = self._workspace.document.project.lines
        self.second.setVisible(len(lines) > 1)
        self.ranges[1].setVisible(len(lines) > 1 and self.second.isChecked())
        for index, fields in enumerate(self.ranges):
            fields.line.offer(
                {h: f"Line {line.id}" for h, line in enumerate(lines) if not (index and h == self.ranges[0].line.value)}
            )
            if fields.line.value is not None:
                fields.suggest(lines[fields.line.value], 12 if self.ranges[1].isVisibleTo(self) else 40)
        self._export.setEnabled(self.sweep is not None)

    def _subject(self, project: Project) -> Project:
        """The swept lines' own cycle times play no part, so adopting a point keeps the sweep."""
        swept = {axis.line for axis in self.sweep.ranges} if self.sweep else set()
        question = essence(question_of(project))
        return replace(
            question,
            lines=tuple(
                replace(line, cycle_time=None) if h in swept else line for h, line in enumerate(question.lines)
            ),
        )

    def _job(self) -> Job:
        sweep = Sweep(
            self._workspace.document.question, [fields.range() for fields in self.ranges if fields.isVisibleTo(self)]
        )
        settings = replace_settings(self._workspace.balancer.settings, time_limit=self._seconds.value())
        self._clear()
        self.sweep = sweep
        self.figure.offer({name: name for name in figures_of(sweep)})
        self.figure.show_value(OPERATORS if len(sweep.ranges) == 1 else EFFICIENCY)
        self._draw()

        def job(stop: threading.Event, report: Report) -> None:
            sweep.run(replace_settings(settings, stop=stop), lambda *progress: report(progress))

        return job

    def _clear(self) -> None:
        self.sweep = self._chosen = None
        self.preview.show_result(None)
        self.view.set_chart(None)
        self._draw()

    def _draw(self) -> None:
        sweep = self.sweep
        self.view.set_chart(sweep_chart(sweep, self.figure.value) if sweep else None)
        self.view.set_marks(Marks(item=self._chosen))
        notes = sweep_notes(sweep) if sweep and not self.runner.worker.busy else []
        self.notes.setText(" ".join(map(sentence, notes)))
        self.notes.setVisible(bool(notes))
        best = sweep.most_efficient() if sweep else None
        self._reading.setText(f"Most efficient. {point_text(sweep, best)}" if sweep and best else "")
        self._export.setEnabled(sweep is not None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QMouseEvent)
            and event.type() == QEvent.Type.MouseMove
            and (spot := self.view.spot_at(event.position()))
        ):
            self._reading.setText(spot.tip)
        return False

    def _choose(self, spot: Spot | None) -> None:
        if self.sweep and spot and spot.item is not None:
            self._chosen, point = spot.item, self.sweep.points[spot.item]
            self.preview.show_result(self.sweep.result(point), point_text(self.sweep, point))
            self.view.set_marks(Marks(item=self._chosen))

    def _adopt(self, result: Result) -> None:
        assert result.evaluation is not None
        project = self._workspace.document.project.with_cycle_times(result.evaluation.cycle_times)
        self._workspace.document.adopt(
            "Adopt a cycle time", replace(project, goal=result.evaluation.project.goal, balance=result.balance), result
        )
