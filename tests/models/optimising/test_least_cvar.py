import numpy as np
import pandas as pd
import plain_programme
import pytest
from scipy.stats import norm, qmc

import xtreme
from xtreme import Limit, least_cvar

# Rockafellar and Uryasev (2000), section 3: the S&P 500, government bonds and small caps.
MEANS = np.array([0.0101110, 0.0043532, 0.0137058])
COVARIANCE = np.array(
    [[0.00324625, 0.00022983, 0.00420395], [0.00022983, 0.00049937, 0.00019247], [0.00420395, 0.00019247, 0.00764097]]
)
WEIGHTS = [0.452013, 0.115573, 0.432414]
LIMITS = {"the whole": Limit(1, least=1, most=1), "return": Limit(MEANS, least=0.011)}


@pytest.mark.parametrize(
    ("confidence", "var", "cvar"), [(0.9, 0.067847, 0.096975), (0.95, 0.090200, 0.115908), (0.99, 0.132128, 0.152977)]
)
def test_rockafellar_and_uryasevs_example(confidence, var, cvar):
    """On scenarios, so within their sampling error."""
    normals = norm.ppf(qmc.Sobol(3, seed=0).random(2**18))
    found = least_cvar(-(MEANS + normals @ np.linalg.cholesky(COVARIANCE).T), LIMITS, confidence=confidence)
    assert (found.var, found.cvar) == pytest.approx((var, cvar), rel=5e-4)
    assert found.scale == pytest.approx(WEIGHTS, abs=0.006)
    assert MEANS @ found.scale == pytest.approx(0.011)


def credit_losses(positions, scenarios):
    random = np.random.default_rng(positions)
    size, threshold = random.lognormal(0, 0.7, positions), norm.ppf(random.uniform(0.005, 0.08, positions))
    index = 0.5 * random.standard_normal((scenarios, 1)) + 0.866 * random.standard_normal((scenarios, positions))
    return size * (index < threshold), size, size * random.uniform(0.01, 0.04, positions)


@pytest.mark.parametrize(("positions", "tolerance"), [(2, 1e-7), (12, 1e-7), (80, 1e-7), (260, 1e-3)])
def test_it_agrees_with_the_plain_programme(positions, tolerance):
    losses, size, income = credit_losses(positions, scenarios=1500)
    chances = np.random.default_rng(0).dirichlet(np.full(len(losses), 3))
    limits = {"income": Limit(income, least=income.sum()), "size": Limit(size, most=size.sum())}
    found = least_cvar(losses, limits, confidence=0.95, lower=0.2, upper=2, probabilities=chances)
    _, least = plain_programme.least_cvar(losses, 0.95, [-income, size], [-income.sum(), size.sum()], (0.2, 2), chances)
    assert found.cvar == pytest.approx(least, rel=tolerance) and found.least_cvar <= least * (1 + 1e-7)
    assert income @ found.scale >= income.sum() - 1e-7 and size @ found.scale <= size.sum() + 1e-7
    assert found.scale.min() >= 0.2 - 1e-7 and found.scale.max() <= 2 + 1e-7


def test_a_bound_that_is_far_too_loose_costs_no_accuracy():
    losses, size, income = credit_losses(40, scenarios=1500)
    limits = {"income": Limit(income, least=income.sum()), "size": Limit(size, most=size.sum())}
    _, least = plain_programme.least_cvar(losses, 0.95, [-income, size], [-income.sum(), size.sum()], (0, None))
    assert least_cvar(losses, limits, confidence=0.95, upper=1e9).cvar == pytest.approx(least, rel=1e-6)


def test_a_perfect_hedge_is_found_with_no_warning(recwarn):
    losses = np.random.default_rng(0).normal(size=(500, 1)) * [1, -1]
    assert least_cvar(losses, {"some": Limit(1, least=1, most=1)}).scale == pytest.approx([0.5, 0.5]) and not recwarn


def test_a_limits_price_is_what_easing_it_saves():
    losses, _, income = credit_losses(12, scenarios=1500)
    tight, eased = (least_cvar(losses, {"income": Limit(income, least=x * income.sum())}) for x in (0.7, 0.69999))
    assert tight.prices["income"] == pytest.approx((tight.cvar - eased.cvar) / (1e-5 * income.sum()), rel=1e-2)


def test_only_the_limits_that_conflict_are_named():
    limits = {"harmless": Limit([1, 0, 0], most=0.9), **LIMITS, "few small caps": Limit([0, 0, 1], most=0.1)}
    with pytest.raises(xtreme.InputError, match=r"together: the whole; return; few small caps$"):
        least_cvar(np.eye(3), limits)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"losses": [1, 2, 3]}, "a row for each scenario"),
        ({"lower": [0, 2, 0]}, "lower is above upper at position 1"),
        ({"probabilities": [0.5, 0.2, 0.2]}, "add up to 1"),
        ({"limits": {"short": Limit([1, 1], most=1)}}, "the limit short has 2 entries"),
        ({"limits": [Limit(1, most=1)]}, "a dict of a name to a Limit"),
        ({"upper": np.inf}, "upper is inf; it must be finite"),
        ({"losses": pd.DataFrame(np.eye(3), columns=[*"abc"]), "upper": pd.Series(1, [*"cba"])}, "a stands against c"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(xtreme.InputError, match=message):
        least_cvar(**{"losses": np.eye(3), "limits": {}} | arguments)
