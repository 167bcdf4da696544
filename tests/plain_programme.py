"""Rockafellar and Uryasev's linear programme as they print it, with a variable for every scenario."""

import numpy as np
from scipy import optimize, sparse


def least_cvar(losses, confidence, rows, most, bounds, probabilities=None):
    """The scales and their CVaR, where rows @ scales <= most."""
    scenarios, positions = losses.shape
    probabilities = np.full(scenarios, 1 / scenarios) if probabilities is None else probabilities
    excess = sparse.hstack([losses, -np.ones((scenarios, 1)), -sparse.eye(scenarios)])
    limits = sparse.hstack([np.array(rows), sparse.csr_array((len(rows), 1 + scenarios))])
    found = optimize.linprog(
        np.concatenate([np.zeros(positions), [1], probabilities / (1 - confidence)]),
        sparse.vstack([excess, limits]),
        np.append(np.zeros(scenarios), most),
        bounds=[bounds] * positions + [(None, None)] + [(0, None)] * scenarios,
    )
    assert found.success
    return found.x[:positions], found.fun
