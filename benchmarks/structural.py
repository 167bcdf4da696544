"""Merton fits of the real book's 2008 on one core, against NumPy, and against PyPI's merton or R's DtD if installed.

python benchmarks/structural.py
"""

import shutil
import subprocess
from importlib.util import find_spec

import numpy as np
import pandas as pd
from scipy.special import ndtr
from timing import DATA, best_seconds, verdict

from xtreme.models.structural import fit_merton
from xtreme.models.structural.merton import kmv_default_point

RATE, DTD_SECONDS = 0.004, 0.009


def real_firms() -> tuple[np.ndarray, np.ndarray]:
    prices = pd.read_csv(DATA / "us-book/prices.csv.gz", keep_default_na=False).query("'2008' < date < '2009'")
    sheets = pd.read_csv(DATA / "us-book/balance_sheets.csv").query("'2007-06' < period_end < '2008-10'")
    sheets = sheets.sort_values("period_end").drop_duplicates("obligor_id", keep="last").set_index("obligor_id")
    close = prices.pivot(index="obligor_id", columns="date", values="close").dropna().astype(float)
    close, sheets = close.align(sheets, join="inner", axis=0)
    debts = (sheets[name].to_numpy() for name in ("current_liabilities", "long_term_debt", "total_liabilities"))
    point = kmv_default_point(*debts)[0]
    return (close.to_numpy() * sheets[["shares_outstanding"]].to_numpy())[point > 0], point[point > 0]


def plain_fit(equity: np.ndarray, point: float) -> float:
    """Newton's method on all of one firm's days at once, from the last iteration's values."""
    debt, value = point * np.exp(-RATE), equity + point
    sigma = np.diff(np.log(equity)).std(ddof=1) * np.sqrt(250) * equity[-1] / (equity[-1] + point)
    while True:
        for _ in range(100):
            d1 = np.log(value / debt) / sigma + sigma / 2
            step = (value * ndtr(d1) - debt * ndtr(d1 - sigma) - equity) / ndtr(d1)
            value = value - step
            if abs(step / value).max() < 1e-10:
                break
        sigma, last = np.diff(np.log(value)).std(ddof=1) * np.sqrt(250), sigma
        if abs(sigma - last) < 1e-8:
            return sigma


def dtd_seconds(equity: np.ndarray, point: float) -> float | None:
    script = (
        f"S <- c({','.join(map(str, equity / point))}); cat(system.time(for (i in 1:50) DtD::BS_fit(S = S, D = 1, "
        f'T. = 1, r = {RATE}, dt = 1/250, method = "iterative"))[["elapsed"]] / 50)'
    )
    done = shutil.which("Rscript") and subprocess.run(["Rscript", "-"], input=script, capture_output=True, text=True)
    return float(done.stdout) if done and not done.returncode else None


def main() -> None:
    equity, point = real_firms()
    fit = fit_merton(equity, point, RATE)
    ours = best_seconds(lambda: fit_merton(equity, point, RATE, threads=1), 7) / len(point)
    plain = best_seconds(lambda: list(map(plain_fit, equity, point))) / len(point)
    gap = abs(np.array(list(map(plain_fit, equity, point))) - fit.asset_volatility).max()
    print(
        f"{len(point)} firms: ours {ours * 1e3:.3f} ms each, NumPy {plain * 1e3:.3f} ms; largest gap in sigma {gap:.1e}"
    )
    verdict("NumPy / ours", plain / ours, at_least=5)
    if dtd := dtd_seconds(equity[0], point[0]):
        verdict("DtD / ours", dtd / ours, at_least=30)
    else:
        verdict("DtD's quoted 9 ms, not measured here / ours", DTD_SECONDS / ours, at_least=30)
    if find_spec("merton"):
        from merton.calibration.vassalou_xing import vassalou_xing

        peer = best_seconds(lambda: [vassalou_xing(equity=equity[n], debt=point[n], rf=RATE, T=1) for n in range(10)])
        verdict("PyPI's merton / ours", peer / 10 / ours, at_least=30)


if __name__ == "__main__":
    main()
