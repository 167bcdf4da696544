"""VaR and CVaR against realised losses, over periods that do not overlap."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, chdtrc, xlogy

from ...errors import InputError
from ..arrays import checked
from ..tail import check_confidence
from .verdict import Verdict


def _best_fit(*counts: float) -> float:
    """The log-likelihood of outcomes at their own frequencies."""
    return float(xlogy(counts, np.array(counts) / max(sum(counts), 1)).sum())


def _chi_square(statistic: float) -> Verdict:
    return Verdict(max(statistic, 0.0), float(chdtrc(1, max(statistic, 0.0))))


def kupiec(breaches: ArrayLike, confidence: float) -> Verdict:
    """Is the number of breaches right? ``breaches`` has a 0 or a 1 for each period."""
    hit, rate = checked("breaches", breaches, 0, 1), 1 - check_confidence(confidence)
    x, rest = hit.sum(), len(hit) - hit.sum()
    return _chi_square(2 * (_best_fit(x, rest) - x * np.log(rate) - rest * np.log1p(-rate)))


def christoffersen(breaches: ArrayLike) -> Verdict:
    """Is a breach independent of the period before?"""
    hit = checked("breaches", breaches, 0, 1).astype(int)
    n00, n01, n10, n11 = np.bincount(2 * hit[:-1] + hit[1:], minlength=4)
    return _chi_square(2 * (_best_fit(n00, n01) + _best_fit(n10, n11) - _best_fit(n00 + n10, n01 + n11)))


def basel_light(breaches: ArrayLike, confidence: float) -> str:
    """Amber where the breach count's cumulative probability reaches 95%, and red at 99.99%.

    With few periods even no breach reaches 95%, so no breach is always green.
    """
    hit = checked("breaches", breaches, 0, 1)
    reached = bdtr(hit.sum(), len(hit), 1 - check_confidence(confidence)) if hit.any() else 0.0
    return "red" if reached >= 0.9999 else "amber" if reached >= 0.95 else "green"


def breach_power(periods: int, confidence: float) -> float:
    """The chance that a count of breaches exposes, at 95%, a VaR that is breached twice as often as it should be."""
    rate = 1 - check_confidence(confidence)
    most = int(np.argmax(bdtr(np.arange(periods + 1), periods, rate) >= 0.95))
    return float(1 - bdtr(most, periods, min(2 * rate, 1)))


def acerbi_szekely(losses: ArrayLike, var: ArrayLike, cvar: ArrayLike, confidence: float, seed: int = 0) -> Verdict:
    """Z2, which is negative if CVaR is too low. Its p-value is simulated with an exponential tail between the two."""
    loss, edge, mean = np.broadcast_arrays(
        *(checked(n, v, -np.inf) for n, v in (("losses", losses), ("var", var), ("cvar", cvar)))
    )
    size, trials = 1 - check_confidence(confidence), 20_000
    if not ((mean > 0) & (mean >= edge - 1e-9 * mean)).all():
        raise InputError("every CVaR must be positive, and at least its VaR")
    statistic = 1 - (loss * (loss > edge) / mean).mean() / size
    random = np.random.default_rng(seed)
    trial = np.repeat(np.arange(trials), random.binomial(len(loss), size, trials))
    share = (edge / mean)[random.integers(len(loss), size=len(trial))]
    simulated = (
        1 - np.bincount(trial, share + (1 - share) * random.exponential(size=len(trial)), trials) / len(loss) / size
    )
    return Verdict(float(statistic), float(((simulated <= statistic).sum() + 1) / (trials + 1)))
