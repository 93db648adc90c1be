"""File > Export and Print. Files are written on a thread."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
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
from planner.gui.prompts import ask, wait_for
from planner.gui.simulating.steadier_view import SteadierView
from planner.gui.views.results import Results
from planner.gui.widgets import Choice, column, form, label, with_properties
from planner.gui.worker import Report, Worker
from planner.gui.workspace import Workspace
from planner.model.evaluation import Evaluation
from planner.reports.balance_report import OnPage
from planner.reports.contents import Contents, Selection
from planner.reports.export import PAGE_MARGINS, export_chart, export_pdf
from planner.reports.pages import Stopped
from planner.reports.workbook import export_assignments, export_workbook

BALANCE_NOW = "Balance now"
_STAMPED = "The work sheets are stamped DRAFT until the line is marked as running."
MARK_RUNNING = "Mark it as running"
CHARTS = ("Gantt chart", "Floor plan", "Load chart", "Precedence graph", "What-if chart")
ADVICE = "advice of Make it steadier"
_EDITED = "The project has changed since. Run it again under {}."


class ReportOptions(QDialog):
    def __init__(
        self, parent: QWidget, studies: Mapping[str, str], whole: Contents, *, is_draft: bool, asks_paper: bool
    ) -> None:
        """`studies` has, for each that was run, why it cannot be included, or nothing if it can."""
        super().__init__(parent)
        self.setWindowTitle("Report")
        selections = {"all": "Summary, charts and work sheets", "work sheets": "Work sheets only"}
        selections |= {"change order": "Change order and changed work sheets"} if whole.change_order else {}
        selections |= {"who stands where": "Who stands where"} if whole.evaluation.project.workers else {}
        self.pages, self.paper = (
            Choice(selections, lambda _: None),
            Choice({False: "A4", True: "Letter"}, lambda _: None),
        )
        self.pages.show_value(whole.pages)
        self.paper.show_value(
            QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
        )
        self.parts: dict[str, QCheckBox] = {}
        offers: list[QWidget] = []
        for name, obstacle in studies.items():
            box = with_properties(QCheckBox(f"Include the {name}"), checked=not obstacle, enabled=not obstacle)
            self.parts[name] = box
            offers += [box, label(obstacle, scale=0.92)] if obstacle else [box]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        choices = form(("Pages", self.pages), *[("Paper", self.paper)] * asks_paper)
        self.mark_running = QCheckBox(MARK_RUNNING)
        remarks: list[QWidget] = [label(_STAMPED), self.mark_running] if is_draft else []
        self.setLayout(column(choices, *offers, *remarks, buttons, margin=12))


class Exporting(QObject):
    def __init__(
        self, workspace: Workspace, window: QWidget, filing: Filing, results: Results, steadier: SteadierView
    ) -> None:
        super().__init__(window)
        self._workspace, self._window, self._filing, self._results = workspace, window, filing, results
        self._steadier = steadier
        self.worker = Worker(self)
        self.worker.progressed.connect(workspace.say)
        self.worker.done.connect(workspace.say)
        self.worker.failed.connect(lambda fault: ask(window, f"{fault}.\n\nNothing was changed."))

    @property
    def has_workers(self) -> bool:
        return bool(self._workspace.document.project.workers)

    def pdf(self, pages: Selection = "all") -> None:
        contents, letter = self._chosen(pages, asks_paper=True)
        if contents is None:
            return
        what: str = "report" if contents.pages == "all" else contents.pages
        what += f" {contents.revision}" * (contents.pages == "change order" and contents.revision.isalnum())
        if path := self._filing.choose_target("Export the report", ".pdf", "PDF (*.pdf)", what):
            self._start(f"Wrote {path}.", lambda on_page: export_pdf(path, contents, letter=letter, on_page=on_page))

    def _chosen(self, pages: Selection, *, asks_paper: bool) -> tuple[Contents | None, bool]:
        """What the user wants in the report, unless they cancel, and whether on Letter paper."""
        whole = self._contents()
        if whole is None:
            return None, False
        options = ReportOptions(
            self._window,
            self._studies(whole),
            replace(whole, pages=pages),
            is_draft=not self._workspace.document.running,
            asks_paper=asks_paper,
        )
        accepted, letter = options.exec(), options.paper.value
        wanted = [name for name, box in options.parts.items() if box.isChecked()]
        advice = whole.advice  # Marking the line as running changes none of its figures.
        if accepted and options.mark_running.isChecked():
            self._workspace.document.declare_running()
            whole = self._contents() or whole
        contents = replace(
            whole,
            sweep=whole.sweep if "sweep" in wanted else None,
            comparison=whole.comparison if "comparison" in wanted else (),
            advice=advice if ADVICE in wanted else None,
            with_scenarios="scenarios" in wanted,
            pages=options.pages.value,
        )
        options.deleteLater()
        return contents if accepted else None, letter

    def _studies(self, whole: Contents) -> dict[str, str]:
        """Those that have been run, each with the reason if it can no longer be included."""
        what_if, layouts = self._results.what_if, self._results.layouts
        studies = (
            ("sweep", whole.sweep, what_if.runner.was_outdated, "What-if"),
            ("comparison", whole.comparison, layouts.runner.was_outdated, "Compare"),
            ("layouts' simulated output", None, layouts.has_stale_output, "Compare"),
            ("scenarios", whole.whole_project.scenarios, False, ""),
            (ADVICE, whole.advice, self._steadier.runner.is_stale, "Simulate"),
        )
        return {name: "" if found else _EDITED.format(page) for name, found, stale, page in studies if found or stale}

    def workbook(self) -> None:
        self._export_table(export_workbook, ".xlsx", "Workbook (*.xlsx)", "balance")

    def assignments(self) -> None:
        self._export_table(export_assignments, ".csv", "CSV (*.csv)", "assignments")

    def template(self) -> None:
        if path := self._filing.choose_target("Save a blank task table", ".xlsx", "Workbook (*.xlsx)", "blank table"):

            def write(_: OnPage) -> None:
                require_target(path, "template")
                write_template(path)

            self._start(f"Wrote {path}.", write)

    def chart(self, name: str) -> None:
        if (chart := self._chart(name)) and (
            path := self._filing.choose_target(
                f"Export the {name.lower()}", ".png", "Pictures (*.png *.svg)", name.lower()
            )
        ):
            self._start(f"Wrote {path}.", lambda _: export_chart(path, chart))

    def print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from planner.reports.printing import print_report

        if contents := self._chosen("all", asks_paper=False)[0]:
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setPageMargins(PAGE_MARGINS, QPageLayout.Unit.Millimeter)
            if QPrintDialog(printer, self._window).exec():
                done = f"Wrote {file}." if (file := printer.outputFileName()) else "Sent to the printer."
                self._start(done, lambda on_page: print_report(printer, contents, on_page))

    def _export_table(self, write: Callable[[Path, Contents], None], ending: str, kinds: str, what: str) -> None:
        if (contents := self._contents()) and (path := self._filing.choose_target("Export", ending, kinds, what)):
            self._start(f"Wrote {path}.", lambda _: write(path, contents))

    def _current(self) -> Evaluation | None:
        """Takes in what is being typed, and lets a draft catch up with it."""
        finish_typing()
        if not self._filing.may_leave_refused("Export without it"):
            return None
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

    def _contents(self) -> Contents | None:
        evaluation, results, document = self._current(), self._results, self._workspace.document
        if evaluation is None:
            return None
        studies = results.what_if.sweep, results.layouts.options, True
        return Contents(
            evaluation,
            document.verdict,
            *studies,
            document.for_saving(),
            document.path.stem if document.path else "",
            simulated_comparison=results.layouts.simulated_sheet,
            advice=self._steadier.current_advice,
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
            def on_page(number: int, expected: int) -> None:
                if stop.is_set():
                    raise Stopped
                report(f"Writing page {number} of about {expected}…")

            try:
                write(on_page)
            except Stopped:
                return "Stopped; nothing was written or printed."
            return done

        # Starting a job stops the one before it, and that file would silently never be written.
        if (worker := self.worker).busy:
            wait_for(
                self._window, "Finishing the last export…", worker.busy_changed, lambda: not worker.busy, worker.stop
            )
        self._workspace.say("Writing…")
        self.worker.start(job)
