"""Queries for one date, and a night, on a store that holds 250 nights against one that holds 10.

python benchmarks/history.py [SQLite] [PostgreSQL]
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import sqlalchemy as sa
from databases import BACKENDS, POSTGRES, engine_of, scratch, stored_bytes
from synthetic_bank import DAY, tier1_capital, write_bank
from timing import best_seconds, in_fresh_process, verdict

import xtreme
from xtreme.store import Inputs, open_database, runs
from xtreme.store.queries import QUERIES
from xtreme.store.schema.tables import PACKED_TABLES, RESULT_TABLES, RESULTS
from xtreme.store.schema.views import VIEWS

OBLIGORS = 2_000
LISTED = 200
FEW = 10
MANY = 250
QUICK = {"scenarios": 2_048, "draws": 500, "model_risk_laws": "t:5"}
"""These change no result's size but v_model_risk's, and keep the engine's time from hiding the store's."""
_EXPOSURE = "SYN-L0001000"
_OBLIGOR = "SYN-P000100"
_SHOWN = 5
_OF_A_RUN = [
    *PACKED_TABLES.values(),
    *(table for name, table in RESULT_TABLES.items() if RESULTS[name].owner == "run"),
]


def load(address: str) -> None:
    """Import the synthetic bank."""
    with tempfile.TemporaryDirectory() as folder:
        write_bank(Path(folder), OBLIGORS, LISTED)
        xtreme.import_data(folder, db=address)


def night(address: str) -> float:
    """The seconds that a run of the bank's date takes."""
    started = time.perf_counter()
    xtreme.run(DAY, db=address, tier1_capital=tier1_capital(OBLIGORS), **QUICK)
    return time.perf_counter() - started


def date_of(copy: int) -> date:
    """Copies are a week apart, and later than the night itself, so that no night takes one for its previous run."""
    return DAY + timedelta(weeks=copy)


def copy_night(address: str, copies: range) -> None:
    """Store the first run again under other dates, which is far quicker than computing them."""
    with open_database(address) as db:
        for copy in copies:
            facts = {"as_of": date_of(copy), "label": "official", "seed": 0, "fingerprint": "copy"}
            run_id = runs.begin_run(db, {}, **facts, last_load_id=Inputs(db).load_id)
            with db.writing() as connection:
                for table in _OF_A_RUN:
                    rest = ", ".join(table.columns.keys()[1:])
                    connection.exec_driver_sql(
                        f"INSERT INTO {table.name} (run_id, {rest}) "
                        f"SELECT {run_id}, {rest} FROM {table.name} WHERE run_id = 1"
                    )
            runs.end_run(db, run_id, {})


def clone(source: str, target: str) -> None:
    """Make one scratch database a copy of another."""
    if "://" not in source:
        shutil.copy(source, target)
        return
    source_name, target_name = (sa.make_url(address).database for address in (source, target))
    with engine_of(POSTGRES).connect() as server:
        server.exec_driver_sql(f"DROP DATABASE {target_name}")
        server.exec_driver_sql(f"CREATE DATABASE {target_name} TEMPLATE {source_name}")


def analysts_queries(run_id: int) -> dict[str, str]:
    """Each view of a run by its date, one exposure's or obligor's rows of it, and views joined to each other."""
    queries = {}
    for view in VIEWS.values():
        names = [column.name for column in view.columns]
        if "run_id" not in names or "as_of" not in names or "backtest_id" in names or "study_id" in names:
            continue
        queries[view.name] = f"SELECT * FROM {view.name} WHERE as_of = :as_of"
        if "exposure_id" in names:
            queries[f"{view.name}, one exposure"] = f"{queries[view.name]} AND exposure_id = '{_EXPOSURE}'"
            queries[f"{view.name}, by run_id"] = f"SELECT count(obligor_id) FROM {view.name} WHERE run_id = {run_id}"
        if "obligor_id" in names:
            queries[f"{view.name}, one obligor"] = f"{queries[view.name]} AND obligor_id = '{_OBLIGOR}'"
    for other in ("v_allowances", "v_revaluations", "v_risk_contributions"):
        queries[f"v_book joined to {other}"] = (
            f"SELECT b.product, count(*) FROM v_book b JOIN {other} t ON t.run_id = b.run_id "
            "AND t.exposure_id = b.exposure_id WHERE b.as_of = :as_of GROUP BY b.product"
        )
    return queries


def askers(address: str, day: date) -> dict[str, Callable[[], object]]:
    """Each query as a call of ``xtreme.query``, which opens the database too."""
    run_id = xtreme.query("SELECT run_id FROM v_latest_runs WHERE as_of = :day", db=address, day=day).iat[0, 0]
    named = {name: name for name, query in QUERIES.items() if "as_of" in query.parameters}
    calls = {}
    for name, query in (named | analysts_queries(run_id)).items():
        parameters = {"as_of": day} if name in named or ":as_of" in query else {}
        calls[name] = partial(xtreme.query, query, db=address, **parameters)
    return calls


def in_turn(first: Callable[[], object], second: Callable[[], object]) -> tuple[float, float]:
    """The best time of each. They take turns, so that a busy spell of the machine slows both."""
    timings = [(best_seconds(first, 1), best_seconds(second, 1)) for _ in range(7)]
    of_first, of_second = zip(*timings, strict=True)
    return min(of_first), min(of_second)


def by_history(backend: str) -> None:
    """Each query asks for the newest date. The few that slow the most are shown."""
    with scratch(backend) as few, scratch(backend) as many:
        in_fresh_process(load, few)
        in_fresh_process(night, few)
        copy_night(few, range(1, FEW))
        clone(few, many)
        copy_night(many, range(FEW, MANY))
        of_few, of_many = askers(few, date_of(FEW - 1)), askers(many, date_of(MANY - 1))
        seconds = {name: in_turn(of_few[name], of_many[name]) for name in of_few}
        print(f"{backend}: {len(seconds)} queries; {MANY} nights take {stored_bytes(many) / 1e9:.1f} GB")
        ratios = {name: with_many / with_few for name, (with_few, with_many) in seconds.items()}
        for name in sorted(ratios, key=ratios.__getitem__, reverse=True)[:_SHOWN]:
            verdict(f"{backend}: {name}, {MANY} / {FEW} ({seconds[name][0] * 1e3:.0f} ms)", ratios[name], at_most=2)
        early = in_fresh_process(night, few).result
        late = in_fresh_process(night, many).result
        verdict(f"{backend}: a night after {MANY} / after {FEW} ({early:.0f} s)", late / early, at_most=1.2)


if __name__ == "__main__":
    for chosen in [name for name in BACKENDS if name in sys.argv] or BACKENDS:
        by_history(chosen)
