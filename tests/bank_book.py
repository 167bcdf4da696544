"""The market of 2015-12-31 and a small invented tape, for the tests of a bank's book."""

import numpy as np
import pandas as pd
from support import QUICK, load

import xtreme

DAY = "2015-12-31"
GRADES = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC"]
# S&P's average one-year global corporate matrix, 1981 to 2016, in percent, without its not-rated column.
MATRIX = np.array(
    [
        [87.05, 9.03, 0.53, 0.05, 0.08, 0.03, 0.05, 0],
        [0.52, 86.82, 8.00, 0.51, 0.05, 0.07, 0.02, 0.02],
        [0.03, 1.77, 87.79, 5.33, 0.32, 0.13, 0.02, 0.06],
        [0.01, 0.10, 3.51, 85.56, 3.79, 0.51, 0.12, 0.18],
        [0.01, 0.03, 0.12, 4.97, 76.98, 6.92, 0.61, 0.72],
        [0, 0.03, 0.09, 0.19, 5.15, 74.26, 4.46, 3.76],
        [0, 0, 0.13, 0.19, 0.63, 12.91, 43.97, 26.78],
    ]
)
MATRIX /= MATRIX.sum(axis=1, keepdims=True)
PDS = dict(zip(GRADES, MATRIX[:, -1], strict=True))
# The Federal Reserve's Treasury zero curve, and the year's mean spreads from ICE BofA's indices.
CURVE = ([1, 2, 3, 4, 5, 7], [0.007929, 0.010813, 0.013593, 0.016048, 0.018123, 0.021225])
SPREADS = dict(zip(GRADES, [0.0075, 0.0092, 0.0115, 0.0205, 0.0356, 0.0553, 0.1098], strict=True))


def market(*kinds, day=DAY):
    frames = {
        "matrices": pd.DataFrame(MATRIX, pd.Index(GRADES, name="from"), [*GRADES, "D"]).reset_index(),
        "curves": pd.DataFrame({"date": day, "tenor": CURVE[0], "rate": CURVE[1]}),
        "spreads": pd.DataFrame({"date": day, "rating": GRADES, "spread": SPREADS.values()}),
    }
    return {kind: frames[kind] for kind in kinds or frames}


def grade_curve(grade):
    return CURVE[0], np.array(CURVE[1]) + SPREADS[grade]


def tape(*loans, day=DAY, **shared):
    """Five-year bullets of 100, each to an obligor of its own, but for the terms given."""
    usual = {"date": day, "amount": 100.0, "coupon": 0.06, "maturity": "2020-12-31", "lgd": 0.45} | shared
    return pd.DataFrame(
        [{"exposure_id": f"L{n}", "obligor_id": f"C{n}"} | usual | loan for n, loan in enumerate(loans)]
    )


def rates(day=DAY, **per_euro):
    return pd.DataFrame({"date": day, "base": "EUR", "currency": list(per_euro), "rate": per_euro.values()})


def run(day=DAY, **frames_and_settings):
    frames = {name: rows for name, rows in frames_and_settings.items() if isinstance(rows, pd.DataFrame)}
    settings = {name: value for name, value in frames_and_settings.items() if name not in frames}
    if frames:
        load("xtreme.db", frames)
    return xtreme.run(day, **QUICK | settings)


def view(name, index="exposure_id"):
    return xtreme.query(f"select * from v_{name} where run_id = (select max(run_id) from v_runs)").set_index(index)


def expected_losses(model="xtreme_t", basis="ttc"):
    rows = view("risk_contributions").query("model == @model and basis == @basis and confidence == 0.99")
    return rows["expected_loss"].sort_index()


def findings():
    return view("findings", "finding")["detail"]
