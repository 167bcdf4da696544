"""A synthetic night of 10,000 obligors and one of 100,000; and nights and queries on a store that holds 250 nights.

python benchmarks/scale.py [size] [history] [SQLite] [PostgreSQL]
"""

import sys
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import wraps
from typing import Any

from databases import BACKENDS, scratch, stored_bytes
from timing import best_seconds, in_fresh_process, verdict

import xtreme
from xtreme.seeds.demo import demo_book
from xtreme.store import Inputs, open_database, runs
from xtreme.store.queries import QUERIES
from xtreme.store.schema.tables import RESULT_TABLES, RESULTS

DAY = date(2012, 12, 31)


def load(address: str, firms: int) -> None:
    for kind, frame in demo_book(0, firms, DAY.year, DAY.year).items():
        xtreme.import_data(frame, kind, db=address)


def night(address: str) -> tuple[float, float]:
    """Its seconds, and those spent in the store: reading, writing and converting."""
    in_store = 0.0

    def timed(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def call(*arguments: Any, **options: Any) -> Any:
            nonlocal in_store
            started = time.perf_counter()
            result = function(*arguments, **options)
            in_store += time.perf_counter() - started
            return result

        return call

    for owner, names in (
        (Inputs, "read prices latest_date latest_price_date"),
        (runs, "begin_run end_run catalogue_matrices"),
    ):
        for name in names.split():
            setattr(owner, name, timed(getattr(owner, name)))
    started = time.perf_counter()
    xtreme.run(DAY, db=address)
    return time.perf_counter() - started, in_store


def by_size(backend: str) -> None:
    seconds = {}
    for firms in (10_000, 100_000):
        with scratch(backend) as address:
            in_fresh_process(load, address, firms)
            before = stored_bytes(address)
            (seconds[firms], in_store), gigabytes = in_fresh_process(night, address)
            grown = (stored_bytes(address) - before) / 1e6
            print(
                f"{backend}, {firms:,} obligors: {seconds[firms]:.0f} s; inputs {before / 1e6:.0f} MB, night "
                f"{grown:.0f} MB"
            )
            verdict(f"{backend}, {firms:,}: GB", gigabytes, at_most=4)
            verdict(f"{backend}, {firms:,}: share of the time in the store", in_store / seconds[firms], at_most=0.5)
    verdict(f"{backend}: time of 100,000 / time of 10,000", seconds[100_000] / seconds[10_000], at_most=12)


def copy_night(address: str, days: range) -> None:
    """Store the first run again under earlier dates, which is far quicker than computing them."""
    with open_database(address) as db:
        for back in days:
            facts = {"as_of": DAY - timedelta(7 * back), "label": "official", "seed": 0, "fingerprint": "copy"}
            run_id = runs.begin_run(db, {}, **facts, last_load_id=Inputs(db).load_id)
            with db.writing() as connection:
                for table in (RESULT_TABLES[name] for name, result in RESULTS.items() if result.owner == "run"):
                    rest = ", ".join(table.columns.keys()[1:])
                    connection.exec_driver_sql(
                        f"INSERT INTO {table.name} SELECT {run_id}, {rest} FROM {table.name} WHERE run_id = 1"
                    )
            runs.end_run(db, run_id, {})
        if not db.path:
            with db.writing() as connection:
                connection.exec_driver_sql("ANALYZE")


def by_history(backend: str) -> None:
    names = [name for name, query in QUERIES.items() if "as_of" in query.parameters]
    with scratch(backend) as address:
        in_fresh_process(load, address, 10_000)
        in_fresh_process(night, address)
        (first, _), _ = in_fresh_process(night, address)
        timings = []
        for days in (range(1, 9), range(9, 249)):
            copy_night(address, days)
            timings.append(
                {name: best_seconds(lambda n=name: xtreme.query(n, db=address, as_of=DAY), 7) for name in names}
            )
        for name in names:
            few, many = (each[name] for each in timings)
            verdict(f"{backend}: {name}, 250 nights / 10 ({few * 1e3:.0f} ms)", many / few, at_most=2)
        (last, _), _ = in_fresh_process(night, address)
        verdict(f"{backend}: a night after 250 / after one ({first:.0f} s)", last / first, at_most=1.2)


if __name__ == "__main__":
    asked = set(sys.argv[1:])
    for part in sorted(asked & {"size", "history"}) or ("size", "history"):
        for backend in sorted(asked & set(BACKENDS)) or BACKENDS:
            {"size": by_size, "history": by_history}[part](backend)
