"""One loan's working on the terminal."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ..models.book.currencies import ExchangeRates
from .names import name_of
from .tables import print_named

_HOW_OFTEN = {
    1: "yearly",
    2: "half-yearly",
    3: "every four months",
    4: "quarterly",
    6: "every two months",
    12: "monthly",
}
_TWO_PLACES = ("opening", "interest", "principal", "closing", "value", "loss", "expected_loss")


@dataclass(frozen=True)
class Working:
    """Every amount is in the loan's own currency."""

    as_of: date
    loan: pd.Series
    """Its row of the account, with the terms that are assumed."""
    rates: ExchangeRates
    payments: pd.DataFrame
    """Those of ``cash_flows``. Where the loan is valued on curves, also discount and value, in the borrower's grade."""
    outcomes: pd.DataFrame
    """By obligor and end grade, on the TTC basis: probability, value, loss and expected_loss. Empty with no PD."""
    remarks: list[str]


def print_working(working: Working, synthetic: bool) -> None:
    """Its terms, its payments, and what it would lose."""
    loan = working.loan
    print(f"{loan['exposure_id']} of {loan['obligor_id']}, on {working.as_of}{' (synthetic)' if synthetic else ''}\n")
    for name, text in _facts(loan, working.rates):
        print(f"{name:<12}{text}")
    if loan["amount"] > 0:
        _print_payments(working.payments, loan)
    if len(working.outcomes):
        _print_outcomes(working)
    for remark in working.remarks:
        print(f"Note: {remark}")


def _facts(loan: pd.Series, rates: ExchangeRates) -> Iterator[tuple[str, str]]:
    status = [name_of("line", loan["status"])]
    if pd.notna(loan["reason"]):
        status.append(loan["reason"])
    if pd.notna(loan["grade"]):
        status.append(f"grade {loan['grade']}")
    if pd.notna(loan["pd"]):
        status.append(f"one-year PD {100 * loan['pd']:.4g}%")
    if loan["days_past_due"]:
        status.append(f"{loan['days_past_due']:,} days past due")
    yield "Status", ", ".join(status)
    if pd.notna(loan["currency"]):
        is_foreign = loan["currency"] != rates.base and loan["currency"] in rates.rates.index
        rate = f", at {rates.rates.at[loan['currency'], 'rate']:g} for one {rates.base}" if is_foreign else ""
        yield "Currency", f"{loan['currency']}{rate}"
    undrawn = (
        f" + {100 * loan['ccf']:g}% of {loan['undrawn']:,.2f} undrawn = {loan['ead']:,.2f}" if loan["undrawn"] else ""
    )
    yield "EAD", f"{loan['amount']:,.2f} drawn{undrawn}"
    yield "Interest", f"{_rate_text(loan)}, paid {_HOW_OFTEN[1 if pd.isna(loan['frequency']) else loan['frequency']]}"
    yield "Maturity", f"{loan['maturity']:%Y-%m-%d}"
    yield "LGD", _lgd_text(loan)
    if loan["guaranteed_share"]:
        yield (
            "Guarantee",
            f"{100 * loan['guaranteed_share']:g}% follows {loan['guarantor_id']}, which is the better credit",
        )
    if loan["status"] == "defaulted":
        yield "Loss", f"LGD x EAD = {loan['lgd'] * loan['ead']:,.2f}, which is in no VaR"


def _rate_text(loan: pd.Series) -> str:
    if loan["rate_type"] == "fee":
        return "none, since a fee is no part of value"
    if loan["rate_type"] != "floating" and pd.notna(loan["coupon"]):
        return f"{loan['coupon']:.3%} throughout"
    margin = f"{loan['margin']:.3%}" if pd.notna(loan["margin"]) else "the running period's margin"
    return f"the risk-free forward rate plus {margin}"


def _lgd_text(loan: pd.Series) -> str:
    if pd.isna(loan["collateral_type"]) or not loan["collateral_value"]:
        return f"{loan['lgd']:.2%}"
    collateral = loan["collateral_type"].replace("_", " ")
    return f"{loan['lgd']:.2%}, net of collateral ({collateral}, {loan['collateral_value']:,.2f})"


def _print_payments(payments: pd.DataFrame, loan: pd.Series) -> None:
    title = "Payments (years are 30E/360)"
    if "value" in payments:
        title += f". Value is at the one-year horizon, in grade {loan['grade']}"
    print_named(_as_text(payments), title)
    total = f"Interest {payments['interest'].sum():,.2f}; principal {payments['principal'].sum():,.2f}"
    print(f"{total}; value {payments['value'].sum():,.2f}." if "value" in payments else f"{total}.")


def _print_outcomes(working: Working) -> None:
    outcomes = working.outcomes
    print_named(_as_text(outcomes), "In a year, on the TTC basis. The loss in default is of what is still owed by then")
    expected_loss = outcomes["expected_loss"].sum()
    currency, rates = working.loan["currency"], working.rates
    is_foreign = pd.notna(currency) and currency != rates.base
    converted = f", or {rates.base} {expected_loss / rates.rates.at[currency, 'rate']:,.2f}" if is_foreign else ""
    print(f"Expected loss {expected_loss:,.2f}{converted}.")


def _as_text(rows: pd.DataFrame) -> pd.DataFrame:
    """With enough digits to repeat the arithmetic."""
    formats = dict.fromkeys(_TWO_PLACES, "{:,.2f}") | {
        "years": "{:.4f}",
        "rate": "{:.4%}",
        "discount": "{:.6f}",
        "probability": "{:.4%}",
    }
    shown = rows.copy()
    for name in formats.keys() & set(rows):
        texts = rows[name].map(formats[name].format)
        shown[name] = texts.str.rjust(max(texts.str.len().max(), len(name)))
    return shown
