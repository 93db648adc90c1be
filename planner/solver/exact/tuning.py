"""The tuned numbers of the exact side. None of them affects what is true, only how soon it is found."""

SIZE_PER_SECOND = 6000
"""The `model_size` that one second is worth. Beyond it, building and presolving leave no time to search."""
LARGEST_BESIDE_OTHERS = 150_000
"""The largest `model_size` in the method `auto`, however long the time limit: the other searches gain more."""
LARGEST_ALONE = 400_000
"""The largest `model_size` in the method `exact`."""
IMPORT_SECONDS = 0.4
"""What importing OR-Tools takes. It holds the GIL, so the other searches lose this time too."""

SHARE = 1.5
"""CP-SAT's part of the time for the objective, where another search has about 1."""
SMALL_SHARE = 0.25
FEW_TASKS = {"cost": 30, "cycle_time": 150}
"""Beyond so many tasks CP-SAT seldom proves these goals, and the other searches make better use of the time."""
HEAD_START = 0.02
"""Seconds that each other search gets first. They settle most small projects before OR-Tools could be imported."""
SMALL_PROJECT = 60
"""Up to so many tasks, CP-SAT always takes turns while there is no balance: nothing else can prove that none exists."""

TIMELINES_AT_ONCE = 8
"""Up to so many combinations of models are all timed from the start. More are added as they prove necessary."""
MOST_COMBINATIONS = 5000
"""Each solution is tried with every combination, in Python, so many more than this hold up the search."""

SPARE_POSITIONS = 2
"""Beyond one for each operator of an average line, on the short floor where a first balance is sought."""

FIRST_ROUND_SECONDS = 0.5
"""Most proofs on 30 tasks take less. Rounds come in pairs, each pair four times as long as the last."""
FIRST_ROUND_WORK = 0.05
"""The same in CP-SAT's own measure, for a repeatable run."""
MANY_THREADS = 4
"""With fewer, a full presolve costs more than it saves."""
