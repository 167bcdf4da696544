"""A master scale among an agency's grades."""

import numpy as np
import pandas as pd
import pytest
from bank_book import MATRIX, SPREADS, findings, market, run, tape, view
from scipy.stats import norm
from support import load

from xtreme import InputError, Scale, TransitionMatrix
from xtreme.ratings.master import mapped_matrix, nearest_grades

AGENCY = TransitionMatrix.from_rows(MATRIX)
PDS = (0.0003, 0.0008, 0.002, 0.0045, 0.01, 0.022, 0.048, 0.1, 0.22)


def scale_of(pds):
    return Scale((*(f"R{number}" for number in range(len(pds))), "D"), pds=pds)


def test_the_five_year_pds_of_the_worked_scale():
    matrix = mapped_matrix(AGENCY, scale_of(PDS))
    assert matrix.default_probabilities == pytest.approx(PDS, rel=1e-12)
    five_years = 100 * np.linalg.matrix_power(matrix.probabilities, 5)[:-1, -1]
    assert five_years == pytest.approx([0.31, 0.70, 1.76, 4.06, 8.27, 15.09, 24.22, 36.55, 57.53], abs=0.005)


def test_a_scale_equal_to_the_agencys_takes_its_matrix():
    assert mapped_matrix(AGENCY, scale_of(tuple(MATRIX[:, -1]))).probabilities == pytest.approx(AGENCY.probabilities)


@pytest.mark.parametrize("pds", [(0, 0, 0.01), (0.4, 0.5, 0.6), (0.01, 0.01, 0.02), (0.01,)])
def test_grades_that_stand_in_one_place_keep_what_does_not_move(pds):
    rows = mapped_matrix(AGENCY, scale_of(pds)).probabilities[:-1]
    assert (rows[:, :-1].argmax(axis=1) == np.arange(len(pds))).all()
    assert (np.diff(np.cumsum(rows, axis=1), axis=0) < 1e-12).all()


def test_the_nearest_grade_is_by_log_pd():
    grade_pds = np.array([0, 0.001, np.nan, 0.1])
    assert list(nearest_grades(np.array([0, 0.000001, 0.009, 0.011, 0.9]), grade_pds)) == [0, 0, 1, 3, 3]


def test_pds_must_not_fall():
    with pytest.raises(InputError, match="R1 is under"):
        scale_of((0.02, 0.01))


@pytest.mark.parametrize("market_first", [True, False])
def test_agency_tables_serve_beside_a_master_scale(market_first):
    halfway = np.sqrt(MATRIX[4, -1] * MATRIX[5, -1])
    agency = market() | {"default_rates": pd.DataFrame({"year": [2015], "rating": "B", "default_rate": 0.08})}
    loans = {"tape": tape({"rating": "1", "pd": 0.002}, {"rating": "2", "pd": halfway})}
    for frames in (agency, loans) if market_first else (loans, agency):
        load("xtreme.db", frames)
    run()
    assert "default_mode" not in findings()
    one_year = view("forward_curves", ["grade", "tenor"]).at[("2", 1), "zero_rate"]
    assert one_year == pytest.approx(0.007929 + (SPREADS["BB"] + SPREADS["B"]) / 2)
    cells = view("run_matrices", ["basis", "from_rating", "to_rating"])["probability"]
    shift = norm.ppf(0.08) - norm.ppf(MATRIX[5, -1])
    assert cells["pit", "2", "D"] == pytest.approx(norm.cdf(norm.ppf(halfway) + shift), rel=1e-5)


def test_a_matrix_on_the_master_scale_takes_its_pds():
    own = pd.DataFrame({"from": ["1", "2"], "1": [0.9, 0.2], "2": [0.1, 0.7], "D": [0, 0.1]})
    run(tape=tape({"rating": "1", "pd": 0.01}, {"rating": "2", "pd": 0.19}), matrices=own)
    cells = view("run_matrices", ["from_rating", "to_rating"])["probability"].unstack()
    assert cells.loc[["1", "2"]].to_numpy() == pytest.approx(np.array([[0.891, 0.099, 0.01], [0.18, 0.63, 0.19]]))
