"""The link from the Federal Reserve's scenarios to the cycle, against the worked values."""

import numpy as np
import pandas as pd
import pytest

import xtreme
from xtreme import InputError, outlook


@pytest.fixture(scope="module")
def shifts(data):
    matrix = xtreme.TransitionMatrix.from_cells(pd.read_csv(data / "us-book/matrices.csv"))
    return outlook.yearly_shifts(matrix, pd.read_csv(data / "us-book/default_rates.csv"))


@pytest.fixture(scope="module")
def fed(data):
    """The history, the baseline and the severely adverse scenario, with rates as fractions."""
    tables = [
        pd.read_csv(path, index_col="Date").drop(columns="Scenario Name")
        for path in sorted((data / "scenarios").iterdir())
    ]
    return [(table / 100).rename_axis("date").reset_index() for table in tables]


def test_the_worked_shifts(shifts):
    assert list(shifts[[2001, 2006, 2007, 2008, 2009]]) == pytest.approx(
        [0.535, -0.557, -0.642, 0.118, 0.478], abs=5e-4
    )
    assert shifts.autocorr() == pytest.approx(0.45, abs=0.01)
    errors = [outlook.forecast_cycle(shifts.loc[: year - 1]).shift - shifts[year] for year in range(2006, 2019)]
    assert (pd.Series(errors) ** 2).mean() ** 0.5 == pytest.approx(0.342, abs=5e-4)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [("obligors", -5, "negative number"), ("year", None, "no year"), ("default_rate", pd.NA, "fraction from 0 to 1")],
)
def test_a_bad_row_of_default_rates_is_refused(data, column, value, cause):
    matrix = xtreme.TransitionMatrix.from_cells(pd.read_csv(data / "us-book/matrices.csv"))
    rates = pd.DataFrame({"year": 2008, "rating": ["BB", "B"], "default_rate": 0.02, "obligors": 90}).convert_dtypes()
    rates.loc[1, column] = value
    with pytest.raises(InputError, match=cause):
        outlook.yearly_shifts(matrix, rates)


def test_the_worked_link(fed, shifts):
    history, baseline, severe = fed
    link = outlook.fit_link(history, shifts)
    assert list(link.fitted.index[[0, -1]]) == [1988, 2024]
    assert [link.intercept, *link.coefficients] == pytest.approx([-0.1764, 18.83, 4.753], rel=3e-4)
    assert (round(link.r_squared, 2), round(link.left_out_error, 3)) == (0.43, 0.283)
    assert list(link.shifts(baseline)["shift"]) == pytest.approx([-0.073, -0.097, -0.110], abs=5e-4)
    path = link.shifts(severe)
    assert list(path["shift"]) == pytest.approx([1.003, 0.087, -0.360], abs=5e-4)
    assert list(path["extrapolated"]) == [True, False, False]
    x = np.column_stack([np.ones(37), link.fitted.drop(columns="shift")])
    residuals = np.linalg.lstsq(x, link.fitted["shift"])[1].item()
    first_year = np.array(
        [
            1,
            severe["Unemployment rate"][3] - 0.041,
            (severe["BBB corporate yield"] - severe["10-year Treasury yield"])[:4].mean(),
        ]
    )
    variance = residuals / 34 * (1 + first_year @ np.linalg.solve(x.T @ x, first_year))
    assert path["shift_se"][1] == pytest.approx(np.sqrt(variance))


def test_a_scenarios_years_are_its_own_quarters(fed, shifts):
    history, _, severe = fed
    link = outlook.fit_link(pd.concat([history, severe[:2]]), shifts, ["change(Unemployment rate)"])
    unemployment = severe["Unemployment rate"].to_numpy()
    changes = unemployment[[5, 9]] - unemployment[[1, 5]]
    assert list(link.shifts(severe[2:])["shift"]) == pytest.approx(link.intercept + link.coefficients.item() * changes)


def test_yearly_figures_and_growth(fed, shifts):
    history, baseline, _ = fed
    link = outlook.fit_link(history, shifts, ["growth(house_price_index)"])
    prices = pd.concat([history, baseline])["House Price Index (Level)"].to_numpy()[[-14, -10, -6, -2]]
    expected = link.intercept + link.coefficients.item() * (prices[1:] / prices[:-1] - 1)
    assert list(link.shifts(baseline[3::4])["shift"]) == pytest.approx(expected)


def test_a_faulty_scenario_is_named(fed, shifts):
    history, baseline, _ = fed
    link = outlook.fit_link(history, shifts)
    faults = {
        "base lacks the variable unemployment_rate": baseline.drop(columns="Unemployment rate"),
        "base lacks unemployment_rate for 2026Q1": baseline.drop(4),
        "covers less than a year": baseline[:3],
        "history lacks unemployment_rate for 2025Q1, from which base starts": baseline[1:],
        "in percent, and the other in fractions": baseline.assign(**{"Unemployment rate": 4.3}),
        "at about 0.00043, and the history": baseline.assign(**{"Unemployment rate": 0.00043}),
        "two values of real_gdp_growth": pd.concat([baseline, baseline[:1].assign(**{"Real GDP growth": 9})]),
    }
    for message, scenario in faults.items():
        with pytest.raises(InputError, match=message):
            link.shifts(scenario, "base")
    in_percent = history.assign(**{"Unemployment rate": 100 * history["Unemployment rate"]})
    with pytest.raises(InputError, match="in percent, and the other in fractions"):
        outlook.fit_link(in_percent, shifts).shifts(baseline)


def test_a_link_that_cannot_be_believed_is_refused(fed, shifts):
    history = fed[0]
    with pytest.raises(
        InputError, match=r"sign is absurd: .* higher change\(unemployment_rate\) goes with fewer defaults"
    ):
        outlook.fit_link(history, -shifts)
    with pytest.raises(InputError, match="higher real_gdp_growth goes with more defaults"):
        outlook.fit_link(history, -shifts, ["Real GDP growth"])
    with pytest.raises(InputError, match=r"too few years .*: 4, where 5 are needed"):
        outlook.fit_link(history, shifts.loc[2021:])
    with pytest.raises(InputError, match="follows from the others"):
        outlook.fit_link(history.assign(twice=2 * history["Prime rate"]), shifts, ["prime_rate", "twice"])
