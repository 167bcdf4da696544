"""A synthetic book. Its firms, prices, ratings, curves and spreads are invented, and follow the real default cycle.

Grades move by the CreditMetrics matrix, shifted each year to the published default rates. A firm's assets drift towards
the distance from its debt that suits the grade it will soon have, so the market moves before the rating does.
"""

import numpy as np
import pandas as pd

from ..errors import InputError
from .economy import AVERAGE_SPREADS, draw_economy
from .firms import Firms, draw_firms, obligors, ratings
from .lending import with_bank_terms
from .market import draw_market
from .scenarios import draw_scenarios

_SENIORITY_SHARES = {"senior secured": 0.3, "senior unsecured": 0.6, "subordinated": 0.1}
_BASE_COUPON = 0.04  # before the spread of the firm's first grade
_LOAN_GROWTH = 1.03  # a loan's amount over that of a year before


def demo_book(
    seed: int = 0, firms: int = 380, first_year: int = 2000, last_year: int = 2012, bank_terms: bool = False
) -> dict[str, pd.DataFrame]:
    """A frame for each input kind. The matrix, the default rates, delinquency and charge-offs are published figures.

    Prices and ratings begin on the last business day before ``first_year``. The same arguments give the same book.
    Its loans are fixed-rate bullets in one currency, unless it is to have ``bank_terms``, which bring scenarios too.
    """
    if not 1996 <= first_year <= last_year <= 2024:
        raise InputError("the published default rates allow a synthetic book from 1996 to 2024")
    if bank_terms and first_year < 1999:
        raise InputError("a book in several currencies begins with the euro, in 1999")
    eve = pd.offsets.BDay().rollback(pd.Timestamp(first_year - 1, 12, 31))
    days = pd.bdate_range(eve, f"{last_year}-12-31")

    # The parts share one stream of random numbers, so a change in their order changes the book.
    random = np.random.default_rng(seed)
    borrowers = draw_firms(random, days, firms)
    market = draw_market(random, borrowers)
    exposures = draw_exposures(random, borrowers)
    economy = draw_economy(random, days)
    book = {
        "obligors": obligors(borrowers),
        "ratings": ratings(borrowers),
        "exposures": exposures,
        "prices": market.prices,
        "balance_sheets": market.balance_sheets,
        **economy,
    }
    if not bank_terms:
        return book | {"exposures": exposures.drop(columns="start")}
    return with_bank_terms(random, book) | {"scenarios": draw_scenarios(random, last_year)}


def draw_exposures(random: np.random.Generator, firms: Firms) -> pd.DataFrame:
    """The book on each 31 December: three loans for the average firm, each renewed when it matures."""
    loans_per_firm = random.integers(1, 6, len(firms))
    firm = np.repeat(np.arange(len(firms)), loans_per_firm)
    count = len(firm)
    first_amount = random.lognormal(15, 0.8, count)  # the median is 3.3 million
    term_years = random.integers(3, 8, count)
    phase_years = random.integers(0, 8, count)  # spreads the renewals over the years
    extra_months = random.integers(0, 12, count)
    seniority = random.choice(list(_SENIORITY_SHARES), count, p=list(_SENIORITY_SHARES.values()))
    coupon = _BASE_COUPON + AVERAGE_SPREADS[firms.rank[0, firm]] * random.uniform(0.8, 1.2, count)
    ids = [f"SYN-L{number:06}" for number in range(count)]
    loans = pd.DataFrame({"exposure_id": ids, "obligor_id": firms.ids[firm]})

    books = []
    years = range(firms.days[0].year + 1, firms.days[-1].year + 1)
    for years_passed, year in enumerate(years):
        year_end = pd.Timestamp(year, 12, 31)
        months_left = 12 * ((phase_years - years_passed) % term_years) + extra_months + 1
        maturity_month = np.datetime64(year_end, "M") + months_left
        book = loans.assign(
            date=year_end,
            amount=(first_amount * _LOAN_GROWTH**years_passed).round(-3),
            coupon=coupon.round(4),
            seniority=seniority,
            maturity=_last_day_of(maturity_month),
            start=np.maximum(_last_day_of(maturity_month - 12 * term_years), np.datetime64(firms.days[0], "D")),
        )
        last_business_day = firms.days.searchsorted(year_end, side="right") - 1
        books.append(book[firms.alive(last_business_day)[firm]])
    return pd.concat(books, ignore_index=True)


def _last_day_of(months: np.ndarray) -> np.ndarray:
    first_of_next = (months + 1).astype("datetime64[D]")
    return first_of_next - 1
