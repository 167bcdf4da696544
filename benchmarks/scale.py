"""A synthetic night of 10,000 obligors and one of 100,000; and nights and queries on a store that holds 250 nights.

python benchmarks/scale.py [size] [history] [SQLite] [PostgreSQL]
"""

import sys
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial, wraps
from typing import Any, NamedTuple

from databases import BACKENDS, scratch, stored_bytes
from timing import best_seconds, in_fresh_process, verdict

import xtreme
from xtreme.seeds.demo import demo_book
from xtreme.store import Inputs, open_database, runs
from xtreme.store.queries import QUERIES
from xtreme.store.schema.tables import RESULT_TABLES, RESULTS

DAY = date(2012, 12, 31)


class NightTime(NamedTuple):
    seconds: float
    in_store: float
    """Of those, the seconds spent reading, writing and converting."""


def load(address: str, firms: int) -> None:
    """Import a synthetic book with one year of prices."""
    for kind, frame in demo_book(0, firms, DAY.year, DAY.year).items():
        xtreme.import_data(frame, kind, db=address)


def night(address: str) -> NightTime:
    """Run the date, with a stopwatch on each of the store's functions that a night calls."""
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

    for name in ("read", "prices", "latest_date", "latest_price_date"):
        setattr(Inputs, name, timed(getattr(Inputs, name)))
    for name in ("begin_run", "end_run", "catalogue_matrices"):
        setattr(runs, name, timed(getattr(runs, name)))
    started = time.perf_counter()
    xtreme.run(DAY, db=address)
    return NightTime(time.perf_counter() - started, in_store)


def by_size(backend: str) -> None:
    """Time, memory and storage of a night, at two sizes of book."""
    seconds = {}
    for firms in (10_000, 100_000):
        with scratch(backend) as address:
            in_fresh_process(load, address, firms)
            before = stored_bytes(address)
            took, gigabytes = in_fresh_process(night, address)
            seconds[firms] = took.seconds
            grown = (stored_bytes(address) - before) / 1e6
            print(
                f"{backend}, {firms:,} obligors: {seconds[firms]:.0f} s; inputs {before / 1e6:.0f} MB, night "
                f"{grown:.0f} MB"
            )
            verdict(f"{backend}, {firms:,}: GB", gigabytes, at_most=4)
            verdict(f"{backend}, {firms:,}: share of the time in the store", took.in_store / took.seconds, at_most=0.5)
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


def query_seconds(address: str) -> dict[str, float]:
    """The time of each named query that asks for one date."""
    names = [name for name, query in QUERIES.items() if "as_of" in query.parameters]
    return {name: best_seconds(partial(xtreme.query, name, db=address, as_of=DAY), 7) for name in names}


def by_history(backend: str) -> None:
    """Queries and a night with 250 nights stored, against the same with few."""
    with scratch(backend) as address:
        in_fresh_process(load, address, 10_000)
        in_fresh_process(night, address)
        early = in_fresh_process(night, address).result.seconds
        copy_night(address, range(1, 9))
        with_few = query_seconds(address)
        copy_night(address, range(9, 249))
        with_many = query_seconds(address)
        for name, few in with_few.items():
            verdict(f"{backend}: {name}, 250 nights / 10 ({few * 1e3:.0f} ms)", with_many[name] / few, at_most=2)
        late = in_fresh_process(night, address).result.seconds
        verdict(f"{backend}: a night after 250 / after one ({early:.0f} s)", late / early, at_most=1.2)


if __name__ == "__main__":
    parts = {"size": by_size, "history": by_history}
    chosen_parts = [name for name in parts if name in sys.argv] or list(parts)
    chosen_backends = [name for name in BACKENDS if name in sys.argv] or list(BACKENDS)
    for part in chosen_parts:
        for backend in chosen_backends:
            parts[part](backend)
