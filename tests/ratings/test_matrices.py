import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

import xtreme
from xtreme import LETTER_SCALE, NOTCH_SCALE, InputError, RatingHistory, Scale, TransitionMatrix, estimate_matrix
from xtreme.ratings.symbols import standard_symbol

ABD = Scale(("A", "B", "D"))


def history(*rows, scale=ABD):
    return RatingHistory(pd.DataFrame(rows, columns=["obligor_id", "date", "rating", "agency"][: len(rows[0])]), scale)


@pytest.mark.parametrize(
    ("symbols", "meaning"),
    [
        (
            (
                "Baa3|(P)Baa3|BBB-u|BBB- *-|BBB-/*+|BBB (low)|BBB- (Negative)|Baa3 (sf)|BBB-/Watch Neg|bbb\u2212|"
                "BBB-pi|Baa3 ()"
            ),
            "BBB-",
        ),
        ("A1|A+ (Under Review)|A (high)|A+/Stable|AH|A+(EXP)|A+sf", "A+"),
        ("D|SD|RD|DDD|Default|Ca-PD/LD|D (sf)", "D"),
        ("NR|WR|WD|Not rated|Withdrawn|Paid off", "NR"),
        ("CC+|AAAA|Baa4|A-1|P-1|F1+|N/A||BBB/BB|Stable|AA(bra)|BBB--", None),
    ],
)
def test_symbols(symbols, meaning):
    assert {symbol: standard_symbol(symbol) for symbol in symbols.split("|")} == dict.fromkeys(
        symbols.split("|"), meaning
    )


def test_scales():
    assert [LETTER_SCALE.rank(symbol) for symbol in ("Aa2", "Ca", "SD", "WR")] == [1, 6, 7, -1]
    assert NOTCH_SCALE.grades[NOTCH_SCALE.rank("Ba1")] == "BB+"
    with pytest.raises(InputError, match="'XYZ' is not a known symbol"):
        LETTER_SCALE.rank("XYZ")


@pytest.mark.parametrize(
    ("views", "grade"),
    [("A BB", "BB"), ("AAA A BB", "A"), ("AAA AA B B", "AA"), ("AAA AAA D", "D"), ("A NR", "A"), ("NR", None)],
)
def test_the_composite_grade(views, grade):
    rows = [("x", 2000.5 + place / 100, view, f"agency {place}") for place, view in enumerate(views.split())]
    assert history(*rows, scale=LETTER_SCALE).ranks_at(2001)[0] == (LETTER_SCALE.rank(grade) if grade else -1)


def test_two_spellings_of_an_agency_are_one_view():
    assert history(("x", 1.0, "B", "S&P"), ("x", 2.0, "A", "Standard & Poor's Ratings Services")).ranks_at(3)[0] == 0


def test_lando_and_skodebergs_example():
    starts = [(firm, 2000.0, "AB"[firm >= 10]) for firm in range(20)]
    found = history(*starts, (0, 2000 + 1 / 12, "B"), (10, 2000 + 2 / 12, "A"), (11, 2000.5, "D"))
    for estimator, rows in {
        "cohort": [0.9, 0.1, 0, 0.1, 0.8, 0.1],
        "duration": [0.908671, 0.086575, 0.004754, 0.089586, 0.816074, 0.094340],
        "aalen_johansen": [0.909091, 0.081818, 0.009091, 0.090909, 0.818182, 0.090909],
    }.items():
        assert estimate_matrix(found, 2000, estimator=estimator).matrix.probabilities[:2].ravel() == pytest.approx(
            rows, abs=1e-6
        )
    rates = estimate_matrix(found, 2000, estimator="duration").generator[:2].ravel()
    assert rates == pytest.approx([-0.100840, 0.100840, 0, 0.104348, -0.208696, 0.104348], abs=1e-6)


def test_awkward_histories():
    found = history(
        ("withdrawn", "2000-06-01", "NR"), ("withdrawn", "1999-01-01", "A"),
        ("restored", "1999-12-31", "A"), ("restored", "2000-03-01", "D"), ("restored", "2000-09-01", "A"),
        ("same day", "1999-01-01", "A"), ("same day", "2000-12-31", "D"), ("same day", "2000-12-31", "NR"),
        ("affirmed", "1999-01-01", "A"), ("affirmed", "2000-05-01", "A"), ("affirmed", "2001-01-01", "B"),
        ("born in default", "2000-02-01", "D"), ("too late", "2000-01-01", "A"),
    )  # fmt: skip
    cohort = estimate_matrix(found, 2000)
    assert (list(cohort.counts[0]), cohort.withdrawn[0]) == ([1, 0, 2], 1)
    assert list(cohort.matrix.observed) == [True, False, True]
    assert estimate_matrix(found, 2000, estimator="duration").counts.sum() == 2


