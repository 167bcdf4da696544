"""The change in CVaR between two runs, split by cause."""

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ... import headline
from ...builds import this_build
from ...errors import InputError
from ...ids import is_among
from ...models.book.currencies import ExchangeRates
from ...ratings import Scale
from ...settings import Settings
from ...store import Database
from ...store.runs import Run, read_result, stored_settings
from ..accounts import account_of
from ..books import Book
from ..night.cycle import stored_forecast
from ..night.given import RiskFree, Spreads
from ..night.outcome import Skipped
from ..night.steps.copula import portfolio_of, simulated_tail
from ..night.steps.curves import Curves, forward_curves
from ..night.steps.firms import asset_values
from ..night.steps.forecast import with_forecast
from ..night.steps.loans import Discounting, Loans, discounting_of, value_book
from ..night.steps.long_run import long_run_assets
from ..night.steps.matrices import RunMatrices
from ..night.steps.sectors import Dependence, sector_factors
from ..progress import Progress, quiet
from .repricing import horizon_values_of
from .stored import as_it_was
from .valuing import ready_to_value


class Figure(NamedTuple):
    """Which of a run's CVaRs by the copula."""

    model: str = headline.MODEL
    basis: str = headline.BASIS
    confidence: float | None = None
    """None for the second run's headline level."""


class _RatedBook(NamedTuple):
    as_read: Book
    standing: pd.DataFrame
    """An obligor that only one of the books has keeps its row here, so that it counts as a change of the book."""


class _Rates(NamedTuple):
    risk_free: RiskFree
    spreads: Spreads
    curves: Curves | Skipped


@dataclass(frozen=True, eq=False)
class _Causes:
    """All that a run's CVaR rests on, in the order in which the parts are swapped."""

    book: _RatedBook
    exchange_rates: ExchangeRates
    ratings: pd.DataFrame
    """The standing of every borrower and guarantor in the run's book, rated or not."""
    matrix: RunMatrices
    curves: _Rates
    correlations: Dependence
    """With Xtreme-i's industry factors."""
    settings: Settings

    @property
    def scale(self) -> Scale:
        return self.matrix.long_run.scale

    @property
    def standing(self) -> pd.DataFrame:
        return pd.concat([self.ratings, self.book.standing.drop(self.ratings.index, errors="ignore")])

    @property
    def converted_book(self) -> Book:
        book = self.book.as_read
        return replace(book, rates=self.exchange_rates.completed_by(book.rates))

    @property
    def discounting(self) -> Discounting:
        return discounting_of(self.curves.risk_free, self.curves.curves, self.matrix)

    def valued(self) -> Loans:
        standing = self.standing
        account = account_of(self.converted_book, standing, self.scale, self.settings, self.matrix.ttc_pds(standing))
        return value_book(account, self.discounting, self.settings)

    def loan_values(self, on_curves: bool = True) -> pd.DataFrame:
        discounting = self.discounting if on_curves else self.discounting._replace(curves=None)
        return horizon_values_of(self.converted_book, self.standing, self.scale, discounting, self.settings)


PARTS = tuple(part.name for part in fields(_Causes))
_REPRICING_PARTS = ("ratings", "curves")


def explain(
    db: Database, settings: Settings, first: Run, second: Run, figure: Figure, progress: Progress = quiet
) -> pd.DataFrame:
    """The first run's CVaR, the change due to each part, and the second run's CVaR: the columns part and cvar.

    The parts are swapped one at a time on the same random numbers, forwards and backwards, and the two are averaged.
    If another build made a run, and this one computes it differently, that is a further part: the software.

    Downgrades and wider spreads take value at once, which leaves less to lose in the year. The column repricing has
    that value, and cvar_and_repricing is the sum of the two, as a stress counts it.
    """
    level = figure.confidence or headline.headline_level(stored_settings(db, second.run_id)["confidence"])
    figure = figure._replace(confidence=level)
    first_cvar = _stored_cvar(db, first, figure)
    second_cvar = _stored_cvar(db, second, figure)
    before = _parts_of(db, first, settings, progress)
    after = _parts_of(db, second, settings, progress)
    _check_comparable(before, after)

    simulated_already: dict[bytes, float] = {}

    def cvar_with(swapped: tuple[str, ...]) -> float:
        progress(f"swapping {len(swapped)} of {len(PARTS)} parts")
        return _cvar(_with_margins_swapped(before, after, swapped), figure, simulated_already)

    start = first_cvar if first.made_by == this_build() else cvar_with(())
    end = second_cvar if second.made_by == this_build() else cvar_with(PARTS)
    forwards = _changes_in_turn(PARTS, start, end, cvar_with)
    backwards = _changes_in_turn(PARTS[::-1], start, end, cvar_with)
    changes = {part: (forwards[part] + backwards[part]) / 2 for part in PARTS}
    if not (_has_foreign_loans(before) or _has_foreign_loans(after)):
        del changes["exchange_rates"]
    software = (start - first_cvar) + (second_cvar - end)
    if software:
        changes["software"] = software

    held = _held_throughout(before, after)
    repricing = {part: _repricing(before, after, held, part) if part in _REPRICING_PARTS else 0.0 for part in changes}
    repricing["ratings"] += _written_off(before, after, held)
    table = pd.DataFrame(
        {
            "part": [f"run {first.run_id}, {first.as_of}", *changes, f"run {second.run_id}, {second.as_of}"],
            "cvar": [first_cvar, *changes.values(), second_cvar],
            "confidence": level,
            "repricing": [0.0, *repricing.values(), sum(repricing.values())],
        }
    )
    return table.assign(cvar_and_repricing=table["cvar"] + table["repricing"])


