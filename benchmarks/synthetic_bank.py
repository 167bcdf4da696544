"""A synthetic bank of any size, as the files that it would import. It has three exposures for the average obligor.

python benchmarks/synthetic_bank.py FOLDER OBLIGORS [--listed N] [--plain]

It writes FOLDER/synthetic-book. A report marks files from a folder of that name as synthetic.
"""

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from xtreme.seeds.demo import draw_exposures
from xtreme.seeds.economy import draw_economy
from xtreme.seeds.firms import Firms, draw_firms, obligors, ratings
from xtreme.seeds.lending import with_bank_terms
from xtreme.seeds.market import draw_market
from xtreme.seeds.published import GRADES, MATRIX
from xtreme.seeds.samples import BOOK_FOLDER
from xtreme.seeds.scenarios import draw_scenarios

DAY = date(2012, 12, 31)
"""The book's."""
TAPE = "tape.csv"
_LAST_YEAR = pd.bdate_range("2011-12-30", DAY)
_SEVEN_YEARS = pd.bdate_range("2005-12-30", DAY)
_LEAST_PD = 0.0003


def tier1_capital(count: int) -> float:
    """For a bank of this many obligors. A night without that setting does not look for large exposures."""
    return 400_000 * count


def write_plain_bank(folder: Path, count: int) -> None:
    """Fixed-rate bullets of unlisted obligors that have only a grade. Release 0.1.0 reads all but the scenarios."""
    random = np.random.default_rng(0)
    book = _plain_book(random, count, listed=0)
    _write(folder, book | {"exposures": book["exposures"].drop(columns="start")})


def write_bank(folder: Path, count: int, listed: int) -> None:
    """A loan tape with every kind of loan, a PD for each obligor, and an lgd and lgd_sd for each loan.

    The first ``listed`` obligors have up to seven years of prices.
    """
    random = np.random.default_rng(0)
    book = with_bank_terms(random, _plain_book(random, count, listed))
    grade = book["ratings"].groupby("obligor_id")["rating"].last()
    grade_pd = grade.map({name: max(MATRIX[name][-1], _LEAST_PD) for name in GRADES})
    borrowers = book["obligors"].join(grade, on="obligor_id")
    borrowers["pd"] = (borrowers["obligor_id"].map(grade_pd) * random.uniform(0.6, 1.5, count)).round(7)

    tape = book.pop("exposures").merge(borrowers, on="obligor_id")
    tape["lgd"] = random.uniform(0.1, 0.8, len(tape)).round(4)
    tape["lgd_sd"] = (np.sqrt(tape["lgd"] * (1 - tape["lgd"])) * random.uniform(0.2, 0.6, len(tape))).round(4)
    _write(folder, book)
    tape.to_csv(folder / TAPE, index=False)


def _plain_book(random: np.random.Generator, count: int, listed: int) -> dict[str, pd.DataFrame]:
    book = draw_economy(random, _SEVEN_YEARS) | {"scenarios": draw_scenarios(random, DAY.year)}
    everyone = [_named("SYN-U", draw_firms(random, _LAST_YEAR[::20].union(_LAST_YEAR[-1:]), count - listed))]
    if listed:
        everyone.append(_named("SYN-P", draw_firms(random, _SEVEN_YEARS, listed)))
        book |= draw_market(random, everyone[-1])._asdict()

    loans = pd.concat([draw_exposures(random, firms) for firms in everyone])
    loans = loans[loans["date"] == pd.Timestamp(DAY)].reset_index(drop=True)
    loans["exposure_id"] = [f"SYN-L{number:07}" for number in range(len(loans))]
    loans["maturity"] -= pd.to_timedelta(random.integers(0, 28, len(loans)), unit="D")  # any day, not a month's end
    return book | {
        "obligors": pd.concat(map(obligors, everyone), ignore_index=True),
        "ratings": pd.concat(map(ratings, everyone), ignore_index=True).sort_values("date", kind="stable"),
        "exposures": loans,
    }


def _named(prefix: str, firms: Firms) -> Firms:
    return replace(firms, ids=pd.array([f"{prefix}{number:06}" for number in range(len(firms))], dtype="str"))


def _write(folder: Path, book: dict[str, pd.DataFrame]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for kind, rows in book.items():
        rows.to_parquet(folder / f"{kind}.parquet", index=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("obligors", type=int)
    parser.add_argument("--listed", type=int, default=0)
    parser.add_argument("--plain", action="store_true", help="only what release 0.1.0 can read")
    options = parser.parse_args()
    folder = options.folder / BOOK_FOLDER
    if options.plain:
        write_plain_bank(folder, options.obligors)
    else:
        write_bank(folder, options.obligors, options.listed)
    print(f"Wrote {folder}")
