import pytest
from support import QUICK, QUICKLY, cli, load, load_and_run

import xtreme
from xtreme.store import Database

DAY = "2008-12-31"
BACKFILL = ["backfill", "--from", DAY, "--to", DAY, "--format", "csv", *QUICKLY]


def change(db, *statements):
    with Database(db) as database, database.writing() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def test_a_replay_shows_what_differs_and_survives_pruning(db):
    load(db)
    xtreme.run(DAY, db=db, seed=7, **QUICK)
    done = cli("replay", 1, "--db", db, "--set", "seed=8")
    assert done.out == "identical\n" and "this same build" in done.err
    assert "from 1 run" in cli("db", "prune", "--before", "2009-01-01", "--db", db).out
    assert xtreme.query("select * from v_revaluations", db=db).empty and len(xtreme.query("risk_by_sector", db=db))
    done = cli("replay", 1, "--db", db)
    assert done.out == "identical\n" and "only its summaries were compared" in done.err

    change(
        db,
        "UPDATE run_concentration SET gini = gini + 1e-15 WHERE dimension = 'sector'",
        "DELETE FROM run_concentration WHERE dimension = 'obligor'",
    )
    done = cli("replay", 1, "--db", db, "--format", "csv", code=1)
    assert done.rows[["row", "column", "kind"]].to_numpy().tolist() == [
        ["obligor", "(row)", "only replayed"],
        ["sector", "gini", "rounding"],
    ]
    assert "changed outside Xtreme Credit" in done.err
    assert "no run 5" in cli("replay", 5, "--db", db, code=2).err


def test_another_builds_run_is_named_measured_and_not_reused():
    """The stored figures are moved by known amounts, as an earlier method would have left them."""
    load_and_run(DAY)
    assert cli(*BACKFILL).rows["outcome"].item() == "kept"
    change("xtreme.db", "UPDATE runs SET build = 'earlier', version = '0.1.9'")
    done = cli("replay", 1)
    assert done.out == "identical\n" and "made by Xtreme Credit 0.1.9 (build earlier), and this is" in done.err

    change("xtreme.db", "UPDATE run_revaluation_sheets SET value_1 = value_1 * (1 + 1e-13)")
    change("xtreme.db", "UPDATE run_model_risk SET cvar = cvar + 0.01 WHERE cvar_se > 0")  # far inside that error
    done = cli("replay", 1, code=1)
    assert "Only rounding differs" in done.err and "identical" not in done.out + done.err

    change(
        "xtreme.db",
        "UPDATE run_portfolio_risk SET cvar = cvar * 0.8",
        "UPDATE run_book_rows SET ead = ead + 1",
        "UPDATE run_book_borrowers SET asset_correlation = NULL",
        "UPDATE run_watchlist SET obligor_id = 'another' WHERE dd_rank = 1",
    )
    done = cli("replay", 1, "--format", "csv", code=1)
    kinds = done.rows.groupby(["view", "column"])["kind"].agg(set).to_dict()
    assert kinds == {
        ("v_book", "ead"): {"real"},
        ("v_exposures", "exposure"): {"real"},
        ("v_exposures", "asset_correlation"): {"only replayed"},
        ("v_model_risk", "cvar"): {"rounding"},
        ("v_portfolio_risk", "cvar"): {"real"},
        ("v_revaluations", "value"): {"rounding"},
        ("v_watchlist", "(row)"): {"only stored", "only replayed"},
    }
    assert done.rows.query("view == 'v_portfolio_risk'")["relative"].to_numpy() == pytest.approx(0.2)
    assert "The builds differ, and so may their methods" in done.err
    assert not any(word in done.err for word in ("lost", "missing", "changed outside"))
    assert "How far each result differs" in cli("replay", 1, code=1).out

    assert cli(*BACKFILL).rows["outcome"].item() == "computed"
    cvar = cli("explain", 1, 2, "--format", "csv").rows.set_index("part")["cvar"]
    assert cvar["software"] == pytest.approx(0.2 * cvar.iloc[-1]) and not cvar.iloc[1:-2].any()


@pytest.mark.parametrize(
    "statements",
    [
        ["UPDATE run_portfolio_risk SET cvar = CASE WHEN method = 'copula' THEN 2 * cvar ELSE 9e999 END"],
        ["UPDATE run_portfolio_risk SET cvar = cvar * (1 + 1e-7) WHERE method = 'historical'"],
        ["UPDATE run_revaluation_sheets SET value_1 = 2 * value_1", "UPDATE runs SET pruned = 1"],
    ],
    ids=["beside an infinite value", "small, but in an exact figure", "in a run marked as pruned"],
)
def test_a_real_difference_is_never_played_down(statements):
    load_and_run(DAY)
    change("xtreme.db", *statements)
    assert set(cli("replay", 1, "--format", "csv", code=1).rows["kind"]) == {"real"}


def test_only_rows_that_are_gone_are_called_pruned():
    load_and_run(DAY)
    change("xtreme.db", "UPDATE runs SET pruned = 1")
    assert "pruned" not in cli("replay", 1).err
    change("xtreme.db", "DELETE FROM run_revaluation_sheets")
    assert "Its rows in v_revaluations were pruned, and all the others were compared" in cli("replay", 1).err


def test_other_libraries_are_named_and_their_run_is_not_reused():
    load_and_run(DAY)
    assert cli(*BACKFILL).rows["outcome"].item() == "kept"
    change("xtreme.db", "UPDATE runs SET libraries = replace(libraries, 'scipy ', 'scipy 0.')")
    assert "It had scipy 0." in cli("replay", 1).err
    assert "`xtreme replay 1`" in cli("stress", "--cycle-shift", 0.1).err
    assert cli(*BACKFILL).rows["outcome"].item() == "computed"
