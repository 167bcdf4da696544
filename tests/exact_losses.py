"""Random lumpy books, and their exact loss distributions by convolution. Nothing here uses the engine's code."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from xtreme import Portfolio

SCORES = np.linspace(-8.5, 8.5, 137)


class Book(NamedTuple):
    """Whole-number losses. Every two sectors' factors have one correlation, below 1."""

    loss: np.ndarray
    pd: np.ndarray
    loading: np.ndarray
    sector: np.ndarray
    between: float
    leader: np.ndarray | None = None

    def portfolio(self):
        columns = {"exposure": self.loss, "pd": self.pd, "loading": self.loading, "sector": self.sector}
        frame = pd.DataFrame(columns).assign(obligor_id=range(len(self.loss)), lgd=1.0)
        return replace(Portfolio.from_frame(frame, factor_correlation=self.between), leader=self.leader)


def lumpy_book(seed):
    """Ordinary names in up to four sectors, with any of: rare huge names, dominant names, and rare middling ones."""
    random = np.random.default_rng(seed)

    def log_uniform(low, high, count):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    kinds = [(random.integers(1, 120), (1, random.choice([2, 10, 40])), (random.choice([1e-7, 1e-4, 1e-2]), 0.05))]
    for count, losses, pds in (
        (random.integers(1, 4), (300, 2000), (1e-7, 1e-4)),
        (random.integers(2, 12), (50, 300), (1e-4, 2e-2)),
        (random.integers(10, 40), (30, 100), (1e-7, 1e-5)),
    ):
        if random.random() < 0.5:
            kinds.append((count, losses, pds))
    loss = np.concatenate([log_uniform(*losses, count).round() for count, losses, _ in kinds]).astype(int)
    chance = np.concatenate([log_uniform(*pds, count) for count, _, pds in kinds])
    sectors = random.integers(1, 5)
    sector = random.integers(0, sectors, len(loss))
    loading = random.choice([0, 0.2, 0.45, 0.7, 0.9], sectors)[sector]
    return Book(loss, chance, loading, sector, between=random.choice([0, 0, 0.3, 0.7]))


def lumpy_book_with_families(seed):
    """A lumpy book with some of its names in families, and a further family of rare middling names."""
    book = lumpy_book(seed)
    random = np.random.default_rng([seed, 1])
    members = random.integers(2, 12)
    loss = np.append(book.loss, random.integers(20, 150, members))
    chance = np.append(book.pd, 10 ** (random.uniform(-6, -3) + random.uniform(-1, 1, members)))
    leader = np.append(np.arange(len(book.loss)), np.zeros(members, dtype=int))
    leaders = random.choice(len(book.loss), 1 + len(book.loss) // random.choice([4, 10, 40]), replace=False)
    followers = np.setdiff1d(np.flatnonzero(random.random(len(book.loss)) < random.uniform(0.2, 0.9)), leaders)
    leader[followers] = random.choice(leaders, len(followers))
    leader[-members:] = len(book.loss)
    loading = np.append(book.loading, np.full(members, book.loading[0]))
    sector = np.append(book.sector, np.full(members, book.sector[0]))
    return Book(loss, chance, loading[leader], sector[leader], book.between, leader)


def exact_distribution(book):
    """The chance of each loss from 0 up.

    Given its factor a sector's families are independent, and so are the sectors given the factor that they share.
    """
    length = book.loss.sum() + 1
    shared = SCORES if book.between else np.zeros(1)
    sector_given_shared = stats.norm.pdf(SCORES, np.sqrt(book.between) * shared[:, None], np.sqrt(1 - book.between))
    sector_given_shared /= sector_given_shared.sum(axis=1, keepdims=True)
    padded = 2 ** int(length).bit_length()
    leader = np.arange(len(book.loss)) if book.leader is None else book.leader
    transform = 1.0
    for sector in np.unique(book.sector):
        given_factor = np.ones((len(SCORES), 1))
        for name in sorted(np.unique(leader[book.sector == sector]), key=lambda name: book.loss[name]):
            given_factor = _with_family(given_factor, book, np.flatnonzero(leader == name))
        transform = transform * np.fft.rfft(sector_given_shared @ given_factor, padded)
    density = stats.norm.pdf(shared)
    return np.fft.irfft(density / density.sum() @ transform, padded)[:length]


def _with_family(given_factor, book, members):
    """The chances (scores, losses) with one more family. Its members default in turn, from the weakest."""
    members = members[np.argsort(-book.pd[members])]
    loading = book.loading[members[0]]
    defaults = stats.norm.cdf(stats.norm.ppf(book.pd[members, None]), loading * SCORES, np.sqrt(1 - loading**2))
    so_many_default = -np.diff(defaults, axis=0, prepend=1, append=0)
    losses = np.append(0, np.cumsum(book.loss[members]))
    length = given_factor.shape[1]
    with_family = np.zeros((len(SCORES), length + losses[-1]))
    for loss, chance in zip(losses, so_many_default, strict=True):
        with_family[:, loss : loss + length] += given_factor * chance[:, None]
    return with_family


def tail_shares(chances, level):
    """VaR, and the share of each loss's probability that lies in the tail."""
    beyond = np.append(np.cumsum(chances[::-1])[::-1][1:], 0.0)
    var = int(np.argmax(beyond <= 1 - level))
    shares = (np.arange(len(chances)) > var).astype(float)
    shares[var] = (1 - level - beyond[var]) / chances[var]
    return var, shares


def exact_measures(chances, level):
    """VaR and CVaR."""
    var, shares = tail_shares(chances, level)
    return var, (shares * chances) @ np.arange(len(chances)) / (1 - level)
