"""The life of a run. Its results appear in one transaction, together with its success."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import pandas as pd
import sqlalchemy as sa

from ..builds import Build, this_build
from ..errors import InputError, TransientError
from ..models.book.reconciliation import MATURED
from .approvals import APPROVAL_TURN, is_approved
from .bulk import write, write_compactly
from .database import Database, now, user_of
from .fetching import read_rows
from .loads import LOAD_TURN
from .packing import write_packed
from .run_register import Run, find_runs
from .schema.columns import GLOSSARY
from .schema.packed import PACKED
from .schema.tables import (
    DETAIL_TABLES,
    EMPTY,
    LATEST_RUNS,
    LOADS,
    MATRICES,
    OWNERS,
    POOLS,
    RESULT_TABLES,
    RESULTS,
    RUNS,
)
from .schema.unpacking import stored_rows
from .sqlite import use_small_cache
from .statistics import refresh_statistics

Results = Mapping[str, Any]
"""Each result's ``ResultRows``, by its name."""
_LARGEST_ID = 2**31 - 1


def get_run(db: Database, run_id: int) -> Run:
    """A run that has results, whether or not a later one has taken its place."""
    found = find_runs(db, latest=False, run_id=run_id) if 0 < run_id <= _LARGEST_ID else []
    if not found:
        raise InputError(f"there is no run {run_id}; see v_runs")
    if found[0].status != "succeeded":
        raise InputError(f"run {run_id} has no results: its status is {found[0].status}")
    return found[0]


def read_result(db: Database, name: str, owner_id: int, **equal: Any) -> pd.DataFrame:
    """The stored rows of one run, study or backtest, in key order."""
    result = RESULTS[name]
    source = f"{stored_rows(result, db.engine.dialect.name)} WHERE {result.owner}_id = :owner{_and_equal(equal)}"
    with db.reading() as connection:
        return read_rows(connection, result.key, result.values, source, owner=owner_id, **equal)


def read_runs(db: Database, name: str, run_ids: Mapping[date, int], **equal: Any) -> pd.DataFrame:
    """The stored rows of several runs, each under its date in the column as_of."""
    result = RESULTS[name]
    listed = ", ".join(map(str, run_ids.values())) or "NULL"
    source = f"{stored_rows(result, db.engine.dialect.name)} WHERE run_id IN ({listed}){_and_equal(equal)}"
    with db.reading() as connection:
        rows = read_rows(connection, (GLOSSARY["run_id"], *result.key), result.values, source, **equal)
    days = {run_id: day for day, run_id in run_ids.items()}
    return rows.drop(columns="run_id").assign(as_of=rows["run_id"].map(days).astype(object))


def _and_equal(values: Mapping[str, Any]) -> str:
    return "".join(f" AND {column} = :{column}" for column in values)


def reporting_currency_of(db: Database, run_id: int) -> str | None:
    """The currency of the run's amounts, if anything named it."""
    bases = read_result(db, "exchange_rates", run_id)["base"]
    return bases.iloc[0] if len(bases) else None


def exposure_by_obligor(db: Database, run_id: int) -> pd.Series:
    """The EAD in the run's book, without what has matured."""
    rows = f"{stored_rows(RESULTS['book'], db.engine.dialect.name)} WHERE run_id = :run"
    query = f"SELECT obligor_id, sum(ead) AS ead FROM {rows} AND coalesce(reason, '') <> :matured GROUP BY obligor_id"
    return db.frame(query, run=run_id, matured=MATURED).astype({"obligor_id": "str"}).set_index("obligor_id")["ead"]


def stored_signals(db: Database, fingerprint: str, build: Build, last_load_id: int) -> pd.DataFrame:
    """The rows of v_cycle_signals, with their last_load_id, that this build stored under these settings by this load.

    The newest inputs come last.
    """
    return db.frame(
        "SELECT s.year, s.signal_value, s.firms, s.currency, r.last_load_id "
        "FROM runs r JOIN run_cycle_signals s ON s.run_id = r.run_id WHERE r.fingerprint = :fingerprint "
        "AND r.build = :build AND r.libraries = :libraries AND r.last_load_id <= :load "
        "ORDER BY r.last_load_id, r.run_id",
        fingerprint=fingerprint,
        build=build.id,
        libraries=build.libraries,
        load=last_load_id,
    )


def stored_settings(db: Database, run_id: int) -> dict[str, Any]:
    """The settings that the run had, with its stress and sample if it had any."""
    return {name: json.loads(value) for name, value in read_result(db, "run_settings", run_id).to_numpy()}


def stored_pool(db: Database, run_id: int) -> str | None:
    """What ``end_run`` was given, unless the run has been pruned."""
    with db.reading() as connection:
        return connection.scalar(sa.select(POOLS.c.content).filter_by(run_id=run_id))


