"""How often each backtest rejects a true model, and a wrong one."""

import numpy as np
import pytest
from scipy import stats

from xtreme import validation


def p_values(random, halved):
    """Each test's p-value for one simulated history, from a model that is true or whose PDs are half the truth."""
    true, n = np.array([0.01, 0.03, 0.1]), np.array([3000, 2000, 1000])
    understatement = 2 if halved else 1
    pd = true / understatement
    defaults = random.binomial(n, true)
    rates = stats.norm.cdf((stats.norm.ppf(0.03) + np.sqrt(0.01) * random.normal(size=20)) / np.sqrt(0.99))
    correlated = random.binomial(2000, rates)
    rows = np.array([[0.9, 0.08, 0.02], [0.1, 0.8, 0.1]])
    forecast = rows + np.outer(rows[:, 2] / 2, [0, 1, -1]) if halved else rows
    losses = random.exponential(size=1000)
    var = -np.log(0.05 * understatement)
    return {
        "jeffreys": validation.jeffreys_test(n[1], defaults[1], pd[1])[0],
        "binomial": validation.binomial_test(n[1], defaults[1], pd[1])[0],
        "correlated": validation.binomial_test(2000, correlated[0], pd[1], 0.01)[0],
        "hosmer_lemeshow": validation.hosmer_lemeshow(n, defaults, pd).p_value,
        "normal": validation.normal_test(correlated / 2000, pd[1]).p_value,
        "matrix": validation.matrix_test(random.multinomial(1000, rows), forecast).p_value,
        "kupiec": validation.kupiec(losses > var, 0.95).p_value,
        "acerbi_szekely": validation.acerbi_szekely(losses[:300], var, var + 1, 0.95).p_value,
    }


@pytest.mark.parametrize(("halved", "trials", "lowest", "highest"), [(False, 600, 0.022, 0.08), (True, 60, 0.75, 1)])
def test_size_and_power(halved, trials, lowest, highest):
    random = np.random.default_rng(0)
    histories = [p_values(random, halved) for _ in range(trials)]
    rejected = {name: np.mean([each[name] < 0.05 for each in histories]) for name in histories[0]}
    assert all(lowest <= share <= highest for share in rejected.values()), rejected


def test_size_and_power_of_the_tests_that_halved_pds_do_not_bear_on():
    """Halving every PD changes no ranking, clustering or grade count, so each test meets its own alternative."""
    random, bad = np.random.default_rng(1), np.arange(1000) < 150

    def rejected(p_value, trials=600):
        return np.mean([p_value() < 0.05 for _ in range(trials)])

    def auc(separation):
        return lambda: (
            validation.discrimination(random.normal(size=1000) + separation * bad, bad)
            .against(stats.norm.cdf(0.5**0.5))
            .p_value
        )

    def clustering(run):
        return lambda: validation.christoffersen(np.repeat(random.random(2000 // run) < 0.1, run)).p_value

    def z(far):
        return lambda: validation.migration_z(random.multinomial(1000, [[0.9 - far, 0.1, far]] * 3))[1][0, 2]

    for true, wrong in ((auc(1), auc(0.5)), (clustering(1), clustering(2)), (z(0.1), z(0.2))):
        assert 0.022 <= rejected(true) <= 0.08
        assert rejected(wrong, 60) > 0.9
    # The ECB's concentration test takes no account of the number of obligors, and all but never rejects a true model.
    assert (
        rejected(lambda: validation.concentration_test(random.multinomial(1000, [0.2, 0.5, 0.3]), [2, 5, 3]).p_value)
        < 0.05
    )
