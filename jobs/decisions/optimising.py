"""The scaling of a stored run's sectors or obligors that has the least CVaR for its income. Nothing is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...headline import NO_NAME
from ...models.arrays import Floats
from ...models.cluster import mapper
from ...models.optimising import Limit
from ...models.optimising.frontier import BetterBooks, Goal, better_books
from ...models.optimising.search import WIDEST_GAP
from ...models.portfolio import Portfolio
from ...models.portfolio.moments import expected_losses
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run
from ...wording import counted
from ..night.given import NightInputs
from ..night.reading import read_night
from ..progress import Progress, quiet
from .book_limits import Positions, large_exposure_limits, share_limits
from .income import NO_CURVE, income_of
from .leaders import GroupLeaders, note_on_leaders
from .rebuilding import (
    Rebuilt,
    decision_recipe,
    disagreement,
    rebuilt,
    request_of,
    settings_of_the_run,
    stored_headline,
)

_LEAST_TRADE = 1e-4
"""Of a position. Less is the solver's rounding."""
_LEAST_INCOME = 1e-7
"""Of the greatest change of income. Less is rounding too."""
_MUCH_ASSUMED = 0.1
"""Of exposure. With more of it that gives no rate, the trades rest largely on assumed income."""


@dataclass(frozen=True)
class Wish:
    """What the user allows, and asks for."""

    by: Literal["sector", "obligor"]
    bounds: tuple[float, float]
    """Of every position's scale, where 1 is today's size."""
    own_bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Those of the positions that have their own."""
    income: float | None = None
    """The least, a year. None is today's."""
    exposure: float | None = None
    """The most. None is today's."""
    frontier_points: int = 8


class BetterBook(NamedTuple):
    """Each book's VaR and CVaR are from scenarios that it was not fitted to."""

    books: pd.DataFrame
    """today, optimised, and then the frontier: book, income, exposure, expected_loss, var, cvar and cvar_se."""
    trades: pd.DataFrame
    """In order of benefit."""
    binding: list[str]
    """The limits that hold the optimised book back."""
    settings: Settings
    notes: list[str]


def optimise_book(db: Database, today: Settings, run: Run, wish: Wish, progress: Progress = quiet) -> BetterBook:
    """Only performing loans are scaled. The limits are today's settings: checks' two shares, and tier1_capital."""
    if not all(amount is None or np.isfinite(amount) for amount in (wish.income, wish.exposure)):
        raise InputError("--income and --exposure must be finite amounts")
    recipe = decision_recipe(db, run, today)
    settings = recipe.settings
    stored = stored_headline(db, run, settings.headline_level)
    progress("reading the book")
    given = read_night(Inputs(db, run.last_load_id), recipe)
    book = rebuilt(db, run, given, settings)
    loans, notes = _scaled_loans(book, given, wish, settings)
    position, names = pd.factorize(loans["name"], sort=True)
    loans = loans.assign(position=position)
    today_by_position = loans.groupby("position")[["ead", "income", "expected_loss"]].sum()
    lower, upper = _bounds(names, wish)

    income, exposure = today_by_position["income"].to_numpy(), today_by_position["ead"].to_numpy()
    most_exposure = exposure.sum() if wish.exposure is None else wish.exposure
    limits = {f"exposure of at most {most_exposure:,.0f}": Limit(exposure, most=most_exposure)}
    positions = Positions(loans["position"], lower, upper)
    limits |= share_limits(given.book, positions, settings)
    limits |= large_exposure_limits(book.reconciliation, given, positions, settings)
    goal = Goal(income, income.sum() if wish.income is None else wish.income, lower, upper, limits)
    leaders = GroupLeaders(book, np.arange(book.portfolio.obligors))

    def led_at(scale: Floats) -> Portfolio:
        return leaders.led_as_if(book.portfolio, held=scale[position])

    with mapper(settings.threads, cluster=None) as work:
        found = better_books(
            work,
            book.portfolio,
            position[book.loans.parts["exposure"]],
            request_of(settings),
            goal,
            frontier_points=wish.frontier_points,
            led_at=led_at,
            progress=progress,
        )

    trades = _trade_rows(found, today_by_position)
    trades.insert(0, "obligor_id" if wish.by == "obligor" else "sector", names[trades.index])
    notes += disagreement(run, stored, found.today.measures.cvar, found.today.measures.cvar_se)
    notes += note_on_leaders(leaders.groups_that_differ(book.portfolio, led_at(found.optimised.scale)))
    notes += _notes_on_result(found, settings)
    notes += settings_of_the_run(settings, today)
    return BetterBook(_book_rows(found, today_by_position), trades, found.binding, settings, notes)


