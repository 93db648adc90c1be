"""The strip above the views: how good the balance is, whether it is current, and its key figures."""

import math
from typing import NamedTuple

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from planner.gui.appearance import current_theme
from planner.gui.balancer import LONGER
from planner.gui.terms import TERMS
from planner.gui.widgets import Panel, button, column, label, row, tint, tip
from planner.gui.workspace import Workspace
from planner.model.allowances import favoured_with_copies
from planner.model.errors import counted, listing
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, percent, show
from planner.model.takt import output_per_shift, takt_of, units_per_hour
from planner.sheets.balance_sheets import resource_sheet
from planner.sheets.datasheet import cell_text
from planner.solver.control.time_limits import kernels_are_coming


class Figure(NamedTuple):
    value: str
    caption: str
    hint: str
    alarming: bool = False


class _Tile(QWidget):
    def __init__(self) -> None:
        super().__init__(autoFillBackground=True, minimumWidth=74)
        self.value, self.caption = label(bold=True, scale=1.3), label(scale=0.88)
        layout = column(self.value, self.caption)
        layout.setContentsMargins(9, 3, 9, 3)
        layout.setSpacing(0)
        self.setLayout(layout)

    def show_figure(self, figure: Figure, *, current: bool, coming: bool) -> None:
        theme, palette = current_theme(), QPalette()
        palette.setColor(QPalette.ColorRole.Window, theme.paper)
        self.setPalette(palette)
        if current:
            self.value.setText(f"⚠ {figure.value}" if figure.alarming else figure.value)
        else:
            self.value.setText("…" if coming else "–")
        self.caption.setText(figure.caption)
        self.setToolTip(tip(figure.hint))
        tint(self.value, theme.bad if figure.alarming and current else theme.ink)
        tint(self.caption, theme.faint)


def _each(values: list[str], unit: str) -> str:
    """The lines' values of one figure, such as "60 / 75 s"."""
    values = list(dict.fromkeys(values))
    return f"{' / '.join(values[:3])}{' …' * (len(values) > 3)} {unit}".strip()


def _output_of_each(values: dict[str, str], lines: int) -> tuple[str, str]:
    """For a tile, and for its hint. One figure that stands for several lines must not be read as their sum."""
    all_alike = len(values) == lines > 1 and len(set(values.values())) == 1
    text = _each(list(values.values()), "per line" if all_alike else "")
    return text, "".join(f"\nLine {line}: {value}" for line, value in values.items()) if lines > 1 else ""


def _tightest_burden(evaluation: Evaluation) -> Figure:
    """Of the limits, the one that some station comes nearest to. The hint has them all."""
    limits = evaluation.project.station_limits
    highest = {name: max(station.burden(name) for station in evaluation.stations) for name in limits}
    texts = {name: f"{show(highest[name])} of {show(most)}" for name, most in limits.items()}
    hint = "\n".join(
        f"{name}: {text}, at {listing(s.name for s in evaluation.stations if s.burden(name) == highest[name])}"
        for name, text in texts.items()
    )
    name = max(limits, key=lambda own: (highest[own] > limits[own], highest[own] / (limits[own] or 1)))
    return Figure(texts[name], f"Most {name[:16]}", hint, highest[name] > limits[name])


def key_figures(evaluation: Evaluation) -> list[Figure]:
    project, figures, cycles = evaluation.project, evaluation.figures, evaluation.cycle_times
    unit, mixed = project.time_unit, any(len(line.models) > 1 for line in project.lines)
    idle = (
        f"Idle per cycle: {brief(figures.waiting)} {unit} waiting and {brief(figures.slack)} {unit} of slack. "
        f"Smoothness index {brief(figures.smoothness)}; 0 is perfectly even."
    )
    exact = f"{TERMS['Cycle time']}\nExactly {_each([show(cycle) for cycle in cycles.values()], unit)}."
    operators = Figure(str(figures.stations), "Operators", TERMS["Station"])
    if figures.duplicated:
        hint = f"{figures.duplicated} of them work side by side, in stations that have copies."
        operators = Figure(operators.value, f"Operators, {counted(len(evaluation.stations), 'station')}", hint)
    shown = [
        operators,
        Figure(str(figures.positions), "Positions", TERMS["Position"]),
        Figure(_each([brief(cycle) for cycle in cycles.values()], unit), "Cycle time", exact),
    ]
    if takts := [brief(takt) for line in project.lines if (takt := takt_of(line, unit))]:
        shown.append(Figure(_each(takts, unit), "Takt time", TERMS["Takt time"]))
    outputs = [
        (output_per_shift(line.demand, evaluation.pace[line.id], unit), line.demand.units)
        for line in project.lines
        if line.demand
    ]
    nominal = project.may_run_otherwise
    caveat = "\nThis is on paper. Simulate says what the line delivers." * nominal
    if (outputs or unit) and any(v.rule in ("absent", "staffing", "skill") for v in evaluation.violations):
        hint = "A station has nobody who can do its work, so the line cannot run like this."
        shown.append(Figure("none", "Units a shift" if outputs else "Units an hour", hint, alarming=True))
    elif outputs:
        texts = [f"{math.floor(made)} of {show(wanted)}" for made, wanted in outputs]
        demanding = (line.id for line in project.lines if line.demand)
        text, by_line = _output_of_each(dict(zip(demanding, texts, strict=True)), len(project.lines))
        short = any(made < wanted for made, wanted in outputs)
        caption = "Units a shift, on paper" if nominal else "Units a shift, of demand"
        shown.append(Figure(text, caption, TERMS["Output"] + by_line + caveat, short))
    elif unit:
        hourly = {line: brief(units_per_hour(cycle, unit)) for line, cycle in evaluation.pace.items()}
        text, by_line = _output_of_each(hourly, len(project.lines))
        shown.append(Figure(text, "Units an hour" + ", on paper" * nominal, (by_line + caveat).strip()))
    caption = "Efficiency of the mix" if mixed else "Efficiency"
    shown.append(Figure(f"{percent(figures.efficiency, 1)} %", caption, f"{TERMS['Efficiency']}\n{idle}"))
    if figures.walking:
        hint = "What all operators together spend in each cycle on walking between two workplaces."
        shown.append(Figure(_each([brief(figures.walking)], unit), "Walking", hint))
    if project.station_limits and evaluation.stations:
        shown.append(_tightest_burden(evaluation))
    if figures.cost is not None:
        parts = resource_sheet(evaluation).only("Resource", "Used", "Cost").rows[:-1]
        breakdown = "\n".join(f"{name} ({used}): {cell_text(cost)}" for name, used, cost in parts if used)
        shown.append(Figure(show(figures.cost), "Cost", breakdown))
    if evaluation.moves or evaluation.handed_over:
        shown.append(_upheaval(evaluation))
    return shown