def _write_all(connection: sa.Connection, frames: Results, **owner: Any) -> None:
    filled = {name: rows for name, rows in frames.items() if len(rows)}
    for name, rows in filled.items():
        if name not in PACKED:
            write_compactly(connection, RESULT_TABLES[name], rows, **owner)
    if any(name in PACKED for name in filled):
        write_packed(connection, filled, **owner)


def _build_columns() -> dict[str, str | None]:
    build = this_build()
    return {"version": build.version, "build": build.id, "libraries": build.libraries}


def begin_run(db: Database, settings: Mapping[str, Any], **values: Any) -> int:
    """Store a run as running, with its settings and these values of v_runs. Returns its id."""
    with db.writing() as connection:
        begun = {"status": "running", "started_at": now(), "pruned": 0, "created_by": user_of(connection)}
        row = RUNS.insert().values(**values, **_build_columns(), **begun)
        run_id = connection.execute(row.returning(RUNS.c.run_id)).scalar_one()
        listed = pd.DataFrame({"name": list(settings), "value": [json.dumps(value) for value in settings.values()]})
        _write_all(connection, {"run_settings": listed}, run_id=run_id)
    return run_id


def end_run(db: Database, run_id: int, frames: Results, error: str | None = None, pool: str | None = None) -> None:
    """Store the frames, any pool and the outcome. With no error, the run becomes the one that the views show."""
    with db.writing() as connection:
        if db.path:
            use_small_cache(connection)
        _write_all(connection, frames, run_id=run_id)
        if pool is not None:
            connection.execute(POOLS.insert().values(run_id=run_id, content=pool))
        outcome = {"status": "failed" if error else "succeeded", "finished_at": now(), "error": error}
        ending = RUNS.update().filter_by(run_id=run_id, status="running").values(outcome)
        run = connection.execute(ending.returning(RUNS.c.as_of, RUNS.c.label)).first()
        if run is None:
            raise TransientError(f"run {run_id} lost its lock and was marked failed by another process")
        if not error:
            connection.execute(LATEST_RUNS.delete().filter_by(as_of=run.as_of, label=run.label))
            connection.execute(LATEST_RUNS.insert().values(as_of=run.as_of, label=run.label, run_id=run_id))
            refresh_statistics(connection)


def replace_all_matrices(connection: sa.Connection, cells: pd.DataFrame) -> None:
    """Make these the only matrices in v_transition_matrices."""
    connection.execute(MATRICES.delete())
    write(connection, MATRICES, cells)


def catalogue_matrices(db: Database, cells: pd.DataFrame, load_id: int) -> None:
    """Put matrices made from this load's inputs in place of those of the same years, unless a newer load has come."""
    with db.writing(LOAD_TURN) as connection:
        if connection.scalar(sa.select(sa.func.max(LOADS.c.load_id))) == load_id:
            years = cells["year"].fillna(EMPTY["integer"]).astype(int).unique().tolist()
            connection.execute(MATRICES.delete().where(MATRICES.c.year.in_(years)))
            write(connection, MATRICES, cells)


def store_review(db: Database, owner: str, frames: Results, **values: Any) -> int:
    """Store a study or a backtest whole. Returns its id."""
    table = RUNS.metadata.tables[OWNERS[owner]]
    with db.writing() as connection:
        row = table.insert().values(**values, **_build_columns(), created_at=now())
        number = connection.execute(row.returning(table.c[f"{owner}_id"])).scalar_one()
        _write_all(connection, frames, **{f"{owner}_id": number})
    return number


class Pruned(NamedTuple):
    """How many runs were pruned, how many rows of their results that removed, and how many were kept as approved."""

    runs: int
    rows: int
    approved: int


def prune(db: Database, before: date) -> Pruned:
    """Remove the rows by obligor and exposure from the runs dated before this, unless they are approved."""
    runs = find_runs(db, latest=False, before=before, status="succeeded", pruned=0)
    rows = approved = 0
    for run in runs:
        with db.writing(APPROVAL_TURN) as connection:
            if is_approved(connection, run.run_id):
                approved += 1
            else:
                rows += _remove_details(connection, run.run_id)
            if run is runs[-1]:
                refresh_statistics(connection)
    return Pruned(len(runs) - approved, rows, approved)


def _remove_details(connection: sa.Connection, run_id: int) -> int:
    """Returns how many rows of results it removed."""
    rows = 0
    for result in RESULTS.values():
        if result.detail:
            count = f"SELECT count(*) FROM {stored_rows(result, connection.dialect.name)} WHERE run_id = {run_id}"
            rows += connection.exec_driver_sql(count).scalar_one()
    for table in (*DETAIL_TABLES, POOLS):
        connection.execute(table.delete().filter_by(run_id=run_id))
    connection.execute(RUNS.update().filter_by(run_id=run_id).values(pruned=1))
    return rows
