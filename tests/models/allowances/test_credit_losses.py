"""Expected credit losses and stages, against printed examples and a plain calculation."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import plain_allowances as plain
import pytest
from bank_book import CURVE, GRADES, MATRIX, PDS, tape
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import xtreme
from xtreme import InputError, Outlook

AS_OF = date(2015, 12, 31)
TTC = xtreme.TransitionMatrix.from_rows(MATRIX)
ONE_YEAR = {"maturity": "2016-12-31", "effective_rate": 0.0}


def measure(*loans, outlook=TTC, shared=(), **options):
    table = tape(*loans, **{"rating": "BB", **dict(shared)})
    return xtreme.allowances(table, as_of=AS_OF, outlook=outlook, **options).by_exposure


def test_the_standards_illustrative_examples():
    """IFRS 9's examples 8, 9, 10 and 12."""
    assert measure({"amount": 1e6, "pd": 0.005, "lgd": 0.25}, shared=ONE_YEAR)["allowance"].item() == pytest.approx(
        1250
    )
    group_x = [{"amount": 200, "pd": 5 / 1000, "lgd": 600 / 4 / 200}] * 1000
    group_y = [{"amount": 300, "pd": 3 / 1000, "lgd": 450 / 2 / 300}] * 1000
    assert [measure(*group, shared=ONE_YEAR)["allowance"].sum() for group in (group_x, group_y)] == pytest.approx(
        [750, 675]
    )
    cards = measure(
        {"amount": 20_000, "undrawn": 10_000, "ccf": 1 / 2}, {"amount": 40_000, "undrawn": 30_000, "ccf": 1 / 6}
    )
    assert list(cards["exposure"]) == pytest.approx([25_000, 45_000])
    ages = zip([15e6, 7.5e6, 4e6, 2.5e6, 1e6], [0.003, 0.016, 0.036, 0.066, 0.106], strict=True)
    receivables = [{"amount": amount, "pd": rate, "lgd": 1.0} for amount, rate in ages]
    assert measure(*receivables, shared=ONE_YEAR, accounting="cecl")["allowance"].sum() == pytest.approx(580_000)


def test_losses_are_weighted_as_the_transition_resource_group_shows():
    shifts = norm.ppf([0.03, 0.07, 0.17]) - norm.ppf(PDS["BB"])
    outlooks = {name: Outlook(TTC, [shift]) for name, shift in zip("abc", shifts, strict=True)}
    loan = tape({"amount": 1000, "lgd": 1.0}, rating="BB", **ONE_YEAR)
    found = xtreme.allowances(loan, as_of=AS_OF, outlook=outlooks, weights={"a": 0.2, "b": 0.5, "c": 0.3})
    assert found.total == pytest.approx(92)
    assert list(found.by_outlook.query("stage == 1")["allowance"]) == pytest.approx([30, 70, 170])


@pytest.mark.parametrize(("repayment", "lifetime"), [("annuity", 2248.39), ("linear", 2171.75)])
def test_the_worked_amortising_loans(repayment, lifetime):
    """There 2% default just before each yearly payment, with its interest, so a year is discounted from its start."""
    two_percent = xtreme.TransitionMatrix.from_rows(np.column_stack([0.98 * np.eye(7), np.full(7, 0.02)]))
    loan = tape({"amount": 1e5, "lgd": 0.4, "repayment": repayment, "effective_rate": 0.0}, rating="BB")
    found = xtreme.allowances(loan, as_of=AS_OF, outlook=two_percent)
    by_year = xtreme.project(found, years=5).by_year["credit_loss"]
    assert found.by_exposure["ecl_12m"].item() == pytest.approx(800)
    assert by_year @ 1.06 ** -np.arange(5) == pytest.approx(lifetime, abs=0.005)
    assert by_year.sum() == pytest.approx(found.by_exposure["ecl_lifetime"].item())


