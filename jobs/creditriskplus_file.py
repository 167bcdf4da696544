"""A portfolio file straight into CreditRisk+, with no database."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kinds import Field, Kind
from ..models.analytic import creditriskplus
from ..models.analytic.creditriskplus import greatest_stdev
from ..models.portfolio.frames import BookFrame
from ..sources import ReadOptions
from ..wording import first_few
from .simulating import PORTFOLIO, read_portfolio

_ROUNDING = 1e-6
_COARSE = 0.005
"""A loss unit that is over this share of a VaR is pointed out."""
_FIELDS = (
    *(
        replace(field, required=False) if field.name == "lgd" else field
        for field in PORTFOLIO.fields
        if field.name in ("obligor_id", "exposure_id", "exposure", "pd", "lgd", "sector")
    ),
    Field("pd_sd", "number", "Standard deviation of the default rate", "fraction", required=False, low=0, high=1),
)


def creditriskplus_of(
    file: Path, options: ReadOptions, weight_columns: Sequence[str], unit: float | None, levels: Sequence[float]
) -> tuple[pd.DataFrame, list[str]]:
    """A row for each level, and what was taken for granted. ``weight_columns`` are the file's, one for each sector."""
    if len(set(weight_columns)) < len(weight_columns):
        raise InputError("--weight names a column twice")
    weights = {f"weight_{number}": column for number, column in enumerate(weight_columns, start=1)}
    fields = [Field(name, "number", "In a sector", "fraction", low=0, high=1) for name in weights]
    kind = Kind(PORTFOLIO.name, PORTFOLIO.meaning, (*_FIELDS, *fields))
    rows = read_portfolio(file, replace(options, columns={**options.columns, **weights}), kind)

    started = time.perf_counter()
    try:
        arguments = _by_obligor(rows, list(weights))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    found = creditriskplus(**arguments, unit=unit)
    table = pd.DataFrame(
        {
            "confidence": levels,
            "expected_loss": found.expected_loss,
            "stdev": found.stdev,
            "var": [found.quantile(level) for level in levels],
            "cvar": [found.cvar(level) for level in levels],
            "interpolated_var": [found.interpolated_quantile(level) for level in levels],
            "loss_unit": found.unit,
        }
    )
    notes = _assumptions(rows, arguments)
    least_var = table["var"][table["var"] > 0].min()
    if found.unit > _COARSE * least_var:
        notes.append(f"Losses are rounded up to a unit that is {found.unit / least_var:.1%} of the lowest VaR.")
    return table.assign(seconds=time.perf_counter() - started), notes


def _by_obligor(rows: pd.DataFrame, weights: list[str]) -> dict[str, np.ndarray]:
    """The arguments of ``creditriskplus``. An obligor's exposures default together."""
    book = BookFrame(rows if "lgd" in rows else rows.assign(lgd=1.0))
    arguments: dict[str, np.ndarray] = {
        "loss": np.bincount(book.obligor_index, book.numbers("exposure", 0, np.inf) * book.numbers("lgd", 0, 1))
    }
    for name in ("pd", "pd_sd"):
        if name in rows:
            arguments[name] = book.by_obligor(name, book.numbers(name, 0, 1))
    if "pd_sd" in rows:
        impossible = book.obligor_ids[arguments["pd_sd"] > greatest_stdev(arguments["pd"])]
        if len(impossible):
            raise InputError(f"the pd_sd of {first_few(impossible)} is more than its pd allows. Check the unit of each")
    if not weights:
        return arguments | {"sector": book.by_obligor("sector", book.sectors()[0])}
    table = np.column_stack([book.by_obligor("weight in a sector", book.numbers(name, 0, 1)) for name in weights])
    totals = table.sum(axis=1)
    if totals.max() > 1 + _ROUNDING:
        raise InputError(f"the weights of obligor {book.obligor_ids[totals.argmax()]} add up to {totals.max():g}")
    return arguments | {"weights": table / np.maximum(totals, 1)[:, None]}


def _assumptions(rows: pd.DataFrame, arguments: dict[str, np.ndarray]) -> list[str]:
    found = []
    if "lgd" not in rows:
        found.append("No lgd is given, so each exposure is taken to be net of recovery.")
    if "pd_sd" not in rows:
        found.append("No pd_sd is given, so each default rate's standard deviation is half of it.")
    if "sector" in arguments and arguments["sector"].any():
        sectors = first_few(sorted(rows["sector"].unique()), most=12)
        found.append(
            f"The sectors are independent, as CreditRisk+ has them: {sectors}. With --map sector= they are one."
        )
    if "weights" in arguments and (arguments["weights"].sum(axis=1) < 1 - _ROUNDING).any():
        found.append("What an obligor's weights lack of 1 is specific risk.")
    return found
