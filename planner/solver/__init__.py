"""Private. Finds balances and bounds. Every answer passes the checker before anyone sees it."""

from planner.solver import cpp_runtime

# Every import of OR-Tools or numba passes through here first, in whichever process.
cpp_runtime.load()
