"""The synthetic book as files, on which the manual's examples run."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from .published import MATRIX, RECOVERY

BOOK_FOLDER = "synthetic-book"
"""A database that has imported a file from a folder of this name is shown as synthetic."""
_TRADE_SHARE = 0.02
"""The proposed trade's size, as a share of the book."""


def write_samples(folder: Path, book: Mapping[str, pd.DataFrame]) -> None:
    """Write a file of each kind into synthetic-book/, and beside it a portfolio and a trade for ``xtreme simulate``."""
    (folder / BOOK_FOLDER).mkdir(exist_ok=True)
    for kind, rows in book.items():
        if kind == "prices":  # over a million rows
            rows.to_parquet(folder / BOOK_FOLDER / "prices.parquet", index=False)
        else:
            rows.to_csv(folder / BOOK_FOLDER / f"{kind}.csv", index=False)

    portfolio = _portfolio(book)
    portfolio.to_csv(folder / "synthetic-portfolio.csv", index=False)
    trade = portfolio.nlargest(1, "exposure").assign(exposure=round(_TRADE_SHARE * portfolio["exposure"].sum(), -3))
    trade.to_csv(folder / "synthetic-trade.csv", index=False)


def _portfolio(book: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The last book by obligor, with CreditMetrics' PD of its last grade and a senior unsecured loan's lgd."""
    exposures = book["exposures"]
    last_book = exposures[exposures["date"] == exposures["date"].max()]
    rows = last_book.groupby("obligor_id").agg(exposure=("amount", "sum"))
    rows["sector"] = book["obligors"].set_index("obligor_id")["sector"]
    rows["rating"] = book["ratings"].sort_values("date").groupby("obligor_id")["rating"].last()
    rows["pd"] = rows["rating"].map({grade: row[-1] for grade, row in MATRIX.items()})
    rows["lgd"] = round(1 - RECOVERY["senior unsecured"].mean, 4)
    return rows.reset_index()
