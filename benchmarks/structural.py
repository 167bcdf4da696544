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

RATE = 0.004
DAYS_A_YEAR = 250
QUOTED_DTD_SECONDS = 0.009  # for one firm-year; used where R is not installed
DTD_REPEATS = 50
PEER_FIRMS = 10  # PyPI's merton is too slow to fit them all


def real_firms() -> tuple[np.ndarray, np.ndarray]:
    """Market values of equity, of shape (firms, days), and default points, for firms priced on every day of 2008."""
    prices = pd.read_csv(DATA / "us-book/prices.csv.gz", keep_default_na=False).query("'2008' < date < '2009'")
    sheets = pd.read_csv(DATA / "us-book/balance_sheets.csv").query("'2007-06' < period_end < '2008-10'")
    sheets = sheets.sort_values("period_end").drop_duplicates("obligor_id", keep="last").set_index("obligor_id")
    close = prices.pivot(index="obligor_id", columns="date", values="close").dropna().astype(float)
    close, sheets = close.align(sheets, join="inner", axis=0)
    default_point, _ = kmv_default_point(
        sheets["current_liabilities"].to_numpy(),
        sheets["long_term_debt"].to_numpy(),
        sheets["total_liabilities"].to_numpy(),
    )
    equity = close.to_numpy() * sheets[["shares_outstanding"]].to_numpy()
    has_debt = default_point > 0
    return equity[has_debt], default_point[has_debt]


def plain_fit(equity: np.ndarray, default_point: float) -> float:
    """One firm's asset volatility by KMV's iteration in NumPy: solve for the assets, measure them, and repeat."""
    discounted_debt = default_point * np.exp(-RATE)
    assets = equity + default_point
    sigma = _volatility(equity) * equity[-1] / assets[-1]
    while True:
        assets = _implied_assets(equity, discounted_debt, sigma, start=assets)
        last_sigma = sigma
        sigma = _volatility(assets)
        if abs(sigma - last_sigma) < 1e-8:
            return sigma


def _volatility(values: np.ndarray) -> float:
    return np.diff(np.log(values)).std(ddof=1) * np.sqrt(DAYS_A_YEAR)


def _implied_assets(equity: np.ndarray, discounted_debt: float, sigma: float, start: np.ndarray) -> np.ndarray:
    """The assets on which a one-year call is worth the equity, by Newton's method on all the days at once."""
    assets = start
    for _ in range(100):
        d1 = np.log(assets / discounted_debt) / sigma + sigma / 2
        call = assets * ndtr(d1) - discounted_debt * ndtr(d1 - sigma)
        step = (call - equity) / ndtr(d1)
        assets = assets - step
        if abs(step / assets).max() < 1e-10:
            break
    return assets


def dtd_seconds(equity: np.ndarray, default_point: float) -> float | None:
    """The time that R's DtD takes for one firm, or None if R or DtD is missing."""
    if not shutil.which("Rscript"):
        return None
    scaled_equity = ",".join(str(value) for value in equity / default_point)
    fit = f'DtD::BS_fit(S = S, D = 1, T. = 1, r = {RATE}, dt = 1/{DAYS_A_YEAR}, method = "iterative")'
    seconds = f'system.time(for (i in 1:{DTD_REPEATS}) {fit})[["elapsed"]]'
    script = f"S <- c({scaled_equity}); cat({seconds} / {DTD_REPEATS})"
    done = subprocess.run(["Rscript", "-"], input=script, capture_output=True, text=True)
    return float(done.stdout) if done.returncode == 0 else None


def peer_seconds(equity: np.ndarray, default_point: np.ndarray) -> float:
    """The time that PyPI's merton takes for one firm, as a mean of the first few."""
    from merton.calibration.vassalou_xing import vassalou_xing

    def fit_first_firms() -> None:
        for firm in range(PEER_FIRMS):
            vassalou_xing(equity=equity[firm], debt=default_point[firm], rf=RATE, T=1)

    return best_seconds(fit_first_firms) / PEER_FIRMS


def main() -> None:
    """Print the seconds for one firm, ours against each of the others'."""
    equity, default_point = real_firms()
    firms = len(default_point)

    def plain_fits() -> np.ndarray:
        return np.array([plain_fit(equity[firm], default_point[firm]) for firm in range(firms)])

    fit = fit_merton(equity, default_point, RATE)
    ours = best_seconds(lambda: fit_merton(equity, default_point, RATE, threads=1), repeats=7) / firms
    plain = best_seconds(plain_fits) / firms
    gap = abs(plain_fits() - fit.asset_volatility).max()
    print(f"{firms} firms: ours {ours * 1e3:.3f} ms each, NumPy {plain * 1e3:.3f} ms; largest gap in sigma {gap:.1e}")
    verdict("NumPy / ours", plain / ours, at_least=5)

    dtd = dtd_seconds(equity[0], default_point[0])
    if dtd:
        verdict("DtD / ours", dtd / ours, at_least=30)
    else:
        verdict("DtD's quoted 9 ms, not measured here / ours", QUOTED_DTD_SECONDS / ours, at_least=30)
    if find_spec("merton"):
        verdict("PyPI's merton / ours", peer_seconds(equity, default_point) / ours, at_least=30)


if __name__ == "__main__":
    main()
