"""The commands and their flags."""

from argparse import ArgumentParser
from typing import get_args

from planner.files.skills.options import Kind, WorkersIn
from planner.files.tables.options import ROLE_NAMES
from planner.model.project import Layout, Objective
from planner.solver.methods import METHODS

CHARTS = ("gantt", "floor", "loads", "graph")


def add_commands(parser: ArgumentParser) -> list[str]:
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="planner")

    def command(name: str, purpose: str, *, one_file: bool = True) -> ArgumentParser:
        own = commands.add_parser(name, help=purpose, description=purpose[0].upper() + purpose[1:] + ".")
        if one_file:
            own.add_argument("file", metavar="FILE", help="a project, a task table, or an .alb or .IN2 graph")
        return own

    solve = command("solve", "find the best balance")
    solve.add_argument("-o", "--output", metavar="PROJECT", help="save the project with the balance")
    check = command("check", "list the violations of the stored balance")
    convert = command("convert", "make a project, with a line for each task table or graph", one_file=False)
    convert.add_argument("files", metavar="FILE", nargs="+")
    convert.add_argument("-o", "--output", metavar="PROJECT", required=True)
    sweep = command("sweep", "try a range of cycle times")
    sweep.add_argument(
        "--range",
        metavar="FROM:TO:STEP",
        action="append",
        required=True,
        help="once for each line swept, in line order",
    )
    compare = command("compare", "compare layouts, and lines together against separately")
    compare.add_argument("--methods", action="store_true", help="compare the methods instead")
    people = command("people", "say who covers an absence, and who is hard to replace")
    simulate = command("simulate", "run the line with varying times, and say what it delivers")
    simulate.add_argument("--cycles", metavar="N", type=int, help="after the warm-up (default: 10000)")
    moving = simulate.add_mutually_exclusive_group()
    moving.add_argument("--buffer", metavar="B", type=int, help="run unpaced, with B places between positions")
    moving.add_argument("--paced", action="store_true", help="run paced, even if the project has buffers")
    simulate.add_argument("--steadier", action="store_true", help="look for what would raise the output")
    simulate.add_argument("-o", "--output", metavar="PROJECT", help="save the project with the steadier balance")
    sequence = command("sequence", "find the launch order of the models that stops the line least")
    sequence.add_argument("--units", metavar="N", type=int, required=True, help="in one repetition")
    sequence.add_argument(
        "-o", "--output", metavar="OUT", help=".csv or .xlsx for the launch list, .json for the project with it"
    )
    report = command("report", "write a report; solves first if no balance is stored")
    report.add_argument("-o", "--output", metavar="OUT", required=True, help=".pdf, .xlsx, .csv, .svg or .png")
    report.add_argument("--chart", choices=CHARTS, default="gantt", help="what an .svg or .png shows")
    report.add_argument("--burden", metavar="NAME", help="draw this burden of each station against its limit")
    report.add_argument("--paper", choices=("a4", "letter"), default="a4", type=str.lower)
    command("template", "write a blank task table", one_file=False).add_argument(
        "-o", "--output", metavar="XLSX", required=True
    )
    command("prepare", "compile the fast search now, and not at first use", one_file=False)
    command("shortcut", "put Line Planner in the desktop's menu", one_file=False).add_argument(
        "--remove", action="store_true", help="take it out again"
    )

    for own in (sweep, compare):
        own.add_argument("-o", "--output", metavar="OUT", help="write the table to a .csv or .xlsx file")
    for own in (solve, check, sweep, compare, people, simulate, sequence):
        own.add_argument("--json", action="store_true", help="print JSON")
    for own in (solve, sweep, compare, people, report):
        _add_search_flags(own, "seconds for each solve (default: 1 to 60, by size; 1 in a study)")
    _add_search_flags(simulate, "seconds for each solve (default: a repeatable effort; 1 for --steadier)")
    _add_search_flags(sequence, "seconds for the search for the order (default: about 3)")
    for own in (solve, check, convert, sweep, compare, people, simulate, sequence, report):
        _add_project_flags(own)
        _add_worker_flags(own)
        _add_table_flags(own)
    return list(commands.choices)


