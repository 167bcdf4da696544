"""The synthetic book as files, on which the manual's examples run."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ..models.book.amounts import at_stake
from .published import MATRIX, RECOVERY

BOOK_FOLDER = "synthetic-book"
"""A database that has imported a file from a folder of this name is shown as synthetic."""
_TRADE_SHARE = 0.02
"""The proposed trade's size, as a share of the book."""


def write_samples(folder: Path, book: Mapping[str, pd.DataFrame]) -> list[Path]:
    """Write a file of each kind into synthetic-book/, and beside it a portfolio and a trade for ``xtreme simulate``.

    No file is replaced, since the user may have edited it. Returns those that differ from what they would have been.
    """
    (folder / BOOK_FOLDER).mkdir(exist_ok=True)
    tables = {}
    for kind, rows in book.items():
        ending = "parquet" if kind == "prices" else "csv"  # prices are over a million rows
        tables[folder / BOOK_FOLDER / f"{kind}.{ending}"] = rows
    portfolio = _portfolio(book)
    trade = portfolio.nlargest(1, "exposure").assign(exposure=round(_TRADE_SHARE * portfolio["exposure"].sum(), -3))
    tables[folder / "synthetic-portfolio.csv"] = portfolio
    tables[folder / "synthetic-trade.csv"] = trade

    differing = []
    for path, rows in tables.items():
        data = rows.to_parquet(index=False) if path.suffix == ".parquet" else rows.to_csv(index=False).encode()
        if not path.exists():
            path.write_bytes(data)
        elif path.read_bytes() != data:
            differing.append(path)
    return differing


def _portfolio(book: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The last book by obligor, with CreditMetrics' PD of its last grade and a senior unsecured loan's lgd."""
    exposures = book["exposures"]
    last_book = exposures[exposures["date"] == exposures["date"].max()]
    per_dollar = last_book.merge(book["fx_rates"], how="left", on=["date", "currency"])["rate"].fillna(1.0)
    rows = (
        at_stake(last_book.assign(ccf=np.nan), per_dollar.to_numpy()).groupby("obligor_id").agg(exposure=("ead", "sum"))
    )
    rows["exposure"] = rows["exposure"].round(-3)
    rows["sector"] = book["obligors"].set_index("obligor_id")["sector"]
    rows["rating"] = book["ratings"].sort_values("date").groupby("obligor_id")["rating"].last()
    rows["pd"] = rows["rating"].map({grade: row[-1] for grade, row in MATRIX.items()})
    rows["lgd"] = round(1 - RECOVERY["senior unsecured"].mean, 4)
    return rows.reset_index()
