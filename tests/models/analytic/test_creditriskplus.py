"""CreditRisk+, against the examples of Credit Suisse First Boston (1997, appendix B) and closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import cli, write

import xtreme
from xtreme.models.analytic import creditriskplus

LEVELS = [0.5, 0.75, 0.95, 0.975, 0.99, 0.995, 0.9975, 0.999]
# The unit, the chance of no loss, the expected loss, and the percentiles.
PRINTED = {
    "1A": (
        202389,
        0.098814,
        14221863,
        [11089455, 20498062, 38908486, 46152128, 55311503, 62033181, 68612540, 77133478],
    ),
    "1B": (77277, 0.105230, 11162856, [9191511, 16114274, 28823669, 33733871, 39946857, 44482660, 48915922, 54644673]),
    "2": (202389, 0.062217, 14221863, [11638427, 20130908, 36057338, 42221594, 49931502, 55540041, 60993272, 68017542]),
    "3": (202389, 0.049859, 14221863, [11879523, 20017506, 34771678, 40396985, 47368235, 52374307, 57208805, 63422062]),
}


@pytest.mark.parametrize("example", PRINTED)
def test_the_printed_examples(data, example):
    unit, no_loss, expected_loss, percentiles = PRINTED[example]
    book = pd.read_csv(data / "worked/creditriskplus_portfolio.csv").head(23 if example == "1B" else 25)
    weights = book.filter(regex=f"ex{example[0]}_(?!specific)")
    found = creditriskplus(
        book["exposure"], book["mean_default_rate"], book["default_rate_sd"], weights=weights, unit=unit
    )
    assert found.probabilities[0] == pytest.approx(no_loss, abs=5e-7)
    assert found.expected_loss == pytest.approx(expected_loss, abs=1)
    assert [found.interpolated_quantile(level) for level in LEVELS] == pytest.approx(percentiles, abs=1)
    if example == "1A":
        assert found.stdev == pytest.approx(12_668_742, abs=1)
        tails = [measure(level) for level in (0.99, 0.999) for measure in (found.quantile, found.cvar)]
        assert tails == pytest.approx([55_454_586, 64_944_302, 77_312_598, 86_280_221], abs=1)


def test_the_command_gives_example_3(data):
    columns = ["--map", "obligor_id=name", "--map", "pd=mean_default_rate", "--map", "pd_sd=default_rate_sd"]
    weights = [part for name in ("us", "japan", "europe") for part in ("--weight", f"ex3_{name}")]
    options = [*columns, *weights, "--loss-unit", 202389, "--confidence", 0.99, "--format", "csv"]
    done = cli("simulate", data / "worked/creditriskplus_portfolio.csv", "--model", "creditriskplus", *options)
    assert done.rows["interpolated_var"].item() == pytest.approx(47_368_235, abs=1)
    assert "specific risk" in done.err and "net of recovery" in done.err


@pytest.mark.parametrize("variation", [0, 0.01, 0.5, 2])
def test_a_hundred_thousand_obligors_in_ten_sectors(variation):
    """Equal sectors' counts are negative binomial, and so is their sum. The chance of no loss is as low as e^-3000."""
    found = creditriskplus(np.full(100_000, 5.0), 0.03, 0.03 * variation, sector=np.arange(100_000) % 10, unit=5)
    shape = 10 / variation**2 if variation else None
    exact = stats.nbinom(shape, shape / (shape + 3000)) if variation else stats.poisson(3000)
    assert found.probabilities == pytest.approx(exact.pmf(np.arange(len(found.probabilities))), abs=1e-13)
    for level in (0.5, 0.999, 0.999999):
        assert found.quantile(level) == 5 * exact.ppf(level)
    assert found.exceedance(5 * exact.ppf(0.99)) == pytest.approx(exact.sf(exact.ppf(0.99)))


def test_the_usual_unit_keeps_a_lumpy_books_moments():
    random = np.random.default_rng(0)
    loss, rate = random.lognormal(12, 1.5, 100_000), random.uniform(0.0005, 0.05, 100_000)
    sector = random.integers(0, 20, 100_000)
    found = creditriskplus(loss, rate, sector=sector)
    losses = found.unit * np.arange(len(found.probabilities))
    mean = found.probabilities @ losses
    variance = rate @ loss**2 + 0.25 * (np.bincount(sector, rate * loss) ** 2).sum()
    assert (found.probabilities.sum(), mean) == pytest.approx((1, rate @ loss), rel=1e-9)
    assert found.probabilities @ (losses - mean) ** 2 == pytest.approx(variance, rel=1e-3)


def test_the_usual_unit_is_not_set_by_one_large_rare_loss():
    """With no variation, the small names' count is Poisson, and the large one all but never defaults."""
    found = creditriskplus([1137] * 200 + [2e7], [0.02] * 200 + [1e-5], pd_sd=0)
    assert found.quantile(0.99) == pytest.approx(1137 * stats.poisson(4).ppf(0.99), rel=0.015)
    write("book.csv", "obligor_id,exposure,pd\nA,1137,0.2\nB,2e9,0.0003\n")
    assert "of the lowest VaR" in cli("simulate", "book.csv", "--model", "creditriskplus", "--loss-unit", 1e5).err


def test_an_obligor_with_nothing_to_lose_changes_nothing():
    assert creditriskplus([4, 0], [0.1, 0.9], [0.05, 0], unit=1).stdev == pytest.approx(4 * np.hypot(0.1**0.5, 0.05))


def test_an_obligors_loans_default_together():
    write("book.csv", "obligor_id,exposure_id,exposure,lgd,pd,pd_sd\nA,1,60,0.5,0.1,0\nA,2,140,0.5,0.1,0\n")
    rows = cli("simulate", "book.csv", "--model", "creditriskplus", "--confidence", 0.99, "--format", "csv").rows
    assert rows["var"].item() == pytest.approx(100 * stats.poisson(0.1).ppf(0.99))


def test_bad_input_is_named():
    for arguments, message in (
        ({"weights": [[0.7, 0.6], [1, 0]]}, "position 0 add up to 1.3"),
        ({"sector": ["a", None]}, "one label for each"),
        ({"pd_sd": [0.05, 0.9]}, "position 1 is 0.9, which no rate of 0.2 can have"),
        ({"unit": 0}, "unit is 0"),
        ({"unit": 1e-9}, "take a larger one"),
    ):
        with pytest.raises(xtreme.InputError, match=message):
            creditriskplus([1, 2], [0.1, 0.2], **arguments)
    write("book.csv", "obligor_id,exposure,PD %,pd_sd\nA,60,2,0.9\n")
    assert "the pd_sd of A is more" in cli("simulate", "book.csv", "--model", "creditriskplus", code=2).err
    assert (
        "--loading does not go"
        in cli("simulate", "book.csv", "--model", "creditriskplus", "--loading", 0.3, code=2).err
    )
    assert "--loss-unit does not go" in cli("simulate", "book.csv", "--loss-unit", 5, code=2).err