def _book_rows(found: BetterBooks, today_by_position: pd.DataFrame) -> pd.DataFrame:
    named = [("today", found.today), ("optimised", found.optimised), *(("frontier", each) for each in found.frontier)]
    rows = [{"book": name, **(book.scale @ today_by_position), **book.measures._asdict()} for name, book in named]
    return pd.DataFrame(rows).rename(columns={"ead": "exposure"}).drop(columns="var_se")


def _trade_rows(found: BetterBooks, today_by_position: pd.DataFrame) -> pd.DataFrame:
    """Under their positions, in order of benefit."""
    change = found.optimised.scale - 1
    income_change = change * today_by_position["income"]
    income_change = income_change.where(abs(income_change) > _LEAST_INCOME * abs(income_change).max(), 0.0)
    trades = pd.DataFrame(
        {
            "exposure": today_by_position["ead"],
            "scale": found.optimised.scale,
            "exposure_change": change * today_by_position["ead"],
            "income_change": income_change,
            "cvar_change": found.cvar_changes,
            "benefit": found.income_price * income_change - found.cvar_changes,
        }
    )
    return trades[abs(change) >= _LEAST_TRADE].sort_values("benefit", ascending=False, kind="stable")


def _scaled_loans(book: Rebuilt, given: NightInputs, wish: Wish, settings: Settings) -> tuple[pd.DataFrame, list[str]]:
    """The performing rows under their labels: the name of their position, ead, income and expected_loss."""
    loans = income_of(book, given.risk_free, settings)
    if loans["income"].isna().any():
        raise InputError(f"the book's income over the risk-free rate is not known: {NO_CURVE}")
    rows = book.reconciliation.account.rows.loc[loans.index]
    loans = loans.assign(
        name=rows["obligor_id"] if wish.by == "obligor" else rows["sector"].fillna(NO_NAME),
        ead=rows["ead"],
        expected_loss=book.loans.by_exposure(expected_losses(book.portfolio)),
    )
    if loans["name"].nunique() == 1:
        raise InputError(f"the book has only one {wish.by}, so there is nothing to trade it against")
    return loans, _note_on_assumed_income(loans)


def _note_on_assumed_income(loans: pd.DataFrame) -> list[str]:
    assumed = loans["ead"][loans["is_assumed"]]
    if assumed.empty:
        return []
    share = assumed.sum() / loans["ead"].sum()
    text = (
        f"no rate is given for {counted(len(assumed), 'loan')}, with {share:.1%} of exposure. Their income is taken "
        "as the grade's spread, or as 0 if no spreads are stored"
    )
    return [f"Warning: {text}. Import their margins before you act" if share > _MUCH_ASSUMED else f"Note: {text}"]


def _bounds(names: pd.Index, wish: Wish) -> tuple[Floats, Floats]:
    unknown = [name for name in wish.own_bounds if name not in names]
    if unknown:
        known = f"; there are: {', '.join(names)}" if wish.by == "sector" else ""
        raise InputError(f"--bound names {unknown[0]!r}, but the book has no performing {wish.by} of that name{known}")
    lower, upper = np.array([wish.own_bounds.get(name, wish.bounds) for name in names]).T
    return lower, upper


def _notes_on_result(found: BetterBooks, settings: Settings) -> list[str]:
    today, optimised = found.today.measures, found.optimised.measures
    notes = []
    if found.gap > WIDEST_GAP:
        notes.append(f"Warning: the search stopped early. The best book may have up to {found.gap:.1%} less CVaR")
    if optimised.cvar > today.cvar - 2 * np.hypot(today.cvar_se, optimised.cvar_se):
        notes.append("Note: the optimised book's CVaR is not clearly below today's, given the simulation's error")
    if settings.checks.cvar_limit is not None and optimised.cvar > settings.checks.cvar_limit:
        notes.append(f"Warning: even the optimised book is over checks.cvar_limit, {settings.checks.cvar_limit:,.0f}")
    if settings.tier1_capital is None:
        notes.append("Note: large exposures were not limited, for lack of the setting tier1_capital")
    return notes
