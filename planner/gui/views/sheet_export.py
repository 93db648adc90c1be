"""The Copy and Export buttons beside a table of results."""

from PySide6.QtWidgets import QFileDialog, QWidget

from planner.files.spreadsheets import not_formula, write_datasheet
from planner.gui.filing import checked_target, last_folder
from planner.gui.grid import copy_block
from planner.gui.prompts import ask
from planner.gui.widgets import sentence
from planner.model.errors import InputError
from planner.sheets.datasheet import Datasheet


def copy_sheet(sheet: Datasheet | None) -> None:
    if sheet is not None:
        copy_block(map(not_formula, values) for values in (sheet.headers, *sheet.rows))


def export_sheet(parent: QWidget, sheet: Datasheet | None) -> None:
    if sheet is None:
        return
    kinds = "Workbook (*.xlsx);;CSV (*.csv)"
    name, chosen = QFileDialog.getSaveFileName(
        parent, f"Export the {sheet.title.lower()}", str(last_folder() / sheet.title.lower()), kinds
    )
    if path := checked_target(parent, name, ".csv" if "csv" in chosen else ".xlsx", kinds):
        try:
            write_datasheet(path, sheet)
        except InputError as error:
            ask(parent, sentence(str(error)))
