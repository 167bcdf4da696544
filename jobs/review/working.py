"""One loan's working, so that a credit officer can check it by hand."""

import difflib
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.book.currencies import ExchangeRates
from ...models.transition.timing import mean_owed_in_default
from ...models.valuation import cash_flows
from ...models.valuation.loans import horizon_discount
from ...reports.loan import Working
from ...settings import Settings
from ...store import Database, Inputs
from ..night.reading import read_night
from ..night.recipe import Recipe
from ..night.steps.copula import end_grade_rows
from ..night.steps.loans import Loans, value_book
from ..night.steps.matrices import RunMatrices
from ..night.steps.terms import filled_terms, floating_curve
from .valuing import ReadyToValue, ready_to_value


def loan_working(db: Database, settings: Settings, exposure_id: str, as_of: date | None) -> Working:
    """From the stored inputs, as a one-year run of that date would value it. With no date, on the latest book's."""
    settings = settings.changed(horizon_years=1)
    inputs = Inputs(db)
    as_of = as_of or inputs.latest_date("exposures")
    if as_of is None:
        raise InputError("no book has been imported yet")
    given = read_night(inputs, Recipe(settings, as_of))
    ready = ready_to_value(given, settings)
    row = _in_own_currency(_row_of(ready.account.rows, exposure_id), given.book.rates)
    if row["reason"].item() == "matured":
        raise InputError(f"{exposure_id} has matured by {as_of}, and has no payment left")

    terms = filled_terms(row, given.book, given.risk_free, settings)
    loan = terms.loans.iloc[0]
    currency = row["currency"].fillna("").item()
    risk_free = floating_curve(given.risk_free, currency, settings)
    payments = cash_flows(terms.loans, as_of=as_of, risk_free=risk_free, repayments=terms.repayments)
    payments = payments.drop(columns="exposure_id").reset_index(drop=True)
    if loan["status"] != "performing":
        terms_remarks = [finding.detail for finding in terms.findings]
        return Working(as_of, loan, given.book.rates, payments, pd.DataFrame(), terms_remarks)

    curves = ready.discounting.curves
    if curves is not None:
        if not curves.quoted[loan["rank"]]:
            raise InputError(f"there is no spread for grade {loan['grade']} dated on or before {as_of}")
        discount = horizon_discount(curves.of(currency).by_rank[loan["rank"]], payments["years"].to_numpy())
        payments = payments.assign(discount=discount, value=(payments["interest"] + payments["principal"]) * discount)
    loans = value_book(replace(ready.account, rows=row), ready.discounting, settings)
    remarks = [finding.detail for finding in loans.findings]
    return Working(as_of, loan, given.book.rates, payments, _outcomes(loans, ready), remarks)


def _row_of(rows: pd.DataFrame, exposure_id: str) -> pd.DataFrame:
    row = rows[rows["exposure_id"] == exposure_id]
    if row.empty:
        of_obligor = rows.loc[rows["obligor_id"] == exposure_id, "exposure_id"].tolist()
        near = of_obligor[:5] or difflib.get_close_matches(exposure_id, rows["exposure_id"].head(10_000), n=3)
        advice = f"did you mean {', '.join(near)}?" if near else "see v_input_exposures"
        raise InputError(f"the book of {rows['date'].iloc[0]:%Y-%m-%d} has no exposure {exposure_id}; {advice}")
    return row


def _in_own_currency(row: pd.DataFrame, rates: ExchangeRates) -> pd.DataFrame:
    money = ["amount", "undrawn", "ead", "balloon", "collateral_value"]
    return row.assign(**{name: row[name] * np.nan_to_num(rates.of(row["currency"])) for name in money})


def _outcomes(loans: Loans, ready: ReadyToValue) -> pd.DataFrame:
    """In default, ``loss`` is the mean over the times at which it may strike, of what is still owed then."""
    if not isinstance(ready.matrices, RunMatrices):
        return pd.DataFrame()
    obligors, grades = loans.obligors, ready.account.scale.grades
    classes = end_grade_rows(obligors, ready.matrices, "ttc", industry_factor=np.ones(len(obligors)))
    chances = classes.probabilities[classes.class_index]

    losses = loans.unchanged_values[:, None] - loans.values
    losses[:, -1] *= mean_owed_in_default(loans.runoff, chances[loans.obligor_index, -1])

    tables = []
    for position in np.unique(loans.obligor_index):
        own = loans.obligor_index == position
        table = pd.DataFrame(
            {
                "obligor_id": obligors.index[position],
                "end_grade": grades,
                "probability": chances[position],
                "value": loans.values[own & loans.parts["is_drawn"]].sum(axis=0),
                "loss": losses[own].sum(axis=0),
            }
        )
        curves = ready.discounting.curves
        tables.append(table.tail(1) if curves is None else table[curves.quoted])
    outcomes = pd.concat(tables, ignore_index=True)
    return outcomes.assign(expected_loss=outcomes["probability"] * outcomes["loss"])
