"""File > Export and Print. Files are written on a thread."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLocale, QObject
from PySide6.QtGui import QPageLayout
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from planner.charts.chart import Chart
from planner.charts.floor_plan import FloorPlan
from planner.charts.graph import Graph
from planner.files.spreadsheets import write_template
from planner.files.targets import require_target
from planner.gui.filing import Filing
from planner.gui.keyboard import finish_typing
from planner.gui.views.results import Results
from planner.gui.widgets import Choice, ask, column, form, wait_for, with_properties
from planner.gui.worker import Report, Worker
from planner.gui.workspace import Workspace
from planner.model.evaluation import Evaluation
from planner.report.contents import Contents
from planner.report.export import PAGE_MARGINS, export_chart, export_pdf
from planner.report.pages import Stopped
from planner.report.workbook import export_assignments, export_workbook

BALANCE_NOW = "Balance now"
OnPage = Callable[[int], None]
CHARTS = ("Gantt chart", "Floor plan", "Load chart", "Precedence graph", "What-if chart")


class ReportOptions(QDialog):
    def __init__(self, parent: QWidget, available: dict[str, bool]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.paper = Choice({False: "A4", True: "Letter"}, lambda _: None)
        self.paper.show_value(
            QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
        )
        self.parts = {
            name: with_properties(QCheckBox(f"Include the {name}"), checked=there, enabled=there)
            for name, there in available.items()
        }
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(form(("Paper", self.paper)), *self.parts.values(), buttons, margin=12))


class Exporting(QObject):
    def __init__(self, workspace: Workspace, window: QWidget, filing: Filing, results: Results) -> None:
        super().__init__(window)
        self._workspace, self._window, self._filing, self._results = workspace, window, filing, results
        self.worker = Worker(self)
        self.worker.progressed.connect(lambda page: workspace.say(f"Writing page {page}…"))
        self.worker.done.connect(workspace.say)
        self.worker.failed.connect(lambda fault: ask(window, f"{fault}.\n\nNothing was changed."))

    def pdf(self) -> None:
        if self._current() is None:
            return
        options = ReportOptions(self._window, self._studies())
        accepted, letter, parts = (
            options.exec(),
            options.paper.value,
            {name: box.isChecked() for name, box in options.parts.items()},
        )
        options.deleteLater()
        if (
            accepted
            and (contents := self._contents(parts))
            and (path := self._filing.choose_target("Export the report", ".pdf", "PDF (*.pdf)"))
        ):
            self._start(
                f"Wrote {path.name}.", lambda on_page: export_pdf(path, contents, letter=letter, on_page=on_page)
            )

    def workbook(self) -> None:
        self._export_table(export_workbook, ".xlsx", "Workbook (*.xlsx)")

    def assignments(self) -> None:
        self._export_table(export_assignments, ".csv", "CSV (*.csv)")

    def template(self) -> None:
        if path := self._filing.choose_target("Save a blank task table", ".xlsx", "Workbook (*.xlsx)"):

            def write(_: OnPage) -> None:
                require_target(path, "template")
                write_template(path)

            self._start(f"Wrote {path.name}.", write)

    def chart(self, name: str) -> None:
        if (chart := self._chart(name)) and (
            path := self._filing.choose_target(f"Export the {name.lower()}", ".png", "Pictures (*.png *.svg)")
        ):
            self._start(f"Wrote {path.name}.", lambda _: export_chart(path, chart))

    def print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from planner.report.printing import print_report

        if contents := self._contents(self._studies()):
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setPageMargins(PAGE_MARGINS, QPageLayout.Unit.Millimeter)
            if QPrintDialog(printer, self._window).exec():
                self._start("Sent to the printer.", lambda on_page: print_report(printer, contents, on_page))

    def _export_table(self, write: Callable[[Path, Contents], None], ending: str, kinds: str) -> None:
        if (contents := self._contents(self._studies())) and (
            path := self._filing.choose_target("Export", ending, kinds)
        ):
            self._start(f"Wrote {path.name}.", lambda _: write(path, contents))

    def _studies(self) -> dict[str, bool]:
        results = self._results
        return {
            "sweep": results.what_if.sweep is not None,
            "comparison": bool(results.layouts.options),
            "scenarios": bool(self._workspace.document.project.scenarios),
        }

    def _current(self) -> Evaluation | None:
        """Takes in what is being typed, and lets a draft catch up with it."""
        finish_typing()
        document, balancer = self._workspace.document, self._workspace.balancer
        if (
            (document.evaluation is None or document.state.outdated)
            and document.project.task_count
            and not balancer.obstacle
        ):
            if not balancer.pending and ask(self._window, "There is no current balance to export.", BALANCE_NOW):
                balancer.balance()
            elif not balancer.pending:
                return None
            wait_for(self._window, "Balancing…", balancer.changed, lambda: not balancer.pending, balancer.stop)
        if document.evaluation is None or document.state.outdated:
            ask(self._window, "There is no balance to export.")
            return None
        return document.evaluation

    def _contents(self, parts: dict[str, bool]) -> Contents | None:
        evaluation, results = self._current(), self._results
        if evaluation is None:
            return None
        sweep, options = (
            results.what_if.sweep if parts["sweep"] else None,
            results.layouts.options if parts["comparison"] else (),
        )
        return Contents(
            evaluation,
            self._workspace.document.verdict,
            sweep,
            options,
            parts["scenarios"],
            self._workspace.document.for_saving(),
        )

    def _chart(self, name: str) -> Chart | None:
        project, results = self._workspace.document.project, self._results
        if name == "Precedence graph":
            return Graph(
                project,
                self._workspace.selection.line,
                None if self._workspace.document.state.outdated else project.balance,
            )
        if name == "What-if chart":
            if results.what_if.view.chart is None:
                ask(self._window, "Run a sweep under What-if first.")
            return results.what_if.view.chart
        makers: dict[str, Callable[[Evaluation], Chart]] = {
            "Gantt chart": results.gantt_of,
            "Floor plan": FloorPlan,
            "Load chart": results.loads_of,
        }
        evaluation = self._current()
        return makers[name](evaluation) if evaluation else None

    def _start(self, done: str, write: Callable[[OnPage], object]) -> None:
        def job(stop: threading.Event, report: Report) -> str:
            def on_page(number: int) -> None:
                if stop.is_set():
                    raise Stopped
                report(number)

            try:
                write(on_page)
            except Stopped:
                return "Stopped; nothing was written or printed."
            return done

        self._workspace.say("Writing…")
        self.worker.start(job)
