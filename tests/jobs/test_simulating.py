from pathlib import Path

import pytest
from support import cli, write

BOOK = "obligor_id,exposure,pd,lgd,sector\n007,100,0.005,1,a\n7,1,0,1,b\nNA,1,0,1,c\n"


def simulate(*options, book=BOOK, code=0):
    return cli(
        "simulate",
        write("book.csv", book),
        "--loading",
        0.3,
        "--confidence",
        0.99,
        "--format",
        "csv",
        *options,
        code=code,
    )


def test_one_row_a_level_and_no_database():
    rows = simulate("--distribution", "t:5").rows
    assert list(rows) == [
        "confidence",
        "expected_loss",
        "stdev",
        "var",
        "cvar",
        "var_se",
        "cvar_se",
        "scenarios",
        "seconds",
    ]
    assert (rows["expected_loss"][0], rows["var"][0], rows["cvar"][0]) == (0.5, 0, pytest.approx(50, abs=0.3))
    assert [path.name for path in Path().iterdir()] == ["book.csv"]
    assert list(simulate("--contributions", "sector").rows["cvar_contribution"]) == pytest.approx([50, 0, 0], abs=0.3)
    trade = write("trade.csv", "obligor_id,exposure,pd,lgd\n007,10,0.005,1\n")
    assert simulate("--trade", trade).rows["cvar_change"][0] == pytest.approx(5, abs=0.03)


@pytest.mark.parametrize(
    ("book", "options", "message"),
    [
        (BOOK.replace("0.005", "nan"), [], "row 2, column pd: 'nan' is no value"),
        (BOOK.replace("0.005", "2"), [], "column pd: '2' is above 1"),
        (BOOK.replace("007", "7"), [], "7 is a duplicate"),
        (BOOK.split("\n")[0], [], "no rows"),
        (BOOK, ["--loading", 1.2], "loading is 1.2"),
        (BOOK, ["--confidence", 0.9999, "--scenarios", 500], "too few"),
        (BOOK, ["--factor-correlation", -0.9], "smallest eigenvalue is -0.8"),
        (BOOK, ["--distribution", "cauchy"], "write normal, t:"),
    ],
)
def test_bad_input(book, options, message):
    assert message in simulate(*options, book=book, code=2).err


def test_a_repair_is_shown():
    matrix = write("between.csv", ",a,b,c\na,1,1,0\nb,1,1,1\nc,0,1,1\n")
    assert "from 1 to 0.7607" in simulate("--factor-correlation", matrix, "--repair").err
