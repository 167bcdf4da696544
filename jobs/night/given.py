"""The frozen values that a night is given. A stress or a study's period is the same night with one of them swapped."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from ...models.arrays import Floats
from ...models.valuation import Curve
from ...ratings import Scale
from ...store.prices import PricePanel
from ..books import Book
from ..matrices import Matrices, Sourced

ReadPrices = Callable[[date, date], Iterator[PricePanel]]
"""Gives the prices of a span, a batch of firms at a time. They are too many to be kept with the other inputs."""


class Span(NamedTuple):
    """The days after one date, up to and including another."""

    after: date
    until: date


@dataclass(frozen=True, eq=False)
class Ratings:
    """From the inputs ratings and obligor_pds, up to the book's date."""

    actions: pd.DataFrame
    own_pds: pd.DataFrame
    """Each obligor's latest."""
    grade_pds: Floats
    """By grade above default, or NaN: what an own PD is placed among."""


@dataclass(frozen=True, eq=False)
class MatrixChoice:
    """The matrices to run on, from the inputs matrices, default_rates and ratings."""

    long_run: Sourced
    """The TTC matrix, which lends its rows to a matrix that lacks some."""
    by_basis: Mapping[str, Sourced]
    """ttc; pit if there is one; and forecast, once the night has made it."""
    shift: float = 0.0
    """Standard deviations by which every threshold moves towards default."""
    stress_matrix: Sourced | None = None
    """A year's matrix that a stress has put on every basis."""


@dataclass(frozen=True, eq=False)
class RiskFree:
    """Each currency's latest curve, from the input curves."""

    as_of: date
    rows: pd.DataFrame
    """A currency that nothing names is ""."""
    home_currency: str | None
    """The one whose curve serves the reporting currency, if any does."""

    @cached_property
    def by_currency(self) -> Mapping[str, Curve]:
        """The curves."""
        return {currency: Curve(rows["tenor"], rows["rate"]) for currency, rows in self.rows.groupby("currency")}

    @property
    def home(self) -> Curve | None:
        """The reporting currency's."""
        return None if self.home_currency is None else self.by_currency[self.home_currency]


@dataclass(frozen=True, eq=False)
class Spreads:
    """Credit spreads, from the input spreads. Each counts as ``spread x multiple + added``."""

    rows: pd.DataFrame
    """A currency that nothing names is ""."""
    home_currency: str | None
    """The one whose spreads serve the reporting currency, if any does."""
    positions: Floats | None
    """Where each grade of a master scale with PDs stands among the letter grades."""
    multiple: float = 1.0
    added: float = 0.0


@dataclass(frozen=True, eq=False)
class Market:
    """What the structural models need beside prices."""

    window: Span
    """Of the Merton fit. It ends on the run's date."""
    benchmark_span: Span
    """Of Xtreme-Q's long fit."""
    correlation_span: Span
    """Of the long-run correlations."""
    balance_sheets: pd.DataFrame
    """From the input balance_sheets: those that are not stale, whether or not they are public yet."""
    sample: tuple[str, ...] | None = None
    """The only firms to fit, or None for all."""


class PastMarket(NamedTuple):
    """What a Merton fit was given on an earlier day."""

    market: Market
    risk_free: Curve | None


class MarketSignal(NamedTuple):
    """The ``cycle_signal`` of one day, or NaN if too few firms were fitted."""

    signal_value: float
    firms: int


@dataclass(frozen=True, eq=False)
class Cycle:
    """The past from which the year ahead is forecast."""

    shifts: pd.Series
    """By year, of those that have ended."""
    last_year: int
    """The latest that has ended."""
    market_on: Callable[[date], PastMarket]
    """Reads an earlier day's. Few are needed once their signals are known."""
    currency: str | None
    """The reporting currency, whose curve those fits take."""
    known_signals: Mapping[int, MarketSignal] = field(default_factory=dict)
    """By the year at whose end they stood: those that need no fitting again."""


@dataclass(frozen=True)
class CorrelationRules:
    """The user's own correlations, from the settings. They take the place of estimated ones."""

    flat: float | None
    """Between all obligors."""
    within_sectors: Mapping[str, float]
    between_factors: float | None
    added: float = 0.0
    """Added to every obligor's asset correlation, wherever that came from."""


@dataclass(frozen=True, eq=False)
class NightInputs:
    """All that a run of one date can see, but for the prices."""

    as_of: date
    scale: Scale
    book: Book
    ratings: Ratings
    usable_matrices: Matrices
    matrix_choice: MatrixChoice | None
    """Those chosen from the usable ones; None if none is usable, and no obligor has a PD of its own."""
    risk_free: RiskFree
    spreads: Spreads
    market: Market
    year_before: PastMarket
    cycle: Cycle
    scenarios: pd.DataFrame
    """From the input scenarios: each one's latest vintage, and the history as it then stood."""
    origination: pd.DataFrame
    """By row of the book: the rank and the own_pd that its obligor had when it was granted."""
    industry_factors: pd.Series
    """The user's own Xtreme-i factor by sector, from the input sector_factors."""
    correlations: CorrelationRules
