"""What the benchmarks share: the data folder, a timer, and one way to print a ratio against its target."""

import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

DATA = Path(os.environ.get("XTREME_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several timings, which is the one least disturbed by other processes."""
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


class Measured(NamedTuple):
    """What a function returned, and the peak memory of the process that ran it."""

    result: Any
    gigabytes: float


def _with_peak(work: Callable[..., Any], *arguments: Any) -> Measured:
    result = work(*arguments)
    status = Path("/proc/self/status").read_text().splitlines()
    peak = next(line for line in status if line.startswith("VmHWM"))  # such as "VmHWM:  81234 kB"
    kibibytes = int(peak.split()[1])
    return Measured(result, kibibytes * 1024 / 1e9)


def in_fresh_process(work: Callable[..., Any], *arguments: Any) -> Measured:
    """Call ``work`` in a new process, so that the peak memory is its alone. Needs Linux."""
    with ProcessPoolExecutor(max_workers=1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def verdict(name: str, value: float, *, at_least: float | None = None, at_most: float | None = None) -> None:
    """Print a figure, its target, and whether it met it."""
    high_enough = at_least is None or value >= at_least
    low_enough = at_most is None or value <= at_most
    outcome = "met" if high_enough and low_enough else "MISSED"
    target = f">= {at_least:,g}" if at_least is not None else f"<= {at_most:,g}"
    print(f"{name:<68}{value:>12,.2f}   target {target:<10} {outcome}", flush=True)
