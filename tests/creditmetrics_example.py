"""The CreditMetrics Technical Document's matrix, and the values of its two bonds at the horizon."""

from datetime import date

import numpy as np

from xtreme import Curve, TransitionMatrix, horizon_values
from xtreme.seeds import published

MATRIX = TransitionMatrix.from_rows(list(published.MATRIX.values()))
TODAY = date(2000, 6, 15)


def bonds():
    curves = []
    for forwards in published.FORWARD_RATES.values():
        growth = [1.04, *(1.04 * (1 + rate) ** years for years, rate in enumerate(forwards, 1))]
        curves.append(Curve(range(1, 6), np.array(growth) ** (1 / np.arange(1, 6)) - 1))
    return horizon_values(100, [0.06, 0.05], ["2005-06-15", "2003-06-15"], 0.5113, as_of=TODAY, curves=curves)
