"""An import's warnings stand apart from its notes, and are kept with the load."""

import logging

from support import cli, small_book, write

import xtreme
from xtreme.jobs.intake.importing import import_sources
from xtreme.jobs.intake.requests import Request
from xtreme.settings import Settings
from xtreme.sources import ReadOptions

ADJUSTED = "Date,Close,Dividends,Stock Splits\n2024-03-13,95,0,0\n2024-03-14,95,5,0\n"


def test_a_warning_is_shown_apart_and_stored(db):
    done = cli("import", write("prices_ALDR.csv", ADJUSTED), "--db", db)
    assert "Warning: prices_ALDR.csv: Close is adjusted for dividends" in done.err
    assert "dividends" not in done.out
    assert "Read the 1 warning above" in done.out
    (stored,) = xtreme.query("select * from v_load_warnings", db=db).itertuples()
    assert (stored.load_id, stored.file, stored.kind) == (1, "prices_ALDR.csv", "prices")
    assert stored.detail in done.err


def test_a_dry_run_warns_too():
    assert "Warning: " in cli("import", write("prices_ALDR.csv", ADJUSTED), "--dry-run").err


def test_python_logs_the_warning(caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("xtreme"), "handlers", [caplog.handler])
    xtreme.import_data(write("prices_ALDR.csv", ADJUSTED))
    assert {record.levelname for record in caplog.records if "dividends" in record.message} == {"WARNING"}


def test_the_demo_gives_no_warning():
    requests = [Request(frame, kind, ReadOptions()) for kind, frame in small_book().items()]
    assert import_sources(Settings(db="new.db"), requests, dry_run=True).warnings == []


def test_an_option_need_only_bear_on_one_file():
    write("in/matrix.csv", "from,A,B,D\nA,90,10,0\nB,5,75,20\n")
    write("in/curves.csv", "date,tenor,Rate (%)\n2024-12-31,1,4\n")
    for unit in ("counts", "probability=counts"):
        cli("import", "in", "--unit", unit)
        assert xtreme.query("select sum(count) from v_input_matrices").iat[0, 0] == 200
        assert xtreme.query("select rate from v_input_curves").iat[0, 0] == 0.04
    assert "--unit counts is for matrices" in cli("import", "in/curves.csv", "--unit", "counts", code=2).err
    assert "no column 'lgd'" in cli("import", "in", "--unit", "lgd=percent", code=2).err