@given(
    st.lists(
        st.tuples(st.integers(0, 5), st.integers(0, 16), st.sampled_from(["A", "A", "B", "B", "D", "NR"])),
        min_size=1,
        max_size=40,
        unique_by=lambda row: row[:2],
    )
)
def test_estimators_match_a_plain_walk(rows):
    """Time moves in eighths of a year, and the second year is the one estimated."""
    path = np.full((6, 17), 3)
    for firm, step, rating in sorted(rows):
        path[firm, step:] = ["A", "B", "D", "NR"].index(rating)
    product, moves, spent = np.eye(3), np.zeros((3, 4)), np.zeros(3)
    for step in range(9, 17):
        counts = np.zeros((4, 4))
        np.add.at(counts, (path[:, step - 1], path[:, step]), 1)
        rates = counts[:3, :3] * (1 - np.eye(3)) * [[1], [1], [0]]
        moves[:, :3], spent = moves[:, :3] + rates, spent + counts[:3].sum(axis=1) / 8
        rates = rates / np.maximum(counts[:3].sum(axis=1, keepdims=True), 1)
        product = product @ (np.eye(3) + rates - np.diag(rates.sum(axis=1)))
    rates = moves[:, :3] / np.maximum(spent, 1e-9)[:, None]
    found = history(*[(firm, 2000 + step / 8, rating) for firm, step, rating in rows])
    for estimator, expected in (("aalen_johansen", product), ("duration", expm(rates - np.diag(rates.sum(axis=1))))):
        assert estimate_matrix(found, 2001, estimator=estimator).matrix.probabilities == pytest.approx(expected)


def test_the_bootstrap_matches_a_binomial_interval():
    found = history(*[(firm, 2000.0, "A") for firm in range(400)], *[(firm, 2000.5, "B") for firm in range(100)])
    estimate = estimate_matrix(found, 2000, bootstrap=600)
    assert (estimate.lower[0, 1], estimate.upper[0, 1]) == pytest.approx((0.2076, 0.2924), abs=0.008)
    assert estimate_matrix(found, 2000, obligors=range(200)).matrix.probabilities[0, 1] == 0.5


def rows_of(text):
    return np.array(text.split(), dtype=float).reshape(-1, 8)


JLT = rows_of(
    """.8910 .0963 .0078 .0019 .0030 0 0 0  .0086 .9010 .0747 .0099 .0029 .0029 0 0
    .0009 .0291 .8894 .0649 .0101 .0045 0 .0009
    .0006 .0043 .0656 .8427 .0644 .0160 .0018 .0045  .0004 .0022 .0079 .0719 .7764 .1043 .0127 .0241
    0 .0019 .0031 .0066 .0517 .8246 .0435 .0685  0 0 .0116 .0116 .0203 .0754 .6493 .2319"""
)


@pytest.mark.parametrize(("repair", "distance"), [("diagonal", 0.002736), ("weighted", 0.002686)])
def test_israel_rosenthal_and_weis_generators(repair, distance):
    matrix = TransitionMatrix.from_rows(JLT)
    rates = xtreme.generator(matrix, repair)
    assert (rates[~np.eye(8, dtype=bool)] >= 0).all() and abs(rates.sum(axis=1)).max() < 1e-14
    assert abs(expm(rates) - matrix.probabilities).sum() == pytest.approx(distance, abs=2e-6)


def test_belkin_suchower_and_forests_shift():
    average = TransitionMatrix.from_rows(
        rows_of(
            """91.13 8 .7 .1 .05 .01 .01 .01  .7 91.03 7.47 .6 .1 .07 .02 .01  .1 2.34 91.54 5.08 .61 .26 .01 .05
            .02 .3 5.65 87.98 4.75 1.05 .1 .15  .01 .11 .55 7.77 81.77 7.95 .85 1  0 .05 .25 .45 7 83.5 3.75 5
            0 .01 .1 .3 2.59 12 65 20"""
        )
    )
    bad = rows_of(
        """89.09 9.75 .92 .14 .07 .01 .01 .01  .46 89.34 9.13 .79 .14 .1 .03 .01  .06 1.66 90.75 6.28 .8 .35 .01 .07
        .01 .19 4.27 87.96 5.85 1.37 .14 .21  0 .07 .37 6.03 81.53 9.58 1.09 1.33  0 .03 .16 .31 5.42 83.32 4.47 6.3
        0 0 .06 .2 1.88 9.88 64.39 23.58"""
    )
    assert 100 * average.shifted(np.sqrt(0.0163), 0.0163).probabilities[:-1] == pytest.approx(bad, abs=0.02)
    assert xtreme.cycle_index(TransitionMatrix.from_rows(bad), average) == pytest.approx(-1, abs=0.01)


def test_horizons_and_mobility():
    matrix = TransitionMatrix.from_rows([[0.9, 0.1]], Scale(("A", "D")))
    table = xtreme.pd_term_structure(matrix, [0.5, 1, 2])
    assert list(table["cumulative_pd"]) == pytest.approx([1 - 0.9**0.5, 0.1, 0.19])
    assert list(table.iloc[2][["marginal_pd", "conditional_pd"]]) == pytest.approx([0.09, 0.1])
    assert xtreme.mobility(matrix) == pytest.approx(0.02**0.5 / 2)
    with pytest.raises(InputError, match="no generator"):
        xtreme.generator(TransitionMatrix.from_rows([[0, 1, 0], [1, 0, 0]], ABD))


@pytest.mark.parametrize(
    ("defaults", "correlation", "percent"),
    [
        ([0, 0, 0], 0, [0.2874, 0.3284, 0.7646]),
        ([0, 2, 1], 0, [0.8332, 0.9519, 1.2903]),
        ([0, 2, 1], 0.12, [2.4910, 2.7617, 3.1813]),
    ],
)
def test_pluto_tasche(defaults, correlation, percent):
    assert 100 * xtreme.pluto_tasche([100, 400, 300], defaults, 0.9, correlation) == pytest.approx(percent, abs=6e-5)
