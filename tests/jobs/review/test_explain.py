import pandas as pd
import pytest
from support import QUICK, QUICKLY, cli, load, load_and_run, small_book

import xtreme

DAY = "2008-12-31"
BOOK = small_book()
ALL_B = dict.fromkeys(["kept", "raised", "repaid", "new"], "B")
CHANGES = {
    "book": {"exposures": BOOK["exposures"].iloc[::2]},
    "ratings": {
        "ratings": pd.DataFrame(
            {"obligor_id": BOOK["obligors"]["obligor_id"][:20], "date": DAY, "agency": "other", "rating": "B"}
        )
    },
    "matrix": {"default_rates": BOOK["default_rates"].assign(default_rate=lambda rows: rows["default_rate"] / 2)},
    "curves": {"spreads": BOOK["spreads"].assign(spread=lambda rows: rows["spread"] * 2)},
    "correlations": {
        "prices": BOOK["prices"].assign(close=lambda rows: rows["close"] * (1 + 0.02 * (rows["date"].dt.day % 2)))
    },
    "settings": {},
}


@pytest.mark.parametrize("part", CHANGES)
def test_explain_puts_a_change_where_it_belongs(part):
    load_and_run(DAY)
    load("xtreme.db", CHANGES[part])
    xtreme.run(DAY, distribution="t:5" if part == "settings" else "normal", **QUICK)
    cvar = cli("explain", 1, 2, "--basis", "pit", "--format", "csv").rows.set_index("part")["cvar"]
    assert cvar[part] != 0
    assert cvar[part] == pytest.approx(cvar.iloc[-1] - cvar.iloc[0]) and not cvar.iloc[1:-1].drop(part).any()


def test_the_parts_of_a_years_change_add_up():
    load("xtreme.db")
    cli("backfill", "--from", "2007-01-01", "--to", DAY, "--every", "year", *QUICKLY)
    cvar = cli("explain", 1, 2, "--format", "csv").rows["cvar"]
    assert cvar.iloc[:-1].sum() == pytest.approx(cvar.iloc[-1], rel=1e-12) and (cvar != 0).sum() >= 6


def test_a_first_rating_of_an_old_borrower_is_a_change_of_ratings_alone():
    borrower = BOOK["exposures"]["obligor_id"].iloc[-1]
    without_prices = {kind: rows for kind, rows in BOOK.items() if kind != "prices"}
    load("xtreme.db", without_prices | {"ratings": BOOK["ratings"].query(f"obligor_id != '{borrower}'")})
    xtreme.run(DAY, **QUICK)
    load("xtreme.db", {"ratings": pd.DataFrame({"obligor_id": [borrower], "date": DAY, "rating": "B"})})
    xtreme.run(DAY, **QUICK)
    cvar = cli("explain", 1, 2, "--format", "csv").rows.set_index("part")["cvar"]
    assert cvar["book"] == 0 and cvar["ratings"] == pytest.approx(cvar.iloc[-1] - cvar.iloc[0]) != 0


@pytest.mark.parametrize("stress", ["--spread-multiple=2", "--downgrade=Industrials=4"])
def test_explain_counts_the_repricing_that_a_stress_counts(stress):
    load_and_run(DAY)
    beside = cli("stress", stress, "--format", "csv").rows
    lead = beside.query("model == 'xtreme_t' and basis == 'ttc' and confidence == 0.99").iloc[0]
    parts = cli("explain", 1, 2, "--format", "csv").rows.set_index("part")
    value = "select sum(value) from v_revaluations where end_grade = grade group by run_id order by run_id"
    before, after = xtreme.query(value).iloc[:, 0]
    assert parts.loc["curves" if "spread" in stress else "ratings", "repricing"] == pytest.approx(before - after)
    total = parts["cvar_and_repricing"]
    assert total.iloc[-1] / total.iloc[0] - 1 == pytest.approx(lead["cvar_change_pct"])
    assert total.iloc[:-1].sum() == pytest.approx(total.iloc[-1])