def _upheaval(evaluation: Evaluation) -> Figure:
    handed, moves = evaluation.handed_over, len(evaluation.moves)
    if not handed:
        return Figure(str(moves), "Tasks moved", TERMS["Moves"])
    stations = evaluation.timing.by_number
    touched = {number for pair in handed.values() for number in pair}
    operators = sum(stations[number].copies if number in stations else 1 for number in touched)
    hint = f"They pass between {counted(operators, 'operator')}. That makes {counted(moves, 'move')}.\n{TERMS['Moves']}"
    return Figure(counted(len(handed), "task"), "Change hands", hint)


class Summary(Panel):
    """Its height is fixed, so that nothing below it ever jumps."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.balancer.changed, workspace.proposer.changed)
        self._workspace = workspace
        self.headline, self.state = label(bold=True, scale=1.2, term="Lower bound"), label()
        self.tiles = [_Tile() for _ in range(10)]
        self.longer = button(LONGER, workspace.proposer.search_longer)
        self.longer.setToolTip("Go on from here, for twice as long")
        words = column(self.headline, self.state)
        words.setSpacing(0)
        for text in (self.headline, self.state):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(words, self.longer, *self.tiles, margin=4, stretch=0)
        layout.setContentsMargins(8, 4, 6, 0)
        self.setLayout(layout)
        self.setFixedHeight(self.tiles[0].sizeHint().height() + 6)

    def refresh(self) -> None:
        document, theme = self._workspace.document, current_theme()
        _write(self.headline, *self._headline())
        _write(self.state, self._state(), theme.faint)
        proposer = self._workspace.proposer
        self.longer.setVisible(proposer.can_search_longer and not proposer.proposal)
        figures = key_figures(document.evaluation) if document.evaluation else []
        for tile, figure in zip(self.tiles, figures, strict=False):
            tile.show_figure(figure, current=not document.state.outdated, coming=self._workspace.balancer.pending)
        for index, tile in enumerate(self.tiles):
            tile.setVisible(index < len(figures))

    def _state(self) -> str:
        document, searching = self._workspace.document, self._workspace.balancer.pending
        valid = document.evaluation is not None and document.evaluation.valid
        if document.running:
            return f"Running line{', valid' * valid}: an edit moves no task"
        if searching and not valid and kernels_are_coming():
            return "First start: the fast search is being set up, and takes over within a minute"
        if document.shows_nearest and searching:
            return "This is the nearest so far"
        if document.shows_nearest:
            return "This is the nearest: mend it by hand, or search longer"
        if valid and favoured_with_copies(document.project):
            return "Draft: only stations with certain tasks may have extra copies"
        follows = "follows every edit" if self._workspace.balancer.auto else "is balanced when you press F5"
        return "Draft, arranged by hand" if document.state.origin == "hand" else f"Draft: the balance {follows}"

    def _headline(self) -> tuple[str, QColor]:
        document, balancer, theme = self._workspace.document, self._workspace.balancer, current_theme()
        state, evaluation = document.state, document.evaluation
        if evaluation and not state.outdated:
            if not evaluation.valid and document.shows_nearest and not document.running:
                return (
                    "No valid balance yet; searching…" if balancer.pending else "No valid balance was found",
                    theme.bad,
                )
            if not evaluation.valid:
                return f"Not valid: {counted(len(evaluation.violations), 'problem')}", theme.bad
            return document.verdict, theme.good if document.is_proved else theme.ink
        if balancer.obstacle:
            return "Cannot be balanced yet", theme.bad
        if balancer.pending:
            return "Balancing…", theme.faint
        if state.result and not state.result.evaluation:
            return "No balance exists" if state.result.reason else state.result.verdict, theme.bad
        return ("Out of date", theme.bad) if evaluation else ("No balance yet", theme.faint)


def _write(widget: QLabel, text: str, colour: QColor) -> None:
    widget.setText(text)
    tint(widget, colour)
