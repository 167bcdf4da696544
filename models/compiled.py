"""How kernels are compiled and spread over cores.

Kernels release the interpreter lock and run on plain threads. Numba's own thread pool is not used, because its
default layer aborts when two threads call into it, as the scheduler's and Dask's do.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba

from ..errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Compile with Numba, and cache the machine code if there is any folder to keep it in."""
    options = {"nogil": True, "error_model": "numpy", **options}

    def compile_(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # neither the install nor the user's cache folder is writable
            return cast(Function, numba.njit(**options)(function))

    return compile_


def thread_count(threads: int | None) -> int:
    """The threads asked for, or every core that this process may use."""
    if threads is None:
        if hasattr(os, "sched_getaffinity"):  # not on macOS or Windows
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads is {threads}; it must be at least 1")
    return threads


def in_blocks(work: Callable[[int, int], Result], count: int, block: int, threads: int | None = None) -> list[Result]:
    """Call ``work(start, stop)`` on each block of ``range(count)``, and return the results in block order.

    The blocks do not depend on the number of threads, so neither does anything summed over them.
    """
    starts = range(0, count, block)
    stops = [min(start + block, count) for start in starts]
    workers = min(thread_count(threads), len(starts))
    if workers <= 1:
        return list(map(work, starts, stops))
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, starts, stops))
