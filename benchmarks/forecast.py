"""What the forecast adds to a night on the real book, once its past year ends have been fitted.

python benchmarks/forecast.py

The night without it is the same night, under settings that ask for more years and firms than there are.
"""

import time

from databases import scratch
from timing import DATA, verdict

import xtreme

ROUNDS = 4
WITHOUT = {"min_forecast_years": 1000, "min_signal_firms": 1_000_000}


def seconds_of_night(address: str, **settings: int) -> float:
    started = time.perf_counter()
    xtreme.run("2015-12-31", db=address, **settings)
    return time.perf_counter() - started


def main() -> None:
    with scratch("SQLite") as address:
        xtreme.import_data(DATA / "us-book", db=address)
        seconds_of_night(address, **WITHOUT)  # so that compiling the kernels is not timed
        first = seconds_of_night(address)
        rounds = [(seconds_of_night(address, **WITHOUT), seconds_of_night(address)) for _ in range(ROUNDS)]
    without, with_forecast = (min(timings) for timings in zip(*rounds, strict=True))
    print(f"Without the forecast {without:.1f} s; with it {with_forecast:.1f} s, and {first:.1f} s the first time")
    verdict("The night with the forecast / without", with_forecast / without, at_most=1.25)


if __name__ == "__main__":
    main()
