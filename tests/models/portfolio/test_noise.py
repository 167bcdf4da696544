"""Residuals that are held in two bytes give the errors that the residuals themselves do."""

import numpy as np
import pytest

from xtreme.models.portfolio.noise import ContributionNoise

EXPOSURES, LEVELS, PIECES = 500, 3, 25


def noise_of(residuals):
    noise = ContributionNoise.empty(EXPOSURES, LEVELS, PIECES)
    for some in np.array_split(np.random.default_rng(1).permutation(EXPOSURES), 7):
        noise.set_residuals(some, residuals[some])
    noise.unseen[:] = 0
    return noise


def plain_error(residuals):
    return np.sqrt((residuals**2).sum(axis=-1) * PIECES / (PIECES - 1)).T


@pytest.mark.parametrize("unit", [1e-30, 1, 1e30])
def test_errors_keep_four_digits_whatever_the_sizes_of_exposures(unit):
    random = np.random.default_rng(0)
    sizes = unit * 10 ** random.uniform(-6, 6, (EXPOSURES, LEVELS, 1))
    residuals = sizes * (random.normal(size=(LEVELS, PIECES)) + random.standard_t(2, (EXPOSURES, LEVELS, PIECES)))
    residuals[3] = 0
    sector = random.integers(0, 4, EXPOSURES)
    by_sector = np.array([residuals[sector == each].sum(axis=0) for each in range(4)])

    noise = noise_of(residuals)
    np.testing.assert_allclose(noise.errors(), plain_error(residuals), rtol=1e-4)
    np.testing.assert_allclose(noise.errors(sector), plain_error(by_sector), rtol=1e-4)
