"""What many test modules need."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from xtreme.models.portfolio import Portfolio

ROOT = Path(__file__).resolve().parent.parent
POSTGRES = os.environ.get("XTREME_TEST_POSTGRES")


def unavailable(reason):
    """Skip a test that lacks a server, a browser or data. In CI nothing may be lacking."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def flat_book(losses, pd_, loading):
    """A default-mode book on one factor."""
    frame = pd.DataFrame({"obligor_id": range(len(losses)), "exposure": losses, "pd": pd_, "lgd": 1.0})
    return Portfolio.from_frame(frame, loading=loading)


def mixed_book(states, recovery_correlation=None):
    """Three sectors, loadings of all kinds, several exposures an obligor, and losses that do not rise with the state."""
    random = np.random.default_rng(states)
    rows = random.dirichlet(np.ones(states), 4) * np.append(np.ones(states - 1), 0.1)
    amount, lgd = random.lognormal(0, 0.7, 45), random.uniform(0.3, 0.7, 45)
    losses = np.column_stack([random.normal(0, 0.03, (45, states - 1)), lgd]) * amount[:, None]
    return Portfolio(
        probabilities=rows / rows.sum(axis=1, keepdims=True),
        class_index=random.integers(0, 4, 30),
        loading=random.choice([-0.2, 0, 0.3, 0.6, 0.6, 0.8, 1], 30),
        factor_index=random.integers(0, 3, 30),
        factor_correlation=np.array([[1, 0.6, 0.2], [0.6, 1, -0.1], [0.2, -0.1, 1]]),
        obligor_index=np.append(np.arange(30), random.integers(0, 30, 15)),
        losses=losses,
        amount=amount,
        lgd=lgd,
        lgd_sd=None if recovery_correlation is None else random.choice([0.1, 0.25], 45),
        recovery_correlation=recovery_correlation or 0.0,
    )
