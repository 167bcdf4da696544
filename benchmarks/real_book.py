"""Importing the real book's prices against pandas, and its 13-year study against that import.

python benchmarks/real_book.py
"""

import sqlite3
import time
from contextlib import closing
from datetime import date

import pandas as pd
from databases import BACKENDS, engine_of, scratch
from timing import DATA, in_fresh_process, verdict

import xtreme
from xtreme.jobs.review.periods import Period
from xtreme.jobs.review.study import StudyPlan, run_study
from xtreme.settings import Settings
from xtreme.store import open_database

PRICES = DATA / "us-book" / "prices.csv.gz"
PERIODS = (Period("pre", 2000, 2006), Period("crisis", 2007, 2009), Period("post", 2010, 2012))


def with_pandas(address: str) -> float:
    """On SQLite through the plain driver, which is pandas's fastest way."""
    started = time.perf_counter()
    if "://" in address:
        connection = engine_of(address).execution_options(isolation_level="READ COMMITTED").connect()
    else:
        connection = sqlite3.connect(address)
    with closing(connection):
        pd.read_csv(PRICES).to_sql("prices", connection, index=False, chunksize=100_000)
        connection.commit()
    return time.perf_counter() - started


def with_xtreme(address: str) -> float:
    xtreme.import_data(DATA / "us-book" / "obligors.csv", db=address)
    started = time.perf_counter()
    xtreme.import_data(PRICES, db=address)
    return time.perf_counter() - started


def study(address: str) -> float:
    started = time.perf_counter()
    with open_database(address) as db:
        run_study(db, Settings(), StudyPlan(2000, 2012, periods=PERIODS, book_as_of=date(2015, 12, 31)))
    return time.perf_counter() - started


def main() -> None:
    for backend in BACKENDS:
        with scratch(backend) as address:
            plain, _ = in_fresh_process(with_pandas, address)
        with scratch(backend) as address:
            ours, gigabytes = in_fresh_process(with_xtreme, address)
            print(f"{backend}: pandas {plain:.1f} s, ours {ours:.1f} s")
            verdict(f"{backend}: import time, ours / pandas", ours / plain, at_most=1)
            verdict(f"{backend}: import, GB", gigabytes, at_most=1)
            xtreme.import_data(DATA / "us-book", db=address)
            xtreme.run("2015-12-31", db=address)  # so that compiling the kernels is not timed
            seconds, gigabytes = in_fresh_process(study, address)
            verdict(f"{backend}: the study's {seconds:.0f} s / the import's", seconds / ours, at_most=10)
            verdict(f"{backend}: study, GB", gigabytes, at_most=2)


if __name__ == "__main__":
    main()