@settings(max_examples=150)
@given(
    as_of=st.sampled_from(
        [date(2015, 12, 31), date(2016, 2, 29), date(2016, 1, 28), date(2016, 3, 30), date(2016, 6, 1)]
    ),
    days=st.one_of(st.integers(1, 800), st.integers(1, 9000)),
    frequency=st.sampled_from([1, 2, 3, 4, 6, 12]),
    repayment=st.sampled_from(["bullet", "linear", "annuity"]),
    grace=st.sampled_from([0, 0.3, 1]),
    balloon=st.sampled_from([0, 40]),
    undrawn=st.sampled_from([0, 50]),
    rank=st.integers(0, 6),
    own_pd=st.sampled_from([None, 0.013]),
    shifts=st.lists(st.floats(-1, 1), max_size=3),
)
def test_any_loan_agrees_with_the_plain_sum(
    as_of, days, frequency, repayment, grace, balloon, undrawn, rank, own_pd, shifts
):
    loan = {
        "amount": 100.0,
        "coupon": 0.07,
        "maturity": as_of + timedelta(days),
        "first_repayment": as_of + timedelta(int(grace * days)),
        "frequency": frequency,
        "repayment": repayment,
        "balloon": balloon,
        "undrawn": undrawn,
        "ccf": 0.4,
    }
    errors = [0.3] * len(shifts)
    table = pd.DataFrame([loan]).assign(lgd=0.45, rating=GRADES[rank], pd=own_pd)
    found = xtreme.allowances(table, as_of=as_of, outlook=Outlook(TTC, shifts, errors)).by_exposure.iloc[0]
    alive = plain.survival(plain.yearly(shifts, errors, rank, own_pd), rank)
    monthly = plain.monthly_losses(plain.owed_by_day(loan, as_of), alive, lgd=0.45, rate=0.07)
    pays_within_no_days = as_of.day == 30 and loan["maturity"].day == 31  # the plain sum owes that for a day
    tolerance = 2e-3 if pays_within_no_days else 1e-8
    assert (found["ecl_12m"], found["ecl_lifetime"]) == pytest.approx(
        (monthly[:12].sum(), monthly.sum()), tolerance, 1e-12
    )


def test_a_schedule_of_its_own_gives_what_the_same_rule_does():
    rule = tape({"repayment": "annuity", "frequency": 12, "maturity": "2019-05-17"}, rating="B")
    payments = xtreme.cash_flows(rule, as_of=AS_OF).rename(columns={"date": "due"})
    by_rule = xtreme.allowances(rule, as_of=AS_OF, outlook=TTC).by_exposure
    listed = xtreme.allowances(rule.assign(repayment="schedule"), as_of=AS_OF, outlook=TTC, repayments=payments)
    pd.testing.assert_frame_equal(listed.by_exposure, by_rule, rtol=1e-11)


def test_the_rate_is_the_effective_one_or_else_todays():
    floating = {"coupon": None, "margin": 0.03}
    found = measure(
        floating,
        {"coupon": 0.03 + CURVE[1][0]},
        {"effective_rate": 0.03 + CURVE[1][0]},
        {},
        risk_free=xtreme.Curve(*CURVE),
    )
    assert list(found["ecl_lifetime"][:3]) == pytest.approx([found["ecl_lifetime"][0]] * 3)
    assert found["ecl_lifetime"][0] > found["ecl_lifetime"][3]


def test_a_guaranteed_share_bears_its_guarantors_risk_in_its_borrowers_stage():
    guaranteed = {"rating": "B", "origination_rating": "A", "guarantor_rating": "BBB", "guaranteed_share": 0.3}
    found = measure(guaranteed, {"rating": "B"}, {"rating": "BBB"})
    assert found["stage"][0] == 2
    assert found["allowance"][0] == pytest.approx(found["ecl_lifetime"][1:] @ [0.7, 0.3])
    assert measure({"rating": "BBB", "guarantor_rating": "B"})["ecl_lifetime"].item() == found["ecl_lifetime"][2]


