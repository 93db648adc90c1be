"""Python lists as the flat arrays that kernels read."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from planner.solver.problem.instance import Ints


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def ragged(rows: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Where each row starts, with one more entry for the end, and the rows end to end."""
    return np.cumsum(ints(chain([0], map(len, rows)))), ints(chain.from_iterable(rows))


def hash_keys(size: int) -> Ints:
    return np.random.default_rng(0).integers(0, 2**63, size, dtype=np.int64)
