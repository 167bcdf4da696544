"""The public Python API: the models, which need no database, and three functions that use one."""

from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from .errors import InputError, TransientError, XtremeError
from .models import analytic, validation
from .models.portfolio import (
    LossDistribution,
    Portfolio,
    marginal_risk,
    moments,
    nearest_correlation,
    parse_law,
    simulate,
)
from .models.structural import (
    capital_buffer,
    diversification,
    equity_risk,
    fit_merton,
    group_distance,
    solve_merton,
    tail_betas,
    xtreme_q,
    xtreme_s,
)
from .models.tail import tail
from .models.transition import industry_factors, migration_book, risk_index
from .models.valuation import Curve, horizon_values
from .ratings import (
    LETTER_SCALE,
    NOTCH_SCALE,
    RatingHistory,
    Scale,
    TransitionMatrix,
    cycle_index,
    estimate_matrix,
    generator,
    horizon_matrix,
    mobility,
    pd_term_structure,
    pluto_tasche,
)
from .settings import Settings, load_settings

__all__ = [
    "LETTER_SCALE", "NOTCH_SCALE", "Curve", "InputError", "LossDistribution", "Portfolio", "RatingHistory", "Scale",
    "TransientError", "TransitionMatrix", "XtremeError", "analytic", "capital_buffer", "cycle_index", "diversification",
    "equity_risk", "estimate_matrix", "fit_merton", "generator", "group_distance", "horizon_matrix", "horizon_values",
    "import_data", "industry_factors", "marginal_risk", "migration_book", "mobility", "moments", "nearest_correlation",
    "parse_law", "pd_term_structure", "pluto_tasche", "query", "risk_index", "run", "simulate", "solve_merton", "tail",
    "tail_betas", "validation", "xtreme_q", "xtreme_s",
]  # fmt: skip


def _settings(db: str | Path | None, **changes: Any) -> Settings:
    return load_settings().changed(**changes, **({"db": str(db)} if db else {}))


def import_data(
    source: str | Path | pd.DataFrame, kind: str | None = None, *, db: str | Path | None = None, **options: Any
) -> int | None:
    """Import a file, a folder or a DataFrame. Returns the load's id, or None if nothing changed.

    The options are those of ``xtreme import``: the dictionaries columns, values, where and units; and sheet,
    date_format, decimal, encoding, rates, rescale and skip_bad. What was inferred is kept in v_load_files.
    """
    from .jobs.importing import files_in, import_sources
    from .sources import ReadOptions

    sources = [source] if isinstance(source, pd.DataFrame) else files_in([Path(source)])[0]
    return import_sources(_settings(db), [(each, kind, ReadOptions(**options)) for each in sources]).load_id


def run(
    as_of: date | str, *, book_as_of: date | str | None = None, label: str | None = None, db: str | Path | None = None,
    **settings: Any,
) -> int:  # fmt: skip
    """Compute and store one date, as ``xtreme run`` does. Returns the run's id."""
    from .jobs.running import run_date
    from .store import open_database

    try:
        day, book_day = (given and date.fromisoformat(str(given)[:10]) for given in (as_of, book_as_of))
    except ValueError as error:
        raise InputError(f"as_of and book_as_of must be dates such as 2010-03-31: {error}") from None
    chosen = _settings(db, **settings)
    with open_database(chosen.db) as database:
        return run_date(database, chosen, day or date.today(), book_day or None, label)


def query(sql: str, *, db: str | Path | None = None, **parameters: Any) -> pd.DataFrame:
    """The rows of a SELECT statement, or of a named query. ``:name`` marks a parameter. It cannot write."""
    from .store import open_database
    from .store.queries import QUERIES, prepared
    from .store.readonly import select

    values = {
        name: str(value) if sql in QUERIES or isinstance(value, date) else value for name, value in parameters.items()
    }
    with open_database(_settings(db).db) as database:
        sql, values = prepared(database, sql, values) if sql in QUERIES else (sql, values)
        with select(database, sql, values) as (names, batches):
            return pd.DataFrame([row for batch in batches for row in batch], columns=names)
