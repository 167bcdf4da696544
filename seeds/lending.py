"""The synthetic book's loans as a bank has them: amortising, floating, undrawn, secured, guaranteed, late, foreign."""

import numpy as np
import pandas as pd

from .euro_rates import YEAR_END_RATES
from .published import GRADES

_KIND_SHARES = {
    "bullet": 0.25,
    "linear": 0.15,
    "annuity": 0.12,
    "balloon": 0.06,
    "grace": 0.06,
    "schedule": 0.03,
    "revolver": 0.2,
    "overdraft": 0.05,
    "guarantee": 0.08,
}
_REPAYMENT = {"linear": "linear", "annuity": "annuity", "balloon": "annuity", "grace": "linear", "schedule": "schedule"}
_PRODUCT = {"revolver": "commitment", "overdraft": "cancellable", "guarantee": "guarantee"}
_CURRENCY_SHARES = {"USD": 0.8, "EUR": 0.13, "GBP": 0.07}
_ABOVE_THE_DOLLAR_CURVE = {"EUR": -0.003, "GBP": 0.005}
_FLOATING_SHARE = 0.35
_BASE_COUPON = 0.04  # a floating loan's margin is what its coupon would have had above this
_FIRMS_IN_A_GROUP = 3
_FIRMS_FOR_EACH_GROUP = 20
_LATE_SHARE = 0.1  # of the loans of the two worst grades


