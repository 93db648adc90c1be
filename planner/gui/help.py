"""Help > Terms, Keys and About."""

import html

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from planner import __version__
from planner.files.shipped import samples
from planner.gui.terms import KEYS, TERMS
from planner.gui.widgets import column, with_properties


def _show(parent: QWidget, title: str, entries: dict[str, str]) -> None:
    dialog, browser = with_properties(QDialog(parent), windowTitle=title), QTextBrowser()
    browser.setHtml(
        "".join(f"<p><b>{html.escape(term)}</b><br>{html.escape(text)}</p>" for term, text in entries.items())
    )
    dialog.setLayout(column(browser, margin=8))
    dialog.resize(580, 480)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def show_terms(parent: QWidget) -> None:
    _show(parent, "Terms", TERMS)


def show_keys(parent: QWidget) -> None:
    _show(parent, "Mouse and keys", KEYS)


def show_about(parent: QWidget) -> None:
    papers = dict.fromkeys(sample.paper for sample in samples() if sample.paper)
    entries = {
        f"Line Planner {__version__}": "Balances straight, U-shaped and two-sided assembly lines, alone or in parallel."
    }
    entries |= {f"Paper {number}": f"{paper}." for number, paper in enumerate(papers, start=1)}
    _show(
        parent,
        "About Line Planner",
        entries
        | {
            "Built on": "Qt for Python, pyqtgraph, NumPy, Numba, OR-Tools, and Material Design Icons through QtAwesome."
        },
    )
