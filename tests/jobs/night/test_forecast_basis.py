"""The forecast in the night: it sees nothing later, and a signal that is reused is the one that a fit would give."""

import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import plain_allowances as plain
import pytest
from bank_book import findings, view
from scipy.stats import norm
from support import QUICK_WITH_FORECAST, QUICKLY_WITH_FORECAST, assert_same_results, cli, load, results_of

import xtreme
from xtreme.jobs.night.steps import signals
from xtreme.kinds import KINDS
from xtreme.seeds.demo import demo_book

DAY = "2006-12-31"
SETTINGS = QUICK_WITH_FORECAST | {"benchmark_years": 2, "correlation_years": 2, "tier1_capital": 1e10}


@cache
def book():
    frames = demo_book(1, 45, 2000, 2008, bank_terms=True)
    earlier = demo_book(1, 30, 2006, 2006, bank_terms=True)["scenarios"]
    return frames | {"scenarios": pd.concat([earlier, frames["scenarios"]], ignore_index=True)}


def run(day=DAY, db="xtreme.db", **settings):
    return xtreme.run(day, db=db, **SETTINGS | settings)


@pytest.fixture(scope="module")
def first_night(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("forecast") / "xtreme.db")
    load(path, book())
    run(db=path)
    return path


@pytest.fixture
def stored(first_night):
    shutil.copy(first_night, "xtreme.db")


@pytest.fixture
def fitted_years(monkeypatch):
    years, fit = [], signals.signal_at
    monkeypatch.setattr(signals, "signal_at", lambda year, *rest: years.append(year) or fit(year, *rest))
    return years


def test_the_third_basis_runs_through_the_night(stored):
    forecast = view("cycle_forecast", "signal").loc["dd"]
    firms = view("obligor_distance", "obligor_id").query("model == 'xtreme_s' and method == 'historical'")
    assert forecast["signal_value"] == pytest.approx(norm.ppf(firms["pd"].mean())) and forecast["years"] == 6
    cells = view("run_matrices", "basis")
    ttc, ahead = (
        cells.loc[basis].pivot(index="from_rank", columns="to_rank", values="probability")
        for basis in ("ttc", "forecast")
    )
    assert ahead.to_numpy() == pytest.approx(
        plain.shifted(ttc.to_numpy(), forecast["shift"], forecast["shift_se"]), abs=1e-12
    )
    for name in ("portfolio_risk", "risk_contributions", "group_contributions", "loss_distribution"):
        assert set(view(name, "basis").index) == {"ttc", "pit", "forecast"}
    assert set(view("allowance_outlooks", "outlook").query("weight == 1").index) == {"(forecast)"}
    assert set(view("run_steps", "step")["status"]) == {"done"}

    warned = view("early_warning", "obligor_id")
    assert list(warned["dd"]) == list(firms["dd"][warned.index])
    assert (warned["dd_rank_in_grade"] == warned.groupby("grade")["dd"].rank()).all()
    assert (
        view("watchlist", "obligor_id")["implied_grade"].dropna().to_dict().items()
        <= warned["implied_grade"].to_dict().items()
    )


def test_deleting_everything_after_the_date_changes_no_bit(first_night):
    def until_the_day(kind, rows):
        column = KINDS[kind].dated_by
        if column is None or column not in rows:
            return rows
        return rows[rows[column] <= (2006 if column == "year" else pd.Timestamp(DAY))]

    frames = {kind: until_the_day(kind, rows) for kind, rows in book().items()}
    assert all(len(frames[kind]) < len(book()[kind]) for kind in ("prices", "default_rates", "scenarios", "exposures"))
    load("xtreme.db", frames)
    found = results_of("xtreme.db", run())
    assert len(found["cycle_forecast"]) and len(found["projections"])
    assert_same_results(found, results_of(first_night, 1))


def test_a_signal_is_reused_only_while_a_fit_would_give_the_same(stored, fitted_years):
    def fitted_anew(**arguments):
        fitted_years.clear()
        run_id = run(**arguments)
        anew = [year for year in fitted_years if year >= 2000]
        fitted_years.clear()
        cli("replay", run_id)
        assert 2000 in fitted_years
        return anew

    assert fitted_anew(day="2007-12-31") == [2006]
    prices = book()["prices"]
    load("xtreme.db", {"prices": prices[prices["date"] == "2004-06-01"].assign(close=5.0, adj_close=5.0)})
    assert fitted_anew() == [2004, 2005]
    cli("revert", 2)
    assert fitted_anew(drift="zero") == list(range(2000, 2006))


def test_without_prices_the_weaker_forecast_is_made_and_said():
    load("xtreme.db", {kind: rows for kind, rows in book().items() if kind != "prices"})
    printed = cli("run", "--as-of", DAY, *QUICKLY_WITH_FORECAST).out
    assert list(view("cycle_forecast", "signal").index) == ["last_shift"]
    assert "the weaker signal, because the run lacks share prices" in printed

    run("2000-12-31", min_forecast_years=6)
    assert view("cycle_forecast", "signal").empty and "forecast" not in view("portfolio_risk", "basis").index
    assert "5, where 6 are needed" in view("run_steps", "step").at["cycle_forecast", "detail"]
    assert "ttc_allowances" in findings()
    run("2009-12-31")
    assert "2009 has no default rates" in view("run_steps", "step").at["cycle_forecast", "detail"]


def test_a_stress_moves_the_forecast_and_the_allowance_too(stored):
    before = view("allowances")["allowance"].sum()
    cli("stress", "--matrix-year", 2001)
    cells = view("run_matrices", "basis")["probability"]
    assert np.array_equal(cells["forecast"], cells["ttc"]) and view("allowances")["allowance"].sum() > 2 * before
    first_year = view("projections", "scenario").query("year == 1")
    assert list(first_year["credit_loss_low"]) == list(first_year["credit_loss"])


def test_the_report_looks_ahead_and_a_change_on_the_forecast_basis_is_explained(stored):
    second = run("2007-12-31")
    cli("backtest", "--from", 2007, "--to", 2007)
    stored_forecast = xtreme.query("select shift from v_cycle_forecast where run_id = 1")["shift"].item()
    assert (
        xtreme.query("select shift from v_cycle_backtest where basis = 'forecast'")["shift"].item() == stored_forecast
    )
    parts = cli("explain", 1, second, "--basis", "forecast", "--format", "csv").rows.set_index("part")["cvar"]
    assert parts["matrix"] != 0 and parts.iloc[:-1].sum() == pytest.approx(parts.iloc[-1])

    cli("report")
    sheets = pd.read_excel("xtreme-report.xlsx", None, engine="calamine")
    total = view("allowances")["allowance"].sum()
    for name in ("Allowance by sector", "Allowance by grade"):
        assert sheets[name]["allowance"].sum() == pytest.approx(total)
    movement = sheets["Allowance movement"].set_index("cause")["all_stages"]
    opening = xtreme.query("select sum(allowance) from v_allowances where run_id = 1").iat[0, 0]
    assert (movement["opening"], movement["closing"]) == pytest.approx((opening, total))
    assert set(sheets["Allowance sensitivity"]["outlook"]) == {
        "(ttc)",
        "(forecast)",
        "synthetic base",
        "synthetic slump",
    }
    assert len(sheets["Projections"]) == 6 and list(sheets["Bases compared"]["basis"]) == ["ttc", "pit", "forecast"]
    text = Path("xtreme-report.html").read_text(encoding="utf-8")
    assert all(words in text for words in ("made the year before", "its record flatters it", "Credit loss in the year"))