def _check_comparable(before: _Causes, after: _Causes) -> None:
    both_curves = (before.curves.curves, after.curves.curves)
    quoted = {tuple(curves.quoted) for curves in both_curves if isinstance(curves, Curves)}
    if before.scale != after.scale or len(quoted) > 1:
        raise InputError(
            "the two runs differ in their scales or in which grades have spreads, so parts cannot be swapped"
        )
    currencies = (before.exchange_rates.base, after.exchange_rates.base)
    if len(set(currencies) - {None}) > 1:
        raise InputError(f"one run is in {currencies[0]} and the other in {currencies[1]}; set currency, and run again")


def _has_foreign_loans(parts: _Causes) -> bool:
    return bool(set(parts.book.as_read.currencies) - {parts.exchange_rates.base})


def _mixed(before: _Causes, after: _Causes, swapped: tuple[str, ...]) -> _Causes:
    """The first run's parts, with the second's in place of those that are named."""
    return replace(before, **{part: getattr(after, part) for part in swapped})


def _with_margins_swapped(before: _Causes, after: _Causes, swapped: tuple[str, ...]) -> _Causes:
    """A loan with no rate is given a margin by each run. That is swapped with its grade, or else the curves."""
    mixed = _mixed(before, after, swapped)
    book = mixed.book.as_read
    if book.assumed_margins is None:
        return mixed
    old, new = _assumed_margins(before).align(_assumed_margins(after), join="inner", axis=0)
    takes_new = np.where(old["rank"] != new["rank"], "ratings" in swapped, "curves" in swapped)
    of_both = book.booked["exposure_id"].map(new["margin"].where(takes_new, old["margin"]))
    margins = of_both[book.assumed_margins.index].fillna(book.assumed_margins)
    return replace(mixed, book=mixed.book._replace(as_read=replace(book, assumed_margins=margins)))


def _assumed_margins(parts: _Causes) -> pd.DataFrame:
    """By exposure_id, for the loans that give no rate: margin and rank."""
    book = parts.book.as_read
    rank = book.booked["obligor_id"].map(parts.book.standing["rated_rank"])
    margin = np.nan if book.assumed_margins is None else book.assumed_margins
    return book.booked[["exposure_id"]].assign(margin=margin, rank=rank).dropna().set_index("exposure_id")


def _changes_in_turn(
    order: tuple[str, ...], start: float, end: float, cvar_with: Callable[[tuple[str, ...]], float]
) -> dict[str, float]:
    """What each part adds to CVaR when the parts are swapped in this order. The last one leads to ``end``."""
    changes = {}
    before = start
    for count, part in enumerate(order, 1):
        after = end if count == len(order) else cvar_with(order[:count])
        changes[part] = after - before
        before = after
    return changes


def _stored_cvar(db: Database, run: Run, figure: Figure) -> float:
    rows = read_result(db, "portfolio_risk", run.run_id, method="copula", **figure._asdict())
    if rows.empty:
        raise InputError(
            f"run {run.run_id} has no {figure.model} CVaR on the {figure.basis} basis at {figure.confidence}"
        )
    return float(rows["cvar"].iloc[0])


