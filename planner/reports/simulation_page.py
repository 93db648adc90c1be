"""Running the line: the report's pages on what the balance delivers, and on what would raise that."""

from planner.charts.theme import LIGHT
from planner.charts.time_shares import ShareChart
from planner.reports.pages import Pages
from planner.study.simulation import advice_sheets, sheets
from planner.study.simulation.running import Simulation
from planner.study.simulation.steadier import Advice
from planner.study.simulation.variation import forgotten_warning

_STATIONS_SHOWN = 30
"""More would not fit the page."""


def write_delivery(pages: Pages, simulation: Simulation) -> None:
    """For the first page, whose other figures are those on paper."""
    short = simulation.reaches_demand is False
    text = f"Simulated: {' '.join(sheets.headline(simulation))} See “Running the line”."
    pages.paragraph(text, LIGHT.bad if short else LIGHT.ink, bold=short)
    _warn_of_forgotten_lines(pages, simulation)


def _warn_of_forgotten_lines(pages: Pages, simulation: Simulation) -> None:
    if warning := forgotten_warning(simulation.flow.project):
        pages.paragraph(warning, LIGHT.bad, bold=True)


def write_simulation(pages: Pages, simulation: Simulation) -> None:
    pages.new_page()
    pages.heading("Running the line", 22)
    for sentence in sheets.headline(simulation):
        pages.paragraph(sentence, size=12)
    _warn_of_forgotten_lines(pages, simulation)
    pages.key_figures(sheets.key_figures(simulation))
    worst = sorted(simulation.stations, key=lambda own: (-own.stops, -own.working))[:_STATIONS_SHOWN]
    numbers = {own.station.number for own in worst}
    chart = ShareChart(simulation, [own for own in simulation.stations if own.station.number in numbers])
    some = len(worst) < len(simulation.stations)
    pages.heading(chart.title + f": the {len(worst)} stations that stop the line most" * some)
    pages.chart(chart)
    pages.paragraph(sheets.shares_sheet(simulation).footnote, LIGHT.faint)
    pages.heading("How it was run")
    for note in sheets.notes(simulation):
        pages.paragraph(note, bullet=True)


def write_advice(pages: Pages, advice: Advice) -> None:
    pages.new_page()
    pages.heading("Making it steadier", 22)
    if verdict := advice_sheets.advice_verdict(advice):
        pages.paragraph(verdict, size=12, bold=True)
    changes = zip(advice_sheets.TITLES, advice_sheets.changes(advice), strict=True)
    for title, change in sorted(changes, key=lambda pair: not (pair[1].gain and pair[1].gain.after.reaches_demand)):
        if finding := advice_sheets.finding(advice, change):
            pages.heading(title, 12)
            pages.paragraph(finding)
    pages.heading("How it was run")
    for note in advice_sheets.advice_notes(advice):
        pages.paragraph(note, bullet=True)
