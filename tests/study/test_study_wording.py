"""Studies claim no more and no less than they know."""

from decimal import Decimal

from planner.model.workers import with_absent
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.absence import covers
from planner.study.compare import Option
from planner.study.datasheets import comparison_sheet, sweep_notes
from planner.study.sweep import Range, Sweep
from tests.projects import line, project, sample, task

SETTINGS = Settings(time_limit=60)
CHAIN = project(line(10, task("a", 5), task("b", 9, "a"), task("c", 4, "b")), time_unit="s")


def test_a_saving_against_a_proved_reference_is_at_least_what_was_found(compiled):
    straight, u = (solve_with(CHAIN.with_layout(layout), SETTINGS) for layout in ("straight", "u"))
    options = [Option("Straight", (straight,)), Option("U", (Result(u.evaluation, Decimal(1)),))]
    assert comparison_sheet(options).only("Operators saved", "Saving is").rows[1] == (1, "at least this")
    assert comparison_sheet(options[::-1]).only("Saving is").rows[1] == ("at most this",)


def test_a_sweep_says_what_lies_between_its_steps_and_why_it_is_blank(compiled):
    sweep = Sweep(CHAIN, [Range.parse(0, "5:20:5")])
    sweep.run(SETTINGS)
    between, blank = sweep_notes(sweep)
    assert "3 operators at 9 s" in between
    assert blank.startswith("No balance exists up to 5 s")


def test_each_cover_moves_more_and_runs_faster_than_the_one_before(compiled):
    found = covers(with_absent(sample("pressure-washer"), ["W2", "W5"]), Settings(time_limit=60, effort=12))
    moves, cycles = [own.moves for own in found], [own.cycle for own in found]
    assert len(found) > 1
    assert (moves, cycles) == (sorted(set(moves)), sorted(set(cycles), reverse=True))
