"""Who made what, sign-offs, restatements, and the validator's pack."""

import getpass
import hashlib
import uuid
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa
from bank_book import DAY, market, tape
from support import QUICK, QUICKLY, cli, load, unavailable, write

import xtreme

CORRECTION = f"date,tenor,rate\n{DAY},5,0.02\n"


def execute(address, statement):
    url = sa.make_url(address).set(drivername="postgresql+psycopg") if "://" in address else f"sqlite:///{address}"
    with sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool).connect() as connection:
        connection.exec_driver_sql(statement)


def load_and_run(db):
    load(db, {"tape": tape({}, {}, rating="BB"), **market()})
    return xtreme.run(DAY, db=db, **QUICK)


def test_an_approval_stands_and_keeps_its_run_whole(db):
    load_and_run(db)
    cli(
        "run",
        "--as-of",
        DAY,
        "--set=checks.cvar_limit=1",
        "--set=checks.block=cvar_limit",
        *QUICKLY,
        "--db",
        db,
        code=1,
    )
    assert "failed" in cli("approve", 2, "--db", db, code=2).err
    done = cli("approve", 1, "--note", "Seen by the committee", "--db", db)
    assert ("no proof" in done.err) == ("://" not in db)
    assert "cannot be changed" in cli("approve", 1, "--db", db, code=2).err
    for statement in ("UPDATE approvals SET note = ''", "DELETE FROM approvals"):
        with pytest.raises(sa.exc.DBAPIError, match="cannot be changed"):
            execute(db, statement)
    user = sa.make_url(db).username if "://" in db else getpass.getuser()
    names = (
        "select approved_by from v_approvals union select created_by from v_runs union select created_by from v_loads"
    )
    assert xtreme.query(names, db=db).to_numpy().tolist() == [[user]]

    cli("import", write("curves.csv", "date,tenor,rate\n2016-01-29,5,0.02\n"), "--db", db)
    assert xtreme.query("select * from v_run_restatements", db=db).empty
    assert "restates the inputs of approved runs" in cli("import", write("curves.csv", CORRECTION), "--db", db).err
    xtreme.run(DAY, db=db, **QUICK)
    restated = xtreme.query("select run_id, load_id, kind, superseded, replaced_by from v_run_restatements", db=db)
    assert restated.to_numpy().tolist() == [[1, 3, "curves", 1, 3]]

    cli("import", write("curves.csv", CORRECTION.replace("0.02", "0.03")), "--db", db)
    assert "load 4 has changed the inputs of run 3" in cli("approve", 3, "--db", db, code=2).err
    assert xtreme.query("select replaced_by from v_run_restatements where load_id = 4", db=db).isna().all(axis=None)

    assert "Kept 1 approved run" in cli("db", "prune", "--before", "2016-01-01", "--db", db).err
    assert list(xtreme.query("select pruned from v_runs order by run_id", db=db)["pruned"]) == [0, 0, 1]
    cli("report", "--run", 1, "--db", db)
    page = Path("xtreme-report.html").read_text(encoding="utf-8")
    assert "Run 3 has since taken" in page and "approach calls for capital" in page
    assert "identical" in cli("replay", 1, "--db", db).out
    assert "was pruned" in cli("approve", 3, "--db", db, code=2).err


def test_on_postgresql_the_name_is_the_role_whatever_an_insert_says(new_database):
    address, role = new_database("postgres"), f"validator_{uuid.uuid4().hex[:8]}"
    load_and_run(address)
    xtreme.run(DAY, db=address, **QUICK)
    cli("db", "reader", role, "--db", address)
    as_role = sa.make_url(address).set(username=role, password=role).render_as_string(hide_password=False)
    try:
        execute(address, f"ALTER ROLE {role} PASSWORD '{role}'")
        execute(address, f"GRANT SELECT ON runs, approvals TO {role}; GRANT INSERT ON approvals TO {role}")
        assert f"{role} approved run 2" in cli("approve", 2, "--db", as_role).out
        assert "run 2 has taken the place of run 1" in cli("approve", 1, "--db", as_role, code=2).err
        execute(as_role, "INSERT INTO approvals VALUES (1, 'the board', '2001-01-01', NULL)")
        signed = xtreme.query("select * from v_approvals where run_id = 1", db=address).iloc[0]
        assert signed["approved_by"] == role and pd.Timestamp(signed["approved_at"]).year > 2001
        with pytest.raises(sa.exc.DBAPIError, match="cannot be changed"):
            execute(address, "TRUNCATE approvals")
    finally:
        execute(address, f"DROP OWNED BY {role}; DROP ROLE {role}")


def test_a_banks_export_goes_to_a_priced_deal_and_a_pack(data):
    export = data.parent / "cases/runs/loan-tape/loan_tape.xlsx"
    if not export.exists():
        unavailable("the invented loan tape is not beside the test data")
    cli("import", export)
    night = ["run", "--as-of", "2025-12-31", *QUICKLY, "--set", "confidence=0.99"]
    cli(*night, "--set", "checks.sector_limit=0.1")
    cli(*night, "--set", "capital_approach=advanced")
    grade = xtreme.query("select min(grade) g from v_book where status = 'performing'")["g"].item()
    write("deals.csv", f"Facility,Customer,Grade,Drawn,Margin bp,Maturity\nD1,NEW,{grade},2000000,150,2030-12-31\n")
    assert cli("price", "deals.csv", "--format", "csv").rows["income"].item() == pytest.approx(30_000)

    cli("approve", 2)
    shown = cli("validate", "--from", 2025, "--to", 2025, *QUICKLY).out
    assert (
        "changed in 1 run: capital_approach, checks.sector_limit" in shown
        and "Nobody but the maker has approved" in shown
    )
    assert "Nothing was backtested" in shown
    sheets = pd.read_excel("xtreme-validation.xlsx", sheet_name=None, engine="calamine")
    stored = xtreme.query("select capital from v_capital_totals where approach = 'advanced'")["capital"].item()
    assert sheets["Allowance and capital"]["regulatory_capital"].item() == pytest.approx(stored)
    page = Path("xtreme-validation.html").read_text(encoding="utf-8")
    build = xtreme.query("select max(build) b from v_runs")["b"].item()
    assert hashlib.sha256(export.read_bytes()).hexdigest() in page and build in page
    assert "no successful run" in cli("validate", "--from", 2019, "--to", 2020, code=2).err
