"""The one way that kernels are compiled, and the small helpers they share."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from planner.solver.compiling import cache

Array = NDArray[Any]
_F = TypeVar("_F", bound=Callable[..., Any])
# Nothing is allocated, so numba's reference counting can be off. It would cost more than the work in small helpers.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _F) -> _F:
    """An entry point, called from Python and cached on disk."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = os.environ.get("LINE_PLANNER_KERNELS") or str(cache.folder())
    try:
        return cast(_F, numba.njit(cache=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous


def helper(function: _F) -> _F:
    """Called only from kernels, and merged into them: passing a tuple of arrays to a real call is slow."""
    return cast(_F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def routine(function: _F) -> _F:
    """A helper that stays a function of its own, which is quicker to compile. For what seldom runs."""
    return cast(_F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


@helper
def has(bits: Array, index: int) -> bool:
    return bool((bits[index >> 6] >> (index & 63)) & 1)


@helper
def flip(bits: Array, index: int) -> None:
    bits[index >> 6] ^= 1 << (index & 63)


@helper
def lowest_bit(word: int) -> int:
    return trailing_zeros(word)  # type: ignore[no-any-return]


@helper
def fill(array: Array, value: float) -> None:
    for index in range(array.size):
        array[index] = value


@helper
def copy(source: Array, target: Array) -> None:
    for index in range(source.size):
        target[index] = source[index]


@helper
def chance(dice: Array) -> float:
    """A random number from 0 up to 1. `dice` holds the state of a 64-bit linear congruential generator."""
    dice[0] = dice[0] * 6364136223846793005 + 1442695040888963407
    return (np.int64(dice[0] >> 24) & 0xFFFFFFFFFF) * (1.0 / 0x10000000000)


@helper
def roll(dice: Array, sides: int) -> int:
    return int(chance(dice) * sides)
