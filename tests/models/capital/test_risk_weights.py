"""Basel 3.1's weights, against the Committee's printed tables and a plain form of its formula."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from plain_basel import risk_weight

import xtreme
from xtreme.models.capital.book import floored, output_floor_on
from xtreme.models.capital.rules import rules_with

# PD in percent; CRE99's weights at an LGD of 40%, for sales of 50 and 5 million; Basel II's at 45%, likewise.
PRINTED = np.array(
    [
        [0.03, np.nan, np.nan, 14.44, 11.30],
        [0.05, 17.47, 13.69, 19.65, 15.39],
        [0.10, 26.36, 20.71, 29.65, 23.30],
        [0.25, 43.97, 34.68, 49.47, 39.01],
        [0.40, 55.75, 43.99, 62.72, 49.49],
        [0.50, 61.88, 48.81, 69.61, 54.91],
        [0.75, 73.58, 57.91, 82.78, 65.14],
        [1.00, 82.06, 64.35, 92.32, 72.40],
        [1.30, 89.73, 70.02, 100.95, 78.77],
        [1.50, 93.86, 72.99, 105.59, 82.11],
        [2.00, 102.09, 78.71, 114.86, 88.55],
        [2.50, 108.58, 83.05, 122.16, 93.43],
        [3.00, 114.17, 86.74, 128.44, 97.58],
        [4.00, 124.07, 93.37, 139.58, 105.04],
        [5.00, 133.20, 99.79, 149.86, 112.27],
        [6.00, 141.88, 106.21, 159.61, 119.48],
        [10.00, 171.63, 130.23, 193.09, 146.51],
        [15.00, 196.92, 152.81, 221.54, 171.91],
        [20.00, 211.76, 167.48, 238.23, 188.42],
    ]
)
RATINGS = ["AAA", "AA-", "A+", "A-", "Baa1", "BBB-", "BB+", "BB-", "B+", "B-", "CCC+", None]
PROPERTY = {"collateral_type": "real_estate", "collateral_value": 60}


def weighted(approach, *loans, rules=None, **shared):
    usual = {"amount": 100.0, "pd": 0.01, "lgd": 0.4, "maturity_years": 2.5} | shared
    rows = xtreme.risk_weights(pd.DataFrame([usual | loan for loan in loans or [{}]]), rules)
    return rows[rows["approach"] == approach]


def percent(approach, *loans, **shared):
    return list(100 * weighted(approach, *loans, **shared)["risk_weight"])


@pytest.mark.parametrize(("column", "sales"), [(1, 50e6), (2, 5e6)])
def test_the_table_of_cre99(column, sales):
    loans = [{"pd": each / 100} for each in PRINTED[1:, 0]]
    for approach in ("foundation", "advanced"):
        assert percent(approach, *loans, turnover_eur=sales) == pytest.approx(PRINTED[1:, column], abs=0.005)


@pytest.mark.parametrize(("column", "sales"), [(3, 50e6), (4, 5e6)])
def test_basel_twos_table_by_overriding_two_rules(column, sales):
    loans = [{"pd": each / 100} for each in PRINTED[:, 0]]
    found = percent("foundation", *loans, turnover_eur=sales, rules={"pd_floor": 0.0003, "lgd_corporate": 0.45})
    assert found == pytest.approx(PRINTED[:, column], abs=0.007)


@pytest.mark.parametrize(
    ("approach", "loan", "expected"),
    [
        ("foundation", {"maturity_years": 1, "lgd": 0.9}, 82.0594),
        ("advanced", {"maturity_years": 0.2}, 65.1363),
        ("advanced", {"maturity_years": 30}, 110.2644),
        ("foundation", {"turnover_eur": 27.5e6}, 73.0733),
        ("foundation", {"seniority": "subordinated"}, 153.8613),
        ("advanced", {"obligor_type": "large_financial", "lgd": 0.1, "maturity_years": 1}, 117.9494),
        ("advanced", {"turnover_eur": 501e6, "lgd": 0.1, "maturity_years": 1}, 82.0594),
        ("foundation", PROPERTY, 67.2887),
        ("advanced", PROPERTY | {"lgd": 0.05}, 82.0594 * 0.196 / 0.4),
        ("foundation", {"pd": 0.0001}, 17.4677),
        ("foundation", {"pd": 0.0001, "obligor_type": "sovereign"}, 7.5323),
        (
            "foundation",
            {"pd": 0.02, "guaranteed_share": 0.552, "guarantor_pd": 0.001, "guarantor_type": "financial"},
            62.1065,
        ),
    ],
)
def test_the_worked_cases(approach, loan, expected):
    assert percent(approach, loan) == pytest.approx([expected], abs=5e-5)


@pytest.mark.parametrize(
    ("facts", "by_band"),
    [
        ({"obligor_type": "sovereign"}, [0, 20, 50, 100, 100, 150, 100]),
        ({"obligor_type": "financial"}, [20, 30, 50, 100, 100, 150, 75]),
        ({"obligor_type": "large_financial", "original_months": 3}, [20, 20, 20, 50, 50, 150, 50]),
        ({"original_months": 3}, [20, 50, 75, 100, 150, 150, 100]),
        ({"turnover_eur": 50e6}, [20, 50, 75, 100, 150, 150, 85]),
        ({"seniority": "junior subordinated"}, [150] * 7),
    ],
)
def test_the_standardised_tables(facts, by_band):
    found = percent("standardised", *({"rating": rating} for rating in RATINGS), **facts)
    assert found == pytest.approx(np.repeat(by_band, [2, 2, 2, 2, 2, 1, 1]))


def test_conversion_factors_and_their_floor():
    factors = {"guarantee": 100, "performance_guarantee": 50, "commitment": 40, "trade_credit": 20, "cancellable": 10}
    loans = [{"product": product} for product in factors]
    for approach, share in (("standardised", 1), ("foundation", 1), ("advanced", 0.5)):
        ead = weighted(approach, *loans, amount=7, undrawn=100, ccf=0)["ead"]
        assert list(ead) == pytest.approx([7 + share * factor for factor in factors.values()])
    assert list(weighted("advanced", {"ccf": 0.9}, {"ccf": 0, "obligor_type": "sovereign"}, undrawn=10)["ead"]) == [
        109,
        100,
    ]


def test_no_floor_binds_a_sovereign_and_its_weight_falls_with_its_pd_to_nothing():
    sovereign = {"obligor_type": "sovereign", "lgd": 0.1, "maturity_years": 5}
    assert percent("advanced", {}, sovereign, lgd=0.1, maturity_years=5) == pytest.approx(
        [100 * risk_weight(0.01, 0.25, 5), 100 * risk_weight(0.01, 0.1, 5)]
    )
    falling = percent("advanced", *({"pd": each} for each in (1e-4, 1e-5, 3e-6, 2.927e-6, 1e-7, 0)), **sovereign)
    assert (np.diff(falling) < 0).all() and falling[-1] == 0


def test_loans_in_default():
    loans = [{"lgd": 0.1}, {"lgd": 0.6}]
    standardised, foundation, advanced = (
        weighted(approach, *loans, pd=1) for approach in ("standardised", "foundation", "advanced")
    )
    assert list(standardised["rwa"]) == pytest.approx([90 * 1.5, 40 * 1.0])
    assert list(foundation["rwa"]) == [0, 0] and list(foundation["expected_loss"]) == pytest.approx([40, 40])
    assert list(advanced["rwa"]) == pytest.approx([12.5 * (25 - 10), 0])
    assert list(advanced["expected_loss"]) == pytest.approx([10, 60])


def test_collateral_counts_up_to_the_loan_and_standardised_counts_only_cash():
    cash = {"collateral_type": "financial", "collateral_value": 50, "collateral_haircut": 0.2}
    loans = [cash, PROPERTY | {"collateral_value": 1000}, PROPERTY | {"collateral_haircut": 0.1}]
    assert list(weighted("foundation", *loans)["lgd"]) == pytest.approx([0.6 * 0.4, 0.2, 0.328])
    assert percent("standardised", *loans) == pytest.approx([60, 100, 100])


def test_a_guarantee_never_raises_capital_and_must_be_eligible():
    worse = {"guarantor_pd": 0.05, "guarantor_rating": "B"}
    unrated = {"guarantor_pd": 0.001}
    state = {"guarantor_pd": 0.0001, "guarantor_rating": "AA", "guarantor_type": "sovereign"}
    failed = {"guarantor_pd": 1, "guarantor_rating": "A"}
    loans = [worse, unrated, state, failed]
    assert percent("standardised", *loans, rating="B", guaranteed_share=0.5) == pytest.approx([150, 150, 75, 150])
    assert percent("foundation", *loans, guaranteed_share=1) == pytest.approx(
        [82.0594, 26.36, 7.5323, 82.0594], abs=0.005
    )
    assert weighted("foundation", state, guaranteed_share=0.5)["expected_loss"].item() == pytest.approx(
        50 * 0.01 * 0.4 + 50 * 0.0001 * 0.45
    )


def test_a_guarantor_that_will_all_but_surely_default_gives_no_relief():
    assert percent("foundation", {"guarantor_pd": 0.9}, {"guarantor_pd": 0.001}) == pytest.approx(
        [82.06, 26.36], abs=0.005
    )


def test_no_floor_binds_the_ead_of_what_a_sovereign_guarantees():
    loan = {"undrawn": 100, "ccf": 0, "guarantor_type": "sovereign", "guarantor_pd": 0.001, "guaranteed_share": 0.5}
    expected = 0.5 * 120 * risk_weight(0.01, 0.4) + 0.5 * 100 * risk_weight(0.001, 0.4)
    assert weighted("advanced", loan)["rwa"].item() == pytest.approx(expected)


def test_a_loan_with_no_pd_is_standardised_under_every_approach():
    assert percent("advanced", {"pd": None, "rating": "BBB"}, {}) == pytest.approx([75, 82.0594], abs=5e-5)


def test_the_output_floor():
    rules = rules_with({})
    shares = [output_floor_on(date(year, 1, 1), rules) for year in range(2022, 2030)]
    assert shares == [0.5, 0.5, 0.55, 0.6, 0.65, 0.7, 0.725, 0.725]
    assert floored(76, 140, shares[-1]) == pytest.approx(101.5) and floored(76, 140, 0.5) == 76


@pytest.mark.parametrize(
    ("loan", "rules", "message"),
    [
        ({"product": "retail"}, None, "no weight is given for retail"),
        ({"pd": 2}, None, "pd must be a fraction"),
        ({"lgd": None}, None, "lgd must be given"),
        ({"obligor_type": "bank"}, None, "obligor_type"),
        ({"turnover": 1e7}, None, "call it turnover_eur"),
        ({"collateral_value": 5}, None, "needs a collateral_type"),
        ({"rating": "Z"}, None, "Z"),
        ({}, {"pd_flor": 0.001}, "did you mean pd_floor"),
        ({}, {"lgd_corporate": 45}, "lgd_corporate is 45"),
    ],
)
def test_bad_input_is_named(loan, rules, message):
    with pytest.raises(xtreme.InputError, match=message):
        weighted("foundation", loan, rules=rules)
