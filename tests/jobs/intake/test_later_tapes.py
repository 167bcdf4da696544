"""A tape over what earlier ones stored."""

from pathlib import Path

from bank_book import DAY, run, tape
from support import cli, load

import xtreme
from xtreme.jobs.intake.inbox import import_inbox
from xtreme.settings import Settings
from xtreme.store import open_database

LATER = "2016-01-31"
GRADED = [{"rating": "1", "pd": 0.001}, {"rating": "2", "pd": 0.01}, {"rating": "3", "pd": 0.1}]


def imported(rows, *options, name="tape.csv", code=0):
    rows.to_csv(name, index=False)
    return cli("import", name, *options, code=code)


def standing(day):
    run(day)
    return xtreme.query("select status, grade, pd from v_book order by exposure_id").to_numpy().tolist()[3:]


def test_an_empty_grade_or_pd_beside_the_other_withdraws_the_earlier_one():
    imported(tape(*GRADED, {"rating": "2", "pd": 0.012}, {"rating": "D", "pd": 1.0}, {"rating": "1", "pd": 0.001}))
    done = imported(tape(*GRADED, {"rating": "2"}, {"pd": 0.09}, {}, day=LATER))
    assert standing(LATER) == [["performing", "2", 0.011], ["performing", "3", 0.09], ["performing", "1", 0.001]]
    assert "no grade or PD for C5, so the earlier one stands" in done.err and "Defaulted" not in done.out
    assert "Nothing changed" in cli("import", "tape.csv").out


def test_a_correction_empties_a_mistaken_pd(db):
    load(db, {"tape": tape(*GRADED, {"rating": "2", "pd": 1.0}, {"rating": "2", "pd": 0.01})})
    done = imported(tape(*GRADED, {"rating": "2"}, {"rating": "2", "pd": 0.01}), "--db", db)
    assert "Defaulted" not in done.out and "the earlier pd of C3 is withdrawn" in done.out


def test_an_earlier_tape_leaves_todays_groups():
    imported(tape({"group_id": "NEW"}, {}, pd=0.01, day=LATER))
    imported(tape({}, {"group_id": "OLD"}, {"group_id": "OLD"}, pd=0.01))
    groups = xtreme.query("select group_id from v_input_obligors order by obligor_id")["group_id"]
    assert list(groups.fillna("")) == ["NEW", "", "OLD"]


def test_a_second_portfolio_that_regrades_a_shared_obligor_is_told_of():
    imported(tape(*GRADED), "--portfolio", "ship")
    error = imported(tape({"exposure_id": "S", "obligor_id": "C2"} | GRADED[0]), "--portfolio", "Ship").err
    assert "another portfolio has C2 with another grade or PD" in error and "beside the portfolio ship" in error


def test_the_inbox_does_not_put_another_portfolios_file_in_a_mappings_place():
    imported(tape(*GRADED), "--portfolio", "corporate", "--save-mapping", "core")
    Path("inbox").mkdir()
    tape({"exposure_id": "S", "obligor_id": "SHIP"} | GRADED[0]).to_csv("inbox/shipping.csv", index=False)
    with open_database("xtreme.db") as database:
        (finding,) = import_inbox(database, Settings(schedule={"settle_seconds": 0}), Path("inbox"))
    assert "none of that portfolio's obligors" in finding.detail
    assert len(xtreme.query(f"select * from v_input_exposures where date = '{DAY}'")) == 3


def test_a_saved_unit_does_not_override_a_new_heading():
    imported(tape({"PD": 1.5}), "--unit", "pd=percent", "--save-mapping", "core")
    error = imported(tape({"PD (bp)": 15}, day=LATER), "--mapping", "core", code=2).err
    assert "column PD (bp) is in bp, but the mapping reads it in percent" in error and "--unit pd=bp" in error
    cli("import", "tape.csv", "--mapping", "core", "--unit", "pd=bp")
    assert list(xtreme.query("select pd from v_input_obligor_pds order by date")["pd"]) == [0.015, 0.0015]


def test_a_new_grade_that_a_stored_slip_blocks_says_so():
    imported(tape(*GRADED[:2], {"rating": "3", "pd": 0.5}))
    error = imported(tape(*GRADED, {"rating": "4", "pd": 0.2}), code=2).err
    assert "row 5" in error and "row 4" not in error and "revert its load" in error


def test_reverting_the_tape_that_made_the_scale_warns():
    imported(tape(*GRADED))
    imported(tape(*GRADED, day=LATER))
    assert "which no scale has now" in cli("revert", 1).err