def _parts_of(db: Database, run: Run, today: Settings, progress: Progress) -> _Causes:
    """The night's first steps again, on the inputs that the run had."""
    progress(f"reading run {run.run_id}")
    given, read_prices, settings = as_it_was(db, run, today)
    given = replace(given, matrix_choice=with_forecast(given.matrix_choice, stored_forecast(db, run)))
    book = given.book
    account, matrices, curves, _ = ready_to_value(given, settings)
    if isinstance(matrices, Skipped):
        raise InputError(f"this build cannot compute run {run.run_id} again: it lacks {matrices.lacks}")
    firms = asset_values(read_prices, given.market, given.risk_free.home, book, settings)
    long_fits = long_run_assets(firms, read_prices, given.market, settings)
    dependence = sector_factors(firms, long_fits, book.sectors, given.industry_factors, given.correlations, settings)
    standing = account.standing
    in_book = is_among(standing.index, pd.concat([book.booked["obligor_id"], book.booked["guarantor_id"]]))
    return _Causes(
        book=_RatedBook(book, standing),
        exchange_rates=book.rates,
        ratings=standing[in_book],
        matrix=matrices,
        curves=_Rates(given.risk_free, given.spreads, curves),
        correlations=dependence,
        settings=settings,
    )


def _held_throughout(before: _Causes, after: _Causes) -> pd.Series:
    """By exposure_id, the EAD that is in both books, at the first's exchange rates. New lending and repayments are the
    rest."""
    at_first_rates = (before, replace(after, exchange_rates=before.exchange_rates))
    first, second = (parts.converted_book.rows.set_index("exposure_id")["ead"] for parts in at_first_rates)
    first, second = first.align(second, join="inner")
    return first.clip(upper=second)


def _repricing(before: _Causes, after: _Causes, held: pd.Series, part: str) -> float:
    """The value that is lost when this part is swapped: the mean of its turn forwards and its turn backwards."""
    mean = 0.0
    for order in (PARTS, PARTS[::-1]):
        earlier_parts = order[: order.index(part)]
        until_its_turn = _mixed(before, after, earlier_parts)
        after_its_turn = _mixed(before, after, (*earlier_parts, part))
        lost = held * _lost_per_unit(until_its_turn, after_its_turn)
        mean += lost.sum() / 2  # a loan with a value on only one side gives NaN, which the sum skips
    return float(mean)


def _lost_per_unit(before: _Causes, after: _Causes) -> pd.Series:
    """By exposure_id: the fall in the value of one book's loans, as a share of their EAD.

    A change from default mode, or to it, is one of method, and takes no value. Nor does the risk-free rate take any
    from a floating loan, though it moves the interest that is paid by the horizon.
    """
    on_curves = before.discounting.curves is not None and after.discounting.curves is not None
    old, new = before.loan_values(on_curves), after.loan_values(on_curves)
    if on_curves and new["floats"].any() and after.curves is not before.curves:
        risk_free, spreads = before.curves.risk_free, after.curves.spreads
        new_spreads_alone = _Rates(risk_free, spreads, forward_curves(risk_free, spreads, after.scale, risk_free.as_of))
        new.update(replace(after, curves=new_spreads_alone).loan_values().query("floats"))
    return _unit_values(old, before, if_defaulted=new) - _unit_values(new, after, if_defaulted=old)


def _unit_values(performing: pd.DataFrame, parts: _Causes, if_defaulted: pd.DataFrame) -> pd.Series:
    """The value with the grade unchanged, or the other side's value in default if it has defaulted, over the EAD."""
    defaulted = _in_default(if_defaulted, parts)
    return pd.concat([performing["unchanged"] / performing["ead"], defaulted["in_default"] / defaulted["ead"]])


def _written_off(before: _Causes, after: _Causes, held: pd.Series) -> float:
    """The loss on what left the book, of obligors that defaulted between the runs. It was not repaid in full."""
    loans = _in_default(before.loan_values(), after)
    share_gone = 1 - held.reindex(loans.index, fill_value=0.0) / loans["ead"]
    return float((share_gone * (loans["unchanged"] - loans["in_default"])).sum())


def _in_default(loans: pd.DataFrame, parts: _Causes) -> pd.DataFrame:
    return loans[parts.standing["rank"].reindex(loans["obligor_id"]).to_numpy() == parts.scale.default]


def _cvar(parts: _Causes, figure: Figure, simulated_already: dict[bytes, float]) -> float:
    settings = parts.settings
    loans = parts.valued()
    if loans.v_exposures.empty:
        return 0.0
    industry = parts.correlations.industry_for(figure.model)
    portfolio = portfolio_of(loans, parts.matrix, parts.correlations, settings, basis=figure.basis, industry=industry)
    everything_simulated = pickle.dumps((vars(portfolio), settings.method()))
    checksum = hashlib.sha256(everything_simulated).digest()
    if checksum not in simulated_already:  # so a part that did not change costs no simulation
        place = settings.confidence.index(figure.confidence)
        simulated_already[checksum] = float(simulated_tail(portfolio, settings)["cvar"][place])
    return simulated_already[checksum]
