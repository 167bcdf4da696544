"""The allowances of monthly loans under three scenarios: against creditriskengine, and a million at once.

    pip install creditriskengine
    python benchmarks/allowances.py

The loans are synthetic annuities and linear loans of up to 30 years. The peer is given each grade's monthly PDs ready
made, and gives only the lifetime loss. Ours starts from the table, checks it, and also stages each loan.
"""

import numpy as np
import pandas as pd
from creditriskengine.ecl.ifrs9.ecl_calc import ecl_lifetime
from monthly_loans import AS_OF, LONGEST_MONTHS, monthly_loans
from timing import best_seconds, in_fresh_process, verdict

import xtreme
from xtreme.seeds.published import GRADES, MATRIX

TTC = xtreme.TransitionMatrix.from_rows(list(MATRIX.values()))
OUTLOOKS = {
    "up": xtreme.Outlook(TTC, [-0.4, -0.3, -0.2], [0.3] * 3),
    "base": xtreme.Outlook(TTC, [-0.1, -0.1, -0.1], [0.3] * 3),
    "down": xtreme.Outlook(TTC, [1.0, 0.1, -0.4], [0.3] * 3),
}
WEIGHTS = {"up": 0.2, "base": 0.5, "down": 0.3}
LONGEST_YEARS = LONGEST_MONTHS // 12
PEER_LOANS = 20_000


def synthetic_loans(count: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    return monthly_loans(count, random).assign(
        lgd=random.uniform(0.2, 0.6, count),
        rating=random.choice(GRADES, count),
        origination_rating=random.choice(GRADES, count),
    )


def ours(loans: pd.DataFrame, threads: int | None = 1) -> np.ndarray:
    found = xtreme.allowances(loans, as_of=AS_OF, outlook=OUTLOOKS, weights=WEIGHTS, threads=threads)
    return found.by_exposure["ecl_lifetime"].to_numpy()


def monthly_pds(outlook: xtreme.Outlook) -> dict[str, np.ndarray]:
    """By grade: the chance of default in each month."""
    months = np.arange(12 * LONGEST_YEARS + 1) / 12
    found = {}
    for grade, pds in zip(GRADES, outlook.cumulative_pds(LONGEST_YEARS), strict=True):
        log_survival = np.interp(months, range(LONGEST_YEARS + 1), np.log1p(-np.append(0, pds)))
        found[grade] = -np.diff(np.exp(log_survival))
    return found


def theirs(loans: pd.DataFrame, pds: dict[str, dict[str, np.ndarray]]) -> np.ndarray:
    """Each loan's balances are built once, by NumPy and in closed form, and serve all three scenarios."""
    losses = []
    for loan in loans.itertuples():
        paid = np.arange(loan.months)
        if loan.repayment == "annuity":
            growth = 1 + loan.coupon / 12
            balances = loan.amount * (growth**loan.months - growth**paid) / (growth**loan.months - 1)
        else:
            balances = loan.amount * (1 - paid / loan.months)
        monthly_rate = (1 + loan.coupon) ** (1 / 12) - 1
        losses.append(
            sum(
                weight * ecl_lifetime(pds[name][loan.rating][: loan.months], loan.lgd, balances, monthly_rate)
                for name, weight in WEIGHTS.items()
            )
        )
    return np.array(losses)


def a_million() -> None:
    ours(synthetic_loans(1_000_000), threads=None)


def main() -> None:
    """Print each measure beside its target."""
    pds = {name: monthly_pds(outlook) for name, outlook in OUTLOOKS.items()}
    few, many, million = (synthetic_loans(count) for count in (PEER_LOANS, 250_000, 1_000_000))
    print(f"The largest difference in a lifetime loss is {abs(ours(few) - theirs(few, pds)).max():.1e}")

    theirs_each = best_seconds(lambda: theirs(few, pds)) / len(few)
    on_one_core = best_seconds(lambda: ours(million))
    on_every_core = best_seconds(lambda: ours(million, threads=None))
    print(f"A million loans: the peer {1e6 * theirs_each:.0f} s; ours {on_one_core:.2f} s, or {on_every_core:.2f} s")
    verdict("Times as fast, on one core", theirs_each * len(million) / on_one_core, at_least=100)
    verdict("Times as fast, on every core", theirs_each * len(million) / on_every_core, at_least=100)
    verdict("The time of four times the loans", on_one_core / best_seconds(lambda: ours(many)), at_most=4.5)
    verdict("Peak memory, GB", in_fresh_process(a_million).gigabytes, at_most=2)


if __name__ == "__main__":
    main()
