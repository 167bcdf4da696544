"""The synthetic firms' share prices and balance sheets.

Equity is a call on the assets. A firm's cover, ln(assets / debt), drifts towards a target that suits the grade it will
soon have, so the market moves before the rating does. Each quarter debt moves a little towards what the grade allows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..models.arrays import Floats
from .cycle import market_stress
from .firms import SECTORS, Firms

# The cover that suits each grade and then default, in yearly stdevs of the assets.
_DISTANCE = np.array([9.5, 8.0, 6.5, 5.0, 3.7, 2.6, 1.6, -0.5])
_LEAD_DAYS = 150  # business days by which the target moves before the rating
_REVERSION_DAYS = 400  # each day the assets make up one part in this many of the shortfall in cover
_DAYS_A_YEAR = 250
_ASSET_GROWTH = 0.03  # a year

# Weights of a day's Student t shocks.
_MARKET_WEIGHT = 0.42
_SECTOR_WEIGHT = 0.3
_OWN_WEIGHT = 0.85
_DAILY_SCALE = np.sqrt(0.6 / _DAYS_A_YEAR)  # 0.6 is 1 over the variance of t(5)

_DOT_COM_SECTORS = ("Information Technology", "Communication Services")
_SUBPRIME_SECTORS = ("Financials", "Real Estate")
_TROUBLED_SECTORS = {
    2000: _DOT_COM_SECTORS,
    2001: _DOT_COM_SECTORS,
    2002: _DOT_COM_SECTORS,
    2007: _SUBPRIME_SECTORS,
    2008: _SUBPRIME_SECTORS,
    2009: _SUBPRIME_SECTORS,
}
_TROUBLED_MULTIPLE = 1.7  # of a sector's volatility

# In a quarter, as shares of the debt.
_DEBT_GROWTH = 0.0075
_DEBT_CUT_PER_SHORTFALL = 0.08
_LARGEST_DEBT_CHANGE = 0.05

_LOWEST_PRICE = 0.01
_FILING_DELAY = pd.Timedelta(days=45)


class Market(NamedTuple):
    """The inputs of these names. A firm has neither after it has defaulted."""

    prices: pd.DataFrame
    balance_sheets: pd.DataFrame


@dataclass
class _Finances:
    """Where the firms stand on one day. Every array has shape (firms,)."""

    log_assets: Floats
    debt: Floats
    target_cover: Floats
    """In an average year. Each unit of stress lowers the target by one stdev of the assets."""
    shares: Floats

    def cover(self) -> Floats:
        """ln(assets / debt)."""
        return self.log_assets - np.log(self.debt)

    def share_price(self, volatility: Floats) -> Floats:
        """A one-year call on the assets, struck at the debt and with no interest, for each share."""
        d1 = self.cover() / volatility + volatility / 2
        equity = np.exp(self.log_assets) * ndtr(d1) - self.debt * ndtr(d1 - volatility)
        return np.maximum(equity / self.shares, _LOWEST_PRICE)

    def refinance(self, shortfall: Floats) -> None:
        """A quarter's change of debt. New debt buys assets and repayment sells them, so equity does not jump."""
        wanted = _DEBT_GROWTH - _DEBT_CUT_PER_SHORTFALL * shortfall
        growth = np.clip(wanted, -_LARGEST_DEBT_CHANGE, _LARGEST_DEBT_CHANGE)
        asset_growth = self.debt * growth / np.exp(self.log_assets)
        self.log_assets += np.log1p(np.maximum(asset_growth, -0.5))  # no more than half of the assets are sold
        self.debt = self.debt * (1 + growth)


