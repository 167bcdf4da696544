"""Projections against a plain walk through every grade that a loan may reach."""

from datetime import date

import numpy as np
import pandas as pd
import plain_allowances as plain
import pytest
from bank_book import GRADES, MATRIX

import xtreme

AS_OF = date(2015, 12, 31)
TTC = xtreme.TransitionMatrix.from_rows(MATRIX)
SHIFTS, ERRORS = [1.0, 0.1], [0.3, 0.2]
LOANS = [
    {"maturity": date(2021, 6, 15), "repayment": "annuity", "frequency": 4, "rank": 3, "undrawn": 30, "ccf": 0.5},
    {"maturity": date(2017, 3, 31), "repayment": "linear", "frequency": 12, "rank": 5, "own_pd": 0.06},
    {"maturity": date(2018, 12, 31), "rank": 4},
]


def measured(**options):
    table = pd.DataFrame(LOANS).assign(amount=100.0, coupon=0.06, lgd=0.45, origination_rating="BBB")
    table = table.assign(rating=np.array(GRADES)[table["rank"]], pd=table["own_pd"])
    in_default = table[:1].assign(rating="D")
    outlook = xtreme.Outlook(TTC, SHIFTS, ERRORS)
    return xtreme.allowances(pd.concat([table, in_default]), as_of=AS_OF, outlook=outlook, **options)


def plain_allowance(owed, grade, matrices, accounting):
    own = plain.survival(plain.yearly(), grade)
    life, one_year_pd = len(owed) / 360, 1 - own(1)
    has_tripled = np.log(own(life)) <= 3 * np.log(plain.survival(plain.yearly(), 3)(life))
    is_stage_2 = one_year_pd >= 0.003 and (has_tripled or (grade > 3 and one_year_pd > 0.2))
    monthly = plain.monthly_losses(owed, plain.survival(matrices, grade), 0.45, 0.06)
    return monthly.sum() if is_stage_2 or accounting == "cecl" else monthly[:12].sum()


@pytest.mark.parametrize("accounting", ["ifrs9", "cecl"])
@pytest.mark.parametrize("rollover", [False, True])
def test_each_year_against_the_plain_walk(rollover, accounting):
    years = 4
    performing, defaulting, loss, allowance = np.zeros((4, years))
    by_grade = np.zeros((years, 7))
    for loan in LOANS:
        by_day = plain.owed_by_day({"amount": 100.0, "coupon": 0.06, **loan}, AS_OF)
        matrices = plain.yearly(SHIFTS, ERRORS, loan["rank"], loan.get("own_pd"))
        alive, state = plain.survival(matrices, loan["rank"]), np.eye(8)[loan["rank"]]
        for year in range(years):
            during = np.full(360, by_day[0]) if rollover else by_day[360 * year : 360 * (year + 1)]
            left = by_day if rollover else by_day[360 * (year + 1) :]
            state = state @ matrices[year]
            if len(during):
                performing[year] += alive(year) * during[0]
                defaulting[year] += (alive(year) - alive(year + 1)) * during[0]
                loss[year] += plain.monthly_losses(during, lambda t, y=year, of=alive: of(y + t), 0.45, rate=0).sum()
            if len(left):
                by_grade[year] += state[:-1] * left[0]
                in_each = [plain_allowance(left, grade, matrices[year + 1 :], accounting) for grade in range(7)]
                allowance[year] += state[:-1] @ in_each

    found = xtreme.project(measured(accounting=accounting), years=years, rollover=rollover)
    assert list(found.by_year["default_rate"]) == pytest.approx(defaulting / performing)
    assert list(found.by_year["credit_loss"]) == pytest.approx(loss)
    assert list(found.by_year["allowance"]) == pytest.approx(allowance)
    assert list(found.by_grade["exposure"]) == pytest.approx(by_grade.ravel())
    assert list(found.by_year["shift"].fillna(9)) == [1.0, 0.1, 9, 9]


def test_the_band_is_the_path_at_the_shifts_tenth_and_ninetieth_points():
    today = measured()
    edges = {
        side: xtreme.Outlook(TTC, np.add(SHIFTS, sign * 1.2815516 * np.array(ERRORS)))
        for side, sign in (("low", -1), ("high", 1))
    }
    found, at_edges = xtreme.project(today).by_year, xtreme.project(today, edges).by_year
    for side, rows in at_edges.groupby("scenario"):
        for column in ("default_rate", "credit_loss"):
            assert list(found[f"{column}_{side}"]) == pytest.approx(list(rows[column]), rel=1e-6)


def test_a_book_that_has_run_off_has_no_default_rate():
    last = xtreme.project(measured(), years=8).by_year.iloc[-1]
    assert np.isnan(last["default_rate"]) and list(last[["credit_loss", "allowance", "exposure"]]) == [0, 0, 0]
    with pytest.raises(xtreme.InputError, match="from 1 to 30"):
        xtreme.project(measured(), years=0)