def test_a_default_reprices_a_loan_to_its_recovery_and_a_withdrawal_does_not_reprice_it():
    load_and_run(DAY)
    held = xtreme.query("select obligor_id, end_grade, grade, value from v_revaluations")
    defaulter, withdrawn = held["obligor_id"].unique()[:2]
    own = held[held["obligor_id"] == defaulter]
    lost = own.query("end_grade == grade")["value"].sum() - own.query("end_grade == 'D'")["value"].sum()
    actions = BOOK["ratings"].drop_duplicates(["obligor_id", "agency"]).query("obligor_id in (@defaulter, @withdrawn)")
    actions = actions.assign(date=DAY, rating=actions["obligor_id"].map({defaulter: "D", withdrawn: "NR"}))
    load("xtreme.db", {"ratings": actions})
    xtreme.run(DAY, **QUICK)
    parts = cli("explain", 1, 2, "--format", "csv").rows.set_index("part")
    assert parts.loc["ratings", "repricing"] == pytest.approx(lost) == parts["repricing"].iloc[-1]


def one_grade_book(date, amounts, ratings, spread):
    """Loans with no coupon that are repaid a year after the horizon, and a matrix that has no row for CCC."""
    ids = list(amounts)
    loans = {"date": date, "exposure_id": ids, "obligor_id": ids, "amount": amounts.values(), "coupon": 0.0, "lgd": 0.6}
    return {
        "exposures": pd.DataFrame(loans).assign(maturity="2010-12-31"),
        "obligors": pd.DataFrame({"obligor_id": ids, "sector": ids}),
        "ratings": pd.DataFrame({"obligor_id": ratings.keys(), "date": date, "rating": ratings.values()}),
        "matrices": pd.DataFrame(
            {"basis": "ttc", "from_rating": "B", "to_rating": ["B", "D"], "probability": [0.95, 0.05]}
        ),
        "curves": pd.DataFrame({"date": date, "tenor": [1, 30], "rate": 0.03}),
        "spreads": pd.DataFrame({"date": date, "rating": ["B", "CCC"], "spread": [spread, 0.12]}),
    }


def repricing_between(first, second):
    for book in (first, second):
        load("xtreme.db", book)
        xtreme.run(DAY, **QUICK)
    return cli("explain", 1, 2, "--format", "csv").rows.set_index("part")["repricing"]


def test_new_lending_and_repayments_reprice_nothing():
    first = one_grade_book("2008-12-30", {"kept": 100, "raised": 10, "repaid": 500}, ALL_B, 0.02)
    second = one_grade_book(DAY, {"kept": 100, "raised": 70, "new": 9000}, ALL_B, 0.07)
    assert repricing_between(first, second)["curves"] == pytest.approx(110 / 1.05 - 110 / 1.10, rel=1e-3)


def test_a_loan_that_was_written_off_is_repriced_to_its_recovery():
    first = one_grade_book("2008-12-30", {"kept": 100, "repaid": 500}, ALL_B, 0.02)
    second = one_grade_book(DAY, {"kept": 100}, {"repaid": "D"}, 0.02)
    assert repricing_between(first, second)["ratings"] == pytest.approx(500 / 1.05 - 200, rel=1e-3)


def test_a_downgrade_to_a_grade_with_no_row_takes_only_the_fall_in_value():
    load("xtreme.db", one_grade_book(DAY, {"kept": 100, "raised": 100}, ALL_B, 0.02))
    xtreme.run(DAY, **QUICK)
    stress = cli("stress", "--downgrade", "raised=3", "--format", "csv")
    explained = cli("explain", 1, 2, "--format", "csv").rows["repricing"].iloc[-1]
    assert [stress.rows["repricing"].iloc[0], explained] == pytest.approx([100 / 1.05 - 100 / 1.15] * 2)
    assert "Warning" in stress.err and "50" in stress.err