def draw_market(random: np.random.Generator, firms: Firms) -> Market:
    """A closing price on each of the firms' days, and a balance sheet for each quarter from the one before them."""
    days = firms.days
    volatility = firms.volatility
    stress = market_stress(days)
    common_shocks = _draw_common_shocks(random, days)
    trouble = {year: _trouble_by_sector(year)[firms.sector] for year in days.year.unique()}
    finances = _draw_first_finances(random, firms, stress[0])

    close = np.empty((len(days), len(firms)))
    sheets = [_balance_sheets(firms, finances, day=0, period_end=days[0] - pd.offsets.QuarterEnd())]
    for day in range(len(days)):
        finances.target_cover += volatility * _coming_change_of_distance(firms, day)
        shortfall = finances.target_cover - volatility * stress[day] - finances.cover()

        # Stress raises volatility, and the common shocks' most, so that correlations rise with it too.
        common_shock = common_shocks[day, firms.sector] * np.exp(0.5 * stress[day])
        own_shock = _OWN_WEIGHT * random.standard_t(5, len(firms))
        shock = (common_shock + own_shock) * _DAILY_SCALE
        move = volatility * shock * np.exp(stress[day]) * trouble[days[day].year]
        finances.log_assets += move + shortfall / _REVERSION_DAYS + _ASSET_GROWTH / _DAYS_A_YEAR
        close[day] = finances.share_price(volatility)

        if _ends_quarter(days, day):
            finances.refinance(shortfall)
            period_end = pd.offsets.QuarterEnd().rollforward(days[day])
            sheets.append(_balance_sheets(firms, finances, day, period_end))
    return Market(_prices(firms, close), pd.concat(sheets, ignore_index=True))


def _draw_common_shocks(random: np.random.Generator, days: pd.DatetimeIndex) -> Floats:
    """Shape (days, sectors): the market's shock plus the sector's."""
    market = random.standard_t(6, (len(days), 1))
    sectors = random.standard_t(5, (len(days), len(SECTORS)))
    shocks = pd.DataFrame(_MARKET_WEIGHT * market + _SECTOR_WEIGHT * sectors)
    # The cycle alone decides whether a year is good or bad for all, so the common shocks add up to nothing in each.
    yearly_mean = shocks.groupby(days.year).transform("mean")
    return (shocks - yearly_mean).to_numpy()


def _trouble_by_sector(year: int) -> Floats:
    """What each sector's volatility is multiplied by in this year."""
    troubled = _TROUBLED_SECTORS.get(year, ())
    return np.array([_TROUBLED_MULTIPLE if sector in troubled else 1.0 for sector in SECTORS])


def _draw_first_finances(random: np.random.Generator, firms: Firms, stress: float) -> _Finances:
    """Every firm starts on its target."""
    distance = _DISTANCE[firms.rank[0]] + random.normal(0, 0.4, len(firms))
    target_cover = firms.volatility * distance
    debt = random.lognormal(21, 1.0, len(firms))  # the median is 1.3 billion
    usual_price = random.uniform(20, 90, len(firms))
    usual_equity = debt * np.expm1(target_cover)
    return _Finances(
        log_assets=np.log(debt) + target_cover - firms.volatility * stress,
        debt=debt,
        target_cover=target_cover,
        shares=np.round(usual_equity / usual_price),
    )


def _coming_change_of_distance(firms: Firms, day: int) -> Floats:
    """Each firm's change of distance ``_LEAD_DAYS`` after this day, or on the last day if that comes sooner."""
    coming_day = min(day + _LEAD_DAYS, len(firms.days) - 1)
    return _DISTANCE[firms.rank[coming_day]] - _DISTANCE[firms.rank[coming_day - 1]]


def _ends_quarter(days: pd.DatetimeIndex, day: int) -> bool:
    return day == len(days) - 1 or days[day + 1].quarter != days[day].quarter


def _balance_sheets(firms: Firms, finances: _Finances, day: int, period_end: pd.Timestamp) -> pd.DataFrame:
    """One period's figures. The default point, current liabilities plus half the long-term debt, is the debt."""
    debt = finances.debt
    total_liabilities = 1.4 * debt
    book_equity = 0.6 * debt * np.expm1(finances.target_cover)  # 60% of its market value in an average year
    figures = {
        "shares_outstanding": finances.shares,
        "current_liabilities": 0.6 * debt,
        "long_term_debt": 0.8 * debt,
        "total_liabilities": total_liabilities,
        "total_assets": total_liabilities + book_equity,
    }
    sheets = pd.DataFrame(figures).round()
    sheets = sheets.assign(obligor_id=firms.ids, period_end=period_end, filed_on=period_end + _FILING_DELAY)
    return sheets[firms.alive(day)]


def _prices(firms: Firms, close: Floats) -> pd.DataFrame:
    """Closes of shape (days, firms) as rows, firm by firm."""
    firm, day = np.nonzero(firms.alive().T)
    return pd.DataFrame({"obligor_id": firms.ids[firm], "date": firms.days[day], "close": close[day, firm].round(4)})
