import argparse
import re
from pathlib import Path

from benchmarks import costs, samples
from benchmarks.cases import TABLES, cases_of
from benchmarks.plants import run_manned, run_plants
from benchmarks.simulation import run_simulation
from benchmarks.tables import Plan, run_table
from benchmarks.walking import run_walking
from benchmarks.workers import run_workers
from planner.solver.compiling import cache

OTHERS = (
    "plants",
    "manned",
    "walking",
    "workers",
    "samples",
    "grid",
    "cost",
    "straight-against-u",
    "scale",
    "simulation",
    "window",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="docs/figures.md has the results.")
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        help="the folder of tables and graphs; needed for a table, plants, manned, walking, workers and grid",
    )
    parser.add_argument("table", choices=[*TABLES, *OTHERS], type=lambda name: name.removesuffix(".csv"))
    parser.add_argument("--time-limit", type=float, help="seconds a case; by default the table's usual limit")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=1, help="for cost: run so many seeds")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--parameter", metavar="NAME=VALUE", action="append", default=[])
    parser.add_argument("--only", metavar="PATTERN", default="", help="just the cases whose name matches")
    parser.add_argument(
        "--peers", action="store_true", help="also run didppy and a plain CP-SAT model (the extra `peers`)"
    )
    parser.add_argument(
        "--keep", metavar="FILE", type=Path, help="for cost: keep the integer model's slow runs here, and reuse them"
    )
    arguments = parser.parse_args()
    name, seconds = arguments.table, arguments.time_limit
    if arguments.data is None and name in (*TABLES, "plants", "manned", "walking", "workers", "grid"):
        parser.error(f"{name} needs the data folder")
    cache.wait_until_ready()
    if name != "window":
        _load_solvers()
    if name in TABLES:
        parameters = dict(text.split("=", 1) for text in arguments.parameter)
        cases = [case for case in cases_of(arguments.data, name) if re.search(arguments.only, case.name)]
        run_table(
            cases, Plan(seconds or TABLES[name][1], arguments.seed, arguments.method, parameters, arguments.peers)
        )
    elif name == "plants":
        run_plants(arguments.data, seconds or 10, arguments.seed, arguments.only)
    elif name == "manned":
        run_manned(arguments.data, seconds, arguments.seed, arguments.only)
    elif name == "walking":
        run_walking(arguments.data, seconds or 2, arguments.seed)
    elif name == "workers":
        run_workers(arguments.data, seconds, arguments.seed, arguments.only)
    elif name == "cost":
        seeds = range(arguments.seed, arguments.seed + arguments.seeds)
        costs.against_integer_model(seconds or 10, seeds, arguments.only, arguments.keep)
    elif name == "straight-against-u":
        costs.straight_against_u(seconds or 3, arguments.seed, arguments.method)
    elif name == "samples":
        samples.run_samples()
    elif name == "grid":
        samples.run_grid(arguments.data)
    elif name == "simulation":
        run_simulation()
    elif name == "scale":
        from benchmarks.scale import run_scale

        run_scale()
    else:
        from benchmarks.window import run_window

        run_window()


def _load_solvers() -> None:
    """So that the first case is timed like the others."""
    import planner.solver.exact.search  # noqa: F401
    from planner.solver.compiling.warm_up import load_kernels

    load_kernels()


if __name__ == "__main__":
    main()