def _add_search_flags(parser: ArgumentParser, about_time: str) -> None:
    group = parser.add_argument_group("the search")
    group.add_argument("--time-limit", metavar="S", type=float, help=about_time)
    group.add_argument("--seed", metavar="N", type=int, default=0)
    group.add_argument(
        "--effort", metavar="N", type=int, help="search rounds in place of a time limit: repeatable for a seed"
    )
    group.add_argument("--method", metavar="NAME", choices=list(METHODS), default="auto", help=", ".join(METHODS))
    group.add_argument(
        "--parameter", metavar="NAME=VALUE", action="append", default=[], help="a parameter of a paper's method"
    )


def _add_project_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("changes to the project")
    group.add_argument("--layout", choices=get_args(Layout))
    group.add_argument(
        "--cycle-time", metavar="C", nargs="+", action="extend", help="one for all lines, or one for each"
    )
    group.add_argument("--minimise", choices=get_args(Objective), type=lambda text: text.replace("-", "_"))
    group.add_argument("--max-stations", metavar="K", type=int, help="the most operators")
    group.add_argument("--max-positions", metavar="Q", type=int)
    group.add_argument("--max-moves", metavar="M", type=int, help="tasks that may move from the stored balance")
    group.add_argument(
        "--max-copies", metavar="K", type=int, help="operators side by side at any station; 1 for no copies"
    )
    group.add_argument(
        "--operators-per-workplace", metavar="N", type=int, help="how many may work on one side of a workpiece"
    )
    group.add_argument("--walking-time", metavar="T", help="for one walk between the two workplaces of a station")
    group.add_argument(
        "--station-limit", metavar="NAME=MOST", action="append", default=[], help="of a burden, such as Strain=12"
    )
    group.add_argument("--variation", metavar="P", help="every task's standard deviation, in percent of its time")
    group.add_argument("--drift", metavar="P", help="how long an operator may run on, in percent of the cycle")
    group.add_argument(
        "--split-long-tasks", action="store_true", help="cut tasks longer than the cycle into equal parts"
    )


def _add_worker_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("today's workers")
    group.add_argument("--absent", metavar="WORKER", nargs="+", action="extend", default=[], help="such as W2 W5")
    group.add_argument("--skills", metavar="FILE", help="a skill matrix of workers against tasks")
    group.add_argument("--skill-kind", choices=get_args(Kind), help="what its cells hold")
    group.add_argument(
        "--skill-level", metavar="LEVEL=PACE", nargs="+", action="extend", default=[], help="such as I=0 L=80 U=100"
    )
    group.add_argument("--skill-empty", choices=("cannot", "can"), help="what an empty cell means (default: cannot)")
    group.add_argument("--skill-sheet", metavar="NAME")
    group.add_argument("--workers-in", choices=get_args(WorkersIn))


def _add_table_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading a task table, where the guess is wrong")
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--header-row", metavar="N", type=int, help="0 for a table with no header")
    group.add_argument("--columns", metavar="ROLE,...", help=f"from the left: {', '.join(ROLE_NAMES)}")
    group.add_argument("--order", choices=("sequence", "free"), help="how to take a table with no precedence")
    group.add_argument("--links", metavar="FILE", help="a second file with the precedence: pairs, a matrix or arrows")
    group.add_argument("--stray-links", choices=("skip",), help="leave out listed links to tasks that the table lacks")
    group.add_argument("--model-sheets", action="store_true", help="each sheet holds the tasks of one model")
    group.add_argument("--hidden-rows", choices=("keep", "skip"), help="rows that are hidden or struck through")
    group.add_argument("--total-rows", choices=("keep", "skip"), help="rows whose time is the sum of their neighbours'")
    group.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: a point or a comma")
    group.add_argument("--clock", choices=("mm:ss", "hh:mm"), help="what a time typed as 1:30 means")
    group.add_argument("--encoding", metavar="NAME")
    group.add_argument("--separator", metavar="CHARACTER", help='"tab" for a tab')
