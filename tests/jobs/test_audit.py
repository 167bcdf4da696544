import pandas as pd
import pytest
from support import QUICK, QUICKLY, cli, load, small_book

import xtreme
from xtreme.store import Database

DAY = "2008-12-31"


def test_a_replay_shows_what_differs_and_survives_pruning(db):
    load(db)
    xtreme.run(DAY, db=db, seed=7, **QUICK)
    assert cli("replay", 1, "--db", db, "--set", "seed=8").out == "identical\n"
    assert "from 1 runs" in cli("db", "prune", "--before", "2009-01-01", "--db", db).out
    assert xtreme.query("select * from v_revaluations", db=db).empty and len(xtreme.query("risk_by_sector", db=db))
    assert cli("replay", 1, "--db", db).out == "identical\n"
    with Database(db) as database, database.writing() as connection:
        connection.exec_driver_sql("UPDATE run_concentration SET gini = gini + 1e-15 WHERE dimension = 'sector'")
        connection.exec_driver_sql("DELETE FROM run_concentration WHERE dimension = 'obligor'")
    found = cli("replay", 1, "--db", db, "--format", "csv", code=1).rows
    assert found[["row", "column"]].to_numpy().tolist() == [["obligor", "(row)"], ["sector", "gini"]]
    assert "no run 5" in cli("replay", 5, "--db", db, code=2).err


BOOK = small_book()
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
    load("xtreme.db")
    xtreme.run(DAY, **QUICK)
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
