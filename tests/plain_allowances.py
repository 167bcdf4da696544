"""Expected credit losses a day at a time, as the methods describe them."""

import numpy as np
import plain_loans
from bank_book import CURVE, MATRIX
from scipy.stats import norm

TTC = np.vstack([MATRIX, np.eye(8)[-1]])


def shifted(rows, shift, error=0.0):
    worst_first = np.cumsum(np.atleast_2d(rows)[:, ::-1], axis=1).clip(0, 1)[:, :-1]
    moved = norm.cdf((norm.ppf(np.where(worst_first > 1 - 1e-14, 1, worst_first)) + shift) / np.hypot(1, error))
    return np.diff(moved, prepend=0, append=1)[:, ::-1]


def yearly(shifts=(), errors=None, rank=None, own_pd=None, years=45):
    stated = list(zip(shifts, errors or [0] * len(shifts), strict=True)) or [(0, 0)]
    matrices = [shifted(TTC, *each) for each in stated]
    last = matrices[-1].copy()
    if own_pd is not None:
        matrices[0][rank] = shifted([*TTC[rank, :-1] * (1 - own_pd) / (1 - TTC[rank, -1]), own_pd], *stated[0])
    return matrices + [0.45**after * last + (1 - 0.45**after) * TTC for after in range(1, years)]


def survival(matrices, rank):
    """A function of the time in years."""
    state, alive = np.eye(8)[rank], [1.0]
    for matrix in matrices:
        state = state @ matrix
        alive.append(1 - state[-1])
    return lambda years: np.exp(np.interp(years, range(len(alive)), np.log(alive)))


def owed_by_day(loan, as_of):
    """The EAD on each day of 30E/360 until maturity."""
    payments = plain_loans.payments(loan, as_of, CURVE)
    days = np.array([max(round(360 * payment[1]), 1) for payment in payments])
    opening = np.array([payment[2] for payment in payments])
    return opening[np.searchsorted(days, np.arange(1, days[-1] + 1))] + loan.get("ccf", 0) * loan.get("undrawn", 0)


def monthly_losses(owed, alive, lgd, rate):
    losses = []
    for start in range(0, len(owed), 30):
        end = min(start + 30, len(owed))
        chance = alive(start / 360) - alive(end / 360)
        losses.append(chance * lgd * owed[start:end].mean() * (1 + rate) ** (-end / 360))
    return np.array(losses)
