"""Rating histories, and the matrices that are estimated from them."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from xtreme import LETTER_SCALE, RatingHistory, Scale, estimate_matrix

ABD = Scale(("A", "B", "D"))


def history(*rows, scale=ABD):
    return RatingHistory(pd.DataFrame(rows, columns=["obligor_id", "date", "rating", "agency"][: len(rows[0])]), scale)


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
        ("withdrawn", "2000-06-01", "NR"),
        ("withdrawn", "1999-01-01", "A"),
        ("restored", "1999-12-31", "A"),
        ("restored", "2000-03-01", "D"),
        ("restored", "2000-09-01", "A"),
        ("same day", "1999-01-01", "A"),
        ("same day", "2000-12-31", "D"),
        ("same day", "2000-12-31", "NR"),
        ("affirmed", "1999-01-01", "A"),
        ("affirmed", "2000-05-01", "A"),
        ("affirmed", "2001-01-01", "B"),
        ("born in default", "2000-02-01", "D"),
        ("too late", "2000-01-01", "A"),
    )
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
