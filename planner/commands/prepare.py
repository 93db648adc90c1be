import sys
from argparse import Namespace
from importlib import import_module

from planner.solver import cpp_runtime
from planner.solver.compiling import cache


def run(_: Namespace) -> int:
    cpp_runtime.require()
    cache.forget_failure()
    while cache.start_compiling():
        if notice := cache.notice():
            print(notice, file=sys.stderr)
        if cache.wait_until_ready() and cache.load(_load_kernels):
            print("The fast search is ready.")
            return 0
    print(cache.notice(), file=sys.stderr)
    return 3


def _load_kernels() -> None:
    import_module("planner.solver.compiling.warm_up").load_kernels()
