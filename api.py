"""The public Python API: the models, which need no database, and three functions that use one."""

from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from .errors import InputError, TransientError, XtremeError
from .models import analytic, outlook, validation
from .models.allowances import Staging, allowance_movement, allowances, project
from .models.capital.weights import risk_weights
from .models.optimising import Limit, least_cvar
from .models.outlook import Outlook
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
from .models.valuation import Curve, cash_flows, horizon_values, loan_values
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
    "LETTER_SCALE",
    "NOTCH_SCALE",
    "Curve",
    "InputError",
    "Limit",
    "LossDistribution",
    "Outlook",
    "Portfolio",
    "RatingHistory",
    "Scale",
    "Staging",
    "TransientError",
    "TransitionMatrix",
    "XtremeError",
    "allowance_movement",
    "allowances",
    "analytic",
    "capital_buffer",
    "cash_flows",
    "cycle_index",
    "diversification",
    "equity_risk",
    "estimate_matrix",
    "fit_merton",
    "generator",
    "group_distance",
    "horizon_matrix",
    "horizon_values",
    "import_data",
    "industry_factors",
    "least_cvar",
    "loan_values",
    "marginal_risk",
    "migration_book",
    "mobility",
    "moments",
    "nearest_correlation",
    "outlook",
    "parse_law",
    "pd_term_structure",
    "pluto_tasche",
    "project",
    "query",
    "risk_index",
    "risk_weights",
    "run",
    "simulate",
    "solve_merton",
    "tail",
    "tail_betas",
    "validation",
    "xtreme_q",
    "xtreme_s",
]


def import_data(
    source: str | Path | pd.DataFrame,
    kind: str | None = None,
    *,
    db: str | Path | None = None,
    mapping: str | None = None,
    save_mapping: str | None = None,
    **options: Any,
) -> int | None:
    """Import a file, a folder or a DataFrame. Returns the load's id, or None if nothing changed.

    The options are those of ``xtreme import``: the dictionaries columns, values, where, units, words, missing and
    sector_table; and portfolio, sectors, sheet, date_format, decimal, encoding, rates, rescale and skip_bad. What was
    inferred is kept in v_load_files. What is in doubt is kept in v_load_warnings, and logged as a warning to the logger
    "xtreme".
    """
    from .jobs.intake.importing import files_in, import_sources
    from .jobs.intake.mappings import requests_with
    from .sources import ReadOptions

    if isinstance(source, pd.DataFrame):
        sources = [source]
    else:
        sources, _ = files_in([Path(source)])
    settings = _settings(db)
    requests = requests_with(settings, sources, kind, ReadOptions(**options), mapping)
    return import_sources(settings, requests, save_mapping=save_mapping).load_id


def run(
    as_of: date | str,
    *,
    book_as_of: date | str | None = None,
    label: str | None = None,
    db: str | Path | None = None,
    **settings: Any,
) -> int:
    """Compute and store one date, as ``xtreme run`` does. Further keywords are settings. Returns the run's id."""
    from .jobs.night.recipe import Recipe
    from .jobs.night.running import run_and_refresh
    from .store import open_database

    day = _date(as_of) if as_of else date.today()
    book_day = _date(book_as_of) if book_as_of else None
    chosen = _settings(db, **settings)
    with open_database(chosen.db) as database:
        return run_and_refresh(database, Recipe(chosen, day, book_day), label)


def query(sql: str, *, db: str | Path | None = None, **parameters: Any) -> pd.DataFrame:
    """The rows of a SELECT statement, or of a named query. ``:name`` marks a parameter. It cannot write."""
    from .store import open_database
    from .store.queries import QUERIES, prepared
    from .store.readonly import select

    with open_database(_settings(db).db) as database:
        if sql in QUERIES:
            sql, values = prepared(database, sql, {name: str(value) for name, value in parameters.items()})
        else:
            values = {name: str(value) if isinstance(value, date) else value for name, value in parameters.items()}
        with select(database, sql, values) as (names, batches):
            return pd.DataFrame([row for batch in batches for row in batch], columns=names)


def _settings(db: str | Path | None, **changes: Any) -> Settings:
    if db:
        changes["db"] = str(db)
    return load_settings().changed(**changes)


def _date(given: date | str) -> date:
    """A time of day is dropped."""
    try:
        return date.fromisoformat(str(given)[: len("2010-03-31")])
    except ValueError as error:
        raise InputError(f"as_of and book_as_of must be dates such as 2010-03-31: {error}") from None
