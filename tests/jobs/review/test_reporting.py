"""No command replaces a file that the user did not name, unless it wrote that file itself."""

from pathlib import Path

import pytest
from support import cli, load, small_book, write

from xtreme.reports.excel import write_workbook
from xtreme.seeds.demo import demo_book
from xtreme.seeds.samples import write_samples


@pytest.fixture(autouse=True)
def a_run(isolated):
    load("xtreme.db", {"ratings": small_book()["ratings"]})
    cli("run", "--as-of", "2008-12-31")


@pytest.mark.parametrize(
    ("command", "own", "code"),
    [
        (["report", "--out", "loans.html"], "loans.xlsx", 2),
        (["report", "--out", "loans.xlsx"], "loans.html", 2),
        (["report"], "xtreme-report.html", 2),
        (["demo", "--folder", "."], "report.xlsx", 2),
        (["sql", "select 1", "--out", "a.csv"], ".a.csv.partial", 0),
        (["db", "backup", "copy"], "copy.partial", 0),
    ],
)
def test_the_users_file_is_left_alone(command, own, code):
    write(own, "mine")
    said = cli(*command, code=code).err
    assert Path(own).read_text() == "mine" and (own in said) == bool(code)
    assert not code or list(Path().glob(f"{Path(own).stem}.*")) == [Path(own)]


def test_a_report_replaces_an_earlier_one_and_the_file_that_is_named_but_no_other_workbook():
    write("out.html", "named")
    cli("report", "--out", "out.html")
    cli("run", "--as-of", "2009-12-31")
    cli("report", "--out", "out.html")
    cli("report", "--out", "out.xlsx")
    assert "Credit risk on 2009-12-31" in Path("out.html").read_text(encoding="utf-8")
    write_workbook(Path("out.xlsx"), {"About": (["loan", "amount"], [[("L1", 100)]])})
    assert "out.xlsx, which is not an earlier report" in cli("report", "--out", "out.html", code=2).err


def test_the_demo_keeps_a_sample_that_was_edited():
    book = demo_book(1, 30, 2008, 2008, bank_terms=True)
    assert write_samples(Path(), book) == []
    edited = Path(write("synthetic-book/exposures.csv", "mine"))
    assert write_samples(Path(), book) == [edited] and edited.read_text() == "mine"
