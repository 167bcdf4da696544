"""What the benchmarks share: the data folder, a timer, and one way to print a ratio against its target."""

import os
import time
from collections.abc import Callable
from pathlib import Path

DATA = Path(os.environ.get("XTREME_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several timings, which is the one least disturbed by other processes."""
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


def verdict(name: str, value: float, *, at_least: float | None = None, at_most: float | None = None) -> None:
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    target = f">= {at_least:,g}" if at_least is not None else f"<= {at_most:,g}"
    print(f"{name:<68}{value:>12,.2f}   target {target:<10} {'met' if met else 'MISSED'}", flush=True)
