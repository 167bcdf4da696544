"""The exact loss distribution of a large one-factor book, from its characteristic function. Nothing is approximated.

The book is many copies of a few kinds of family. Given the factor and w they are independent, so the function is a
product of powers.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import optimize, stats

from xtreme.models.portfolio import Portfolio

FACTOR = np.arange(-8, 6, 0.04)
SCORES = np.linspace(-7, 7, 281)


@dataclass
class Member:
    probabilities: np.ndarray
    """(states,)"""
    losses: np.ndarray
    """(exposures, states)"""
    amount: np.ndarray
    lgd: np.ndarray
    lgd_sd: np.ndarray
    outstanding: np.ndarray
    """(exposures, default states)"""

    def outcomes(self, state):
        """(exposures, scores): each one's loss in a state, at each normal score of the member's recovery."""
        losses = np.tile(self.losses[:, state, None], len(SCORES))
        period = state - (len(self.probabilities) - self.outstanding.shape[1])
        for row in np.flatnonzero(self.lgd_sd > 0) if period >= 0 else []:
            mean, size = self.lgd[row], self.lgd[row] * (1 - self.lgd[row]) / self.lgd_sd[row] ** 2 - 1
            lgd = stats.beta.ppf(stats.norm.cdf(SCORES), mean * size, (1 - mean) * size)
            losses[row] += self.amount[row] * self.outstanding[row, period] * (lgd - mean)
        return losses


@dataclass
class Kind:
    members: list[Member]
    loading: float
    copies: int


def portfolio_of(kinds):
    """Its exposures are in the order of the kinds, then of their copies, then of their members."""
    members, loading, leader = [], [], []
    for kind in kinds:
        for _ in range(kind.copies):
            leader += [len(members)] * len(kind.members)
            loading += [kind.loading] * len(kind.members)
            members += kind.members
    return Portfolio(
        probabilities=[member.probabilities for member in members],
        class_index=np.arange(len(members)),
        loading=loading,
        leader=leader,
        factor_index=np.zeros(len(members)),
        factor_correlation=np.ones((1, 1)),
        obligor_index=np.repeat(np.arange(len(members)), [len(member.amount) for member in members]),
        **{
            name: np.concatenate([getattr(member, name) for member in members])
            for name in ("losses", "amount", "lgd", "lgd_sd", "outstanding")
        },
    )


class ExactLosses:
    """``mixture`` has each value of w with its chance. The losses must lie within ``low`` and ``high``."""

    def __init__(self, kinds, mixture, low, high, frequencies):
        self.low, self.high = low, high
        self.omega = 2 * np.pi * np.arange(1, frequencies + 1) / (high - low)
        w, chance_of_w = np.array(mixture).T
        weights = np.outer(chance_of_w, stats.norm.pdf(FACTOR) / stats.norm.pdf(FACTOR).sum()).ravel()
        parts = [self._of_kind(kind, w, chance_of_w) for kind in kinds]
        given_factor = np.prod([whole**kind.copies for kind, (whole, _, _) in zip(kinds, parts, strict=True)], axis=0)
        # Index 0 of the last axis is the frequency 0.
        self.function = weights @ given_factor
        self.with_exposures = [
            np.einsum("kf,ekf->ef", (chances * weights) @ (given_factor / whole), with_exposure)
            for whole, chances, with_exposure in parts
        ]

    def _of_kind(self, kind, w, chance_of_w):
        """Its function given the factor and w; the chances of its intervals; and E[exposure's loss x e^(i omega L)]."""

        def threshold(chance):
            return optimize.brentq(lambda x: chance_of_w @ stats.norm.cdf(x / np.sqrt(w)) - chance, -50, 50, xtol=1e-14)

        of_members = [[threshold(p) for p in 1 - np.cumsum(member.probabilities)[:-1]] for member in kind.members]
        edges = [np.inf, *sorted(np.concatenate(of_members), reverse=True), -np.inf]
        omega = np.append(0.0, self.omega)
        score_weights = stats.norm.pdf(SCORES) / stats.norm.pdf(SCORES).sum()
        chances, functions, with_exposures = [], [], []
        for upper, lower in pairwise(edges):
            x = (np.array([upper, lower])[:, None, None] / np.sqrt(w)[:, None] - kind.loading * FACTOR).reshape(2, -1)
            below = stats.norm.cdf(x / np.sqrt(1 - kind.loading**2))
            chances.append(below[0] - below[1])
            own, with_own = [], []
            for member, thresholds in zip(kind.members, of_members, strict=True):
                losses = member.outcomes(sum(upper <= each for each in thresholds))
                waves = score_weights[:, None] * np.exp(1j * np.outer(losses.sum(axis=0), omega))
                own.append(waves.sum(axis=0))
                with_own.append(losses @ waves / own[-1])
            functions.append(np.prod(own, axis=0))
            with_exposures.append(np.vstack(with_own) * functions[-1])
        return np.array(chances).T @ np.array(functions), np.array(chances), np.stack(with_exposures, axis=1)

    def _beyond(self, loss, function):
        """The integral of a density from this loss upwards, from its Fourier series."""
        waves = (np.exp(-1j * self.omega * loss) - np.exp(-1j * self.omega * self.high)) / (1j * self.omega)
        waves *= np.exp(-20 * (self.omega / self.omega[-1]) ** 8)  # or the chance of no loss would ring in the tail
        return (function[..., 0] * (self.high - loss) + 2 * function[..., 1:] @ waves).real / (self.high - self.low)

    def var(self, level):
        return optimize.brentq(lambda loss: self._beyond(loss, self.function) - (1 - level), self.low, self.high)

    def contributions(self, level):
        """For each kind: the mean loss in the tail of each exposure of one copy."""
        return [self._beyond(self.var(level), each) / (1 - level) for each in self.with_exposures]