def test_an_own_pd_with_no_matrix_holds_for_every_year():
    nobody_moves = xtreme.TransitionMatrix.from_rows(np.zeros((7, 8)))
    found = measure({"pd": 0.04, "effective_rate": 0.0}, outlook=nobody_moves)
    assert found["ecl_lifetime"].item() == pytest.approx(45 * (1 - 0.96**5))


def test_a_grade_with_no_row_is_no_refuge_from_default():
    rows = np.zeros((7, 8))
    rows[4, 4:] = [0.5, 0.4, 0, 0.1]
    found = measure({"effective_rate": 0.0}, outlook=xtreme.TransitionMatrix.from_rows(rows))
    assert found["ecl_lifetime"].item() == pytest.approx(45 * (1 - 0.9**5))


def test_cecl_provides_for_life_but_not_for_what_can_be_cancelled():
    lines = [{"undrawn": 100, "ccf": 0.5, "product": product} for product in ("cancellable", "commitment")]
    found = measure({}, *lines, accounting="cecl")
    assert list(found["allowance"]) == pytest.approx(found["ecl_lifetime"][0] * np.array([1, 1, 1.5]))
    assert list(measure({}, *lines)["allowance"]) == pytest.approx(found["ecl_12m"][0] * np.array([1, 1.5, 1.5]))


@pytest.mark.parametrize(
    ("loan", "stage", "reason"),
    [
        ({}, 1, "no grade at origination"),
        ({"origination_rating": "BB"}, 1, "no significant increase"),
        ({"days_past_due": 30}, 1, "no grade at origination"),
        ({"days_past_due": 31, "rating": "AAA"}, 2, "more than 30 days past due"),
        ({"days_past_due": 90}, 3, "in default"),
        ({"rating": "D", "maturity": "2014-01-01", "coupon": None}, 3, "in default"),
        ({"pd": 1.0}, 3, "in default"),
        ({"origination_rating": "BBB"}, 2, "at least 3 times"),
        ({"origination_rating": "BBB", "maturity": "2045-12-31"}, 1, "no significant increase"),
        ({"rating": "BBB", "origination_rating": "AAA"}, 1, "low risk"),
        ({"rating": "CCC", "origination_rating": "B", "maturity": "2035-12-31"}, 2, "downgraded to a PD over 20%"),
        ({"rating": "CCC", "origination_rating": "CCC"}, 1, "no significant increase"),
        ({"pd": 1 - 0.99**3, "origination_pd": 0.01, **ONE_YEAR}, 2, "at least 3 times"),
        ({"pd": 0.0296, "origination_pd": 0.01, **ONE_YEAR}, 1, "no significant increase"),
        ({"stage": 1, "days_past_due": 45}, 1, "override"),
        ({"stage": 2}, 2, "override"),
        ({"stage": 3, "rating": None}, 3, "override"),
    ],
)
def test_stages(loan, stage, reason):
    found = measure(loan).iloc[0]
    assert found["stage"] == stage and reason in found["reason"]
    assert found["allowance"] == {1: found["ecl_12m"], 2: found["ecl_lifetime"], 3: 45}[stage]


def test_an_override_cannot_hide_the_loss_of_a_default():
    assert measure({"rating": "D", "stage": 1})["allowance"].item() == 45


