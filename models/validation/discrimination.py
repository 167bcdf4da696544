"""Did the riskier scores default more?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...errors import InputError
from ..arrays import Floats, checked
from .verdict import Verdict


@dataclass(frozen=True)
class Discrimination:
    auc: float
    variance: float
    """By the ECB's formula. NaN with a single defaulter or survivor."""

    @property
    def accuracy_ratio(self) -> float:
        return 2 * self.auc - 1

    def against(self, initial_auc: float) -> Verdict:
        """The ECB's test. A small p-value says that the AUC has fallen."""
        if not self.variance > 0:
            raise InputError("the AUC has no variance to test with")
        statistic = float((initial_auc - self.auc) / np.sqrt(self.variance))
        return Verdict(statistic, float(ndtr(-statistic)))


def _share_below(values: Floats, among: Floats) -> Floats:
    ordered = np.sort(among)
    return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / (2 * len(among))


def discrimination(risk: ArrayLike, defaulted: ArrayLike) -> Discrimination:
    """``risk`` is higher for a worse obligor: a grade's rank, or minus DD. A tie counts a half."""
    score, bad = checked("risk", risk, -np.inf), checked("defaulted", defaulted, 0, 1) > 0
    if score.shape != bad.shape or bad.all() or not bad.any():
        raise InputError("an AUC needs an outcome for each score, and at least one defaulter and one survivor")
    beaten, beating = _share_below(score[bad], score[~bad]), 1 - _share_below(score[~bad], score[bad])
    variance = sum(each.var(ddof=1) / len(each) if len(each) > 1 else np.nan for each in (beaten, beating))
    return Discrimination(float(beaten.mean()), float(variance))


def brier_score(pd: ArrayLike, defaulted: ArrayLike) -> float:
    return float(((checked("pd", pd, 0, 1) - checked("defaulted", defaulted, 0, 1)) ** 2).mean())