def with_bank_terms(random: np.random.Generator, book: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """A book of fixed-rate bullets in one currency, with every other kind of loan made of some of them."""
    obligors = _with_groups(book["obligors"])
    obligors["obligor_type"] = np.where(obligors["sector"] == "Financials", "financial", "corporate")
    plain = book["exposures"]
    terms = _draw_terms(random, plain.drop_duplicates("exposure_id"), obligors)
    loans = _as_those_kinds(plain.merge(terms, on="exposure_id"))
    loans["days_past_due"] = _draw_arrears(random, loans, book["ratings"])

    rates = _dollar_rates(loans["date"].unique())
    per_dollar = loans.merge(rates, how="left", on=["date", "currency"])["rate"].fillna(1.0)
    for name in ("amount", "undrawn", "balloon", "collateral_value"):
        loans[name] = (loans[name] * per_dollar).round(-3)
    return book | {
        "obligors": obligors,
        "exposures": loans.drop(columns=["kind", "floats", "share_drawn", "cover"]),
        "repayments": _schedules(loans[loans["kind"] == "schedule"]),
        "fx_rates": rates,
        "curves": _in_each_currency(book["curves"], "rate", _ABOVE_THE_DOLLAR_CURVE),
        "spreads": _in_each_currency(book["spreads"], "spread", dict.fromkeys(_ABOVE_THE_DOLLAR_CURVE, 0.0)),
    }


def _with_groups(obligors: pd.DataFrame) -> pd.DataFrame:
    """Of every twenty firms, the first three are a group."""
    group, place = np.divmod(np.arange(len(obligors)), _FIRMS_FOR_EACH_GROUP)
    ids = pd.Series([f"SYN-G{number + 1:02}" for number in group], obligors.index)
    return obligors.assign(group_id=ids.where(place < _FIRMS_IN_A_GROUP))


def _draw_terms(random: np.random.Generator, loans: pd.DataFrame, obligors: pd.DataFrame) -> pd.DataFrame:
    """What each loan keeps through all its renewals. A group's first firm guarantees the others' loans."""
    count = len(loans)

    def drawn_from(shares: dict[str, float]) -> np.ndarray:
        return random.choice(list(shares), count, p=list(shares.values()))

    parent = obligors.groupby("group_id")["obligor_id"].transform("first").set_axis(obligors["obligor_id"])
    guarantor = loans["obligor_id"].map(parent)
    collateral = random.choice(["financial", "receivables", "real_estate", "other_physical"], count)
    return loans[["exposure_id"]].assign(
        kind=drawn_from(_KIND_SHARES),
        currency=drawn_from(_CURRENCY_SHARES),
        floats=random.random(count) < _FLOATING_SHARE,
        frequency=random.choice([1, 2, 4, 12], count),
        share_drawn=random.uniform(0.2, 0.9, count),
        cover=random.uniform(0.2, 1.0, count),
        collateral_type=pd.Series(collateral, loans.index).where(loans["seniority"] == "senior secured"),
        guarantor_id=guarantor.where(guarantor != loans["obligor_id"]),
        guaranteed_share=pd.Series(random.choice([0.5, 1.0], count), loans.index).where(guarantor.notna()),
    )


def _as_those_kinds(loans: pd.DataFrame) -> pd.DataFrame:
    kind, limit = loans["kind"], loans["amount"]
    is_line = kind.isin(["revolver", "overdraft"])
    floats = loans["floats"] | is_line
    amount = limit.mask(is_line, limit * loans["share_drawn"]).mask(kind == "guarantee", 0.0)
    end_of_grace = (loans["date"] + pd.DateOffset(years=1)).clip(upper=loans["maturity"])
    return loans.assign(
        amount=amount,
        undrawn=limit - amount,
        product=kind.map(_PRODUCT).fillna("term_loan"),
        rate_type=np.select([kind == "guarantee", floats], ["fee", "floating"], "fixed"),
        coupon=loans["coupon"].mask(floats | (kind == "guarantee")),
        margin=(loans["coupon"] - _BASE_COUPON).round(4).where(floats | (kind == "guarantee")),
        repayment=kind.map(_REPAYMENT).fillna("bullet"),
        first_repayment=end_of_grace.where(kind == "grace"),
        balloon=(0.4 * amount).where(kind == "balloon"),
        maturity=loans["maturity"].mask(kind == "overdraft"),
        collateral_value=(loans["cover"] * limit).where(loans["collateral_type"].notna()),
    )


def _draw_arrears(random: np.random.Generator, loans: pd.DataFrame, ratings: pd.DataFrame) -> pd.Series:
    """Some weak firms are a little late. In the last book, the first of them is late enough to be in default."""
    rated = pd.merge_asof(
        loans[["date", "obligor_id"]], ratings.astype({"date": loans["date"].dtype}), on="date", by="obligor_id"
    )
    is_late = rated["rating"].isin(GRADES[-2:]) & (loans["amount"] > 0) & (random.random(len(loans)) < _LATE_SHARE)
    days = pd.Series(random.integers(5, 75, len(loans))).where(is_late, 0)
    days[loans.index[is_late & (loans["date"] == loans["date"].max())][:1]] = 120
    return days


def _dollar_rates(days: np.ndarray) -> pd.DataFrame:
    """From the ECB's year ends."""
    rows = [
        (day, "USD", code, round(YEAR_END_RATES[code][day.year] / YEAR_END_RATES["USD"][day.year], 3))
        for day in pd.DatetimeIndex(days)
        for code in _ABOVE_THE_DOLLAR_CURVE
    ]
    return pd.DataFrame(rows, columns=["date", "base", "currency", "rate"])


def _schedules(loans: pd.DataFrame) -> pd.DataFrame:
    """A quarter of each is due half-way to maturity."""
    half_way = (loans["date"] + (loans["maturity"] - loans["date"]) / 2).dt.normalize()
    early = loans.assign(due=half_way, principal=0.25 * loans["amount"])
    last = loans.assign(due=loans["maturity"], principal=0.75 * loans["amount"])
    return pd.concat([early, last], ignore_index=True)[["date", "exposure_id", "due", "principal"]]


def _in_each_currency(dollars: pd.DataFrame, column: str, added: dict[str, float]) -> pd.DataFrame:
    others = [
        dollars.assign(**{column: (dollars[column] + more).round(6)}, currency=code) for code, more in added.items()
    ]
    return pd.concat([dollars.assign(currency="USD"), *others], ignore_index=True)
