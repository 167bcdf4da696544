"""A portfolio file straight into the engine, with no database."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kinds import Field, Kind
from ..models.analytic import basel_correlation
from ..models.portfolio import LossDistribution, Portfolio, nearest_correlation, simulate
from ..sources import ReadOptions, file_bytes, read_source
from ..sources.formats.encoding import as_utf8
from ..sources.formats.files import unpacked
from ..sources.formats.text import text_sheet
from .logs import log

_MOST_FAULTS = 20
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


class Correlations(NamedTuple):
    """What the user has said of them, beside the file."""

    loading: float | None
    """For rows without their own."""
    between_factors: str | None
    """A number, or the name of a file with a square table."""
    repair: bool
    """Take the nearest valid table."""
    recovery: float


def read_portfolio(path: Path, options: ReadOptions, kind: Kind = PORTFOLIO) -> pd.DataFrame:
    """The file's rows, with those of the kind's columns that it fills. Any fault refuses it."""
    reading = read_source(path, kind, options)
    if reading.faults:
        raise InputError("\n".join(map(str, reading.faults[:_MOST_FAULTS])))
    if reading.notes:
        log.info("%s: %s", path, "; ".join(reading.notes))
    return reading.rows.dropna(axis=1, how="all")


def with_trade(book: pd.DataFrame, trade: pd.DataFrame) -> pd.DataFrame:
    """Both as one book, with the column proposed true on the trade's rows.

    A trade may add to an obligor that is there already, and then need not repeat its sector or loading.
    """
    both = pd.concat(
        [_prefixed(book, "book:").assign(proposed=False), _prefixed(trade, "trade:").assign(proposed=True)],
        ignore_index=True,
    )
    for name in ("sector", "loading"):
        if name in both:
            both[name] = both[name].fillna(both.groupby("obligor_id")[name].transform("first"))
    return both


def _prefixed(rows: pd.DataFrame, prefix: str) -> pd.DataFrame:
    return rows.assign(exposure_id=prefix + rows.get("exposure_id", rows["obligor_id"]))


def assumptions(rows: pd.DataFrame, given: Correlations) -> list[str]:
    """What ``portfolio_of`` takes for granted, because neither the file nor the user says."""
    found = []
    if given.loading is None and "loading" not in rows:
        found.append("No loading is given, so each obligor has Basel's corporate correlation at its PD.")
    if given.between_factors is None and "sector" in rows and rows["sector"].nunique() > 1:
        found.append("No --factor-correlation is given, so all sectors share one factor.")
    return found


def portfolio_of(file: Path, rows: pd.DataFrame, given: Correlations) -> Portfolio:
    """The file's rows as the engine takes them. An error names the file."""
    if given.loading is None and "loading" not in rows:
        rows = rows.assign(loading=np.sqrt(basel_correlation(rows["pd"])))
    try:
        between = _factor_correlation(given.between_factors or "1", given.repair)
        return Portfolio.from_frame(
            rows, loading=given.loading, factor_correlation=between, recovery_correlation=given.recovery
        )
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _factor_correlation(given: str, repair: bool) -> float | pd.DataFrame:
    """One number, or a square table in a text file with the sectors along its top and down its side."""
    try:
        return float(given)
    except ValueError:
        pass
    try:
        table = _square_table(Path(given))
    except (ValueError, KeyError, IndexError) as error:
        raise InputError(
            f"--factor-correlation {given}: it must be a number, or a square table by sector ({error})"
        ) from None
    return _repaired(table) if repair else table


def _square_table(path: Path) -> pd.DataFrame:
    sheet = text_sheet(*as_utf8(unpacked(file_bytes(path)), None))
    _, *sectors = sheet.head[0]
    cells = sheet.body(1).apply(lambda column: column.str.strip())
    by_sector = cells.set_index(0).drop("", errors="ignore").set_axis(sectors, axis=1)
    table = by_sector.apply(lambda column: column.str.replace(",", ".")).astype(float)
    return table.loc[sectors]


def _repaired(table: pd.DataFrame) -> pd.DataFrame:
    repaired = pd.DataFrame(nearest_correlation(table), table.index, table.columns)
    change = (repaired - table).abs()
    one, other = change.stack().idxmax()
    log.info(
        f"Repaired the correlations. The largest change is {change.at[one, other]:.4g}: {one} with {other} "
        f"from {table.at[one, other]:.4g} to {repaired.at[one, other]:.4g}"
    )
    return repaired


def contributions_by(book: pd.DataFrame, found: LossDistribution, column: str) -> pd.DataFrame:
    """At each level, the sums of exposure, expected loss and contributions by this column, largest CVaR first."""
    if column not in book:
        raise InputError(f"the portfolio has no column {column} to group contributions by")
    assert found.cvar_contributions is not None
    shares = book[["exposure"]].assign(
        expected_loss=found.moments.expected_losses, stdev_contribution=found.moments.stdev_contributions
    )
    tables = []
    for cvar, errors in zip(found.cvar_contributions, found.contribution_errors(book[column]), strict=True):
        sums = shares.assign(cvar_contribution=cvar).groupby(book[column], dropna=False).sum()
        sums["cvar_contribution_se"] = errors
        tables.append(sums.nlargest(len(book), "cvar_contribution"))
    return pd.concat(tables, keys=found.confidence, names=["confidence"]).reset_index()


def warm_up(law: str) -> None:
    """Load the compiled kernels, so that the seconds reported are those of the calculation alone."""
    one = pd.DataFrame({"obligor_id": ["one"], "exposure": 1.0, "pd": 0.5, "lgd": 1.0})
    simulate(Portfolio.from_frame(one, loading=0.5), confidence=0.5, scenarios=100, law=law)
