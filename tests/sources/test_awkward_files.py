"""Central banks' downloads load as they are, a three-year matrix does not, and a sound real book gives no warning."""

import math

import pytest

from xtreme.errors import InputError
from xtreme.jobs.intake.importing import import_sources
from xtreme.jobs.intake.requests import Request
from xtreme.settings import Settings
from xtreme.sources import ReadOptions


@pytest.mark.parametrize(
    ("name", "day", "tenor", "rate"),
    [
        ("FRB_H15.csv.gz", "1962-01-02", 1, (1 + 0.0322 / 2) ** 2 - 1),
        ("GS1.csv", "1985-01-31", 1, (1 + 0.0902 / 2) ** 2 - 1),
        ("feds200628_excerpt.csv", "1961-06-14", 1, math.exp(0.029825) - 1),
        ("ecb_yc_spot_1y.csv", "2004-09-06", 1, math.exp(0.02298838) - 1),
        ("ecb_yc_spot_10y.csv", "2004-09-06", 10, math.exp(0.04209220) - 1),
    ],
)
def test_curves(weigh, data, name, day, tenor, rate):
    found = weigh(name, (data / "awkward" / name).read_bytes())
    first = found.rows.iloc[0]
    assert (str(first["date"].date()), first["tenor"], first["rate"]) == (day, tenor, pytest.approx(rate))
    assert found.warning == ""


def test_the_three_year_matrix_is_refused_and_its_one_year_twins_are_not(weigh, data):
    three_years = (data / "awkward/sp_corporate_3y.csv").read_bytes()
    with pytest.raises(InputError, match="horizon is 3-year"):
        weigh("sp_corporate_3y.csv", three_years)
    assert "horizon of several years" in weigh("sp.csv", three_years).warning
    for name in ("sp_corporate_1y.csv", "moodys_corporate_1y.csv"):
        assert weigh("sp.csv", (data / "files" / name).read_bytes()).warning == ""


def test_the_real_book_gives_no_warning(data):
    requests = [Request(path, None, ReadOptions()) for path in sorted((data / "us-book").iterdir())]
    assert import_sources(Settings(db="new.db"), requests, dry_run=True).warnings == []