def test_withdrawn_ratings_against_the_worked_powers():
    withdrawn = [3.17, 3.99, 4.55, 6.23, 9.63, 12.06, 15.39]
    printed = np.array([87.05, 86.82, 87.79, 85.56, 76.98, 74.26, 43.97]) / MATRIX.diagonal()
    cells = pd.DataFrame(MATRIX * printed[:, None], pd.Index(GRADES, name="from_rating"), [*GRADES, "D"]).assign(
        NR=withdrawn
    )
    matrix = xtreme.TransitionMatrix.from_cells(
        cells.melt(var_name="to_rating", value_name="probability", ignore_index=False).reset_index()
    )
    dropped, absorbing = Outlook(matrix), Outlook(matrix, withdrawn="absorbing")
    worked = {
        dropped: [[0.15, 0.24, 0.55, 1.76, 7.48, 24.80, 68.19], [0.54, 0.86, 1.86, 5.32, 18.49, 42.70, 77.45]],
        absorbing: [[0.11, 0.19, 0.45, 1.33, 5.13, 16.77, 49.78], [0.34, 0.56, 1.17, 3.05, 9.55, 23.23, 52.84]],
    }
    for outlook, percents in worked.items():
        assert pytest.approx(np.array(percents), abs=0.005) == 100 * outlook.cumulative_pds(10)[:, [4, 9]].T
        loss = measure({"lgd": 1.0, "effective_rate": 0.0}, outlook=outlook)["ecl_lifetime"].item()
        assert loss == pytest.approx(percents[0][4], abs=0.005)
    assert measure({"rating": "BBB", "pd": 0.0031, "origination_rating": "AA"}, outlook=absorbing)["stage"].item() == 2
    with pytest.raises(InputError, match="no not-rated column"):
        replace(absorbing, matrix=TTC)


def test_a_loans_figures_depend_on_no_other_loan_and_no_thread():
    random = np.random.default_rng(0)
    count = 12_000
    loans = pd.DataFrame(
        {
            "amount": 100.0,
            "coupon": 0.05,
            "lgd": 0.4,
            "maturity": np.datetime64(AS_OF) + random.integers(1, 3000, count),
            "repayment": "annuity",
            "frequency": 12,
            "rating": random.choice(GRADES, count),
            "origination_rating": random.choice(GRADES, count),
            "pd": np.where(random.random(count) < 0.5, random.uniform(0, 0.1, count), np.nan),
        }
    )

    def of(table, threads):
        return xtreme.allowances(table, as_of=AS_OF, outlook=Outlook(TTC, [0.3], [0.2]), threads=threads).by_exposure

    whole = of(loans, threads=1)
    pd.testing.assert_frame_equal(of(loans, threads=3), whole, check_exact=True)
    pd.testing.assert_frame_equal(of(loans[::-97], threads=1), whole[::-97], check_exact=True)


@pytest.mark.parametrize(
    ("loan", "options", "message"),
    [
        ({"stage": 4}, {}, "loan L0: stage must be 1, 2 or 3"),
        ({"lgd": 45}, {}, "lgd must be a fraction"),
        ({"pd": 2.5}, {}, "pd must be a fraction"),
        ({"coupon": 6}, {}, "coupon must be a fraction"),
        ({"rating": None}, {}, "it needs a pd, or a rating"),
        ({"rating": "Z"}, {}, "'Z' is not a known symbol"),
        ({"amount": -1}, {}, "amount must be at least 0"),
        ({"guaranteed_share": 0.5}, {}, "needs a guarantor_rating"),
        ({"product": "cancelable"}, {}, "product must be one of"),
        ({}, {"accounting": "gaap"}, "ifrs9 or cecl"),
        ({}, {"outlook": {"a": Outlook(TTC), "b": Outlook(TTC)}}, "give the weights of a, b"),
        ({}, {"outlook": {"a": Outlook(TTC)}, "weights": {"a": 0.9}}, "they sum to 0.9"),
        ({}, {"outlook": {"a": Outlook(TTC)}, "weights": {"b": 1}}, "weight for 'b'"),
        ({}, {"outlook": {"a": Outlook(TTC), "b": Outlook(TTC.shifted(1))}, "weights": {"a": 1}}, "share one TTC"),
    ],
)
def test_bad_input_is_named(loan, options, message):
    with pytest.raises(InputError, match=message):
        measure(loan, **options)
