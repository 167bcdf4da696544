"""A portfolio file straight into the engine, with no database."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kinds import Field, Kind
from ..models.portfolio import LossDistribution, Portfolio, nearest_correlation, simulate
from ..sources import ReadOptions, read_source
from ..sources.formats.files import file_bytes, unpacked
from ..sources.formats.text import as_utf8, text_sheet
from .logs import log

PORTFOLIO = Kind(
    "portfolio",
    "A default-mode book",
    (
        Field("obligor_id", "text", "The borrower or issuer", key=True),
        Field("exposure_id", "text", "Lets an obligor have several rows", key=True, required=False),
        Field("exposure", "number", "Amount at default", "money", low=0),
        Field("pd", "number", "One-year probability of default", "fraction", low=0, high=1),
        Field("lgd", "number", "Mean loss given default", "fraction", low=0, high=1),
        Field("sector", "text", "Its factor", required=False),
        Field("rating", "text", "Only for grouping contributions", required=False),
        Field("lgd_sd", "number", "Standard deviation of lgd", "fraction", required=False, low=0, high=0.5),
        Field("loading", "number", "On its sector's factor", required=False, low=-1, high=1),
    ),
)


def read_portfolio(path: Path, options: ReadOptions) -> pd.DataFrame:
    reading = read_source(path, PORTFOLIO, options)
    if reading.faults:
        raise InputError("\n".join(map(str, reading.faults[:20])))
    if reading.notes:
        log.info("%s: %s", path, "; ".join(reading.notes))
    return reading.rows.dropna(axis=1, how="all")


def with_trade(book: pd.DataFrame, trade: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """Both as one book, and which rows are the trade's. A trade may add to an obligor that is there already."""
    parts = [
        rows.assign(exposure_id=f"{name}:" + rows.get("exposure_id", rows["obligor_id"]))
        for name, rows in (("book", book), ("trade", trade))
    ]
    both = pd.concat(parts, ignore_index=True)
    for name in {"sector", "loading"} & set(both):
        both[name] = both[name].fillna(both.groupby("obligor_id")[name].transform("first"))
    return both, np.arange(len(both)) >= len(book)


def factor_correlation(given: str, repair: bool) -> float | pd.DataFrame:
    """One number, or a square table in a text file with the sectors along its top and down its side."""
    try:
        return float(given)
    except ValueError:
        pass
    try:
        sheet = text_sheet(*as_utf8(unpacked(file_bytes(Path(given))), None))
        rows = sheet.body(1).apply(lambda column: column.str.strip()).set_index(0).drop("", errors="ignore")
        table = rows.set_axis(sheet.head[0][1:], axis=1).apply(lambda c: c.str.replace(",", ".")).astype(float)
        table = table.loc[table.columns]
    except (ValueError, KeyError, IndexError) as error:
        raise InputError(
            f"--factor-correlation {given}: it must be a number, or a square table by sector ({error})"
        ) from None
    if not repair:
        return table
    repaired = pd.DataFrame(nearest_correlation(table), table.index, table.columns)
    one, other = (change := (repaired - table).abs()).stack().idxmax()
    log.info(
        "Repaired the correlations. The largest change is %.4g: %s with %s from %.4g to %.4g",
        change.at[one, other], one, other, table.at[one, other], repaired.at[one, other],
    )  # fmt: skip
    return repaired


def contributions_by(book: pd.DataFrame, found: LossDistribution, column: str) -> pd.DataFrame:
    if column not in book:
        raise InputError(f"the portfolio has no column {column} to group contributions by")
    assert found.cvar_contributions is not None
    shares = book[["exposure"]].assign(
        expected_loss=found.moments.expected_losses, stdev_contribution=found.moments.stdev_contributions
    )
    tables = [
        shares.assign(cvar_contribution=cvar)
        .groupby(book[column], dropna=False)
        .sum()
        .nlargest(len(book), "cvar_contribution")
        for cvar in found.cvar_contributions
    ]
    return pd.concat(tables, keys=found.confidence, names=["confidence"]).reset_index()


def warm_up(law: str) -> None:
    """Load the compiled kernels, so that the seconds reported are those of the calculation alone."""
    one = pd.DataFrame({"obligor_id": ["one"], "exposure": 1.0, "pd": 0.5, "lgd": 1.0})
    simulate(Portfolio.from_frame(one, loading=0.5), confidence=0.5, scenarios=100, law=law)
