"""The store into the values that a night is given. Nothing dated after the run's date is read, a frozen book aside."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from ...dates import add_years, last_ended_year, year_end
from ...errors import InputError
from ...kinds import HISTORY
from ...models.book.currencies import check_convertible
from ...models.outlook.variables import variable_name
from ...ratings import RatingHistory, Scale
from ...ratings.master import positions
from ...store import Inputs
from ..books import Book, read_book
from ..matrices import Matrices, Sourced, agency_pds, grade_pds, model_scale, past_shifts, pds_alone, usable_matrices
from .given import (
    CorrelationRules,
    Cycle,
    Market,
    MatrixChoice,
    NightInputs,
    PastMarket,
    Ratings,
    RiskFree,
    Span,
    Spreads,
)
from .margins import with_assumed_margins
from .origination import origination_of
from .recipe import Recipe
from .stress import stressed


def read_night(inputs: Inputs, recipe: Recipe) -> NightInputs:
    """The inputs of the recipe's date, under its stress if it has one."""
    settings, as_of = recipe.settings, recipe.as_of
    scale = model_scale(inputs, settings.scale)
    actions = inputs.read("ratings", recipe.book_date)
    # A frozen book's ratings are of another date, so the matrices then read their own.
    history = RatingHistory(actions, scale) if recipe.book_date == as_of else None
    usable = usable_matrices(inputs, settings, scale, as_of, history)
    book = _book(inputs, recipe)
    own_pds = inputs.latest_of_each("obligor_pds", ["obligor_id"], book.date).dropna(subset="pd")
    if usable.ttc is None and len(own_pds):
        usable = replace(usable, ttc=pds_alone(scale))
    currency = book.rates.base
    cycle = read_cycle(inputs, recipe, usable, currency)
    ratings = Ratings(actions, own_pds, grade_pds(usable, scale))
    given = NightInputs(
        as_of=as_of,
        scale=scale,
        book=book,
        ratings=ratings,
        usable_matrices=usable,
        matrix_choice=choose_matrices(usable, usable.latest_pit),
        risk_free=_risk_free(inputs, as_of, currency),
        spreads=Spreads(
            *_by_currency(inputs.read("spreads", as_of), currency),
            positions=positions(np.array(scale.pds), agency_pds(usable)) if scale.pds else None,
        ),
        market=_market(inputs, recipe, as_of),
        year_before=cycle.market_on(add_years(as_of, -1)),
        cycle=cycle,
        scenarios=read_scenarios(inputs, as_of),
        origination=origination_of(inputs, book, ratings, scale),
        industry_factors=inputs.read("sector_factors", as_of).groupby("sector")["factor"].last(),
        correlations=CorrelationRules(
            flat=settings.asset_correlation,
            within_sectors=settings.sector_correlation,
            between_factors=settings.factor_correlation,
        ),
    )
    given = with_assumed_margins(given, settings)
    if not recipe.stress.given():
        return given
    return stressed(given, recipe.stress, _stress_matrix(inputs, recipe, scale))


def read_cycle(inputs: Inputs, recipe: Recipe, usable: Matrices, currency: str | None) -> Cycle:
    """``usable`` are the matrices of the recipe's date."""

    def market_on(day: date) -> PastMarket:
        return PastMarket(_market(inputs, recipe, day), _risk_free(inputs, day, currency).home)

    return Cycle(past_shifts(usable), last_ended_year(recipe.as_of), market_on, currency)


def choose_matrices(usable: Matrices, pit: Sourced | None) -> MatrixChoice | None:
    """The TTC matrix, and beside it this PIT matrix if there is one."""
    if usable.ttc is None:
        return None
    by_basis = {"ttc": usable.ttc}
    if pit is not None:
        by_basis["pit"] = pit
    return MatrixChoice(long_run=usable.ttc, by_basis=by_basis)


def _book(inputs: Inputs, recipe: Recipe) -> Book:
    book = read_book(inputs, recipe.book_date, recipe.settings.currency)
    if book.booked.empty and recipe.book_as_of:
        raise InputError(
            f"there are no exposures dated on or before {recipe.book_as_of}, so there is no book to freeze"
        )
    check_convertible(book.currencies, book.rates, book.booked["date"].max())
    return book


def read_scenarios(inputs: Inputs, as_of: date) -> pd.DataFrame:
    """A scenario's latest vintage stands whole. A later vintage of the history may bring only its new quarters."""
    rows = inputs.read("scenarios", as_of)
    is_history = rows["scenario"] == HISTORY
    of_scenario = rows.groupby("scenario")["vintage"].transform("max")
    of_figure = rows.groupby(["scenario", "date", rows["variable"].map(variable_name)])["vintage"].transform("max")
    return rows[rows["vintage"] == of_scenario.mask(is_history, of_figure)]


def _risk_free(inputs: Inputs, as_of: date, reporting: str | None) -> RiskFree:
    rows, home_currency = _by_currency(inputs.latest_of_each("curves", ["currency"], as_of), reporting)
    is_latest = rows["date"] == rows.groupby("currency")["date"].transform("max")
    return RiskFree(as_of, rows[is_latest], home_currency)


def _by_currency(rows: pd.DataFrame, reporting: str | None) -> tuple[pd.DataFrame, str | None]:
    """Curves or spreads with a currency in every row, and the currency whose rows serve the reporting one.

    An empty currency is the reporting one, but yields to rows of the same date that name it. If the reporting currency
    has no rows, and just one other has, those serve.
    """
    named = rows["currency"].dropna().unique()
    if reporting is None:
        reporting = named[0] if len(named) == 1 else ""
    yields = rows["currency"].isna() & rows["date"].isin(rows.loc[rows["currency"] == reporting, "date"])
    rows = rows[~yields].fillna({"currency": reporting})
    currencies = rows["currency"].unique()
    if reporting in currencies:
        return rows, reporting
    return rows, currencies[0] if len(currencies) == 1 else None


def _market(inputs: Inputs, recipe: Recipe, as_of: date) -> Market:
    settings = recipe.settings
    oldest_sheet = as_of - timedelta(days=settings.balance_sheet_days)
    return Market(
        window=Span(add_years(as_of, -1), as_of),
        benchmark_span=Span(add_years(as_of, -settings.benchmark_years), as_of),
        correlation_span=Span(add_years(as_of, -settings.correlation_years), as_of),
        balance_sheets=inputs.read("balance_sheets", as_of, since=oldest_sheet),
        sample=recipe.sample,
    )


def _stress_matrix(inputs: Inputs, recipe: Recipe, scale: Scale) -> Sourced | None:
    """A stress may take the matrix of a year after the run's date."""
    year = recipe.stress.matrix_year
    if year is None:
        return None
    usable = usable_matrices(inputs, recipe.settings, scale, max(year_end(year), recipe.as_of))
    if year not in usable.pit:
        raise InputError(f"there is no PIT matrix for {year}: import one, or that year's default rates")
    return usable.pit[year]
