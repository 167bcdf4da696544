"""A deal's price, a better book and CreditRisk+, on synthetic banks. Each command runs in a process of its own.

python benchmarks/decisions.py [price] [optimise] [creditriskplus] [--books FOLDER]
"""

import argparse
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from databases import scratch
from scale import bank_of, cost_of, warm_up
from synthetic_bank import DAY
from timing import best_seconds, verdict

import xtreme
from xtreme.jobs.decisions.rebuilding import decision_recipe, rebuilt
from xtreme.jobs.night.reading import read_night
from xtreme.settings import Settings
from xtreme.store import Inputs, open_database
from xtreme.store.runs import get_run

# Large enough for their effect to show between two nights, each of which has an error of its own.
DEALS = pd.DataFrame(
    {
        "exposure_id": ["SYN-D1", "SYN-D2", "SYN-D3"],
        "obligor_id": ["SYN-NEW1", "SYN-U000021", "SYN-NEW2"],
        "sector": ["Energy", None, "Utilities"],
        "rating": ["BB", None, "B"],
        "amount": [1e9, 8e8, 5e8],
        "margin": [0.025, 0.012, 0.045],
        "repayment": ["linear", "bullet", "annuity"],
        "maturity": ["2017-12-31", "2016-12-31", "2019-12-31"],
        "lgd": 0.4,
        "currency": ["USD", "USD", "EUR"],
        "portfolio": "deals",
    }
)
_HEADLINE = (
    "select expected_loss, cvar, cvar_se from v_portfolio_risk "
    "where model = 'xtreme_t' and basis = 'ttc' and method = 'copula' and confidence = 0.99"
)


def pricing(books: Path) -> None:
    """Three deals against the night of 100,000 obligors, and then the night again with the deals in its book."""
    deals = books / "deals.csv"
    DEALS.to_csv(deals, index=False)
    with scratch("SQLite") as address:
        cost_of(address, "import", bank_of(100_000, books))
        night = cost_of(address, "run", "--as-of", DAY)
        price = min(cost_of(address, "price", deals, "--set", "tier1_capital=4e10") for _ in range(3))
        command = [sys.executable, "-m", "xtreme", "price", deals, "--format", "csv", "--db", address]
        together = pd.read_csv(io.BytesIO(subprocess.run(command, check=True, capture_output=True).stdout)).iloc[-1]
        before = xtreme.query(_HEADLINE, db=address).iloc[0]
        cost_of(address, "import", deals, "--value", f"date={DAY}", "--portfolio", "deals")
        cost_of(address, "run", "--as-of", DAY)
        after = xtreme.query(_HEADLINE, db=address).iloc[0]

    print(f"The night: {night}\nThe price: {price}")
    verdict("The night's time / the price's", night.seconds / price.seconds, at_least=20)
    by_rerun, error_of_rerun = after["cvar"] - before["cvar"], np.hypot(after["cvar_se"], before["cvar_se"])
    print(f"Added CVaR: {together['cvar_change']:,.0f} ± {together['economic_capital_se']:,.0f}")
    print(f"By a rerun: {by_rerun:,.0f} ± {error_of_rerun:,.0f}")
    apart = abs(together["cvar_change"] - by_rerun) / np.hypot(error_of_rerun, together["economic_capital_se"])
    verdict("Standard errors between the two", apart, at_most=3)
    added_loss = after["expected_loss"] - before["expected_loss"]
    verdict(
        "Millionths between their expected losses", 1e6 * abs(together["expected_loss"] / added_loss - 1), at_most=1
    )


def optimising(books: Path) -> None:
    """The whole command for 10,000 obligors, with its frontier, against one simulation of the headline model."""
    with scratch("SQLite") as address:
        cost_of(address, "import", bank_of(10_000, books))
        cost_of(address, "run", "--as-of", DAY)
        with open_database(address) as db:
            run = get_run(db, 1)
            recipe = decision_recipe(db, run, Settings(db=address))
            book = rebuilt(db, run, read_night(Inputs(db), recipe), recipe.settings).portfolio
        simulation = best_seconds(lambda: xtreme.simulate(book, scenarios=recipe.settings.scenarios))
        print(f"One simulation: {simulation:.2f} s")
        for by in ("sector", "obligor"):
            cost = cost_of(address, "optimise", "--by", by, "--out", books / "optimised.html")
            print(f"By {by}: {cost}")
            verdict(f"By {by}: time / one simulation's", cost.seconds / simulation, at_most=100)
            verdict(f"By {by}: GB", cost.gigabytes, at_most=2)


def creditriskplus(_books: Path) -> None:
    """100,000 obligors in 20 sectors, against the closed form of the mean."""
    random = np.random.default_rng(0)
    loss, rate = random.lognormal(12, 1.5, 100_000), random.uniform(0.0005, 0.05, 100_000)
    sector = random.integers(0, 20, 100_000)
    seconds = best_seconds(lambda: xtreme.analytic.creditriskplus(loss, rate, sector=sector))
    found = xtreme.analytic.creditriskplus(loss, rate, sector=sector)
    mean = found.unit * found.probabilities @ np.arange(len(found.probabilities))
    print(f"CreditRisk+: {seconds:.2f} s, on {len(found.probabilities):,} points")
    verdict(
        "Billionths between its distribution's mean and the exact one", 1e9 * abs(mean / (loss @ rate) - 1), at_most=1
    )


def main() -> None:
    """Run the parts that the arguments name, or all."""
    parts = {"price": pricing, "optimise": optimising, "creditriskplus": creditriskplus}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--books", type=Path, help="a folder that keeps the banks' files from one run to the next")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        books = options.books or Path(temporary)
        warm_up(sys.executable, bank_of(5000, books))
        for name in options.parts or parts:
            parts[name](books)


if __name__ == "__main__":
    main()
